//! What the benchmarks need of the library's insides, to time them beside their peers. It is no part of the interface.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, anyhow};

use crate::autonomy::route::{Router, Searches};
use crate::chart::{Raster, Shape};
use crate::geometry::{Cell, Grid, Metres, Point, Seconds};
use crate::mission::{self, Voyage};
use crate::search::AStar;
use crate::session::plan_once;

/// Free and blocked cells, row by row.
pub struct Cells {
    pub columns: usize,
    pub free: Vec<bool>,
}

/// The planner's A*, on a bare grid.
pub struct GridSearch {
    grid: Grid,
    search: AStar,
}

impl GridSearch {
    pub fn new(Cells { columns, free }: &Cells) -> Self {
        let grid =
            Grid::new((*columns, free.len() / columns), |cell| free[cell.index()], Vec::new(), Vec::new());
        Self { grid, search: AStar::default() }
    }

    /// The cells of a shortest path.
    pub fn path(&mut self, from: usize, to: usize) -> Option<Vec<usize>> {
        self.search.restart(&self.grid, Cell::new(from));
        Some(self.search.path_to(&self.grid, Cell::new(to))?.into_iter().map(Cell::index).collect())
    }
}

/// One plan from a mission's start, by a new planner.
pub struct Plan {
    /// Every round's search and simplification.
    pub routing: Duration,
    pub refining: Duration,
    pub rounds: usize,
    pub route: Vec<Point>,
    pub eta: Seconds,
}

/// A mission's waters and planner. Positions are metres east and north.
pub struct Sea {
    voyage: Arc<Voyage>,
    searches: Searches,
}

impl Sea {
    /// A mission that has a chart, with `settings` as `--set` takes them.
    pub fn load(mission: &Path, settings: &[&str]) -> anyhow::Result<Self> {
        let overrides =
            settings.iter().map(|setting| setting.parse().map_err(|error| anyhow!("{setting}: {error}")));
        let voyage = mission::load(mission, &overrides.collect::<Result<Vec<_>, _>>()?)?.voyage;
        let voyage =
            voyage.filter(|voyage| voyage.autonomy.waters.raster().is_some()).context("it has no chart")?;
        Ok(Self { voyage, searches: Searches::default() })
    }

    /// The time that it took to read the chart and make the grid.
    pub fn chart_time(&self) -> Duration {
        self.voyage.chart_time
    }

    /// The rings of the chart's outline.
    pub fn outline(&self) -> Vec<Vec<Point>> {
        self.raster().chart.outline().lines()
    }

    /// The rings of each hazard.
    pub fn hazards(&self) -> impl Iterator<Item = Vec<Vec<Point>>> {
        self.raster().chart.hazards().iter().map(|hazard| &hazard.shape).map(Shape::lines)
    }

    pub fn cells(&self) -> Cells {
        let Raster { lattice, grid, .. } = self.raster();
        let free = (0..lattice.len()).map(|index| grid.is_free(Cell::new(index))).collect();
        Cells { columns: lattice.columns, free }
    }

    pub fn cell_at(&self, point: Point) -> usize {
        self.raster().lattice.nearest(point).index()
    }

    pub fn centre(&self, cell: usize) -> Point {
        self.raster().lattice.centre(Cell::new(cell))
    }

    /// Whether a leg is in water, with `margin` of it all round.
    pub fn is_clear(&self, from: Point, to: Point, margin: Metres) -> bool {
        let waters = &self.voyage.autonomy.waters;
        waters.is_clear(from, margin) && waters.is_leg_clear(from, to, margin)
    }

    /// The planner's first layer alone.
    pub fn route(&mut self, from: Point, to: Point) -> Option<Vec<Point>> {
        let autonomy = &self.voyage.autonomy;
        let router =
            Router::new(&autonomy.waters, &autonomy.planner, &mut self.searches, Duration::default, from);
        Some(router.ok()?.route_to(to).ok()?.line.points().to_vec())
    }

    /// `None` unless it reaches the goal.
    pub fn plan(&self) -> Option<Plan> {
        let planned = plan_once(&self.voyage, 0)?;
        let (plan, effort) = (planned.result.ok().filter(|plan| plan.shortfall.is_none())?, planned.stats);
        Some(Plan {
            routing: effort.search + effort.iterate,
            refining: effort.refine,
            rounds: effort.rounds.len(),
            route: plan.route.points().to_vec(),
            eta: plan.end().time,
        })
    }

    fn raster(&self) -> &Raster {
        self.voyage.autonomy.waters.raster().expect("checked when it was loaded")
    }
}
