//! A replay from end to end: where it is now, and where things happen.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::console::log_view::LogView;
use crate::console::page::Page;
use crate::console::theme;
use crate::text;
use crate::tick::Tick;
use crate::view::{LogEntry, LogTopic, Timeline};

/// Where several fall in one column, the last of these is shown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Ahead,
    Behind,
    Transition,
    Replan,
    Alarm,
    Gap,
    Match,
    Now,
}

pub fn draw(page: &mut Page, area: Rect, timeline: &Timeline, now: Tick, log: &LogView) {
    let end = format!(
        " {}{} ",
        text::clock(timeline.end.time()),
        if timeline.is_complete { "" } else { " incomplete" }
    );
    let columns = usize::from(area.width).saturating_sub(end.len() + 1).max(1);
    let column =
        |tick: Tick| ((tick.time() / timeline.end.time() * columns as f64) as usize).min(columns - 1);
    let mut marks = vec![Mark::Ahead; columns];
    marks[..column(now)].fill(Mark::Behind);
    let entries = timeline.log.iter().filter_map(|entry| Some((entry.tick, Mark::of(entry, log)?)));
    for (tick, mark) in entries.chain([(now, Mark::Now)]) {
        marks[column(tick)] = marks[column(tick)].max(mark);
    }
    let bar = marks.into_iter().map(|mark| {
        let (unicode, ascii, style) = mark.look();
        Span::styled(page.theme.pick(unicode, ascii), style)
    });
    let line = Line::from_iter([" ".into()].into_iter().chain(bar).chain([end.into()]));
    page.lines(area, [line]);
}

impl Mark {
    fn of(entry: &LogEntry, log: &LogView) -> Option<Self> {
        match entry.topic {
            _ if log.is_narrowed() && log.sieve.passes(entry) => Some(Self::Match),
            LogTopic::Transition => Some(Self::Transition),
            LogTopic::Replan => Some(Self::Replan),
            LogTopic::Alarm => Some(Self::Alarm),
            LogTopic::Gap => Some(Self::Gap),
            LogTopic::Operator | LogTopic::Other => None,
        }
    }

    fn look(self) -> (&'static str, &'static str, Style) {
        match self {
            Self::Ahead => ("┄", "-", theme::FAINT),
            Self::Behind => ("━", "=", theme::PLAIN),
            Self::Transition => ("|", "|", theme::PLAIN),
            Self::Replan => ("r", "r", theme::PLAN),
            Self::Alarm => ("!", "!", theme::ALARM),
            Self::Gap => ("?", "?", theme::ALARM),
            Self::Match => ("*", "*", theme::TARGET),
            Self::Now => ("█", "O", theme::STRONG),
        }
    }
}
