//! The parts of the chart that can be switched, and how each is drawn.

use ratatui::style::Style;

use crate::console::theme::{self, Theme};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    Raw,
    Route,
    Path,
    Searched,
    Trails,
    Zones,
    Blocked,
}

/// How a line looks. Strokes differ in pattern or place as well as in colour.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stroke {
    pub style: Style,
    pub ascii: char,
    /// What it is drawn with in place of Braille dots.
    pub glyph: Option<char>,
    /// Of every so many Braille dots along the line (the second figure), how many are inked (the first).
    pub dashes: (usize, usize),
}

impl Stroke {
    pub const fn new(style: Style, ascii: char, dashes: (usize, usize)) -> Self {
        Self { style, ascii, glyph: None, dashes }
    }

    /// Three cells of a level line.
    pub fn sample(self, theme: Theme) -> String {
        let (inked, period) = self.dashes;
        let is_inked = |dot: usize| usize::from(dot % period < inked);
        let dots = |cell: usize| [' ', '⠂', '⠐', '⠒'][is_inked(2 * cell) + 2 * is_inked(2 * cell + 1)];
        (0..3).map(|cell| theme.pick(self.glyph.unwrap_or(dots(cell)), self.ascii)).collect()
    }
}

impl Layer {
    pub const ALL: [Self; 7] =
        [Self::Raw, Self::Route, Self::Path, Self::Searched, Self::Trails, Self::Zones, Self::Blocked];

    pub fn name(self) -> &'static str {
        match self {
            Self::Raw => "raw A* route",
            Self::Route => "simplified route",
            Self::Path => "refined path",
            Self::Searched => "searched cells",
            Self::Trails => "trails",
            Self::Zones => "risk zones",
            Self::Blocked => "blocked headings",
        }
    }

    pub(super) const fn stroke(self) -> Stroke {
        let (style, ascii, dashes) = match self {
            Self::Raw => (theme::PLAIN, ':', (1, 2)),
            Self::Route => (theme::PLAN, '+', (2, 4)),
            Self::Path => (theme::PLAN, '*', (1, 1)),
            Self::Searched => (theme::FAINT, ',', (1, 1)),
            Self::Trails => (theme::FAINT, '.', (1, 3)),
            Self::Zones => (theme::RISK, '\'', (1, 1)),
            Self::Blocked => (theme::ALARM, 'x', (1, 1)),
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
