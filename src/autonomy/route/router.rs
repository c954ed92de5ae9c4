//! Routes from own ship to one goal after another: A*, then simplification.

use super::stats::{Clock, Round};
use super::{Barrier, Iteration, NoRoute, RouteSettings, Search};
use crate::chart::{Ground, Raster, Waters};
use crate::geometry::{Cell, Point, Polyline};
use crate::search::{AStar, ReverseSearch, simplify};

#[derive(Debug, Clone)]
pub struct Route {
    /// The waypoints of the grid path's cells, between the two ends.
    pub raw: Vec<Point>,
    pub line: Polyline,
}

/// Arrays kept from one plan to the next.
#[derive(Debug, Default)]
pub struct Searches {
    pub forward: AStar,
    pub reverse: ReverseSearch,
}

pub struct Router<'a> {
    waters: &'a Waters,
    settings: &'a RouteSettings,
    searches: &'a mut Searches,
    clock: Clock,
    start: Point,
    /// The grid and the cell by which own ship joins it; `None` in open water.
    entry: Option<(&'a Raster, Cell)>,
    pub rounds: Vec<Round>,
}

impl<'a> Router<'a> {
    pub fn new(
        waters: &'a Waters,
        settings: &'a RouteSettings,
        searches: &'a mut Searches,
        clock: Clock,
        start: Point,
    ) -> Result<Self, NoRoute> {
        let entry = waters
            .raster()
            .map(|raster| waters.gateways(start).next().map(|cell| (raster, cell)).ok_or(NoRoute::HemmedIn));
        Ok(Self { waters, settings, searches, clock, start, entry: entry.transpose()?, rounds: Vec::new() })
    }

    /// What keeps own ship from `goal`, found without a search.
    pub fn barrier(&self, goal: Point) -> Option<Barrier> {
        self.exit(goal, self.entry?).err()
    }

    fn exit(&self, goal: Point, (raster, entry): (&Raster, Cell)) -> Result<Cell, Barrier> {
        match self.waters.ground(goal) {
            Ground::Hazard(kind) => Err(Barrier::Hazard(kind)),
            Ground::OffChart => Err(Barrier::OffChart),
            Ground::Water if !self.waters.is_clear(goal, self.waters.clearance()) => Err(Barrier::NoRoom),
            Ground::Water => self
                .waters
                .gateways(goal)
                .find(|&cell| raster.grid.connects(entry, cell))
                .ok_or(Barrier::ClosedWater),
        }
    }

    pub fn route_to(&mut self, goal: Point) -> Result<Route, Barrier> {
        let began = (self.clock)();
        let mut raw = vec![self.start];
        if let Some((raster, entry)) = self.entry {
            let exit = self.exit(goal, (raster, entry))?;
            let Searches { forward, reverse } = &mut *self.searches;
            let path = match self.settings.iteration {
                Iteration::Resumed if !self.rounds.is_empty() => forward.path_to(&raster.grid, exit),
                Iteration::Rrsip if !self.rounds.is_empty() => {
                    reverse.path_to(&raster.grid, forward, entry, exit)
                }
                _ => {
                    reverse.forget();
                    forward.restart(&raster.grid, entry);
                    forward.path_to(&raster.grid, exit)
                }
            };
            raw.extend(path.ok_or(Barrier::ClosedWater)?.into_iter().map(|cell| raster.waypoint(cell)));
        }
        raw.push(goal);
        let line = self.shorten(&raw);
        let expansions = self.searches.forward.take_expansions() + self.searches.reverse.take_expansions();
        self.rounds.push(Round { time: (self.clock)() - began, expansions });
        Ok(Route { raw, line })
    }

    fn shorten(&self, raw: &[Point]) -> Polyline {
        let clearance = self.waters.clearance();
        let simplified = |points: &[Point], margin| {
            let mut sight = self.waters.sight();
            Polyline::new(self.start, simplify(points, |from, to| sight.is_clear(from, to, margin)))
        };
        match (self.settings.search, self.entry) {
            (Search::Plain, _) | (_, None) => Polyline::new(self.start, corners(raw, usize::MAX)),
            (Search::Simplified, _) => simplified(raw, clearance),
            (Search::Taut, Some((raster, _))) => {
                // Points along the legs let the next pass cut corners that no grid node lay near.
                let first = simplified(&corners(raw, 8), clearance);
                let spacing = raster.lattice.cell.min(clearance).max(first.length() / 120.0);
                (0..2).fold(first, |line, _| simplified(line.subdivided(spacing).points(), 1.04 * clearance))
            }
        }
    }
}

/// The ends of `raw`, the points at which it turns, and one in `every` of the rest.
fn corners(raw: &[Point], every: usize) -> Vec<Point> {
    let turns =
        |index: usize| (raw[index] - raw[index - 1]).perp_dot(raw[index + 1] - raw[index]).abs() > 1e-3;
    (0..raw.len())
        .filter(|&index| index % every == 0 || index == raw.len() - 1 || turns(index))
        .map(|index| raw[index])
        .collect()
}
