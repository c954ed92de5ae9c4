//! The content of one cell of the canvas, and the character that shows it.

use ratatui::style::Style;

use super::stroke::Stroke;
use crate::chart::FeatureKind;
use crate::console::theme::{self, Theme};

/// The block character for each combination of the bits in [`CellContent::Land`].
const QUADRANTS: [char; 16] =
    [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];

/// What one cell of the canvas shows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum CellContent {
    Water,
    Uncharted,
    /// Water that is too shallow or foul for own ship.
    Shallow,
    /// A keep-out area, or water outside the operating area.
    Forbidden,
    /// Land, with one bit set for each quadrant of the cell that has land in it.
    Land(u8),
    /// Land far smaller than a cell.
    Islet,
    /// A feature that is drawn as one symbol, such as a rock, a wreck or a buoy.
    PointFeature(FeatureKind),
    /// A rock, a wreck or an obstruction that own ship can pass over.
    DeepDanger,
    /// Part of a line, with one bit set for each Braille dot.
    Line(Stroke, u8),
}

impl CellContent {
    pub fn appearance(self, theme: Theme) -> (char, Style) {
        let (unicode, ascii, style) = match self {
            Self::Water => (' ', ' ', theme::PLAIN),
            Self::Uncharted => ('░', '?', theme::FAINT),
            Self::Shallow => ('≈', '~', theme::SHALLOW),
            Self::Forbidden => ('╱', '/', theme::RISK),
            Self::Land(quadrants) => (
                QUADRANTS[usize::from(quadrants)],
                if quadrants.count_ones() > 2 { '#' } else { '%' },
                theme::LAND,
            ),
            Self::Islet => ('·', '`', theme::LAND),
            Self::PointFeature(FeatureKind::Buoy) => ('¡', 'b', theme::STRONG),
            Self::PointFeature(FeatureKind::Beacon) => ('⊥', 'j', theme::STRONG),
            Self::DeepDanger => ('∘', '"', theme::FAINT),
            Self::PointFeature(FeatureKind::Rock) => ('∗', '&', theme::RISK),
            Self::PointFeature(FeatureKind::Wreck) => ('ψ', 'w', theme::RISK),
            Self::PointFeature(_) => ('⊗', '!', theme::RISK),
            Self::Line(Stroke { style, ascii, glyph, .. }, dots) => {
                (glyph.or(char::from_u32(u32::from('⠀') + u32::from(dots))).unwrap_or(ascii), ascii, style)
            }
        };
        (theme.pick(unicode, ascii), style)
    }
}
