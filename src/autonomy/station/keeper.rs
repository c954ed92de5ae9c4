//! Keeps own ship on station: reviews the control law, stands off when she must, and says when she needs a plan.

use super::control::ControlLaw;
use super::law_choice::choose_law;
use super::rollout::{Conflict, KeepingRollout};
use super::takeover::MAX_WAITING_RANGE;
use super::{KeepingInputs, StationTrack};
use crate::autonomy::tracking::Contact;
use crate::chart::{Surface, Waters};
use crate::geometry::{Angle, Metres, Seconds};
use crate::vessel::{Demand, NavStatus, TimedState, VesselModel, is_making_way};

/// The control law is chosen again at this interval.
const REVIEW_INTERVAL: Seconds = 2.0;
/// Own ship begins to stop for land this long before she must, because the next review may find less room.
const STOPPING_MARGIN: Seconds = 6.0;
/// She asks for a plan round the land this long before that.
const PLANNING_TIME: Seconds = 2.0;
/// The station is lost at this multiple of the distance within which own ship joins it without a plan.
const LOST_FACTOR: f64 = 1.5;
/// While she stands off, own ship follows the wake no nearer than this multiple of the range.
const STAND_OFF_RANGE_FACTOR: f64 = 1.25;
/// A stopped ship whose side is within this distance of the shore is at a berth. It allows for a coarse chart.
const BERTH_DISTANCE: Metres = 30.0;
/// Own ship goes round to regain a stopped station only after this time and [`REPORTS_TO_WAIT`] reports, in case
/// the target moves on.
const MIN_WAIT: Seconds = 45.0;
const REPORTS_TO_WAIT: f64 = 10.0;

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
#[derive(Debug, Default)]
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

impl StationKeeper {
    /// Chooses the control law again if that is due, and updates `stand_off` and `plan_needed`.
    pub fn review(&mut self, inputs: &KeepingInputs) {
        let KeepingInputs { own, track, .. } = *inputs;
        if own.time < self.next_review {
            return;
        }
        self.next_review = own.time + REVIEW_INTERVAL;
        self.has_target_moved |= is_making_way(track.target.speed);
        let rollout = choose_law(inputs, self.is_following_real_ship(inputs.target));
        let is_stalled = rollout.settled.is_none() && !inputs.can_wait_for_station();
        self.stalled_since = is_stalled.then(|| self.stalled_since.unwrap_or(own.time));

        self.stand_off = self.reason_to_stand_off(inputs, &rollout);
        self.plan_needed = self.reason_to_plan(inputs, &rollout);
        self.is_clear_of_target = rollout.conflict != Some(Conflict::Target);
        self.law = rollout.law;
        self.path = rollout.path;
    }

    fn reason_to_stand_off(&self, inputs: &KeepingInputs, rollout: &KeepingRollout) -> Option<StandOff> {
        // Once own ship has begun to stop for land, she goes on only if the way is clear for twice as long.
        let factor = if self.stand_off == Some(StandOff::NoWater) { 2.0 } else { 1.0 };
        let is_stalled = self.stalled_since.is_some();
        if rollout.meets_land_within(factor * (inputs.stopping_time() + STOPPING_MARGIN)) {
            Some(StandOff::NoWater)
        } else if is_making_way(inputs.track.target.speed) {
            None
        } else if self.stand_off == Some(StandOff::Berthed)
            || (self.has_target_moved && is_berthed(inputs.target, inputs.waters))
        {
            Some(StandOff::Berthed)
        } else {
            (is_stalled && !self.has_waited_long_enough(inputs)).then_some(StandOff::Stopped)
        }
    }

    fn reason_to_plan(&self, inputs: &KeepingInputs, rollout: &KeepingRollout) -> Option<PlanNeeded> {
        let KeepingInputs { own, track, vessel, .. } = *inputs;
        match self.stand_off {
            Some(StandOff::Berthed | StandOff::Stopped) => None,
            Some(StandOff::NoWater) => (!inputs.is_target_near_shore()).then_some(PlanNeeded::LandInTheWay),
            // A station astern is given up only when the wake is closed too, and any other while there is time to turn.
            None if !track.station.is_astern()
                && rollout.meets_land_within(inputs.stopping_time() + STOPPING_MARGIN + PLANNING_TIME) =>
            {
                Some(PlanNeeded::LandInTheWay)
            }
            None => {
                let to_station = track.pose_at(own.time).position - own.state.position;
                let is_waiting = to_station.dot(track.heading_at(own.time).unit()) < 0.0;
                let waiting_distance = if is_waiting { MAX_WAITING_RANGE + track.station.range } else { 0.0 };
                let distance = to_station.length();
                let is_lost = distance > LOST_FACTOR * track.joining_distance(vessel).max(waiting_distance);
                (is_lost || self.has_waited_long_enough(inputs)).then_some(PlanNeeded::OutOfReach(distance))
            }
        }
    }

    /// Whether own ship has waited for so long for a station that she cannot reach, that she should go round.
    fn has_waited_long_enough(&self, KeepingInputs { own, target, .. }: &KeepingInputs) -> bool {
        let wait = MIN_WAIT + REPORTS_TO_WAIT * target.report_interval;
        !self.is_following_real_ship(target)
            && self.stalled_since.is_some_and(|since| own.time - since >= wait)
    }

    /// Whether the target is a real ship that has been under way, and has not anchored. If she is slow, she is
    /// manoeuvring or at a terminal, and her station will swing about.
    fn is_following_real_ship(&self, target: &Contact) -> bool {
        self.has_target_moved && target.info.mmsi.is_some() && target.status != Some(NavStatus::Anchored)
    }

    /// The rate of turn, and the speed through the water.
    pub fn demand(&self, track: &StationTrack, vessel: &VesselModel, own: &TimedState) -> Demand {
        let mut track = *track;
        if self.stand_off.is_some() {
            track.station.range *= STAND_OFF_RANGE_FACTOR;
        }
        let demand = self.law.demand(&track, vessel, &own.state, own.time);
        let must_hold_position = match self.stand_off {
            Some(StandOff::NoWater) => true,
            Some(StandOff::Berthed) => matches!(self.law, ControlLaw::Station),
            Some(StandOff::Stopped) | None => false,
        };
        if !must_hold_position {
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

/// Whether a stopped `target` is at a berth, by her own report or by the chart.
fn is_berthed(target: &Contact, waters: &Waters) -> bool {
    let position = target.motion.position;
    let keel = target.outline.centre_line(position);
    let margin = target.outline.half_width() + BERTH_DISTANCE;
    target.status == Some(NavStatus::Moored)
        || waters.surface_at(position) != Surface::Water
        || [keel.from, keel.to].into_iter().any(|end| !waters.is_leg_clear(position, end, margin))
}
