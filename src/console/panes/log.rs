//! The latest events.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::console::log_view::LogView;
use crate::console::page::{Page, title};
use crate::console::theme::{self, Theme};
use crate::console::view::View;
use crate::text;
use crate::view::{FeedMode, LogEntry, LogLevel, Snapshot};

pub fn draw(page: &mut Page, area: Rect, snapshot: &Snapshot, view: &View) {
    let (entries, end) = view.log.entries(snapshot);
    let (sieve, newer) = (&view.log.sieve, entries.len() - end);
    let remarks = [
        sieve.topic.map(|topic| format!(", only {} entries", topic.name())),
        (!sieve.words.is_empty()).then(|| format!(", with \"{}\"", sieve.words)),
        (newer > 0).then(|| format!(", {newer} newer below")),
        to_come(snapshot, &view.log).map(|count| format!(", {count} to come")),
    ];
    let name = format!("Log{}", String::from_iter(remarks.into_iter().flatten()));
    let area = page.heading(area, vec![title(&name)]);
    page.lines(area, latest(page.theme, &entries[..end], area.width, area.height.into()));
}

/// How many later entries of a replay are sought.
fn to_come(snapshot: &Snapshot, log: &LogView) -> Option<usize> {
    let FeedMode::Replay(timeline) = &snapshot.mode else { return None };
    let later = timeline.log.iter().filter(|entry| entry.tick > snapshot.tick);
    log.is_narrowed().then(|| later.filter(|entry| log.sieve.passes(entry)).count())
}

/// As many of the last `entries` as go whole into `rows` lines, or else the start of the very last.
pub fn latest(theme: Theme, entries: &[Arc<LogEntry>], width: u16, rows: usize) -> Vec<Line<'static>> {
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
