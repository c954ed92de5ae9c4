//! The distance from each cell's centre to the nearest hazard.

use super::Chart;
use crate::geometry::{Cell, Lattice, Metres, Point, Vector};

/// An allowance for the error of storing distances as `f32`.
const ROUNDING_ERROR: Metres = 0.01;

/// A signed distance field: the distance from each cell's centre to the nearest hazard or the chart's edge.
///
/// A value is exact up to the `reach` that the field was built with, and a lower bound beyond that. It is negative
/// inside a hazard and off the chart. Distances are measured from the exact edges, so a rock smaller than a cell is
/// not missed.
#[derive(Debug)]
pub struct DistanceField {
    lattice: Lattice,
    distances: Vec<f32>,
}

impl DistanceField {
    pub fn new(chart: &Chart, lattice: Lattice, reach: Metres) -> Self {
        let mut field = Self { lattice, distances: vec![reach as f32; lattice.len()] };
        field.measure_near_edges(chart, reach);
        field.extend_offshore(reach);
        field.set_signs(chart);
        field
    }

    pub fn at(&self, cell: Cell) -> Metres {
        f64::from(self.distances[cell.index()])
    }

    /// A lower bound on the distance from `point` to the nearest edge: positive in water, and negative inside a
    /// hazard. It is zero if `point` is too near an edge for the field to tell which side it is on.
    pub fn distance_bound(&self, point: Point) -> Metres {
        let (distance, off_centre) = self.sample(point);
        (distance.abs() - off_centre - ROUNDING_ERROR).max(0.0).copysign(distance)
    }

    /// Returns false if `point` is certainly inside a hazard or nearer to one than `clearance`. `clearance` must
    /// not exceed the field's reach.
    pub fn may_have_clearance(&self, point: Point, clearance: Metres) -> bool {
        let (distance, off_centre) = self.sample(point);
        distance + off_centre + ROUNDING_ERROR >= clearance
    }

    /// The value of the cell that is nearest to `point`, and the distance from `point` to that cell's centre.
    #[inline]
    fn sample(&self, point: Point) -> (Metres, Metres) {
        let (cell, centre) = self.lattice.nearest_with_centre(point);
        (self.at(cell), centre.distance(point))
    }

    /// Sets the exact distance in every cell within `reach` of an edge.
    fn measure_near_edges(&mut self, chart: &Chart, reach: Metres) {
        for edge in chart.edges().iter() {
            for cell in self.lattice.covering(edge.from.min(edge.to) - reach, edge.from.max(edge.to) + reach)
            {
                let distance = &mut self.distances[cell.index()];
                *distance = distance.min(edge.distance_squared(self.lattice.centre(cell)).sqrt() as f32);
            }
        }
    }

    /// Raises the lower bound in the cells beyond `reach`. A cell that is k straight or diagonal moves from the
    /// nearest measured cell is at least `reach` + (k − 1.25) cell sizes from a hazard.
    fn extend_offshore(&mut self, reach: Metres) {
        let columns = self.lattice.columns;
        let mut moves: Vec<u16> =
            self.distances.iter().map(|&d| if d < reach as f32 { 0 } else { u16::MAX }).collect();
        // One pass runs forwards and one backwards. A neighbour that wraps round the end of a row can only lower
        // the bound, so it does no harm.
        for _ in 0..2 {
            for index in 0..moves.len() {
                let behind = [1, columns - 1, columns, columns + 1]
                    .into_iter()
                    .filter_map(|back| index.checked_sub(back));
                moves[index] =
                    behind.fold(moves[index], |fewest, other| fewest.min(moves[other].saturating_add(1)));
            }
            moves.reverse();
        }
        for (distance, moves) in self.distances.iter_mut().zip(moves) {
            *distance += ((f64::from(moves) - 1.25).max(0.0) * self.lattice.cell_size) as f32;
        }
    }

    /// Makes the distances negative off the chart and inside hazards.
    fn set_signs(&mut self, chart: &Chart) {
        let Lattice { south_west, cell_size, columns, rows } = self.lattice;
        for distance in &mut self.distances {
            *distance = -*distance;
        }
        let signed_shapes = [(chart.outline(), 1.0)]
            .into_iter()
            .chain(chart.hazards().iter().map(|hazard| (&hazard.shape, -1.0)));
        for (shape, sign) in signed_shapes {
            shape.rasterise(south_west, Vector::splat(cell_size), (columns, rows), |row, run| {
                for distance in &mut self.distances[row * columns..][run] {
                    *distance = distance.copysign(sign);
                }
            });
        }
    }
}
