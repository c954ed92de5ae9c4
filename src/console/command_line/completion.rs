//! Tab completion and hints for the command line.

use super::cursor::named_objects;
use crate::console::command_usage::{Usage, usages};
use crate::view::Snapshot;
use crate::view::directive::quoted;

/// The most common arguments of the `set` command.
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

/// The possible completions of the last word of `line`, each as a whole line.
pub fn completions(line: &str, snapshot: &Snapshot) -> Vec<String> {
    let Some(Usage { verb, arguments, .. }) = usage_of(line) else {
        let names = usages().map(|usage| usage.verb).filter(|name| name.starts_with(line));
        // Only one word is completed, so that the many `fault` commands appear as one choice.
        let mut lines = Vec::from_iter(names.map(|name| {
            format!("{} ", &name[..name[line.len()..].find(' ').map_or(name.len(), |end| line.len() + end)])
        }));
        lines.dedup();
        return lines;
    };
    let after_verb = |text: &str| format!("{verb} {text}");
    let is_first_argument =
        !line[verb.len() + 1..].contains(' ') || line.contains('\'') && !line.contains("' ");
    let agents = snapshot.deck.iter().flat_map(|deck| &deck.agents).map(|agent| quoted(&agent.name));
    let candidates: Vec<String> = match arguments.split(' ').next() {
        Some("NAME") if is_first_argument => ["own", "target", "cursor"]
            .map(String::from)
            .into_iter()
            .chain(named_objects(snapshot).map(|(name, _)| name))
            .map(|name| after_verb(&name) + " ")
            .collect(),
        Some("AGENT") if is_first_argument => agents.map(|name| after_verb(&name) + " ").collect(),
        Some("KEY=VALUE") => SETTINGS.map(after_verb).into(),
        _ if arguments.contains("PLACE") || arguments.contains("X,Y") => {
            let stem = line.rsplit_once(' ').map_or(line, |(stem, _)| stem);
            ["cursor", "ahead"].map(|place| format!("{stem} {place} ")).into()
        }
        _ => Vec::new(),
    };
    // The user may type the start of a quoted name without its quotation mark.
    let normalised = |text: &str| text.replace('\'', "").to_lowercase();
    candidates.into_iter().filter(|candidate| normalised(candidate).starts_with(&normalised(line))).collect()
}

/// The hint shown above the command line: the command's usage, or else the possible next words.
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
