//! The phase, the avoidance state, and why they last changed.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::log;
use crate::avoidance::State;
use crate::console::page::Page;
use crate::console::theme;
use crate::runtime::Snapshot;
use crate::sim::Outcome;

pub fn draw(page: &mut Page, area: Rect, snapshot: &Snapshot) {
    let current = snapshot.avoidance.state;
    let states = State::ALL.map(|state| match state.code() {
        code if state == current => Span::styled(format!("[{code}]"), theme::SELECTED),
        code => Span::raw(format!(" {code}")),
    });
    let phase = Span::styled(format!("{:<9}", snapshot.phase.name()), theme::STRONG);
    let mut lines = vec![
        Line::from_iter([phase].into_iter().chain(states)),
        format!("{} {}, replans {}", current.code(), current.meaning(), snapshot.replans).into(),
    ];
    let notice = match (&snapshot.ending, &snapshot.hindrance) {
        (Some((Outcome::Success, reason)), _) => Some((reason, theme::STRONG)),
        (Some((_, reason)), _) | (None, Some(reason)) => Some((reason, theme::ALARM)),
        (None, None) => None,
    };
    if let Some((reason, style)) = notice {
        lines.extend(
            page.theme.wrap(reason, area.width.into()).into_iter().map(|line| Line::styled(line, style)),
        );
    }
    let room = usize::from(area.height).saturating_sub(lines.len());
    lines.extend(log::latest(page.theme, &snapshot.transitions, area.width, room));
    page.lines(area, lines);
}
