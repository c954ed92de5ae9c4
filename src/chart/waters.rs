//! The queries that tell a vessel where it may go. The answers are exact: the distance field settles most queries
//! quickly, and the chart's edges settle the rest.

use std::sync::Arc;

use super::channels::ChannelPoints;
use super::distance_field::DistanceField;
use super::{Chart, FeatureKind};
use crate::geometry::{Capsule, Cell, Grid, Lattice, Metres, Point, Segment};

/// The most cells in a grid. Planning on a grid of this size uses about 500 MB.
const MAX_CELLS: f64 = 16e6;
/// The most cells if the mission gives no cell size. A grid of this size is searched in well under a second.
const DEFAULT_MAX_CELLS: f64 = 2e6;
/// The limit on clearance divided by cell size. The cost of the distance field grows with the square of that ratio.
const MAX_CELLS_PER_CLEARANCE: f64 = 50.0;

/// The error for a cell size that would make the grid too large or too slow to build.
#[derive(Debug, thiserror::Error)]
#[error(
    "cells of {cell_size} m are too fine for this chart and clearance; use at least {min_cell_size:.0} m, or smaller bounds"
)]
pub struct CellTooFine {
    cell_size: Metres,
    min_cell_size: Metres,
}

/// What the chart shows at a position.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Surface {
    /// Water that is inside no hazard. It may still be nearer to one than the clearance.
    Water,
    Hazard(FeatureKind),
    OffChart,
}

/// The navigable water of a mission, for a vessel that keeps `clearance` from every hazard and from the chart's
/// edge.
#[derive(Debug)]
pub struct Waters {
    clearance: Metres,
    /// The chart and its grid, or `None` in open water.
    chart_grid: Option<ChartGrid>,
}

/// A chart with the grid that routes are searched on. Every move between free cells keeps the full clearance.
#[derive(Debug)]
pub struct ChartGrid {
    pub chart: Arc<Chart>,
    pub lattice: Lattice,
    pub grid: Grid,
    field: DistanceField,
    channels: ChannelPoints,
}

impl Waters {
    /// Open water, with no chart and no hazards.
    pub fn open(clearance: Metres) -> Self {
        Self { clearance, chart_grid: None }
    }

    /// Builds the grid and the distance field for `chart`. If `cell_size` is `None`, a size is chosen.
    pub fn charted(
        chart: Arc<Chart>,
        clearance: Metres,
        cell_size: Option<Metres>,
    ) -> Result<Self, CellTooFine> {
        let south_west = chart.outline().south_west;
        let north_east = chart.outline().north_east;
        let size = north_east - south_west;
        let area = size.element_product();
        let min_cell_size = (area / MAX_CELLS)
            .sqrt()
            .max(clearance / MAX_CELLS_PER_CLEARANCE)
            .max(size.max_element() / 60_000.0);
        let cell_size =
            cell_size.unwrap_or((clearance / 3.0).max((area / DEFAULT_MAX_CELLS).sqrt()).max(min_cell_size));
        if cell_size < min_cell_size {
            return Err(CellTooFine { cell_size, min_cell_size: min_cell_size.ceil() });
        }
        let lattice = Lattice::over(south_west, north_east, cell_size);
        // A hazard that is this far from both ends of a diagonal move is at least `clearance` from its middle.
        let free_distance = (clearance * clearance + cell_size * cell_size / 2.0).sqrt();
        let field = DistanceField::new(&chart, lattice, free_distance + 2.5 * cell_size);
        // In a channel with a greater half-width than this, the free cells are certain to be connected.
        let max_half_width = free_distance + cell_size;
        let channels = ChannelPoints::find(&chart, lattice, &field, clearance, max_half_width);
        let is_free = |cell| field.at(cell) >= free_distance;
        let extra_cells =
            channels.points().iter().map(|&point| (point - south_west) / cell_size - 0.5).collect();
        let grid = Grid::new(
            (lattice.columns, lattice.rows),
            is_free,
            extra_cells,
            channels.links(&chart, clearance, is_free),
        );
        Ok(Self { clearance, chart_grid: Some(ChartGrid { chart, lattice, grid, field, channels }) })
    }

    pub fn clearance(&self) -> Metres {
        self.clearance
    }

    /// The chart and its grid, or `None` in open water.
    pub fn chart_grid(&self) -> Option<&ChartGrid> {
        self.chart_grid.as_ref()
    }

    /// Whether `point` is in water, inside a hazard or off the chart.
    pub fn surface_at(&self, point: Point) -> Surface {
        match &self.chart_grid {
            Some(chart_grid) if !chart_grid.is_water(point) => chart_grid.exact_surface_at(point),
            _ => Surface::Water,
        }
    }

    /// The distance from `point`, which must be in water, to the nearest hazard or the chart's edge.
    pub fn distance_to_hazard(&self, point: Point) -> Metres {
        self.chart_grid.as_ref().map_or(f64::INFINITY, |chart_grid| chart_grid.chart.distance_to_edge(point))
    }

    /// The nearest point to `point` of any hazard's edge or of the chart's edge.
    pub fn nearest_hazard(&self, point: Point) -> Option<Point> {
        self.chart_grid.as_ref()?.chart.edges().nearest_point(point)
    }

