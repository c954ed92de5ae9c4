//! What a recording holds.

use std::fmt;
use std::path::Path;

use chrono::{DateTime, Utc};
use serde::Serialize;

use crate::geometry::Seconds;
use crate::recording::{Recording, RecordingCursor, RecordingError};
use crate::text;
use crate::view::{LogTopic, Outcome};

/// The names of the fields are those of `inspect --json`, which scripts rely on.
#[derive(Default, Serialize)]
pub struct Summary {
    kind: &'static str,
    mission: Option<String>,
    seed: Option<u64>,
    started: Option<DateTime<Utc>>,
    duration_s: Seconds,
    complete: bool,
    /// Why it is not complete.
    shortcoming: Option<String>,
    outcome: Option<Outcome>,
    reason: Option<String>,
    /// Other than own ship, at the end.
    vessels: usize,
    deck_agents: usize,
    transitions: usize,
    replans: usize,
    alarms: usize,
    commands: usize,
}

impl Summary {
    pub fn of(path: &Path) -> Result<Self, RecordingError> {
        let blank = Self { kind: "recording", ..Self::default() };
        let recording = match Recording::open(path) {
            Err(RecordingError::CutAtStart) => {
                return Ok(Self {
                    shortcoming: Some("it was cut off before the mission's first moment".into()),
                    ..blank
                });
            }
            opened => opened?,
        };
        let ((dossier, started), last) =
            (recording.dossier()?, RecordingCursor::new(recording.clone()).at(recording.end)?);
        let count = |topic| recording.log.iter().filter(|entry| entry.topic == topic).count();
        let (outcome, reason) = last.ending.map(|ending| (ending.outcome, ending.reason)).unzip();
        let shortcoming = recording.shortcoming();
        Ok(Self {
            mission: Some(last.name),
            seed: Some(dossier.seed),
            started: Some(started),
            duration_s: recording.end.time(),
            complete: shortcoming.is_none(),
            shortcoming,
            outcome,
            reason,
            vessels: last.voyage.map_or(0, |voyage| voyage.truth.len()),
            deck_agents: last.deck.map_or(0, |deck| deck.agents.len()),
            transitions: count(LogTopic::Transition),
            replans: count(LogTopic::Replan),
            alarms: count(LogTopic::Alarm),
            commands: recording.commands()?.len() + recording.events()?.len(),
            ..blank
        })
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { vessels, deck_agents, transitions, replans, alarms, commands, .. } = self;
        let (name, length) = (self.mission.as_deref().unwrap_or("a mission"), text::clock(self.duration_s));
        let standing =
            self.shortcoming.as_ref().map_or("complete".into(), |cause| format!("incomplete: {cause}"));
        let lines = [
            Some(format!("a recording of {name}, {length} long; {standing}")),
            self.started.zip(self.seed).map(|(started, seed)| {
                format!("  run at {}, with seed {seed}", started.format("%Y-%m-%d %H:%M:%S UTC"))
            }),
            self.outcome
                .zip(self.reason.as_ref())
                .map(|(outcome, reason)| format!("  {}: {reason}", outcome.name())),
            Some(format!("  other vessels: {vessels}, deck agents: {deck_agents}")),
            Some(format!(
                "  transitions: {transitions}, replans: {replans}, alarms: {alarms}, commands: {commands}"
            )),
        ];
        lines.into_iter().flatten().try_for_each(|line| writeln!(f, "{}", text::printable(&line)))
    }
}
