//! The first stage of a plan: an A* search of the chart's grid, and the simplification of its path into straight
//! legs.

use super::stats::{PlanClock, SearchRound};
use super::{IterationMethod, NoRoute, Obstruction, RouteSettings, SearchMethod};
use crate::chart::{ChartGrid, Surface, Waters};
use crate::geometry::{Cell, Point, Polyline};
use crate::search::{AStar, ReverseSearch, simplify};

/// A route round land, before and after simplification.
#[derive(Debug, Clone)]
pub struct GridRoute {
    /// The start, a point in each cell of the grid path, and the goal.
    pub grid_path: Vec<Point>,
    /// The simplified route.
    pub line: Polyline,
}

/// The arrays of the grid searches, which are reused from one plan to the next.
#[derive(Debug, Default)]
pub struct SearchBuffers {
    pub forward: AStar,
    pub reverse: ReverseSearch,
}

/// Finds routes from one start to a series of goals. Later searches may reuse the work of the first.
pub struct GridRouter<'a> {
    waters: &'a Waters,
    settings: &'a RouteSettings,
    searches: &'a mut SearchBuffers,
    clock: PlanClock,
    start: Point,
    /// The grid, and the cell at which own ship enters it. `None` if the mission has no chart.
    start_cell: Option<(&'a ChartGrid, Cell)>,
    /// The time and work of each call to [`Self::route_to`].
    pub rounds: Vec<SearchRound>,
}

impl<'a> GridRouter<'a> {
    pub fn new(
        waters: &'a Waters,
        settings: &'a RouteSettings,
        searches: &'a mut SearchBuffers,
        clock: PlanClock,
        start: Point,
    ) -> Result<Self, NoRoute> {
        let start_cell = waters.chart_grid().map(|chart_grid| {
            waters.entry_cells(start).next().map(|cell| (chart_grid, cell)).ok_or(NoRoute::NoClearWater)
        });
        Ok(Self {
            waters,
            settings,
            searches,
            clock,
            start,
            start_cell: start_cell.transpose()?,
            rounds: Vec::new(),
        })
    }

    /// Why own ship cannot reach `goal`, or `None` if she can. This needs no search.
    pub fn obstruction(&self, goal: Point) -> Option<Obstruction> {
        self.goal_cell(goal, self.start_cell?).err()
    }

    /// The cell at which a route to `goal` leaves the grid.
    fn goal_cell(
        &self,
        goal: Point,
        (chart_grid, start_cell): (&ChartGrid, Cell),
    ) -> Result<Cell, Obstruction> {
        match self.waters.surface_at(goal) {
            Surface::Hazard(kind) => Err(Obstruction::Hazard(kind)),
            Surface::OffChart => Err(Obstruction::OffChart),
            Surface::Water if !self.waters.is_clear(goal, self.waters.clearance()) => {
                Err(Obstruction::NoRoom)
            }
            Surface::Water => self
                .waters
                .entry_cells(goal)
                .find(|&cell| chart_grid.grid.connects(start_cell, cell))
                .ok_or(Obstruction::ClosedWater),
        }
    }

    pub fn route_to(&mut self, goal: Point) -> Result<GridRoute, Obstruction> {
        let start_time = (self.clock)();
        let mut grid_path = vec![self.start];
        if let Some((chart_grid, start_cell)) = self.start_cell {
            let goal_cell = self.goal_cell(goal, (chart_grid, start_cell))?;
            let SearchBuffers { forward, reverse } = &mut *self.searches;
            let path = match self.settings.iteration {
                IterationMethod::Resumed if !self.rounds.is_empty() => {
                    forward.path_to(&chart_grid.grid, goal_cell)
                }
                IterationMethod::Rrsip if !self.rounds.is_empty() => {
                    reverse.path_to(&chart_grid.grid, forward, start_cell, goal_cell)
                }
                _ => {
                    reverse.clear();
                    forward.restart(&chart_grid.grid, start_cell);
                    forward.path_to(&chart_grid.grid, goal_cell)
                }
            };
            grid_path.extend(
                path.ok_or(Obstruction::ClosedWater)?.into_iter().map(|cell| chart_grid.waypoint(cell)),
            );
        }
        grid_path.push(goal);
        let line = self.shorten(&grid_path);
        let expansions = self.searches.forward.take_expansions() + self.searches.reverse.take_expansions();
        self.rounds.push(SearchRound { time: (self.clock)() - start_time, expansions });
        Ok(GridRoute { grid_path, line })
    }

    fn shorten(&self, grid_path: &[Point]) -> Polyline {
        let clearance = self.waters.clearance();
        let simplified = |points: &[Point], margin| {
            let mut leg_checker = self.waters.leg_checker();
            Polyline::new(self.start, simplify(points, |from, to| leg_checker.is_clear(from, to, margin)))
        };
        match (self.settings.search, self.start_cell) {
            (SearchMethod::Plain, _) | (_, None) => Polyline::new(self.start, corners(grid_path, usize::MAX)),
            (SearchMethod::Simplified, _) => simplified(grid_path, clearance),
            (SearchMethod::Taut, Some((chart_grid, _))) => {
                // Extra points along the legs let the next pass cut corners that have no grid node near them.
                let first = simplified(&corners(grid_path, 8), clearance);
                let spacing = chart_grid.lattice.cell_size.min(clearance).max(first.length() / 120.0);
                (0..2).fold(first, |line, _| simplified(line.subdivided(spacing).points(), 1.04 * clearance))
            }
        }
    }
}

/// Keeps the two ends of `grid_path`, the points where it turns, and each point whose index is a multiple of
/// `every`.
fn corners(grid_path: &[Point], every: usize) -> Vec<Point> {
    let turns = |index: usize| {
        (grid_path[index] - grid_path[index - 1]).perp_dot(grid_path[index + 1] - grid_path[index]).abs()
            > 1e-3
    };
    (0..grid_path.len())
        .filter(|&index| index % every == 0 || index == grid_path.len() - 1 || turns(index))
        .map(|index| grid_path[index])
        .collect()
}
