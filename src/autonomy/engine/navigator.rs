//! The rolling planner's side of a step: which plan is in force, how to follow it, and when to ask for another.

use std::sync::Arc;

use super::marks::{Marks, is_in_sight};
use super::{Advice, EngineEvent};
use crate::autonomy::avoidance::{End, Goal, Mark};
use crate::autonomy::route::{
    ARRIVAL_SHARE, Barrier, NoRoute, Plan, ReplanTrigger, Task, off_station_trigger, plan_trigger,
};
use crate::autonomy::station::StationTrack;
use crate::autonomy::tracking::Contact;
use crate::autonomy::{AutonomySettings, Objective};
use crate::geometry::{MetresPerSecond, Point, Seconds};
use crate::vessel::{Demand, DynamicState, PathFollower, Phase, TimedState};

const RETRY_EVERY: Seconds = 20.0;
/// One who steers by advice strays more, and is not helped by a new plan every second.
const ADVISED_REPLAN_EVERY: Seconds = 10.0;
/// While she only keeps watch, she is taken to be bound this far along her course.
const WATCHED_RUN: Seconds = 1800.0;
/// A path that cannot be sailed from speed may be from rest, so that cause is believed only when it repeats.
const UNSAILABLE_TRIES: usize = 3;
/// The most doubt in the velocity of a contact that is believed to lie still.
const SURELY_STOPPED: MetresPerSecond = 0.15;

#[derive(Debug)]
enum Mode {
    /// Holding her heading until a plan comes.
    Planning,
    Following(PathFollower),
    Keeping,
    /// Stopped, with no way to the goal.
    Waiting,
    Arrived,
    /// With where she seemed to be bound when she was last left to herself.
    Watching(Point),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Excursion {
    None,
    /// The avoidance machine has the helm.
    Detour,
    /// It has given it back, and a new plan has yet to be asked for.
    Over,
}

#[derive(Debug)]
pub struct Navigator {
    autonomy: AutonomySettings,
    mode: Mode,
    pub plan: Option<Arc<Plan>>,
    pub no_route: Option<NoRoute>,
    pub next_waypoint: usize,
    /// The station's motion as of the last request, or as station keeping last saw it.
    assumed: Option<StationTrack>,
    answered_at: Seconds,
    failures: usize,
    marks: Marks,
    excursion: Excursion,
    /// Land lies between own ship and all that is left of her route.
    route_hidden: bool,
    /// `Halted` or `Manual`, while the mission waits.
    suspension: Option<Phase>,
    /// A reason for a new plan that has come from outside.
    pub wanted: Option<ReplanTrigger>,
}

impl Navigator {
    pub fn new(autonomy: AutonomySettings) -> Self {
        Self {
            mode: if matches!(autonomy.objective, Objective::Watch) {
                Mode::Watching(Point::ZERO)
            } else {
                Mode::Planning
            },
            autonomy,
            plan: None,
            no_route: None,
            next_waypoint: 0,
            assumed: None,
            answered_at: 0.0,
            failures: 0,
            marks: Marks::default(),
            excursion: Excursion::None,
            route_hidden: false,
            suspension: None,
            wanted: None,
        }
    }

    /// She keeps to her path until a plan by the new settings comes.
    pub fn retask(&mut self, autonomy: AutonomySettings) {
        self.autonomy = autonomy;
        self.wanted = Some(ReplanTrigger::Amended);
    }

    /// Sets the mission aside, or with `None` takes it up again from wherever she is.
    pub fn suspend(&mut self, suspension: Option<(Phase, String)>, events: &mut Vec<EngineEvent>) {
        let (phase, reason) = suspension.unzip();
        if phase == self.suspension || matches!(self.mode, Mode::Arrived) {
            return;
        }
        (self.suspension, self.excursion) = (phase, Excursion::None);
        if phase.is_none() && !matches!(self.mode, Mode::Watching(_)) {
            (self.mode, self.wanted) = (Mode::Planning, Some(ReplanTrigger::Resumed));
        }
        events.push(EngineEvent::Phase(self.phase(), reason.unwrap_or("going on".into())));
    }

