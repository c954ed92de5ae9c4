//! The `:` line: what its words mean here, and how they are completed.

use super::Exit;
use super::hand::Effect;
use super::view::View;
use crate::deck;
use crate::geometry::Point;
use crate::mission::directive::{Directive, VERBS, quoted};
use crate::snapshot::{Edict, LogSieve, Request, Snapshot, Topic, Viewpoint};

/// Those that are for the console or the run, and are no events: name, arguments and description.
const OWN_VERBS: [(&str, &str, &str); 6] = [
    ("break transition", "[WORDS]", "pause at each, or those with S4"),
    ("break replan", "[WORDS]", "i then inspects it"),
    ("break alarm", "[WORDS]", "pause at each alarm"),
    ("break off", "", "pause at nothing"),
    ("save", "FILE", "a mission that repeats this run"),
    ("restart", "", "run the mission from its start"),
];
const BREAK_TOPICS: [Topic; 3] = [Topic::Transition, Topic::Replan, Topic::Alarm];
const SETTINGS: [&str; 8] = [
    "profile=paper",
    "profile=default",
    "own.speed_kn=",
    "own.clearance_m=",
    "avoidance.colregs=",
    "planner.aim=",
    "sensor.range_m=",
    "station.hold_s=",
];

/// Every verb's name, arguments and description.
pub fn verbs() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> + Clone {
    VERBS.iter().map(|verb| (verb.name, verb.arguments, verb.description)).chain(OWN_VERBS)
}

/// The error is for the operator.
pub fn interpret(line: &str, snapshot: &Snapshot, view: &View) -> Result<Effect, String> {
    let edict = |edict| Ok(Effect::Send(Request::Edict(edict)));
    let (verb, rest) =
        line.trim().split_once(' ').map_or((line.trim(), ""), |(verb, rest)| (verb, rest.trim()));
    match (verb, rest) {
        ("", _) => Ok(Effect::Redraw),
        ("restart", "") if snapshot.is_live() => Err("A live mission cannot go back to its start".into()),
        ("restart", "") if matches!(snapshot.viewpoint, Viewpoint::Local) => Ok(Effect::Leave(Exit::Restart)),
        ("restart", "") => Err("A served mission is restarted by its server".into()),
        _ if snapshot.ending.is_some() && verb != "save" => {
            Err("The mission has ended; :restart runs it again, and :save keeps it".into())
        }
        ("save", "") => Err("Give a file, as in :save broke.toml".into()),
        ("save", path) => edict(Edict::Save(path.into())),
        ("break", "off") => edict(Edict::Break(None)),
        ("break", _) => {
            let (name, words) = rest.split_once(' ').unwrap_or((rest, ""));
            let topic = BREAK_TOPICS
                .into_iter()
                .find(|topic| topic.name() == name)
                .ok_or("Break on a transition, replan or alarm, or off")?;
            edict(Edict::Break(Some(LogSieve { topic: Some(topic), words: words.trim().into() })))
        }
        _ => {
            let text = with_cursor(line.trim(), snapshot, view)?;
            text.parse::<Directive>().map_err(|misuse| misuse.to_string())?;
            edict(Edict::Direct(text))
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
            // The deck is drawn with its bow to the right.
            let middle = deck::point(camera.projection.centre.x, -camera.projection.centre.y);
            let nearest = deck
                .agents
                .iter()
                .min_by(|a, b| a.pose.position.distance(middle).total_cmp(&b.pose.position.distance(middle)));
            let [x, y] = deck::coordinates(middle);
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
        voyage.truth.iter().map(|vessel| (quoted(&vessel.name), vessel.fix.position)).chain(waypoints)
    })
}

fn nearest(cursor: Point, snapshot: &Snapshot) -> Result<String, String> {
    let nearest = things(snapshot).min_by(|a, b| a.1.distance(cursor).total_cmp(&b.1.distance(cursor)));
    nearest.map(|(name, _)| name).ok_or("There is nothing near the cursor".into())
}

/// The whole lines that `line` could become with its last word finished.
pub fn completions(line: &str, snapshot: &Snapshot) -> Vec<String> {
    let Some((verb, arguments, _)) = verb_of(line) else {
        let names = verbs().map(|(name, ..)| name).filter(|name| name.starts_with(line));
        // Only as far as the next word, so that the first Tab is not lost among the faults.
        let mut lines = Vec::from_iter(names.map(|name| {
            format!("{} ", &name[..name[line.len()..].find(' ').map_or(name.len(), |end| line.len() + end)])
        }));
        lines.dedup();
        return lines;
    };
    let start = |text: &str| format!("{verb} {text}");
    let is_first = !line[verb.len() + 1..].contains(' ') || line.contains('\'') && !line.contains("' ");
    let agents = snapshot.deck.iter().flat_map(|deck| &deck.agents).map(|agent| quoted(&agent.name));
    let candidates: Vec<String> = match arguments.split(' ').next() {
        Some("NAME") if is_first => ["own", "target", "cursor"]
            .map(String::from)
            .into_iter()
            .chain(things(snapshot).map(|(name, _)| name))
            .map(|name| start(&name) + " ")
            .collect(),
        Some("AGENT") if is_first => agents.map(|name| start(&name) + " ").collect(),
        Some("KEY=VALUE") => SETTINGS.map(start).into(),
        _ if arguments.contains("PLACE") || arguments.contains("X,Y") => {
            let stem = line.rsplit_once(' ').map_or(line, |(stem, _)| stem);
            ["cursor", "ahead"].map(|place| format!("{stem} {place} ")).into()
        }
        _ => Vec::new(),
    };
    // A name with a space in it can be begun without its quotation mark.
    let plain = |text: &str| text.replace('\'', "").to_lowercase();
    candidates.into_iter().filter(|candidate| plain(candidate).starts_with(&plain(line))).collect()
}

/// How to go on from `line`.
pub fn hint(line: &str, snapshot: &Snapshot) -> String {
    let next_word = |whole: &String| whole.trim_end().rsplit(' ').next().unwrap_or_default().to_string();
    match verb_of(line) {
        Some((verb, arguments, description)) => format!("{verb} {arguments}: {description}"),
        None => Vec::from_iter(completions(line, snapshot).iter().map(next_word)).join(" "),
    }
}

fn verb_of(line: &str) -> Option<(&'static str, &'static str, &'static str)> {
    verbs().find(|(name, ..)| line.strip_prefix(name).is_some_and(|rest| rest.starts_with(' ')))
}
