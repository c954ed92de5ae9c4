//! A key, above the scale bar, to those of the chart's symbols that are in view.

use ratatui::layout::Position;
use unicode_width::UnicodeWidthStr;

use super::canvas::Canvas;
use super::ink::Ink;
use super::marks::Lettering;
use crate::chart::FeatureKind;
use crate::console::theme::{self, Theme};
use crate::geometry::Metres;

/// It takes no more than one row in so many.
const ROWS_FOR_EACH: u16 = 7;

pub fn draw(lettering: &mut Lettering, theme: Theme, canvas: &Canvas, safe_depth: Metres) {
    let size = canvas.projection.size;
    let mut rows = (0..size.height.saturating_sub(1)).rev().take((size.height / ROWS_FOR_EACH).into());
    let mut next = rows.next().map(|row| Position::new(0, row));
    for (ink, meaning) in entries(canvas, safe_depth) {
        let (glyph, style) = ink.look(theme);
        let (sample, meaning) = (format!(" {glyph}"), format!(" {meaning} "));
        let width = 2 + meaning.width() as u16;
        next = next.filter(|at| at.x + width <= size.width).or_else(|| Some(Position::new(0, rows.next()?)));
        let Some(at) = next else { return };
        if lettering.write(Position { x: at.x + 2, ..at }, &meaning, theme::PLAIN) {
            lettering.write(at, &sample, style);
        }
        next = Some(Position { x: at.x + width, ..at });
    }
}

fn entries(canvas: &Canvas, safe_depth: Metres) -> impl Iterator<Item = (Ink, String)> {
    let spot = |kind: FeatureKind| (Ink::Spot(kind), kind.name().into());
    let all = [
        (Ink::Shallow, format!("under {safe_depth:.1} m")),
        (Ink::Forbidden, "keep out".into()),
        spot(FeatureKind::Rock),
        spot(FeatureKind::Wreck),
        spot(FeatureKind::Obstruction),
        spot(FeatureKind::Buoy),
        spot(FeatureKind::Beacon),
        (Ink::Speck, "islet".into()),
        (Ink::Deep, "deep enough".into()),
    ];
    all.into_iter().filter(|(ink, _)| canvas.inks().contains(ink))
}
