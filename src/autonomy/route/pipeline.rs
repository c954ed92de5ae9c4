//! The stages that both route planners share: grid route, time of interception, and refinement by Hybrid A*.

use std::sync::Arc;

use super::direct::{Goal, SeaTrial};
use super::iteration::{HORIZON, Interception, Rendezvous};
use super::plan::{ARRIVAL_SHARE, Plan, PlanOutcome, PlanRequest, Task};
use super::refine::{RefineRules, Refined, Refiner};
use super::router::{Route, Router, Searches};
use super::stats::{Clock, PlanStats};
use super::{Aim, NoRoute, RouteSettings};
use crate::autonomy::station::StationTrack;
use crate::chart::Waters;
use crate::geometry::{Angle, Metres, Point, Polyline, Seconds};
use crate::search::AStar;
use crate::vessel::VesselModel;

/// The most searched cells that a plan keeps for display.
const MAX_SEARCHED_SHOWN: usize = 20_000;
/// How many later meetings are tried when no path can be sailed to the earliest.
const LATER_MEETINGS: usize = 3;
/// No later meeting is tried once Hybrid A* has done this much work, which keeps a refusal quick.
const MAX_EXPANSIONS_TO_GO_ON: usize = 20_000;

/// The rules in which the route planners differ.
#[derive(Debug, Clone, Copy)]
pub struct Rules {
    /// Finds the earliest rendezvous with the station, and the route to it.
    pub first_rendezvous: fn(&Interception, &mut Router) -> Result<Rendezvous, NoRoute>,
    pub refine: RefineRules,
}

/// Runs the stages of a plan, and keeps the search arrays from one plan to the next.
#[derive(Debug)]
pub struct Pipeline {
    waters: Arc<Waters>,
    vessel: VesselModel,
    settings: RouteSettings,
    clock: Clock,
    searches: Searches,
    heuristic_map: AStar,
}

impl Pipeline {
    pub fn new(waters: Arc<Waters>, vessel: VesselModel, settings: RouteSettings, clock: Clock) -> Self {
        Self {
            waters,
            vessel,
            settings,
            clock,
            searches: Searches::default(),
            heuristic_map: AStar::default(),
        }
    }

    pub fn plan(&mut self, request: &PlanRequest, rules: Rules) -> PlanOutcome {
        let planned = self.attempt(request, rules);
        match &request.task {
            // A turn that would take the station out of reach is more likely to end than to go on.
            Task::Intercept(track)
                if track.point.is_turning()
                    && !planned.result.as_ref().is_ok_and(|plan| plan.shortfall.is_none()) =>
            {
                let again = self.attempt(
                    &PlanRequest { start: request.start, task: Task::Intercept(track.straightened()) },
                    rules,
                );
                PlanOutcome {
                    stats: PlanStats { iterate: again.stats.iterate + planned.stats.total(), ..again.stats },
                    ..again
                }
            }
            _ => planned,
        }
    }

    fn attempt(&mut self, request: &PlanRequest, rules: Rules) -> PlanOutcome {
        let began = (self.clock)();
        let mut job = Job {
            trial: SeaTrial {
                waters: &self.waters,
                vessel: &self.vessel,
                target: None,
                start: request.start,
                escape: 1.0,
            },
            refiner: Refiner {
                settings: &self.settings,
                rules: rules.refine,
                costs: &mut self.heuristic_map,
                expansions: 0,
            },
            rules,
            clock: self.clock,
            effort: PlanStats::default(),
        };
        let result = match &request.task {
            Task::Intercept(track) => job.intercept(&mut self.searches, track),
            Task::Transit { waypoints, next, arrive } => {
                job.transit(&mut self.searches, waypoints, *next, *arrive)
            }
        };
        let effort = PlanStats {
            iterate: ((self.clock)() - began).saturating_sub(job.effort.total()),
            grid_expansions: job.effort.rounds.iter().map(|round| round.expansions).sum::<usize>()
                + self.searches.forward.take_expansions()
                + self.searches.reverse.take_expansions(),
            hybrid_expansions: job.refiner.expansions,
            ..job.effort
        };
        PlanOutcome {
            result: result.map(|plan| Arc::new(Plan { searched: self.searched(), ..plan })),
            stats: effort,
        }
    }

    fn searched(&self) -> Vec<Point> {
        let Some(raster) = self.waters.raster() else { return Vec::new() };
        let reached = self.searches.forward.reached();
        reached
            .iter()
            .step_by(reached.len() / MAX_SEARCHED_SHOWN + 1)
            .map(|&cell| raster.waypoint(cell))
            .collect()
    }
}

/// The work on one request.
struct Job<'a> {
    trial: SeaTrial<'a>,
    refiner: Refiner<'a>,
    rules: Rules,
    clock: Clock,
    effort: PlanStats,
}

impl<'a> Job<'a> {
    fn intercept(&mut self, searches: &mut Searches, track: &'a StationTrack) -> Result<Plan, NoRoute> {
        self.trial.target = Some(track);
        let SeaTrial { waters, vessel, start, .. } = self.trial;
        let mut router =
            Router::new(waters, self.refiner.settings, searches, self.clock, start.state.position)?;
        let interception = Interception { waters, vessel, track, start };
        let plan = match self.pursue(&mut router, &interception) {
            Some(plan) => Ok(plan),
            None => self
                .meet(&mut router, &interception)
                .or_else(|cause| self.fall_short(&mut router, &interception, cause)),
        };
        self.effort.add(router.rounds);
        plan
    }

