//! The stages that both route planners share: grid route, time of interception, and refinement by Hybrid A*.

use std::sync::Arc;
use std::time::Duration;

use super::interception::{Interception, MAX_PLAN_DURATION, Rendezvous};
use super::plan::{ARRIVAL_RADIUS_SHARE, Plan, PlanOutcome, PlanRequest, PlanTask};
use super::refine::{RefineRules, RefinedPath, Refiner};
use super::rollout::{PathGoal, PathRollout};
use super::router::{GridRoute, GridRouter, SearchBuffers};
use super::stats::{PlanClock, PlanStats};
use super::{AimMethod, NoRoute, RouteSettings};
use crate::autonomy::station::StationTrack;
use crate::chart::Waters;
use crate::geometry::{Angle, Metres, Point, Polyline, Seconds};
use crate::search::AStar;
use crate::vessel::VesselModel;

/// The maximum number of searched cells that a plan keeps for display.
const MAX_SEARCHED_SHOWN: usize = 20_000;
/// How many later meetings are tried when no path can be sailed to the earliest.
const MAX_LATER_MEETINGS: usize = 3;
/// No later meeting is tried after this many Hybrid A* expansions, so that a failure is reported quickly.
const MAX_EXPANSIONS_FOR_RETRY: usize = 20_000;

/// The rules in which the route planners differ.
#[derive(Debug, Clone, Copy)]
pub struct PlannerRules {
    /// Finds the earliest rendezvous with the station, and the route to it.
    pub first_rendezvous: fn(&Interception, &mut GridRouter) -> Result<Rendezvous, NoRoute>,
    pub refine: RefineRules,
    /// Whether the approach to a station may end short of it, for station keeping to finish: see
    /// [`StationTrack::entry_point`].
    pub uses_entry_point: bool,
}

/// Runs the stages of a plan, and keeps the search arrays from one plan to the next.
#[derive(Debug)]
pub struct Pipeline {
    waters: Arc<Waters>,
    vessel: VesselModel,
    settings: RouteSettings,
    clock: PlanClock,
    searches: SearchBuffers,
    cost_map_search: AStar,
}

impl Pipeline {
    pub fn new(waters: Arc<Waters>, vessel: VesselModel, settings: RouteSettings, clock: PlanClock) -> Self {
        Self {
            waters,
            vessel,
            settings,
            clock,
            searches: SearchBuffers::default(),
            cost_map_search: AStar::default(),
        }
    }

    pub fn plan(&mut self, request: &PlanRequest, rules: PlannerRules) -> PlanOutcome {
        let PlanTask::Intercept(track) = &request.task else { return self.plan_once(request, rules) };
        let entry_point = track.entry_point(&self.vessel, &request.start).filter(|_| rules.uses_entry_point);
        let mut time_spent = Duration::ZERO;
        let mut plan_to = |track| {
            let mut outcome = self
                .plan_once(&PlanRequest { start: request.start, task: PlanTask::Intercept(track) }, rules);
            outcome.stats.iterate += time_spent;
            time_spent = outcome.stats.total();
            outcome
        };
        let reaches = |outcome: &PlanOutcome| {
            outcome.result.as_ref().is_ok_and(|plan| plan.unreachable_reason.is_none())
        };
        let is_direct = |outcome: &PlanOutcome| {
            reaches(outcome) && outcome.result.as_ref().is_ok_and(|plan| plan.postponed_by.is_none())
        };
        // In narrow water there may be room for the station, and none for its entry point.
        if let Some(outcome) = entry_point.map(&mut plan_to).filter(is_direct) {
            return outcome;
        }
        let mut outcome = plan_to(*track);
        // If the target's turn would take the station out of reach, the turn is more likely to end than to continue.
        if track.motion.is_turning() && !reaches(&outcome) {
            outcome = plan_to(track.straightened());
        }
        // The search may find no way past the target, where station keeping can.
        if rules.uses_entry_point && matches!(outcome.result, Err(NoRoute::Unsailable)) {
            return track.straightened().quarter().map(plan_to).filter(is_direct).unwrap_or(outcome);
        }
        outcome
    }

