//! One attempt to plan an intercept or a transit: it runs the stages in order.

use super::interception::{Interception, MAX_PLAN_DURATION, Rendezvous};
use super::lane::with_lanes;
use super::line_keeping::{is_link, legs_along};
use super::pipeline::PlannerRules;
use super::plan::{ARRIVAL_RADIUS_SHARE, Plan, RouteLeg};
use super::refine::{RefinedPath, Refiner};
use super::rollout::{PathGoal, PathRollout};
use super::router::{GridRoute, GridRouter, SearchBuffers};
use super::stats::{PlanClock, PlanStats};
use super::{AimMethod, NoRoute, RouteSettings};
use crate::autonomy::station::StationTrack;
use crate::geometry::{Angle, Metres, Point, Polyline, Pose, Seconds, Segment};

/// How many later meetings are tried when no path can be sailed to the earliest.
const MAX_LATER_MEETINGS: usize = 3;
/// No later meeting is tried after this many Hybrid A* expansions, so that a failure is reported quickly.
const MAX_EXPANSIONS_FOR_RETRY: usize = 20_000;
/// A path in the lanes of narrow channels may take this multiple of the shortest path's time, plus half a circle.
const MAX_LANE_TIME_FACTOR: f64 = 1.15;

/// The legs of a route, and the path along them.
struct SailedRoute {
    legs: Vec<RouteLeg>,
    refined: RefinedPath,
}

/// The state of one attempt to plan for a request.
pub struct PlanAttempt<'a> {
    pub rollout: PathRollout<'a>,
    pub refiner: Refiner<'a>,
    pub rules: PlannerRules,
    pub keeps_to_starboard: bool,
    pub clock: PlanClock,
    pub stats: PlanStats,
}

impl<'a> PlanAttempt<'a> {
    pub fn intercept(
        &mut self,
        searches: &mut SearchBuffers,
        track: &'a StationTrack,
    ) -> Result<Plan, NoRoute> {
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
        let sailed =
            self.refine(&route.line, PathGoal::Point { position, within: window / 2.0, stop: false })?;
        Some(Plan { is_pursuit: true, ..new_plan(route.grid_path, sailed) })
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
            if let Some(sailed) = self.refine(&route.line, PathGoal::Station(interception.track)) {
                let postponed_by = interception
                    .open_water_meeting(0.0)
                    .and_then(|earliest| interception.obstruction(router, earliest));
                return Ok(Plan { postponed_by, ..new_plan(route.grid_path, sailed) });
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
        let sailed =
            self.refine(&route.line, PathGoal::Point { position, within, stop: true }).ok_or(cause)?;
        Ok(Plan { unreachable_reason: Some(cause), ..new_plan(route.grid_path, sailed) })
    }

    /// Plans to each waypoint in turn, from index `next`, and joins the paths.
    pub fn transit(
        &mut self,
        searches: &mut SearchBuffers,
        waypoints: &[Point],
        next: usize,
        arrival_radius: Metres,
        mut leg_start: Option<Point>,
    ) -> Result<Plan, NoRoute> {
        let PathRollout { waters, start, .. } = self.rollout;
        let mut grid_path = Vec::new();
        let mut legs = Vec::new();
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
            let goal = |stop| PathGoal::Point { position, within, stop };
            let later = &waypoints[index + 1..];
            let sailed = leg_start
                .and_then(|leg_start| {
                    self.follow_leg(
                        searches,
                        Segment::new(leg_start, position),
                        &route.line,
                        goal(false),
                        later,
                    )
                })
                .or_else(|| self.refine(&route.line, goal(false)))
                .or_else(|| self.refine(&route.line, goal(true)))
                .ok_or(NoRoute::Unsailable)?;
            whole.append(sailed.refined);
            self.rollout.start = whole.end();
            leg_start = leg_start.and(Some(position));
            grid_path.extend(route.grid_path);
            legs.extend(sailed.legs);
        }
        Ok(new_plan(grid_path, SailedRoute { legs, refined: whole }))
    }

