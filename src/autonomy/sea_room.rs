//! The checks of own ship against land, which station keeping and both kinds of planner use.

use crate::chart::Waters;
use crate::geometry::{Angle, Metres, Point, Pose, Ray, Vector, greatest_where};
use crate::vessel::VesselModel;

/// A clear run of this many turning radii is as good as room to turn.
pub const ROOM_AHEAD_RADII: f64 = 6.0;
/// The shares of the clearance from land that a detour may keep. The first is normal. The last is the minimum, which
/// own ship accepts only to avoid a collision.
pub const CLEARANCE_SHARES: [f64; 5] = [0.92, 0.84, 0.65, 0.45, 0.2];

/// The distances from land that a detour may keep. A *level* is an index into [`CLEARANCE_SHARES`].
pub struct LandMargins<'a> {
    margins: [Metres; CLEARANCE_SHARES.len()],
    waters: &'a Waters,
    vessel: &'a VesselModel,
}

impl<'a> LandMargins<'a> {
    /// If own ship, at `start`, is already inside a margin, it is enough that she comes no closer to land.
    pub fn new(start: Point, waters: &'a Waters, vessel: &'a VesselModel) -> Self {
        let present = if waters.is_clear(start, waters.clearance()) {
            f64::INFINITY
        } else {
            0.99 * waters.distance_to_hazard(start)
        };
        Self {
            margins: CLEARANCE_SHARES.map(|share| (share * waters.clearance()).min(present)),
            waters,
            vessel,
        }
    }

    pub fn normal(&self) -> Metres {
        self.margins[0]
    }

    pub fn keeps(&self, from: Point, to: Point, level: usize) -> bool {
        is_run_clear(from, to, self.margins[level], self.waters, self.vessel)
    }

    /// The first level, from `level` on, that a straight run keeps. Returns `None` if it keeps none.
    pub fn level_kept(&self, from: Point, to: Point, level: usize) -> Option<usize> {
        (level..self.margins.len()).find(|&level| self.keeps(from, to, level))
    }
}

/// The width of the water round `position`, up to `limit`. It is the median of the widths in four directions, so that
/// neither one islet nor one long reach decides it.
pub fn width_of_water(position: Point, limit: Metres, waters: &Waters) -> Metres {
    let run = |direction: Vector| {
        greatest_where(limit, |run| waters.is_leg_clear(position, position + direction * run, 1.0))
    };
    let mut widths = [0.0, 45.0, 90.0, 135.0].map(|degrees| {
        let direction = Angle::from_degrees(degrees).unit();
        (run(direction) + run(-direction)).min(limit)
    });
    widths.sort_by(f64::total_cmp);
    widths[1].midpoint(widths[2])
}

/// Whether own ship's centre keeps `margin` from land on a straight run, and her whole hull stays afloat.
pub fn is_run_clear(from: Point, to: Point, margin: Metres, waters: &Waters, vessel: &VesselModel) -> bool {
    let hull = &vessel.outline;
    let is_hull_clear = || {
        let to_bow = (to - from).normalize_or_zero() * hull.length() / 2.0;
        [from - to_bow, to + to_bow].into_iter().all(|end| waters.is_leg_clear(from, end, hull.half_width()))
    };
    waters.is_leg_clear(from, to, margin)
        && (hull.is_disc() || margin >= hull.length() / 2.0 + hull.half_width() || is_hull_clear())
}

/// Whether a vessel at `pose` has room to turn round, keeping `margin` from land, either here or further ahead. A
/// clear straight run of about [`ROOM_AHEAD_RADII`] also counts.
pub fn has_room_to_turn(pose: Pose, waters: &Waters, vessel: &VesselModel, margin: Metres) -> bool {
    let radius = vessel.turn_radius;
    let line = Ray::from(pose);
    let abeam = line.ahead().perp() * radius;
    for step in 0..2 * ROOM_AHEAD_RADII as u32 {
        let ahead = line.pose_after(radius * (0.4 + 0.5 * f64::from(step)), 0.0).position;
        if !waters.is_leg_clear(pose.position, ahead, margin) {
            return false;
        }
        if [ahead + abeam, ahead - abeam]
            .into_iter()
            .any(|centre| waters.is_clear(centre, radius + 0.9 * margin))
        {
            break;
        }
    }
    true
}
