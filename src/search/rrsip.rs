use std::collections::HashMap;

use super::AStar;
use crate::geometry::{Cell, Grid, GridPoint};

/// RRSIP as Huang et al. publish it: later rounds search backwards, guided by the costs that earlier ones found.
///
/// Its guess for cells of unknown cost overestimates, so its paths can be longer than the shortest.
#[derive(Debug, Default)]
pub struct ReverseSearch {
    backward: AStar,
    /// Costs from the start along the paths of earlier rounds.
    learnt: HashMap<Cell, f64>,
}

impl ReverseSearch {
    pub fn forget(&mut self) {
        self.learnt.clear();
    }

    /// A path from `start` to `goal`, given the `first` round's forward search from `start`.
    pub fn path_to(&mut self, grid: &Grid, first: &AStar, start: Cell, goal: Cell) -> Option<Vec<Cell>> {
        let origin = grid.place(start);
        let goal_distance = grid.place(goal).distance(origin).max(1.0);
        let heuristic = |cell, place: GridPoint| {
            first.settled_cost(cell).or_else(|| self.learnt.get(&cell).copied()).unwrap_or_else(|| {
                let distance = place.distance(origin);
                (1.0 + distance / goal_distance) * distance
            })
        };
        self.backward.restart(grid, goal);
        let length = self.backward.settle(grid, start, heuristic)?;
        let cells: Vec<Cell> = self.backward.back_from(start).collect();
        // A backward search knows costs from the goal. Only on its path do they give costs from the start.
        for &cell in &cells {
            let cost = length - self.backward.settled_cost(cell)?;
            self.learnt.entry(cell).and_modify(|known| *known = known.min(cost)).or_insert(cost);
        }
        Some(cells)
    }

    pub fn take_expansions(&mut self) -> usize {
        self.backward.take_expansions()
    }
}
