//! The legend above the scale bar, which explains the chart symbols that are in view.

use ratatui::layout::Position;
use unicode_width::UnicodeWidthStr;

use super::canvas::Canvas;
use super::cell::CellContent;
use super::text_placer::TextPlacer;
use crate::chart::FeatureKind;
use crate::console::theme::{self, Theme};
use crate::geometry::Metres;

/// The legend's height is at most the pane's height divided by this.
const PANE_ROWS_PER_LEGEND_ROW: u16 = 7;

pub fn draw(placer: &mut TextPlacer, theme: Theme, canvas: &Canvas, safe_depth: Metres) {
    let size = canvas.projection.size;
    let mut rows =
        (0..size.height.saturating_sub(1)).rev().take((size.height / PANE_ROWS_PER_LEGEND_ROW).into());
    let mut next = rows.next().map(|row| Position::new(0, row));
    for (content, meaning) in entries(canvas, safe_depth) {
        let (glyph, style) = content.appearance(theme);
        let sample = format!(" {glyph}");
        let meaning = format!(" {meaning} ");
        let width = 2 + meaning.width() as u16;
        next = next.filter(|at| at.x + width <= size.width).or_else(|| Some(Position::new(0, rows.next()?)));
        let Some(at) = next else { return };
        if placer.write(Position { x: at.x + 2, ..at }, &meaning, theme::PLAIN) {
            placer.write(at, &sample, style);
        }
        next = Some(Position { x: at.x + width, ..at });
    }
}

fn entries(canvas: &Canvas, safe_depth: Metres) -> impl Iterator<Item = (CellContent, String)> {
    let point_feature = |kind: FeatureKind| (CellContent::PointFeature(kind), kind.name().into());
    let all = [
        (CellContent::Shallow, format!("under {safe_depth:.1} m")),
        (CellContent::Forbidden, "keep out".into()),
        point_feature(FeatureKind::Rock),
        point_feature(FeatureKind::Wreck),
        point_feature(FeatureKind::Obstruction),
        point_feature(FeatureKind::Buoy),
        point_feature(FeatureKind::Beacon),
        (CellContent::Islet, "islet".into()),
        (CellContent::DeepDanger, "deep enough".into()),
    ];
    all.into_iter().filter(|(content, _)| canvas.contents().contains(content))
}
