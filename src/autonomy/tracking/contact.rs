//! Tracks one vessel: estimates its motion and size from reports that may be noisy or far apart.

use std::collections::VecDeque;
use std::sync::Arc;

use super::kalman::KalmanFilter;
use super::turn::TurnDetector;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Seconds};
use crate::vessel::{
    ContactId, Fix, Kinematics, NavStatus, Outline, Report, Uncertainty, VesselInfo, VesselState,
    is_making_way,
};

/// A contact that seems stopped may be moving if the standard deviation of its velocity is more than this.
const MAX_KNOWN_VELOCITY_SIGMA: MetresPerSecond = 1.5;
/// A contact is known to be stopped only if the standard deviation of its velocity is less than this.
const MAX_STOPPED_VELOCITY_SIGMA: MetresPerSecond = 0.15;
/// Or if that of her mean velocity, over the time for which she has seemed stopped, is less than this.
const MAX_MEAN_VELOCITY_SIGMA: MetresPerSecond = 0.35;
/// A contact counts as stopped until its speed is this many standard deviations above zero.
const MOVING_SIGMAS: f64 = 3.5;
/// The radius of a radar contact is a mean over about this many reports.
const MAX_AVERAGED_REPORTS: f64 = 50.0;
/// The weight of the latest interval in the estimate of a contact's usual one.
const INTERVAL_WEIGHT: f64 = 0.25;
/// A change of speed is averaged over this time, because over a shorter one it is mostly noise.
const ACCELERATION_TIME_CONSTANT: Seconds = 60.0;
/// A report is late after this many of the usual intervals.
const LATE_INTERVALS: f64 = 1.2;
/// A turn is predicted to go on for at least this long after a report.
const MIN_TURN_PREDICTION: Seconds = 20.0;
/// The target's past positions are kept at this spacing, for own ship to follow.
const PAST_POSITION_SPACING: Metres = 10.0;
const MAX_PAST_POSITIONS: usize = 1000;

/// Another vessel or an obstacle, as the tracker estimates it.
#[derive(Debug, Clone)]
pub struct Contact {
    pub id: ContactId,
    pub info: Arc<VesselInfo>,
    /// The shape as it lay at the last report.
    pub outline: Outline,
    pub status: Option<NavStatus>,
    /// The estimated motion at the time of the last report.
    pub motion: Kinematics,
    /// The usual time between reports. It is zero until there have been two.
    pub report_interval: Seconds,
    /// The rate at which the contact has lately gained speed, in m/s². It is negative if she is slowing.
    pub(super) acceleration: f64,
    /// The change of course between the last two reports.
    pub(super) last_alteration: Angle,
    /// The time of the first report since which the contact has counted as stopped.
    stopped_since: Option<Seconds>,
    /// The earlier positions, oldest first. Only the target has any.
    past_positions: VecDeque<Point>,
    filter: KalmanFilter,
    turn: TurnDetector,
    averaged_reports: f64,
}

impl Contact {
    /// Starts to track a contact from its first report.
    pub fn new(report: &Report) -> Self {
        let mut contact = Self {
            id: report.id,
            info: report.info.clone(),
            outline: report.outline,
            status: None,
            report_interval: 0.0,
            acceleration: 0.0,
            last_alteration: Angle::ZERO,
            stopped_since: None,
            past_positions: VecDeque::new(),
            motion: Kinematics::straight(report.fix.time, report.fix.position, Angle::ZERO, 0.0),
            filter: KalmanFilter::new(report.fix.position, report.fix.velocity(), report.uncertainty),
            turn: TurnDetector::default(),
            averaged_reports: 0.0,
        };
        contact.update(report);
        contact
    }

    /// The contact at `now`, by dead reckoning from its last report.
    pub fn state_at(&self, now: Seconds) -> VesselState {
        VesselState { id: self.id, info: self.info.clone(), motion: self.predicted_motion(now).at(now) }
    }

    /// The motion from which to dead-reckon at `now`. A turn is assumed to end once the next report is late, because
    /// few turns last for minutes.
    pub fn predicted_motion(&self, now: Seconds) -> Kinematics {
        let turn_ends = self.motion.time + MIN_TURN_PREDICTION.max(LATE_INTERVALS * self.report_interval);
        if self.motion.is_turning() && now > turn_ends {
            Kinematics { turn_rate: Angle::ZERO, ..self.motion.at(turn_ends) }
        } else {
            self.motion
        }
    }

    /// The shape at `now`, which has turned with the contact since the last report.
    pub fn outline_at(&self, now: Seconds) -> Outline {
        if !self.motion.is_turning() {
            return self.outline;
        }
        self.outline.turned(self.predicted_motion(now).at(now).course - self.motion.course)
    }