    /// Pure pursuit, until the station is near enough to be joined as in any other plan.
    fn pursue(&mut self, router: &mut Router, interception: &Interception) -> Option<Plan> {
        let RouteSettings { aim, window, .. } = *self.refiner.settings;
        let position = interception.station(0.0);
        if aim != Aim::Pursuit || position.distance(self.trial.start.state.position) < window {
            return None;
        }
        interception.open_water_meeting(0.0)?;
        let route = router.route_to(position).ok()?;
        let refined =
            self.refine(&route.line, Goal::Point { position, within: window / 2.0, stop: false })?;
        Some(Plan { pursuing: true, ..plan_of(route, refined) })
    }

    fn meet(&mut self, router: &mut Router, interception: &Interception<'a>) -> Result<Plan, NoRoute> {
        let mut not_before: Seconds = 0.0;
        for attempt in 0..=LATER_MEETINGS {
            let Rendezvous { after, route } = if attempt == 0 {
                (self.rules.first_rendezvous)(interception, router)?
            } else {
                interception.bracket(router, not_before)?
            };
            let route = Route { line: interception.past_target(&route.line).unwrap_or(route.line), ..route };
            if let Some(refined) = self.refine(&route.line, Goal::Station(interception.track)) {
                let postponed = interception
                    .open_water_meeting(0.0)
                    .and_then(|earliest| interception.barrier(router, earliest));
                return Ok(Plan { postponed, ..plan_of(route, refined) });
            }
            if interception.track.point.speed == 0.0 || self.refiner.expansions > MAX_EXPANSIONS_TO_GO_ON {
                break;
            }
            not_before =
                after + 4.0 * self.trial.vessel.turn_radius / interception.track.point.speed.max(1.0);
        }
        Err(if interception.track.point.speed >= self.trial.vessel.cruise {
            interception.too_fast()
        } else {
            NoRoute::Unsailable
        })
    }

    /// Where the station is out of reach, a plan to stop at the nearest point of its track that is not.
    fn fall_short(
        &mut self,
        router: &mut Router,
        interception: &Interception,
        cause: NoRoute,
    ) -> Result<Plan, NoRoute> {
        let NoRoute::Station(_) = cause else { return Err(cause) };
        let position = interception.nearest_reachable(router).ok_or(cause)?;
        let route = router.route_to(position).map_err(|_| cause)?;
        let within = self.trial.vessel.turn_radius / 10.0;
        let refined = self.refine(&route.line, Goal::Point { position, within, stop: true }).ok_or(cause)?;
        Ok(Plan { shortfall: Some(cause), ..plan_of(route, refined) })
    }

    fn transit(
        &mut self,
        searches: &mut Searches,
        waypoints: &[Point],
        next: usize,
        arrive: Metres,
    ) -> Result<Plan, NoRoute> {
        let SeaTrial { waters, start, .. } = self.trial;
        let (mut raw, mut turns) = (Vec::new(), Vec::new());
        let mut whole = Refined { path: vec![start], escape: 1.0 };
        for (index, &waypoint) in waypoints.iter().enumerate().skip(next) {
            let from = self.trial.start.state.position;
            let mut router = Router::new(waters, self.refiner.settings, searches, self.clock, from)?;
            // Any place within the arrival distance will do for a waypoint that lies too near land.
            let round = (0..16)
                .map(|point| waypoint + Angle::from_degrees(22.5 * f64::from(point)).unit() * 0.6 * arrive);
            let position = [waypoint]
                .into_iter()
                .chain(round)
                .find(|&place| router.barrier(place).is_none())
                .unwrap_or(waypoint);
            let route = router.route_to(position).map_err(|barrier| NoRoute::Waypoint(index + 1, barrier))?;
            self.effort.add(router.rounds);
            if self.trial.start.time - start.time + route.line.length() / self.trial.vessel.cruise > HORIZON {
                return Err(NoRoute::TooFar);
            }
            let within = ARRIVAL_SHARE * (arrive - position.distance(waypoint));
            let leg = |stop| Goal::Point { position, within, stop };
            let refined = self
                .refine(&route.line, leg(false))
                .or_else(|| self.refine(&route.line, leg(true)))
                .ok_or(NoRoute::Unsailable)?;
            whole.path.extend(&refined.path[1..]);
            whole.escape = whole.escape.min(refined.escape);
            self.trial.start = whole.path[whole.path.len() - 1];
            raw.extend(route.raw);
            turns.extend(&route.line.points()[1..]);
        }
        Ok(plan_of(Route { raw, line: Polyline::new(start.state.position, turns) }, whole))
    }

    fn refine(&mut self, line: &Polyline, goal: Goal) -> Option<Refined> {
        let began = (self.clock)();
        let refined = self.refiner.refine(self.trial, line, goal);
        self.effort.refine += (self.clock)() - began;
        refined
    }
}

fn plan_of(route: Route, Refined { path, escape }: Refined) -> Plan {
    Plan {
        searched: Vec::new(),
        raw: route.raw,
        route: route.line,
        path,
        postponed: None,
        shortfall: None,
        pursuing: false,
        escape,
    }
}