    pub fn phase(&self) -> Phase {
        if let Some(phase) = self.suspension.filter(|_| !matches!(self.mode, Mode::Arrived)) {
            return phase;
        }
        match (&self.mode, &self.autonomy.objective) {
            (Mode::Planning, _) => Phase::Planning,
            (Mode::Following(_), Objective::Station(_)) => Phase::Approach,
            (Mode::Following(_), _) => Phase::Transit,
            (Mode::Keeping, _) => Phase::Keeping,
            (Mode::Waiting, _) => Phase::Waiting,
            (Mode::Arrived, _) => Phase::Arrived,
            (Mode::Watching(_), _) => Phase::Watching,
        }
    }

    /// Why only a change in the world could now bring own ship to her goal.
    pub fn dead_end(&self) -> Option<NoRoute> {
        let believed = |cause: &NoRoute| *cause != NoRoute::Unsailable || self.failures >= UNSAILABLE_TRIES;
        self.no_route.filter(|cause| self.phase() == Phase::Waiting && believed(cause))
    }

    /// What to ask the planner for; `None` until the target has been reported.
    pub fn task(&mut self, station: Option<StationTrack>) -> Option<Task> {
        self.assumed = station;
        match &self.autonomy.objective {
            Objective::Station(_) => station.map(Task::Intercept),
            Objective::Transit { waypoints, arrive } => Some(Task::Transit {
                waypoints: waypoints.clone(),
                next: self.next_waypoint,
                arrive: *arrive,
            }),
            Objective::Watch => None,
        }
    }

    pub fn adopt(&mut self, answer: Result<Arc<Plan>, NoRoute>, now: Seconds, events: &mut Vec<EngineEvent>) {
        if matches!(self.mode, Mode::Arrived) {
            return;
        }
        self.answered_at = now;
        self.no_route = answer.as_ref().map_or_else(|&cause| Some(cause), |plan| plan.shortfall);

        self.failures = if answer.is_ok() { 0 } else { self.failures + 1 };
        match answer {
            Ok(plan) => {
                events.push(EngineEvent::Planned { length: plan.route.length(), eta: plan.end().time });
                events.extend(EngineEvent::cautions(&plan));
                let reason = if plan.shortfall.is_some() {
                    "to the nearest point of her track"
                } else {
                    "following the plan"
                };
                self.marks = match &self.autonomy.objective {
                    Objective::Transit { waypoints, arrive } => {
                        Marks::new(plan.route.points(), &waypoints[self.next_waypoint..], *arrive)
                    }
                    Objective::Station(_) | Objective::Watch => Marks::new(plan.route.points(), &[], 0.0),
                };
                self.plan = Some(plan);
                self.enter(Mode::Following(PathFollower::default()), reason, events);
            }
            // The old path is still clear of land, which a crash stop in a narrow place may not be.
            Err(NoRoute::Unsailable) if matches!(self.mode, Mode::Following(_)) => {}
            // A detour will ask again when it ends, from a better place.
            Err(_) if self.excursion == Excursion::Detour => {}
            Err(_) => self.enter(Mode::Waiting, "no route", events),
        }
    }

    pub fn begin_detour(&mut self) {
        self.excursion = Excursion::Detour;
    }

    /// After a detour the old path is no guide, though station keeping can take back a small one.
    pub fn end_detour(
        &mut self,
        own: &TimedState,
        station: Option<&StationTrack>,
        events: &mut Vec<EngineEvent>,
    ) {
        let is_near = station.is_some_and(|track| track.pose_error(own.state.pose(), own.time) < 3.0);
        self.excursion = match self.mode {
            Mode::Keeping if is_near => Excursion::None,
            Mode::Waiting | Mode::Arrived | Mode::Watching(_) => Excursion::None,
            Mode::Planning | Mode::Following(_) | Mode::Keeping => {
                self.enter(Mode::Planning, "off the path after a detour", events);
                Excursion::Over
            }
        };
    }

