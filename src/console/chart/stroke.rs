//! The styles of lines, and the style of each layer.

use ratatui::style::Style;

use crate::console::layer::Layer;
use crate::console::theme::{self, Theme};

/// How a line looks. Strokes differ in pattern or position as well as in colour, so that they can be told
/// apart without colour.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stroke {
    pub style: Style,
    pub ascii: char,
    /// A character to use in place of Braille dots.
    pub glyph: Option<char>,
    pub dashes: Dashes,
}

/// A dash pattern: the first `drawn` of every `period` Braille dots along a line are drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dashes {
    drawn: usize,
    period: usize,
}

impl Dashes {
    pub const SOLID: Self = Self { drawn: 1, period: 1 };
    pub const DASHED: Self = Self { drawn: 2, period: 4 };
    pub const DOTTED: Self = Self { drawn: 1, period: 2 };
    pub const SPARSE: Self = Self { drawn: 1, period: 3 };

    pub fn is_drawn(self, dot: usize) -> bool {
        dot % self.period < self.drawn
    }
}

impl Stroke {
    pub const fn new(style: Style, ascii: char, dashes: Dashes) -> Self {
        Self { style, ascii, glyph: None, dashes }
    }

    /// A horizontal line three cells long, for the legend.
    pub fn sample(self, theme: Theme) -> String {
        let bit = |dot: usize| usize::from(self.dashes.is_drawn(dot));
        let dots = |cell: usize| [' ', '⠂', '⠐', '⠒'][bit(2 * cell) + 2 * bit(2 * cell + 1)];
        (0..3).map(|cell| theme.pick(self.glyph.unwrap_or(dots(cell)), self.ascii)).collect()
    }
}

impl Layer {
    pub(super) const fn stroke(self) -> Stroke {
        let (style, ascii, dashes) = match self {
            Self::Raw => (theme::PLAIN, ':', Dashes::DOTTED),
            Self::Route => (theme::PLAN, '+', Dashes::DASHED),
            Self::Path => (theme::PLAN, '*', Dashes::SOLID),
            Self::Searched => (theme::FAINT, ',', Dashes::SOLID),
            Self::Trails => (theme::FAINT, '.', Dashes::SPARSE),
            Self::Zones => (theme::RISK, '\'', Dashes::SOLID),
            Self::Blocked => (theme::ALARM, 'x', Dashes::SOLID),
        };
        let glyph = if matches!(self, Self::Blocked) { Some('×') } else { None };
        Stroke { style, ascii, glyph, dashes }
    }

    /// A short length of the layer's line, for the legend.
    pub fn sample(self, theme: Theme) -> (String, Style) {
        let sample = match self {
            Self::Searched if theme.unicode => "⠪⠪⠪".into(),
            Self::Zones if theme.unicode => "⢎⣉⡱".into(),
            _ => self.stroke().sample(theme),
        };
        (sample, self.stroke().style)
    }
}
