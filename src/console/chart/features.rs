//! Draws the chart's features, with less detail as the view widens. A danger in safe water is never left out.

use std::cmp::Reverse;

use super::canvas::Canvas;
use super::cell::CellContent;
use super::text_placer::TextPlacer;
use crate::chart::{Chart, ChartObject, FeatureKind, Shape};
use crate::console::projection::Projection;
use crate::console::theme::{self, Theme};
use crate::geometry::{Metres, Vector};

// Buoys and beacons are named up to this scale. All scales here are in metres per column.
const MAX_NAME_SCALE: Metres = 20.0;
/// Up to this scale, dangers are drawn even if they lie in shallow water or are too deep to matter.
const MAX_MINOR_DANGER_SCALE: Metres = 50.0;
/// Up to this scale, buoys and beacons are drawn even if they are no hazard.
const MAX_BUOY_SCALE: Metres = 150.0;
/// Beyond this scale a small islet is drawn as a dot. Otherwise an archipelago would look like a continent.
const MAX_ISLET_AS_LAND_SCALE: Metres = 300.0;
const MAX_CAPTION_WIDTH: usize = 32;

pub fn paint(canvas: &mut Canvas, chart: &Chart) {
    let Projection { scale, .. } = canvas.projection;
    canvas.set_chart_outline(chart.outline());
    let sketch = chart.simplified_hazards(scale / 4.0).into_iter().zip(chart.hazards());
    let mut in_view: Vec<_> = sketch.filter(|(shape, _)| canvas.shows(shape)).collect();
    in_view.sort_by_key(|(_, hazard)| Reverse(hazard.attributes.kind));
    for &(shape, ChartObject { attributes, .. }) in &in_view {
        let is_islet = scale > MAX_ISLET_AS_LAND_SCALE && shape.extent().size().max_element() < scale / 2.0;
        match attributes.kind {
            kind if kind.is_restriction() => canvas.fill_water(shape, CellContent::Forbidden),
            kind if kind.is_dry() && is_islet => canvas.update_at(shape.extent().centre(), |content| {
                if content == CellContent::Water { CellContent::Islet } else { content }
            }),
            kind if kind.is_dry() => canvas.fill_land(shape),
            _ if is_point_feature(&canvas.projection, shape, attributes.kind) => {}
            _ => canvas.fill_water(shape, CellContent::Shallow),
        }
    }
    let hazards = in_view.iter().rev().map(|&(_, hazard)| (hazard, true));
    for (ChartObject { shape, attributes }, is_hazard) in
        hazards.chain(chart.non_hazards().iter().map(|object| (object, false)))
    {
        let kind = attributes.kind;
        let max_scale = if matches!(kind, FeatureKind::Buoy | FeatureKind::Beacon) {
            MAX_BUOY_SCALE
        } else {
            MAX_MINOR_DANGER_SCALE
        };
        let content = if is_hazard || kind == FeatureKind::Buoy {
            CellContent::PointFeature(kind)
        } else {
            CellContent::DeepDanger
        };
        if is_point_feature(&canvas.projection, shape, kind) {
            canvas.update_at(shape.extent().centre(), |under| match under {
                CellContent::Water | CellContent::Islet if is_hazard => content,
                CellContent::Water | CellContent::Shallow | CellContent::Forbidden if scale <= max_scale => {
                    content
                }
                _ => under,
            });
        }
    }
}

/// Whether a feature is drawn as a symbol, and not as an area.
fn is_point_feature(projection: &Projection, shape: &Shape, kind: FeatureKind) -> bool {
    matches!(
        kind,
        FeatureKind::Rock
            | FeatureKind::Wreck
            | FeatureKind::Obstruction
            | FeatureKind::Buoy
            | FeatureKind::Beacon
    ) && shape.extent().size().cmple(projection.cell()).all()
}

/// Writes the names of buoys and beacons under them, where there is room.
pub fn label_buoys_and_beacons(
    placer: &mut TextPlacer,
    theme: Theme,
    projection: &Projection,
    chart: &Chart,
) {
    if projection.scale > MAX_NAME_SCALE {
        return;
    }
    for ChartObject { shape, attributes } in chart.objects() {
        if let (FeatureKind::Buoy | FeatureKind::Beacon, Some(name)) = (attributes.kind, &attributes.name) {
            let below = shape.extent().centre() - Vector::Y * projection.cell();
            placer.caption(below, &theme.cut(name, MAX_CAPTION_WIDTH), theme::FAINT);
        }
    }
}