    /// The positions of the target at her reports, the latest first.
    pub fn past_positions(&self) -> impl Iterator<Item = Point> {
        self.past_positions.iter().rev().copied()
    }

    /// Whether the reports so far show that the contact is moving, or that it is stopped.
    pub fn is_motion_known(&self) -> bool {
        self.motion.speed > 0.0 || self.uncertainty().velocity < MAX_KNOWN_VELOCITY_SIGMA
    }

    /// Whether the contact is stopped, and noise could not be hiding a slow speed. A noisy sensor shows that only by
    /// her position over a long time.
    pub fn is_known_to_be_stopped(&self) -> bool {
        let Uncertainty { position, velocity } = self.uncertainty();
        self.stopped_since.is_some_and(|since| {
            velocity < MAX_STOPPED_VELOCITY_SIGMA
                || position < MAX_MEAN_VELOCITY_SIGMA * (self.motion.time - since)
        })
    }

    /// How long the contact's reports have shown her present steady turn. It is zero if she is not in one.
    pub fn turn_duration(&self) -> Seconds {
        self.turn.since().map_or(0.0, |since| self.motion.time - since)
    }

    pub fn uncertainty(&self) -> Uncertainty {
        self.filter.uncertainty()
    }

    pub(super) fn update(&mut self, report: &Report) {
        let fix = &report.fix;
        if self.averaged_reports > 0.0 {
            let interval = fix.time - self.motion.time;
            self.filter.predict(interval, self.motion.turn_rate);
            self.filter.update(fix.position, fix.velocity(), report.uncertainty);
            // The same report may arrive twice, from two receivers.
            if interval > 0.0 {
                let weight = if self.report_interval == 0.0 { 1.0 } else { INTERVAL_WEIGHT };
                self.report_interval += weight * (interval - self.report_interval);
            }
        }
        self.info = report.info.clone();
        self.status = fix.status;
        self.averaged_reports = (self.averaged_reports + 1.0).min(MAX_AVERAGED_REPORTS);
        // Only a radar, which gives no velocity, measures the size with noise.
        let is_size_measured = fix.speed.is_none() && report.info.mmsi.is_none();
        let weight = if is_size_measured { 1.0 / self.averaged_reports } else { 1.0 };
        let radius = self.outline.radius + weight * (report.outline.radius - self.outline.radius);
        self.outline = Outline { radius, ..report.outline };
        let motion = self.estimate_motion(fix);
        let interval = motion.time - self.motion.time;
        if interval > 0.0 {
            let surprise = motion.speed - self.motion.speed - self.acceleration * interval;
            self.acceleration += surprise / interval.max(ACCELERATION_TIME_CONSTANT);
            let has_courses = is_making_way(self.motion.speed) && is_making_way(motion.speed);
            self.last_alteration =
                if has_courses { self.motion.course.turn_to(motion.course) } else { Angle::ZERO };
        }
        self.stopped_since = (motion.speed == 0.0).then(|| self.stopped_since.unwrap_or(motion.time));
        self.motion = motion;
        if self.id == ContactId::Target {
            self.remember_position();
        }
    }

    /// The motion that the filter now shows, with the speed set to zero unless the contact is clearly moving.
    fn estimate_motion(&mut self, fix: &Fix) -> Kinematics {
        let position = self.filter.position();
        let velocity = self.filter.velocity();
        let speed = velocity.length();
        let velocity_sigma = self.uncertainty().velocity;
        // A manoeuvre increases the uncertainty, which alone must not make a moving contact count as stopped.
        let is_still_moving =
            self.motion.speed > 0.0 && is_making_way(speed - velocity_sigma.min(self.motion.speed / 2.0));
        if is_still_moving || (is_making_way(speed) && speed > MOVING_SIGMAS * velocity_sigma) {
            let course = Angle::of(velocity);
            self.turn.add_course(fix.time, course, Angle::from_radians(velocity_sigma / speed));
            let motion = Kinematics::straight(fix.time, position, course, speed).with_heading(fix.heading);
            return Kinematics { turn_rate: self.turn.rate(), ..motion };
        }
        self.turn = TurnDetector::default();
        // The course of a stopped vessel is mostly noise, so without a heading it is averaged.
        let last = self.motion.heading();
        let change = fix.course.map_or(Angle::ZERO, |course| last.turn_to(course));
        let heading = fix.heading.unwrap_or(last + change * (1.0 / self.averaged_reports));
        Kinematics::straight(fix.time, position, heading, 0.0)
    }

