//! A corridor: a path, and the area that an agent's footprint sweeps along it.

use std::ops::Range;

use super::spatial_table::Bounded;
use crate::deck::route::{CLEARANCE, DeckPath, min_clearance};
use crate::geometry::{Convex, ConvexHull, ConvexPolygon, Metres, Point, Rect, Segment};
use crate::vessel::flight_deck::Footprint;

/// The length of path that one slice covers.
pub const SLICE_LENGTH: Metres = 1.0;
const SLICES_PER_SECTION: usize = 8;
/// An obstacle nearer than this blocks a corridor. The value is well below a planned path's [`CLEARANCE`], so that an
/// error of measurement cannot make a new path seem blocked.
const BLOCKING_GAP: Metres = 0.6 * CLEARANCE;

/// A path and its swept area. The area is stored as slices, which are grouped into sections for the spatial
/// index.
#[derive(Debug)]
pub struct Corridor {
    pub path: DeckPath,
    shape: Footprint,
    slices: Vec<CorridorSlice>,
    sections: Vec<Section>,
}

/// The area swept over one [`SLICE_LENGTH`] of a path. On a curve it is slightly too large.
#[derive(Debug)]
pub struct CorridorSlice {
    /// The convex hull of the footprints at the two ends of the slice.
    pub hull: ConvexHull,
    /// How far the footprint extends outside the hull where the gear or the steering changes.
    pub bulge: Metres,
}

impl CorridorSlice {
    /// The distance to `other`, up to `limit`. It can be negative, because the bulge is subtracted.
    pub fn gap<const N: usize>(&self, other: &ConvexPolygon<N>, limit: Metres) -> Metres {
        if self.bulge == 0.0 {
            self.hull.gap(other, limit)
        } else {
            // The query's limit is raised so that a capped result still exceeds `limit` after the bulge is
            // subtracted.
            (self.hull.gap(other, limit + self.bulge + SLICE_LENGTH) - self.bulge).min(limit)
        }
    }
}

/// A run of consecutive slices, with its bounding box and the straight line from its start to its end.
#[derive(Debug)]
struct Section {
    bounds: Rect,
    axis: Segment,
}

impl Corridor {
    pub fn new(path: DeckPath, shape: Footprint) -> Self {
        let count = ((path.length() / SLICE_LENGTH).ceil() as usize).max(1);
        let pose = |index: usize| path.pose_at(index as f64 * SLICE_LENGTH);
        let footprints: Vec<Convex> = (0..=count).map(|index| shape.at(pose(index))).collect();
        let mut slices: Vec<CorridorSlice> = footprints
            .windows(2)
            .map(|ends| CorridorSlice { hull: ends[0].convex_hull(&ends[1]), bulge: 0.0 })
            .collect();
        for (leg_start, leg) in path.legs_from(0.0) {
            let CorridorSlice { hull, bulge } =
                &mut slices[((leg_start / SLICE_LENGTH) as usize).min(count - 1)];
            for &corner in shape.at(leg.start).corners() {
                *bulge = hull.gap(&Convex::point(corner), f64::INFINITY).max(*bulge);
            }
        }
        let sections = slices.chunks(SLICES_PER_SECTION).enumerate().map(|(section, slices)| Section {
            bounds: slices.iter().fold(Rect::around([]), |bounds, slice| {
                bounds.union(slice.hull.bounds().grown(slice.bulge + SLICE_LENGTH))
            }),
            axis: Segment::new(
                pose(section * SLICES_PER_SECTION).position,
                pose((section + 1) * SLICES_PER_SECTION).position,
            ),
        });
        Self { sections: sections.collect(), path, shape, slices }
    }

    pub fn slices(&self) -> &[CorridorSlice] {
        &self.slices
    }

    pub fn slices_of(&self, section: usize) -> Range<usize> {
        section * SLICES_PER_SECTION..((section + 1) * SLICES_PER_SECTION).min(self.slices.len())
    }

    pub fn last_footprint(&self) -> Convex {
        self.shape.at(self.path.end())
    }

    /// Whether `other` blocks this `section` beyond the distance `from`. The test uses the true footprint, not
    /// the slices.
    pub fn is_blocked_by(&self, other: &Convex, section: usize, from: Metres) -> bool {
        let Range { start, end } = self.slices_of(section);
        let from = from.max(start as f64 * SLICE_LENGTH);
        let to = end as f64 * SLICE_LENGTH;
        let is_blocked = |leg| {
            min_clearance(&leg, &self.shape, BLOCKING_GAP, BLOCKING_GAP, |shape, limit| {
                shape.gap(other, limit)
            })
            .is_none()
        };
        from < to && self.path.between(from, to).any(is_blocked)
    }

    /// The distance from `other` to the nearest of the given slices, up to `limit`.
    pub fn gap(&self, slices: Range<usize>, other: &Convex, limit: Metres) -> Metres {
        self.slices
            .get(slices)
            .unwrap_or_default()
            .iter()
            .fold(limit, |gap, slice| if gap > 0.0 { slice.gap(other, gap) } else { gap })
    }

    /// The straight line from the start of this `section` to its end.
    pub fn axis(&self, section: usize) -> Convex {
        Convex::segment(self.sections[section].axis.from, self.sections[section].axis.to)
    }

    /// The axis of this `section`, if the agent's side passes within `distance` of `point` there.
    pub fn axis_near(&self, section: usize, point: Point, distance: Metres) -> Option<Segment> {
        let axis = self.sections[section].axis;
        let reach = distance + self.shape.width / 2.0;
        (axis.distance_squared(point) < reach * reach).then_some(axis)
    }
}

impl Bounded for Corridor {
    fn bounding_boxes(&self) -> impl Iterator<Item = Rect> {
        self.sections.iter().map(|section| section.bounds)
    }
}
