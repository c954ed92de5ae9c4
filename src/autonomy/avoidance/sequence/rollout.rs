//! Simulates a manoeuvre with own ship's reduced model, and measures how she is handled in it.

use super::guidance::{Command, Guidance, RouteGeometry};
use super::manoeuvre::{Order, Step};
use super::threat::Threat;
use crate::autonomy::avoidance::Situation;
use crate::autonomy::avoidance::trajectory::{TimedLeg, Trajectory};
use crate::geometry::{Angle, MetresPerSecond, Seconds, Vector};
use crate::vessel::{CourseAndSpeed, ReducedState};

/// Own ship has resumed when her heading is within this angle of the command, and she is on the line of a held leg.
const RESUMED_HEADING_ERROR: Angle = Angle::from_degrees(15.0);
/// Own ship is steady on a command within this angle, and this share of her cruise speed.
const STEADY_HEADING_ERROR: Angle = Angle::from_degrees(1.0);
const STEADY_SPEED_SHARE: f64 = 0.02;
/// The most that own ship heads off her course to allow for a current, as in `DynamicState::over_ground`.
const MAX_CRAB_SINE: f64 = std::f64::consts::FRAC_1_SQRT_2;
/// A rollout has at most this many steps. The steps grow longer after half of them, so that it still reaches its end.
const MAX_STEPS: usize = 600;

/// A simulation of own ship that is in progress. Its times are in seconds from now.
#[derive(Clone)]
pub struct Rollout<'a> {
    situation: &'a Situation<'a>,
    threats: &'a [Threat<'a>],
    pub guidance: Guidance<'a>,
    pub state: ReducedState,
    pub trajectory: Trajectory,
    /// The sum of all changes of heading.
    turning: Angle,
    /// The greatest angle so far between the heading and the direction of the route.
    pub greatest_swing: Angle,
    /// The time spent away from the line of a held leg.
    pub time_off_line: Seconds,
    step_count: usize,
}

impl<'a> Rollout<'a> {
    pub fn new(situation: &'a Situation<'a>, route: &'a RouteGeometry, threats: &'a [Threat<'a>]) -> Self {
        let state = ReducedState::from(situation.through_water);
        let guidance = Guidance::new(situation, route);
        Self {
            situation,
            threats,
            guidance,
            greatest_swing: guidance.swing(&state, 0.0),
            state,
            trajectory: Trajectory::new(state.position, 0.0),
            turning: Angle::ZERO,
            time_off_line: 0.0,
            step_count: 0,
        }
    }

    pub fn time(&self) -> Seconds {
        self.trajectory.end_time
    }

    pub fn legs(&self) -> &[TimedLeg] {
        self.trajectory.legs()
    }

    /// The turning so far, less that of the route's own corners.
    pub fn extra_turning(&self) -> Angle {
        Angle::from_radians((self.turning - self.guidance.route_turning).radians().max(0.0))
    }

    /// The command that `order` gives from the present state.
    pub fn command_for(&self, order: Order) -> Command {
        let mut guidance = self.guidance;
        guidance.begin(order, &self.state, self.threats);
        guidance.command(&self.state, self.time())
    }

    pub fn begin(&mut self, order: Order) {
        self.guidance.begin(order, &self.state, self.threats);
    }

    /// Carries out `step`, but stops at the time `limit`.
    pub fn carry_out(&mut self, step: &Step, limit: Seconds) {
        self.begin(step.order);
        self.run_until((step.until - self.situation.own.time).min(limit));
    }

    /// Goes on under the present order until the time `end`, or until the mission ends.
    pub fn run_until(&mut self, end: Seconds) {
        while self.can_run_until(end) {
            self.step(self.guidance.command(&self.state, self.time()), end);
        }
    }

    /// Returns to the route or the station, until own ship has resumed or the time is `limit`.
    pub fn resume(&mut self, limit: Seconds) {
        self.begin(Order::RESUME);
        while self.can_run_until(limit) {
            let command = self.guidance.command(&self.state, self.time());
            let error = self.heading_error(command);
            if error < RESUMED_HEADING_ERROR && !self.guidance.is_off_line(&self.state) {
                self.turning += error;
                return;
            }
            self.step(command, limit);
        }
    }

    /// Whether own ship has almost finished the turn that `order` needs.
    pub fn is_steady_on(&self, order: Order) -> bool {
        self.heading_error(self.command_for(order)) < STEADY_HEADING_ERROR * 3.0
    }

    fn can_run_until(&self, end: Seconds) -> bool {
        self.time() + 1e-3 < end && !self.guidance.has_arrived() && self.step_count < MAX_STEPS
    }

    /// A vessel that is ordered to stop has no course to make good, so her error is zero.
    fn heading_error(&self, command: Command) -> Angle {
        let heading = through_water(command, self.situation).course;
        if command.speed == 0.0 { Angle::ZERO } else { self.state.heading.abs_diff(heading) }
    }

    fn step(&mut self, command: Command, end: Seconds) {
        let Situation { settings, vessel, current, .. } = *self.situation;
        let model = &settings.model;
        let before = self.state;
        let CourseAndSpeed { course: heading, speed } = through_water(command, self.situation);
        let time_left = end - self.time();
        let is_at_rest =
            speed == 0.0 && before.speed == 0.0 && before.heading.abs_diff(heading) < RESUMED_HEADING_ERROR;
        let is_steady = (before.speed - speed).abs() < STEADY_SPEED_SHARE * vessel.cruise_speed
            && [before.heading, before.course]
                .iter()
                .all(|angle| angle.abs_diff(heading) < STEADY_HEADING_ERROR)
            && (before.yaw_rate * model.time_step).abs() < STEADY_HEADING_ERROR.radians();
        let duration;
        if (is_steady || is_at_rest) && command.holds_for > model.time_step {
            duration = command.holds_for.min(time_left);
            let heading =
                if is_steady { before.heading + before.heading.turn_to(heading) } else { before.heading };
            let position = before.position + (heading.unit() * speed + current) * duration;
            self.state = ReducedState { position, heading, course: heading, yaw_rate: 0.0, speed };
        } else {
            let coarse_step = if self.step_count > MAX_STEPS / 2 { 3.0 } else { 1.0 };
            duration = (coarse_step * model.time_step).min(time_left);
            self.state = model.advance(&before, heading, speed, current, duration);
        }
        self.step_count += 1;
        self.turning += (self.state.heading - before.heading).abs();
        self.trajectory.extend(self.state.position, self.time() + duration);
        self.guidance.advance(before.position, &self.state);
        let swing = self.guidance.swing(&self.state, self.time());
        if swing > self.greatest_swing {
            self.greatest_swing = swing;
        }
        if self.guidance.is_off_line(&self.state) {
            self.time_off_line += duration;
        }
    }
}

/// The heading and the speed through the water that make `command` good, as nearly as own ship can.
fn through_water(command: Command, situation: &Situation) -> CourseAndSpeed {
    let Command { course, speed, .. } = command;
    let current = situation.current;
    if current == Vector::ZERO || speed == 0.0 {
        return CourseAndSpeed { course, speed };
    }
    let across = current.dot(course.starboard());
    let along: MetresPerSecond = (speed - current.dot(course.unit())).max(0.0);
    let speed = Vector::new(across, along).length().min(situation.vessel.cruise_speed);
    let crab = libm::asin((across / speed.max(0.1)).clamp(-MAX_CRAB_SINE, MAX_CRAB_SINE));
    CourseAndSpeed { course: course - Angle::from_radians(crab), speed }
}
