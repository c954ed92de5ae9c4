//! What a cell of the canvas holds, and how that looks.

use ratatui::style::Style;

use super::layer::Stroke;
use crate::chart::FeatureKind;
use crate::console::theme::{self, Theme};

const QUADRANTS: [char; 16] =
    [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ink {
    Water,
    Uncharted,
    /// Water that is too shallow or foul for own ship.
    Shallow,
    Forbidden,
    /// With a bit for each quadrant that has land in it.
    Land(u8),
    /// Land far smaller than a cell.
    Speck,
    /// A rock, a wreck, a buoy or the like.
    Spot(FeatureKind),
    /// A rock, a wreck or an obstruction that own ship can pass over.
    Deep,
    /// With its Braille dots.
    Line(Stroke, u8),
}

impl Ink {
    pub fn look(self, theme: Theme) -> (char, Style) {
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
            Self::Speck => ('·', '`', theme::LAND),
            Self::Spot(FeatureKind::Buoy) => ('¡', 'b', theme::STRONG),
            Self::Spot(FeatureKind::Beacon) => ('⊥', 'j', theme::STRONG),
            Self::Deep => ('∘', '"', theme::FAINT),
            Self::Spot(FeatureKind::Rock) => ('∗', '&', theme::RISK),
            Self::Spot(FeatureKind::Wreck) => ('ψ', 'w', theme::RISK),
            Self::Spot(_) => ('⊗', '!', theme::RISK),
            Self::Line(Stroke { style, ascii, glyph, .. }, dots) => {
                (glyph.or(char::from_u32(u32::from('⠀') + u32::from(dots))).unwrap_or(ascii), ascii, style)
            }
        };
        (theme.pick(unicode, ascii), style)
    }
}
