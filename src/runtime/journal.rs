//! The mission's log, on its way to both the file and the displays.

use std::sync::Arc;

use super::history::Entries;
use super::{LogEntry, Records};
use crate::engine::{Level, Tick};

pub struct Journal {
    pub records: Records,
    pub latest: Entries,
}

impl Journal {
    pub fn log(&mut self, tick: Tick, level: Level, text: String) -> Arc<LogEntry> {
        let entry = Arc::new(LogEntry { time: tick.time(), level, text });
        self.records.log(&entry);
        self.latest.push(entry.clone());
        entry
    }
}
