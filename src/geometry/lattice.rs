//! The placement of a grid's square cells on the plane.

use glam::DVec2;

use super::{Metres, Point};

/// A position in a grid, as a column and a row that may be fractional. Whole numbers are the centres of cells.
pub type GridPoint = DVec2;

/// The index of a cell in a grid. Cells are numbered row by row from the south-west corner.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell(u32);

impl Cell {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The column and row of this cell, in a grid with the given number of columns.
    pub fn position(self, columns: usize) -> GridPoint {
        GridPoint::new(f64::from(self.0 % columns as u32), f64::from(self.0 / columns as u32))
    }
}

/// The position, cell size and dimensions of a grid on the plane.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lattice {
    pub south_west: Point,
    /// The length of a cell's side.
    pub cell_size: Metres,
    pub columns: usize,
    pub rows: usize,
}

impl Lattice {
    /// The smallest lattice that covers the box between two corners.
    pub fn over(south_west: Point, north_east: Point, cell_size: Metres) -> Self {
        let counts = ((north_east - south_west) / cell_size).ceil().max(DVec2::ONE);
        Self { south_west, cell_size, columns: counts.x as usize, rows: counts.y as usize }
    }

    pub fn len(&self) -> usize {
        self.columns * self.rows
    }

    pub fn centre(&self, cell: Cell) -> Point {
        self.south_west + (cell.position(self.columns) + 0.5) * self.cell_size
    }

    /// The cell that contains `point`. For a point outside the lattice, it is the nearest cell on the border.
    pub fn nearest(&self, point: Point) -> Cell {
        self.nearest_with_centre(point).0
    }

    #[inline]
    pub fn nearest_with_centre(&self, point: Point) -> (Cell, Point) {
        let (column, row) = self.column_and_row(point);
        let position = GridPoint::new(f64::from(column as u32), f64::from(row as u32));
        (Cell::new(row * self.columns + column), self.south_west + (position + 0.5) * self.cell_size)
    }

    /// The cells that a box overlaps.
    pub fn covering(self, south_west: Point, north_east: Point) -> impl Iterator<Item = Cell> {
        let (west, south) = self.column_and_row(south_west);
        let (east, north) = self.column_and_row(north_east);
        (south..=north)
            .flat_map(move |row| (west..=east).map(move |column| Cell::new(row * self.columns + column)))
    }

    fn column_and_row(&self, point: Point) -> (usize, usize) {
        let offset = (point - self.south_west) / self.cell_size;
        ((offset.x as u32 as usize).min(self.columns - 1), (offset.y as u32 as usize).min(self.rows - 1))
    }
}
