//! The tracker: from reports, noisy or sparse, to what is believed of one vessel.

use std::sync::Arc;

use super::filter::Filter;
use super::turn::TurnWatch;
use crate::geometry::{Angle, MetresPerSecond, Seconds};
use crate::vessel::{ContactId, Kinematics, Outline, Report, Uncertainty, VesselInfo, VesselState};

/// With more doubt than this in her velocity, a contact that seems stopped may as well be moving.
const UNKNOWN_MOTION: MetresPerSecond = 1.5;
/// A vessel is taken as stopped until her speed is this many times the doubt in it.
const SIGNIFICANT: f64 = 3.5;
const STOPPED: MetresPerSecond = 0.2;
/// Her radius, and her heading while she is stopped, are means over about this many reports.
const MEAN_OVER: f64 = 50.0;

#[derive(Debug, Clone)]
pub struct Contact {
    pub id: ContactId,
    pub info: Arc<VesselInfo>,
    pub outline: Outline,
    /// As of her last report.
    pub motion: Kinematics,
    filter: Filter,
    turn: TurnWatch,
    reports: f64,
}

impl Contact {
    /// As her first report has her.
    pub fn new(report: &Report) -> Self {
        let mut contact = Self {
            id: report.id,
            info: report.info.clone(),
            outline: report.outline,
            motion: Kinematics::straight(report.fix.time, report.fix.position, Angle::ZERO, 0.0),
            filter: Filter::new(report.fix.position, report.fix.velocity(), report.uncertainty),
            turn: TurnWatch::default(),
            reports: 0.0,
        };
        contact.update(report);
        contact
    }

    /// The contact at `now`, by dead reckoning from her last report.
    pub fn state_at(&self, now: Seconds) -> VesselState {
        VesselState { id: self.id, info: self.info.clone(), motion: self.motion.at(now) }
    }

    pub fn is_motion_known(&self) -> bool {
        self.motion.speed > 0.0 || self.uncertainty().velocity < UNKNOWN_MOTION
    }

    pub fn uncertainty(&self) -> Uncertainty {
        self.filter.doubt()
    }

