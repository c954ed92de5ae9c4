//! Sailing the model under the planner's rules, and Hybrid A*'s attempt to reach its goal directly.

use crate::autonomy::station::{StationTrack, has_way_out};
use crate::chart::Waters;
use crate::geometry::{Curve, Metres, MetresPerSecond, Point, Pose, Ray, Seconds};
use crate::vessel::{Demand, DynamicState, Orders, TimedState, VesselModel};

/// A path keeps this share of the clearance, which leaves it room to follow a route that keeps all of it.
pub const PATH_CLEARANCE: f64 = 0.95;
/// The share of the rudder that a plan may use. Guidance has the rest.
pub const RUDDER_SHARE: f64 = 0.96;
/// A plan ends this far inside the station's tolerances.
const SETTLED: f64 = 0.6;
/// The share of cruising speed at which own ship goes slowly.
pub const SLOW: f64 = 0.4;
/// The last turns are asked to be this much tighter. Running wide there costs nothing: the station's line goes on.
const HARD_TURN: f64 = 0.92;
/// Behind a station slower than this, an error that is left on arrival would take hours to steer out.
const CRAWL: MetresPerSecond = 0.5;
/// Own ship must settle on a turning station within this many of her response times.
const MAX_SETTLING: f64 = 90.0;
/// No single attempt sails more steps than this.
const MAX_STEPS: usize = 400_000;

#[derive(Debug, Clone, Copy)]
pub enum Goal<'a> {
    /// A point of the route, and its direction there.
    Pose(Pose),
    /// A place, on any heading.
    Point {
        position: Point,
        within: Metres,
        stop: bool,
    },
    Station(&'a StationTrack),
}

/// A curve that may lead to the goal, and about when it would arrive.
#[derive(Debug, Clone, Copy)]
pub struct Shot {
    pub curve: Curve,
    pub arrival: Seconds,
    /// How long she goes slowly first, to let the target pass.
    pub wait: Seconds,
}

/// What a path must keep clear of.
#[derive(Debug, Clone, Copy)]
pub struct SeaTrial<'a> {
    pub waters: &'a Waters,
    pub vessel: &'a VesselModel,
    pub target: Option<&'a StationTrack>,
    pub start: TimedState,
    /// The share of the margins that is kept near the start, where own ship may have no way to keep them all.
    pub escape: f64,
}

