//! Where a vessel may go: exact answers from the shapes, made quick by the distance field.

use std::sync::Arc;

use super::field::DistanceField;
use super::narrows::Narrows;
use super::{Chart, FeatureKind};
use crate::geometry::{Cell, Grid, Lattice, Metres, OrientedBox, Point, Segment};

/// About 500 MB while planning.
const MAX_CELLS: f64 = 16e6;
/// A grid that chooses its own cell size stays small enough to search well within a second.
const DEFAULT_MAX_CELLS: f64 = 2e6;
/// The cost of the distance field grows with the square of this.
const MAX_CELLS_PER_CLEARANCE: f64 = 50.0;

#[derive(Debug, thiserror::Error)]
#[error(
    "cells of {cell} m are too fine for this chart and clearance; use at least {least:.0} m, or smaller bounds"
)]
pub struct CellTooFine {
    cell: Metres,
    least: Metres,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ground {
    Water,
    Hazard(FeatureKind),
    OffChart,
}

/// The water of a mission, for a vessel that keeps `clearance` from land and from the chart's edge.
#[derive(Debug)]
pub struct Waters {
    clearance: Metres,
    /// `None` in open water.
    raster: Option<Raster>,
}

/// A chart cut into cells. Every move between free cells keeps the whole clearance.
#[derive(Debug)]
pub struct Raster {
    pub chart: Arc<Chart>,
    pub lattice: Lattice,
    pub grid: Grid,
    field: DistanceField,
    narrows: Narrows,
}

impl Waters {
    pub fn open(clearance: Metres) -> Self {
        Self { clearance, raster: None }
    }

    pub fn charted(chart: Arc<Chart>, clearance: Metres, cell: Option<Metres>) -> Result<Self, CellTooFine> {
        let (south_west, north_east) = (chart.outline.south_west, chart.outline.north_east);
        let size = north_east - south_west;
        let area = size.element_product();
        let least = (area / MAX_CELLS)
            .sqrt()
            .max(clearance / MAX_CELLS_PER_CLEARANCE)
            .max(size.max_element() / 60_000.0);
        let cell = cell.unwrap_or((clearance / 3.0).max((area / DEFAULT_MAX_CELLS).sqrt()).max(least));
        if cell < least {
            return Err(CellTooFine { cell, least: least.ceil() });
        }
        let lattice = Lattice::over(south_west, north_east, cell);
        // A hazard that is this far from both ends of a diagonal move is `clearance` from its middle.
        let free_from = (clearance * clearance + cell * cell / 2.0).sqrt();
        let field = DistanceField::new(&chart, lattice, free_from + 2.5 * cell);
        // In a channel of more than this half-width, the free cells are sure to touch.
        let narrows = Narrows::find(&chart, lattice, &field, clearance, free_from + cell);
        let is_free = |cell| field.at(cell) >= free_from;
        let between = narrows.points().iter().map(|&point| (point - south_west) / cell - 0.5).collect();
        let grid = Grid::new(
            (lattice.columns, lattice.rows),
            is_free,
            between,
            narrows.links(&chart, clearance, is_free),
        );
        Ok(Self { clearance, raster: Some(Raster { chart, lattice, grid, field, narrows }) })
    }

    pub fn clearance(&self) -> Metres {
        self.clearance
    }

    pub fn raster(&self) -> Option<&Raster> {
        self.raster.as_ref()
    }

    pub fn ground(&self, point: Point) -> Ground {
        match &self.raster {
            Some(raster) if !raster.is_water(point) => raster.ground(point),
            _ => Ground::Water,
        }
    }

    /// The distance from `point`, in water, to the nearest land or chart edge.
    pub fn room(&self, point: Point) -> Metres {
        self.raster.as_ref().map_or(f64::INFINITY, |raster| raster.chart.distance_to_edge(point))
    }

    /// Whether `point` is in water, with `margin` of it all round.
    pub fn is_clear(&self, point: Point, margin: Metres) -> bool {
        self.raster.as_ref().is_none_or(|raster| {
            let depth = raster.field.sure_depth(point);
            depth >= margin
                || (depth >= 0.0
                    && raster.chart.edge_near(Segment::new(point, point), margin).is_none()
                    && raster.is_water(point))
        })
    }

