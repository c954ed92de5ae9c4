//! `consort check`

use super::{Source, Status, say, warn};
use crate::autonomy::Objective;
use crate::mission::{FlightDeck, Voyage};
use crate::text;
use crate::vessel::flight_deck;
use crate::vessel::flight_deck::{AgentKind, DeckHost};

pub fn execute(source: &Source) -> anyhow::Result<Status> {
    let mission = source.load()?;
    warn(&mission.warnings);
    let name = text::printable(&mission.name);
    match &mission.voyage {
        Some(voyage) => describe_voyage(&name, voyage),
        None => say(format!("{name}: a valid deck mission\n")),
    }
    mission.deck.iter().for_each(describe_deck);
    if !mission.expectations.left_alone.is_empty() {
        say(format!("  expectations: {}\n", mission.expectations.left_alone.len()));
    }
    Ok(Status::Success)
}

fn describe_voyage(name: &str, voyage: &Voyage) {
    let kind = match voyage.autonomy.objective {
        Objective::Station(_) => "intercept",
        Objective::Transit { .. } => "transit",
        Objective::Watch => "watch",
    };
    say(format!("{name}: a valid {kind} mission; contacts: {}\n", voyage.contacts.len()));
    if let Some(raster) = voyage.autonomy.waters.raster() {
        let (chart, lattice) = (&raster.chart, raster.lattice);
        let (hazards, bounds) = (chart.hazards().len(), chart.bounds());
        say(format!(
            "  chart: {hazards} hazards in {bounds}; {} x {} cells of {:.0} m\n",
            lattice.columns, lattice.rows, lattice.cell
        ));
    }
}

fn describe_deck(FlightDeck { on, scenario }: &FlightDeck) {
    let host = match on {
        Some(DeckHost::Own) => " on own ship",
        Some(DeckHost::Target) => " on the target",
        None => "",
    };
    let [length, width] = flight_deck::coordinates(scenario.layout.bounds().size());
    let [aircraft, tractors, crew] =
        AgentKind::ALL.map(|kind| scenario.agents.iter().filter(|agent| agent.kind == kind).count());
    say(format!(
        "  deck{host}: {length:.0} x {width:.0} m; obstacles: {}, aircraft: {aircraft}, tractors: {tractors}, crew: {crew}\n",
        scenario.layout.obstacles.len()
    ));
}
