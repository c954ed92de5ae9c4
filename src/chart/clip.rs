//! Clips features to the chart's bounds, and projects them from degrees to edges on the plane.

use glam::DVec2;

use super::feature::Geometry;
use crate::geometry::{Frame, GeoBounds, LatLon, Point, Segment};

/// An edge that is straight in degrees is curved on the plane, so it is cut into pieces no longer than this. The
/// error is then a few centimetres.
const MAX_PIECE_DEG: f64 = 0.01;

/// A position with longitude as x and latitude as y.
type Degrees = DVec2;

/// The edges of `bounds` on the plane.
pub fn outline(bounds: &GeoBounds, frame: &Frame) -> Vec<Segment> {
    project(&closed(bounds.corners().map(|corner| Degrees::new(corner.lon, corner.lat)).to_vec()), frame)
}

/// The edges, on the plane, of the part of `geometry` that is inside `bounds`.
pub fn edges(geometry: &Geometry, bounds: &GeoBounds, frame: &Frame) -> Vec<Segment> {
    let mut edges = Vec::new();
    match geometry {
        Geometry::Area(area) => {
            for ring in area.rings().flat_map(|ring| unwrapped_copies(ring, bounds)) {
                edges.extend(project(&closed(clip(ring, bounds)), frame));
            }
        }
        Geometry::Line(line) => {
            for line in unwrapped_copies(line, bounds) {
                // `clip` also works on a single point or a segment, as a ring of one or two points.
                for piece in line.windows(line.len().min(2)) {
                    let inside = clip(piece.to_vec(), bounds);
                    let is_whole_edge = piece.len() == 2 && inside == piece;
                    edges.extend(project(&if is_whole_edge { inside } else { closed(inside) }, frame));
                }
            }
        }
    }
    edges
}

/// Removes the jumps in longitude where `line` crosses the antimeridian. Returns a copy of it for each shift of
/// -360°, 0° or 360° that makes it overlap `bounds`.
fn unwrapped_copies(line: &[LatLon], bounds: &GeoBounds) -> Vec<Vec<Degrees>> {
    let mut unwrapped: Vec<Degrees> = Vec::with_capacity(line.len());
    let mut shift = 0.0;
    for (index, position) in line.iter().enumerate() {
        let step = position.lon - line[index.saturating_sub(1)].lon;
        // An edge from -180° to 180° along a pole is not a jump: it really spans every longitude.
        if step.abs() > 180.0 && position.lat.abs() < 90.0 {
            shift -= 360.0 * step.signum();
        }
        unwrapped.push(Degrees::new(position.lon + shift, position.lat));
    }
    let (low, high) =
        unwrapped.iter().fold((DVec2::MAX, DVec2::MIN), |(low, high), &p| (low.min(p), high.max(p)));
    [-360.0, 0.0, 360.0]
        .into_iter()
        .filter(|offset| low.x + offset <= bounds.east && high.x + offset >= bounds.west)
        .filter(|_| low.y <= bounds.north && high.y >= bounds.south)
        .map(|offset| unwrapped.iter().map(|&point| point + DVec2::X * offset).collect())
        .collect()
}

/// Clips a ring by the Sutherland–Hodgman algorithm. It can leave slivers along the bounds, which do no harm
/// because vessels keep clear of the bounds anyway.
fn clip(mut ring: Vec<Degrees>, bounds: &GeoBounds) -> Vec<Degrees> {
    let sides = [
        (DVec2::X, bounds.west),
        (-DVec2::X, -bounds.east),
        (DVec2::Y, bounds.south),
        (-DVec2::Y, -bounds.north),
    ];
    for (inward, limit) in sides {
        let mut kept = Vec::with_capacity(ring.len());
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let from_inside = from.dot(inward) - limit;
            let to_inside = to.dot(inward) - limit;
            if from_inside >= 0.0 {
                kept.push(from);
            }
            if (from_inside >= 0.0) != (to_inside >= 0.0) {
                kept.push(from.lerp(to, from_inside / (from_inside - to_inside)));
            }
        }
        ring = kept;
    }
    ring
}

/// Repeats the first point at the end, unless the ring is already closed.
fn closed(mut ring: Vec<Degrees>) -> Vec<Degrees> {
    if ring.len() == 1 || ring.first() != ring.last() {
        ring.push(ring[0]);
    }
    ring
}

fn project(line: &[Degrees], frame: &Frame) -> Vec<Segment> {
    let pieces = line.windows(2).flat_map(|edge| {
        let count = ((edge[1] - edge[0]).abs().max_element() / MAX_PIECE_DEG).ceil().max(1.0) as usize;
        (0..count).map(move |piece| edge[0].lerp(edge[1], piece as f64 / count as f64))
    });
    let points: Vec<Point> = pieces
        .chain(line.last().copied())
        .map(|point| frame.project(LatLon { lat: point.y, lon: point.x }))
        .collect();
    points.windows(2).map(|pair| Segment::new(pair[0], pair[1])).collect()
}
