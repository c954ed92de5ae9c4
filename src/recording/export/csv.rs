//! The CSV track format, which `run --track` and `export` both write.

use crate::geometry::{Angle, Point, Seconds};
use crate::text;
use crate::vessel::{ContactId, flight_deck};
use crate::view::{DeckView, Snapshot, VoyageView};

pub const HEADER: &str = "t_s,id,lat,lon,east_m,north_m,deck_x_m,deck_y_m,heading_deg,speed_mps,state\n";

/// One line for each vessel and each deck agent in `snapshot`.
pub fn rows(snapshot: &Snapshot) -> String {
    let mut rows = match &snapshot.voyage {
        Some(voyage) => vessel_rows(voyage, snapshot.time()),
        None => String::new(),
    };
    if let Some(deck) = &snapshot.deck {
        rows += &agent_rows(deck, snapshot.time());
    }
    rows
}

fn vessel_rows(voyage: &VoyageView, time: Seconds) -> String {
    let frame = voyage.scene.frame;
    let own = &voyage.own;
    let row = |id: &str, position: Point, heading: Angle, speed: f64, state: &str| {
        let place = frame.unproject(position);
        let heading = round_heading(frame.true_degrees(position, heading));
        format!(
            "{time:.1},{id},{:.8},{:.8},{:.3},{:.3},,,{heading:.3},{speed:.3},{state}\n",
            place.lat, place.lon, position.x, position.y
        )
    };
    let mut rows = String::new();
    if own.has_fix() {
        rows += &row("own", own.position, own.heading, own.speed, voyage.avoidance.state.code());
    }
    for vessel in &voyage.truth {
        let id = if vessel.id == ContactId::Target { "target".into() } else { escape_csv(&vessel.info.name) };
        rows += &row(&id, vessel.motion.position, vessel.motion.course, vessel.motion.speed, "");
    }
    rows
}

/// One line for each agent that has not left the deck.
fn agent_rows(deck: &DeckView, time: Seconds) -> String {
    let present = deck.agents.iter().filter(|agent| agent.state != flight_deck::AgentState::Left);
    let rows = present.map(|agent| {
        let id = escape_csv(&agent.name);
        let [x, y] = flight_deck::coordinates(agent.pose.position);
        let heading = round_heading(agent.pose.heading.positive().degrees());
        format!("{time:.1},{id},,,,,{x:.3},{y:.3},{heading:.3},{:.3},{}\n", agent.speed, agent.state.name())
    });
    rows.collect()
}

/// Rounds a heading to three decimals, and wraps it so that it never prints as 360.
fn round_heading(degrees: f64) -> f64 {
    (degrees * 1e3).round() / 1e3 % 360.0
}

/// Makes `name` a CSV field that a spreadsheet will not treat as a formula.
fn escape_csv(name: &str) -> String {
    let name = text::printable(name);
    let name =
        if name.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name.into() };
    if name.contains([',', '"']) { format!("\"{}\"", name.replace('"', "\"\"")) } else { name }
}
