//! The choice of mission.

use ratatui::layout::Rect;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::footer;
use crate::console::page::Page;
use crate::console::{keys, theme};

/// Lines kept under the list for the selected mission's whole description.
const DESCRIPTION_ROWS: u16 = 4;

pub fn draw(page: &mut Page, missions: &[(String, String)], selected: usize) {
    let (theme, screen) = (page.theme, page.area());
    let width = usize::from(screen.width);
    let title = theme.fit(" consort · choose a mission to simulate", width);
    page.lines(screen, [Line::styled(title, theme::SELECTED)]);

    let body = Rect::new(1, 2, screen.width.saturating_sub(2), screen.height.saturating_sub(3));
    let rows = usize::from(body.height.saturating_sub(DESCRIPTION_ROWS).max(1));
    let name_width = missions.iter().map(|(name, _)| name.width()).max().unwrap_or(0);
    let list = missions.iter().enumerate().map(|(index, (name, description))| {
        let (pointer, style) = if index == selected { ('>', theme::SELECTED) } else { (' ', theme::PLAIN) };
        let row = format!("{pointer} {}  {description}", theme.fit(name, name_width));
        Line::styled(theme.fit(&row, body.width.into()), style)
    });
    let mut lines: Vec<Line> = list.skip((selected + 1).saturating_sub(rows)).take(rows).collect();
    if let Some((_, description)) = missions.get(selected) {
        lines.push(Line::default());
        lines.extend(theme.wrap(description, body.width.into()).into_iter().map(Line::from));
    }
    page.lines(body, lines);
    if let Some(bottom) = screen.rows().next_back() {
        footer::draw(page, bottom, keys::MENU);
    }
}
