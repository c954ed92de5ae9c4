//! When the navigator asks the route planner for a new plan, and what it asks for.

use super::{DetourState, Mode, Navigator};
use crate::autonomy::route::{
    PlanTask, ReplanTrigger, StoppedContact, closing_contacts, off_station_trigger, station_moved_trigger,
};
use crate::autonomy::station::{PlanNeeded, StationTrack};
use crate::autonomy::{AutonomySettings, Objective};
use crate::geometry::{Metres, Point, Seconds};
use crate::vessel::{ContactId, TimedState};

/// The time between plan requests after a failure, or while land hides the route during a detour.
const RETRY_INTERVAL: Seconds = 20.0;
/// The minimum time between routine replans when the engine only advises. A helmsman strays further from the path
/// than the autopilot does, and cannot use a new plan every second.
const MIN_ADVISORY_REPLAN_INTERVAL: Seconds = 10.0;

impl Navigator {
    /// Asks for a new plan as soon as one can be requested.
    pub fn request_replan(&mut self, trigger: ReplanTrigger) {
        self.requested_replan = Some(trigger);
    }

    /// Asks for a new plan if a stopped contact has closed the rest of the route, or has ceased to close a shorter one.
    pub fn review_closures(&mut self, position: Point, stopped: &[StoppedContact]) {
        let (Mode::FollowingPath(_), Some(plan)) = (&self.mode, &self.plan) else { return };
        let route = self.remaining_route.line_from(position, &self.settings.waters);
        let closing = closing_contacts(&route, stopped, &self.settings.waters);
        let is_new = |contact: &StoppedContact| {
            !plan.closed_by.contains(&contact.id) && !self.reported_closures.contains(&contact.id)
        };
        let has_gone = |id: &ContactId| {
            stopped.iter().all(|contact| contact.id != *id) && self.reported_closures.contains(id)
        };
        let trigger = if closing.iter().any(is_new) {
            Some(ReplanTrigger::RouteClosed)
        } else {
            plan.closed_by.iter().any(has_gone).then_some(ReplanTrigger::RouteOpened)
        };
        let still_stopped =
            plan.closed_by.iter().copied().filter(|id| stopped.iter().any(|contact| contact.id == *id));
        self.reported_closures = closing.iter().map(|contact| contact.id).chain(still_stopped).collect();
        self.requested_replan = self.requested_replan.or(trigger);
    }

    /// Gives the task for a plan that is requested now, and records the `station` that the plan assumes. Returns
    /// `None` if the mission has no goal, or the target has not been reported yet.
    pub fn next_task(&mut self, start: &TimedState, station: Option<StationTrack>) -> Option<PlanTask> {
        self.assumed_station = station;
        match &self.settings.objective {
            Objective::Station(_) => {
                station.map(|track| PlanTask::Intercept(track.in_still_water(start, &self.settings.vessel)))
            }
            Objective::Transit { waypoints, arrival_radius, follows_legs } => Some(PlanTask::Transit {
                waypoints: waypoints.clone(),
                next: self.next_waypoint,
                arrival_radius: *arrival_radius,
                leg_start: follows_legs.then(|| *self.leg_start.get_or_insert(start.state.position)),
            }),
            Objective::Watch => None,
        }
    }

    /// The reason why a new plan is needed now, if there is one.
    pub fn replan_trigger(
        &mut self,
        own: &TimedState,
        station: Option<&StationTrack>,
    ) -> Option<ReplanTrigger> {
        let AutonomySettings { waters, vessel, .. } = &self.settings;
        let predictions = self.assumed_station.as_ref().zip(station);
        let manoeuvre =
            predictions.and_then(|(assumed, present)| ReplanTrigger::target_manoeuvre(assumed, present));
        let since_last_result = own.time - self.last_result_at;
        let is_retry_due = since_last_result >= RETRY_INTERVAL;
        let retry = (self.failures > 0 && is_retry_due).then_some(ReplanTrigger::Retry);
        match &self.mode {
            _ if self.is_suspended() => None,
            Mode::Planning | Mode::FollowingPath(_) | Mode::KeepingStation(_) | Mode::Waiting
                if self.requested_replan.is_some() =>
            {
                self.requested_replan.take()
            }
            // Other reasons can wait, because a plan is requested when the detour ends.
            _ if self.detour == DetourState::Active => {
                (self.is_route_hidden && is_retry_due).then_some(ReplanTrigger::RouteHidden)
            }
            _ if self.detour == DetourState::Ended => {
                self.detour = DetourState::None;
                Some(ReplanTrigger::DetourOver)
            }
            Mode::Planning => Some(ReplanTrigger::PathEnded),
            _ if self.settings.is_advisory && since_last_result < MIN_ADVISORY_REPLAN_INTERVAL => None,
            Mode::FollowingPath(follower) => manoeuvre.or(retry).or_else(|| {
                let off_path = (follower.cross_track_error > self.max_cross_track_error())
                    .then_some(ReplanTrigger::OffPath(follower.cross_track_error));
                let station_moved = || {
                    let (assumed, present) = predictions?;
                    station_moved_trigger(self.plan.as_ref()?, assumed, present, &own.state, own.time)
                };
                off_path.or_else(station_moved).filter(|_| self.failures == 0)
            }),
            Mode::KeepingStation(_) if self.settings.profile.replans_on_station() => {
                self.assumed_station = station.copied();
                let track = station?;
                manoeuvre.or_else(|| off_station_trigger(track, waters, vessel, &own.state, own.time))
            }
            Mode::KeepingStation(keeper) => {
                keeper.plan_needed.filter(|_| is_retry_due).map(|needed| match needed {
                    PlanNeeded::OutOfReach(distance) => ReplanTrigger::StationLost(distance),
                    PlanNeeded::LandInTheWay => ReplanTrigger::StationTooNearLand,
                })
            }
            Mode::Waiting => manoeuvre.or(retry),
            Mode::Arrived | Mode::Watching { .. } => None,
        }
    }

    /// The distance from the path beyond which own ship needs a new plan.
    fn max_cross_track_error(&self) -> Metres {
        let share = if self.settings.is_advisory { 0.5 } else { 0.15 };
        (share * self.settings.waters.clearance()).max(0.1 * self.settings.vessel.turn_radius)
            + 2.0 * self.settings.position_sigma
    }
}
