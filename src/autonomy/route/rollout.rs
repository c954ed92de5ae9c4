//! Rollouts for the route planner: simulates own ship's model, and checks each step against land and the target.

use crate::autonomy::sea_room::{has_room_to_turn, is_run_clear};
use crate::autonomy::station::StationTrack;
use crate::chart::Waters;
use crate::geometry::{DubinsCurve, Metres, MetresPerSecond, Point, Pose, Ray, Seconds};
use crate::vessel::{Demand, DynamicState, Orders, STOPPED_SPEED, TimedState, VesselModel};

/// The share of the clearance that a path must keep. The route keeps all of it, so a path has some room to deviate
/// from the route.
pub const PATH_CLEARANCE_SHARE: f64 = 0.95;
/// The share of full rudder that a plan may use. The rest is left for corrections while following the path.
pub const MAX_RUDDER_SHARE: f64 = 0.96;
/// A plan ends when the station error, as a share of its tolerances, is no more than this.
const SETTLED_ERROR: f64 = 0.6;
/// Slow speed, as a share of cruising speed.
pub const SLOW_SPEED_SHARE: f64 = 0.4;
/// A station slower than this is nearly stopped. Own ship must arrive accurately, because she would have too little
/// way on to steer out an error.
pub const SLOW_STATION_SPEED: MetresPerSecond = 2.0 * STOPPED_SPEED;
/// Own ship must settle on a turning station within this many of her response times.
const MAX_SETTLING_RESPONSE_TIMES: f64 = 90.0;
/// The maximum number of model steps in following one curve.
const MAX_STEPS: usize = 400_000;

/// Where a path, or one window of it, must end.
#[derive(Debug, Clone, Copy)]
pub enum PathGoal<'a> {
    /// A point of the route, and its direction there.
    Pose(Pose),
    /// Any pose within the distance `within` of `position`. If `stop` is true, own ship slows to stop there.
    Point { position: Point, within: Metres, stop: bool },
    /// The moving station, at its course and speed.
    Station(&'a StationTrack),
}

/// Simulates own ship for the route planner, and rejects any step that comes too near land or the target.
#[derive(Debug, Clone, Copy)]
pub struct PathRollout<'a> {
    pub waters: &'a Waters,
    pub vessel: &'a VesselModel,
    pub station_track: Option<&'a StationTrack>,
    pub start: TimedState,
    /// The share of the margins that applies near the start, where own ship may be unable to keep them in full.
    pub start_margin_share: f64,
}

