//! The orders that the search may give.

use super::cost::CostModel;
use super::manoeuvre::{Order, Pace, Steering};
use super::rollout::Rollout;
use super::threat::{ConflictThreshold, Threat};
use crate::autonomy::avoidance::trajectory::Trajectory;
use crate::autonomy::avoidance::{RouteEnd, Situation};
use crate::geometry::{Angle, Metres, Ray, Vector, greatest_where};

/// The first order's courses, in degrees either side of the way to the goal.
const FIRST_ALTERATIONS_DEG: [f64; 14] =
    [34.0, 4.0, 8.0, 12.0, 17.0, 24.0, 42.0, 50.0, 60.0, 75.0, 90.0, 115.0, 145.0, 175.0];
/// The courses of a later order, and of an order that also changes speed.
const COARSE_ALTERATIONS_DEG: [f64; 5] = [34.0, 15.0, 60.0, 90.0, 135.0];
/// The reduced speeds, as shares of the speed before the detour. They are under a half, so that they can be noticed.
const SLOW_SHARES: [f64; 2] = [0.45, 0.2];
/// A smaller reduction, which suits confined water.
const EASED_SHARE: f64 = 0.72;
/// The smallest change of an ordered course.
const MIN_ALTERATION: Angle = Angle::from_degrees(4.0);
/// Offsets are worked out for this many of the obstacles that block the way.
const MAX_OFFSET_THREATS: usize = 3;

/// The orders that suit one situation.
pub struct Options {
    paces: Vec<Pace>,
    offsets: Vec<Metres>,
    /// The orders to follow a contact that is ahead and goes the same way.
    following: Vec<Order>,
    base_course: Option<Angle>,
    /// The order that is in force.
    present: Order,
}

impl Options {
    pub fn new(model: &CostModel, intended: &Trajectory, present: Order) -> Self {
        let situation = model.situation;
        let engaged = || model.threats.iter().filter(|threat| threat.is_engaged);
        let start = &model.root().rollout;
        let follow =
            |threat: &Threat| Order { steering: Steering::Route, pace: Pace::Behind(threat.obstacle.id) };
        let may_follow =
            |threat: &&Threat| !situation.settings.hold_speed && can_be_followed(situation, threat);
        let mut offsets = Vec::new();
        for threat in engaged().take(MAX_OFFSET_THREATS) {
            offsets.extend(offsets_round(threat, start, intended, situation));
        }
        let tolerance = situation.vessel.outline.half_width() / 2.0;
        offsets.sort_by(|a: &f64, b| a.total_cmp(b));
        offsets.dedup_by(|a, b| (*a - *b).abs() < tolerance);
        offsets.retain(|offset| offset.abs() > tolerance);
        let leaders = || engaged().filter(may_follow);
        let mut paces = paces(situation);
        paces.extend(leaders().take(1).map(|threat| Pace::Speed(threat.obstacle.velocity.length())));
        Self {
            paces,
            offsets,
            following: leaders().map(follow).collect(),
            base_course: model.base_course(),
            present,
        }
    }

    /// The orders that may begin at the end of `rollout`. The likeliest come first, so that the rest are soon ruled out.
    pub fn after(&self, rollout: &Rollout) -> Vec<Order> {
        let is_first = rollout.legs().is_empty();
        let wanted = rollout.command_for(Order::RESUME).course;
        let mut orders = Vec::new();
        for &pace in &self.paces {
            let is_fine = is_first && pace == self.paces[0];
            let alterations = if is_fine { &FIRST_ALTERATIONS_DEG[..] } else { &COARSE_ALTERATIONS_DEG };
            let courses = alterations
                .iter()
                .flat_map(|&degrees| [degrees, -degrees])
                .map(|degrees| wanted + Angle::from_degrees(degrees));
            // A vessel that is stopping cannot hold a line.
            let offsets = self.offsets.iter().filter(|_| pace != Order::STOP.pace);
            let steerings = (offsets.map(|&offset| Steering::Offset(offset))).chain([Steering::Route]).chain(
                self.base_course
                    .into_iter()
                    .chain(courses)
                    .chain([rollout.state.heading])
                    .map(Steering::Course),
            );
            orders.extend(steerings.map(|steering| Order { steering, pace }));
        }
        orders.extend(&self.following);
        if is_first {
            orders.retain(|&order| !is_nearly(order, self.present));
            orders.insert(0, self.present);
        }
        orders.retain(|&order| order != Order::RESUME);
        orders
    }
}

