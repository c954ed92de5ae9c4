//! The navigator's part in a detour: the goal that it gives the local planner, and what it does afterwards.

use super::{DetourState, Mode, Navigator};
use crate::autonomy::avoidance::{DetourGoal, RouteEnd, RoutePoint, is_visible};
use crate::autonomy::engine::EngineEvent;
use crate::autonomy::route::RouteLeg;
use crate::autonomy::station::StationTrack;
use crate::autonomy::{AutonomySettings, Objective};
use crate::geometry::{Seconds, Segment};
use crate::vessel::{Phase, TimedState};

/// If the mission has no goal, own ship is assumed to hold her course and speed for this long.
const ASSUMED_RUN: Seconds = 1800.0;
/// After a detour under the paper's profile, station keeping resumes without a plan if the station error is under
/// this multiple of the tolerances.
const MAX_RECOVERABLE_ERROR: f64 = 3.0;

impl Navigator {
    pub fn begin_detour(&mut self) {
        self.detour = DetourState::Active;
    }

    /// Takes control back from the local planner. Own ship has left her path, so she needs a new plan, unless she
    /// was keeping station and is still near it.
    pub fn end_detour(
        &mut self,
        own: &TimedState,
        station: Option<&StationTrack>,
        events: &mut Vec<EngineEvent>,
    ) {
        let is_near_station = station.is_some_and(|track| {
            !self.settings.profile.replans_on_station()
                || track.pose_error(&own.state, own.time) < MAX_RECOVERABLE_ERROR
        });
        self.detour = match self.mode {
            Mode::KeepingStation(_) if is_near_station => DetourState::None,
            Mode::Waiting | Mode::Arrived | Mode::Watching { .. } => DetourState::None,
            Mode::Planning | Mode::FollowingPath(_) | Mode::KeepingStation(_) => {
                self.set_mode(Mode::Planning, "off the path after a detour", events);
                DetourState::Ended
            }
        };
    }

    /// The goal that a detour should return to. It also records whether land hides the route.
    pub fn detour_goal(&mut self, own: &TimedState, station: Option<&StationTrack>) -> DetourGoal {
        let AutonomySettings { waters, vessel, objective, .. } = &self.settings;
        let position = own.state.position;
        let stop_here = || DetourGoal { points: Vec::new(), end: RouteEnd::Stop };
        self.is_route_hidden = false;
        if self.is_suspended() {
            return stop_here();
        }
        if let Mode::Watching { assumed_goal } = &mut self.mode {
            if self.detour == DetourState::None {
                *assumed_goal = position + own.state.velocity() * ASSUMED_RUN;
            }
            let leg = RouteLeg { line: Segment::new(position, *assumed_goal), is_held: false };
            let point = RoutePoint { leg, arrival_radius: None };
            return DetourGoal { points: vec![point], end: RouteEnd::Finish };
        }
        let reaches_station = self.phase() == Phase::Keeping
            || self.plan.as_ref().is_none_or(|plan| plan.unreachable_reason.is_none());
        let end = match (objective, station) {
            _ if matches!(self.phase(), Phase::Waiting | Phase::Arrived) => return stop_here(),
            (Objective::Transit { .. }, _) => RouteEnd::Finish,
            (_, Some(&track)) if reaches_station => RouteEnd::Station(track),
            _ => RouteEnd::Stop,
        };
        let is_meeting_visible = |track: &StationTrack| {
            let after = track.meeting_time(position, own.time, vessel.cruise_speed, 0.0).unwrap_or(0.0);
            is_visible(position, track.pose_at(own.time + after).position, waters)
        };
        self.remaining_route.drop_passed_legs(position, waters);
        let points = match &end {
            RouteEnd::Station(track) if !self.remaining_route.has_held_leg() && is_meeting_visible(track) => {
                Some(Vec::new())
            }
            _ => self.remaining_route.points_from_furthest_visible(position, waters),
        };
        self.is_route_hidden = points.is_none();
        DetourGoal { points: points.unwrap_or_else(|| self.remaining_route.first_points()), end }
    }
}
