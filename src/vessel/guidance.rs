//! Line-of-sight guidance along a planned path.

use super::vessel_model::RUDDER_LAG;
use super::{Demand, DynamicState, VesselModel};
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Ray, Seconds, Segment, Vector};

/// One sample of a planned path: the vessel's state at a mission time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TimedState {
    pub time: Seconds,
    pub state: DynamicState,
}

impl VesselModel {
    /// The rate of turn, in rad/s, that brings the vessel onto `line` and keeps it there.
    pub fn yaw_rate_onto(&self, state: &DynamicState, line: &Ray) -> f64 {
        let cross_track_error = line.abeam(state.position);
        let look_ahead = (5.0 * self.response_time(state) * state.speed()).max(self.turn_radius / 2.0);
        self.yaw_rate_towards(
            state,
            line.pose.heading - Angle::from_radians(libm::atan(cross_track_error / look_ahead)),
        )
    }

    /// The course that joins `line` from any distance, at no more than 45° and with little overshoot. If the vessel
    /// must be on the line within the distance `to_go`, she steers for the point of it that is that far ahead.
    pub fn course_onto(&self, line: &Ray, position: Point, speed: MetresPerSecond, to_go: Metres) -> Angle {
        let cross_track_error = line.abeam(position);
        let look_ahead = self.joining_look_ahead(speed).max(cross_track_error.abs()).min(to_go);
        line.pose.heading - Angle::of(Vector::new(cross_track_error, look_ahead))
    }

    /// How far ahead on a line the vessel aims when she is near it.
    pub fn joining_look_ahead(&self, speed: MetresPerSecond) -> Metres {
        // A slow rudder would otherwise make the vessel swing from side to side of the line.
        (5.0 * self.response_time_at(speed).max(1.3 * self.characteristics.rudder_travel()) * speed)
            .max(0.8 * self.turn_radius)
    }

    /// The wheel-over distance: how far before a corner the vessel begins a `turn`, so as to end on the next leg.
    pub fn wheel_over(&self, turn: Angle, speed: MetresPerSecond) -> Metres {
        // The distance grows without limit as the turn nears 180°, so a larger turn begins where this one does.
        const MAX_TURN: Angle = Angle::from_degrees(110.0);
        let half_turn = (turn.clamped(MAX_TURN).abs() * 0.5).unit();
        self.turn_radius * half_turn.x / half_turn.y + 2.0 * self.response_time_at(speed) * speed
    }
}

/// A vessel's progress along a planned path. Progress only moves forward, so the path may cross itself.
#[derive(Debug, Clone, Copy, Default)]
pub struct PathFollower {
    /// The index of the sample at which the current leg starts.
    leg: usize,
    /// The time at which, according to the plan, the vessel should be at its present position.
    pub planned_time: Seconds,
    /// The vessel's distance from the current leg.
    pub cross_track_error: Metres,
}

impl PathFollower {
    /// The demand that keeps the vessel on `path` at mission time `now`. Returns `None` once the vessel has passed
    /// the end.
    pub fn follow(
        &mut self,
        vessel: &VesselModel,
        state: &DynamicState,
        path: &[TimedState],
        now: Seconds,
    ) -> Option<Demand> {
        let (from, to, fraction) = loop {
            let from = path.get(self.leg)?;
            let to = path.get(self.leg + 1)?;
            let leg = Segment::new(from.state.position, to.state.position);
            let fraction = leg.nearest_fraction(state.position);
            // During a planned stop the vessel's position shows no progress, so the time decides when the leg ends.
            let wait_is_over = to.state.speed() < 0.02 * vessel.cruise_speed && now >= to.time;
            if fraction < 1.0 && !wait_is_over {
                self.cross_track_error = leg.distance_squared(state.position).sqrt();
                break (from, to, fraction);
            }
            self.leg += 1;
        };
        self.planned_time = from.time + (to.time - from.time) * fraction;
        let planned = from.state.interpolated(&to.state, fraction);
        // The propulsion responds slowly, so the speed is taken from a slightly later sample of the path.
        let speed_sample = path.partition_point(|sample| {
            sample.time < self.planned_time + 0.5 * vessel.characteristics.response_time
        });
        let lateness = (now - self.planned_time).clamp(-5.0, 5.0);
        let as_planned =
            Demand::new(planned.body_velocity.yaw_rate, path[speed_sample.min(path.len() - 1)].state.speed());
        let planned_order =
            planned.rudder + (to.state.rudder - from.state.rudder) * (RUDDER_LAG / (to.time - from.time));
        Some(Demand {
            yaw_rate: as_planned.yaw_rate + vessel.yaw_rate_onto(state, &planned.pose().into()),
            speed: as_planned.speed * (1.0 + 0.04 * lateness),
            rudder_feedforward: planned_order - vessel.orders(&planned, as_planned).rudder,
        })
    }

    /// The part of `path` that is still to be sailed.
    pub fn remaining<'a>(&self, path: &'a [TimedState]) -> &'a [TimedState] {
        &path[self.leg.min(path.len())..]
    }
}