impl PathRollout<'_> {
    fn margin_share_at(&self, point: Point) -> f64 {
        let near_start = 4.0 * self.vessel.turn_radius + 2.0 * self.waters.clearance();
        if self.start_margin_share < 1.0 && point.distance(self.start.state.position) < near_start {
            self.start_margin_share
        } else {
            1.0
        }
    }

    /// The distance from land that a path must keep at `point`.
    pub fn margin_at(&self, point: Point) -> Metres {
        PATH_CLEARANCE_SHARE * self.waters.clearance() * self.margin_share_at(point)
    }

    /// Advances the model by one planning step. Returns `None` if the step comes too near land or the target.
    pub fn step(&self, from: &TimedState, orders: Orders) -> Option<TimedState> {
        let step = self.vessel.characteristics.planning_step;
        let rudder = orders.rudder.clamped(self.vessel.characteristics.max_rudder * MAX_RUDDER_SHARE);
        let to = TimedState {
            time: from.time + step,
            state: self.vessel.advance(&from.state, Orders { rudder, ..orders }, step),
        };
        let position = to.state.position;
        let is_clear_of_target = self.station_track.is_none_or(|track| {
            track.is_clear_of_target(
                to.state.pose(),
                to.time,
                &self.vessel.outline,
                self.margin_share_at(position),
            )
        });
        (is_clear_of_target
            && is_run_clear(
                from.state.position,
                position,
                self.margin_at(position),
                self.waters,
                self.vessel,
            ))
        .then_some(to)
    }

    /// Simulates the autopilot following `curve` to `goal`, at slow speed for the first `wait`, and adds each step
    /// to `path`. Returns `None` if own ship does not arrive safely.
    pub fn follow_curve(
        &self,
        mut now: TimedState,
        curve: &DubinsCurve,
        wait: Seconds,
        goal: PathGoal,
        path: &mut Vec<TimedState>,
    ) -> Option<()> {
        let slow_until = now.time + wait;
        let vessel = self.vessel;
        let length = curve.length();
        let trace = curve.traced();
        let mut line = trace.ray_at(0.0);
        let end = trace.ray_at(length);
        let mut along = 0.0;
        for _ in 0..MAX_STEPS {
            let state = now.state;
            along += line.along(state.position);
            line = trace.ray_at(along);
            let to_go = length - along;
            let speed = match goal {
                PathGoal::Pose(_) if to_go <= 0.0 => {
                    return is_at_pose(&state, end.pose, vessel.turn_radius).then_some(());
                }
                PathGoal::Point { position, within, stop } if state.position.distance(position) <= within => {
                    return (stop
                        || has_room_to_turn(
                            state.pose(),
                            self.waters,
                            vessel,
                            0.9 * self.margin_at(position),
                        ))
                    .then_some(());
                }
                PathGoal::Point { within, .. } if to_go < -within => return None,
                PathGoal::Point { stop: true, .. } => vessel.closing_speed(to_go, 0.0),
                PathGoal::Pose(_) | PathGoal::Point { .. } => vessel.cruise_speed,
                PathGoal::Station(track) => match self.join_status(track, &now, &end, to_go) {
                    JoinStatus::Done => return Some(()),
                    JoinStatus::Missed => return None,
                    JoinStatus::Closing(_) if to_go <= 0.0 && track.motion.is_turning() => {
                        return self.settle_on_station(now, track, path);
                    }
                    JoinStatus::Closing(speed) => speed,
                },
            };
            let speed =
                if now.time < slow_until { speed.min(SLOW_SPEED_SHARE * vessel.cruise_speed) } else { speed };
            // The turn is ordered before each bend, by the time that own ship takes to respond.
            let anticipation = 2.0 * vessel.response_time(&state);
            let bend =
                curve.turn_between(along, along + anticipation * state.speed()).radians() / anticipation;
            let demand = Demand::new(bend + vessel.yaw_rate_onto(&state, &line), speed);
            now = self.step(&now, vessel.orders(&state, demand))?;
            path.push(now);
        }
        None
    }

    /// Simulates station keeping until own ship has settled on a turning station. A curve cannot do this, because it
    /// continues straight after its end.
    fn settle_on_station(
        &self,
        mut now: TimedState,
        track: &StationTrack,
        path: &mut Vec<TimedState>,
    ) -> Option<()> {
        let deadline = now.time + MAX_SETTLING_RESPONSE_TIMES * self.vessel.characteristics.response_time;
        while track.error(&now.state, now.time) > SETTLED_ERROR {
            let demand = track.keeping_demand(self.vessel, &now.state, now.time);
            now = self
                .step(&now, self.vessel.orders(&now.state, demand))
                .filter(|next| next.time < deadline)?;
            path.push(now);
        }
        self.can_be_taken(track, now.time).then_some(())
    }

    /// Own ship's progress in joining the station, when she is the distance `to_go` before the `end` of her curve.
    fn join_status(&self, track: &StationTrack, now: &TimedState, end: &Ray, to_go: Metres) -> JoinStatus {
        let state = &now.state;
        let station_speed = track.motion.speed;
        let at_rest = station_speed < SLOW_STATION_SPEED && state.speed() < station_speed + 0.1;
        // Own ship can meet a faster station, but cannot match its speed.
        let is_station_faster = station_speed >= self.vessel.cruise_speed;
        let error =
            if is_station_faster { track.pose_error(state, now.time) } else { track.error(state, now.time) };
        if error <= if at_rest { 0.9 } else { SETTLED_ERROR } {
            if self.can_be_taken(track, now.time) {
                return JoinStatus::Done;
            }
            // The station cannot be held here. That is a failure only at the end of the curve, because own ship may
            // start on a station that she has just given up.
            if to_go <= 0.0 {
                return JoinStatus::Missed;
            }
        }
        let gap = to_go + track.distance_past(end, now.time);
        if (at_rest && gap < 0.5) || (is_station_faster && gap > track.station.tolerance && to_go < 0.0) {
            return JoinStatus::Missed;
        }
        JoinStatus::Closing(self.vessel.closing_speed(gap, station_speed))
    }

    fn can_be_taken(&self, track: &StationTrack, time: Seconds) -> bool {
        track.can_be_taken(time, self.waters, self.vessel, PATH_CLEARANCE_SHARE * self.waters.clearance())
    }
}

enum JoinStatus {
    Done,
    Missed,
    /// Own ship is still closing, and should make this speed.
    Closing(MetresPerSecond),
}

fn is_at_pose(state: &DynamicState, pose: Pose, turn_radius: Metres) -> bool {
    state.position.distance(pose.position) < 0.25 * turn_radius
        && state.heading.abs_diff(pose.heading).degrees() < 25.0
}
