//! Keeps own ship on station: chooses a control law, stands off when she must, and says when she needs a plan.

use super::StationTrack;
use super::control::ControlLaw;
use super::rollout::{Conflict, KeepingRollout};
use super::wake::Wake;
use crate::autonomy::tracking::Contact;
use crate::chart::{Surface, Waters};
use crate::geometry::{Angle, Metres, Seconds};
use crate::vessel::{Demand, NavStatus, ROUND_TURN, TimedState, VesselModel, is_making_way};

/// The control law is chosen again at this interval.
const REVIEW_INTERVAL: Seconds = 2.0;
/// A review looks ahead by this many of own ship's response times, and at least a minute.
const REVIEW_RESPONSE_TIMES: f64 = 20.0;
/// The longest time that own ship takes to reach a station without a plan, unless she is already beside it.
const MAX_JOINING_TIME: Seconds = 480.0;
/// Own ship may wait for a target that is coming up astern within this range, 0.7 NM. From further ahead she goes
/// back to meet her.
const MAX_WAITING_RANGE: Metres = 1300.0;
/// A degree of turning costs as much as this delay. So own ship waits six minutes to save a full circle.
const DELAY_PER_DEGREE: Seconds = 1.0;
/// Own ship asks for a plan round land this long before she would have to stop for it.
const PLANNING_TIME: Seconds = 8.0;
/// The station is lost at this multiple of the distance within which own ship joins it without a plan.
const LOST_FACTOR: f64 = 1.5;
/// A stopped ship whose side is within this distance of the shore is at a berth. It allows for a coarse chart.
const BERTH_DISTANCE: Metres = 30.0;
/// Own ship goes round to regain a stopped station only after this time and ten reports, in case the target moves on.
const MIN_WAIT: Seconds = 45.0;
/// With reports further apart than this, the target may have turned or stopped long before own ship learns of it.
const SPARSE_INTERVAL: Seconds = 1.5;

/// After a turn, the wake leads back to a station astern when the target has run the station's range. Own ship steers
/// for the station itself only if that takes under this share of the time.
const WAKE_TIME_SHARE: f64 = 0.75;
/// Own ship leaves the wake if the way along it is this many times the straight distance to the target.
const MAX_WAKE_DETOUR: f64 = 1.5;

/// Own ship is following the target if her heading and the target's course are within this angle of the target's bearing.
const MAX_FOLLOWING_ANGLE: Angle = Angle::from_degrees(60.0);

/// What station keeping knows in one tick.
#[derive(Clone, Copy)]
pub struct KeepingInputs<'a> {
    /// Own ship's state through the water, and the mission time.
    pub own: TimedState,
    pub track: &'a StationTrack,
    pub target: &'a Contact,
    pub vessel: &'a VesselModel,
    pub waters: &'a Waters,
}

/// Why own ship waits clear of the target, and does not close the station.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum StandOff {
    #[error("standing off: the target has berthed")]
    Berthed,
    #[error("standing off: the target has stopped, and the station is out of reach without going round")]
    Stopped,
    #[error("standing off: the target has gone where own ship cannot follow")]
    NoWater,
}

/// Why station keeping needs the route planner.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PlanNeeded {
    /// Own ship cannot reach the station, which is this far away.
    OutOfReach(Metres),
    LandInTheWay,
}

/// The state of station keeping.
#[derive(Debug)]
pub struct StationKeeper {
    law: ControlLaw,
    /// The path that the last review predicted.
    path: Vec<TimedState>,
    /// Whether that path keeps clear of the target.
    pub is_clear_of_target: bool,
    pub stand_off: Option<StandOff>,
    pub plan_needed: Option<PlanNeeded>,
    next_review: Seconds,
    /// Since when own ship has been unable to reach a station that is stopped or very slow.
    stalled_since: Option<Seconds>,
    has_target_moved: bool,
}

impl Default for StationKeeper {
    fn default() -> Self {
        Self {
            law: ControlLaw::Station,
            path: Vec::new(),
            is_clear_of_target: false,
            stand_off: None,
            plan_needed: None,
            next_review: 0.0,
            stalled_since: None,
            has_target_moved: false,
        }
    }
}

