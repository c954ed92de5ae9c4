//! Paints what is on the chart, with less of it as the view widens. A danger in safe water is never left out.

use std::cmp::Reverse;

use super::Projection;
use super::canvas::Canvas;
use super::ink::Ink;
use super::marks::Lettering;
use crate::chart::{Chart, ChartObject, FeatureKind, Shape};
use crate::console::theme::{self, Theme};
use crate::geometry::{Metres, Vector};

// The most metres to a column at which each of these is drawn.
const NAMES_WITHIN: Metres = 20.0;
/// Dangers that lie in shallows anyway, and those too deep to matter.
const EVERY_SPOT_WITHIN: Metres = 50.0;
const BUOYS_WITHIN: Metres = 150.0;
/// Beyond this an islet is a dot, or an archipelago would look like a continent.
const ISLETS_AS_LAND_WITHIN: Metres = 300.0;
const LONGEST_CAPTION: usize = 32;

pub fn paint(canvas: &mut Canvas, chart: &Chart) {
    let Projection { scale, .. } = canvas.projection;
    canvas.bound(chart.outline());
    let sketch = chart.sketch(scale / 4.0).into_iter().zip(chart.hazards());
    let mut in_view: Vec<_> = sketch.filter(|(shape, _)| canvas.shows(shape)).collect();
    in_view.sort_by_key(|(_, hazard)| Reverse(hazard.attributes.kind));
    for &(shape, ChartObject { attributes: nature, .. }) in &in_view {
        let is_speck = scale > ISLETS_AS_LAND_WITHIN && shape.extent().size().max_element() < scale / 2.0;
        match nature.kind {
            kind if kind.is_forbidden() => canvas.wash(shape, Ink::Forbidden),
            kind if kind.is_dry() && is_speck => {
                canvas.stamp(shape.extent().centre(), |ink| if ink == Ink::Water { Ink::Speck } else { ink })
            }
            kind if kind.is_dry() => canvas.solid(shape),
            _ if is_spot(&canvas.projection, shape, nature.kind) => {}
            _ => canvas.wash(shape, Ink::Shallow),
        }
    }
    let hazards = in_view.iter().rev().map(|&(_, hazard)| (hazard, true));
    for (ChartObject { shape, attributes: nature }, is_hazard) in
        hazards.chain(chart.harmless().iter().map(|object| (object, false)))
    {
        let kind = nature.kind;
        let widest = if matches!(kind, FeatureKind::Buoy | FeatureKind::Beacon) {
            BUOYS_WITHIN
        } else {
            EVERY_SPOT_WITHIN
        };
        let ink = if is_hazard || kind == FeatureKind::Buoy { Ink::Spot(kind) } else { Ink::Deep };
        if is_spot(&canvas.projection, shape, kind) {
            canvas.stamp(shape.extent().centre(), |under| match under {
                Ink::Water | Ink::Speck if is_hazard => ink,
                Ink::Water | Ink::Shallow | Ink::Forbidden if scale <= widest => ink,
                _ => under,
            });
        }
    }
}

/// Whether it is shown by a symbol, and not by its extent.
fn is_spot(projection: &Projection, shape: &Shape, kind: FeatureKind) -> bool {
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
pub fn name_marks(lettering: &mut Lettering, theme: Theme, projection: &Projection, chart: &Chart) {
    if projection.scale > NAMES_WITHIN {
        return;
    }
    for ChartObject { shape, attributes: nature } in chart.objects() {
        if let (FeatureKind::Buoy | FeatureKind::Beacon, Some(name)) = (nature.kind, &nature.name) {
            let below = shape.extent().centre() - Vector::Y * projection.cell();
            lettering.caption(below, &theme.cut(name, LONGEST_CAPTION), theme::FAINT);
        }
    }
}