    fn remember_position(&mut self) {
        let position = self.motion.position;
        if self.past_positions.back().is_none_or(|last| last.distance(position) >= PAST_POSITION_SPACING) {
            if self.past_positions.len() == MAX_PAST_POSITIONS {
                self.past_positions.pop_front();
            }
            self.past_positions.push_back(position);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_distr::StandardNormal;

    use super::*;
    use crate::autonomy::tracking::ContactTable;
    use crate::geometry::Vector;

    /// The tracker's estimate after each report of `truth`. Course and speed are reported only if there is no noise.
    fn estimate_motion(
        truth: impl Fn(Seconds) -> Kinematics,
        interval: Seconds,
        noise: Metres,
    ) -> Vec<Kinematics> {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let mut table = ContactTable::default();
        let report_at = |index: u32| {
            let actual = truth(f64::from(index) * interval);
            table.update(&Report {
                id: ContactId::Target,
                info: VesselInfo::named("target").into(),
                outline: Outline::disc(10.0),
                fix: Fix {
                    time: actual.time,
                    position: actual.position
                        + Vector::from([(); 2].map(|()| rng.sample(StandardNormal))) * noise,
                    course: (noise == 0.0).then_some(actual.course),
                    speed: (noise == 0.0).then_some(actual.speed),
                    heading: None,
                    status: None,
                },
                uncertainty: Uncertainty { position: noise, velocity: 0.0 },
            });
            table.target().unwrap().motion
        };
        (0..(600.0 / interval) as u32).map(report_at).collect()
    }

    fn after(estimates: &[Kinematics], time: Seconds) -> impl Iterator<Item = &Kinematics> {
        estimates.iter().filter(move |fix| fix.time >= time)
    }

    fn steady(speed: MetresPerSecond, degrees_per_second: f64) -> Kinematics {
        let turn_rate = Angle::from_degrees(degrees_per_second);
        Kinematics { turn_rate, ..Kinematics::straight(0.0, Point::ZERO, Angle::from_degrees(350.0), speed) }
    }

    #[test]
    fn noisy_positions_give_course_and_speed_and_no_turn() {
        let truth = steady(6.0, 0.0);
        for fix in after(&estimate_motion(|time| truth.at(time), 1.0, 10.0), 60.0) {
            assert!(fix.velocity().distance(truth.velocity()) < 0.45 && !fix.is_turning(), "{fix:?}");
        }
    }

    #[test]
    fn a_rock_does_not_move_however_noisy() {
        assert!(
            estimate_motion(|time| steady(0.0, 0.0).at(time), 1.0, 10.0).iter().all(|fix| fix.speed == 0.0)
        );
    }

    #[test]
    fn a_steady_turn_is_found_in_exact_sparse_and_noisy_reports() {
        for (interval, noise, within) in [(0.1, 0.0, 0.001), (60.0, 0.0, 0.001), (1.0, 5.0, 0.05)] {
            let estimates = estimate_motion(|time| steady(6.0, -0.4).at(time), interval, noise);
            assert_eq!(
                after(&estimates, 300.0).find(|fix| (fix.turn_rate.degrees() + 0.4).abs() >= within),
                None
            );
        }
    }

    #[test]
    fn one_alteration_is_followed_and_is_no_turn() {
        let altered = Kinematics { course: Angle::QUARTER_TURN, ..steady(6.0, 0.0).at(200.0) };
        let truth = |time| if time < 200.0 { steady(6.0, 0.0).at(time) } else { altered.at(time) };
        for (interval, noise, settled_by) in [(0.1, 0.0, 200.0), (1.0, 5.0, 230.0)] {
            let estimates = estimate_motion(truth, interval, noise);
            assert!(
                after(&estimates, settled_by)
                    .all(|fix| fix.course.abs_diff(Angle::QUARTER_TURN).degrees() < 5.0),
                "{noise}"
            );
            assert!(after(&estimates, settled_by).all(|fix| !fix.is_turning()));
        }
    }

    #[test]
    fn sharp_alterations_to_one_side_are_no_turn_but_small_steps_are() {
        for (step, is_turn) in [(120.0, false), (4.0, true)] {
            let altered = |fix: &Kinematics| {
                let then = fix.at(fix.time + 40.0);
                Some(Kinematics { course: then.course + Angle::from_degrees(step), ..then })
            };
            let legs: Vec<Kinematics> =
                std::iter::successors(Some(steady(6.0, 0.0)), altered).take(16).collect();
            let estimates = estimate_motion(|time| legs[(time / 40.0) as usize].at(time), 0.1, 0.0);
            assert_eq!(after(&estimates, 200.0).find(|fix| fix.is_turning() != is_turn), None);
        }
    }

    #[test]
    fn a_turn_that_has_ended_is_dropped() {
        let steadied = Kinematics { turn_rate: Angle::ZERO, ..steady(6.0, 0.5).at(200.0) };
        let estimates =
            estimate_motion(|time| if time < 200.0 { steady(6.0, 0.5) } else { steadied }.at(time), 0.1, 0.0);
        assert!(estimates[1990].is_turning() && after(&estimates, 205.0).all(|fix| !fix.is_turning()));
    }
}