impl StationKeeper {
    /// Whether station keeping should bring own ship onto the station, in place of the rest of her `planned` path.
    /// The path is empty if she has no plan.
    pub fn should_take_over(inputs: &KeepingInputs, planned: &[TimedState]) -> bool {
        let KeepingInputs { own, track, vessel, waters, .. } = *inputs;
        let target = track.target.at(own.time);
        let to_target = target.position - own.state.position;
        let off_course = own.state.heading.abs_diff(track.heading_at(own.time));
        let can_wait = off_course < MAX_FOLLOWING_ANGLE
            && to_target.dot(target.velocity()) < 0.0
            && to_target.length() < MAX_WAITING_RANGE;
        if inputs.distance_to_station() > track.joining_distance(vessel) && !can_wait {
            return false;
        }
        let is_following = is_making_way(target.speed)
            && to_target.length() < 2.0 * track.station.range
            && [own.state.heading, target.course]
                .iter()
                .all(|course| course.abs_diff(Angle::of(to_target)) < MAX_FOLLOWING_ANGLE);
        // With sparse reports or land nearby, own ship may follow the target well and never be exactly on station.
        if is_following && track.station.is_astern() {
            return choose_law(inputs).time_in_hand() > 2.0 * inputs.stopping_time();
        }
        // A large turn at speed and close to the target needs the margins of a plan.
        let room = (track.keep_off_share(own.state.position, own.time) - 1.0) * track.keep_off.radius;
        if !planned.is_empty() && off_course > MAX_FOLLOWING_ANGLE && room < 3.0 * vessel.turn_radius {
            return false;
        }
        let cost = |time: Seconds, turning: Angle| time + DELAY_PER_DEGREE * turning.degrees();
        let plan_cost = planned.last().filter(|_| !inputs.is_current_strong()).map_or(f64::INFINITY, |end| {
            let turns = planned
                .windows(2)
                .map(|pair| pair[0].state.heading.abs_diff(pair[1].state.heading).radians());
            cost(end.time - planned[0].time, Angle::from_radians(turns.sum()))
        });
        let rollout = KeepingRollout::simulate(ControlLaw::Station, inputs, plan_cost.min(MAX_JOINING_TIME));
        rollout.settled.is_some_and(|after| {
            rollout.conflict.is_none()
                && rollout.turning < ROUND_TURN
                && cost(after, rollout.turning) <= plan_cost
                && track.can_be_taken(own.time + after, waters, vessel, waters.clearance())
        })
    }

    /// Chooses the control law again if that is due, and updates `stand_off` and `plan_needed`.
    pub fn review(&mut self, inputs: &KeepingInputs) {
        let KeepingInputs { own, track, target, vessel, waters } = *inputs;
        if own.time < self.next_review {
            return;
        }
        self.next_review = own.time + REVIEW_INTERVAL;
        let rollout = choose_law(inputs);
        let distance = inputs.distance_to_station();
        let is_target_moving = is_making_way(track.target.speed);
        self.has_target_moved |= is_target_moving;

        let is_too_slow_to_wait_for = track.speed_through_water() * MAX_JOINING_TIME < distance
            || !is_making_way(track.speed_through_water());
        let is_stalled = rollout.settled.is_none() && is_too_slow_to_wait_for;
        self.stalled_since = is_stalled.then(|| self.stalled_since.unwrap_or(own.time));
        // A ship that has stopped and still reports being under way is manoeuvring, or at a terminal.
        let will_move_on =
            self.has_target_moved && !is_target_moving && target.status == Some(NavStatus::Power);
        let wait = MIN_WAIT + 10.0 * target.report_interval;
        let has_waited = !will_move_on && self.stalled_since.is_some_and(|since| own.time - since >= wait);

        // Once own ship has begun to stop for land, she goes on only if the way is clear for twice as long.
        let stopping_time = inputs.stopping_time() + 3.0 * REVIEW_INTERVAL;
        let least_time =
            if self.stand_off == Some(StandOff::NoWater) { 2.0 * stopping_time } else { stopping_time };
        let is_land_near = matches!(rollout.conflict, Some(Conflict::Land(after)) if after < least_time);

        self.stand_off = match () {
            () if !is_target_moving
                && (self.has_target_moved || is_stalled)
                && !is_land_near
                && is_berthed(target, waters) =>
            {
                Some(StandOff::Berthed)
            }
            () if is_land_near => Some(StandOff::NoWater),
            () if is_stalled && !is_target_moving && !has_waited => Some(StandOff::Stopped),
            () => None,
        };
        // A plan must not race round the land to meet a ship that has really stopped or turned before it.
        let is_prediction_doubtful = track.report_interval > SPARSE_INTERVAL
            && (waters.surface_at(target.motion.position) != Surface::Water
                || target.room_ahead(waters).is_some());
        // A station astern is given up only when the wake is closed too, and any other while there is time to turn.
        let is_land_ahead = !track.station.is_astern()
            && matches!(rollout.conflict, Some(Conflict::Land(after)) if after < stopping_time + PLANNING_TIME);
        let is_waiting =
            (track.pose_at(own.time).position - own.state.position).dot(track.motion.velocity()) < 0.0;
        let waiting_distance = if is_waiting { MAX_WAITING_RANGE + track.station.range } else { 0.0 };
        let is_lost = distance > LOST_FACTOR * track.joining_distance(vessel).max(waiting_distance);
        self.plan_needed = match self.stand_off {
            None if is_land_ahead => Some(PlanNeeded::LandInTheWay),
            Some(StandOff::NoWater) => (!is_prediction_doubtful).then_some(PlanNeeded::LandInTheWay),
            Some(StandOff::Berthed | StandOff::Stopped) => None,
            None => (has_waited || is_lost).then_some(PlanNeeded::OutOfReach(distance)),
        };
        self.is_clear_of_target = rollout.conflict != Some(Conflict::Target);
        self.law = rollout.law;
        self.path = rollout.path;
    }

