//! Hybrid A*'s heuristic: how far the goal is from a point, and which way to go.

use crate::chart::{Raster, Sight, Waters};
use crate::geometry::{GridPoint, Metres, Point, Polyline, octile_distance};
use crate::search::AStar;

/// The way from a point to the goal: straight to `aim`, and then `beyond` more.
#[derive(Debug, Clone, Copy)]
pub struct Lead {
    pub aim: Point,
    pub beyond: Metres,
    /// The route's point that `aim` is, from which the next step's lead starts looking.
    pub index: usize,
}

pub enum Guide<'a> {
    /// By the furthest point of the route that is in sight. It is exact in length, but knows no other way round.
    Route(&'a Polyline),
    /// By a map of grid costs from the goal, which is filled in as it is asked.
    Map { raster: &'a Raster, costs: &'a mut AStar, start: GridPoint, goal: Point },
}

impl<'a> Guide<'a> {
    pub fn map(waters: &'a Waters, costs: &'a mut AStar, line: &Polyline) -> Option<Self> {
        let raster = waters.raster()?;
        costs.restart(&raster.grid, waters.gateways(line.end()).next()?);
        let start = raster.grid.place(raster.lattice.nearest(line.points()[0]));
        Some(Self::Map { raster, costs, start, goal: line.end() })
    }

    pub fn lead(
        &mut self,
        sight: &mut Sight,
        from: Point,
        margin: Metres,
        last_index: usize,
    ) -> Option<Lead> {
        match self {
            Self::Route(line) => {
                let points = line.points();
                let mut in_sight = |index: usize| sight.is_clear(from, points[index], margin);
                let mut index = last_index.max(1).min(points.len() - 1);
                while index + 1 < points.len()
                    && (in_sight(index + 1) || from.distance(points[index]) < margin)
                {
                    index += 1;
                }
                Some(Lead { aim: points[index], beyond: line.length() - line.distances()[index], index })
            }
            Self::Map { raster, costs, start, goal } => {
                if sight.is_clear(from, *goal, margin) {
                    return Some(Lead { aim: *goal, beyond: 0.0, index: 0 });
                }
                let Raster { grid, lattice, .. } = raster;
                let cell = Some(lattice.nearest(from))
                    .filter(|&cell| grid.is_free(cell))
                    .or_else(|| sight.waters.gateways(from).next())?;
                costs.settle(grid, cell, |_, place| octile_distance(place, *start))?;
                let ahead = costs.back_from(cell).take(5).last()?;
                Some(Lead {
                    aim: raster.waypoint(ahead),
                    beyond: costs.settled_cost(ahead)? * lattice.cell,
                    index: 0,
                })
            }
        }
    }
}
