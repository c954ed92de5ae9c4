//! A range of directions.

use super::Angle;

/// The range of headings that starts at `from` and runs clockwise for `width`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sector {
    pub from: Angle,
    pub width: Angle,
}

impl Sector {
    pub fn contains(&self, heading: Angle) -> bool {
        (heading - self.from).positive() <= self.width
    }

    pub fn centre(&self) -> Angle {
        self.from + self.width * 0.5
    }

    /// Whether the shorter turn from one heading to another passes through any part of the sector.
    pub fn overlaps_turn(&self, from: Angle, to: Angle) -> bool {
        let turn = from.turn_to(to);
        let swept = Self { from: if turn < Angle::ZERO { to } else { from }, width: turn.abs() };
        self.contains(swept.from) || swept.contains(self.from)
    }
}
