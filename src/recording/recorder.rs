//! Writes a mission's records to a recording.

use std::fs::File;
use std::io;

use chrono::{DateTime, Utc};

use super::OutputRecord;
use super::channel::Channel;
use super::codec::{KEY_INTERVAL_TICKS, MessageEncoder, StreamMessage};
use super::container::McapWriter;
use super::format::command::{CommandMessage, DirectiveMessage};
use super::format::foxglove::{LocationFix, LocationFixes, LogMessage};
use super::format::mission::MissionMessage;
use super::format::step::StepCodec;
use crate::mission::MissionSource;
use crate::text;
use crate::tick::Tick;
use crate::vessel::{ContactId, VesselState};
use crate::view::{LogEntry, LogLevel, LogTopic, Snapshot, VoyageView};

/// Damage to a chunk loses all of it, so a chunk covers only this much mission time, however fast the mission runs.
const MAX_CHUNK_TICKS: u64 = 5 * Tick::PER_SECOND;
const MAX_PENDING_BYTES: usize = 1_000_000;
/// The fix channels are only for the maps of other tools, so they are less frequent than the states.
/// The target's fixes have the same interval as own ship's.
const OWN_FIX_INTERVAL_TICKS: u64 = Tick::PER_SECOND;
const CONTACT_FIX_INTERVAL_TICKS: u64 = 10 * Tick::PER_SECOND;

/// Encodes records as messages, and holds them in memory until [`Self::flush`] writes them to the file.
pub struct Recorder {
    writer: McapWriter,
    encoder: MessageEncoder,
    step_codec: StepCodec,
    next_key_step: Tick,
    /// The tick of the latest state that was added.
    last_state: Tick,
    /// The value of `last_state` at the latest flush.
    last_flushed_state: Tick,
    /// The start of a gap in the recording. It is cleared when a log entry about the gap has reached the file.
    gap_since: Option<Tick>,
    /// Whether the log entry about the gap is waiting for the next flush.
    is_gap_entry_pending: bool,
    /// Whether the latest state has the mission's ending.
    has_ended: bool,
}

impl Recorder {
    /// Nothing is written to `file` until the first flush.
    pub fn new(file: File, source: &MissionSource, started: DateTime<Utc>) -> Self {
        let start = Tick::default();
        let mut writer = McapWriter::new(file);
        writer.add(Channel::Mission, start, &MissionMessage::new(source, started));
        Self {
            writer,
            encoder: MessageEncoder::default(),
            step_codec: StepCodec::default(),
            next_key_step: start,
            last_state: start,
            last_flushed_state: start,
            gap_since: None,
            is_gap_entry_pending: false,
            has_ended: false,
        }
    }

    pub fn add(&mut self, record: &OutputRecord) {
        match record {
            OutputRecord::Log(entry) => {
                self.writer.add(Channel::Log, entry.tick, &LogMessage::from(&**entry))
            }
            OutputRecord::Command(tick, command) => {
                self.writer.add(Channel::Command, *tick, &CommandMessage { command: *command })
            }
            OutputRecord::Directive(tick, text) => {
                self.writer.add(Channel::Directive, *tick, &DirectiveMessage { command: text.clone() })
            }
            OutputRecord::Step(step) => {
                let is_key = step.tick >= self.next_key_step;
                if is_key {
                    self.next_key_step = step.tick.after(KEY_INTERVAL_TICKS);
                }
                self.writer.add(Channel::Step, step.tick, &self.step_codec.encode(step, is_key));
            }
            OutputRecord::State(snapshot) => self.add_state(snapshot),
        }
    }

    /// Notes that some records were dropped before they reached the recorder. The log will show a gap.
    pub fn note_dropped_records(&mut self) {
        self.gap_since.get_or_insert(self.last_state);
        self.is_gap_entry_pending = false;
    }

    /// Whether the pending messages have reached the limit of a chunk, and should be flushed.
    pub fn is_full(&self) -> bool {
        self.last_state >= self.last_flushed_state.after(MAX_CHUNK_TICKS)
            || self.writer.pending_bytes() >= MAX_PENDING_BYTES
    }

    /// Writes the pending messages. If that fails they are lost, and the recording can continue after a gap.
    pub fn flush(&mut self) -> io::Result<()> {
        let result = self.writer.flush();
        let complete_until = std::mem::replace(&mut self.last_flushed_state, self.last_state);
        if result.is_err() {
            self.gap_since.get_or_insert(complete_until);
            self.encoder.resynchronise();
            self.next_key_step = Tick::default();
        } else if self.is_gap_entry_pending {
            self.gap_since = None;
        }
        self.is_gap_entry_pending = false;
        result
    }

    /// Flushes and closes the file. If the mission's end is missing or a gap is not yet logged, no footer is written,
    /// so readers report the file as incomplete.
    pub fn finish(mut self) -> io::Result<()> {
        self.flush()?;
        if self.has_ended && self.gap_since.is_none() { self.writer.finish() } else { Ok(()) }
    }

    fn add_state(&mut self, snapshot: &Snapshot) {
        let tick = snapshot.tick;
        if let Some(since) = self.gap_since
            && !self.is_gap_entry_pending
        {
            let from = text::clock(since.time());
            let to = text::clock(tick.time());
            let text = format!("nothing could be recorded from {from} to {to}");
            self.writer.add(
                Channel::Log,
                tick,
                &LogMessage::from(&LogEntry::new(tick, LogLevel::Alarm, LogTopic::Gap, text)),
            );
            self.is_gap_entry_pending = true;
        }
        for message in self.encoder.encode(snapshot) {
            match message {
                StreamMessage::Scene(scene) => self.writer.add(Channel::Scene, tick, &scene),
                StreamMessage::Log(log) => self.writer.add(Channel::Log, tick, &log),
                StreamMessage::Plan(plan) => self.writer.add(Channel::Plan, tick, &plan),
                StreamMessage::State(state) if state.is_key => {
                    self.writer.add(Channel::KeyState, tick, &state)
                }
                StreamMessage::State(state) => self.writer.add(Channel::State, tick, &state),
            }
        }
        if let Some(voyage) = &snapshot.voyage {
            self.add_fixes(tick, voyage);
        }
        self.last_state = tick;
        self.has_ended = snapshot.ending.is_some();
    }

    fn add_fixes(&mut self, tick: Tick, voyage: &VoyageView) {
        let frame = voyage.scene.frame;
        let fix = |vessel: &VesselState| {
            LocationFix::new(tick, vessel.info.name.clone(), frame, vessel.motion.position)
        };
        let (target, contacts) =
            voyage.truth.split_at(voyage.truth.partition_point(|vessel| vessel.id == ContactId::Target));
        if tick.0.is_multiple_of(OWN_FIX_INTERVAL_TICKS) {
            if voyage.own.has_fix() {
                self.writer.add(
                    Channel::OwnFix,
                    tick,
                    &LocationFix::new(tick, "own".into(), frame, voyage.own.position),
                );
            }
            for vessel in target {
                self.writer.add(Channel::TargetFix, tick, &fix(vessel));
            }
        }
        if tick.0.is_multiple_of(CONTACT_FIX_INTERVAL_TICKS) && !contacts.is_empty() {
            self.writer.add(
                Channel::ContactFixes,
                tick,
                &LocationFixes { fixes: contacts.iter().map(fix).collect() },
            );
        }
    }
}