    fn plan_once(&mut self, request: &PlanRequest, rules: PlannerRules) -> PlanOutcome {
        let start_time = (self.clock)();
        let mut attempt = PlanAttempt {
            rollout: PathRollout {
                waters: &self.waters,
                vessel: &self.vessel,
                station_track: None,
                start: request.start,
                start_margin_share: 1.0,
            },
            refiner: Refiner {
                settings: &self.settings,
                rules: rules.refine,
                cost_map_search: &mut self.cost_map_search,
                expansions: 0,
            },
            rules,
            clock: self.clock,
            stats: PlanStats::default(),
        };
        let result = match &request.task {
            PlanTask::Intercept(track) => attempt.intercept(&mut self.searches, track),
            PlanTask::Transit { waypoints, next, arrival_radius } => {
                attempt.transit(&mut self.searches, waypoints, *next, *arrival_radius)
            }
        };
        let stats = PlanStats {
            iterate: ((self.clock)() - start_time).saturating_sub(attempt.stats.total()),
            grid_expansions: attempt.stats.rounds.iter().map(|round| round.expansions).sum::<usize>()
                + self.searches.forward.take_expansions()
                + self.searches.reverse.take_expansions(),
            hybrid_expansions: attempt.refiner.expansions,
            ..attempt.stats
        };
        PlanOutcome {
            result: result
                .map(|plan| Arc::new(Plan { searched_cells: self.sample_searched_cells(), ..plan })),
            stats,
        }
    }

    fn sample_searched_cells(&self) -> Vec<Point> {
        let Some(chart_grid) = self.waters.chart_grid() else { return Vec::new() };
        let reached = self.searches.forward.reached();
        reached
            .iter()
            .step_by(reached.len() / MAX_SEARCHED_SHOWN + 1)
            .map(|&cell| chart_grid.waypoint(cell))
            .collect()
    }
}

/// The state of one attempt to plan for a request.
struct PlanAttempt<'a> {
    rollout: PathRollout<'a>,
    refiner: Refiner<'a>,
    rules: PlannerRules,
    clock: PlanClock,
    stats: PlanStats,
}

impl<'a> PlanAttempt<'a> {
    fn intercept(&mut self, searches: &mut SearchBuffers, track: &'a StationTrack) -> Result<Plan, NoRoute> {
        self.rollout.station_track = Some(track);
        let PathRollout { waters, vessel, start, .. } = self.rollout;
        let mut router =
            GridRouter::new(waters, self.refiner.settings, searches, self.clock, start.state.position)?;
        let interception = Interception { waters, vessel, track, start };
        let plan = match self.plan_pursuit(&mut router, &interception) {
            Some(plan) => Ok(plan),
            None => self
                .plan_meeting(&mut router, &interception)
                .or_else(|cause| self.plan_to_nearest_point(&mut router, &interception, cause)),
        };
        self.stats.add_rounds(router.rounds);
        plan
    }

    /// Plans to the station's present position, if the settings ask for pure pursuit. Returns `None` once the
    /// station is within one window, so that own ship joins it with a normal plan.
    fn plan_pursuit(&mut self, router: &mut GridRouter, interception: &Interception) -> Option<Plan> {
        let RouteSettings { aim, window, .. } = *self.refiner.settings;
        let position = interception.station_at(0.0);
        if aim != AimMethod::Pursuit || position.distance(self.rollout.start.state.position) < window {
            return None;
        }
        interception.open_water_meeting(0.0)?;
        let route = router.route_to(position).ok()?;
        let refined =
            self.refine(&route.line, PathGoal::Point { position, within: window / 2.0, stop: false })?;
        Some(Plan { is_pursuit: true, ..new_plan(route, refined) })
    }

    /// Plans to the earliest meeting with the station, or to a later one if no path can be sailed to the earliest.
    fn plan_meeting(
        &mut self,
        router: &mut GridRouter,
        interception: &Interception<'a>,
    ) -> Result<Plan, NoRoute> {
        let mut not_before: Seconds = 0.0;
        for attempt in 0..=MAX_LATER_MEETINGS {
            let Rendezvous { after, route } = if attempt == 0 {
                (self.rules.first_rendezvous)(interception, router)?
            } else {
                interception.bracket(router, not_before)?
            };
            let route = GridRoute {
                line: interception.bend_round_target(&route.line).unwrap_or(route.line),
                ..route
            };
            if let Some(refined) = self.refine(&route.line, PathGoal::Station(interception.track)) {
                let postponed_by = interception
                    .open_water_meeting(0.0)
                    .and_then(|earliest| interception.obstruction(router, earliest));
                return Ok(Plan { postponed_by, ..new_plan(route, refined) });
            }
            if interception.track.motion.speed == 0.0 || self.refiner.expansions > MAX_EXPANSIONS_FOR_RETRY {
                break;
            }
            not_before =
                after + 4.0 * self.rollout.vessel.turn_radius / interception.track.motion.speed.max(1.0);
        }
        Err(if interception.track.motion.speed >= self.rollout.vessel.cruise_speed {
            interception.too_fast()
        } else {
            NoRoute::Unsailable
        })
    }