impl SeaTrial<'_> {
    fn share_at(&self, point: Point) -> f64 {
        let near_start = 4.0 * self.vessel.turn_radius + 2.0 * self.waters.clearance();
        if self.escape < 1.0 && point.distance(self.start.state.position) < near_start {
            self.escape
        } else {
            1.0
        }
    }

    pub fn margin_at(&self, point: Point) -> Metres {
        PATH_CLEARANCE * self.waters.clearance() * self.share_at(point)
    }

    /// One step of the model, unless it comes too near land or the target.
    pub fn step(&self, from: &TimedState, orders: Orders) -> Option<TimedState> {
        let step = self.vessel.characteristics.planning_step;
        let rudder = orders.rudder.limited(self.vessel.characteristics.max_rudder * RUDDER_SHARE);
        let to = TimedState {
            time: from.time + step,
            state: self.vessel.advance(&from.state, Orders { rudder, ..orders }, step),
        };
        let position = to.state.position;
        let off_target = self.target.is_none_or(|track| {
            track.target_at(to.time).position.distance(position)
                >= track.station.keep_off * self.share_at(position)
        });
        (off_target && self.waters.is_leg_clear(from.state.position, position, self.margin_at(position)))
            .then_some(to)
    }

    /// The curves from `from` to `goal`, earliest first. Nothing is checked, and the search
    /// for them stops at `deadline`.
    pub fn shots(&self, from: &TimedState, goal: Goal, wait: Seconds, deadline: Seconds) -> Vec<Shot> {
        let VesselModel { turn_radius, cruise, .. } = *self.vessel;
        // She carries on as she is until the helm takes effect.
        let pose = from.state.pose().advanced(from.state.speed() * self.vessel.characteristics.response, 0.0);
        let curves = match goal {
            Goal::Pose(end) => Curve::between(pose, end, turn_radius),
            Goal::Point { position, .. } => Curve::towards(pose, position, turn_radius),
            Goal::Station(track) => return self.station_shots(from, pose, track, wait, deadline),
        };
        curves
            .into_iter()
            .take(2)
            .map(|curve| Shot { curve, arrival: from.time + curve.length() / cruise, wait: 0.0 })
            .collect()
    }

    /// Each shot joins the station's track just astern of where the station will be when own ship gets there.
    fn station_shots(
        &self,
        from: &TimedState,
        pose: Pose,
        track: &StationTrack,
        wait: Seconds,
        deadline: Seconds,
    ) -> Vec<Shot> {
        let delay = (1.0 - SLOW) * wait;
        let VesselModel { turn_radius, cruise, .. } = *self.vessel;
        let pace = track.point.speed;
        // A moving station gives her time to settle on its line; for one at rest she needs a run in.
        let usual_run_in = (turn_radius - 30.0 * pace).max(0.15 * turn_radius);
        let slowing =
            (cruise - pace).max(0.0).powi(2) / (2.0 * self.vessel.braking(pace.midpoint(cruise)) * cruise);

        let Some(soonest) = track.meeting_time(pose.position, from.time, cruise, delay) else {
            return Vec::new();
        };
        let stride = 0.3 * turn_radius / pace.max(0.05 * cruise);
        let (mut time, mut shots) = (from.time + soonest, Vec::new());
        for _ in 0..30 {
            if time + slowing >= deadline {
                break;
            }
            let run_in = usual_run_in * if pace < CRAWL { [1.0, 0.3, 3.0][shots.len() / 2] } else { 1.0 };
            let curves =
                Curve::between(pose, track.pose_at(time).advanced(-run_in, 0.0), HARD_TURN * turn_radius);
            let arrival = |curve: &Curve| from.time + delay + (curve.length() + run_in) / cruise;
            let late = arrival(&curves[0]) - time;
            if late <= stride {
                if track.is_worth_taking(time, self.waters, self.vessel, self.waters.clearance()) {
                    shots.extend(curves.iter().take(2).map(|&curve| Shot {
                        curve,
                        arrival: arrival(&curve).max(time) + slowing,
                        wait,
                    }));
                }
                // Later entries may clear land, or the target, where the earliest does not.
                if shots.len() >= 6 {
                    break;
                }
                time += 3.0 * stride;
            } else {
                // A loop that a later entry would not need must not send the search far ahead.
                time += late.min(2.0 * stride + (time - from.time - soonest) / 2.0);
            }
        }
        shots.sort_by(|a, b| a.arrival.total_cmp(&b.arrival));
        shots
    }

    /// A quick test that spares sailing most of the shots that would fail.
    pub fn looks_clear(&self, shot: &Shot) -> bool {
        let (length, trace) = (shot.curve.length(), shot.curve.traced());
        let pieces = (2.0 * length / self.vessel.turn_radius).ceil().clamp(1.0, 200.0);
        (1..=pieces as u32).all(|piece| {
            let point = trace.pose_at(length * f64::from(piece) / pieces).position;
            self.waters.is_clear(point, 0.9 * self.margin_at(point))
        })
    }

    /// Sails `curve` to `goal` under the autopilot, slowly for the first `wait`, adding each step to `path`.
    /// `None` if she does not get there safely.
    pub fn sail(
        &self,
        mut now: TimedState,
        curve: &Curve,
        wait: Seconds,
        goal: Goal,
        path: &mut Vec<TimedState>,
    ) -> Option<()> {
        let slow_until = now.time + wait;
        let vessel = self.vessel;
        let (length, trace) = (curve.length(), curve.traced());
        let (mut line, end) = (trace.ray_at(0.0), trace.ray_at(length));
        let mut along = 0.0;
        for _ in 0..MAX_STEPS {
            let state = now.state;
            along += line.along(state.position);
            line = trace.ray_at(along);
            let to_go = length - along;
            let speed = match goal {
                Goal::Pose(_) if to_go <= 0.0 => {
                    return is_on(&state, end.pose, vessel.turn_radius).then_some(());
                }
                Goal::Point { position, within, stop } if state.position.distance(position) <= within => {
                    return (stop
                        || has_way_out(state.pose(), self.waters, vessel, 0.9 * self.margin_at(position)))
                    .then_some(());
                }
                Goal::Point { within, .. } if to_go < -within => return None,
                Goal::Point { stop: true, .. } => vessel.closing_speed(to_go, 0.0),
                Goal::Pose(_) | Goal::Point { .. } => vessel.cruise,
                Goal::Station(track) => match self.joining(track, &now, &end, to_go) {
                    Joining::Done => return Some(()),
                    Joining::Missed => return None,
                    Joining::Closing(_) if to_go <= 0.0 && track.point.is_turning() => {
                        return self.settle(now, track, path);
                    }
                    Joining::Closing(speed) => speed,
                },
            };
            let speed = if now.time < slow_until { speed.min(SLOW * vessel.cruise) } else { speed };
            // The helm goes over ahead of each bend, by the time that she takes to answer it.
            let lead = 2.0 * vessel.response(&state);
            let bend = curve.turn_between(along, along + lead * state.speed()).radians() / lead;
            let demand = Demand::new(bend + vessel.turn_onto(&state, &line), speed);
            now = self.step(&now, vessel.orders(&state, demand))?;
            path.push(now);
        }
        None
    }

    /// A curve runs straight on from its end, which a turning station does not, so station keeping takes over.
    fn settle(&self, mut now: TimedState, track: &StationTrack, path: &mut Vec<TimedState>) -> Option<()> {
        let deadline = now.time + MAX_SETTLING * self.vessel.characteristics.response;
        while track.error(&now.state, now.time) > SETTLED {
            let demand = track.keep(self.vessel, &now.state, now.time);
            now = self
                .step(&now, self.vessel.orders(&now.state, demand))
                .filter(|next| next.time < deadline)?;
            path.push(now);
        }
        self.is_worth_taking(track, now.time).then_some(())
    }

    /// How own ship stands with the station, `to_go` short of the `end` of her curve.
    fn joining(&self, track: &StationTrack, now: &TimedState, end: &Ray, to_go: Metres) -> Joining {
        let (state, pace) = (&now.state, track.point.speed);
        let at_rest = pace < CRAWL && state.speed() < pace + 0.1;
        // A faster target can be met, but not matched.
        let outruns = pace >= self.vessel.cruise;
        let error =
            if outruns { track.pose_error(state.pose(), now.time) } else { track.error(state, now.time) };
        if error <= if at_rest { 0.9 } else { SETTLED } {
            if self.is_worth_taking(track, now.time) {
                return Joining::Done;
            }
            // Before the curve's end she is only leaving a station that she has given up.
            if to_go <= 0.0 {
                return Joining::Missed;
            }
        }
        let gap = to_go + track.lead_over(end, now.time);
        if (at_rest && gap < 0.5) || (outruns && gap > track.station.tolerance && to_go < 0.0) {
            return Joining::Missed;
        }
        Joining::Closing(self.vessel.closing_speed(gap, pace))
    }

    fn is_worth_taking(&self, track: &StationTrack, time: Seconds) -> bool {
        track.is_worth_taking(time, self.waters, self.vessel, PATH_CLEARANCE * self.waters.clearance())
    }
}

enum Joining {
    Done,
    Missed,
    /// With the speed to make.
    Closing(MetresPerSecond),
}

fn is_on(state: &DynamicState, pose: Pose, turn_radius: Metres) -> bool {
    state.position.distance(pose.position) < 0.25 * turn_radius
        && state.heading.apart(pose.heading).degrees() < 25.0
}
