//! Line segments, the point-in-polygon test, and the area that a leg sweeps.

use super::{Metres, Point, Vector};

/// A straight line between two points, which may coincide.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Segment {
    pub from: Point,
    pub to: Point,
}

impl Segment {
    pub fn new(from: Point, to: Point) -> Self {
        Self { from, to }
    }

    /// The fraction of the way along the segment, from 0 to 1, that is nearest to `point`.
    pub fn nearest_fraction(&self, point: Point) -> f64 {
        let span = self.to - self.from;
        let length_squared = span.length_squared();
        if length_squared == 0.0 {
            0.0
        } else {
            ((point - self.from).dot(span) / length_squared).clamp(0.0, 1.0)
        }
    }

    /// The point of the segment that is nearest to `point`.
    pub fn nearest(&self, point: Point) -> Point {
        self.from.lerp(self.to, self.nearest_fraction(point))
    }

    pub fn distance_squared(&self, point: Point) -> f64 {
        self.nearest(point).distance_squared(point)
    }

    /// The square of the least distance to `other`.
    pub fn gap_squared(&self, other: &Self) -> f64 {
        let separates = |line: &Self, ends: &Self| {
            let side = |point: Point| (line.to - line.from).perp_dot(point - line.from);
            side(ends.from) * side(ends.to) < 0.0
        };
        if separates(self, other) && separates(other, self) {
            return 0.0;
        }
        let to_ends =
            |line: &Self, ends: &Self| line.distance_squared(ends.from).min(line.distance_squared(ends.to));
        to_ends(self, other).min(to_ends(other, self))
    }

    /// The x at which the segment crosses y = `north`, if it does. The segment's northern end does not count, so a
    /// closed ring always has an even number of crossings.
    pub fn east_at(&self, north: Metres) -> Option<Metres> {
        let Self { from, to } = *self;
        ((from.y > north) != (to.y > north))
            .then(|| from.x + (north - from.y) / (to.y - from.y) * (to.x - from.x))
    }
}

/// Whether `point` is inside the closed rings that `edges` form, by the even-odd rule.
pub fn encloses(edges: impl Iterator<Item = Segment>, point: Point) -> bool {
    edges.filter(|edge| edge.east_at(point.y).is_some_and(|east| east > point.x)).count() % 2 == 1
}

/// All points within `half_width` of a leg: an oriented bounding box with a round cap on each end.
#[derive(Debug, Clone, Copy)]
pub struct Capsule {
    start: Point,
    along: Vector,
    length: Metres,
    half_width: Metres,
}

impl Capsule {
    pub fn new(leg: Segment, half_width: Metres) -> Self {
        let span = leg.to - leg.from;
        Self { start: leg.from, along: span.normalize_or(Vector::X), length: span.length(), half_width }
    }

    /// Whether any part of `edge` is inside the capsule.
    pub fn touches(&self, edge: &Segment) -> bool {
        let [from, to] = [edge.from, edge.to].map(|point| {
            let offset = point - self.start;
            Point::new(offset.dot(self.along), offset.dot(self.along.perp()))
        });
        if from.y.min(to.y) >= self.half_width || from.y.max(to.y) <= -self.half_width {
            return false;
        }
        let edge = Segment::new(from, to);
        let axis = Segment::new(Point::ZERO, Point::new(self.length, 0.0));
        let within = |line: &Segment, point| line.distance_squared(point) < self.half_width * self.half_width;
        edge.east_at(0.0).is_some_and(|x| (0.0..=self.length).contains(&x))
            || within(&axis, from)
            || within(&axis, to)
            || within(&edge, axis.from)
            || within(&edge, axis.to)
    }
}

#[cfg(test)]
mod tests {
    use geo::Distance;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn a_capsule_touches_exactly_the_edges_within_its_half_width() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..5000 {
            let [a, b, c, d] =
                [(); 4].map(|()| Point::new(rng.random_range(0.0..100.0), rng.random_range(0.0..100.0)));
            let [leg, edge] = [(a, b), (c, d)].map(|(p, q)| geo::Line::new(p.to_array(), q.to_array()));
            let gap = Segment::new(a, b).gap_squared(&Segment::new(c, d)).sqrt();
            assert!((gap - geo::Euclidean.distance(&leg, &edge)).abs() < 1e-9);
            let near = geo::Euclidean.distance(&leg, &edge) < 12.0;
            assert_eq!(Capsule::new(Segment::new(a, b), 12.0).touches(&Segment::new(c, d)), near);
        }
    }
}
