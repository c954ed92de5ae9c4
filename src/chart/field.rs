//! The distance from each cell's centre to the nearest hazard.

use super::Chart;
use crate::geometry::{Cell, Lattice, Metres, Point, Vector};

/// Covers the rounding of distances to `f32`.
const ROUNDING: Metres = 0.01;

/// Exact out to `reach` from a hazard, a lower bound beyond, and negative on land and off the chart.
///
/// It is measured from the true edges, so a rock smaller than a cell counts as much as an island.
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
        field.negate_ashore(chart);
        field
    }

    pub fn at(&self, cell: Cell) -> Metres {
        f64::from(self.distances[cell.index()])
    }

    /// Above zero, how much water is sure to lie round `point`; below it, how much land. Zero near a shore.
    pub fn sure_depth(&self, point: Point) -> Metres {
        let (distance, off_centre) = self.near(point);
        (distance.abs() - off_centre - ROUNDING).max(0.0).copysign(distance)
    }

    /// False if `point` is surely ashore or has less than `room` round it, which must be within the field's reach.
    pub fn may_have_room(&self, point: Point, room: Metres) -> bool {
        let (distance, off_centre) = self.near(point);
        distance + off_centre + ROUNDING >= room
    }

    /// The field at the nearest cell's centre, and how far that is from `point`.
    #[inline]
    fn near(&self, point: Point) -> (Metres, Metres) {
        let (cell, centre) = self.lattice.nearest_with_centre(point);
        (self.at(cell), centre.distance(point))
    }

    fn measure_near_edges(&mut self, chart: &Chart, reach: Metres) {
        for edge in chart.edges.iter().map(|edge| edge.0) {
            for cell in self.lattice.covering(edge.from.min(edge.to) - reach, edge.from.max(edge.to) + reach)
            {
                let distance = &mut self.distances[cell.index()];
                *distance = distance.min(edge.distance_squared(self.lattice.centre(cell)).sqrt() as f32);
            }
        }
    }

    /// A cell k king's moves from the nearest measured one is at least `reach` + (k − 1.25) cells from a hazard.
    fn extend_offshore(&mut self, reach: Metres) {
        let columns = self.lattice.columns;
        let mut moves: Vec<u16> =
            self.distances.iter().map(|&d| if d < reach as f32 { 0 } else { u16::MAX }).collect();
        // Neighbours that wrap round a row's end can only lower the bound.
        for _forwards_then_backwards in 0..2 {
            for index in 0..moves.len() {
                let behind = [1, columns - 1, columns, columns + 1]
                    .into_iter()
                    .filter_map(|back| index.checked_sub(back));
                moves[index] =
                    behind.fold(moves[index], |least, other| least.min(moves[other].saturating_add(1)));
            }
            moves.reverse();
        }
        for (distance, moves) in self.distances.iter_mut().zip(moves) {
            *distance += ((f64::from(moves) - 1.25).max(0.0) * self.lattice.cell) as f32;
        }
    }

    fn negate_ashore(&mut self, chart: &Chart) {
        let Lattice { south_west, cell, columns, rows } = self.lattice;
        self.distances.iter_mut().for_each(|distance| *distance = -*distance);
        let signed_shapes = [(&chart.outline, 1.0)]
            .into_iter()
            .chain(chart.hazards().iter().map(|hazard| (&hazard.shape, -1.0)));
        for (shape, sign) in signed_shapes {
            shape.scan(south_west, Vector::splat(cell), (columns, rows), |row, run| {
                self.distances[row * columns..][run].iter_mut().for_each(|d| *d = d.copysign(sign));
            });
        }
    }
}