    /// What own ship should do now, traffic apart.
    pub fn steer(
        &mut self,
        own: &TimedState,
        station: Option<&StationTrack>,
        events: &mut Vec<EngineEvent>,
    ) -> Demand {
        let vessel = self.autonomy.vessel;
        if let (Mode::Following(follower), Some(plan)) = (&mut self.mode, &self.plan) {
            let demand = follower.follow(&vessel, &own.state, &plan.path, own.time);
            // Her path is clear of land, which a straight line may not be.
            if self.suspension.is_some() {
                return Demand::new(demand.map_or(0.0, |demand| demand.yaw_rate), 0.0);
            }
            let to_station = station.filter(|_| plan.shortfall.is_none() && !plan.pursuing);
            let nearly_there =
                plan.end().time - follower.planned_time < 10.0 * vessel.characteristics.response;
            match (demand, to_station) {
                (Some(_), Some(track)) if nearly_there && track.error(&own.state, own.time) < 0.6 => {
                    self.enter(Mode::Keeping, "station reached", events)
                }
                (Some(demand), _) => return demand,
                (None, Some(_)) => self.enter(Mode::Keeping, "end of the path", events),
                (None, None) if plan.shortfall.is_some() => {
                    self.enter(Mode::Waiting, "as near as she can get", events)
                }
                (None, None) => self.enter(Mode::Planning, "end of the path", events),
            }
        }
        match (&self.mode, station) {
            _ if self.suspension.is_some() => Demand::default(),
            (Mode::Keeping, Some(track)) => track.keep(&vessel, &own.state, own.time),
            (Mode::Planning | Mode::Watching(_), _) => Demand::new(0.0, own.state.speed()),
            _ => Demand::default(),
        }
    }

    /// `demand`, which [`Self::steer`] has just given, in words that a helmsman can follow.
    pub fn advise(&self, own: &DynamicState, demand: Demand) -> Option<Advice> {
        let autonomy = &self.autonomy;
        let straight = |course, speed| Advice::straight(course, speed, autonomy);
        let is_next_waypoint = |point: Point| match &autonomy.objective {
            Objective::Transit { waypoints, arrive } => waypoints
                .get(self.next_waypoint)
                .is_some_and(|next| next.distance(point) <= ARRIVAL_SHARE * arrive),
            _ => false,
        };
        let speed = demand.speed.min(autonomy.vessel.cruise);
        match self.mode {
            _ if self.suspension.is_some() => Some(straight(own.heading, 0.0)),
            Mode::Following(_) => Advice::along(self.path_ahead(), own, speed, autonomy, is_next_waypoint),
            Mode::Keeping => Some(straight(autonomy.vessel.heading_for(own, demand.yaw_rate), speed)),
            Mode::Planning => self.plan.as_ref().map(|_| straight(own.heading, own.speed())),
            Mode::Waiting | Mode::Arrived => Some(straight(own.heading, 0.0)),
            Mode::Watching(_) => None,
        }
    }

    /// Why a new plan is needed, if it is.
    pub fn trigger(&mut self, own: &TimedState, station: Option<&StationTrack>) -> Option<ReplanTrigger> {
        let AutonomySettings { waters, vessel, advises, .. } = &self.autonomy;
        let tracks = self.assumed.as_ref().zip(station);
        let manoeuvre = tracks.and_then(|(assumed, present)| ReplanTrigger::manoeuvre(assumed, present));
        let retry =
            (self.failures > 0 && own.time - self.answered_at >= RETRY_EVERY).then_some(ReplanTrigger::Retry);
        match &self.mode {
            _ if self.suspension.is_some() => None,
            Mode::Planning | Mode::Following(_) | Mode::Keeping | Mode::Waiting if self.wanted.is_some() => {
                self.wanted.take()
            }
            // A detour's end will call for its own plan.
            _ if self.excursion == Excursion::Detour => (self.route_hidden
                && own.time - self.answered_at >= RETRY_EVERY)
                .then_some(ReplanTrigger::RouteHidden),
            _ if self.excursion == Excursion::Over => {
                self.excursion = Excursion::None;
                Some(ReplanTrigger::DetourOver)
            }
            Mode::Planning => Some(ReplanTrigger::PathEnded),
            _ if *advises && own.time - self.answered_at < ADVISED_REPLAN_EVERY => None,
            Mode::Following(follower) => manoeuvre.or(retry).or_else(|| {
                let allowed =
                    (if *advises { 0.5 } else { 0.15 } * waters.clearance()).max(0.1 * vessel.turn_radius);
                let strayed =
                    (follower.off_track > allowed).then_some(ReplanTrigger::OffPath(follower.off_track));
                let spoilt = || {
                    tracks.and_then(|(assumed, present)| {
                        plan_trigger(self.plan.as_ref()?, assumed, present, &own.state, own.time)
                    })
                };
                strayed.or_else(spoilt).filter(|_| self.failures == 0)
            }),
            Mode::Keeping => {
                self.assumed = station.copied();
                manoeuvre.or_else(|| off_station_trigger(station?, waters, vessel, &own.state, own.time))
            }
            Mode::Waiting => manoeuvre.or(retry),
            Mode::Arrived | Mode::Watching(_) => None,
        }
    }

