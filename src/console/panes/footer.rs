//! The bottom line: the keys most used.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::page::Page;
use crate::console::theme;

/// The last hints, for help and quitting, stay when others must go.
const ALWAYS_SHOWN: usize = 2;

pub fn draw(page: &mut Page, area: Rect, mut hints: Vec<&str>) {
    let width = usize::from(area.width);
    while hints.len() > ALWAYS_SHOWN && hints.join("  ").len() >= width {
        hints.remove(hints.len() - ALWAYS_SHOWN - 1);
    }
    let footer = page.theme.fit(&format!(" {}", hints.join("  ")), width);
    page.lines(area, [Line::styled(footer, theme::SELECTED)]);
}
