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
        for (cell, _) in self.nodes.drain(..) {
            self.slots[cell.index()] = 0;
        }
        if self.slots.len() != grid.len() {
            self.slots = vec![0; grid.len()];
        }
        self.open.clear();
        self.reach(start, Node { cost: 0.0, parent: start, closed: false }, 0.0);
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
            let Reverse((_, _, cell)) = self.open.pop()?;
            let node = &mut self.nodes[self.slots[cell.index()] as usize - 1].1;
            if std::mem::replace(&mut node.closed, true) {
                continue;
            }
            let cost_here = node.cost;
            self.expansions += 1;
            for (next, step) in grid.neighbours(cell) {
                let cost = cost_here + step;
                if self.node(next).is_none_or(|known| !known.closed && cost < known.cost - 1e-9) {
                    self.reach(next, Node { cost, parent: cell, closed: false }, heuristic(next));
                }
            }
        }
        self.settled_cost(goal)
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
