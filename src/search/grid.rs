use std::f64::consts::SQRT_2;

use glam::DVec2;

use crate::geometry::{Metres, Point};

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

    fn column_and_row(self, columns: usize) -> DVec2 {
        DVec2::new(f64::from(self.0 % columns as u32), f64::from(self.0 / columns as u32))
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
        self.south_west + (cell.column_and_row(self.columns) + 0.5) * self.cell
    }

    pub fn nearest(&self, point: Point) -> Cell {
        let (column, row) = self.column_and_row(point);
        Cell::new(row * self.columns + column)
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
        ((offset.x as usize).min(self.columns - 1), (offset.y as usize).min(self.rows - 1))
    }
}

/// Straight moves, then diagonal ones.
const MOVES: [(isize, isize); 8] = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];
const LINKED: u16 = 1 << MOVES.len();
const BLOCKED: u32 = 0;

/// Free and blocked cells with eight neighbours each. No move cuts the corner of a blocked cell.
///
/// Further cells, numbered after the last row, may lie anywhere between the others and are joined by links.
#[derive(Debug)]
pub struct Grid {
    columns: usize,
    /// For each cell, a bit for each of [`MOVES`] that is open, and [`LINKED`].
    moves: Vec<u16>,
    /// Cells share a number if a path joins them.
    basins: Vec<u32>,
    /// The column and row, with their fractions, of each further cell.
    between: Vec<DVec2>,
    /// Each both ways round, and in order.
    links: Vec<(Cell, Cell)>,
}

impl Grid {
    pub fn new(
        (columns, rows): (usize, usize),
        is_free: impl Fn(Cell) -> bool,
        between: Vec<DVec2>,
        links: Vec<(Cell, Cell)>,
    ) -> Self {
        const UNNUMBERED: u32 = u32::MAX;
        let basins: Vec<u32> = (0..columns * rows)
            .map(|index| if is_free(Cell::new(index)) { UNNUMBERED } else { BLOCKED })
            .chain(between.iter().map(|_| UNNUMBERED))
            .collect();
        let mut moves = Vec::with_capacity(basins.len());
        for row in 0..rows {
            for column in 0..columns {
                let free = |east: isize, north: isize| {
                    let (column, row) = (column.wrapping_add_signed(east), row.wrapping_add_signed(north));
                    column < columns && row < rows && basins[row * columns + column] != BLOCKED
                };
                let is_open =
                    |&(east, north): &(isize, isize)| free(east, north) && free(east, 0) && free(0, north);
                moves.push(if free(0, 0) {
                    MOVES.iter().rfold(0, |bits, step| bits << 1 | u16::from(is_open(step)))
                } else {
                    0
                });
            }
        }
        moves.resize(basins.len(), 0);
        let mut links: Vec<_> = links.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).collect();
        links.sort_unstable();
        links.dedup();
        links.iter().for_each(|(from, _)| moves[from.index()] |= LINKED);
        let mut grid = Self { columns, moves, basins, between, links };
        let mut reached = Vec::new();
        let mut basins = std::mem::take(&mut grid.basins);
        for seed in 0..grid.len() {
            let mut claim = |cell: &Cell| {
                let basin = &mut basins[cell.index()];
                (*basin == UNNUMBERED).then(|| *basin = seed as u32 + 1).is_some()
            };
            reached.extend(Some(Cell::new(seed)).filter(&mut claim));
            while let Some(cell) = reached.pop() {
                reached.extend(grid.neighbours(cell).map(|(next, _)| next).filter(&mut claim));
            }
        }
        grid.basins = basins;
        grid
    }

    pub fn len(&self) -> usize {
        self.moves.len()
    }

    pub fn is_free(&self, cell: Cell) -> bool {
        self.basins[cell.index()] != BLOCKED
    }

    pub fn connects(&self, a: Cell, b: Cell) -> bool {
        self.is_free(a) && self.basins[a.index()] == self.basins[b.index()]
    }

    /// The cells one move from `cell`, with the move's length in cells.
    ///
    /// A link is measured as if it were made of moves, so that it is favoured no more than they are.
    pub fn neighbours(&self, cell: Cell) -> impl Iterator<Item = (Cell, f64)> {
        let open = self.moves[cell.index()];
        let moves = MOVES.iter().enumerate().filter(move |(bit, _)| open >> bit & 1 == 1).map(
            move |(bit, &(east, north))| {
                let next = cell.index().wrapping_add_signed(north * self.columns as isize + east);
                (Cell::new(next), if bit < 4 { 1.0 } else { SQRT_2 })
            },
        );
        let first = if open & LINKED == 0 {
            self.links.len()
        } else {
            self.links.partition_point(|link| link.0 < cell)
        };
        let links = self.links[first..].iter().take_while(move |link| link.0 == cell);
        moves.chain(links.map(|&(from, to)| (to, self.octile_distance(from, to))))
    }

    /// The length in cells of the shortest path between two cells if none were blocked.
    pub fn octile_distance(&self, a: Cell, b: Cell) -> f64 {
        let apart = self.offset(a, b).abs();
        apart.max_element() + (SQRT_2 - 1.0) * apart.min_element()
    }

    pub fn offset(&self, from: Cell, to: Cell) -> DVec2 {
        let place = |cell: Cell| match cell.index().checked_sub(self.moves.len() - self.between.len()) {
            Some(further) => self.between[further],
            None => cell.column_and_row(self.columns),
        };
        place(to) - place(from)
    }
}
