use crate::geometry::{Metres, Point};

/// Bounds the quadratic cost on very long paths. Anchors further back than this are tried only by inheritance.
const LOOK_BACK: usize = 600;
/// Lengths nearer than this count as equal, so that rounding decides nothing.
const LEAST_GAIN: Metres = 1e-6;

/// The shortest path through a subset of `points`, first to last, by dynamic programming.
///
/// Neighbours may always be joined; other pairs only if `is_safe(later, earlier)`.
pub fn simplify(points: &[Point], mut is_safe: impl FnMut(Point, Point) -> bool) -> Vec<Point> {
    let mut lengths = vec![0.0; points.len()];
    let mut previous = vec![0; points.len()];
    for end in 1..points.len() {
        let via = |anchor: usize| lengths[anchor] + points[anchor].distance(points[end]);
        let mut best = (via(end - 1), end - 1);
        // The last point's anchor usually serves again, and then few others are worth testing.
        let inherited = previous[end - 1];
        if via(inherited) <= best.0 + LEAST_GAIN && is_safe(points[end], points[inherited]) {
            best = (via(inherited), inherited);
        }
        for anchor in end.saturating_sub(LOOK_BACK)..end - 1 {
            // Compared as squares, since this is asked of every pair.
            let leg_to_beat = (best.0 - LEAST_GAIN - lengths[anchor]).max(0.0);
            if points[anchor].distance_squared(points[end]) < leg_to_beat * leg_to_beat
                && is_safe(points[end], points[anchor])
            {
                best = (via(anchor), anchor);
            }
        }
        (lengths[end], previous[end]) = best;
    }
    let kept =
        std::iter::successors(points.len().checked_sub(1), |&index| (index > 0).then(|| previous[index]));
    let mut path: Vec<Point> = kept.map(|index| points[index]).collect();
    path.reverse();
    path
}
