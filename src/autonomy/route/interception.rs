//! The second stage of a plan: finds the earliest time at which own ship can meet the moving station.

use std::f64::consts::TAU;

use super::router::{GridRoute, GridRouter};
use super::{NoRoute, Obstruction};
use crate::autonomy::station::StationTrack;
use crate::chart::Waters;
use crate::geometry::{Angle, Point, Polyline, Seconds, Segment};
use crate::vessel::{Cpa, TimedState, VesselModel};

/// The accuracy of the meeting time. Refinement finds the exact time, so the route only has to lead to the right
/// part of the station's track.
const TIME_TOLERANCE: Seconds = 2.0;
const MAX_ROUNDS: usize = 24;
/// A route overtakes the target at this multiple of the keep-off distance.
const PASSING_DISTANCE_FACTOR: f64 = 1.6;
/// No plan looks further ahead than this.
pub const MAX_PLAN_DURATION: Seconds = 86_400.0;

/// A meeting with the station, and the route to it.
pub struct Rendezvous {
    /// The time of the meeting, in seconds from the start of the plan.
    pub after: Seconds,
    pub route: GridRoute,
}

/// The problem of meeting one station from one start. Times named `after` are in seconds from that start.
pub struct Interception<'a> {
    pub waters: &'a Waters,
    pub vessel: &'a VesselModel,
    pub track: &'a StationTrack,
    pub start: TimedState,
}

