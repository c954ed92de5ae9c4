//! A path, and the ground that an agent covers along it.

use std::ops::Range;

use super::register::Covering;
use crate::deck::route::{CLEARANCE, Path, least_gap};
use crate::geometry::{Convex, Hull, Metres, Point, Polygon, Rect, Segment};
use crate::vessel::flight_deck::Footprint;

/// The ground is kept as a slice for each stretch of this length.
pub const SLICE: Metres = 1.0;
const SLICES_PER_PART: usize = 8;
/// Less than a planned path keeps, by more than the error in measuring either.
const TOUCHING: Metres = 0.6 * CLEARANCE;

#[derive(Debug)]
pub struct Way {
    pub path: Path,
    shape: Footprint,
    slices: Vec<Slice>,
    parts: Vec<Part>,
}

/// Holds the ground covered in one stretch, and on a curve a little more.
#[derive(Debug)]
pub struct Slice {
    /// Of the footprints at both ends.
    pub hull: Hull,
    /// How far outside that the footprint comes, where the gear or the steering changes.
    pub bulge: Metres,
}

impl Slice {
    /// The distance to `other`, up to `limit`. It may be less than zero.
    pub fn gap<const N: usize>(&self, other: &Polygon<N>, limit: Metres) -> Metres {
        if self.bulge == 0.0 {
            self.hull.gap(other, limit)
        } else {
            // Any gap that is cut short is well over the limit.
            (self.hull.gap(other, limit + self.bulge + SLICE) - self.bulge).min(limit)
        }
    }
}

#[derive(Debug)]
struct Part {
    bounds: Rect,
    axis: Segment,
}

impl Way {
    pub fn new(path: Path, shape: Footprint) -> Self {
        let count = ((path.length() / SLICE).ceil() as usize).max(1);
        let pose = |index: usize| path.pose_at(index as f64 * SLICE);
        let footprints: Vec<Convex> = (0..=count).map(|index| shape.at(pose(index))).collect();
        let mut slices: Vec<Slice> =
            footprints.windows(2).map(|ends| Slice { hull: ends[0].hull(&ends[1]), bulge: 0.0 }).collect();
        for (begins, leg) in path.legs_from(0.0) {
            let Slice { hull, bulge } = &mut slices[((begins / SLICE) as usize).min(count - 1)];
            for &corner in shape.at(leg.start).corners() {
                *bulge = hull.gap(&Convex::point(corner), f64::INFINITY).max(*bulge);
            }
        }
        let parts = slices.chunks(SLICES_PER_PART).enumerate().map(|(part, slices)| Part {
            bounds: slices.iter().fold(Rect::around([]), |bounds, slice| {
                bounds.joined(slice.hull.bounds().grown(slice.bulge + SLICE))
            }),
            axis: Segment::new(
                pose(part * SLICES_PER_PART).position,
                pose((part + 1) * SLICES_PER_PART).position,
            ),
        });
        Self { parts: parts.collect(), path, shape, slices }
    }

    pub fn slices(&self) -> &[Slice] {
        &self.slices
    }

    pub fn slices_of(&self, part: usize) -> Range<usize> {
        part * SLICES_PER_PART..((part + 1) * SLICES_PER_PART).min(self.slices.len())
    }

    pub fn last_footprint(&self) -> Convex {
        self.shape.at(self.path.end())
    }

    /// Whether `other` is in the way in this `part`, beyond the distance `from`. This is exact, unlike the slices.
    pub fn is_blocked_by(&self, other: &Convex, part: usize, from: Metres) -> bool {
        let Range { start, end } = self.slices_of(part);
        let (from, to) = (from.max(start as f64 * SLICE), end as f64 * SLICE);
        let is_blocked = |leg| {
            least_gap(&leg, &self.shape, (TOUCHING, TOUCHING), |shape, limit| shape.gap(other, limit))
                .is_none()
        };
        from < to && self.path.between(from, to).any(is_blocked)
    }

    /// The distance from `other` to the nearest of some slices, up to `limit`.
    pub fn gap(&self, slices: Range<usize>, other: &Convex, limit: Metres) -> Metres {
        self.slices
            .get(slices)
            .unwrap_or_default()
            .iter()
            .fold(limit, |gap, slice| if gap > 0.0 { slice.gap(other, gap) } else { gap })
    }

    /// The line of travel in this `part`.
    pub fn axis(&self, part: usize) -> Convex {
        Convex::segment(self.parts[part].axis.from, self.parts[part].axis.to)
    }

    /// The same, if the agent passes within `distance` of `point` there.
    pub fn axis_near(&self, part: usize, point: Point, distance: Metres) -> Option<Segment> {
        let (axis, reach) = (self.parts[part].axis, distance + self.shape.width / 2.0);
        (axis.distance_squared(point) < reach * reach).then_some(axis)
    }
}

impl Covering for Way {
    fn parts(&self) -> impl Iterator<Item = Rect> {
        self.parts.iter().map(|part| part.bounds)
    }
}