    /// If the station is out of reach, plans to stop at the nearest reachable point of its track.
    fn plan_to_nearest_point(
        &mut self,
        router: &mut GridRouter,
        interception: &Interception,
        cause: NoRoute,
    ) -> Result<Plan, NoRoute> {
        let NoRoute::Station(_) = cause else { return Err(cause) };
        let position = interception.nearest_reachable(router).ok_or(cause)?;
        let route = router.route_to(position).map_err(|_| cause)?;
        let within = self.rollout.vessel.turn_radius / 10.0;
        let refined =
            self.refine(&route.line, PathGoal::Point { position, within, stop: true }).ok_or(cause)?;
        Ok(Plan { unreachable_reason: Some(cause), ..new_plan(route, refined) })
    }

    /// Plans to each waypoint in turn, from index `next`, and joins the paths.
    fn transit(
        &mut self,
        searches: &mut SearchBuffers,
        waypoints: &[Point],
        next: usize,
        arrival_radius: Metres,
    ) -> Result<Plan, NoRoute> {
        let PathRollout { waters, start, .. } = self.rollout;
        let mut grid_path = Vec::new();
        let mut corners = Vec::new();
        let mut whole = RefinedPath { path: vec![start], start_margin_share: 1.0 };
        for (index, &waypoint) in waypoints.iter().enumerate().skip(next) {
            let from = self.rollout.start.state.position;
            let mut router = GridRouter::new(waters, self.refiner.settings, searches, self.clock, from)?;
            // If the waypoint is too near land, a point on a circle round it, within the arrival radius, is used
            // instead.
            let alternatives = (0..16).map(|point| {
                waypoint + Angle::from_degrees(22.5 * f64::from(point)).unit() * 0.6 * arrival_radius
            });
            let position = [waypoint]
                .into_iter()
                .chain(alternatives)
                .find(|&place| router.obstruction(place).is_none())
                .unwrap_or(waypoint);
            let route =
                router.route_to(position).map_err(|obstruction| NoRoute::Waypoint(index + 1, obstruction))?;
            self.stats.add_rounds(router.rounds);
            if self.rollout.start.time - start.time + route.line.length() / self.rollout.vessel.cruise_speed
                > MAX_PLAN_DURATION
            {
                return Err(NoRoute::TooFar);
            }
            let within = ARRIVAL_RADIUS_SHARE * (arrival_radius - position.distance(waypoint));
            let leg = |stop| PathGoal::Point { position, within, stop };
            let refined = self
                .refine(&route.line, leg(false))
                .or_else(|| self.refine(&route.line, leg(true)))
                .ok_or(NoRoute::Unsailable)?;
            whole.path.extend(&refined.path[1..]);
            whole.start_margin_share = whole.start_margin_share.min(refined.start_margin_share);
            self.rollout.start = whole.path[whole.path.len() - 1];
            grid_path.extend(route.grid_path);
            corners.extend(&route.line.points()[1..]);
        }
        Ok(new_plan(GridRoute { grid_path, line: Polyline::new(start.state.position, corners) }, whole))
    }

    fn refine(&mut self, line: &Polyline, goal: PathGoal) -> Option<RefinedPath> {
        let start_time = (self.clock)();
        let refined = self.refiner.refine(self.rollout, line, goal);
        self.stats.refine += (self.clock)() - start_time;
        refined
    }
}

fn new_plan(route: GridRoute, RefinedPath { path, start_margin_share }: RefinedPath) -> Plan {
    Plan {
        searched_cells: Vec::new(),
        grid_path: route.grid_path,
        route: route.line,
        path,
        postponed_by: None,
        unreachable_reason: None,
        is_pursuit: false,
        start_margin_share,
    }
}
