//! The mission's log, on its way to both the files and the displays.

use std::sync::Arc;

use super::OutputFiles;
use crate::recording::Record;
use crate::tick::Tick;
use crate::view::{LogEntry, LogFilter, LogLevel, LogTopic, RecentEntries};

pub struct EventLog {
    pub files: OutputFiles,
    pub latest: RecentEntries,
    /// The mission is to pause at an entry that passes this, and one has.
    pub breakpoint: Option<LogFilter>,
    pub has_broken: bool,
}

impl EventLog {
    pub fn new(records: OutputFiles) -> Self {
        Self { files: records, latest: RecentEntries::default(), breakpoint: None, has_broken: false }
    }

    pub fn log(&mut self, tick: Tick, level: LogLevel, topic: LogTopic, text: String) {
        self.enter(LogEntry::new(tick, level, topic, text));
    }

    pub fn enter(&mut self, entry: LogEntry) -> Arc<LogEntry> {
        let entry = Arc::new(entry);
        self.has_broken |= self.breakpoint.as_ref().is_some_and(|sieve| sieve.passes(&entry));
        self.files.add(Record::Log(entry.clone()));
        self.latest.push(entry.clone());
        entry
    }

    /// Routine news, of no topic that can be sought.
    pub fn tell(&mut self, tick: Tick, text: String) {
        self.log(tick, LogLevel::Info, LogTopic::Other, text);
    }

    /// What an operator or an event has done.
    pub fn note(&mut self, tick: Tick, text: String) {
        self.log(tick, LogLevel::Info, LogTopic::Operator, text);
    }

    /// What either could not do, and why.
    pub fn refuse(&mut self, tick: Tick, text: String) {
        self.log(tick, LogLevel::Warning, LogTopic::Operator, text);
    }
}