/// Whether two orders differ too little to be worth a switch.
fn is_nearly(a: Order, b: Order) -> bool {
    match (a.steering, b.steering) {
        (Steering::Course(first), Steering::Course(second)) => {
            a.pace == b.pace && first.abs_diff(second) < MIN_ALTERATION
        }
        _ => a == b,
    }
}

fn paces(situation: &Situation) -> Vec<Pace> {
    let Situation { nominal_speed, vessel, settings, goal, .. } = *situation;
    let present = if nominal_speed < vessel.cruise_speed { Pace::Speed(nominal_speed) } else { Pace::Route };
    if settings.hold_speed {
        return vec![present];
    }
    let base_speed = match &goal.end {
        RouteEnd::Station(station) if situation.is_escorting => {
            station.motion.speed.min(nominal_speed).max(nominal_speed / 3.0)
        }
        _ => nominal_speed,
    };
    let shares = SLOW_SHARES.into_iter().chain([0.0, EASED_SHARE]);
    let mut paces = vec![present];
    for pace in [Pace::Route].into_iter().chain(shares.map(|share| Pace::Speed(share * base_speed))) {
        if !paces.contains(&pace) {
            paces.push(pace);
        }
    }
    paces
}

/// Whether the contact is ahead and goes own ship's way, where there may be no room to overtake.
fn can_be_followed(situation: &Situation, threat: &Threat) -> bool {
    let obstacle = threat.obstacle;
    match obstacle.passage() {
        Some(passage) => passage.is_leading(),
        None => {
            let ahead = situation.goal_bearing().unit();
            let is_along = |direction: Vector| direction.normalize_or_zero().dot(ahead) > 0.85;
            obstacle.is_moving()
                && is_along(obstacle.velocity)
                && is_along(obstacle.position - situation.own.state.position)
                && !obstacle.has_sea_room()
        }
    }
}

/// The offsets that pass `threat` on each side at the planned distance, or with as much room as the land allows.
fn offsets_round(
    threat: &Threat,
    start: &Rollout,
    intended: &Trajectory,
    situation: &Situation,
) -> Vec<Metres> {
    let Situation { waters, goal, .. } = *situation;
    let has_line = goal
        .points
        .first()
        .map_or(situation.is_escorting, |point| point.leg.is_held || threat.obstacle.confinement.is_some());
    let Some(conflict) = threat.conflict(intended, ConflictThreshold::Warning).filter(|_| has_line) else {
        return Vec::new();
    };
    let Some(line) = start.guidance.line_near(intended.position_at(conflict.time), conflict.time) else {
        return Vec::new();
    };
    let keel = threat.centre_line_at(conflict.time);
    let place = line.pose_after(line.along(intended.position_at(conflict.time)), 0.0);
    let line = Ray::from(place);
    let mut offsets = Vec::new();
    for side in [1.0, -1.0] {
        let edge = (side * line.abeam(keel.from)).max(side * line.abeam(keel.to));
        let is_clear = |offset| {
            waters.is_leg_clear(
                place.position,
                place.position + place.heading.starboard() * side * offset,
                waters.clearance(),
            )
        };
        let wanted = [
            threat.planned_distance(),
            threat.obstacle.zones.safe,
            threat.obstacle.zones.safe + threat.cluster_extent,
        ];
        offsets.extend(wanted.map(|distance| side * greatest_where((edge + distance).max(0.0), is_clear)));
    }
    offsets
}