    /// Whether `point` is in water and at least `margin` from every hazard and the chart's edge.
    pub fn is_clear(&self, point: Point, margin: Metres) -> bool {
        self.chart_grid.as_ref().is_none_or(|chart_grid| {
            let distance = chart_grid.field.distance_bound(point);
            distance >= margin
                || (distance >= 0.0
                    && chart_grid.chart.edges().near_leg(Segment::new(point, point), margin).is_none()
                    && chart_grid.is_water(point))
        })
    }

    /// Whether a straight leg keeps `margin` from every hazard and the chart's edge. `from` must be in water.
    pub fn is_leg_clear(&self, from: Point, to: Point, margin: Metres) -> bool {
        // Most legs are one time step long and far from land, so one look at the distance field is enough.
        let is_offshore = |chart_grid: &ChartGrid| {
            chart_grid.field.distance_bound(from) - margin > (to - from).abs().element_sum()
        };
        self.chart_grid.as_ref().is_none_or(is_offshore)
            || self.blocking_edge(Segment::new(from, to), margin).is_none()
    }

    /// A checker that is faster than [`Self::is_leg_clear`] for many similar legs.
    pub fn leg_checker(&self) -> LegChecker<'_> {
        LegChecker { waters: self, last_blocker: None }
    }

    /// Any edge that comes within `margin` of `leg`. It skips the stretches that the distance field shows to be
    /// clear, and tests the others against the exact edges.
    fn blocking_edge(&self, leg: Segment, margin: Metres) -> Option<Segment> {
        let chart_grid = self.chart_grid.as_ref()?;
        let (direction, length) = (leg.to - leg.from).normalize_and_length();
        let at = |distance: Metres| leg.from + direction * distance.min(length);
        let mut checked = 0.0;
        loop {
            let spare = chart_grid.field.distance_bound(at(checked)) - margin;
            if spare > (chart_grid.lattice.cell_size / 2.0).min(length - checked) {
                checked += spare;
            } else {
                let piece = Segment::new(at(checked), at(checked + 3.0 * chart_grid.lattice.cell_size));
                if let Some(edge) = chart_grid.chart.edges().near_leg(piece, margin) {
                    return Some(edge);
                }
                checked += 3.0 * chart_grid.lattice.cell_size;
            }
            if checked >= length {
                return None;
            }
        }
    }

    /// The free cells where a vessel at `point` can join the grid, nearest first. `point` must be in water.
    ///
    /// The straight leg to each cell keeps the clearance. If `point` is already inside the clearance, the leg keeps
    /// 99% of its present distance from the hazards.
    pub fn entry_cells(&self, point: Point) -> impl Iterator<Item = Cell> {
        self.chart_grid.iter().flat_map(move |chart_grid| {
            let lattice = chart_grid.lattice;
            let margin = if self.is_clear(point, self.clearance) {
                self.clearance
            } else {
                0.99 * self.distance_to_hazard(point)
            };
            let reach = 2.0 * (lattice.cell_size + self.clearance - margin) + self.clearance / 2.0;
            let mut cells: Vec<Cell> = lattice
                .covering(point - reach, point + reach)
                .filter(|&cell| chart_grid.grid.is_free(cell))
                .chain(chart_grid.channels.near(point, reach))
                .collect();
            let distance = |cell: &Cell| chart_grid.waypoint(*cell).distance_squared(point);
            cells.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
            cells.into_iter().filter(move |&cell| self.is_leg_clear(point, chart_grid.waypoint(cell), margin))
        })
    }
}

/// Does the test of [`Waters::is_leg_clear`] for many similar legs. It first tries the edge that last blocked a
/// leg, because that edge often blocks the next one too.
pub struct LegChecker<'a> {
    pub waters: &'a Waters,
    last_blocker: Option<Segment>,
}

impl LegChecker<'_> {
    /// Whether a straight leg keeps `margin` from every hazard and the chart's edge. `from` must be in water.
    pub fn is_clear(&mut self, from: Point, to: Point, margin: Metres) -> bool {
        let leg = Segment::new(from, to);
        if self.last_blocker.is_some_and(|edge| Capsule::new(leg, margin).touches(&edge)) {
            return false;
        }
        let blocker = self.waters.blocking_edge(leg, margin);
        self.last_blocker = blocker.or(self.last_blocker);
        blocker.is_none()
    }
}

impl ChartGrid {
    /// The position at which a route passes through a free cell.
    pub fn waypoint(&self, cell: Cell) -> Point {
        self.channels.waypoint(cell)
    }

    fn is_water(&self, point: Point) -> bool {
        match self.field.distance_bound(point) {
            0.0 => self.exact_surface_at(point) == Surface::Water,
            distance => distance > 0.0,
        }
    }

    /// Classifies `point` from the exact shapes, without the distance field.
    fn exact_surface_at(&self, point: Point) -> Surface {
        if !self.chart.outline().contains(point) {
            return Surface::OffChart;
        }
        let hazard = self.chart.hazards().iter().find(|hazard| hazard.shape.contains(point));
        hazard.map_or(Surface::Water, |hazard| Surface::Hazard(hazard.attributes.kind))
    }
}
