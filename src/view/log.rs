//! The entries of a mission's event log, and a filter for them.

use std::collections::VecDeque;
use std::fmt;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::text;
use crate::tick::Tick;

const MAX_RECENT_ENTRIES: usize = 200;

/// One event in the log.
#[derive(Debug, PartialEq)]
pub struct LogEntry {
    pub tick: Tick,
    pub level: LogLevel,
    pub topic: LogTopic,
    /// One line of text, such as `S1>S4 fisher blocks 305`. It may contain names from user input, which are
    /// not yet safe to print.
    pub text: String,
    /// The data behind the decision, which the inspector shows.
    pub details: Vec<String>,
}

impl LogEntry {
    pub fn new(tick: Tick, level: LogLevel, topic: LogTopic, text: String) -> Self {
        Self { tick, level, topic, text, details: Vec::new() }
    }
}

/// Formats the entry as one line of a text log.
impl fmt::Display for LogEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = match self.level {
            LogLevel::Info => "info",
            LogLevel::Warning => "WARNING",
            LogLevel::Alarm => "ALARM",
        };
        write!(f, "{:8.1} {level:7} {}", self.tick.time(), text::printable(&self.text))
    }
}

/// How serious an entry is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LogLevel {
    Info,
    Warning,
    Alarm,
}

/// What an entry is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum LogTopic {
    /// A change of phase or of avoidance state.
    Transition,
    Replan,
    Alarm,
    Operator,
    /// A part of the recording is missing.
    Gap,
    #[serde(other)]
    Other,
}

impl LogTopic {
    pub fn name(self) -> &'static str {
        match self {
            Self::Transition => "transition",
            Self::Replan => "replan",
            Self::Alarm => "alarm",
            Self::Operator => "operator",
            Self::Gap => "gap",
            Self::Other => "other",
        }
    }
}

/// Selects log entries by topic and text. The default filter matches every entry.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct LogFilter {
    pub topic: Option<LogTopic>,
    /// Text that the entry must contain, ignoring case.
    pub words: String,
}

impl LogFilter {
    pub fn matches(&self, entry: &LogEntry) -> bool {
        self.topic.is_none_or(|topic| topic == entry.topic)
            && (self.words.is_empty() || entry.text.to_lowercase().contains(&self.words.to_lowercase()))
    }
}

/// The latest log entries. Older ones are dropped, so that memory use is bounded.
#[derive(Debug, Default)]
pub struct RecentEntries(VecDeque<Arc<LogEntry>>);

impl RecentEntries {
    pub fn push(&mut self, entry: Arc<LogEntry>) {
        if self.0.len() == MAX_RECENT_ENTRIES {
            self.0.pop_front();
        }
        self.0.push_back(entry);
    }

    pub fn to_vec(&self) -> Vec<Arc<LogEntry>> {
        self.0.iter().cloned().collect()
    }
}
