//! What an event rested on, in words for the inspector.

use super::VoyageRunner;
use crate::autonomy::engine::EngineEvent;
use crate::autonomy::route::{PlanStats, ReplanTrigger};
use crate::session::milliseconds;
use crate::tick::Tick;
use crate::view::{LogEntry, LogLevel, LogTopic};

impl VoyageRunner {
    /// `effort` is that of the plan that has taken effect in this tick.
    pub(super) fn details(&mut self, event: &EngineEvent, effort: Option<&PlanStats>) -> Vec<String> {
        match (event, effort) {
            (EngineEvent::Avoidance(transition), _) => {
                transition.details(|direction| self.bearing(direction))
            }
            (EngineEvent::Replan(trigger), _) => {
                self.trigger = Some(*trigger);
                vec![
                    format!("trigger: {trigger}"),
                    "its rounds are in the entry of the route that comes of it".into(),
                ]
            }
            (EngineEvent::Planned { .. }, Some(effort)) => plan(self.trigger, effort),
            _ => Vec::new(),
        }
    }
}

fn plan(trigger: Option<ReplanTrigger>, effort: &PlanStats) -> Vec<String> {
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
pub fn log_entry(event: &EngineEvent, tick: Tick) -> LogEntry {
    let level = if event.is_warning() { LogLevel::Warning } else { LogLevel::Info };
    let topic = match event {
        EngineEvent::Phase(..) | EngineEvent::Avoidance(_) => LogTopic::Transition,
        EngineEvent::Replan(_) => LogTopic::Replan,
        _ => LogTopic::Other,
    };
    LogEntry::new(tick, level, topic, event.to_string())
}
