//! The stages that both route planners share: grid route, time of interception, and refinement by Hybrid A*.

use std::sync::Arc;
use std::time::Duration;

use super::attempt::PlanAttempt;
use super::closure::{ClosedWaters, StoppedContact, closing_contacts};
use super::interception::{Interception, Rendezvous};
use super::plan::{Plan, PlanOutcome, PlanRequest, PlanTask};
use super::refine::{RefineRules, Refiner};
use super::rollout::PathRollout;
use super::router::{GridRouter, SearchBuffers};
use super::stats::{PlanClock, PlanStats};
use super::{NoRoute, RouteSettings};
use crate::autonomy::channel::NarrowChannel;
use crate::chart::Waters;
use crate::geometry::Point;
use crate::search::AStar;
use crate::vessel::VesselModel;

/// The maximum number of searched cells that a plan keeps for display.
const MAX_SEARCHED_SHOWN: usize = 20_000;
/// How many times a route is planned again because stopped contacts close it.
const MAX_CLOSURES: usize = 4;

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

/// The result of planning in one set of waters.
struct Attempted {
    result: Result<Plan, NoRoute>,
    stats: PlanStats,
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
    closed_waters: ClosedWaters,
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
            closed_waters: ClosedWaters::default(),
        }
    }

    /// Plans round land, and then round the stopped contacts that close the route. If they close every route, the
    /// first one stands, and the local planner waits before them.
    pub fn plan(&mut self, request: &PlanRequest, rules: PlannerRules) -> PlanOutcome {
        let waters = self.waters.clone();
        let mut best = self.plan_in(&waters, request, rules);
        let mut closing: Vec<StoppedContact> = Vec::new();
        for _ in 0..MAX_CLOSURES {
            let Ok(plan) = &best.result else { break };
            let mut found = closing_contacts(&plan.route, &request.stopped, &waters);
            found.retain(|contact| !closing.contains(contact));
            if found.is_empty() {
                break;
            }
            closing.extend(found);
            let Some(closed) = self.closed_waters.with(&waters, &closing) else { break };
            let mut other = self.plan_in(&closed, request, rules);
            other.stats.iterate += best.stats.total();
            if !other.result.as_ref().is_ok_and(|plan| plan.unreachable_reason.is_none()) {
                break;
            }
            best = other;
        }
        let finish = |plan: Plan| {
            let channels = NarrowChannel::along(&plan.route, &waters, &self.vessel);
            let is_closed = !closing_contacts(&plan.route, &closing, &waters).is_empty();
            Arc::new(Plan {
                channels,
                is_closed,
                closed_by: closing.iter().map(|contact| contact.id).collect(),
                ..plan
            })
        };
        PlanOutcome { result: best.result.map(finish), stats: best.stats }
    }

    fn plan_in(&mut self, waters: &Waters, request: &PlanRequest, rules: PlannerRules) -> Attempted {
        let PlanTask::Intercept(track) = &request.task else { return self.plan_once(waters, request, rules) };
        let entry_point = track.entry_point(&self.vessel, &request.start).filter(|_| rules.uses_entry_point);
        let mut time_spent = Duration::ZERO;
        let mut plan_to = |track| {
            let mut outcome = self.plan_once(
                waters,
                &PlanRequest { task: PlanTask::Intercept(track), ..request.clone() },
                rules,
            );
            outcome.stats.iterate += time_spent;
            time_spent = outcome.stats.total();
            outcome
        };
        let reaches =
            |outcome: &Attempted| outcome.result.as_ref().is_ok_and(|plan| plan.unreachable_reason.is_none());
        let is_direct = |outcome: &Attempted| {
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

    fn plan_once(&mut self, waters: &Waters, request: &PlanRequest, rules: PlannerRules) -> Attempted {
        let start_time = (self.clock)();
        let mut attempt = PlanAttempt {
            rollout: PathRollout {
                waters,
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
            keeps_to_starboard: request.keeps_to_starboard,
            clock: self.clock,
            stats: PlanStats::default(),
        };
        let result = match &request.task {
            PlanTask::Intercept(track) => attempt.intercept(&mut self.searches, track),
            PlanTask::Transit { waypoints, next, arrival_radius, leg_start } => {
                attempt.transit(&mut self.searches, waypoints, *next, *arrival_radius, *leg_start)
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
        Attempted {
            result: result.map(|plan| Plan { searched_cells: self.sample_searched_cells(waters), ..plan }),
            stats,
        }
    }

    fn sample_searched_cells(&self, waters: &Waters) -> Vec<Point> {
        let Some(chart_grid) = waters.chart_grid() else { return Vec::new() };
        let reached = self.searches.forward.reached();
        reached
            .iter()
            .step_by(reached.len() / MAX_SEARCHED_SHOWN + 1)
            .map(|&cell| chart_grid.waypoint(cell))
            .collect()
    }
}
