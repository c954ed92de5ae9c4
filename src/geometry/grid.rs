//! The graph that a grid search runs on: free cells and the moves between them.

use std::f64::consts::SQRT_2;

use super::{Cell, GridPoint};

/// The eight moves to a neighbour, as columns east and rows north. The straight moves come first.
const MOVES: [(isize, isize); 8] = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];
const LENGTHS: [f64; MOVES.len()] = [1.0, 1.0, 1.0, 1.0, SQRT_2, SQRT_2, SQRT_2, SQRT_2];
/// The bit of `Grid::moves` that is set if a cell has links.
const LINKED: u16 = 1 << MOVES.len();
/// The component number of a blocked cell.
const BLOCKED: u32 = 0;
/// The component number of a free cell until its component is found.
const UNNUMBERED: u32 = u32::MAX;

/// A grid of free and blocked cells with eight neighbours each. No move cuts the corner of a blocked cell.
///
/// It may also have extra cells, which lie at any position and are numbered after the last row. They are joined to
/// other cells by links, and take routes through channels that the regular cells miss.
#[derive(Debug)]
pub struct Grid {
    columns: usize,
    /// The amount that each of [`MOVES`] adds to a cell's index.
    strides: [isize; MOVES.len()],
    /// For each cell, one bit for each of [`MOVES`] that is allowed, and the [`LINKED`] bit.
    moves: Vec<u16>,
    /// The connected component of each cell. Two free cells have the same number if a path joins them.
    components: Vec<u32>,
    /// The position of each extra cell.
    extra_cells: Vec<GridPoint>,
    /// The links, sorted. Each is stored in both directions.
    links: Vec<(Cell, Cell)>,
}

impl Grid {
    pub fn new(
        (columns, rows): (usize, usize),
        is_free: impl Fn(Cell) -> bool,
        extra_cells: Vec<GridPoint>,
        links: Vec<(Cell, Cell)>,
    ) -> Self {
        let components: Vec<u32> = (0..columns * rows)
            .map(|index| if is_free(Cell::new(index)) { UNNUMBERED } else { BLOCKED })
            .chain(extra_cells.iter().map(|_| UNNUMBERED))
            .collect();
        let mut moves = Vec::with_capacity(components.len());
        for row in 0..rows {
            for column in 0..columns {
                let free = |east: isize, north: isize| {
                    let column = column.wrapping_add_signed(east);
                    let row = row.wrapping_add_signed(north);
                    column < columns && row < rows && components[row * columns + column] != BLOCKED
                };
                let is_allowed =
                    |&(east, north): &(isize, isize)| free(east, north) && free(east, 0) && free(0, north);
                moves.push(if free(0, 0) {
                    MOVES.iter().rfold(0, |bits, step| bits << 1 | u16::from(is_allowed(step)))
                } else {
                    0
                });
            }
        }
        moves.resize(components.len(), 0);
        let mut links: Vec<_> = links.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).collect();
        links.sort_unstable();
        links.dedup();
        for (from, _) in &links {
            moves[from.index()] |= LINKED;
        }
        let strides = MOVES.map(|(east, north)| north * columns as isize + east);
        let unnumbered = Self { columns, strides, moves, components: Vec::new(), extra_cells, links };
        Self { components: unnumbered.number_components(components), ..unnumbered }
    }

    /// Replaces each [`UNNUMBERED`] in `components` with the number of its connected component, by flood fill.
    fn number_components(&self, mut components: Vec<u32>) -> Vec<u32> {
        let mut reached = Vec::new();
        for (seed, number) in (0..self.len()).zip(1..) {
            if components[seed] == UNNUMBERED {
                components[seed] = number;
                reached.push(Cell::new(seed));
            }
            while let Some(cell) = reached.pop() {
                let moves = self.moves(cell, |to, _| components[to.index()] == UNNUMBERED);
                for GridStep { to, .. } in moves.chain(self.links(cell)) {
                    if std::mem::replace(&mut components[to.index()], number) == UNNUMBERED {
                        reached.push(to);
                    }
                }
            }
        }
        components
    }

    /// The number of cells, including the extra ones.
    pub fn len(&self) -> usize {
        self.moves.len()
    }

    pub fn is_free(&self, cell: Cell) -> bool {
        self.components[cell.index()] != BLOCKED
    }

    /// Whether a path joins the two cells.
    pub fn connects(&self, a: Cell, b: Cell) -> bool {
        self.is_free(a) && self.components[a.index()] == self.components[b.index()]
    }

    /// The allowed moves from `cell` that `filter` accepts. `filter` takes the neighbour and the move's length.
    ///
    /// `filter` is called for all eight neighbours, even blocked ones. A search accepts few of them, and a branch
    /// for each would often be mispredicted.
    #[inline]
    pub fn moves(&self, cell: Cell, filter: impl Fn(Cell, f64) -> bool) -> Moves<'_> {
        let is_accepted = |bit: usize| {
            let next = cell.index().wrapping_add_signed(self.strides[bit]).min(self.len() - 1);
            filter(Cell::new(next), LENGTHS[bit])
        };
        let accepted = (0..MOVES.len()).rfold(0, |bits, bit| bits << 1 | u16::from(is_accepted(bit)));
        let remaining = self.moves[cell.index()] & accepted;
        Moves { strides: &self.strides, from: cell, origin: cell.position(self.columns), remaining }
    }

    /// The links from `cell`. Their lengths are octile distances, so that a search does not prefer links to moves.
    #[inline]
    pub fn links(&self, cell: Cell) -> impl Iterator<Item = GridStep> {
        let first = if self.moves[cell.index()] & LINKED == 0 {
            self.links.len()
        } else {
            self.links.partition_point(|link| link.0 < cell)
        };
        self.links[first..].iter().take_while(move |link| link.0 == cell).map(|&(from, to)| {
            let position = self.position(to);
            GridStep { to, position, length: octile_distance(self.position(from), position) }
        })
    }

    pub fn position(&self, cell: Cell) -> GridPoint {
        match cell.index().checked_sub(self.moves.len() - self.extra_cells.len()) {
            Some(extra) => self.extra_cells[extra],
            None => cell.position(self.columns),
        }
    }
}

/// A move or a link from one cell to another.
#[derive(Debug, Clone, Copy)]
pub struct GridStep {
    pub to: Cell,
    /// The position of `to`.
    pub position: GridPoint,
    /// The length of the step, in cells.
    pub length: f64,
}

/// The iterator that [`Grid::moves`] returns.
pub struct Moves<'a> {
    strides: &'a [isize; MOVES.len()],
    from: Cell,
    /// The position of `from`.
    origin: GridPoint,
    /// One bit for each of [`MOVES`] that is still to be returned.
    remaining: u16,
}

impl Iterator for Moves<'_> {
    type Item = GridStep;

    #[inline]
    fn next(&mut self) -> Option<GridStep> {
        let bit = self.remaining.trailing_zeros() as usize;
        let &(east, north) = MOVES.get(bit)?;
        self.remaining &= self.remaining - 1;
        Some(GridStep {
            to: Cell::new(self.from.index().wrapping_add_signed(self.strides[bit])),
            position: self.origin + GridPoint::new(east as f64, north as f64),
            length: LENGTHS[bit],
        })
    }
}

/// The length, in cells, of the shortest path of moves between two positions if no cell is blocked.
pub fn octile_distance(a: GridPoint, b: GridPoint) -> f64 {
    let offset = (b - a).abs();
    offset.max_element() + (SQRT_2 - 1.0) * offset.min_element()
}
