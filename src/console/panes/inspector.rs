//! The inspector, which shows the data behind one transition or plan over the other panes.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::screen::Screen;
use crate::console::theme;
use crate::text;
use crate::view::LogEntry;

const WIDTH: u16 = 62;

pub fn draw(screen: &mut Screen, entry: &LogEntry) {
    let theme = screen.theme;
    let text_width = WIDTH - 4;
    let mut lines = theme.paragraph(
        &format!("{} {}", text::clock(entry.tick.time()), entry.text),
        text_width,
        theme::STRONG,
    );
    lines.extend(entry.details.iter().flat_map(|detail| theme.paragraph(detail, text_width, theme::PLAIN)));
    let room = usize::from(screen.area().height) - 6;
    if lines.len() > room {
        let hidden = lines.drain(room - 1..).count();
        lines.push(format!("and {hidden} more").into());
    }
    lines.push(Line::styled("k earlier  j later  i close", theme::FAINT));
    let area = Rect::new(1, 1, WIDTH, lines.len() as u16 + 2);
    let area = screen.popup(area);
    screen.lines(area, lines);
}
