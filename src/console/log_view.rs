//! Which part of the log the user has chosen to read.

use std::sync::Arc;

use crate::view::{LogEntry, LogFilter, LogTopic, SeekDirection, Snapshot};

/// As many entries as the smallest log pane shows, so that scrolling skips none.
const SCROLL_STEP: usize = 3;
/// What the filter goes through, before it shows everything again.
const TOPICS: [LogTopic; 4] = [LogTopic::Alarm, LogTopic::Transition, LogTopic::Replan, LogTopic::Operator];

#[derive(Debug, Default)]
pub struct LogView {
    pub sieve: LogFilter,
    /// The entry in the inspector, while that is open.
    pub inspected: Option<Arc<LogEntry>>,
    /// The last entry shown while the log is scrolled back. An index would slip as old entries are dropped.
    anchor: Option<Arc<LogEntry>>,
}

impl LogView {
    /// The entries that the search and the filter pass, and how many of them it is scrolled to.
    pub fn entries(&self, snapshot: &Snapshot) -> (Vec<Arc<LogEntry>>, usize) {
        let log: Vec<_> = snapshot.log.iter().filter(|entry| self.sieve.passes(entry)).cloned().collect();
        let end = self.anchor.as_ref().map_or(log.len(), |anchor| {
            let anchored = log.iter().position(|entry| Arc::ptr_eq(entry, anchor));
            anchored.map_or(SCROLL_STEP.min(log.len()), |index| index + 1)
        });
        (log, end)
    }

    /// Whether there is a search or a filter.
    pub fn is_narrowed(&self) -> bool {
        self.sieve != LogFilter::default()
    }

    /// A replay may go back before the anchor.
    pub fn update(&mut self, snapshot: &Snapshot) {
        self.anchor.take_if(|anchor| anchor.tick > snapshot.tick);
    }

    pub fn search(&mut self, words: String) {
        (self.sieve.words, self.anchor) = (words, None);
    }

    pub fn next_topic(&mut self) {
        let next = TOPICS.iter().position(|&topic| Some(topic) == self.sieve.topic).map_or(0, |now| now + 1);
        (self.sieve.topic, self.anchor) = (TOPICS.get(next).copied(), None);
    }

    pub fn scroll(&mut self, snapshot: &Snapshot, way: SeekDirection) {
        let (log, end) = self.entries(snapshot);
        let end = stepped(end, SCROLL_STEP, way).max(SCROLL_STEP);
        self.anchor = (end < log.len()).then(|| Arc::clone(&log[end - 1]));
    }

    /// Moves among the entries that have details, from the last that the log pane shows.
    pub fn inspect(&mut self, snapshot: &Snapshot, way: SeekDirection) {
        let (log, end) = self.entries(snapshot);
        let detailed = Vec::from_iter(log[..end].iter().filter(|entry| !entry.details.is_empty()));
        let last = detailed.len().saturating_sub(1);
        let shown = self
            .inspected
            .as_ref()
            .and_then(|shown| detailed.iter().position(|entry| Arc::ptr_eq(entry, shown)));
        let next = stepped(shown.unwrap_or(last), 1, way).min(last);
        self.inspected = detailed.get(next).map(|&entry| entry.clone());
    }
}

fn stepped(index: usize, step: usize, way: SeekDirection) -> usize {
    match way {
        SeekDirection::Earlier => index.saturating_sub(step),
        SeekDirection::Later => index + step,
    }
}
