//! The log pane, which shows the latest events.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::console::screen::{Screen, title};
use crate::console::state::{ConsoleState, LogState};
use crate::console::theme::{self, Theme};
use crate::text;
use crate::view::{FeedMode, LogEntry, LogLevel, Snapshot};

pub fn draw(screen: &mut Screen, area: Rect, snapshot: &Snapshot, state: &ConsoleState) {
    let (entries, end) = state.log.entries(snapshot);
    let filter = &state.log.filter;
    let newer = entries.len() - end;
    let qualifiers = [
        filter.topic.map(|topic| format!(", only {} entries", topic.name())),
        (!filter.words.is_empty()).then(|| format!(", with \"{}\"", filter.words)),
        (newer > 0).then(|| format!(", {newer} newer below")),
        later_matches(snapshot, &state.log).map(|count| format!(", {count} to come")),
    ];
    let name = format!("Log{}", String::from_iter(qualifiers.into_iter().flatten()));
    let area = screen.heading(area, vec![title(&name)]);
    screen.lines(area, latest_lines(screen.theme, &entries[..end], area.width, area.height.into()));
}

/// The number of entries later in a replay that match the filter, or `None` if there is no filter.
fn later_matches(snapshot: &Snapshot, log: &LogState) -> Option<usize> {
    let FeedMode::Replay(timeline) = &snapshot.mode else { return None };
    let later = timeline.log.iter().filter(|entry| entry.tick > snapshot.tick);
    log.is_filtered().then(|| later.filter(|entry| log.filter.matches(entry)).count())
}

/// The lines of the newest `entries` that fit completely into `rows`. If even the newest does not fit, its start is
/// shown.
pub fn latest_lines(theme: Theme, entries: &[Arc<LogEntry>], width: u16, rows: usize) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for entry in entries.iter().rev() {
        let earlier = wrapped(theme, entry, width.into());
        if !lines.is_empty() && lines.len() + earlier.len() > rows {
            break;
        }
        lines.splice(..0, earlier);
    }
    lines.truncate(rows);
    lines
}

fn wrapped(theme: Theme, entry: &LogEntry, width: usize) -> Vec<Line<'static>> {
    let (flag, style) = match entry.level {
        LogLevel::Info => ("", theme::PLAIN),
        LogLevel::Warning => ("! ", theme::STRONG),
        LogLevel::Alarm => ("!! ", theme::ALARM),
    };
    let mut time = text::clock(entry.tick.time()) + " ";
    let indent = " ".repeat(time.len());
    (theme.wrap(&format!("{flag}{}", entry.text), width.saturating_sub(indent.len())).into_iter())
        .map(|line| {
            Line::from(vec![std::mem::replace(&mut time, indent.clone()).into(), Span::styled(line, style)])
        })
        .collect()
}