    pub(super) fn update(&mut self, report: &Report) {
        if self.reports > 0.0 {
            self.filter.predict(report.fix.time - self.motion.time, self.motion.turn_rate);
            self.filter.update(report.fix.position, report.fix.velocity(), report.uncertainty);
        }
        self.info = report.info.clone();
        self.reports = (self.reports + 1.0).min(MEAN_OVER);
        let radius = self.outline.radius + (report.outline.radius - self.outline.radius) / self.reports;
        self.outline = Outline { radius, ..report.outline };

        let (time, position, velocity) = (report.fix.time, self.filter.position(), self.filter.velocity());
        let (speed, doubt) = (velocity.length(), self.uncertainty().velocity);
        // The doubt that a manoeuvre brings is no reason to think that a moving vessel has stopped.
        let was_moving = self.motion.speed > 0.0;
        self.motion = if speed > SIGNIFICANT * doubt
            || (was_moving && speed > doubt.min(self.motion.speed / 2.0) + STOPPED)
        {
            let course = Angle::of(velocity);
            self.turn.note(time, course, Angle::from_radians(doubt / speed));
            Kinematics { time, position, course, speed, turn_rate: self.turn.rate() }
        } else {
            self.turn = TurnWatch::default();
            let swing = report.fix.course.map_or(Angle::ZERO, |course| self.motion.course.turn_to(course));
            Kinematics::straight(time, position, self.motion.course + swing * (1.0 / self.reports), 0.0)
        };
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_distr::StandardNormal;

    use super::*;
    use crate::autonomy::tracking::ContactTable;
    use crate::geometry::{Metres, Point, Seconds, Vector};

    /// What is believed after each report of `truth`. Course and speed are reported only if position is exact.
    fn track(truth: impl Fn(Seconds) -> Kinematics, interval: Seconds, noise: Metres) -> Vec<Kinematics> {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let mut table = ContactTable::default();
        let hear = |index: u32| {
            let fix = truth(f64::from(index) * interval);
            table.update(&Report {
                id: ContactId::Target,
                info: VesselInfo::named("target").into(),
                outline: Outline { radius: 10.0, half_length: Vector::ZERO },
                fix: crate::vessel::Fix {
                    time: fix.time,
                    position: fix.position
                        + Vector::from([(); 2].map(|()| rng.sample(StandardNormal))) * noise,
                    course: (noise == 0.0).then_some(fix.course),
                    speed: (noise == 0.0).then_some(fix.speed),
                },
                uncertainty: Uncertainty { position: noise, velocity: 0.0 },
            });
            table.target().unwrap().motion
        };
        (0..(600.0 / interval) as u32).map(hear).collect()
    }

    fn after(fixes: &[Kinematics], time: Seconds) -> impl Iterator<Item = &Kinematics> {
        fixes.iter().filter(move |fix| fix.time >= time)
    }

    fn steady(speed: MetresPerSecond, degrees_per_second: f64) -> Kinematics {
        let turn_rate = Angle::from_degrees(degrees_per_second);
        Kinematics { turn_rate, ..Kinematics::straight(0.0, Point::ZERO, Angle::from_degrees(350.0), speed) }
    }

    #[test]
    fn noisy_positions_give_course_and_speed_and_no_turn() {
        let truth = steady(6.0, 0.0);
        for fix in after(&track(|time| truth.at(time), 1.0, 10.0), 60.0) {
            assert!(fix.velocity().distance(truth.velocity()) < 0.45 && !fix.is_turning(), "{fix:?}");
        }
    }

    #[test]
    fn a_rock_does_not_move_however_noisy() {
        assert!(track(|time| steady(0.0, 0.0).at(time), 1.0, 10.0).iter().all(|fix| fix.speed == 0.0));
    }

    #[test]
    fn a_steady_turn_is_found_in_exact_sparse_and_noisy_reports() {
        for (interval, noise, within) in [(0.1, 0.0, 0.001), (60.0, 0.0, 0.001), (1.0, 5.0, 0.05)] {
            let fixes = track(|time| steady(6.0, -0.4).at(time), interval, noise);
            assert_eq!(
                after(&fixes, 300.0).find(|fix| (fix.turn_rate.degrees() + 0.4).abs() >= within),
                None
            );
        }
    }

    #[test]
    fn one_alteration_is_followed_and_is_no_turn() {
        let altered = Kinematics { course: Angle::RIGHT, ..steady(6.0, 0.0).at(200.0) };
        let truth = |time| if time < 200.0 { steady(6.0, 0.0).at(time) } else { altered.at(time) };
        for (interval, noise, by) in [(0.1, 0.0, 200.0), (1.0, 5.0, 230.0)] {
            let fixes = track(truth, interval, noise);
            assert!(after(&fixes, by).all(|fix| fix.course.apart(Angle::RIGHT).degrees() < 5.0), "{noise}");
            assert!(after(&fixes, by).all(|fix| !fix.is_turning()));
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
            let fixes = track(|time| legs[(time / 40.0) as usize].at(time), 0.1, 0.0);
            assert_eq!(after(&fixes, 200.0).find(|fix| fix.is_turning() != is_turn), None);
        }
    }

    #[test]
    fn a_turn_that_has_ended_is_dropped() {
        let steadied = Kinematics { turn_rate: Angle::ZERO, ..steady(6.0, 0.5).at(200.0) };
        let fixes = track(|time| if time < 200.0 { steady(6.0, 0.5) } else { steadied }.at(time), 0.1, 0.0);
        assert!(fixes[1990].is_turning() && after(&fixes, 205.0).all(|fix| !fix.is_turning()));
    }
}
