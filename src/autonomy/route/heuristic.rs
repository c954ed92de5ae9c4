//! The heuristics of Hybrid A*. Each estimates the distance from a point to the goal, and the direction to go.

use crate::chart::{ChartGrid, LegChecker, Waters};
use crate::geometry::{GridPoint, Metres, Point, Polyline, octile_distance};
use crate::search::AStar;

/// An estimate of the path from a point to the goal: straight to `aim`, and then a further distance `remaining`.
#[derive(Debug, Clone, Copy)]
pub struct CostToGo {
    pub aim: Point,
    pub remaining: Metres,
    /// The index of `aim` in the route. The estimate for the next node starts looking from there.
    pub route_index: usize,
}

/// A heuristic for one Hybrid A* search.
pub enum Heuristic<'a> {
    /// Goes straight to the furthest visible point of the route, and then along the route. Its lengths are exact,
    /// but it knows no other way round the land.
    AlongRoute(&'a Polyline),
    /// Uses a map of grid distances from the goal, which is computed only as far as it is needed.
    CostMap { chart_grid: &'a ChartGrid, costs: &'a mut AStar, start: GridPoint, goal: Point },
}

impl<'a> Heuristic<'a> {
    /// A cost map for the goal at the end of `line`. Returns `None` if there is no chart, or no free cell near the
    /// goal.
    pub fn cost_map(waters: &'a Waters, costs: &'a mut AStar, line: &Polyline) -> Option<Self> {
        let chart_grid = waters.chart_grid()?;
        costs.restart(&chart_grid.grid, waters.entry_cells(line.end()).next()?);
        let start = chart_grid.grid.position(chart_grid.lattice.nearest(line.points()[0]));
        Some(Self::CostMap { chart_grid, costs, start, goal: line.end() })
    }

    /// Estimates the path from `from` to the goal. A point is visible if the line to it keeps `margin` from land.
    pub fn cost_to_go(
        &mut self,
        leg_checker: &mut LegChecker,
        from: Point,
        margin: Metres,
        previous_index: usize,
    ) -> Option<CostToGo> {
        match self {
            Self::AlongRoute(line) => {
                let points = line.points();
                let mut in_sight =
                    |route_index: usize| leg_checker.is_clear(from, points[route_index], margin);
                let mut route_index = previous_index.max(1).min(points.len() - 1);
                while route_index + 1 < points.len()
                    && (in_sight(route_index + 1) || from.distance(points[route_index]) < margin)
                {
                    route_index += 1;
                }
                Some(CostToGo {
                    aim: points[route_index],
                    remaining: line.length() - line.distances()[route_index],
                    route_index,
                })
            }
            Self::CostMap { chart_grid, costs, start, goal } => {
                if leg_checker.is_clear(from, *goal, margin) {
                    return Some(CostToGo { aim: *goal, remaining: 0.0, route_index: 0 });
                }
                let ChartGrid { grid, lattice, .. } = chart_grid;
                let cell = Some(lattice.nearest(from))
                    .filter(|&cell| grid.is_free(cell))
                    .or_else(|| leg_checker.waters.entry_cells(from).next())?;
                costs.search_to(grid, cell, |_, place| octile_distance(place, *start))?;
                let ahead = costs.path_back_from(cell).take(5).last()?;
                Some(CostToGo {
                    aim: chart_grid.waypoint(ahead),
                    remaining: costs.settled_cost(ahead)? * lattice.cell_size,
                    route_index: 0,
                })
            }
        }
    }
}
