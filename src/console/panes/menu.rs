//! The menu in which the user chooses a bundled mission.

use ratatui::layout::Rect;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::footer;
use crate::console::screen::Screen;
use crate::console::{keys, theme};

/// The rows that the list cannot use: one above and one below for "N more", and three for the selected
/// mission's description.
const OTHER_ROWS: u16 = 5;

/// A mission that the menu offers.
pub struct MenuEntry {
    pub name: String,
    pub description: String,
}

pub fn draw(screen: &mut Screen, missions: &[MenuEntry], selected: usize) {
    let theme = screen.theme;
    let window = screen.area();
    let width = usize::from(window.width);
    let title = format!(" consort · choose a mission to simulate · {} of {}", selected + 1, missions.len());
    screen.lines(window, [Line::styled(theme.fit(&title, width), theme::SELECTED)]);

    let body = Rect::new(1, 1, window.width.saturating_sub(2), window.height.saturating_sub(2));
    let rows = usize::from(body.height.saturating_sub(OTHER_ROWS).max(1));
    let name_width = missions.iter().map(|entry| entry.name.width()).max().unwrap_or(0);
    let list = missions.iter().enumerate().map(|(index, MenuEntry { name, description })| {
        let (pointer, style) = if index == selected { ('>', theme::SELECTED) } else { (' ', theme::PLAIN) };
        let row = format!("{pointer} {}  {description}", theme.fit(name, name_width));
        Line::styled(theme.fit(&row, body.width.into()), style)
    });
    // The selected mission stays in the middle, so that its neighbours on both sides are visible.
    let above = selected.saturating_sub(rows / 2).min(missions.len().saturating_sub(rows));
    let below = missions.len().saturating_sub(above + rows);
    let mut lines = vec![more(above, "above")];
    lines.extend(list.skip(above).take(rows));
    lines.push(more(below, "below"));
    if let Some(MenuEntry { description, .. }) = missions.get(selected) {
        lines.extend(theme.wrap(description, body.width.into()).into_iter().map(Line::from));
    }
    screen.lines(body, lines);
    if let Some(bottom) = window.rows().next_back() {
        footer::draw_hints(screen, bottom, keys::hints(keys::MENU, |_| true));
    }
}

fn more(count: usize, side: &str) -> Line<'static> {
    if count == 0 { Line::default() } else { Line::styled(format!("  {count} more {side}"), theme::FAINT) }
}
