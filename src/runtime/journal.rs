//! The mission's log, on its way to both the files and the displays.

use std::sync::Arc;

use super::Records;
use crate::engine::{Level, Tick};
use crate::recording::Record;
use crate::snapshot::{Entries, LogEntry, Topic};

pub struct Journal {
    pub records: Records,
    pub latest: Entries,
}

impl Journal {
    pub fn log(&mut self, tick: Tick, level: Level, topic: Topic, text: String) -> Arc<LogEntry> {
        let entry = Arc::new(LogEntry { tick, level, topic, text });
        self.records.add(Record::Log(entry.clone()));
        self.latest.push(entry.clone());
        entry
    }

    /// Routine news, of no topic that can be sought.
    pub fn tell(&mut self, tick: Tick, text: String) {
        self.log(tick, Level::Info, Topic::Other, text);
    }
}
