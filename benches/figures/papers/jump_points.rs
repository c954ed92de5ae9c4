//! Jump point search (Harabor and Grastien, 2011), in the form that cuts no corners.

use consort::probe::Cells;

use crate::peers::grid::is_free;

/// A step on the grid, as columns to the east and rows to the north.
type Direction = (isize, isize);

struct Jumps<'a> {
    cells: &'a Cells,
    goal: usize,
}

impl Jumps<'_> {
    /// The next cell in a direction at which a shortest path may have to turn.
    fn jump(&self, mut cell: usize, (east, north): Direction) -> Option<usize> {
        loop {
            if ![(east, north), (east, 0), (0, north)].into_iter().all(|step| is_free(self.cells, cell, step))
            {
                return None;
            }
            cell = cell.wrapping_add_signed(north * self.cells.columns as isize + east);
            let may_turn = if east != 0 && north != 0 {
                self.jump(cell, (east, 0)).or_else(|| self.jump(cell, (0, north))).is_some()
            } else {
                self.openings(cell, (east, north)).next().is_some()
            };
            if may_turn || cell == self.goal {
                return Some(cell);
            }
        }
    }

    /// The sides of a straight move on which an obstacle has just ended.
    fn openings(&self, cell: usize, (east, north): Direction) -> impl Iterator<Item = Direction> {
        [(north, east), (-north, -east)].into_iter().filter(move |&side| {
            is_free(self.cells, cell, side) && !is_free(self.cells, cell, (side.0 - east, side.1 - north))
        })
    }

    fn onward(&self, cell: usize, came: Direction) -> Vec<Direction> {
        match came {
            (0, 0) => (0..9).map(|index| (index % 3 - 1, index / 3 - 1)).filter(|&way| way != came).collect(),
            (0, _) | (_, 0) => {
                let turns =
                    self.openings(cell, came).flat_map(|side| [side, (side.0 + came.0, side.1 + came.1)]);
                turns.chain([came]).collect()
            }
            (east, north) => vec![came, (east, 0), (0, north)],
        }
    }
}

/// The jump points of a shortest path.
pub fn path(cells: &Cells, start: usize, goal: usize) -> Option<Vec<usize>> {
    let jumps = Jumps { cells, goal };
    let octile = |a: usize, b: usize| {
        let (across, up) = (
            (a % cells.columns).abs_diff(b % cells.columns),
            (a / cells.columns).abs_diff(b / cells.columns),
        );
        across.max(up) * 1_000_000 + across.min(up) * 414_214
    };
    let successors = |&(cell, came): &(usize, Direction)| {
        let jump = |way| jumps.jump(cell, way).map(|next| ((next, way), octile(cell, next)));
        Vec::from_iter(jumps.onward(cell, came).into_iter().filter_map(jump))
    };
    let found = pathfinding::prelude::astar(
        &(start, (0, 0)),
        successors,
        |node| octile(node.0, goal),
        |node| node.0 == goal,
    );
    Some(found?.0.into_iter().map(|(cell, _)| cell).collect())
}
