//! The rows of a track file.

use crate::geometry::{Angle, Point, Seconds};
use crate::text;
use crate::vessel::{ContactId, flight_deck};
use crate::view::{DeckView, Snapshot, VoyageView};

pub const HEADER: &str = "t_s,id,lat,lon,east_m,north_m,deck_x_m,deck_y_m,heading_deg,speed_mps,state\n";

pub fn rows(state: &Snapshot) -> String {
    let at_sea = state.voyage.iter().map(|voyage| vessels(voyage, state.time()));
    at_sea.chain(state.deck.iter().map(|deck| agents(deck, state.time()))).collect()
}

fn vessels(voyage: &VoyageView, time: Seconds) -> String {
    let (frame, own) = (voyage.scene.frame, &voyage.own);
    let row = |id: &str, position: Point, heading: Angle, speed: f64, state: &str| {
        let place = frame.locate(position);
        let heading = rounded(frame.true_degrees(position, heading));
        format!(
            "{time:.1},{id},{:.8},{:.8},{:.3},{:.3},,,{heading:.3},{speed:.3},{state}\n",
            place.lat, place.lon, position.x, position.y
        )
    };
    let own_row = || row("own", own.position, own.heading, own.speed, voyage.avoidance.state.code());
    let mut rows = own.has_fix().then(own_row).unwrap_or_default();
    for vessel in &voyage.truth {
        let id = if vessel.id == ContactId::Target { "target".into() } else { csv_text(&vessel.info.name) };
        rows += &row(&id, vessel.motion.position, vessel.motion.course, vessel.motion.speed, "");
    }
    rows
}

/// Every agent that is still on the deck.
fn agents(deck: &DeckView, time: Seconds) -> String {
    let present = deck.agents.iter().filter(|agent| agent.state != flight_deck::AgentState::Left);
    let rows = present.map(|agent| {
        let (id, [x, y]) = (csv_text(&agent.name), flight_deck::coordinates(agent.pose.position));
        let heading = rounded(agent.pose.heading.positive().degrees());
        format!("{time:.1},{id},,,,,{x:.3},{y:.3},{heading:.3},{:.3},{}\n", agent.speed, agent.state.name())
    });
    rows.collect()
}

/// A heading that will not print as 360.
fn rounded(degrees: f64) -> f64 {
    (degrees * 1e3).round() / 1e3 % 360.0
}

/// A CSV field that a spreadsheet will not take for a formula.
fn csv_text(name: &str) -> String {
    let name = text::printable(name);
    let name =
        if name.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name.into() };
    if name.contains([',', '"']) { format!("\"{}\"", name.replace('"', "\"\"")) } else { name }
}
