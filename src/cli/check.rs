//! `consort check`: validates a mission, and describes it briefly.

use super::args::MissionArgs;
use super::output::{ExitStatus, print_text, print_warnings};
use crate::autonomy::Objective;
use crate::mission::{FlightDeck, Voyage};
use crate::text;
use crate::vessel::flight_deck;
use crate::vessel::flight_deck::{AgentKind, DeckHost};

pub fn execute(args: &MissionArgs) -> anyhow::Result<ExitStatus> {
    let mission = args.load()?;
    print_warnings(&mission.warnings);
    let name = text::printable(&mission.name);
    match &mission.voyage {
        Some(voyage) => describe_voyage(&name, voyage),
        None => print_text(format!("{name}: a valid deck mission\n")),
    }
    if let Some(deck) = &mission.deck {
        describe_deck(deck);
    }
    if !mission.expectations.without_commands.is_empty() {
        print_text(format!("  expectations: {}\n", mission.expectations.without_commands.len()));
    }
    Ok(ExitStatus::Success)
}

fn describe_voyage(name: &str, voyage: &Voyage) {
    let kind = match voyage.autonomy.objective {
        Objective::Station(_) => "intercept",
        Objective::Transit { .. } => "transit",
        Objective::Watch => "watch",
    };
    print_text(format!("{name}: a valid {kind} mission; contacts: {}\n", voyage.contacts.len()));
    if let Some(chart_grid) = voyage.autonomy.waters.chart_grid() {
        let lattice = chart_grid.lattice;
        let hazards = chart_grid.chart.hazards().len();
        let bounds = chart_grid.chart.bounds();
        print_text(format!(
            "  chart: {hazards} hazards in {bounds}; {} x {} cells of {:.0} m\n",
            lattice.columns, lattice.rows, lattice.cell_size
        ));
    }
}

fn describe_deck(FlightDeck { host, scenario }: &FlightDeck) {
    let host = match host {
        Some(DeckHost::Own) => " on own ship",
        Some(DeckHost::Target) => " on the target",
        None => "",
    };
    let [length, width] = flight_deck::coordinates(scenario.layout.bounds().size());
    let [aircraft, tractors, crew] =
        AgentKind::ALL.map(|kind| scenario.agents.iter().filter(|agent| agent.kind == kind).count());
    print_text(format!(
        "  deck{host}: {length:.0} x {width:.0} m; obstacles: {}, aircraft: {aircraft}, tractors: {tractors}, crew: {crew}\n",
        scenario.layout.obstacles.len()
    ));
}
