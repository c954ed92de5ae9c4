//! The symbols for vessels, waypoints and deck agents.

use ratatui::style::Style;

use crate::console::theme::{self, Theme};
use crate::geometry::Angle;
use crate::vessel::flight_deck::AgentKind;

/// A kind of object that is drawn as one character.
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
    Agent(AgentKind),
    Goal,
}

impl Symbol {
    pub const AT_SEA: [Self; 8] = [
        Self::OwnShip,
        Self::Target,
        Self::Contact,
        Self::Stopped,
        Self::Station,
        Self::Rendezvous,
        Self::Waypoint,
        Self::Buffer,
    ];

    pub const ON_DECK: [Self; 4] = [
        Self::Agent(AgentKind::Aircraft),
        Self::Agent(AgentKind::Tractor),
        Self::Agent(AgentKind::Crew),
        Self::Goal,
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
            Self::Agent(kind) => kind.name(),
            Self::Goal => "next goal",
        }
    }

    pub fn style(self) -> Style {
        match self {
            Self::OwnShip | Self::Contact | Self::Stopped => theme::STRONG,
            Self::Target | Self::Station => theme::TARGET,
            Self::Rendezvous | Self::Waypoint | Self::Buffer => theme::PLAN.bold(),
            Self::Agent(AgentKind::Crew) => theme::TARGET,
            Self::Agent(_) => theme::STRONG,
            Self::Goal => theme::PLAN,
        }
    }

    pub fn glyph(self, theme: Theme, heading: Angle) -> &'static str {
        const ARROWS: [&str; 8] = ["↑", "↗", "→", "↘", "↓", "↙", "←", "↖"];
        let pointing = |glyphs: [&'static str; 8]| glyphs[octant(heading)];
        let (unicode, ascii) = match self {
            Self::OwnShip => (pointing(["▲", "◥", "►", "◢", "▼", "◣", "◄", "◤"]), "@"),
            Self::Target => (pointing(["⇑", "⇗", "⇒", "⇘", "⇓", "⇙", "⇐", "⇖"]), "T"),
            Self::Contact => (pointing(ARROWS), "V"),
            Self::Stopped => ("◇", "o"),
            Self::Station => ("◎", "S"),
            Self::Rendezvous => ("○", "R"),
            Self::Waypoint => ("□", "W"),
            Self::Buffer => ("⊕", "B"),
            Self::Agent(AgentKind::Aircraft) => (pointing(["△", "◹", "▷", "◿", "▽", "◺", "◁", "◸"]), "A"),
            Self::Agent(AgentKind::Tractor) => (pointing(ARROWS), "t"),
            Self::Agent(AgentKind::Crew) => ("•", "i"),
            Self::Goal => ("×", "x"),
        };
        theme.pick(unicode, ascii)
    }

    /// In ASCII a letter cannot show a heading, so a second character is drawn ahead of the vessel or
    /// vehicle. Returns that character's offset in columns and rows, and the character.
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
        let has_heading = matches!(
            self,
            Self::OwnShip
                | Self::Target
                | Self::Contact
                | Self::Agent(AgentKind::Aircraft | AgentKind::Tractor)
        );
        (has_heading && !theme.unicode).then(|| BOWS[octant(heading)])
    }
}

/// The nearest of the eight points of the compass, clockwise from north.
fn octant(heading: Angle) -> usize {
    (heading.positive().degrees() / 45.0).round() as usize % 8
}
