//! Turns a mission's records into a recording.

use std::fs::File;
use std::io;

use chrono::{DateTime, Utc};

use super::Record;
use super::channel::Channel;
use super::codec::{KEY_EVERY, MessageEncoder, Piece};
use super::container::Writer;
use super::format::foxglove::{LocationFix, LocationFixes, Log};
use super::format::mission::Mission;
use super::format::step::Steps;
use super::format::{Commanded, Directed};
use crate::mission::MissionSource;
use crate::text;
use crate::tick::Tick;
use crate::vessel::{ContactId, VesselState};
use crate::view::{LogEntry, LogLevel, LogTopic, Snapshot, VoyageView};

/// A chunk is all or nothing to a reader, so however fast the mission runs it holds no more than this.
const TICKS_PER_CHUNK: u64 = 5 * Tick::PER_SECOND;
const BYTES_PER_CHUNK: usize = 1_000_000;
/// For other tools' maps. The states have every vessel twice a second.
const OWN_FIX_EVERY: u64 = Tick::PER_SECOND;
const CONTACT_FIXES_EVERY: u64 = 10 * Tick::PER_SECOND;

pub struct Recorder {
    writer: Writer,
    encoder: MessageEncoder,
    steps: Steps,
    next_key_step: Tick,
    /// Of the latest state that was taken, and of the latest that is in the file.
    taken: Tick,
    flushed: Tick,
    /// When the file stopped being whole, until that has been written in it.
    gap_since: Option<Tick>,
    has_noted_gap: bool,
    has_ended: bool,
}

impl Recorder {
    /// Writes nothing until it is flushed.
    pub fn new(file: File, dossier: &MissionSource, started: DateTime<Utc>) -> Self {
        let (mut writer, start) = (Writer::new(file), Tick::default());
        writer.put(Channel::Mission, start, &Mission::new(dossier, started));
        Self {
            writer,
            encoder: MessageEncoder::default(),
            steps: Steps::default(),
            next_key_step: start,
            taken: start,
            flushed: start,
            gap_since: None,
            has_noted_gap: false,
            has_ended: false,
        }
    }

    pub fn take(&mut self, record: &Record) {
        match record {
            Record::Log(entry) => self.writer.put(Channel::Log, entry.tick, &Log::from(&**entry)),
            Record::Command(tick, command) => {
                self.writer.put(Channel::Command, *tick, &Commanded { command: *command })
            }
            Record::Directive(tick, text) => {
                self.writer.put(Channel::Directive, *tick, &Directed { command: text.clone() })
            }
            Record::Step(step) => {
                let is_key = step.tick >= self.next_key_step;
                if is_key {
                    self.next_key_step = step.tick.after(KEY_EVERY);
                }
                self.writer.put(Channel::Step, step.tick, &self.steps.encode(step, is_key));
            }
            Record::State(snapshot) => self.take_state(snapshot),
        }
    }

    /// Some records never reached the recorder.
    pub fn miss(&mut self) {
        self.gap_since.get_or_insert(self.taken);
        self.has_noted_gap = false;
    }

    pub fn is_full(&self) -> bool {
        self.taken >= self.flushed.after(TICKS_PER_CHUNK) || self.writer.waiting() >= BYTES_PER_CHUNK
    }

    /// If it fails, what was waiting is lost, and the recording can go on after a gap.
    pub fn flush(&mut self) -> io::Result<()> {
        let (result, whole_until) = (self.writer.flush(), std::mem::replace(&mut self.flushed, self.taken));
        if result.is_err() {
            self.gap_since.get_or_insert(whole_until);
            self.encoder.start_over();
            self.next_key_step = Tick::default();
        } else if self.has_noted_gap {
            self.gap_since = None;
        }
        self.has_noted_gap = false;
        result
    }

    /// A file whose end is missing is left unfinished, which tells its reader so.
    pub fn finish(mut self) -> io::Result<()> {
        self.flush()?;
        if self.has_ended && self.gap_since.is_none() { self.writer.finish() } else { Ok(()) }
    }

    fn take_state(&mut self, snapshot: &Snapshot) {
        let tick = snapshot.tick;
        if let Some(since) = self.gap_since.filter(|_| !self.has_noted_gap) {
            let [from, to] = [since, tick].map(|tick| text::clock(tick.time()));
            let text = format!("nothing could be recorded from {from} to {to}");
            self.writer.put(
                Channel::Log,
                tick,
                &Log::from(&LogEntry::new(tick, LogLevel::Alarm, LogTopic::Gap, text)),
            );
            self.has_noted_gap = true;
        }
        for piece in self.encoder.encode(snapshot) {
            match piece {
                Piece::Scene(scene) => self.writer.put(Channel::Scene, tick, &scene),
                Piece::Log(log) => self.writer.put(Channel::Log, tick, &log),
                Piece::Plan(plan) => self.writer.put(Channel::Plan, tick, &plan),
                Piece::State(state) if state.is_key => self.writer.put(Channel::KeyState, tick, &state),
                Piece::State(state) => self.writer.put(Channel::State, tick, &state),
            }
        }
        snapshot.voyage.iter().for_each(|voyage| self.put_fixes(tick, voyage));
        (self.taken, self.has_ended) = (tick, snapshot.ending.is_some());
    }

    fn put_fixes(&mut self, tick: Tick, voyage: &VoyageView) {
        let frame = voyage.scene.frame;
        let fix = |vessel: &VesselState| {
            LocationFix::new(tick, vessel.info.name.clone(), frame, vessel.motion.position)
        };
        let (target, contacts) =
            voyage.truth.split_at(voyage.truth.partition_point(|vessel| vessel.id == ContactId::Target));
        if tick.0.is_multiple_of(OWN_FIX_EVERY) {
            if voyage.own.has_fix() {
                self.writer.put(
                    Channel::OwnFix,
                    tick,
                    &LocationFix::new(tick, "own".into(), frame, voyage.own.position),
                );
            }
            target.iter().for_each(|target| self.writer.put(Channel::TargetFix, tick, &fix(target)));
        }
        if tick.0.is_multiple_of(CONTACT_FIXES_EVERY) && !contacts.is_empty() {
            self.writer.put(
                Channel::ContactFixes,
                tick,
                &LocationFixes { fixes: contacts.iter().map(fix).collect() },
            );
        }
    }
}
