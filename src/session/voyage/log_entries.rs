//! Turns the engine's events into log entries, and into the lines of detail that the inspector shows.

use crate::autonomy::engine::EngineEvent;
use crate::autonomy::route::{PlanStats, ReplanTrigger};
use crate::session::timings::milliseconds;
use crate::tick::Tick;
use crate::view::{LogEntry, LogLevel, LogTopic};

/// The log entry for an event of the engine, without its details.
pub fn entry(event: &EngineEvent, tick: Tick) -> LogEntry {
    let level = if event.is_warning() { LogLevel::Warning } else { LogLevel::Info };
    let topic = match event {
        EngineEvent::Phase(..) | EngineEvent::Avoidance(_) => LogTopic::Transition,
        EngineEvent::Replan(_) => LogTopic::Replan,
        _ => LogTopic::Other,
    };
    LogEntry::new(tick, level, topic, event.to_string())
}

/// The details of a request to replan.
pub fn replan_details(trigger: ReplanTrigger) -> Vec<String> {
    vec![format!("trigger: {trigger}"), "the entry for the new route lists the search rounds".into()]
}

/// The details of a finished plan. The first plan has no `trigger`.
pub fn plan_details(trigger: Option<ReplanTrigger>, stats: &PlanStats) -> Vec<String> {
    let trigger =
        format!("trigger: {}", trigger.map_or("the mission's start".into(), |trigger| trigger.to_string()));
    let refinement =
        format!("refinement: {:.2} ms, {} nodes", milliseconds(stats.refine), stats.hybrid_expansions);
    let rounds = stats.rounds.iter().zip(1..).map(|(round, number)| {
        format!("round {number}: {:.2} ms, {} nodes", milliseconds(round.time), round.expansions)
    });
    [trigger, refinement].into_iter().chain(rounds).collect()
}
