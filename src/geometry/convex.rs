//! Small convex polygons that need no allocation: their distances, convex hulls and Minkowski differences.

use super::{Metres, Point, Rect, Segment, Vector};

/// The corners of a convex hull are rounded to multiples of this, about 4 µm, so that orientation tests are exact.
const PRECISION: Metres = 1.0 / 262_144.0;

/// A convex polygon of at most `N` corners, in anticlockwise order. A segment and a point count as polygons.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ConvexPolygon<const N: usize> {
    bounds: Rect,
    len: usize,
    corners: [Point; N],
}

/// A convex polygon of at most five corners, such as the footprint of an aircraft.
pub type Convex = ConvexPolygon<5>;
/// The convex hull, or the Minkowski difference, of two [`Convex`] polygons.
pub type ConvexHull = ConvexPolygon<10>;

impl<const N: usize> ConvexPolygon<N> {
    /// A polygon of 1 to `N` corners, which must already be convex and anticlockwise.
    #[inline]
    pub fn new(corners: &[Point]) -> Self {
        let mut polygon = Self::point(corners[0]);
        for &corner in &corners[1..] {
            polygon.push(corner);
        }
        polygon
    }

    #[inline]
    pub fn point(point: Point) -> Self {
        Self { bounds: Rect::at(point), len: 1, corners: [point; N] }
    }

    #[inline]
    pub fn segment(from: Point, to: Point) -> Self {
        if from == to { Self::point(from) } else { Self::new(&[from, to]) }
    }

    #[inline]
    pub fn corners(&self) -> &[Point] {
        &self.corners[..self.len]
    }

    #[inline]
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    pub fn edges(&self) -> impl Iterator<Item = Segment> {
        (0..self.len).map(|index| Segment::new(self.corners[index], self.next_corner(index)))
    }

    /// The distance to `other`, or zero if the polygons overlap. The result is capped at `limit`, and a small limit
    /// saves most of the work.
    #[inline]
    pub fn gap<const M: usize>(&self, other: &ConvexPolygon<M>, limit: Metres) -> Metres {
        if !self.bounds.grown(limit).intersects(&other.bounds) {
            return limit;
        }
        match self.separating_width_squared(other, limit) {
            None => 0.0,
            Some(width_squared) if width_squared >= limit * limit => limit,
            Some(_) => self.shortest_vector(other).length().min(limit),
        }
    }

    /// The shortest vector from this polygon to `other`. Returns `None` if they overlap.
    pub fn separation(&self, other: &Self) -> Option<Vector> {
        self.separating_width_squared(other, 0.0).map(|_| self.shortest_vector(other))
    }

    #[inline]
    fn push(&mut self, corner: Point) {
        self.corners[self.len] = corner;
        self.len += 1;
        self.bounds = self.bounds.union(Rect::at(corner));
    }

    /// The corner that follows the one at `index`.
    #[inline]
    fn next_corner(&self, index: usize) -> Point {
        self.corners[if index + 1 == self.len { 0 } else { index + 1 }]
    }

    /// The separating axis test. Returns the squared width of the widest strip that lies along an edge and between
    /// the polygons, or `None` if they overlap. It returns early once a strip is `enough` wide.
    fn separating_width_squared<const M: usize>(
        &self,
        other: &ConvexPolygon<M>,
        enough: Metres,
    ) -> Option<f64> {
        let mut widest = if self.len + other.len == 2 { 0.0 } else { -1.0 };
        for (near, far) in [(self.corners(), other.corners()), (other.corners(), self.corners())] {
            let [_, .., mut from] = *near else { continue };
            for &to in near {
                let edge = to - from;
                let mut nearest = f64::INFINITY;
                for &corner in far {
                    let outside = (corner - from).perp_dot(edge);
                    nearest = if outside < nearest { outside } else { nearest };
                }
                if nearest >= 0.0 {
                    widest = f64::max(widest, nearest * nearest / edge.length_squared());
                    if widest >= enough * enough {
                        return Some(widest);
                    }
                }
                from = to;
            }
        }
        (widest >= 0.0).then_some(widest)
    }

    /// The shortest vector from this polygon to `other`, which must not overlap it.
    fn shortest_vector<const M: usize>(&self, other: &ConvexPolygon<M>) -> Vector {
        let mut shortest = other.corners[0] - self.corners[0];
        let mut shortest_squared = shortest.length_squared();
        for (near, far, sign) in
            [(self.corners(), other.corners(), 1.0), (other.corners(), self.corners(), -1.0)]
        {
            let mut from = near[near.len() - 1];
            for &to in near {
                let edge = to - from;
                for &corner in far {
                    // The distance to the edge's line is a cheap lower bound on the distance to the edge.
                    let outside = (corner - from).perp_dot(edge);
                    if outside >= 0.0
                        && outside * outside <= (shortest_squared + PRECISION) * edge.length_squared()
                    {
                        let vector = corner - Segment::new(from, to).nearest(corner);
                        if vector.length_squared() < shortest_squared {
                            shortest = vector * sign;
                            shortest_squared = vector.length_squared();
                        }
                    }
                }
                from = to;
            }
        }
        shortest
    }
}

