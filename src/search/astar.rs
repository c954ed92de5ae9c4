//! A* search that can be resumed towards a new goal.

use super::frontier::Frontier;
use crate::geometry::{Cell, Grid, GridPoint, GridStep, octile_distance};

/// A path must be shorter by more than this to replace another, so that rounding errors do not choose the path.
const MIN_GAIN: f64 = 1e-9;

/// The lowest known cost from the start to each cell. It is infinite for a cell that has not been reached, and is
/// negated when the cell is closed.
///
/// Infinity is stored as zero bits, so the operating system allocates memory only for the parts of a grid that are
/// searched.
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

    fn is_improved_by(&self, cell: Cell, cost: f64) -> bool {
        cost < self.get(cell) - MIN_GAIN
    }
}

/// An A* search that can be resumed towards another goal. It reuses its arrays from one search to the next.
///
/// With a consistent heuristic, a closed cell's cost from the start is exact whatever the goal was. So a search for
/// a new goal only needs new priorities for the open cells, and finds the same cost as a new search. A search
/// expands each cell at most once, so the size of the grid bounds its work.
#[derive(Debug, Default)]
pub struct AStar {
    costs: Costs,
    /// For each reached cell, the index of the previous cell on its path. A start cell has its own index.
    parents: Vec<u32>,
    reached: Vec<Cell>,
    open: Frontier,
    expansions: usize,
}

impl AStar {
    /// Discards the last search and begins a new one from `start`.
    pub fn restart(&mut self, grid: &Grid, start: Cell) {
        self.reset(grid.len());
        self.add_start(start, 0.0, 0.0);
    }

    /// Discards the last search and prepares for one over `cell_count` cells. The caller must then add a start.
    pub fn reset(&mut self, cell_count: usize) {
        for cell in self.reached.drain(..) {
            self.costs.set(cell, f64::INFINITY);
        }
        if self.parents.len() != cell_count {
            self.costs = Costs(vec![0; cell_count]);
            self.parents = vec![0; cell_count];
        }
        self.open.clear();
    }

    /// Adds `cell` as a start, with `cost` already spent. `remaining` is the estimated cost from it to the goal.
    pub fn add_start(&mut self, cell: Cell, cost: f64, remaining: f64) {
        self.reach(cell, cell, cost, remaining);
    }

    /// A shortest path from the start to `goal`. It reuses the work of earlier calls since the last restart.
    pub fn path_to(&mut self, grid: &Grid, goal: Cell) -> Option<Vec<Cell>> {
        let end = grid.position(goal);
        let heuristic = |_, position| octile_distance(position, end);
        if !self.costs.is_closed(goal) {
            self.open.clear();
            for &cell in self.reached.iter().filter(|&&cell| !self.costs.is_closed(cell)) {
                self.open.push(cell, self.costs.get(cell), heuristic(cell, grid.position(cell)));
            }
        }
        self.search_to(grid, goal, heuristic)?;
        let mut cells: Vec<Cell> = self.path_back_from(goal).collect();
        cells.reverse();
        Some(cells)
    }

    /// Continues the search until `goal` is closed, and returns its cost, or `None` if no path leads to it. Cells
    /// that are already open keep their priorities.
    pub fn search_to(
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
            for GridStep { to, position, length } in
                grid.moves(cell, |to, length| self.costs.is_improved_by(to, cost + length))
            {
                self.reach(to, cell, cost + length, heuristic(to, position));
            }
            let links = grid.links(cell).map(|link| (link.to, link.length));
            self.relax(cell, cost, links, |to| heuristic(to, grid.position(to)));
        }
        self.settled_cost(goal)
    }

    /// Expands and returns the open cell with the lowest estimated total cost. `moves` lists a cell's neighbours,
    /// each with the cost of the move.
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

    /// The path from `end` back to the start. The search must have reached `end`.
    pub fn path_back_from(&self, end: Cell) -> impl Iterator<Item = Cell> {
        let parent = |&cell: &Cell| {
            Some(Cell::new(self.parents[cell.index()] as usize)).filter(|&parent| parent != cell)
        };
        std::iter::successors(Some(end), parent)
    }

    /// The cells reached since the last restart.
    pub fn reached(&self) -> &[Cell] {
        &self.reached
    }

    /// Returns the number of cells expanded since the last call.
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
            if self.costs.is_improved_by(next, cost + step) {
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
