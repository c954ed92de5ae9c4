//! The helmsman of a contact that reacts: a few rules of thumb that keep the COLREGs towards own ship.
//!
//! It shares no code with own ship's planner, so that it can be used to test that planner.

use crate::chart::Waters;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Seconds};
use crate::mission::{Movement, SimulatedVessel};
use crate::tick::Tick;
use crate::vessel::{CourseAndSpeed, Cpa, Kinematics, NavStatus, is_making_way};

/// The passing distance that the helmsman wants, in lengths of the longer vessel. It is 0.6 NM for ships of 160 m.
const PASSING_LENGTHS: f64 = 7.0;
const MIN_PASSING_DISTANCE: Metres = 40.0;
const MAX_PASSING_DISTANCE: Metres = 1852.0;
/// The give-way vessel acts within this many passing distances, or within [`MIN_ACTION_TIME`] of the CPA.
const GIVE_WAY_RANGE: f64 = 6.0;
const MIN_ACTION_TIME: Seconds = 60.0;
/// The stand-on vessel acts within this many passing distances, if the CPA is under half of one.
const STAND_ON_RANGE: f64 = 2.0;
/// The alterations to starboard that are tried, in degrees. The first that gives the passing distance is made.
const ALTERATIONS_DEG: [f64; 4] = [30.0, 45.0, 60.0, 90.0];
const TURN_RADIUS_IN_LENGTHS: f64 = 2.5;
const MAX_TURN_RATE: Angle = Angle::from_degrees(10.0);
/// The time to stop from full speed, for each metre of length.
const STOPPING_TIME_PER_METRE: Seconds = 1.0;

/// What the helmsman can see.
pub struct Surroundings<'a> {
    pub own: Kinematics,
    pub own_length: Metres,
    pub waters: &'a Waters,
    pub visibility: Metres,
}

/// The voyage that a contact has left in order to avoid own ship, and the action that she is taking.
#[derive(Debug)]
pub struct Helmsman {
    /// The waypoints that are still ahead, the next one last.
    waypoints: Vec<Point>,
    /// The course after the last waypoint, and the speed throughout.
    voyage: CourseAndSpeed,
    action: Option<CourseAndSpeed>,
}

impl Helmsman {
    /// Takes the helm of `vessel` if she must act now. Until then she moves exactly as the mission says.
    pub fn take_over(vessel: &SimulatedVessel, motion: &Kinematics, around: &Surroundings) -> Option<Self> {
        let action = avoiding_action(vessel, motion, around)?;
        let (waypoints, course) = match &vessel.movement {
            Movement::Route { line, speed } => {
                let passed = line.distances().partition_point(|&at| at <= speed * motion.time);
                (line.points()[passed..].iter().rev().copied().collect(), line.pose_at(line.length()).heading)
            }
            Movement::Course(_) | Movement::Track(_) => (Vec::new(), motion.course),
        };
        Some(Self { waypoints, voyage: CourseAndSpeed { course, speed: motion.speed }, action: Some(action) })
    }

    /// The vessel's motion for the next tick.
    pub fn steer(
        &mut self,
        vessel: &SimulatedVessel,
        motion: Kinematics,
        around: &Surroundings,
    ) -> Kinematics {
        let length = vessel.outline.length().max(1.0);
        let turn_radius = TURN_RADIUS_IN_LENGTHS * length;
        let is_passed = |waypoint: &mut Point| {
            let offset = *waypoint - motion.position;
            offset.length() < length
                || (offset.length() < 4.0 * turn_radius && offset.dot(motion.course.unit()) < 0.0)
        };
        self.waypoints.pop_if(is_passed);
        let course =
            self.waypoints.last().map_or(self.voyage.course, |&next| Angle::of(next - motion.position));
        let resumed = Kinematics { course, speed: self.voyage.speed, ..motion };
        let cpa = cpa_between(&resumed, &around.own);
        let is_clear = cpa.time == 0.0 || cpa.distance >= passing_distance(vessel, around);
        self.action = match self.action {
            Some(action)
                if !is_clear && is_afloat(vessel, &motion, action.course, 2.0 * turn_radius, around) =>
            {
                Some(action)
            }
            _ => avoiding_action(vessel, &resumed, around),
        };

        let wanted = self.action.unwrap_or(CourseAndSpeed { course, speed: self.voyage.speed });
        let max_turn =
            Angle::from_radians(self.voyage.speed / turn_radius).clamped(MAX_TURN_RATE) * Tick::LENGTH;
        let max_change: MetresPerSecond =
            self.voyage.speed / (STOPPING_TIME_PER_METRE * length) * Tick::LENGTH;
        Kinematics {
            course: motion.course + motion.course.turn_to(wanted.course).clamped(max_turn),
            speed: motion.speed + (wanted.speed - motion.speed).clamp(-max_change, max_change),
            ..motion
        }
    }
}

