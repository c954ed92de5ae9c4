//! Square cells over a part of the plane.

use glam::DVec2;

use super::{Metres, Point};

/// A column and a row, with their fractions.
pub type GridPoint = DVec2;

/// A cell of a grid, numbered row by row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell(u32);

impl Cell {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn place(self, columns: usize) -> GridPoint {
        GridPoint::new(f64::from(self.0 % columns as u32), f64::from(self.0 / columns as u32))
    }
}

/// Where the cells of a grid lie in the plane.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lattice {
    pub south_west: Point,
    pub cell: Metres,
    pub columns: usize,
    pub rows: usize,
}

impl Lattice {
    pub fn over(south_west: Point, north_east: Point, cell: Metres) -> Self {
        let counts = ((north_east - south_west) / cell).ceil().max(DVec2::ONE);
        Self { south_west, cell, columns: counts.x as usize, rows: counts.y as usize }
    }

    pub fn len(&self) -> usize {
        self.columns * self.rows
    }

    pub fn centre(&self, cell: Cell) -> Point {
        self.south_west + (cell.place(self.columns) + 0.5) * self.cell
    }

    pub fn nearest(&self, point: Point) -> Cell {
        self.nearest_with_centre(point).0
    }

    #[inline]
    pub fn nearest_with_centre(&self, point: Point) -> (Cell, Point) {
        let (column, row) = self.column_and_row(point);
        let place = GridPoint::new(f64::from(column as u32), f64::from(row as u32));
        (Cell::new(row * self.columns + column), self.south_west + (place + 0.5) * self.cell)
    }

    /// The cells that a box overlaps.
    pub fn covering(self, south_west: Point, north_east: Point) -> impl Iterator<Item = Cell> {
        let ((west, south), (east, north)) =
            (self.column_and_row(south_west), self.column_and_row(north_east));
        (south..=north)
            .flat_map(move |row| (west..=east).map(move |column| Cell::new(row * self.columns + column)))
    }

    fn column_and_row(&self, point: Point) -> (usize, usize) {
        let offset = (point - self.south_west) / self.cell;
        ((offset.x as u32 as usize).min(self.columns - 1), (offset.y as u32 as usize).min(self.rows - 1))
    }
}
