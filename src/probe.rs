//! Gives the benchmarks access to private parts of the library, so that they can be timed against other libraries.
//! This module is not part of the stable interface.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, anyhow};

use crate::autonomy::route::{GridRouter, SearchBuffers};
use crate::chart::{ChartGrid, Shape};
use crate::geometry::{Cell, Grid, Metres, Point, Seconds};
use crate::mission::{self, Voyage};
use crate::search::AStar;
use crate::session::plan_once;

/// A grid of free and blocked cells.
pub struct Cells {
    /// The number of cells in a row.
    pub columns: usize,
    /// Whether each cell is free, row by row.
    pub free: Vec<bool>,
}

/// The planner's A* search, on a grid with no chart.
pub struct GridSearch {
    grid: Grid,
    search: AStar,
}

impl GridSearch {
    /// Makes a search over the given cells.
    pub fn new(Cells { columns, free }: &Cells) -> Self {
        let grid =
            Grid::new((*columns, free.len() / columns), |cell| free[cell.index()], Vec::new(), Vec::new());
        Self { grid, search: AStar::default() }
    }

    /// The cell indexes of a shortest path, or `None` if there is no path.
    pub fn path(&mut self, from: usize, to: usize) -> Option<Vec<usize>> {
        self.search.restart(&self.grid, Cell::new(from));
        Some(self.search.path_to(&self.grid, Cell::new(to))?.into_iter().map(Cell::index).collect())
    }
}

/// The result of planning once from a mission's start, with a new planner.
pub struct Plan {
    /// The time spent on search and simplification, in all rounds.
    pub routing: Duration,
    /// The time spent on refining the route into a path.
    pub refining: Duration,
    /// The number of search rounds.
    pub rounds: usize,
    /// The simplified route.
    pub route: Vec<Point>,
    /// The mission time at which the path ends.
    pub eta: Seconds,
}

/// A mission's chart and route planner. Positions are metres east and north.
pub struct Sea {
    voyage: Arc<Voyage>,
    searches: SearchBuffers,
}

impl Sea {
    /// Loads a mission, which must have a chart. Each of `settings` is `KEY=VALUE`, as for `--set`.
    pub fn load(mission: &Path, settings: &[&str]) -> anyhow::Result<Self> {
        let overrides =
            settings.iter().map(|setting| setting.parse().map_err(|error| anyhow!("{setting}: {error}")));
        let voyage = mission::load(mission, &overrides.collect::<Result<Vec<_>, _>>()?)?.voyage;
        let voyage = voyage
            .filter(|voyage| voyage.autonomy.waters.chart_grid().is_some())
            .context("it has no chart")?;
        Ok(Self { voyage, searches: SearchBuffers::default() })
    }

    /// The time that it took to read the chart and make the grid.
    pub fn chart_time(&self) -> Duration {
        self.voyage.chart_load_time
    }

    /// The rings of the chart's outline.
    pub fn outline(&self) -> Vec<Vec<Point>> {
        self.chart_grid().chart.outline().lines()
    }

    /// The rings of each hazard.
    pub fn hazards(&self) -> impl Iterator<Item = Vec<Vec<Point>>> {
        self.chart_grid().chart.hazards().iter().map(|hazard| &hazard.shape).map(Shape::lines)
    }

    /// The planner's grid.
    pub fn cells(&self) -> Cells {
        let ChartGrid { lattice, grid, .. } = self.chart_grid();
        let free = (0..lattice.len()).map(|index| grid.is_free(Cell::new(index))).collect();
        Cells { columns: lattice.columns, free }
    }

    /// The index of the cell nearest to `point`.
    pub fn cell_at(&self, point: Point) -> usize {
        self.chart_grid().lattice.nearest(point).index()
    }

    /// The centre of the cell with the index `cell`.
    pub fn centre(&self, cell: usize) -> Point {
        self.chart_grid().lattice.centre(Cell::new(cell))
    }

    /// Whether the whole of a leg has at least `margin` of clear water around it.
    pub fn is_clear(&self, from: Point, to: Point, margin: Metres) -> bool {
        let waters = &self.voyage.autonomy.waters;
        waters.is_clear(from, margin) && waters.is_leg_clear(from, to, margin)
    }

    /// Finds a route with the grid search and simplification only, with no refinement.
    pub fn route(&mut self, from: Point, to: Point) -> Option<Vec<Point>> {
        let autonomy = &self.voyage.autonomy;
        let router =
            GridRouter::new(&autonomy.waters, &autonomy.route, &mut self.searches, Duration::default, from);
        Some(router.ok()?.route_to(to).ok()?.line.points().to_vec())
    }

    /// Plans from the mission's start. Returns `None` unless the plan reaches the goal.
    pub fn plan(&self) -> Option<Plan> {
        let outcome = plan_once(&self.voyage, 0)?;
        let plan = outcome.result.ok().filter(|plan| plan.unreachable_reason.is_none())?;
        let stats = outcome.stats;
        Some(Plan {
            routing: stats.search + stats.iterate,
            refining: stats.refine,
            rounds: stats.rounds.len(),
            route: plan.route.points().to_vec(),
            eta: plan.end().time,
        })
    }

    fn chart_grid(&self) -> &ChartGrid {
        self.voyage.autonomy.waters.chart_grid().expect("`load` checked that there is a chart")
    }
}
