//! Line-of-sight guidance along a planned path.

use super::{Demand, DynamicState, RUDDER_LAG, VesselModel};
use crate::geometry::{Angle, Metres, Ray, Seconds, Segment};

/// A moment of a planned path.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TimedState {
    pub time: Seconds,
    pub state: DynamicState,
}

impl VesselModel {
    /// The rate of turn that brings the vessel onto `line`, and along it.
    pub fn turn_onto(&self, state: &DynamicState, line: &Ray) -> f64 {
        let off_track = line.abeam(state.position);
        let look_ahead = (5.0 * self.response(state) * state.speed()).max(self.turn_radius / 2.0);
        self.turn_towards(state, line.pose.heading - Angle::from_radians(libm::atan(off_track / look_ahead)))
    }
}

/// A vessel's progress along a path, which only moves forward so that a path may cross itself.
#[derive(Debug, Clone, Copy, Default)]
pub struct PathFollower {
    leg: usize,
    /// When the plan had the vessel where she now is.
    pub planned_time: Seconds,
    pub off_track: Metres,
}

impl PathFollower {
    /// What keeps the vessel on `path` at mission time `now`; `None` once she has passed its end.
    pub fn follow(
        &mut self,
        vessel: &VesselModel,
        state: &DynamicState,
        path: &[TimedState],
        now: Seconds,
    ) -> Option<Demand> {
        let (from, to, share) = loop {
            let (from, to) = (path.get(self.leg)?, path.get(self.leg + 1)?);
            let leg = Segment::new(from.state.position, to.state.position);
            let share = leg.nearest_share(state.position);
            // Where the plan lies stopped, only the clock can tell when to go on.
            let waited = to.state.speed() < 0.02 * vessel.cruise && now >= to.time;
            if share < 1.0 && !waited {
                self.off_track = leg.distance_squared(state.position).sqrt();
                break (from, to, share);
            }
            self.leg += 1;
        };
        self.planned_time = from.time + (to.time - from.time) * share;
        let planned = from.state.towards(&to.state, share);
        // The engine takes time to answer, so it is given the plan's speed early.
        let soon = path.partition_point(|sample| {
            sample.time < self.planned_time + 0.5 * vessel.characteristics.response
        });
        let lateness = (now - self.planned_time).clamp(-5.0, 5.0);
        let as_planned = Demand::new(planned.motion.yaw_rate, path[soon.min(path.len() - 1)].state.speed());
        let planned_order =
            planned.rudder + (to.state.rudder - from.state.rudder) * (RUDDER_LAG / (to.time - from.time));
        Some(Demand {
            yaw_rate: as_planned.yaw_rate + vessel.turn_onto(state, &planned.pose().into()),
            speed: as_planned.speed * (1.0 + 0.04 * lateness),
            trim: planned_order - vessel.orders(&planned, as_planned).rudder,
        })
    }

    /// The part of `path` that is still to be sailed.
    pub fn remaining<'a>(&self, path: &'a [TimedState]) -> &'a [TimedState] {
        &path[self.leg.min(path.len())..]
    }
}
