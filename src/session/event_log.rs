//! The mission's event log.

use std::sync::Arc;

use super::outputs::OutputFiles;
use crate::recording::OutputRecord;
use crate::tick::Tick;
use crate::view::{LogEntry, LogFilter, LogLevel, LogTopic, RecentEntries};

/// Passes each log entry to the output files, keeps the recent ones for displays, and checks the breakpoint.
pub struct EventLog {
    pub files: OutputFiles,
    pub recent: RecentEntries,
    /// The mission pauses at each entry that matches this filter.
    pub breakpoint: Option<LogFilter>,
    /// Whether an entry has matched the breakpoint, and the mission has not paused for it yet.
    pub breakpoint_hit: bool,
}

impl EventLog {
    pub fn new(files: OutputFiles) -> Self {
        Self { files, recent: RecentEntries::default(), breakpoint: None, breakpoint_hit: false }
    }

    pub fn add(&mut self, tick: Tick, level: LogLevel, topic: LogTopic, text: String) {
        self.add_entry(LogEntry::new(tick, level, topic, text));
    }

    pub fn add_entry(&mut self, entry: LogEntry) -> Arc<LogEntry> {
        let entry = Arc::new(entry);
        self.breakpoint_hit |= self.breakpoint.as_ref().is_some_and(|filter| filter.matches(&entry));
        self.files.add(OutputRecord::Log(entry.clone()));
        self.recent.push(entry.clone());
        entry
    }

    /// Logs routine information that has no particular topic.
    pub fn info(&mut self, tick: Tick, text: String) {
        self.add(tick, LogLevel::Info, LogTopic::Other, text);
    }

    /// Logs a warning that has no particular topic.
    pub fn warning(&mut self, tick: Tick, text: String) {
        self.add(tick, LogLevel::Warning, LogTopic::Other, text);
    }

    /// Logs what an operator or a scheduled event has done.
    pub fn action(&mut self, tick: Tick, text: String) {
        self.add(tick, LogLevel::Info, LogTopic::Operator, text);
    }

    /// Logs that an operator's command or a scheduled event was refused.
    pub fn refusal(&mut self, tick: Tick, text: String) {
        self.add(tick, LogLevel::Warning, LogTopic::Operator, text);
    }
}
