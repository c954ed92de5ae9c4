//! The mission's log, on its way to both the files and the displays.

use std::sync::Arc;

use super::Records;
use crate::recording::Record;
use crate::tick::Tick;
use crate::view::{Entries, Level, LogEntry, LogSieve, Topic};

pub struct Journal {
    pub records: Records,
    pub latest: Entries,
    /// The mission is to pause at an entry that passes this, and one has.
    pub breakpoint: Option<LogSieve>,
    pub has_broken: bool,
}

impl Journal {
    pub fn new(records: Records) -> Self {
        Self { records, latest: Entries::default(), breakpoint: None, has_broken: false }
    }

    pub fn log(&mut self, tick: Tick, level: Level, topic: Topic, text: String) {
        self.enter(LogEntry::new(tick, level, topic, text));
    }

    pub fn enter(&mut self, entry: LogEntry) -> Arc<LogEntry> {
        let entry = Arc::new(entry);
        self.has_broken |= self.breakpoint.as_ref().is_some_and(|sieve| sieve.passes(&entry));
        self.records.add(Record::Log(entry.clone()));
        self.latest.push(entry.clone());
        entry
    }

    /// Routine news, of no topic that can be sought.
    pub fn tell(&mut self, tick: Tick, text: String) {
        self.log(tick, Level::Info, Topic::Other, text);
    }

    /// What an operator or an event has done.
    pub fn note(&mut self, tick: Tick, text: String) {
        self.log(tick, Level::Info, Topic::Operator, text);
    }

    /// What either could not do, and why.
    pub fn refuse(&mut self, tick: Tick, text: String) {
        self.log(tick, Level::Warning, Topic::Operator, text);
    }
}