    /// The part of the path that is still to be sailed; empty if no path is being followed.
    pub fn path_ahead(&self) -> &[TimedState] {
        match (&self.mode, &self.plan) {
            (Mode::Following(follower), Some(plan))
                if self.excursion == Excursion::None && self.suspension.is_none() =>
            {
                follower.remaining(&plan.path)
            }
            _ => &[],
        }
    }

    /// Where a detour should bring own ship back to.
    pub fn goal(&mut self, own: &TimedState, station: Option<&StationTrack>) -> Goal {
        let AutonomySettings { waters, vessel, objective, .. } = &self.autonomy;
        let position = own.state.position;
        if self.suspension.is_some() {
            return Goal { marks: Vec::new(), end: End::Rest };
        }
        if let Mode::Watching(bound_for) = &mut self.mode {
            if self.excursion == Excursion::None {
                *bound_for = position + own.state.velocity() * WATCHED_RUN;
            }
            return Goal { marks: vec![Mark { position: *bound_for, within: None }], end: End::Finish };
        }
        let joins = self.plan.as_ref().is_none_or(|plan| plan.shortfall.is_none());
        let end = match (&self.mode, objective, station) {
            (Mode::Waiting | Mode::Arrived, ..) => return Goal { marks: Vec::new(), end: End::Rest },
            (_, Objective::Transit { .. }, _) => End::Finish,
            (_, _, Some(&track)) if joins => End::Station(track),
            _ => End::Rest,
        };
        let in_sight = |track: &StationTrack| {
            let after = track.meeting_time(position, own.time, vessel.cruise, 0.0).unwrap_or(0.0);
            is_in_sight(position, track.pose_at(own.time + after).position, waters)
        };
        let marks = match &end {
            End::Station(track) if in_sight(track) => Some(Vec::new()),
            _ => self.marks.in_sight_onward(position, waters),
        };
        self.route_hidden = marks.is_none();
        Goal { marks: marks.unwrap_or_else(|| self.marks.all()), end }
    }

    pub fn count_waypoints(&mut self, position: Point, events: &mut Vec<EngineEvent>) {
        let Objective::Transit { waypoints, arrive } = &self.autonomy.objective else { return };
        if waypoints.get(self.next_waypoint).is_some_and(|waypoint| waypoint.distance(position) <= *arrive) {
            self.next_waypoint += 1;
            self.marks.pass_waypoint();
            events.push(EngineEvent::WaypointReached(self.next_waypoint));
            if self.next_waypoint == waypoints.len() {
                self.enter(Mode::Arrived, "at the last waypoint", events);
            }
        }
    }

    /// Gives up if one of `contacts` that is surely stopped leaves no way to come near enough to the next waypoint.
    pub fn check_waypoint<'a>(
        &mut self,
        mut contacts: impl Iterator<Item = &'a Contact>,
        events: &mut Vec<EngineEvent>,
    ) {
        let AutonomySettings { objective: Objective::Transit { waypoints, arrive }, radius, .. } =
            &self.autonomy
        else {
            return;
        };
        let Some(&waypoint) = waypoints.get(self.next_waypoint) else { return };
        let covers = |contact: &Contact| {
            let (outline, doubt) = (contact.outline, contact.uncertainty());
            let distance = outline.nearest(contact.motion.position, waypoint).distance(waypoint);
            contact.motion.speed == 0.0
                && doubt.velocity < SURELY_STOPPED
                && distance + arrive + doubt.position < outline.radius + radius
        };
        if matches!(self.mode, Mode::Following(_)) && contacts.any(covers) {
            self.no_route = Some(NoRoute::Waypoint(self.next_waypoint + 1, Barrier::Contact));
            self.failures += 1;
            self.enter(Mode::Waiting, "no route", events);
        }
    }

    fn enter(&mut self, mode: Mode, reason: &str, events: &mut Vec<EngineEvent>) {
        if matches!(mode, Mode::Keeping) {
            self.marks = Marks::default();
        }
        let before = self.phase();
        self.mode = mode;
        if self.phase() != before {
            events.push(EngineEvent::Phase(self.phase(), reason.into()));
        }
    }
}
