//! A symbol with a position and a label, ready to be placed on the chart.

use ratatui::style::Style;

use super::symbol::Symbol;
use crate::geometry::{Angle, Point};

/// The name in a label is cut to this number of columns.
pub const MAX_NAME_WIDTH: usize = 16;

/// An object on the chart or the deck that is shown by a symbol.
pub struct Marker {
    pub symbol: Symbol,
    pub position: Point,
    pub heading: Angle,
    /// The text beside the symbol, which may be empty.
    pub label: String,
    pub style: Style,
}

impl Marker {
    /// A marker with no heading, in its symbol's default style.
    pub fn at(symbol: Symbol, position: Point, label: &str) -> Self {
        Self { symbol, position, heading: Angle::ZERO, label: label.into(), style: symbol.style() }
    }
}
