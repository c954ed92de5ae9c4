//! The timeline of a replay: a bar that marks the moment shown and the events.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::console::screen::Screen;
use crate::console::state::LogState;
use crate::console::theme;
use crate::text;
use crate::tick::Tick;
use crate::view::{LogEntry, LogTopic, Timeline};

/// What one column of the bar shows. If several fall in one column, the variant declared last is shown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TimelineCell {
    Future,
    Past,
    Transition,
    Replan,
    Alarm,
    Gap,
    /// An entry that matches the log pane's filter.
    Match,
    Now,
}

pub fn draw(screen: &mut Screen, area: Rect, timeline: &Timeline, now: Tick, log: &LogState) {
    let end = format!(
        " {}{} ",
        text::clock(timeline.end.time()),
        if timeline.is_complete { "" } else { " incomplete" }
    );
    let columns = usize::from(area.width).saturating_sub(end.len() + 1).max(1);
    let column =
        |tick: Tick| ((tick.time() / timeline.end.time() * columns as f64) as usize).min(columns - 1);
    let mut cells = vec![TimelineCell::Future; columns];
    cells[..column(now)].fill(TimelineCell::Past);
    let entries = timeline.log.iter().filter_map(|entry| Some((entry.tick, TimelineCell::of(entry, log)?)));
    for (tick, cell) in entries.chain([(now, TimelineCell::Now)]) {
        cells[column(tick)] = cells[column(tick)].max(cell);
    }
    let bar = cells.into_iter().map(|cell| {
        let (unicode, ascii, style) = cell.appearance();
        Span::styled(screen.theme.pick(unicode, ascii), style)
    });
    let line = Line::from_iter([" ".into()].into_iter().chain(bar).chain([end.into()]));
    screen.lines(area, [line]);
}

impl TimelineCell {
    fn of(entry: &LogEntry, log: &LogState) -> Option<Self> {
        match entry.topic {
            _ if log.is_filtered() && log.filter.matches(entry) => Some(Self::Match),
            LogTopic::Transition => Some(Self::Transition),
            LogTopic::Replan => Some(Self::Replan),
            LogTopic::Alarm => Some(Self::Alarm),
            LogTopic::Gap => Some(Self::Gap),
            LogTopic::Operator | LogTopic::Other => None,
        }
    }

    fn appearance(self) -> (&'static str, &'static str, Style) {
        match self {
            Self::Future => ("┄", "-", theme::FAINT),
            Self::Past => ("━", "=", theme::PLAIN),
            Self::Transition => ("|", "|", theme::PLAIN),
            Self::Replan => ("r", "r", theme::PLAN),
            Self::Alarm => ("!", "!", theme::ALARM),
            Self::Gap => ("?", "?", theme::ALARM),
            Self::Match => ("*", "*", theme::TARGET),
            Self::Now => ("█", "O", theme::STRONG),
        }
    }
}
