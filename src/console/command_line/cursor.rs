//! Replaces the word `cursor` in a command with the position or the object that the cursor points at.

use crate::console::deck_placement::PlacedDeck;
use crate::console::state::ConsoleState;
use crate::geometry::Point;
use crate::vessel::flight_deck;
use crate::view::Snapshot;
use crate::view::directive::quoted;

/// Replaces each word `cursor` in `line` with the cursor's position or, where the command takes a name, with
/// the name of the nearest object.
pub fn expand_cursor(line: &str, snapshot: &Snapshot, state: &ConsoleState) -> Result<String, String> {
    let words = Vec::from_iter(line.split(' '));
    let is_deck_command = matches!(words[0], "send" | "halt" | "block");
    let takes_name = |index| index == 1 && !matches!(words[0], "add" | "block");
    let replaced = words.iter().enumerate().map(|(index, &word)| match word {
        "cursor" if is_deck_command => {
            let deck = snapshot.deck.as_ref().ok_or("The mission has no deck")?;
            let camera = &state.deck_camera;
            let middle = PlacedDeck::alone(deck).to_deck_frame(camera.projection.centre);
            let nearest = deck
                .agents
                .iter()
                .min_by(|a, b| a.pose.position.distance(middle).total_cmp(&b.pose.position.distance(middle)));
            let [x, y] = flight_deck::coordinates(middle);
            match camera.followed(deck).or(nearest) {
                _ if !state.shows_deck => {
                    Err("On deck the cursor is the middle of the view; d shows the deck".into())
                }
                Some(agent) if takes_name(index) => Ok(quoted(&agent.name)),
                _ => Ok(format!("{x:.1},{y:.1}")),
            }
        }
        "cursor" if takes_name(index) => {
            nearest_name(state.cursor.ok_or("c shows the cursor, and hjkl move it")?, snapshot)
        }
        "cursor" => {
            Ok(state.cursor.map_or("ahead".into(), |cursor| format!("{:.0},{:.0}", cursor.x, cursor.y)))
        }
        word => Ok(word.into()),
    });
    Ok(replaced.collect::<Result<Vec<String>, String>>()?.join(" "))
}

/// The name and position of each other vessel, and of each waypoint not yet reached.
pub fn named_objects(snapshot: &Snapshot) -> impl Iterator<Item = (String, Point)> {
    snapshot.voyage.iter().flat_map(|voyage| {
        let waypoints = voyage
            .waypoints
            .iter()
            .zip(1..)
            .skip(voyage.next_waypoint)
            .map(|(&point, number)| (format!("WP{number}"), point));
        voyage.truth.iter().map(|vessel| (quoted(&vessel.info.name), vessel.motion.position)).chain(waypoints)
    })
}

fn nearest_name(cursor: Point, snapshot: &Snapshot) -> Result<String, String> {
    let nearest =
        named_objects(snapshot).min_by(|a, b| a.1.distance(cursor).total_cmp(&b.1.distance(cursor)));
    nearest.map(|(name, _)| name).ok_or("There is nothing near the cursor".into())
}
