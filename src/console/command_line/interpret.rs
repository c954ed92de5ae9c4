//! Turns a typed command line into a request to the mission.

use super::cursor::expand_cursor;
use crate::console::command_usage::usages;
use crate::console::effect::{Effect, Exit};
use crate::console::state::ConsoleState;
use crate::view::directive::Directive;
use crate::view::{FeedMode, FeedRequest, LogFilter, LogTopic, OperatorRequest, Snapshot};

const BREAK_TOPICS: [LogTopic; 3] = [LogTopic::Transition, LogTopic::Replan, LogTopic::Alarm];

/// Checks `line` and returns its effect. An error is a message for the operator.
pub fn interpret(line: &str, snapshot: &Snapshot, state: &ConsoleState) -> Result<Effect, String> {
    let send = |request| Ok(Effect::Send(FeedRequest::Operator(request)));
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
        ("save", path) => send(OperatorRequest::Save(path.into())),
        ("break", "off") => send(OperatorRequest::Breakpoint(None)),
        ("break", _) => {
            let (name, words) = rest.split_once(' ').unwrap_or((rest, ""));
            let topic = BREAK_TOPICS
                .into_iter()
                .find(|topic| topic.name() == name)
                .ok_or("Break on a transition, replan or alarm, or off")?;
            send(OperatorRequest::Breakpoint(Some(LogFilter {
                topic: Some(topic),
                words: words.trim().into(),
            })))
        }
        _ => {
            let text = expand_cursor(line.trim(), snapshot, state)?;
            let is_verb = usages().any(|usage| usage.verb.split(' ').next() == Some(verb));
            let remedy = if is_verb { "" } else { " (? lists the keys and commands)" };
            text.parse::<Directive>().map_err(|error| format!("{error}{remedy}"))?;
            send(OperatorRequest::Directive(text))
        }
    }
}
