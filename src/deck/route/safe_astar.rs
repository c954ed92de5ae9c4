//! Safe A*: a grid search that keeps the agent's own radius clear of the true obstacles.

use std::f64::consts::SQRT_2;

use super::cost_map::{CostMap, ExtraCost};
use crate::geometry::{Cell, Convex, Lattice, Metres, Point, Rect, Vector};
use crate::search::{AStar, simplify};

/// On a deck that would need more cells than this, the cells are made larger.
const MAX_CELLS: f64 = 2e6;
/// A search gives up after this many expansions. The finest grid of a carrier has about half as many cells.
const MAX_EXPANSIONS: usize = 200_000;
/// Clearance is measured up to this far beyond the radius. Extra costs cannot depend on anything further away.
const EXTRA_COST_RANGE: Metres = 3.5;
/// The search for a refuge gives up at this distance from its start.
const REFUGE_RANGE: Metres = 150.0;
/// The column and row offsets of a cell's eight neighbours.
const MOVES: [(isize, isize); 8] = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];

/// The cell size of a search. A finer grid finds gaps that a coarser one misses, but takes longer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GridResolution {
    /// The scenario's cell size.
    Coarse,
    /// Half of the scenario's cell size.
    Medium,
    /// A sixth of the scenario's cell size.
    Fine,
}

impl GridResolution {
    pub const ALL: [Self; 3] = [Self::Coarse, Self::Medium, Self::Fine];
}

/// Starts Safe A* searches. It reuses the grids' arrays, and counts the work done so that callers can limit it.
#[derive(Debug)]
pub struct SafeAStar {
    /// One grid for each [`GridResolution`].
    grids: [SearchGrid; 3],
    /// The work done so far, minus the ticks' budgets, in cell expansions. Excess work delays later searches.
    work_owed: usize,
}

impl SafeAStar {
    pub fn new(area: Rect, cell_size: Metres) -> Self {
        let grids = GridResolution::ALL.map(|resolution| {
            let divisor = [1.0, 2.0, 6.0][resolution as usize];
            let side = (cell_size / divisor).max((area.area() / MAX_CELLS).sqrt());
            let lattice = Lattice::over(area.min, area.max, side);
            let can_shift = resolution == GridResolution::Fine;
            let samples = SampleCache { lattice, can_shift, slots: Vec::new(), known: Vec::new() };
            SearchGrid { search: AStar::default(), samples }
        });
        Self { grids, work_owed: 0 }
    }

    /// Starts a new tick, and subtracts its `budget` from the work that is owed.
    pub fn start_tick(&mut self, budget: usize) {
        self.work_owed = self.work_owed.saturating_sub(budget);
    }

    /// Counts work other than searching against the budget.
    pub fn count_work(&mut self, expansions: usize) {
        self.work_owed += expansions;
    }

    /// Whether this tick's `budget` allows another search.
    pub fn has_budget(&self, budget: usize) -> bool {
        self.work_owed < budget
    }

    /// Starts a search for an agent that must keep `radius` clear of obstacles.
    pub fn start_search<'a, T: CostMap>(
        &'a mut self,
        cost_map: &'a T,
        radius: Metres,
        resolution: GridResolution,
    ) -> SafeAStarSearch<'a, T> {
        let SearchGrid { search, samples } = &mut self.grids[resolution as usize];
        search.reset(samples.lattice.len());
        samples.clear();
        SafeAStarSearch {
            search,
            graph: GridGraph { samples, cost_map, radius },
            aim: None,
            expansions_left: MAX_EXPANSIONS,
            work_owed: &mut self.work_owed,
        }
    }
}

/// The arrays for searches at one resolution.
#[derive(Debug)]
struct SearchGrid {
    search: AStar,
    samples: SampleCache,
}

/// The point that represents a cell, with its clearance and cost.
#[derive(Debug, Clone, Copy)]
struct CellSample {
    centre: Point,
    clearance: Metres,
    extra_cost: ExtraCost,
}

/// The samples of one grid. A cell is sampled only when a search reaches it, because each search has its own
/// cost map.
#[derive(Debug)]
struct SampleCache {
    lattice: Lattice,
    /// Whether a sample whose clearance is close to the radius may move within its cell, so that narrow gaps
    /// are found.
    can_shift: bool,
    /// For each cell, one more than its index in `known`, or zero if it has not been sampled.
    slots: Vec<u32>,
    known: Vec<(Cell, CellSample)>,
}

impl SampleCache {
    fn clear(&mut self) {
        if self.slots.is_empty() {
            self.slots = vec![0; self.lattice.len()];
        }
        for (cell, _) in self.known.drain(..) {
            self.slots[cell.index()] = 0;
        }
    }
}

