//! `consort inspect` for a recording.

use std::fmt;
use std::path::Path;

use anyhow::Context;
use chrono::{DateTime, Utc};
use serde::Serialize;

use crate::cli::output::print_report;
use crate::geometry::Seconds;
use crate::recording::{RecordedSource, Recording, RecordingCursor, RecordingError};
use crate::text;
use crate::view::{LogTopic, Outcome};

/// The output of `consort inspect` for a recording. Scripts rely on the field names in its JSON.
#[derive(Default, Serialize)]
struct InspectRecordingReport {
    kind: &'static str,
    mission: Option<String>,
    seed: Option<u64>,
    started: Option<DateTime<Utc>>,
    duration_s: Seconds,
    complete: bool,
    #[serde(rename = "shortcoming")]
    incomplete_reason: Option<String>,
    outcome: Option<Outcome>,
    reason: Option<String>,
    /// The number of vessels other than own ship, at the end of the recording.
    vessels: usize,
    deck_agents: usize,
    transitions: usize,
    replans: usize,
    alarms: usize,
    commands: usize,
}

pub fn inspect(path: &Path, json: bool) -> anyhow::Result<()> {
    let report = InspectRecordingReport::read(path).with_context(|| path.display().to_string())?;
    print_report(&report, json)
}

impl InspectRecordingReport {
    fn read(path: &Path) -> Result<Self, RecordingError> {
        let blank = Self { kind: "recording", ..Self::default() };
        let recording = match Recording::open(path) {
            Err(RecordingError::CutAtStart) => {
                return Ok(Self {
                    incomplete_reason: Some("it was cut off before the mission's first moment".into()),
                    ..blank
                });
            }
            opened => opened?,
        };
        let RecordedSource { source, started } = recording.source()?;
        let last = RecordingCursor::new(recording.clone()).at(recording.end)?;
        let count = |topic| recording.log.iter().filter(|entry| entry.topic == topic).count();
        let (outcome, reason) = last.ending.map(|ending| (ending.outcome, ending.reason)).unzip();
        let incomplete_reason = recording.incomplete_reason();
        Ok(Self {
            mission: Some(last.name),
            seed: Some(source.seed),
            started: Some(started),
            duration_s: recording.end.time(),
            complete: incomplete_reason.is_none(),
            incomplete_reason,
            outcome,
            reason,
            vessels: last.voyage.map_or(0, |voyage| voyage.truth.len()),
            deck_agents: last.deck.map_or(0, |deck| deck.agents.len()),
            transitions: count(LogTopic::Transition),
            replans: count(LogTopic::Replan),
            alarms: count(LogTopic::Alarm),
            commands: recording.commands()?.len() + recording.operator_directives()?.len(),
            ..blank
        })
    }
}

impl fmt::Display for InspectRecordingReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { vessels, deck_agents, transitions, replans, alarms, commands, .. } = self;
        let mut line = |line: String| writeln!(f, "{}", text::printable(&line));
        let name = self.mission.as_deref().unwrap_or("a mission");
        let length = text::clock(self.duration_s);
        let status = self
            .incomplete_reason
            .as_ref()
            .map_or("complete".into(), |reason| format!("incomplete: {reason}"));
        line(format!("a recording of {name}, {length} long; {status}"))?;
        if let Some((started, seed)) = self.started.zip(self.seed) {
            line(format!("  run at {}, with seed {seed}", started.format("%Y-%m-%d %H:%M:%S UTC")))?;
        }
        if let Some((outcome, reason)) = self.outcome.zip(self.reason.as_ref()) {
            line(format!("  {}: {reason}", outcome.name()))?;
        }
        line(format!("  other vessels: {vessels}, deck agents: {deck_agents}"))?;
        line(format!(
            "  transitions: {transitions}, replans: {replans}, alarms: {alarms}, commands: {commands}"
        ))
    }
}
