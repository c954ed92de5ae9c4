//! What one transition or plan rested on, over the other panes.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::page::Page;
use crate::console::theme;
use crate::text;
use crate::view::LogEntry;

const WIDTH: u16 = 62;

pub fn draw(page: &mut Page, entry: &LogEntry) {
    let (theme, screen, inner) = (page.theme, page.area(), WIDTH - 4);
    let mut lines =
        theme.paragraph(&format!("{} {}", text::clock(entry.tick.time()), entry.text), inner, theme::STRONG);
    lines.extend(entry.details.iter().flat_map(|detail| theme.paragraph(detail, inner, theme::PLAIN)));
    let room = usize::from(screen.height) - 6;
    if lines.len() > room {
        let hidden = lines.drain(room - 1..).count();
        lines.push(format!("and {hidden} more").into());
    }
    lines.push(Line::styled("k earlier  j later  i close", theme::FAINT));
    let area = Rect::new(1, 1, WIDTH, lines.len() as u16 + 2);
    let area = page.overlay(area);
    page.lines(area, lines);
}