    /// Whether the leg from `from`, in water, keeps `margin` from every hazard.
    pub fn is_leg_clear(&self, from: Point, to: Point, margin: Metres) -> bool {
        // Most legs are one step of a ship, well away from land.
        let is_offshore =
            |raster: &Raster| raster.field.sure_depth(from) - margin > (to - from).abs().element_sum();
        self.raster.as_ref().is_none_or(is_offshore)
            || self.obstruction(Segment::new(from, to), margin).is_none()
    }

    pub fn sight(&self) -> Sight<'_> {
        Sight { waters: self, last_blocker: None }
    }

    /// Strides through water that the field vouches for, and asks the true edges about the rest.
    fn obstruction(&self, leg: Segment, margin: Metres) -> Option<Segment> {
        let raster = self.raster.as_ref()?;
        let (direction, length) = (leg.to - leg.from).normalize_and_length();
        let at = |distance: Metres| leg.from + direction * distance.min(length);
        let mut done = 0.0;
        loop {
            let spare = raster.field.sure_depth(at(done)) - margin;
            if spare > (raster.lattice.cell / 2.0).min(length - done) {
                done += spare;
            } else {
                let piece = Segment::new(at(done), at(done + 3.0 * raster.lattice.cell));
                if let Some(edge) = raster.chart.edge_near(piece, margin) {
                    return Some(edge);
                }
                done += 3.0 * raster.lattice.cell;
            }
            if done >= length {
                return None;
            }
        }
    }

    /// The free cells that a vessel at `point`, in water, can make for without closing the land; nearest first.
    pub fn gateways(&self, point: Point) -> impl Iterator<Item = Cell> {
        self.raster.iter().flat_map(move |raster| {
            let lattice = raster.lattice;
            let margin =
                if self.is_clear(point, self.clearance) { self.clearance } else { 0.99 * self.room(point) };
            let reach = 2.0 * (lattice.cell + self.clearance - margin) + self.clearance / 2.0;
            let mut cells: Vec<Cell> = lattice
                .covering(point - reach, point + reach)
                .filter(|&cell| raster.grid.is_free(cell))
                .chain(raster.narrows.near(point, reach))
                .collect();
            let distance = |cell: &Cell| raster.waypoint(*cell).distance_squared(point);
            cells.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
            cells.into_iter().filter(move |&cell| self.is_leg_clear(point, raster.waypoint(cell), margin))
        })
    }
}

/// [`Waters::is_leg_clear`] for many similar legs, which the same edge tends to block.
pub struct Sight<'a> {
    pub waters: &'a Waters,
    last_blocker: Option<Segment>,
}

impl Sight<'_> {
    pub fn is_clear(&mut self, from: Point, to: Point, margin: Metres) -> bool {
        let leg = Segment::new(from, to);
        if self.last_blocker.is_some_and(|edge| OrientedBox::new(leg, margin).touches(&edge)) {
            return false;
        }
        let blocker = self.waters.obstruction(leg, margin);
        self.last_blocker = blocker.or(self.last_blocker);
        blocker.is_none()
    }
}

impl Raster {
    /// The point by which a route passes through a free cell.
    pub fn waypoint(&self, cell: Cell) -> Point {
        self.narrows.waypoint(cell)
    }

    fn is_water(&self, point: Point) -> bool {
        match self.field.sure_depth(point) {
            0.0 => self.ground(point) == Ground::Water,
            depth => depth > 0.0,
        }
    }

    /// From the shapes alone.
    fn ground(&self, point: Point) -> Ground {
        if !self.chart.outline.contains(point) {
            return Ground::OffChart;
        }
        let hazard = self.chart.hazards().iter().find(|hazard| hazard.shape.contains(point));
        hazard.map_or(Ground::Water, |hazard| Ground::Hazard(hazard.attributes.kind))
    }
}
