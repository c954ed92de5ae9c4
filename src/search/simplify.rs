//! Removes the unnecessary waypoints from a path.

use crate::geometry::{Metres, Point};

/// How many earlier points are tried as the start of a leg. It bounds the quadratic cost on very long paths. A
/// point further back is tried only if the previous point's leg starts there.
const MAX_LOOK_BACK: usize = 600;
/// Lengths that differ by less than this count as equal, so that rounding errors do not choose the path.
const MIN_GAIN: Metres = 1e-6;

/// The shortest path from the first of `points` to the last through a subset of them, by dynamic programming.
///
/// Consecutive points may always be joined. Other pairs may be joined only if `is_safe(later, earlier)`.
pub fn simplify(points: &[Point], mut is_safe: impl FnMut(Point, Point) -> bool) -> Vec<Point> {
    let mut lengths = vec![0.0; points.len()];
    let mut previous = vec![0; points.len()];
    for end in 1..points.len() {
        let via = |anchor: usize| lengths[anchor] + points[anchor].distance(points[end]);
        let mut best_length = via(end - 1);
        let mut best_anchor = end - 1;
        // The anchor is the point where the leg to `end` starts. The previous point's anchor is usually the best
        // again, and trying it first leaves few others to test.
        let inherited = previous[end - 1];
        if via(inherited) <= best_length + MIN_GAIN && is_safe(points[end], points[inherited]) {
            best_length = via(inherited);
            best_anchor = inherited;
        }
        for anchor in end.saturating_sub(MAX_LOOK_BACK)..end - 1 {
            // Squared lengths are compared, to avoid a square root for every pair of points.
            let leg_to_beat = (best_length - MIN_GAIN - lengths[anchor]).max(0.0);
            if points[anchor].distance_squared(points[end]) < leg_to_beat * leg_to_beat
                && is_safe(points[end], points[anchor])
            {
                best_length = via(anchor);
                best_anchor = anchor;
            }
        }
        lengths[end] = best_length;
        previous[end] = best_anchor;
    }
    let kept =
        std::iter::successors(points.len().checked_sub(1), |&index| (index > 0).then(|| previous[index]));
    let mut path: Vec<Point> = kept.map(|index| points[index]).collect();
    path.reverse();
    path
}
