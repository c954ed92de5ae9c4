//! What each thing on the chart looks like.

use ratatui::style::Style;

use crate::console::theme::{self, Theme};
use crate::geometry::Angle;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    OwnShip,
    Target,
    Contact,
    Stopped,
    Station,
    Rendezvous,
    Waypoint,
    Buffer,
}

impl Symbol {
    pub const ALL: [Self; 8] = [
        Self::OwnShip,
        Self::Target,
        Self::Contact,
        Self::Stopped,
        Self::Station,
        Self::Rendezvous,
        Self::Waypoint,
        Self::Buffer,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::OwnShip => "own ship",
            Self::Target => "target",
            Self::Contact => "contact",
            Self::Stopped => "rock, stopped contact",
            Self::Station => "station",
            Self::Rendezvous => "planned rendezvous",
            Self::Waypoint => "waypoint",
            Self::Buffer => "buffer waypoint",
        }
    }

    pub fn style(self) -> Style {
        match self {
            Self::OwnShip | Self::Contact | Self::Stopped => theme::STRONG,
            Self::Target | Self::Station => theme::TARGET,
            Self::Rendezvous | Self::Waypoint | Self::Buffer => theme::PLAN.bold(),
        }
    }

    pub fn glyph(self, theme: Theme, heading: Angle) -> &'static str {
        let pointing = |glyphs: [&'static str; 8]| glyphs[octant(heading)];
        let (unicode, ascii) = match self {
            Self::OwnShip => (pointing(["▲", "◥", "►", "◢", "▼", "◣", "◄", "◤"]), "@"),
            Self::Target => (pointing(["⇑", "⇗", "⇒", "⇘", "⇓", "⇙", "⇐", "⇖"]), "T"),
            Self::Contact => (pointing(["↑", "↗", "→", "↘", "↓", "↙", "←", "↖"]), "V"),
            Self::Stopped => ("◇", "o"),
            Self::Station => ("◎", "S"),
            Self::Rendezvous => ("○", "R"),
            Self::Waypoint => ("□", "W"),
            Self::Buffer => ("⊕", "B"),
        };
        theme.pick(unicode, ascii)
    }

    /// A letter cannot point, so in ASCII a vessel has a mark ahead of her: its columns and rows from her.
    pub fn bow(self, theme: Theme, heading: Angle) -> Option<((i16, i16), &'static str)> {
        const BOWS: [((i16, i16), &str); 8] = [
            ((0, -1), "^"),
            ((1, -1), "/"),
            ((1, 0), ">"),
            ((1, 1), "\\"),
            ((0, 1), "v"),
            ((-1, 1), "/"),
            ((-1, 0), "<"),
            ((-1, -1), "\\"),
        ];
        let is_vessel = matches!(self, Self::OwnShip | Self::Target | Self::Contact);
        (is_vessel && !theme.unicode).then(|| BOWS[octant(heading)])
    }
}

/// The nearest of the eight points of the compass, clockwise from north.
fn octant(heading: Angle) -> usize {
    (heading.positive().degrees() / 45.0).round() as usize % 8
}
