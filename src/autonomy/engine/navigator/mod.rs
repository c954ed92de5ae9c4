//! Carries out the mission when no contact is in the way: it follows the plan or keeps station.
//!
//! This file holds the navigator's state, and changes its mode when a plan arrives or the mission is suspended.
//!
//! | File | Job |
//! |---|---|
//! | `steering` | Gives the rate of turn and the speed in each mode |
//! | `replanning` | Decides when to ask for a new plan, and what to ask for |
//! | `station` | Hands control to station keeping, and reports when own ship stands off |
//! | `detours` | Hands control to the local planner, gives it a goal, and takes control back |
//! | `waypoints` | Counts the waypoints of a transit, and detects one that a contact covers |
//! | `remaining_route` | Holds the part of the route that is still ahead |

mod detours;
mod remaining_route;
mod replanning;
mod station;
mod steering;
mod waypoints;

use std::sync::Arc;

use super::EngineEvent;
use crate::autonomy::channel::NarrowChannel;
use crate::autonomy::route::{NoRoute, Plan, ReplanTrigger};
use crate::autonomy::station::{StationKeeper, StationTrack};
use crate::autonomy::{AutonomySettings, Objective};
use crate::geometry::{Point, Seconds};
use crate::vessel::{ContactId, PathFollower, Phase};
use remaining_route::RemainingRoute;

/// [`NoRoute::Unsailable`] is confirmed only after this many failures in a row. A path that cannot be sailed at
/// speed may be possible once own ship has stopped.
const UNSAILABLE_FAILURES: usize = 3;

