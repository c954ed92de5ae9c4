//! The State pane: the mission's phase, the avoidance state, and the reasons for their latest changes.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::log;
use crate::console::screen::Screen;
use crate::console::theme::{self, Theme};
use crate::vessel::AvoidanceState;
use crate::view::{Ending, Outcome, VoyageView};

pub fn draw(screen: &mut Screen, area: Rect, voyage: &VoyageView, ending: Option<&Ending>) {
    let current = voyage.avoidance.state;
    let states = AvoidanceState::ALL.map(|state| match state.code() {
        code if state == current => Span::styled(format!("[{code}]"), theme::SELECTED),
        code => Span::raw(format!(" {code}")),
    });
    let phase = Span::styled(format!("{:<9}", voyage.phase.name()), theme::STRONG);
    let mut lines = vec![
        Line::from_iter([phase].into_iter().chain(states)),
        format!("{} {}, replans {}", current.code(), current.meaning(), voyage.replans).into(),
    ];
    match (ending, &voyage.no_route) {
        (Some(ending), _) => lines.extend(ending_lines(screen.theme, ending, area.width)),
        (None, Some(reason)) => lines.extend(screen.theme.paragraph(reason, area.width, theme::ALARM)),
        (None, None) => {}
    }
    lines.extend(
        voyage.status_lines.iter().flat_map(|line| screen.theme.paragraph(line, area.width, theme::RISK)),
    );
    let room = usize::from(area.height).saturating_sub(lines.len());
    lines.extend(log::latest_lines(screen.theme, &voyage.transitions, area.width, room));
    screen.lines(area, lines);
}

/// The lines that say why the mission ended.
pub fn ending_lines(theme: Theme, ending: &Ending, width: u16) -> Vec<Line<'static>> {
    let style = if ending.outcome == Outcome::Success { theme::STRONG } else { theme::ALARM };
    theme.paragraph(&ending.reason, width, style)
}
