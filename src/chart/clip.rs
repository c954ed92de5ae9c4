//! From features in degrees to edges in the plane, cut to the chart's bounds.

use glam::DVec2;

use super::feature::Geometry;
use crate::geometry::{Frame, GeoBounds, LatLon, Point, Segment};

/// Edges are straight in degrees and so curve in the plane; pieces this short stray by a few centimetres.
const LONGEST_PIECE_DEG: f64 = 0.01;

/// Longitude as x and latitude as y.
type Degrees = DVec2;

pub fn outline(bounds: &GeoBounds, frame: &Frame) -> Vec<Segment> {
    project(&closed(bounds.corners().map(|corner| Degrees::new(corner.lon, corner.lat)).to_vec()), frame)
}

pub fn edges(geometry: &Geometry, bounds: &GeoBounds, frame: &Frame) -> Vec<Segment> {
    let mut edges = Vec::new();
    match geometry {
        Geometry::Area(area) => {
            for ring in area.rings().flat_map(|ring| placements(ring, bounds)) {
                edges.extend(project(&closed(clip(ring, bounds)), frame));
            }
        }
        Geometry::Line(line) => {
            for line in placements(line, bounds) {
                // A ring of one or two points is clipped as a point or a segment would be.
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

/// `line` without jumps at the antimeridian, once for each turn of the globe on which it meets `bounds`.
fn placements(line: &[LatLon], bounds: &GeoBounds) -> Vec<Vec<Degrees>> {
    let mut unwrapped: Vec<Degrees> = Vec::with_capacity(line.len());
    let mut shift = 0.0;
    for (index, place) in line.iter().enumerate() {
        let step = place.lon - line[index.saturating_sub(1)].lon;
        // An edge from -180 to 180 along a pole does go right round.
        if step.abs() > 180.0 && place.lat.abs() < 90.0 {
            shift -= 360.0 * step.signum();
        }
        unwrapped.push(Degrees::new(place.lon + shift, place.lat));
    }
    let (low, high) =
        unwrapped.iter().fold((DVec2::MAX, DVec2::MIN), |(low, high), &p| (low.min(p), high.max(p)));
    [-360.0, 0.0, 360.0]
        .into_iter()
        .filter(|turn| low.x + turn <= bounds.east && high.x + turn >= bounds.west)
        .filter(|_| low.y <= bounds.north && high.y >= bounds.south)
        .map(|turn| unwrapped.iter().map(|&point| point + DVec2::X * turn).collect())
        .collect()
}

/// Sutherland–Hodgman. The slivers that it leaves lie along the bounds, which are a hazard anyway.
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
            let (from_depth, to_depth) = (from.dot(inward) - limit, to.dot(inward) - limit);
            if from_depth >= 0.0 {
                kept.push(from);
            }
            if (from_depth >= 0.0) != (to_depth >= 0.0) {
                kept.push(from.lerp(to, from_depth / (from_depth - to_depth)));
            }
        }
        ring = kept;
    }
    ring
}

fn closed(mut ring: Vec<Degrees>) -> Vec<Degrees> {
    if ring.len() == 1 || ring.first() != ring.last() {
        ring.push(ring[0]);
    }
    ring
}

fn project(line: &[Degrees], frame: &Frame) -> Vec<Segment> {
    let pieces = line.windows(2).flat_map(|edge| {
        let count = ((edge[1] - edge[0]).abs().max_element() / LONGEST_PIECE_DEG).ceil().max(1.0) as usize;
        (0..count).map(move |piece| edge[0].lerp(edge[1], piece as f64 / count as f64))
    });
    let points: Vec<Point> = pieces
        .chain(line.last().copied())
        .map(|point| frame.project(LatLon { lat: point.y, lon: point.x }))
        .collect();
    points.windows(2).map(|pair| Segment::new(pair[0], pair[1])).collect()
}
