//! The characters and styles that the terminal can show.
//!
//! The only colours are four of the basic eight that can be read on both dark and light backgrounds.

use ratatui::style::{Color, Style};
use ratatui::text::Line;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::text;

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dim();
pub const SELECTED: Style = Style::new().reversed();
pub const LAND: Style = Style::new().fg(Color::Green);
pub const SHALLOW: Style = Style::new().fg(Color::Cyan).dim();
pub const PLAN: Style = Style::new().fg(Color::Cyan);
pub const TARGET: Style = Style::new().fg(Color::Magenta).bold();
pub const RISK: Style = Style::new().fg(Color::Red);
pub const ALARM: Style = RISK.bold();

/// Whether the terminal can show Unicode and colour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Theme {
    pub unicode: bool,
    pub colour: bool,
}

impl Theme {
    /// Detects the theme from the environment variables, which `variable` reads. `ascii` forces ASCII.
    pub fn detect(ascii: bool, variable: impl Fn(&str) -> Option<String>) -> Self {
        let set = |name| variable(name).filter(|value| !value.is_empty());
        let term = set("TERM").unwrap_or_default();
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(set).unwrap_or_default();
        let utf8 = locale.to_lowercase().replace('-', "").contains("utf8");
        let monochrome = term == "dumb" || ["vt1", "vt2"].iter().any(|family| term.starts_with(family));
        Self {
            unicode: utf8 && !ascii && !monochrome && !term.starts_with("linux"),
            colour: !monochrome && set("NO_COLOR").is_none(),
        }
    }

    pub fn pick<T>(self, unicode: T, ascii: T) -> T {
        if self.unicode { unicode } else { ascii }
    }

    pub fn style(self, style: Style) -> Style {
        if self.colour { style } else { Style { fg: None, ..style } }
    }

    /// Converts `text` to characters that are safe to send to this terminal.
    pub fn text(self, text: &str) -> String {
        let text = text::printable(text);
        if self.unicode { text.into_owned() } else { text.graphemes(true).map(to_ascii).collect() }
    }

    /// Cuts `text` to at most `width` columns. Text that is cut ends in an ellipsis, or `~` in ASCII.
    pub fn cut(self, text: &str, width: usize) -> String {
        let text = self.text(text);
        if text.width() <= width {
            return text;
        }
        let mut used = 0;
        let kept = text.graphemes(true).take_while(|grapheme| {
            used += grapheme.width();
            used < width
        });
        kept.chain((width > 0).then_some(self.pick("…", "~"))).collect()
    }

    /// Cuts or pads `text` to exactly `width` columns.
    pub fn fit(self, text: &str, width: usize) -> String {
        let text = self.cut(text, width);
        let padding = " ".repeat(width.saturating_sub(text.width()));
        text + &padding
    }

    /// Breaks `text` between words into lines of at most `width` columns.
    pub fn wrap(self, text: &str, width: usize) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in self.text(text).split_whitespace() {
            match lines.last_mut() {
                Some(line) if line.width() + 1 + word.width() <= width => line.extend([" ", word]),
                _ => lines.push(self.cut(word, width)),
            }
        }
        lines
    }

    /// Wraps `text` into lines that all have `style`.
    pub fn paragraph(self, text: &str, width: u16, style: Style) -> Vec<Line<'static>> {
        self.wrap(text, width.into()).into_iter().map(|line| Line::styled(line, style)).collect()
    }
}

fn to_ascii(grapheme: &str) -> &str {
    match grapheme {
        "°" => " deg",
        "×" => "x",
        "→" => ">",
        "─" | "–" | "—" => "-",
        "│" | "·" => "|",
        "┌" | "┐" | "└" | "┘" | "├" | "┤" | "┬" | "┴" | "┼" => "+",
        _ if grapheme.is_ascii() => grapheme,
        // An ASCII letter loses its combining marks. Any other character becomes `?`.
        _ => grapheme.get(..1).unwrap_or("?"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_cut_and_padded_by_display_width() {
        let unicode = Theme { unicode: true, colour: true };
        assert_eq!(unicode.fit("嵊泗列岛", 6), "嵊泗… ");
        assert_eq!(unicode.fit("e\u{301}🚢\x1b", 5), "e\u{301}🚢? ");
        assert_eq!(unicode.fit("ab", 0), "");
        assert_eq!(Theme { unicode: false, ..unicode }.fit("e\u{301}嵊 38°", 10), "e? 38 deg ");
        assert_eq!(unicode.wrap("渔船 blocks 305", 11), ["渔船 blocks", "305"]);
    }
}
