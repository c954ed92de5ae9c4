//! The state of the log pane: its filter, its scroll position and the entry being inspected.

use std::sync::Arc;

use crate::view::{LogEntry, LogFilter, LogTopic, SeekDirection, Snapshot};

/// The number of entries that one key scrolls. The smallest log pane shows this many, so scrolling skips
/// none.
const SCROLL_STEP: usize = 3;
/// The topics that the filter steps through. After the last, it shows every topic again.
const TOPICS: [LogTopic; 4] = [LogTopic::Alarm, LogTopic::Transition, LogTopic::Replan, LogTopic::Operator];

/// The part of the log that the user has chosen to read.
#[derive(Debug, Default)]
pub struct LogState {
    pub filter: LogFilter,
    /// The entry in the inspector, while that is open.
    pub inspected: Option<Arc<LogEntry>>,
    /// The last entry shown while the log is scrolled back. An index would become wrong as old entries are
    /// dropped.
    anchor: Option<Arc<LogEntry>>,
}

impl LogState {
    /// Returns the entries that match the filter, and the index just after the last one shown.
    pub fn entries(&self, snapshot: &Snapshot) -> (Vec<Arc<LogEntry>>, usize) {
        let log: Vec<_> = snapshot.log.iter().filter(|entry| self.filter.matches(entry)).cloned().collect();
        let end = self.anchor.as_ref().map_or(log.len(), |anchor| {
            let anchored = log.iter().position(|entry| Arc::ptr_eq(entry, anchor));
            anchored.map_or(SCROLL_STEP.min(log.len()), |index| index + 1)
        });
        (log, end)
    }

    /// Whether a search or a topic hides any entries.
    pub fn is_filtered(&self) -> bool {
        self.filter != LogFilter::default()
    }

    /// Ends scrolling if a replay has gone back to before the anchor.
    pub fn update(&mut self, snapshot: &Snapshot) {
        self.anchor.take_if(|anchor| anchor.tick > snapshot.tick);
    }

    pub fn search(&mut self, words: String) {
        self.filter.words = words;
        self.anchor = None;
    }

    pub fn next_topic(&mut self) {
        let next =
            TOPICS.iter().position(|&topic| Some(topic) == self.filter.topic).map_or(0, |index| index + 1);
        self.filter.topic = TOPICS.get(next).copied();
        self.anchor = None;
    }

    pub fn scroll(&mut self, snapshot: &Snapshot, direction: SeekDirection) {
        let (log, end) = self.entries(snapshot);
        let end = stepped(end, SCROLL_STEP, direction).max(SCROLL_STEP);
        self.anchor = (end < log.len()).then(|| Arc::clone(&log[end - 1]));
    }

    /// Moves the inspector to the next entry in `direction` that has details. It starts from the last such
    /// entry that the log pane shows.
    pub fn inspect(&mut self, snapshot: &Snapshot, direction: SeekDirection) {
        let (log, end) = self.entries(snapshot);
        let detailed = Vec::from_iter(log[..end].iter().filter(|entry| !entry.details.is_empty()));
        let last = detailed.len().saturating_sub(1);
        let shown = self
            .inspected
            .as_ref()
            .and_then(|shown| detailed.iter().position(|entry| Arc::ptr_eq(entry, shown)));
        let next = stepped(shown.unwrap_or(last), 1, direction).min(last);
        self.inspected = detailed.get(next).map(|&entry| entry.clone());
    }
}

fn stepped(index: usize, step: usize, direction: SeekDirection) -> usize {
    match direction {
        SeekDirection::Earlier => index.saturating_sub(step),
        SeekDirection::Later => index + step,
    }
}
