//! The third stage of a plan: refines a route into a path that own ship can sail. Hybrid A* searches a window round
//! each turn, and the autopilot follows the straight legs between the windows.

use std::ops::Range;

use super::heuristic::Heuristic;
use super::hybrid_astar::{HybridSearch, StopRule};
use super::rollout::{PathGoal, PathRollout};
use super::{RefineScope, RouteSettings};
use crate::geometry::{DubinsCurve, Metres, Polyline};
use crate::search::AStar;
use crate::vessel::TimedState;

/// The budget of expansions for each turning radius of a window's length.
const EXPANSIONS_PER_TURN_RADIUS: f64 = 100.0;
const MIN_WINDOW_EXPANSIONS: f64 = 1500.0;
const MAX_WINDOW_EXPANSIONS: f64 = 20_000.0;
/// If no path can leave the start, the margins from land and the target are reduced there to these shares, in turn.
pub const START_MARGIN_SHARES: [f64; 5] = [1.0, 0.88, 0.7, 0.5, 0.3];
/// A search that fails within this many expansions is taken to be trapped at its start.
const TRAPPED_EXPANSIONS: usize = 400;

/// The options of refinement in which the route planners differ.
#[derive(Debug, Clone, Copy)]
pub struct RefineRules {
    /// The heuristic of the first attempt. Later attempts try the other one too.
    pub heuristic: HeuristicKind,
    pub stop: StopRule,
    /// Whether own ship may go straight to the second leg after a wide first turn, without joining the first.
    pub may_skip_first_leg: bool,
    /// Whether turning on the way to a station costs more than its time.
    pub charges_for_turning: bool,
}

/// How Hybrid A* estimates the distance that is left.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HeuristicKind {
    /// The distance is measured along the simplified route.
    AlongRoute,
    /// The distance comes from a map of grid distances to the goal.
    CostMap,
}

impl HeuristicKind {
    fn other(self) -> Self {
        match self {
            Self::AlongRoute => Self::CostMap,
            Self::CostMap => Self::AlongRoute,
        }
    }
}

/// The options of one attempt at refinement.
#[derive(Clone, Copy)]
struct RefineAttempt {
    /// How far a window reaches before and after its turning point.
    half_width: Metres,
    heuristic: HeuristicKind,
}

/// Refines routes into paths, and counts the work.
pub struct Refiner<'a> {
    pub rules: RefineRules,
    pub settings: &'a RouteSettings,
    /// The grid search that the cost-map heuristic uses.
    pub cost_map_search: &'a mut AStar,
    /// The number of Hybrid A* expansions so far.
    pub expansions: usize,
}

/// The result of refining one route.
pub struct RefinedPath {
    /// Own ship's state at each step, beginning with the start.
    pub path: Vec<TimedState>,
    /// The share of the margins that is kept near the start.
    pub start_margin_share: f64,
}

impl RefinedPath {
    pub fn end(&self) -> TimedState {
        self.path[self.path.len() - 1]
    }

    /// Adds `next`, which begins where this path ends.
    pub fn append(&mut self, next: Self) {
        self.path.extend(&next.path[1..]);
        self.start_margin_share = self.start_margin_share.min(next.start_margin_share);
    }
}

