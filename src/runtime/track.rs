//! The rows of a track file.

use crate::avoidance::State;
use crate::deck::simulation::Deck;
use crate::deck::{self, event};
use crate::geometry::{Angle, Point, Seconds};
use crate::sim::World;
use crate::text;
use crate::traffic::ContactId;

pub const HEADER: &str = "t_s,id,lat,lon,east_m,north_m,deck_x_m,deck_y_m,heading_deg,speed_mps,state\n";

/// Own ship, who is in `state`, and every other vessel.
pub fn vessels(world: &World, state: State) -> String {
    let frame = world.voyage.frame;
    let row = |id: &str, position: Point, heading: Angle, speed: f64, state: &str| {
        let (time, place) = (world.tick.time(), frame.locate(position));
        let heading = rounded(frame.true_degrees(position, heading));
        format!(
            "{time:.1},{id},{:.8},{:.8},{:.3},{:.3},,,{heading:.3},{speed:.3},{state}\n",
            place.lat, place.lon, position.x, position.y
        )
    };
    let mut rows = row("own", world.own.position, world.own.heading, world.own.speed(), state.code());
    for (id, body, fix) in world.truth() {
        let id = if id == ContactId::Target { "target".into() } else { csv_text(&body.name) };
        rows += &row(&id, fix.position, fix.course, fix.speed, "");
    }
    rows
}

/// Every agent that is still on the deck.
pub fn agents(deck: &Deck, time: Seconds) -> String {
    let present = deck.agents().filter(|agent| *agent.state != event::State::Left);
    let rows = present.map(|agent| {
        let (id, [x, y]) = (csv_text(agent.name), deck::coordinates(agent.pose.position));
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