    /// Sails the `leg` of a transit that follows its legs. `route` is the shortest way to its end, and `later` has the
    /// waypoints after that.
    fn follow_leg(
        &mut self,
        searches: &mut SearchBuffers,
        leg: Segment,
        route: &Polyline,
        goal: PathGoal,
        later: &[Point],
    ) -> Option<SailedRoute> {
        let PathRollout { vessel, start, .. } = self.rollout;
        let Some(&next) = later.first() else { return self.hold_leg(searches, leg, goal, None) };
        let onward = Pose { position: leg.to, heading: Angle::of(next - leg.to) };
        // The wide turn is planned only from the start of the link. From further on, it would need another circle.
        if is_link(leg, next, vessel) && start.state.position.distance(leg.from) < vessel.turn_radius {
            let lined_up = self.refine(route, PathGoal::Pose(onward));
            let arrives = |sailed: &SailedRoute| matches!(goal, PathGoal::Point { within, .. } if sailed.refined.end().state.position.distance(leg.to) <= within);
            return lined_up.filter(arrives);
        }
        // A turn onto a link begins only at the end of the line.
        let is_before_link =
            later.get(1).is_some_and(|&after| is_link(Segment::new(leg.to, next), after, vessel));
        self.hold_leg(searches, leg, goal, (!is_before_link).then_some(onward.heading))
    }

    /// Sails along `line`, from the point that is abeam of own ship. She leaves it only to go round hazards.
    fn hold_leg(
        &mut self,
        searches: &mut SearchBuffers,
        line: Segment,
        goal: PathGoal,
        onward: Option<Angle>,
    ) -> Option<SailedRoute> {
        let PathRollout { waters, vessel, start, .. } = self.rollout;
        let (settings, clock) = (self.refiner.settings, self.clock);
        let route = |from, to| {
            Some(GridRouter::new(waters, settings, searches, clock, from).ok()?.route_to(to).ok()?.line)
        };
        let legs = legs_along(line, start.state.position, waters, vessel, route)?;
        let refined = self.timed(|refiner, rollout| refiner.refine_legs(rollout, &legs, goal, onward))?;
        Some(SailedRoute { legs, refined })
    }

    /// Sails along `line`, on the starboard side of its narrow channels if own ship can.
    fn refine(&mut self, line: &Polyline, goal: PathGoal) -> Option<SailedRoute> {
        let PathRollout { waters, vessel, .. } = self.rollout;
        let final_run = match goal {
            PathGoal::Station(track) => track.joining_distance(vessel),
            PathGoal::Point { stop: true, .. } => self.refiner.settings.window,
            PathGoal::Point { .. } | PathGoal::Pose(_) => 0.0,
        };
        let lanes = self.keeps_to_starboard.then(|| with_lanes(line, final_run, waters, vessel)).flatten();
        self.timed(|refiner, rollout| {
            let in_lanes = lanes.and_then(|legs| {
                Some(SailedRoute { refined: refiner.refine_legs(rollout, &legs, goal, None)?, legs })
            });
            let duration = |sailed: &SailedRoute| sailed.refined.end().time - rollout.start.time;
            let half_circle = std::f64::consts::PI * vessel.turn_radius / vessel.cruise_speed;
            let is_good = |sailed: &SailedRoute, time: Seconds, margin_share: f64| {
                sailed.refined.start_margin_share >= margin_share
                    && duration(sailed) <= MAX_LANE_TIME_FACTOR * time + half_circle
            };
            if in_lanes
                .as_ref()
                .is_some_and(|sailed| is_good(sailed, line.length() / vessel.cruise_speed, 1.0))
            {
                return in_lanes;
            }
            // Own ship may need a circle or a close pass to reach a lane. The shortest route is then the better one.
            let Some(refined) = refiner.refine(rollout, line, goal) else { return in_lanes };
            let shortest = SailedRoute { refined, legs: RouteLeg::free(line).collect() };
            in_lanes
                .filter(|sailed| is_good(sailed, duration(&shortest), shortest.refined.start_margin_share))
                .or(Some(shortest))
        })
    }

    /// Runs `refine`, and counts its time as refinement.
    fn timed<T>(&mut self, refine: impl FnOnce(&mut Refiner, PathRollout) -> T) -> T {
        let start_time = (self.clock)();
        let result = refine(&mut self.refiner, self.rollout);
        self.stats.refine += (self.clock)() - start_time;
        result
    }
}

fn new_plan(grid_path: Vec<Point>, SailedRoute { legs, refined }: SailedRoute) -> Plan {
    Plan {
        searched_cells: Vec::new(),
        grid_path,
        route: Polyline::new(refined.path[0].state.position, legs.iter().map(|leg| leg.line.to)),
        legs,
        channels: Vec::new(),
        closed_by: Vec::new(),
        is_closed: false,
        path: refined.path,
        postponed_by: None,
        unreachable_reason: None,
        is_pursuit: false,
        start_margin_share: refined.start_margin_share,
    }
}
