//! From a route to a path that the vessel can sail: Hybrid A* round the turns, and the autopilot between them.

use std::ops::Range;

use super::direct::{Goal, SeaTrial};
use super::guide::Guide;
use super::hybrid::{HybridSearch, StopRule};
use super::{Refine, RouteSettings};
use crate::geometry::{Curve, Metres, Polyline};
use crate::search::AStar;
use crate::vessel::TimedState;

/// Expansions allowed for each turning radius of a window's length, and the least and most for any window.
const BUDGET_PER_RADIUS: f64 = 100.0;
const BUDGET: (f64, f64) = (1500.0, 20_000.0);
/// The shares of the margins tried in turn when own ship cannot get away from her start with all of them.
const ESCAPES: [f64; 5] = [1.0, 0.88, 0.7, 0.5, 0.3];
/// A search that runs out of states within this many expansions was trapped at its start.
const TRAPPED_WITHIN: usize = 400;

/// How a route planner has Hybrid A* refine its routes.
#[derive(Debug, Clone, Copy)]
pub struct RefineRules {
    /// The heuristic of the first attempt. Later attempts try the other one too.
    pub heuristic: Heuristic,
    pub stop: StopRule,
    /// Whether own ship may go straight to the second leg after a wide first turn, without joining the first.
    pub may_skip_first_leg: bool,
}

/// How Hybrid A* estimates the distance that is left.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Heuristic {
    /// Along the simplified route.
    AlongRoute,
    /// From a map of grid distances to the goal.
    CostMap,
}

impl Heuristic {
    fn other(self) -> Self {
        match self {
            Self::AlongRoute => Self::CostMap,
            Self::CostMap => Self::AlongRoute,
        }
    }
}

pub struct Refiner<'a> {
    pub rules: RefineRules,
    pub settings: &'a RouteSettings,
    pub costs: &'a mut AStar,
    pub expansions: usize,
}

pub struct Refined {
    /// From the start on.
    pub path: Vec<TimedState>,
    /// The share of the margins that is kept near the start.
    pub escape: f64,
}

impl Refiner<'_> {
    /// Tries the turning points' windows, then wider ones, and at last the whole route by the heuristic map.
    pub fn refine(&mut self, trial: SeaTrial, line: &Polyline, goal: Goal) -> Option<Refined> {
        let window = self.settings.window;
        let first = self.rules.heuristic;
        let attempts = match self.settings.refine {
            Refine::Local => vec![
                (window, first),
                (2.5 * window, Heuristic::AlongRoute),
                (f64::INFINITY, Heuristic::CostMap),
            ],
            Refine::Whole => vec![(f64::INFINITY, first), (f64::INFINITY, first.other())],
        };
        for escape in ESCAPES {
            let trial = SeaTrial { escape, ..trial };
            let before = self.expansions;
            for &(half_width, heuristic) in &attempts {
                if let Some(path) = self.sail_windows(&trial, line, goal, half_width, heuristic) {
                    return Some(Refined { path, escape });
                }
            }
            if self.expansions - before > attempts.len() * TRAPPED_WITHIN {
                break;
            }
        }
        None
    }

    fn sail_windows(
        &mut self,
        trial: &SeaTrial,
        line: &Polyline,
        goal: Goal,
        half_width: Metres,
        heuristic: Heuristic,
    ) -> Option<Vec<TimedState>> {
        let mut path = vec![trial.start];
        let mut done = 0.0;
        // The last window must also hold the way round the target.
        let last_width = if let Goal::Station(track) = goal { 2.0 * track.station.range } else { 0.0 };
        let mut windows = windows(line, half_width, last_width);
        // After a wide first turn there is nothing to gain by coming back to the first leg.
        let turns_wide = trial.start.state.heading.apart(line.pose_at(0.0).heading).degrees() > 60.0;
        if turns_wide && self.rules.may_skip_first_leg && windows.len() > 1 {
            windows.remove(0);
            windows[0].start = 0.0;
        }
        for mut window in windows {
            if window.start > done {
                let leg = Curve::straight(line.pose_at(done), window.start - done);
                let (leg_end, sailed) = (Goal::Pose(line.pose_at(window.start)), path.len());
                if trial.sail(*path.last()?, &leg, 0.0, leg_end, &mut path).is_none() {
                    // The leg grazes land before the autopilot has settled on it, so it is searched too.
                    path.truncate(sailed);
                    window.start = done;
                }
            }
            let from = *path.last()?;
            let (end, goal) = if window.end < line.length() {
                (line.pose_at(window.end).position, Goal::Pose(line.pose_at(window.end)))
            } else {
                (line.end(), goal)
            };
            let inside = line
                .points()
                .iter()
                .zip(line.distances())
                .filter(|&(_, &at)| window.start < at && at < window.end);
            let part = Polyline::new(from.state.position, inside.map(|(&point, _)| point).chain([end]));
            let part =
                if part.points().len() > 2 { part.subdivided(2.0 * trial.vessel.turn_radius) } else { part };
            let map = if heuristic == Heuristic::CostMap {
                Guide::map(trial.waters, self.costs, &part)
            } else {
                None
            };
            let allowed = (BUDGET_PER_RADIUS * part.length() / trial.vessel.turn_radius)
                .clamp(BUDGET.0, BUDGET.1) as usize;
            let mut budget = allowed;
            let (guide, sight) = (map.unwrap_or(Guide::Route(&part)), trial.waters.sight());
            let found =
                HybridSearch { trial, goal, guide, sight, stop: self.rules.stop }.run(from, &mut budget);
            self.expansions += allowed - budget;
            path.extend(found?);
            done = window.end;
        }
        Some(path)
    }
}

/// The stretches of `line` within `half_width` of its ends or a turning point, merged where they overlap.
/// The last `last_width` of it counts as one long turn.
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
    windows.last_mut().into_iter().for_each(|last| last.end = line.length());
    windows
}
