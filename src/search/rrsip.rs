//! The published RRSIP search, which is kept for comparison with the resumed A*.

use std::collections::HashMap;

use super::AStar;
use crate::geometry::{Cell, Grid, GridPoint};

/// RRSIP as Huang et al. publish it. After the first round of an intercept iteration, each round searches backwards
/// from its goal, and uses the costs that earlier rounds found as its heuristic.
///
/// The heuristic overestimates for cells of unknown cost, so the paths can be longer than the shortest.
#[derive(Debug, Default)]
pub struct ReverseSearch {
    backward: AStar,
    /// The cost from the start to each cell on the paths of earlier rounds.
    known_costs: HashMap<Cell, f64>,
}

impl ReverseSearch {
    /// Discards the costs that earlier rounds found.
    pub fn clear(&mut self) {
        self.known_costs.clear();
    }

    /// A path from `start` to `goal`. `first_round` is the first round's forward search from `start`.
    pub fn path_to(
        &mut self,
        grid: &Grid,
        first_round: &AStar,
        start: Cell,
        goal: Cell,
    ) -> Option<Vec<Cell>> {
        let origin = grid.position(start);
        let goal_distance = grid.position(goal).distance(origin).max(1.0);
        let heuristic = |cell, position: GridPoint| {
            first_round.settled_cost(cell).or_else(|| self.known_costs.get(&cell).copied()).unwrap_or_else(
                || {
                    let distance = position.distance(origin);
                    (1.0 + distance / goal_distance) * distance
                },
            )
        };
        self.backward.restart(grid, goal);
        let length = self.backward.search_to(grid, start, heuristic)?;
        let cells: Vec<Cell> = self.backward.path_back_from(start).collect();
        // A backward search finds costs from the goal. They give costs from the start only for cells on its path.
        for &cell in &cells {
            let cost = length - self.backward.settled_cost(cell)?;
            self.known_costs.entry(cell).and_modify(|known| *known = known.min(cost)).or_insert(cost);
        }
        Some(cells)
    }

    /// Returns the number of cells expanded since the last call.
    pub fn take_expansions(&mut self) -> usize {
        self.backward.take_expansions()
    }
}