impl Convex {
    /// The convex hull of the two polygons, by Andrew's monotone chain algorithm.
    pub fn convex_hull(&self, other: &Self) -> ConvexHull {
        let mut points = [Point::ZERO; 10];
        let points = &mut points[..self.len + other.len];
        for (point, corner) in points.iter_mut().zip(self.corners().iter().chain(other.corners())) {
            *point = (corner / PRECISION).round() * PRECISION + 0.0;
        }
        points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let mut chains = [Point::ZERO; 20];
        let mut len = 0;
        // The first pass builds the lower chain, and the second builds the upper chain.
        for _ in 0..2 {
            let base = len;
            for &point in &*points {
                while let [.., a, b] = chains[base..len]
                    && (b - a).perp_dot(point - a) <= 0.0
                {
                    len -= 1;
                }
                chains[len] = point;
                len += 1;
            }
            len -= 1;
            points.reverse();
        }
        ConvexHull::new(&chains[..len])
    }

    /// The Minkowski difference: the set of all `a − b`, with `a` in this polygon and `b` in `other`.
    pub fn minkowski_difference(&self, other: &Self) -> ConvexHull {
        let mut mine = self.lowest_corner(1.0);
        let mut theirs = other.lowest_corner(-1.0);
        let mut difference = ConvexHull::point(self.corners[mine] - other.corners[theirs]);
        let mut mine_left = self.len;
        let mut theirs_left = other.len;
        loop {
            // Merge the edges of both polygons in order of direction. Parallel edges are taken together.
            let turn = (self.next_corner(mine) - self.corners[mine])
                .perp_dot(other.corners[theirs] - other.next_corner(theirs));
            let take_mine = mine_left > 0 && (theirs_left == 0 || turn >= 0.0);
            if theirs_left > 0 && (mine_left == 0 || turn <= 0.0) {
                theirs = (theirs + 1) % other.len;
                theirs_left -= 1;
            }
            if take_mine {
                mine = (mine + 1) % self.len;
                mine_left -= 1;
            }
            if mine_left + theirs_left == 0 {
                return difference;
            }
            difference.push(self.corners[mine] - other.corners[theirs]);
        }
    }

    /// The index of the lowest corner after scaling by `sign`. Of equally low corners, it is the leftmost.
    fn lowest_corner(&self, sign: f64) -> usize {
        let height = |index: usize| (sign * self.corners[index].y, sign * self.corners[index].x);
        (1..self.len).fold(0, |best, index| if height(index) < height(best) { index } else { best })
    }
}

#[cfg(test)]
mod tests {
    use geo::{Area, ConvexHull as _, Distance};
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::geometry::Angle;

    /// Random pairs of polygons. Each has one to five corners, which lie on a circle.
    fn pairs() -> impl Iterator<Item = [Convex; 2]> {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(4);
        let mut polygon = move || {
            let centre = Point::new(rng.random_range(0.0..20.0), rng.random_range(0.0..20.0));
            let mut angles: Vec<f64> =
                (0..rng.random_range(1..=5)).map(|_| rng.random_range(0.0..360.0)).collect();
            angles.sort_by(|a, b| b.total_cmp(a));
            Convex::new(
                &angles.iter().map(|&a| centre + Angle::from_degrees(a).unit() * 6.0).collect::<Vec<_>>(),
            )
        };
        (0..5000).map(move |_| [polygon(), polygon()])
    }

    fn ring(corners: &[Point]) -> geo::Polygon {
        geo::Polygon::new(
            corners.iter().chain(&corners[..1]).map(|corner| corner.to_array()).collect(),
            vec![],
        )
    }

    #[test]
    fn gaps_match_a_peer() {
        for [a, b] in pairs() {
            let peer = geo::Euclidean.distance(&ring(a.corners()), &ring(b.corners()));
            assert!((a.gap(&b, 5.0) - peer.min(5.0)).abs() < 1e-9, "{a:?} {b:?}");
            assert!((a.separation(&b).map_or(0.0, Vector::length) - peer).abs() < 1e-9);
        }
    }

    #[test]
    fn a_convex_hull_keeps_both_ends_of_a_side_that_is_almost_vertical() {
        let square = |north: f64, lean: f64| {
            Convex::new(
                &[[0.0, 0.0], [2.0, 0.0], [2.0 + lean, 2.0], [lean, 2.0]]
                    .map(|[x, y]| Point::new(x, y + north)),
            )
        };
        for lean in [1e-13, -1e-13] {
            assert_eq!(ring(square(0.0, lean).convex_hull(&square(1.0, -lean)).corners()).signed_area(), 6.0);
        }
    }

    #[test]
    fn hulls_and_differences_match_a_peer() {
        let same = |ours: ConvexHull, points: Vec<Point>| {
            (ring(ours.corners()).signed_area() - ring(&points).convex_hull().unsigned_area()).abs()
                < 100.0 * PRECISION
        };
        for [a, b] in pairs().filter(|pair| pair.iter().all(|polygon| polygon.len > 2)) {
            assert!(same(a.convex_hull(&b), [a.corners(), b.corners()].concat()));
            let differences = a.corners().iter().flat_map(|p| b.corners().iter().map(move |q| p - q));
            assert!(same(a.minkowski_difference(&b), differences.collect()));
        }
    }
}