impl Interception<'_> {
    pub fn station_at(&self, after: Seconds) -> Point {
        self.track.pose_at(self.start.time + after).position
    }

    /// The time of meeting if there were no land, and own ship lost `delay` on the way. With no delay, it is a lower
    /// bound on every meeting time.
    pub fn open_water_meeting(&self, delay: Seconds) -> Option<Seconds> {
        self.track
            .meeting_time(self.start.state.position, self.start.time, self.vessel.cruise_speed, delay)
            .filter(|&after| after < MAX_PLAN_DURATION)
    }

    pub fn too_fast(&self) -> NoRoute {
        NoRoute::TooFast { target: self.track.motion.speed, own: self.vessel.cruise_speed }
    }

    /// The paper's Algorithm 1, a fixed-point iteration. Returns `None` if it does not converge or the station is
    /// out of reach.
    pub fn fixed_point(&self, router: &mut GridRouter) -> Option<Rendezvous> {
        let mut after = 0.0;
        for _ in 0..MAX_ROUNDS {
            let route = router.route_to(self.station_at(after)).ok()?;
            let needed = route.line.length() / self.vessel.cruise_speed;
            if (needed - after).abs() < TIME_TOLERANCE {
                return self.obstruction(router, after).is_none().then_some(Rendezvous { after, route });
            }
            after = needed.min(MAX_PLAN_DURATION);
        }
        None
    }

    /// Finds the earliest meeting from `not_before` onwards, by narrowing a lower and an upper bound on its time. It
    /// skips the times at which own ship cannot take the station.
    pub fn bracket(&self, router: &mut GridRouter, not_before: Seconds) -> Result<Rendezvous, NoRoute> {
        let too_fast = self.too_fast();
        let earliest = self.open_water_meeting(0.0).ok_or(too_fast)?;
        let mut lower_bound = earliest.max(not_before);
        let mut upper_bound = MAX_PLAN_DURATION;
        let mut guess = lower_bound;
        let mut best = None;
        for _ in 0..MAX_ROUNDS {
            let first_usable = self
                .sample_times(guess, upper_bound)
                .find(|&after| self.obstruction(router, after).is_none());
            let mut next = None;
            if let Some(after) = first_usable {
                let route = router.route_to(self.station_at(after)).map_err(NoRoute::Station)?;
                let needed = self.passage_time(&route.line, after);
                // The delay caused by land and turns changes slowly, so the next guess assumes that it stays the
                // same.
                let delay = needed
                    - self.start.state.position.distance(self.station_at(after)) / self.vessel.cruise_speed;
                next = self.open_water_meeting(delay);
                if needed > after + TIME_TOLERANCE {
                    lower_bound = after;
                } else {
                    best = Some(Rendezvous { after, route });
                    upper_bound = if needed > after - TIME_TOLERANCE { lower_bound } else { guess };
                }
            } else {
                upper_bound = guess;
            }
            if upper_bound - lower_bound <= TIME_TOLERANCE {
                break;
            }
            // Bisect, but limit the step. With a distant upper bound, a long step could skip the whole period in
            // which a meeting is possible.
            let safe_guess = ((lower_bound + upper_bound) / 2.0).min(1.25 * lower_bound + 30.0);
            guess = next.filter(|&next| lower_bound < next && next < upper_bound).unwrap_or(safe_guess);
        }
        best.ok_or_else(|| {
            let obstruction = self
                .sample_times(lower_bound, MAX_PLAN_DURATION)
                .find_map(|after| self.obstruction(router, after));
            obstruction.map_or(too_fast, NoRoute::Station)
        })
    }

    /// Adds a bend abeam of the target to `line`, if its last leg would overtake the target too closely. Hybrid A*
    /// cannot be left to find this bend, because overtaking takes much longer than its last window.
    pub fn bend_round_target(&self, line: &Polyline) -> Option<Polyline> {
        let (&end, earlier) = line.points().split_last()?;
        let from = *earlier.last()?;
        let cruise_speed = self.vessel.cruise_speed;
        let keep_off = self.track.keep_off.radius;
        let (ahead, length) = (end - from).normalize_and_length();
        let target = self.track.target.at(self.start.time + (line.length() - length) / cruise_speed);
        let passing = Cpa::new(target.position - from, target.velocity() - ahead * cruise_speed);
        let is_overtaking = target.velocity().dot(ahead) > 0.5 * target.speed && passing.time > 0.0;
        if !is_overtaking || passing.distance > keep_off || passing.time * cruise_speed > length - keep_off {
            return None;
        }
        let passing_point = target.at(target.time + passing.time).position;
        let abeam = ahead.perp()
            * ahead.perp_dot(from - target.position).signum()
            * PASSING_DISTANCE_FACTOR
            * keep_off;
        let is_clear = |a, b| self.waters.is_leg_clear(a, b, self.waters.clearance());
        let bend = [passing_point + abeam, passing_point - abeam]
            .into_iter()
            .find(|&bend| is_clear(from, bend) && is_clear(bend, end))?;
        Some(Polyline::new(earlier[0], earlier[1..].iter().copied().chain([bend, end])))
    }

    /// The reachable point of the station's track that is nearest in time to the open-water meeting.
    pub fn nearest_reachable(&self, router: &GridRouter) -> Option<Point> {
        let meeting = self.open_water_meeting(0.0)?;
        let reachable = self
            .sample_times(0.0, MAX_PLAN_DURATION)
            .filter(|&after| self.obstruction(router, after).is_none());
        reachable
            .min_by(|a, b| (a - meeting).abs().total_cmp(&(b - meeting).abs()))
            .map(|after| self.station_at(after))
    }

    /// Why own ship cannot take the station at the time `after`, or `None` if she can.
    pub fn obstruction(&self, router: &GridRouter, after: Seconds) -> Option<Obstruction> {
        let can_take = || {
            self.track.can_be_taken(
                self.start.time + after,
                self.waters,
                self.vessel,
                self.waters.clearance(),
            )
        };
        router.obstruction(self.station_at(after)).or_else(|| (!can_take()).then_some(Obstruction::NoRoom))
    }

    /// Sample times in `from..to`. The station moves one grid cell from each to the next. They end early when the
    /// station has left the chart or has gone round a full circle.
    fn sample_times(&self, from: Seconds, to: Seconds) -> impl Iterator<Item = Seconds> {
        let speed = self.track.motion.speed;
        let (step, count) = self.waters.chart_grid().filter(|_| speed > 0.0).map_or((0.0, 1), |chart_grid| {
            let outline = chart_grid.chart.outline();
            let centre = outline.south_west.midpoint(outline.north_east);
            let run = Segment::new(self.station_at(from), self.station_at(to));
            let on_chart = if self.track.motion.is_turning() {
                (TAU * speed / self.track.motion.turn_rate.radians().abs()).min(speed * (to - from))
            } else {
                run.from.distance(run.to) * run.nearest_fraction(centre) + centre.distance(outline.north_east)
            };
            (chart_grid.lattice.cell_size / speed, (on_chart / chart_grid.lattice.cell_size) as usize + 1)
        });
        (0..count).map(move |index| from + step * index as f64).take_while(move |&after| after < to)
    }

    /// The time needed to sail `line`, including the turn onto it and the turn from it onto the station's course.
    fn passage_time(&self, line: &Polyline, after: Seconds) -> Seconds {
        let first_turn = self.start.state.heading.abs_diff(line.pose_at(0.0).heading);
        let last_turn =
            line.pose_at(line.length()).heading.abs_diff(self.track.pose_at(self.start.time + after).heading);
        (line.length() + (turn_loss(first_turn) + turn_loss(last_turn)) * self.vessel.turn_radius)
            / self.vessel.cruise_speed
    }
}

/// The extra distance, in turning radii, that an initial `turn` adds to the path to a distant point.
pub fn turn_loss(turn: Angle) -> f64 {
    turn.radians() - turn.sin()
}