/// The grid as a graph, for one cost map and one radius.
struct GridGraph<'a, T> {
    samples: &'a mut SampleCache,
    cost_map: &'a T,
    radius: Metres,
}

impl<T: CostMap> GridGraph<'_, T> {
    fn sample(&mut self, cell: Cell) -> CellSample {
        let SampleCache { lattice, can_shift, slots, known } = self.samples;
        if slots[cell.index()] == 0 {
            let measured = |place: Point| {
                (place, self.cost_map.gap(&Convex::point(place), self.radius + EXTRA_COST_RANGE))
            };
            let (mut centre, mut clearance) = measured(lattice.centre(cell));
            if *can_shift && (clearance - self.radius).abs() < lattice.cell_size / 2.0 {
                let shifted = MOVES.map(|(east, north)| {
                    measured(centre + Vector::new(east as f64, north as f64) * lattice.cell_size / 3.0)
                });
                for (place, gap) in shifted {
                    if gap > clearance {
                        centre = place;
                        clearance = gap;
                    }
                }
            }
            known.push((
                cell,
                CellSample { centre, clearance, extra_cost: self.cost_map.extra_cost(centre, clearance) },
            ));
            slots[cell.index()] = known.len() as u32;
        }
        known[slots[cell.index()] as usize - 1].1
    }

    /// The cells from which the agent can step to `cell`, with the cost of doing so.
    fn moves(&mut self, cell: Cell) -> impl Iterator<Item = (Cell, f64)> {
        let here = self.sample(cell);
        let lattice = self.samples.lattice;
        let column = cell.index() % lattice.columns;
        let row = cell.index() / lattice.columns;
        MOVES.iter().filter_map(move |&(east, north)| {
            let column = column.wrapping_add_signed(east);
            let row = row.wrapping_add_signed(north);
            if column >= lattice.columns || row >= lattice.rows {
                return None;
            }
            let next = Cell::new(row * lattice.columns + column);
            let there = self.sample(next);
            let length = here.centre.distance(there.centre);
            // If both ends have enough clearance, no obstacle can be within the radius of the step between
            // them, and the exact test is skipped.
            let min_clearance = here.clearance.min(there.clearance);
            let is_open = there.clearance >= self.radius
                && (min_clearance * min_clearance - length * length / 4.0 >= self.radius * self.radius
                    || is_segment_clear(self.cost_map, here.centre, there.centre, self.radius));
            is_open.then(|| (next, there.extra_cost.cost((here.centre - there.centre) / length, length)))
        })
    }

    /// The radius, reduced to the clearance at `point`. A start or a goal may be nearer an obstacle than the
    /// radius.
    fn radius_at(&self, point: Point) -> Metres {
        (self.cost_map.gap(&Convex::point(point), self.radius) - 1e-6).max(1e-3)
    }

    /// The free cells near `point` that can be reached from it in a straight line, with their sample points.
    fn cells_beside(&mut self, point: Point) -> Vec<(Cell, Point)> {
        let lattice = self.samples.lattice;
        let radius = self.radius_at(point);
        let area = Rect::at(point).grown(lattice.cell_size + 2.0 * (self.radius - radius));
        let joined = lattice.covering(area.min, area.max).filter_map(|cell| {
            let CellSample { centre, clearance, .. } = self.sample(cell);
            (clearance >= self.radius && is_segment_clear(self.cost_map, point, centre, radius))
                .then_some((cell, centre))
        });
        joined.collect()
    }
}

fn is_segment_clear(cost_map: &impl CostMap, from: Point, to: Point, radius: Metres) -> bool {
    cost_map.gap(&Convex::segment(from, to), radius) >= radius
}

/// One Safe A* search. It runs outwards from the goal, so it can be resumed to give the cost from any other
/// point.
pub struct SafeAStarSearch<'a, T> {
    search: &'a mut AStar,
    graph: GridGraph<'a, T>,
    /// The point that the heuristic leads towards. Without one, the search spreads evenly.
    aim: Option<Point>,
    /// The number of expansions left.
    expansions_left: usize,
    work_owed: &'a mut usize,
}

impl<'a, T: CostMap> SafeAStarSearch<'a, T> {
    /// The cheapest route: `start`, the sample points of the cells on the way, and `goal`.
    pub fn route(&mut self, start: Point, goal: Point) -> Option<Vec<Point>> {
        let entries = self.graph.cells_beside(start);
        if entries.is_empty() {
            return None;
        }
        self.begin(goal, Some(start));
        let first = self.expand_until(|cell, _| entries.iter().any(|&(entry, _)| entry == cell))?;
        Some([start].into_iter().chain(self.centres_from(first)).chain([goal]).collect())
    }

