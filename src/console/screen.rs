//! The frame being drawn. All text passes through the theme, so a pane cannot send control characters, or
//! characters and colours that the terminal lacks.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::theme::{self, Theme};

/// The buffer of one frame, with the methods that panes use to write to it.
pub struct Screen<'a> {
    buffer: &'a mut Buffer,
    pub theme: Theme,
}

impl<'a> Screen<'a> {
    pub fn new(buffer: &'a mut Buffer, theme: Theme) -> Self {
        Self { buffer, theme }
    }

    pub fn area(&self) -> Rect {
        self.buffer.area
    }

    /// Writes `text` starting at `at`, replacing what was there.
    pub fn put(&mut self, at: Position, text: &str, style: Style) {
        if self.area().contains(at) {
            let style = Style::reset().patch(self.theme.style(style));
            self.buffer.set_string(at.x, at.y, self.theme.text(text), style);
        }
    }

    /// Writes as many of `lines` as `area` holds, each cut to its width.
    pub fn lines<'l>(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'l>>) {
        for (row, line) in area.rows().zip(lines) {
            let mut at = row.as_position();
            for span in &line.spans {
                let text = self.theme.cut(&span.content, row.right().saturating_sub(at.x).into());
                self.put(at, &text, line.style.patch(span.style));
                at.x += text.width() as u16;
            }
        }
    }

    /// Draws a horizontal line with `title` across the top row of `area`, and returns the area for the pane's
    /// content.
    pub fn heading(&mut self, area: Rect, title: Vec<Span>) -> Rect {
        self.put(area.as_position(), &"─".repeat(area.width.into()), theme::FAINT);
        self.lines(Rect { x: area.x + 1, width: area.width.saturating_sub(2), ..area }, [title.into()]);
        Rect::new(area.x + 1, area.y + 1, area.width.saturating_sub(1), area.height.saturating_sub(1))
    }

    /// Clears `area`, draws a border round its edge, and returns the area inside for text.
    pub fn popup(&mut self, area: Rect) -> Rect {
        Clear.render(area, self.buffer);
        let span = usize::from(area.width.saturating_sub(2));
        for y in area.top()..area.bottom() {
            // A double-width character just left of the popup would cover the border, so it is erased.
            let outside = area.x.checked_sub(1).and_then(|x| self.buffer.cell_mut((x, y)));
            if let Some(cell) = outside.filter(|cell| cell.symbol().width() > 1) {
                cell.reset();
            }
            let [left, fill, right] = match y {
                _ if y == area.top() => ["┌", "─", "┐"],
                _ if y + 1 == area.bottom() => ["└", "─", "┘"],
                _ => ["│", " ", "│"],
            };
            self.put(Position::new(area.x, y), &[left, &fill.repeat(span), right].concat(), theme::PLAIN);
        }
        area.inner(Margin::new(2, 1))
    }
}

/// Formats a pane's name for its heading.
pub fn title(name: &str) -> Span<'static> {
    Span::styled(format!(" {name} "), theme::STRONG)
}