impl Refiner<'_> {
    /// Refines `line` into a path to `goal`. Local refinement tries windows round the turning points, then wider
    /// windows, and then the whole route with the cost map.
    pub fn refine(&mut self, rollout: PathRollout, line: &Polyline, goal: PathGoal) -> Option<RefinedPath> {
        let window = self.settings.window;
        let first = self.rules.heuristic;
        let whole_route = |heuristic| RefineAttempt { half_width: f64::INFINITY, heuristic };
        let attempts = match self.settings.refine {
            RefineScope::Local => vec![
                RefineAttempt { half_width: window, heuristic: first },
                RefineAttempt { half_width: 2.5 * window, heuristic: HeuristicKind::AlongRoute },
                whole_route(HeuristicKind::CostMap),
            ],
            RefineScope::Whole => vec![whole_route(first), whole_route(first.other())],
        };
        for start_margin_share in START_MARGIN_SHARES {
            let rollout = PathRollout { start_margin_share, ..rollout };
            let expansions_before = self.expansions;
            for &attempt in &attempts {
                if let Some(path) = self.refine_windows(&rollout, line, goal, attempt) {
                    return Some(RefinedPath { path, start_margin_share });
                }
            }
            if self.expansions - expansions_before > attempts.len() * TRAPPED_EXPANSIONS {
                break;
            }
        }
        None
    }

    /// Searches each window of `line` in turn, and follows the straight legs between them.
    fn refine_windows(
        &mut self,
        rollout: &PathRollout,
        line: &Polyline,
        goal: PathGoal,
        attempt: RefineAttempt,
    ) -> Option<Vec<TimedState>> {
        let mut path = vec![rollout.start];
        let mut refined_to = 0.0;
        // The last window must be long enough for the path round the target.
        let last_width = if let PathGoal::Station(track) = goal {
            2.0 * track.station.range.max(track.keep_off.reach())
        } else {
            0.0
        };
        let mut windows = windows(line, attempt.half_width, last_width);
        // After a wide first turn there is nothing to gain by coming back to the first leg.
        let turns_wide = rollout.start.state.heading.abs_diff(line.pose_at(0.0).heading).degrees() > 60.0;
        if turns_wide && self.rules.may_skip_first_leg && windows.len() > 1 {
            windows.remove(0);
            windows[0].start = 0.0;
        }
        for mut window in windows {
            if window.start > refined_to {
                let leg = DubinsCurve::straight(line.pose_at(refined_to), window.start - refined_to);
                let leg_end = PathGoal::Pose(line.pose_at(window.start));
                let length_before = path.len();
                if rollout.follow_curve(*path.last()?, &leg, 0.0, leg_end, &mut path).is_none() {
                    // Own ship comes too near land before she settles on the leg, so the window is extended to
                    // include the leg.
                    path.truncate(length_before);
                    window.start = refined_to;
                }
            }
            let from = *path.last()?;
            let (end, goal) = if window.end < line.length() {
                (line.pose_at(window.end).position, PathGoal::Pose(line.pose_at(window.end)))
            } else {
                (line.end(), goal)
            };
            let inside = line
                .points()
                .iter()
                .zip(line.distances())
                .filter(|&(_, &at)| window.start < at && at < window.end);
            let part = Polyline::new(from.state.position, inside.map(|(&point, _)| point).chain([end]));
            let part = if part.points().len() > 2 {
                part.subdivided(2.0 * rollout.vessel.turn_radius)
            } else {
                part
            };
            let map = if attempt.heuristic == HeuristicKind::CostMap {
                Heuristic::cost_map(rollout.waters, self.cost_map_search, &part)
            } else {
                None
            };
            let allowed = (EXPANSIONS_PER_TURN_RADIUS * part.length() / rollout.vessel.turn_radius)
                .clamp(MIN_WINDOW_EXPANSIONS, MAX_WINDOW_EXPANSIONS) as usize;
            let mut budget = allowed;
            let heuristic = map.unwrap_or(Heuristic::AlongRoute(&part));
            let leg_checker = rollout.waters.leg_checker();
            // A faster station can be met in so few ways that the search must not be kept from any of them.
            let is_slower_station =
                matches!(goal, PathGoal::Station(track) if track.motion.speed < rollout.vessel.cruise_speed);
            let path_so_far = (self.rules.charges_for_turning && is_slower_station).then_some(&path[..]);
            let found =
                HybridSearch { rollout, goal, heuristic, leg_checker, stop: self.rules.stop, path_so_far }
                    .run(from, &mut budget);
            self.expansions += allowed - budget;
            path.extend(found?);
            refined_to = window.end;
        }
        Some(path)
    }
}

/// The parts of `line` within `half_width` of its ends or of a turning point, merged where they overlap. The final
/// `last_width` of the line counts as one long turn.
fn windows(line: &Polyline, half_width: Metres, last_width: Metres) -> Vec<Range<Metres>> {
    let mut windows: Vec<Range<Metres>> = Vec::new();
    let approach = (last_width > 0.0).then_some((line.length() - last_width).max(0.0));
    let turns = line.distances().iter().copied().filter(|&at| approach.is_none_or(|approach| at < approach));
    for at in turns.chain(approach) {
        let window = (at - half_width).max(0.0)..(at + half_width).min(line.length());
        match windows.last_mut() {
            Some(last) if window.start <= last.end => last.end = window.end,
            _ => windows.push(window),
        }
    }
    if let Some(last) = windows.last_mut() {
        last.end = line.length();
    }
    windows
}
