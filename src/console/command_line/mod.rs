//! The `:` line: what its words mean here.

mod completion;

use std::fmt;

pub use self::completion::{completions, hint};
use super::Exit;
use super::chart::deck::Placed;
use super::dispatch::Effect;
use super::view::View;
use crate::geometry::Point;
use crate::vessel::flight_deck;
use crate::view::directive::{Directive, VERBS, quoted};
use crate::view::{FeedMode, LogFilter, LogTopic, OperatorRequest, Request, Snapshot};

/// What to type for a verb, and what that does.
pub struct Usage {
    verb: &'static str,
    arguments: &'static str,
    pub description: &'static str,
}

impl fmt::Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(format!("{} {}", self.verb, self.arguments).trim_end())
    }
}

/// Those that are for the console or the run, and are no events.
const OWN_VERBS: [Usage; 6] = [
    Usage { verb: "break transition", arguments: "[WORDS]", description: "pause at each that has the words" },
    Usage { verb: "break replan", arguments: "[WORDS]", description: "likewise; i then inspects it" },
    Usage { verb: "break alarm", arguments: "[WORDS]", description: "likewise at each alarm" },
    Usage { verb: "break off", arguments: "", description: "pause at nothing" },
    Usage { verb: "save", arguments: "FILE", description: "a mission that repeats this run" },
    Usage { verb: "restart", arguments: "", description: "run the mission from its start" },
];
const BREAK_TOPICS: [LogTopic; 3] = [LogTopic::Transition, LogTopic::Replan, LogTopic::Alarm];

/// Of every verb.
pub fn usages() -> impl Iterator<Item = Usage> {
    VERBS
        .iter()
        .map(|verb| Usage { verb: verb.name, arguments: verb.arguments, description: verb.description })
        .chain(OWN_VERBS)
}

/// The error is for the operator.
pub fn interpret(line: &str, snapshot: &Snapshot, view: &View) -> Result<Effect, String> {
    let edict = |edict| Ok(Effect::Send(Request::Operator(edict)));
    let (verb, rest) =
        line.trim().split_once(' ').map_or((line.trim(), ""), |(verb, rest)| (verb, rest.trim()));
    match (verb, rest) {
        ("", _) => Ok(Effect::Redraw),
        ("restart", _) if !rest.is_empty() => Err("Nothing follows :restart".into()),
        ("restart", "") if snapshot.is_live() => Err("A live mission cannot go back to its start".into()),
        ("restart", "") if matches!(snapshot.mode, FeedMode::Local) => Ok(Effect::Leave(Exit::Restart)),
        ("restart", "") => Err("A served mission is restarted by its server".into()),
        _ if snapshot.ending.is_some() && verb != "save" => {
            Err("The mission has ended; :restart runs it again, and :save keeps it".into())
        }
        ("save", "") => Err("Give a file, as in :save broke.toml".into()),
        ("save", path) => edict(OperatorRequest::Save(path.into())),
        ("break", "off") => edict(OperatorRequest::Break(None)),
        ("break", _) => {
            let (name, words) = rest.split_once(' ').unwrap_or((rest, ""));
            let topic = BREAK_TOPICS
                .into_iter()
                .find(|topic| topic.name() == name)
                .ok_or("Break on a transition, replan or alarm, or off")?;
            edict(OperatorRequest::Break(Some(LogFilter { topic: Some(topic), words: words.trim().into() })))
        }
        _ => {
            let text = with_cursor(line.trim(), snapshot, view)?;
            let is_verb = usages().any(|usage| usage.verb.split(' ').next() == Some(verb));
            let remedy = if is_verb { "" } else { " (? lists the keys and commands)" };
            text.parse::<Directive>().map_err(|misuse| format!("{misuse}{remedy}"))?;
            edict(OperatorRequest::Direct(text))
        }
    }
}

/// `line` with the place of the cursor, or the name of what is nearest it, for the word `cursor`.
fn with_cursor(line: &str, snapshot: &Snapshot, view: &View) -> Result<String, String> {
    let words = Vec::from_iter(line.split(' '));
    let is_on_deck = matches!(words[0], "send" | "halt" | "block");
    let wants_name = |index| index == 1 && !matches!(words[0], "add" | "block");
    let replaced = words.iter().enumerate().map(|(index, &word)| match word {
        "cursor" if is_on_deck => {
            let (deck, camera) =
                (snapshot.deck.as_ref().ok_or("The mission has no deck")?, &view.deck_camera);
            let middle = Placed::alone(deck).point_at(camera.projection.centre);
            let nearest = deck
                .agents
                .iter()
                .min_by(|a, b| a.pose.position.distance(middle).total_cmp(&b.pose.position.distance(middle)));
            let [x, y] = flight_deck::coordinates(middle);
            match camera.followed(deck).or(nearest) {
                _ if !view.on_deck => {
                    Err("On deck the cursor is the middle of the view; d shows the deck".into())
                }
                Some(agent) if wants_name(index) => Ok(quoted(&agent.name)),
                _ => Ok(format!("{x:.1},{y:.1}")),
            }
        }
        "cursor" if wants_name(index) => {
            nearest(view.cursor.ok_or("c shows the cursor, and hjkl move it")?, snapshot)
        }
        "cursor" => {
            Ok(view.cursor.map_or("ahead".into(), |cursor| format!("{:.0},{:.0}", cursor.x, cursor.y)))
        }
        word => Ok(word.into()),
    });
    Ok(replaced.collect::<Result<Vec<String>, String>>()?.join(" "))
}

/// The vessels and the waypoints that are to come, by name.
fn things(snapshot: &Snapshot) -> impl Iterator<Item = (String, Point)> {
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

fn nearest(cursor: Point, snapshot: &Snapshot) -> Result<String, String> {
    let nearest = things(snapshot).min_by(|a, b| a.1.distance(cursor).total_cmp(&b.1.distance(cursor)));
    nearest.map(|(name, _)| name).ok_or("There is nothing near the cursor".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_verb_is_in_the_manual() {
        let rows =
            String::from_iter(usages().map(|usage| format!("| `{usage}` | {} |\n", usage.description)));
        let manual = include_str!("../../../docs/commands.md");
        assert!(manual.contains(&format!("|---|---|\n{rows}\n")), "docs/commands.md should list:\n{rows}");
    }
}
