use super::frontier::Frontier;
use crate::geometry::{Cell, Grid, GridPoint, Step, octile_distance};

/// A way must be shorter by more than this to replace another, so that rounding decides nothing.
const LEAST_GAIN: f64 = 1e-9;

/// For each cell, the cost to beat: infinite if it has not been reached, and negated once it is closed.
///
/// Infinity is kept as zero bits, so that only the parts of a grid that are searched take any memory.
#[derive(Debug, Default)]
struct Costs(Vec<u64>);

impl Costs {
    const UNREACHED: u64 = f64::INFINITY.to_bits();

    fn get(&self, cell: Cell) -> f64 {
        f64::from_bits(self.0[cell.index()] ^ Self::UNREACHED)
    }

    fn set(&mut self, cell: Cell, cost: f64) {
        self.0[cell.index()] = cost.to_bits() ^ Self::UNREACHED;
    }

    fn is_closed(&self, cell: Cell) -> bool {
        self.get(cell).is_sign_negative()
    }

    fn is_beaten_by(&self, cell: Cell, cost: f64) -> bool {
        cost < self.get(cell) - LEAST_GAIN
    }
}

/// A* that can be resumed towards another goal, on arrays that are reused from one search to the next.
///
/// With a consistent heuristic a closed cell's cost from the start is exact whatever the goal was. So a
/// search for a new goal need only re-key the open cells, and gives the cost that a fresh one would.
/// A search expands each cell at most once, so the grid's size is its budget.
#[derive(Debug, Default)]
pub struct AStar {
    costs: Costs,
    /// For each cell that has been reached, the index of the one before it, or its own at a start.
    parents: Vec<u32>,
    reached: Vec<Cell>,
    open: Frontier,
    expansions: usize,
}

impl AStar {
    /// Forgets the last search and begins one from `start`.
    pub fn restart(&mut self, grid: &Grid, start: Cell) {
        self.reset(grid.len());
        self.seed(start, 0.0, 0.0);
    }

    /// Forgets the last search, and makes ready for one over so many `cells`.
    pub fn reset(&mut self, cells: usize) {
        for cell in self.reached.drain(..) {
            self.costs.set(cell, f64::INFINITY);
        }
        if self.parents.len() != cells {
            (self.costs, self.parents) = (Costs(vec![0; cells]), vec![0; cells]);
        }
        self.open.clear();
    }

    /// Lets the search begin at `cell`, with `cost` already spent and an estimate of what is `remaining`.
    pub fn seed(&mut self, cell: Cell, cost: f64, remaining: f64) {
        self.reach(cell, cell, cost, remaining);
    }

    /// A shortest path from the start to `goal`, using all that earlier calls found.
    pub fn path_to(&mut self, grid: &Grid, goal: Cell) -> Option<Vec<Cell>> {
        let end = grid.place(goal);
        let heuristic = |_, place| octile_distance(place, end);
        if !self.costs.is_closed(goal) {
            self.open.clear();
            for &cell in self.reached.iter().filter(|&&cell| !self.costs.is_closed(cell)) {
                self.open.push(cell, self.costs.get(cell), heuristic(cell, grid.place(cell)));
            }
        }
        self.settle(grid, goal, heuristic)?;
        let mut cells: Vec<Cell> = self.back_from(goal).collect();
        cells.reverse();
        Some(cells)
    }

    /// Searches on until `goal` is closed, and gives its cost. The open cells keep the keys that they have.
    pub fn settle(
        &mut self,
        grid: &Grid,
        goal: Cell,
        heuristic: impl Fn(Cell, GridPoint) -> f64,
    ) -> Option<f64> {
        if !grid.connects(*self.reached.first()?, goal) {
            return None;
        }
        while !self.costs.is_closed(goal) {
            let (cell, cost) = self.close_next()?;
            for Step { to, place, length } in
                grid.moves(cell, |to, length| self.costs.is_beaten_by(to, cost + length))
            {
                self.reach(to, cell, cost + length, heuristic(to, place));
            }
            let links = grid.links(cell).map(|link| (link.to, link.length));
            self.relax(cell, cost, links, |to| heuristic(to, grid.place(to)));
        }
        self.settled_cost(goal)
    }

    /// Closes the most promising open cell and gives it. `moves` lists a cell's neighbours with their costs.
    pub fn expand<Moves: IntoIterator<Item = (Cell, f64)>>(
        &mut self,
        moves: impl FnOnce(Cell) -> Moves,
        heuristic: impl Fn(Cell) -> f64,
    ) -> Option<Cell> {
        let (cell, cost) = self.close_next()?;
        self.relax(cell, cost, moves(cell), heuristic);
        Some(cell)
    }

    /// The cost from the start to `cell`, if the search has closed it.
    pub fn settled_cost(&self, cell: Cell) -> Option<f64> {
        self.costs.is_closed(cell).then(|| -self.costs.get(cell))
    }

    /// The cells from `end`, which the search has reached, back to the start.
    pub fn back_from(&self, end: Cell) -> impl Iterator<Item = Cell> {
        let parent =
            |&cell: &Cell| Some(Cell::new(self.parents[cell.index()] as usize)).filter(|&it| it != cell);
        std::iter::successors(Some(end), parent)
    }

    /// The cells reached since the last restart.
    pub fn reached(&self) -> &[Cell] {
        &self.reached
    }

    /// How many cells have been expanded since this was last asked.
    pub fn take_expansions(&mut self) -> usize {
        std::mem::take(&mut self.expansions)
    }

    #[inline]
    fn close_next(&mut self) -> Option<(Cell, f64)> {
        let cell = self.open.pop(|cell| !self.costs.is_closed(cell))?;
        let cost = self.costs.get(cell);
        self.costs.set(cell, -cost);
        self.expansions += 1;
        Some((cell, cost))
    }

    fn relax(
        &mut self,
        cell: Cell,
        cost: f64,
        moves: impl IntoIterator<Item = (Cell, f64)>,
        heuristic: impl Fn(Cell) -> f64,
    ) {
        for (next, step) in moves {
            if self.costs.is_beaten_by(next, cost + step) {
                self.reach(next, cell, cost + step, heuristic(next));
            }
        }
    }

    #[inline]
    fn reach(&mut self, cell: Cell, parent: Cell, cost: f64, remaining: f64) {
        if self.costs.get(cell) == f64::INFINITY {
            self.reached.push(cell);
        }
        self.costs.set(cell, cost);
        self.parents[cell.index()] = parent.index() as u32;
        self.open.push(cell, cost, remaining);
    }
}
