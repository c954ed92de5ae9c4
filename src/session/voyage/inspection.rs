//! What an event rested on, in words for the inspector.

use super::Sailing;
use crate::autonomy::engine::Event;
use crate::autonomy::route::{Effort, Trigger};
use crate::session::milliseconds;
use crate::tick::Tick;
use crate::view::{Level, LogEntry, Topic};

impl Sailing {
    /// `effort` is that of the plan that has taken effect in this tick.
    pub(super) fn details(&mut self, event: &Event, effort: Option<&Effort>) -> Vec<String> {
        match (event, effort) {
            (Event::Avoidance(transition), _) => transition.details(|direction| self.bearing(direction)),
            (Event::Replan(trigger), _) => {
                self.trigger = Some(*trigger);
                vec![
                    format!("trigger: {trigger}"),
                    "its rounds are in the entry of the route that comes of it".into(),
                ]
            }
            (Event::Planned { .. }, Some(effort)) => plan(self.trigger, effort),
            _ => Vec::new(),
        }
    }
}

fn plan(trigger: Option<Trigger>, effort: &Effort) -> Vec<String> {
    let trigger =
        format!("trigger: {}", trigger.map_or("the mission's start".into(), |trigger| trigger.to_string()));
    let refinement =
        format!("refinement: {:.2} ms, {} nodes", milliseconds(effort.refine), effort.hybrid_expansions);
    let rounds = effort.rounds.iter().zip(1..).map(|(round, number)| {
        format!("round {number}: {:.2} ms, {} nodes", milliseconds(round.time), round.expansions)
    });
    [trigger, refinement].into_iter().chain(rounds).collect()
}

/// The log entry for an event of the engine, without its details.
pub fn log_entry(event: &Event, tick: Tick) -> LogEntry {
    let level = if event.is_warning() { Level::Warning } else { Level::Info };
    let topic = match event {
        Event::Phase(..) | Event::Avoidance(_) => Topic::Transition,
        Event::Replan(_) => Topic::Replan,
        _ => Topic::Other,
    };
    LogEntry::new(tick, level, topic, event.to_string())
}