    /// The rate of turn, and the speed through the water.
    pub fn demand(&self, track: &StationTrack, vessel: &VesselModel, own: &TimedState) -> Demand {
        let demand = self.law.demand(track, vessel, &own.state, own.time);
        if self.stand_off != Some(StandOff::NoWater) {
            return demand;
        }
        let drift = track.current.length();
        if is_making_way(drift) && own.state.speed() < 2.0 * drift {
            return Demand::new(vessel.yaw_rate_towards(&own.state, Angle::of(-track.current)), drift);
        }
        Demand::new(if is_making_way(own.state.speed()) { demand.yaw_rate } else { 0.0 }, 0.0)
    }

    /// The part of the predicted path that is still ahead at `now`.
    pub fn path_ahead(&self, now: Seconds) -> &[TimedState] {
        &self.path[self.path.partition_point(|sample| sample.time < now)..]
    }
}

impl KeepingInputs<'_> {
    /// The time that own ship takes to stop from her own speed, or from the station's if that is higher.
    pub(super) fn stopping_time(&self) -> Seconds {
        let speed = self.own.state.speed().max(self.track.target.speed);
        self.vessel.characteristics.response_time + speed / self.vessel.deceleration(speed / 2.0)
    }

    /// Whether the current is strong beside the station's speed. A plan is made for still water, and own ship cannot
    /// then follow its slow end.
    pub fn is_current_strong(&self) -> bool {
        self.track.current.length() > 0.3 * self.track.motion.speed
    }

    fn distance_to_station(&self) -> Metres {
        self.own.state.position.distance(self.track.pose_at(self.own.time).position)
    }
}

/// Rolls out the control laws in order of preference, and returns the first that has no conflict.
fn choose_law(inputs: &KeepingInputs) -> KeepingRollout {
    let KeepingInputs { own, track, target, vessel, .. } = *inputs;
    let horizon = (REVIEW_RESPONSE_TIMES * vessel.characteristics.response_time)
        .max(60.0)
        .max(2.0 * inputs.stopping_time());
    let simulate = |law| KeepingRollout::simulate(law, inputs, horizon);
    if !track.station.is_astern() {
        return simulate(ControlLaw::Station);
    }
    let range = track.station.range;
    let is_target_moving = is_making_way(track.target.speed);
    // With sparse reports the station swings with the noise of the target's course, and is not worth chasing.
    let is_sparse = is_target_moving && track.report_interval > SPARSE_INTERVAL;
    let mut best = None;
    if !is_sparse {
        let rollout = simulate(ControlLaw::Station);
        let time_along_wake = WAKE_TIME_SHARE * range / track.target.speed;
        let is_in_reach = rollout.reached.is_some_and(|after| after < time_along_wake)
            && track.motion.speed < 0.9 * vessel.cruise_speed
            && inputs.waters.surface_at(track.pose_at(own.time).position) == Surface::Water;
        // A ship at anchor has no wake, and in a current own ship can always drop back onto the station.
        let is_anchored = !is_target_moving && is_making_way(track.speed_through_water());
        if (is_in_reach || is_anchored) && rollout.conflict.is_none() {
            return rollout;
        }
        best = Some(rollout);
    }
    let wake = Wake::new(target, range, own.time);
    let target_position = track.target.at(own.time).position;
    let distance_astern = wake.distance_astern(own.state.position, target_position);
    if distance_astern < range / 4.0 {
        return best.unwrap_or_else(|| simulate(ControlLaw::Station));
    }
    // Pursuit and a long look-ahead cut corners. A short one stays in the water that the target has used.
    let doubles_back = distance_astern > MAX_WAKE_DETOUR * own.state.position.distance(target_position);
    let along_wake = |look_ahead| ControlLaw::Wake { wake: wake.clone(), look_ahead };
    let shortest = vessel.turn_radius.max(3.0 * vessel.response_time(&own.state) * own.state.speed());
    let first =
        if is_sparse || doubles_back { ControlLaw::Pursuit } else { along_wake(shortest.max(range / 2.0)) };
    let laws = [first, along_wake(shortest)].into_iter().chain(is_sparse.then_some(ControlLaw::Station));
    for rollout in laws.map(simulate) {
        if rollout.conflict.is_none() {
            return rollout;
        }
        best = best.filter(|best| best.time_in_hand() >= rollout.time_in_hand()).or(Some(rollout));
    }
    best.expect("two laws were tried")
}

/// Whether a stopped `target` is at a berth, by her own report or by the chart.
fn is_berthed(target: &Contact, waters: &Waters) -> bool {
    let position = target.motion.position;
    let keel = target.outline.centre_line(position);
    let margin = target.outline.half_width() + BERTH_DISTANCE;
    target.status == Some(NavStatus::Moored)
        || waters.surface_at(position) != Surface::Water
        || [keel.from, keel.to].into_iter().any(|end| !waters.is_leg_clear(position, end, margin))
}
