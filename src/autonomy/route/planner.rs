//! One plan, through all three layers.

use std::sync::Arc;
use std::time::Duration;

use super::direct::{Goal, SeaTrial};
use super::iteration::{HORIZON, Interception, Rendezvous};
use super::refine::{Refined, Refiner};
use super::router::{Round, Route, Router, Searches};
use super::{Aim, Barrier, NoRoute, RouteSettings};
use crate::autonomy::station::StationTrack;
use crate::chart::Waters;
use crate::geometry::{Angle, Metres, Point, Polyline, Seconds};
use crate::search::AStar;
use crate::vessel::{TimedState, VesselModel};

/// A path comes within this share of a waypoint's arrival distance, which leaves guidance some room for error.
pub const ARRIVAL_SHARE: f64 = 0.7;
/// The most searched cells that a plan keeps for display.
const MAX_SEARCHED_SHOWN: usize = 20_000;
/// How many later meetings are tried when no path can be sailed to the earliest.
const LATER_MEETINGS: usize = 3;
/// No later meeting is tried once Hybrid A* has done this much work, which keeps a refusal quick.
const MAX_EXPANSIONS_TO_GO_ON: usize = 20_000;

/// Time since some fixed moment. The planner reports what it reads, and decides nothing by it.
pub type Clock = fn() -> Duration;

#[derive(Debug, Clone, PartialEq)]
pub struct PlanRequest {
    /// Own ship as she will be when the plan takes effect.
    pub start: TimedState,
    pub task: Task,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Task {
    Intercept(StationTrack),
    /// The waypoints from index `next` on.
    Transit {
        waypoints: Arc<[Point]>,
        next: usize,
        arrive: Metres,
    },
}

#[derive(Debug)]
pub struct Plan {
    pub searched: Vec<Point>,
    pub raw: Vec<Point>,
    pub route: Polyline,
    /// Never empty.
    pub path: Vec<TimedState>,
    /// Why the earliest meeting was passed over for a later one.
    pub postponed: Option<Barrier>,
    /// Why the path ends short of the station, at the nearest point of its track.
    pub shortfall: Option<NoRoute>,
    /// Whether the path ends where the station was, as in pure pursuit.
    pub pursuing: bool,
    /// The share of the clearance and of the keep-off distance that own ship can keep as she gets away.
    pub escape: f64,
}

impl Plan {
    fn new(route: Route, Refined { path, escape }: Refined) -> Self {
        Self {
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

    /// Every other position of the path, and its last: close enough to draw it by.
    pub fn outline(&self) -> impl Iterator<Item = Point> {
        self.path[..self.path.len() - 1]
            .iter()
            .step_by(2)
            .chain([self.end()])
            .map(|sample| sample.state.position)
    }

    pub fn end(&self) -> &TimedState {
        &self.path[self.path.len() - 1]
    }
}

/// A planner's answer, and what it cost.
#[derive(Debug, Clone)]
pub struct PlanOutcome {
    pub result: Result<Arc<Plan>, NoRoute>,
    pub stats: PlanStats,
}

#[derive(Debug, Clone, Default)]
pub struct PlanStats {
    /// The first round's search and simplification; in a transit, every leg's.
    pub search: Duration,
    /// The later rounds.
    pub iterate: Duration,
    pub refine: Duration,
    pub rounds: Vec<Round>,
    pub grid_expansions: usize,
    pub hybrid_expansions: usize,
}

impl PlanStats {
    /// Takes in the rounds of one router.
    fn add(&mut self, rounds: Vec<Round>) {
        self.search += rounds.first().map(|first| first.time).unwrap_or_default();
        self.rounds.extend(rounds);
    }

    pub fn total(&self) -> Duration {
        self.search + self.iterate + self.refine
    }
}

/// The same request always gets the same plan.
#[derive(Debug)]
pub struct Planner {
    waters: Arc<Waters>,
    vessel: VesselModel,
    settings: RouteSettings,
    clock: Clock,
    searches: Searches,
    heuristic_map: AStar,
}

impl Planner {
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

    pub fn plan(&mut self, request: &PlanRequest) -> PlanOutcome {
        let planned = self.attempt(request);
        match &request.task {
            // A turn that would take the station out of reach is more likely to end than to go on.
            Task::Intercept(track)
                if track.point.is_turning()
                    && !planned.result.as_ref().is_ok_and(|plan| plan.shortfall.is_none()) =>
            {
                let again = self.attempt(&PlanRequest {
                    start: request.start,
                    task: Task::Intercept(track.straightened()),
                });
                PlanOutcome {
                    stats: PlanStats { iterate: again.stats.iterate + planned.stats.total(), ..again.stats },
                    ..again
                }
            }
            _ => planned,
        }
    }

    fn attempt(&mut self, request: &PlanRequest) -> PlanOutcome {
        let began = (self.clock)();
        let mut job = Job {
            trial: SeaTrial {
                waters: &self.waters,
                vessel: &self.vessel,
                target: None,
                start: request.start,
                escape: 1.0,
            },
            refiner: Refiner { settings: &self.settings, costs: &mut self.heuristic_map, expansions: 0 },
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
        Some(Plan { pursuing: true, ..Plan::new(route, refined) })
    }

    fn meet(&mut self, router: &mut Router, interception: &Interception<'a>) -> Result<Plan, NoRoute> {
        let mut published =
            if self.refiner.settings.published { interception.fixed_point(router) } else { None };
        let mut not_before: Seconds = 0.0;
        for _ in 0..=LATER_MEETINGS {
            let Rendezvous { after, route } =
                published.take().map_or_else(|| interception.bracket(router, not_before), Ok)?;
            let route = Route { line: interception.past_target(&route.line).unwrap_or(route.line), ..route };
            if let Some(refined) = self.refine(&route.line, Goal::Station(interception.track)) {
                let postponed = interception
                    .open_water_meeting(0.0)
                    .and_then(|earliest| interception.barrier(router, earliest));
                return Ok(Plan { postponed, ..Plan::new(route, refined) });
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
        Ok(Plan { shortfall: Some(cause), ..Plan::new(route, refined) })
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
        Ok(Plan::new(Route { raw, line: Polyline::new(start.state.position, turns) }, whole))
    }

    fn refine(&mut self, line: &Polyline, goal: Goal) -> Option<Refined> {
        let began = (self.clock)();
        let refined = self.refiner.refine(self.trial, line, goal);
        self.effort.refine += (self.clock)() - began;
        refined
    }
}