/// The course and speed that the rules ask of `vessel` now, or `None` if she should hold on.
fn avoiding_action(
    vessel: &SimulatedVessel,
    motion: &Kinematics,
    around: &Surroundings,
) -> Option<CourseAndSpeed> {
    let passing = passing_distance(vessel, around);
    let offset = around.own.position - motion.position;
    let cpa = cpa_between(motion, &around.own);
    if !is_making_way(motion.speed) || cpa.time == 0.0 || cpa.distance >= passing {
        return None;
    }
    let bearing = motion.course.turn_to(Angle::of(offset)).degrees();
    let aspect = around.own.course.turn_to(Angle::of(-offset)).degrees();
    let is_head_on = bearing.abs() < 10.0 && aspect.abs() < 10.0;
    let is_overtaking = aspect.abs() > 112.5 || !is_making_way(around.own.speed);
    let is_power_driven = vessel.status.is_none_or(|status| status == NavStatus::Power);
    let has_own_ship_to_starboard = (0.0..112.5).contains(&bearing);
    let gives_way = is_overtaking
        || offset.length() > around.visibility
        || (is_power_driven && (is_head_on || has_own_ship_to_starboard));
    let must_act = match gives_way {
        true => offset.length() < GIVE_WAY_RANGE * passing || cpa.time < MIN_ACTION_TIME,
        false => {
            offset.length() < STAND_ON_RANGE * passing
                && cpa.distance < passing / 2.0
                && bearing.abs() <= 112.5
        }
    };
    if !must_act || vessel.status == Some(NavStatus::NotUnderCommand) {
        return None;
    }
    let courses = ALTERATIONS_DEG.map(|degrees| motion.course + Angle::from_degrees(degrees));
    let distance_on = |course: Angle| cpa_between(&Kinematics { course, ..*motion }, &around.own).distance;
    let afloat =
        || courses.into_iter().filter(|&course| is_afloat(vessel, motion, course, 2.0 * passing, around));
    let widest = || afloat().max_by(|a, b| distance_on(*a).total_cmp(&distance_on(*b)));
    match afloat().find(|&course| distance_on(course) >= passing).or_else(widest) {
        Some(course) => Some(CourseAndSpeed { course, speed: motion.speed }),
        // There is no room to turn. A vessel that is meeting own ship keeps to her side, and any other slows.
        None => (!is_head_on
            && cpa.distance < passing / PASSING_LENGTHS
            && motion.course.abs_diff(around.own.course).degrees() < 110.0)
            .then_some(CourseAndSpeed {
                course: motion.course,
                speed: motion.speed.min(around.own.speed) / 2.0,
            }),
    }
}

fn passing_distance(vessel: &SimulatedVessel, around: &Surroundings) -> Metres {
    (PASSING_LENGTHS * vessel.outline.length().max(around.own_length))
        .clamp(MIN_PASSING_DISTANCE, MAX_PASSING_DISTANCE)
}

fn cpa_between(vessel: &Kinematics, own: &Kinematics) -> Cpa {
    Cpa::new(own.position - vessel.position, own.velocity() - vessel.velocity())
}

/// Whether `vessel` has water for a `run` on `course`.
fn is_afloat(
    vessel: &SimulatedVessel,
    motion: &Kinematics,
    course: Angle,
    run: Metres,
    around: &Surroundings,
) -> bool {
    around.waters.is_leg_clear(
        motion.position,
        motion.position + course.unit() * run,
        vessel.outline.half_width(),
    )
}
