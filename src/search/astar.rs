use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Cell, Grid};

#[derive(Debug, Clone, Copy)]
struct Node {
    cost: f64,
    parent: Cell,
    closed: bool,
}

/// Ordered by estimated total, then by estimate of the rest: among equals, the cell nearest the goal goes first.
type Entry = Reverse<(u64, u32, Cell)>;

/// A* that can be resumed towards another goal, on arrays that are reused from one search to the next.
///
/// With a consistent heuristic a closed cell's cost from the start is exact whatever the goal was. So a
/// search for a new goal need only re-key the open cells, and gives the cost that a fresh one would.
/// A search expands each cell at most once, so the grid's size is its budget.
#[derive(Debug, Default)]
pub struct AStar {
    /// For each cell, its place in `nodes` plus one; zero if it has not been reached.
    slots: Vec<u32>,
    nodes: Vec<(Cell, Node)>,
    open: BinaryHeap<Entry>,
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
        for (cell, _) in self.nodes.drain(..) {
            self.slots[cell.index()] = 0;
        }
        if self.slots.len() != cells {
            self.slots = vec![0; cells];
        }
        self.open.clear();
    }

    /// Lets the search begin at `cell`, with `cost` already spent and an estimate of what is `remaining`.
    pub fn seed(&mut self, cell: Cell, cost: f64, remaining: f64) {
        self.reach(cell, Node { cost, parent: cell, closed: false }, remaining);
    }

    /// A shortest path from the start to `goal`, using all that earlier calls found.
    pub fn path_to(&mut self, grid: &Grid, goal: Cell) -> Option<Vec<Cell>> {
        let heuristic = |cell| grid.octile_distance(cell, goal);
        if self.settled_cost(goal).is_none() {
            let waiting = self.nodes.iter().filter(|(_, node)| !node.closed);
            self.open = waiting.map(|&(cell, node)| entry(cell, node.cost, heuristic(cell))).collect();
        }
        self.settle(grid, goal, heuristic)?;
        let mut cells: Vec<Cell> = self.back_from(goal).collect();
        cells.reverse();
        Some(cells)
    }

    /// Searches on until `goal` is closed, and gives its cost. The open cells keep the keys that they have.
    pub fn settle(&mut self, grid: &Grid, goal: Cell, heuristic: impl Fn(Cell) -> f64) -> Option<f64> {
        if !grid.connects(self.nodes.first()?.0, goal) {
            return None;
        }
        while self.settled_cost(goal).is_none() {
            self.expand(|cell| grid.neighbours(cell), &heuristic)?;
        }
        self.settled_cost(goal)
    }

    /// Closes the most promising open cell and gives it. `moves` lists a cell's neighbours with their costs.
    pub fn expand<Moves: IntoIterator<Item = (Cell, f64)>>(
        &mut self,
        moves: impl FnOnce(Cell) -> Moves,
        heuristic: impl Fn(Cell) -> f64,
    ) -> Option<Cell> {
        let (cell, cost_here) = loop {
            let Reverse((_, _, cell)) = self.open.pop()?;
            let node = &mut self.nodes[self.slots[cell.index()] as usize - 1].1;
            if !std::mem::replace(&mut node.closed, true) {
                break (cell, node.cost);
            }
        };
        self.expansions += 1;
        for (next, step) in moves(cell) {
            let cost = cost_here + step;
            if self.node(next).is_none_or(|known| !known.closed && cost < known.cost - 1e-9) {
                self.reach(next, Node { cost, parent: cell, closed: false }, heuristic(next));
            }
        }
        Some(cell)
    }

    /// The cost from the start to `cell`, if the search has closed it.
    pub fn settled_cost(&self, cell: Cell) -> Option<f64> {
        self.node(cell).filter(|node| node.closed).map(|node| node.cost)
    }

    /// The cells from `end`, which the search has reached, back to the start.
    pub fn back_from(&self, end: Cell) -> impl Iterator<Item = Cell> {
        let parent = |&cell: &Cell| self.node(cell).map(|node| node.parent).filter(|&parent| parent != cell);
        std::iter::successors(Some(end), parent)
    }

    /// The cells reached since the last restart.
    pub fn reached(&self) -> impl Iterator<Item = Cell> {
        self.nodes.iter().map(|&(cell, _)| cell)
    }

    /// How many cells have been expanded since this was last asked.
    pub fn take_expansions(&mut self) -> usize {
        std::mem::take(&mut self.expansions)
    }

    fn node(&self, cell: Cell) -> Option<&Node> {
        self.slots[cell.index()].checked_sub(1).map(|slot| &self.nodes[slot as usize].1)
    }

    fn reach(&mut self, cell: Cell, node: Node, remaining: f64) {
        match self.slots[cell.index()] {
            0 => {
                self.nodes.push((cell, node));
                self.slots[cell.index()] = self.nodes.len() as u32;
            }
            slot => self.nodes[slot as usize - 1].1 = node,
        }
        self.open.push(entry(cell, node.cost, remaining));
    }
}

fn entry(cell: Cell, cost: f64, remaining: f64) -> Entry {
    // Rounded, so that paths of equal length tie however their sums were ordered.
    Reverse((((cost + remaining) * 1e6 + 0.5) as u64, (remaining * 100.0) as u32, cell))
}
