//! The cells that a route may pass through, and the moves between them.

use std::f64::consts::SQRT_2;

use crate::geometry::{Cell, GridPoint};

/// Straight moves, then diagonal ones.
const MOVES: [(isize, isize); 8] = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];
const LENGTHS: [f64; MOVES.len()] = [1.0, 1.0, 1.0, 1.0, SQRT_2, SQRT_2, SQRT_2, SQRT_2];
const LINKED: u16 = 1 << MOVES.len();
const BLOCKED: u32 = 0;
const UNNUMBERED: u32 = u32::MAX;

/// Free and blocked cells with eight neighbours each. No move cuts the corner of a blocked cell.
///
/// Further cells, numbered after the last row, may lie anywhere between the others and are joined by links.
#[derive(Debug)]
pub struct Grid {
    columns: usize,
    /// What each of [`MOVES`] adds to a cell's number.
    strides: [isize; MOVES.len()],
    /// For each cell, a bit for each of [`MOVES`] that is open, and [`LINKED`].
    moves: Vec<u16>,
    /// Cells share a number if a path joins them.
    basins: Vec<u32>,
    /// Where each further cell lies.
    between: Vec<GridPoint>,
    /// Each both ways round, and in order.
    links: Vec<(Cell, Cell)>,
}

impl Grid {
    pub fn new(
        (columns, rows): (usize, usize),
        is_free: impl Fn(Cell) -> bool,
        between: Vec<GridPoint>,
        links: Vec<(Cell, Cell)>,
    ) -> Self {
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
        let strides = MOVES.map(|(east, north)| north * columns as isize + east);
        let unnumbered = Self { columns, strides, moves, basins: Vec::new(), between, links };
        Self { basins: unnumbered.numbered(basins), ..unnumbered }
    }

    /// `basins` with one number for each set of free cells that paths join.
    fn numbered(&self, mut basins: Vec<u32>) -> Vec<u32> {
        let mut reached = Vec::new();
        for (seed, number) in (0..self.len()).zip(1..) {
            if basins[seed] == UNNUMBERED {
                basins[seed] = number;
                reached.push(Cell::new(seed));
            }
            while let Some(cell) = reached.pop() {
                let moves = self.moves(cell, |to, _| basins[to.index()] == UNNUMBERED);
                for Step { to, .. } in moves.chain(self.links(cell)) {
                    if std::mem::replace(&mut basins[to.index()], number) == UNNUMBERED {
                        reached.push(to);
                    }
                }
            }
        }
        basins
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

    /// The open moves from `cell` that are `wanted`, which is asked of a cell and the length to it.
    ///
    /// It is asked of all eight, open or not: a search wants few, and a branch for each would often be mispredicted.
    #[inline]
    pub fn moves(&self, cell: Cell, wanted: impl Fn(Cell, f64) -> bool) -> Moves<'_> {
        let is_wanted = |bit: usize| {
            let next = cell.index().wrapping_add_signed(self.strides[bit]).min(self.len() - 1);
            wanted(Cell::new(next), LENGTHS[bit])
        };
        let wanted = (0..MOVES.len()).rfold(0, |bits, bit| bits << 1 | u16::from(is_wanted(bit)));
        let (left, place) = (self.moves[cell.index()] & wanted, cell.place(self.columns));
        Moves { strides: &self.strides, from: cell, place, left }
    }

    /// A link is measured as if it were made of moves, so that it is favoured no more than they are.
    #[inline]
    pub fn links(&self, cell: Cell) -> impl Iterator<Item = Step> {
        let first = if self.moves[cell.index()] & LINKED == 0 {
            self.links.len()
        } else {
            self.links.partition_point(|link| link.0 < cell)
        };
        self.links[first..].iter().take_while(move |link| link.0 == cell).map(|&(from, to)| {
            let place = self.place(to);
            Step { to, place, length: octile_distance(self.place(from), place) }
        })
    }

    pub fn place(&self, cell: Cell) -> GridPoint {
        match cell.index().checked_sub(self.moves.len() - self.between.len()) {
            Some(further) => self.between[further],
            None => cell.place(self.columns),
        }
    }
}

/// A move or a link.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub to: Cell,
    pub place: GridPoint,
    /// In cells.
    pub length: f64,
}

/// Some of the moves from a cell.
pub struct Moves<'a> {
    strides: &'a [isize; MOVES.len()],
    from: Cell,
    place: GridPoint,
    /// A bit for each of [`MOVES`].
    left: u16,
}

impl Iterator for Moves<'_> {
    type Item = Step;

    #[inline]
    fn next(&mut self) -> Option<Step> {
        let bit = self.left.trailing_zeros() as usize;
        let &(east, north) = MOVES.get(bit)?;
        self.left &= self.left - 1;
        Some(Step {
            to: Cell::new(self.from.index().wrapping_add_signed(self.strides[bit])),
            place: self.place + GridPoint::new(east as f64, north as f64),
            length: LENGTHS[bit],
        })
    }
}

/// The length in cells of the shortest path between two places if no cell were blocked.
pub fn octile_distance(a: GridPoint, b: GridPoint) -> f64 {
    let apart = (b - a).abs();
    apart.max_element() + (SQRT_2 - 1.0) * apart.min_element()
}