    /// The route from `start` to the nearest point that satisfies `is_refuge`.
    pub fn route_to_refuge(&mut self, start: Point, is_refuge: impl Fn(Point) -> bool) -> Option<Vec<Point>> {
        self.begin(start, None);
        let is_too_far = |point: Point| point.distance(start) > REFUGE_RANGE;
        let last = self.expand_until(|_, centre| is_refuge(centre) || is_too_far(centre))?;
        let mut route: Vec<Point> = self.centres_from(last).chain([start]).collect();
        let is_found = !is_too_far(route[0]);
        route.reverse();
        is_found.then_some(route)
    }

    /// Removes each waypoint that a straight leg can skip while keeping the radius clear.
    pub fn prune(&self, route: &[Point]) -> Vec<Point> {
        let is_corner = |index: usize| match route.get(index.wrapping_sub(1)..index + 2) {
            Some(&[before, here, after]) => (here - before).perp_dot(after - here).abs() > 1e-9,
            _ => true,
        };
        // Every fourth point of a straight run is kept, so that shortcuts can start there.
        let kept = (0..route.len()).filter(|&index| index % 4 == 0 || is_corner(index));
        simplify(&kept.map(|index| route[index]).collect::<Vec<_>>(), |from, to| self.is_direct(from, to))
    }

    /// Whether a straight leg keeps the radius clear. If either end is nearer an obstacle than the radius, the leg
    /// needs only that end's clearance.
    pub fn is_direct(&self, from: Point, to: Point) -> bool {
        let radius = self.graph.radius_at(from).min(self.graph.radius_at(to));
        is_segment_clear(self.graph.cost_map, from, to, radius)
    }

    /// The cost from `point` to the goal of the earlier call to [`Self::route`]. It is `None` if no cell beside
    /// the point has a route.
    pub fn cost_from(&mut self, point: Point) -> Option<Metres> {
        let lattice = self.graph.samples.lattice;
        let area = Rect::at(point).grown(lattice.cell_size / 2.0);
        let costs = lattice.covering(area.min, area.max).filter_map(|cell| {
            let sample = self.graph.sample(cell);
            let distance = sample.centre.distance(point);
            if sample.clearance < self.graph.radius || sample.clearance + self.graph.radius < distance {
                return None;
            }
            if self.search.settled_cost(cell).is_none() {
                self.expand_until(|closed, _| closed == cell)?;
            }
            Some(self.search.settled_cost(cell)? + distance)
        });
        costs.min_by(f64::total_cmp)
    }

    /// The cost of going `distance` in `direction` through `point`.
    pub fn cost_at(&mut self, point: Point, direction: Vector, distance: Metres) -> Metres {
        self.graph.sample(self.graph.samples.lattice.nearest(point)).extra_cost.cost(direction, distance)
    }

    pub fn cost_map(&self) -> &'a T {
        self.graph.cost_map
    }

    /// Counts the work of a search that is built on this one, such as Hybrid A*, against the budget.
    pub fn count_work(&mut self, expansions: usize) {
        *self.work_owed += expansions;
    }

    fn begin(&mut self, origin: Point, aim: Option<Point>) {
        self.aim = aim;
        for (cell, centre) in self.graph.cells_beside(origin) {
            self.search.add_start(cell, centre.distance(origin), octile_distance(centre, aim));
        }
    }

    fn expand_until(&mut self, is_end: impl Fn(Cell, Point) -> bool) -> Option<Cell> {
        let lattice = self.graph.samples.lattice;
        let aim = self.aim;
        loop {
            self.expansions_left = self.expansions_left.checked_sub(1)?;
            let known = self.graph.samples.known.len();
            let graph = &mut self.graph;
            let cell = self
                .search
                .expand(move |cell| graph.moves(cell), |cell| octile_distance(lattice.centre(cell), aim))?;
            self.count_work(1 + self.graph.samples.known.len() - known);
            if is_end(cell, self.graph.sample(cell).centre) {
                return Some(cell);
            }
        }
    }

    fn centres_from(&self, cell: Cell) -> impl Iterator<Item = Point> {
        let SampleCache { slots, known, .. } = &*self.graph.samples;
        self.search.path_back_from(cell).map(|cell| known[slots[cell.index()] as usize - 1].1.centre)
    }
}

/// The heuristic: the octile distance to `aim`, or zero if there is none.
fn octile_distance(point: Point, aim: Option<Point>) -> Metres {
    let apart = aim.map_or(Vector::ZERO, |aim| (aim - point).abs());
    apart.max_element() + (SQRT_2 - 1.0) * apart.min_element()
}
