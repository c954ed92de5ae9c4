//! The queue of a mission's scheduled events, and the operator's commands that `save` adds to them.

use std::collections::VecDeque;
use std::fs::File;
use std::io::Write;

use anyhow::{Context, ensure};

use crate::mission::{MAX_EVENTS, Mission, ScheduledEvent};
use crate::tick::Tick;
use crate::view::directive::Directive;

/// Who gave a directive.
#[derive(Debug, Clone, Copy)]
pub enum Issuer {
    /// An `[[event]]` of the mission file.
    MissionFile,
    /// An operator, in this run or in a recording that is being run again.
    Operator,
}

/// The directives that are still to be applied, and those that operators have given so far.
pub struct EventSchedule {
    /// The events that have not been applied yet, in order of time.
    upcoming: VecDeque<(ScheduledEvent, Issuer)>,
    operator_events: Vec<ScheduledEvent>,
}

impl EventSchedule {
    /// Merges the mission's events with the operator's commands from a recording.
    ///
    /// Within one tick the mission's events come first, as they did in the recorded run.
    pub fn new(mission: &Mission, recorded: Vec<ScheduledEvent>) -> Self {
        let from_file = mission.events.iter().map(|event| (event.clone(), Issuer::MissionFile));
        let from_operator = recorded.into_iter().map(|event| (event, Issuer::Operator));
        let mut upcoming = Vec::from_iter(from_file.chain(from_operator));
        upcoming.sort_by_key(|(event, _)| Tick::at(event.at));
        Self { upcoming: upcoming.into(), operator_events: Vec::new() }
    }

    /// Removes and returns the next directive that is due by `tick`.
    pub fn next_due(&mut self, tick: Tick) -> Option<(Directive, Issuer)> {
        let (event, issuer) = self.upcoming.pop_front_if(|(event, _)| Tick::at(event.at) <= tick)?;
        Some((event.directive, issuer))
    }

    /// Keeps an operator's directive. The list stops growing once it is too long for `save` to accept.
    pub fn keep_for_saving(&mut self, tick: Tick, directive: Directive) {
        if self.operator_events.len() <= MAX_EVENTS {
            self.operator_events.push(ScheduledEvent { at: tick.time(), directive });
        }
    }

    /// Writes the mission to a new file, with the operator's commands as events. Returns the number of those.
    pub fn save(&self, mission: &Mission, path: &str) -> anyhow::Result<usize> {
        ensure!(
            mission.voyage.as_ref().is_none_or(|voyage| !voyage.links.is_live()),
            "a live mission cannot be repeated; replay its recording"
        );
        ensure!(
            self.operator_events.len() + mission.events.len() <= MAX_EVENTS,
            "it would have more than {MAX_EVENTS} events"
        );
        let text = mission.source.with_events(&self.operator_events)?;
        let written = File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes()));
        written.map(|()| self.operator_events.len()).with_context(|| format!("cannot write {path}"))
    }
}
