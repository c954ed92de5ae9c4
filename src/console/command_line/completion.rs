//! How a command line may go on.

use super::{Usage, things, usages};
use crate::view::Snapshot;
use crate::view::directive::quoted;

/// The commonest of the keys that `set` takes.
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

/// The whole lines that `line` could become with its last word finished.
pub fn completions(line: &str, snapshot: &Snapshot) -> Vec<String> {
    let Some(Usage { verb, arguments, .. }) = usage_of(line) else {
        let names = usages().map(|usage| usage.verb).filter(|name| name.starts_with(line));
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
    match usage_of(line) {
        Some(usage) => format!("{usage}: {}", usage.description),
        None => Vec::from_iter(completions(line, snapshot).iter().map(next_word)).join(" "),
    }
}

fn usage_of(line: &str) -> Option<Usage> {
    usages().find(|usage| line.strip_prefix(usage.verb).is_some_and(|rest| rest.starts_with(' ')))
}
