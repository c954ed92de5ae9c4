//! Draws ships' hulls to scale, when the chart is close enough to show them.

use super::canvas::Canvas;
use super::stroke::{Dashes, Stroke};
use crate::console::theme;
use crate::geometry::{Point, Segment};
use crate::vessel::Outline;
use crate::view::{TrackStatus, VoyageView};

/// A hull that is shorter than this on the screen would only blur its symbol.
const MIN_LENGTH_COLUMNS: f64 = 4.0;
const OWN: Stroke = Stroke::new(theme::STRONG, 'o', Dashes::SOLID);
const TARGET: Stroke = Stroke::new(theme::TARGET, 'o', Dashes::SOLID);
const CONTACT: Stroke = Stroke::new(theme::PLAIN, 'o', Dashes::SOLID);

pub fn paint(canvas: &mut Canvas, voyage: &VoyageView) {
    for vessel in voyage.vessels.iter().filter(|vessel| vessel.status != TrackStatus::Lost) {
        let stroke = if vessel.is_target() { TARGET } else { CONTACT };
        paint_hull(canvas, vessel.outline, vessel.motion.position, stroke);
    }
    let own = &voyage.own;
    if own.has_position() {
        paint_hull(canvas, own.outline.turned(own.heading), own.position, OWN);
    }
}

fn paint_hull(canvas: &mut Canvas, outline: Outline, position: Point, stroke: Stroke) {
    if outline.half_beam == 0.0 || outline.length() < MIN_LENGTH_COLUMNS * canvas.projection.scale {
        return;
    }
    let Segment { from: stern, to: bow } = outline.centre_line(position);
    let ahead = outline.half_length.normalize_or_zero();
    let to_port = ahead.perp() * outline.half_beam;
    // The bow is pointed, so that the heading can be seen.
    let shoulder = bow - ahead * (2.0 * outline.half_beam).min(outline.length() / 3.0);
    canvas.line([bow, shoulder + to_port, stern + to_port, stern - to_port, shoulder - to_port, bow], stroke);
}