#[derive(Debug)]
enum Mode {
    /// Own ship holds her heading until a plan arrives.
    Planning,
    FollowingPath(PathFollower),
    KeepingStation(StationKeeper),
    /// Own ship stops, because there is no route to her goal.
    Waiting,
    Arrived,
    /// The mission has no goal. A detour returns to `assumed_goal`, which is far ahead on own ship's earlier course.
    Watching {
        assumed_goal: Point,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum DetourState {
    None,
    /// The local planner is steering.
    Active,
    /// A detour has ended, and the new plan that it needs has not been requested yet.
    Ended,
}

/// The reason why the mission is suspended.
#[derive(Debug)]
pub struct Suspension {
    /// [`Phase::Halted`] or [`Phase::Manual`].
    pub phase: Phase,
    /// The explanation for the log.
    pub reason: String,
}

/// Own ship's progress through the mission: her plan, her phase and her next waypoint.
#[derive(Debug)]
pub struct Navigator {
    settings: AutonomySettings,
    mode: Mode,
    /// The last plan that was adopted.
    pub plan: Option<Arc<Plan>>,
    /// Why the goal could not be reached at the last attempt.
    pub no_route: Option<NoRoute>,
    /// The index of the next waypoint of a transit.
    pub next_waypoint: usize,
    /// Where the leg to that waypoint begins. It is `None` until the first plan for the leg is requested.
    leg_start: Option<Point>,
    channels: Vec<NarrowChannel>,
    /// The station's motion at the last plan request or, while keeping station, in the last tick.
    assumed_station: Option<StationTrack>,
    /// The time at which the last result came from the route planner.
    last_result_at: Seconds,
    /// When to check next whether station keeping can take over.
    next_takeover_check: Seconds,
    /// The number of failures to find a route since the last success.
    failures: usize,
    remaining_route: RemainingRoute,
    /// The contacts that closed a route at the last check, so that each change causes only one replan.
    reported_closures: Vec<ContactId>,
    detour: DetourState,
    /// Whether land lies between own ship and every remaining point of her route.
    is_route_hidden: bool,
    /// The phase to report while the mission is suspended.
    suspended_phase: Option<Phase>,
    /// A reason to replan that came from outside the navigator, and has not been acted on yet.
    requested_replan: Option<ReplanTrigger>,
}

impl Navigator {
    pub fn new(settings: AutonomySettings) -> Self {
        Self {
            mode: match settings.objective {
                Objective::Watch => Mode::Watching { assumed_goal: Point::ZERO },
                Objective::Station(_) | Objective::Transit { .. } => Mode::Planning,
            },
            settings,
            plan: None,
            channels: Vec::new(),
            no_route: None,
            next_waypoint: 0,
            leg_start: None,
            assumed_station: None,
            last_result_at: 0.0,
            next_takeover_check: 0.0,
            failures: 0,
            remaining_route: RemainingRoute::default(),
            reported_closures: Vec::new(),
            detour: DetourState::None,
            is_route_hidden: false,
            suspended_phase: None,
            requested_replan: None,
        }
    }

    /// Replaces the settings. Own ship follows her present path until a plan for the new settings arrives.
    pub fn change_settings(&mut self, settings: AutonomySettings) {
        let next_waypoint = |settings: &AutonomySettings| match &settings.objective {
            Objective::Transit { waypoints, .. } => waypoints.get(self.next_waypoint).copied(),
            Objective::Station(_) | Objective::Watch => None,
        };
        // The leg to a waypoint that the operator has just set begins where own ship is.
        if next_waypoint(&settings) != next_waypoint(&self.settings) {
            self.leg_start = None;
        }
        self.settings = settings;
        self.requested_replan = Some(ReplanTrigger::SettingsChanged);
    }

    /// Suspends the mission or, given `None`, resumes it from own ship's present position.
    pub fn set_suspension(&mut self, suspension: Option<Suspension>, events: &mut Vec<EngineEvent>) {
        let phase = suspension.as_ref().map(|suspension| suspension.phase);
        if phase == self.suspended_phase || matches!(self.mode, Mode::Arrived) {
            return;
        }
        self.suspended_phase = phase;
        self.detour = DetourState::None;
        if phase.is_none() && !matches!(self.mode, Mode::Watching { .. }) {
            self.mode = Mode::Planning;
            self.requested_replan = Some(ReplanTrigger::Resumed);
        }
        let reason = suspension.map_or_else(|| "resuming the mission".into(), |suspension| suspension.reason);
        events.push(EngineEvent::Phase(self.phase(), reason));
    }

    pub fn phase(&self) -> Phase {
        if let Some(phase) = self.suspended_phase.filter(|_| !matches!(self.mode, Mode::Arrived)) {
            return phase;
        }
        match (&self.mode, &self.settings.objective) {
            (Mode::Planning, _) => Phase::Planning,
            (Mode::FollowingPath(_), Objective::Station(_)) => Phase::Approach,
            (Mode::FollowingPath(_), _) => Phase::Transit,
            (Mode::KeepingStation(keeper), _) if keeper.stand_off.is_none() => Phase::Keeping,
            (Mode::KeepingStation(_) | Mode::Waiting, _) => Phase::Waiting,
            (Mode::Arrived, _) => Phase::Arrived,
            (Mode::Watching { .. }, _) => Phase::Watching,
        }
    }

    /// Why there is no route, if own ship is waiting and another attempt would fail too unless the situation changes.
    pub fn confirmed_no_route(&self) -> Option<NoRoute> {
        let is_confirmed =
            |cause: &NoRoute| *cause != NoRoute::Unsailable || self.failures >= UNSAILABLE_FAILURES;
        self.no_route.filter(|cause| self.phase() == Phase::Waiting && is_confirmed(cause))
    }

    /// Acts on a result from the route planner: follows the new plan, or decides what to do without one.
    pub fn adopt_plan(
        &mut self,
        result: Result<Arc<Plan>, NoRoute>,
        now: Seconds,
        events: &mut Vec<EngineEvent>,
    ) {
        if matches!(self.mode, Mode::Arrived) {
            return;
        }
        self.last_result_at = now;
        self.no_route = match &result {
            Ok(plan) => plan.unreachable_reason,
            Err(cause) => Some(*cause),
        };
        self.failures = if result.is_ok() { 0 } else { self.failures + 1 };
        match result {
            // Own ship is already waiting in a safe place, and has no need to go nearer the land.
            _ if self.no_route.is_some() && self.stand_off().is_some() => {}
            Ok(plan) => self.follow_plan(plan, events),
            // The old path is still clear of land, and an emergency stop in a narrow place may not be.
            Err(NoRoute::Unsailable) if matches!(self.mode, Mode::FollowingPath(_)) => {}
            // Another plan is requested when the detour ends, from a better position.
            Err(_) if self.detour == DetourState::Active => {}
            Err(_) => self.set_mode(Mode::Waiting, "no route", events),
        }
    }

    fn follow_plan(&mut self, plan: Arc<Plan>, events: &mut Vec<EngineEvent>) {
        events.push(EngineEvent::Planned { length: plan.route.length(), eta: plan.end().time });
        events.extend(EngineEvent::plan_warnings(&plan));
        let reason = if plan.unreachable_reason.is_some() {
            "to the nearest point of the station's track"
        } else {
            "following the plan"
        };
        self.remaining_route = match &self.settings.objective {
            Objective::Transit { waypoints, arrival_radius, .. } => {
                RemainingRoute::new(&plan.legs, &waypoints[self.next_waypoint..], *arrival_radius)
            }
            Objective::Station(_) | Objective::Watch => RemainingRoute::new(&plan.legs, &[], 0.0),
        };
        // The new route may not show the part of the channel that is astern, where a contact has just passed.
        let start = plan.route.pose_at(0.0);
        let present = self.channels.drain(..).find(|channel| channel.is_followed_at(start));
        self.channels = present.into_iter().chain(plan.channels.iter().cloned()).collect();
        self.plan = Some(plan);
        self.set_mode(Mode::FollowingPath(PathFollower::default()), reason, events);
    }

    /// The narrow channels along the last route, and the one that own ship was in when it began.
    pub fn channels(&self) -> &[NarrowChannel] {
        &self.channels
    }

    fn is_suspended(&self) -> bool {
        self.suspended_phase.is_some()
    }

    /// Changes the mode, and reports `reason` if that changes the phase.
    fn set_mode(&mut self, mode: Mode, reason: &str, events: &mut Vec<EngineEvent>) {
        let previous_phase = self.phase();
        self.mode = mode;
        if self.phase() != previous_phase {
            events.push(EngineEvent::Phase(self.phase(), reason.into()));
        }
    }
}
