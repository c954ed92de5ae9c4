//! Safe A*: a grid search that keeps an agent's own radius from the true obstacles.

use std::f64::consts::SQRT_2;

use super::{Terrain, Toll};
use crate::geometry::{Cell, Convex, Lattice, Metres, Point, Rect, Vector};
use crate::search::{AStar, simplify};

/// Cells grow on a deck so large that it would have more.
const MAX_CELLS: f64 = 2e6;
/// A search gives up after this many expansions. The finest grid of a carrier has about half as many cells.
const BUDGET: usize = 200_000;
/// Clearance is measured this far beyond the radius, which is as far as a toll can depend on it.
const TOLL_RANGE: Metres = 3.5;
/// No refuge is sought further away than this.
const REFUGE_RANGE: Metres = 150.0;
const MOVES: [(isize, isize); 8] = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];

/// A finer grid finds the gaps that a coarser one misses, at more cost.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fineness {
    Coarse,
    Medium,
    Fine,
}

impl Fineness {
    pub const ALL: [Self; 3] = [Self::Coarse, Self::Medium, Self::Fine];
}

/// Keeps the grids' arrays from one search to the next, and rations the work.
#[derive(Debug)]
pub struct Surveyor {
    grids: [(AStar, Sites); 3],
    /// Work done and not yet made up for by [`Self::rest`], in expansions of a cell.
    arrears: usize,
}

impl Surveyor {
    pub fn new(area: Rect, cell: Metres) -> Self {
        let grids = Fineness::ALL.map(|fineness| {
            let divisor = [1.0, 2.0, 6.0][fineness as usize];
            let side = (cell / divisor).max((area.area() / MAX_CELLS).sqrt());
            let lattice = Lattice::over(area.min, area.max, side);
            (
                AStar::default(),
                Sites {
                    lattice,
                    can_shift: fineness == Fineness::Fine,
                    slots: Vec::new(),
                    known: Vec::new(),
                },
            )
        });
        Self { grids, arrears: 0 }
    }

    /// Lets a tick go by, in which `allowance` expansions could be made.
    pub fn rest(&mut self, allowance: usize) {
        self.arrears = self.arrears.saturating_sub(allowance);
    }

    /// Counts other work against the allowance.
    pub fn charge(&mut self, expansions: usize) {
        self.arrears += expansions;
    }

    /// Whether this tick's `allowance` has room for another search.
    pub fn is_ready(&self, allowance: usize) -> bool {
        self.arrears < allowance
    }

    pub fn survey<'a, T: Terrain>(
        &'a mut self,
        terrain: &'a T,
        radius: Metres,
        fineness: Fineness,
    ) -> Survey<'a, T> {
        let (search, sites) = &mut self.grids[fineness as usize];
        search.reset(sites.lattice.len());
        sites.forget();
        Survey {
            search,
            ground: Ground { sites, terrain, radius },
            aim: None,
            budget: BUDGET,
            arrears: &mut self.arrears,
        }
    }
}

/// The point that stands for a cell, and what is known of it.
#[derive(Debug, Clone, Copy)]
struct Site {
    centre: Point,
    clearance: Metres,
    toll: Toll,
}

/// Sites are worked out only when a search comes to them, since the terrain differs for every search.
#[derive(Debug)]
struct Sites {
    lattice: Lattice,
    /// Whether a site near the limit of the radius may move within its cell, so that narrow gaps are found.
    can_shift: bool,
    /// For each cell, its place in `known` plus one; zero if it is not known.
    slots: Vec<u32>,
    known: Vec<(Cell, Site)>,
}

impl Sites {
    fn forget(&mut self) {
        if self.slots.is_empty() {
            self.slots = vec![0; self.lattice.len()];
        }
        for (cell, _) in self.known.drain(..) {
            self.slots[cell.index()] = 0;
        }
    }
}

struct Ground<'a, T> {
    sites: &'a mut Sites,
    terrain: &'a T,
    radius: Metres,
}

impl<T: Terrain> Ground<'_, T> {
    fn site(&mut self, cell: Cell) -> Site {
        let Sites { lattice, can_shift, slots, known } = self.sites;
        if slots[cell.index()] == 0 {
            let measured =
                |place: Point| (place, self.terrain.gap(&Convex::point(place), self.radius + TOLL_RANGE));
            let (mut centre, mut clearance) = measured(lattice.centre(cell));
            if *can_shift && (clearance - self.radius).abs() < lattice.cell / 2.0 {
                let shifted = MOVES.map(|(east, north)| {
                    measured(centre + Vector::new(east as f64, north as f64) * lattice.cell / 3.0)
                });
                (centre, clearance) = shifted
                    .into_iter()
                    .fold((centre, clearance), |best, site| if site.1 > best.1 { site } else { best });
            }
            known.push((cell, Site { centre, clearance, toll: self.terrain.toll(centre, clearance) }));
            slots[cell.index()] = known.len() as u32;
        }
        known[slots[cell.index()] as usize - 1].1
    }

    /// The cells from which the agent can step to `cell`, with the cost of doing so.
    fn moves(&mut self, cell: Cell) -> impl Iterator<Item = (Cell, f64)> {
        let (here, lattice) = (self.site(cell), self.sites.lattice);
        let (column, row) = (cell.index() % lattice.columns, cell.index() / lattice.columns);
        MOVES.iter().filter_map(move |&(east, north)| {
            let (column, row) = (column.wrapping_add_signed(east), row.wrapping_add_signed(north));
            if column >= lattice.columns || row >= lattice.rows {
                return None;
            }
            let next = Cell::new(row * lattice.columns + column);
            let there = self.site(next);
            let length = here.centre.distance(there.centre);
            // An obstacle that is this far from both ends cannot come within the radius of the step.
            let least = here.clearance.min(there.clearance);
            let is_open = there.clearance >= self.radius
                && (least * least - length * length / 4.0 >= self.radius * self.radius
                    || is_clear(self.terrain, here.centre, there.centre, self.radius));
            is_open.then(|| (next, there.toll.cost((here.centre - there.centre) / length, length)))
        })
    }

    /// The radius that can be kept at `point`, where a start or a goal may be nearer an obstacle than is safe.
    fn radius_at(&self, point: Point) -> Metres {
        (self.terrain.gap(&Convex::point(point), self.radius) - 1e-6).max(1e-3)
    }

    /// The free cells that a straight line joins to `point`.
    fn cells_beside(&mut self, point: Point) -> Vec<(Cell, Point)> {
        let (lattice, radius) = (self.sites.lattice, self.radius_at(point));
        let area = Rect::at(point).grown(lattice.cell + 2.0 * (self.radius - radius));
        let joined = lattice.covering(area.min, area.max).filter_map(|cell| {
            let Site { centre, clearance, .. } = self.site(cell);
            (clearance >= self.radius && is_clear(self.terrain, point, centre, radius))
                .then_some((cell, centre))
        });
        joined.collect()
    }
}

fn is_clear(terrain: &impl Terrain, from: Point, to: Point, radius: Metres) -> bool {
    terrain.gap(&Convex::segment(from, to), radius) >= radius
}

/// One search. It runs from the goal outwards, so that it can go on to give the cost from any other place.
pub struct Survey<'a, T> {
    search: &'a mut AStar,
    ground: Ground<'a, T>,
    aim: Option<Point>,
    budget: usize,
    arrears: &'a mut usize,
}

impl<'a, T: Terrain> Survey<'a, T> {
    /// The centres of the cells on a cheapest way, between `start` and `goal` themselves.
    pub fn route(&mut self, start: Point, goal: Point) -> Option<Vec<Point>> {
        let entries = self.ground.cells_beside(start);
        if entries.is_empty() {
            return None;
        }
        self.begin(goal, Some(start));
        let first = self.expand_until(|cell, _| entries.iter().any(|&(entry, _)| entry == cell))?;
        Some([start].into_iter().chain(self.centres_from(first)).chain([goal]).collect())
    }

    /// The way from `start` to the nearest place that `is_refuge`.
    pub fn refuge(&mut self, start: Point, is_refuge: impl Fn(Point) -> bool) -> Option<Vec<Point>> {
        self.begin(start, None);
        let is_too_far = |point: Point| point.distance(start) > REFUGE_RANGE;
        let last = self.expand_until(|_, centre| is_refuge(centre) || is_too_far(centre))?;
        let mut route: Vec<Point> = self.centres_from(last).chain([start]).collect();
        let is_found = !is_too_far(route[0]);
        route.reverse();
        is_found.then_some(route)
    }

    /// Drops each waypoint that a straight leg can pass by at a safe distance.
    pub fn prune(&self, route: &[Point]) -> Vec<Point> {
        let is_corner = |index: usize| match route.get(index.wrapping_sub(1)..index + 2) {
            Some(&[before, here, after]) => (here - before).perp_dot(after - here).abs() > 1e-9,
            _ => true,
        };
        // A straight run has a few of its points kept, to cut corners from.
        let kept = (0..route.len()).filter(|&index| index % 4 == 0 || is_corner(index));
        simplify(&kept.map(|index| route[index]).collect::<Vec<_>>(), |from, to| self.is_direct(from, to))
    }

    /// Whether a straight leg keeps the radius, or as much of it as its ends do.
    pub fn is_direct(&self, from: Point, to: Point) -> bool {
        let radius = self.ground.radius_at(from).min(self.ground.radius_at(to));
        is_clear(self.ground.terrain, from, to, radius)
    }

    /// After [`Self::route`], the cost to its goal from `point`, if a cell beside that is free.
    pub fn cost_from(&mut self, point: Point) -> Option<Metres> {
        let lattice = self.ground.sites.lattice;
        let area = Rect::at(point).grown(lattice.cell / 2.0);
        let costs = lattice.covering(area.min, area.max).filter_map(|cell| {
            let site = self.ground.site(cell);
            let distance = site.centre.distance(point);
            if site.clearance < self.ground.radius || site.clearance + self.ground.radius < distance {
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
        self.ground.site(self.ground.sites.lattice.nearest(point)).toll.cost(direction, distance)
    }

    pub fn terrain(&self) -> &'a T {
        self.ground.terrain
    }

    /// Counts work that was done on top of this search.
    pub fn charge(&mut self, expansions: usize) {
        *self.arrears += expansions;
    }

    fn begin(&mut self, origin: Point, aim: Option<Point>) {
        self.aim = aim;
        for (cell, centre) in self.ground.cells_beside(origin) {
            self.search.seed(cell, centre.distance(origin), remaining(centre, aim));
        }
    }

    fn expand_until(&mut self, is_end: impl Fn(Cell, Point) -> bool) -> Option<Cell> {
        let (lattice, aim) = (self.ground.sites.lattice, self.aim);
        loop {
            self.budget = self.budget.checked_sub(1)?;
            let known = self.ground.sites.known.len();
            let ground = &mut self.ground;
            let cell = self
                .search
                .expand(move |cell| ground.moves(cell), |cell| remaining(lattice.centre(cell), aim))?;
            self.charge(1 + self.ground.sites.known.len() - known);
            if is_end(cell, self.ground.site(cell).centre) {
                return Some(cell);
            }
        }
    }

    fn centres_from(&self, cell: Cell) -> impl Iterator<Item = Point> {
        let Sites { slots, known, .. } = &*self.ground.sites;
        self.search.back_from(cell).map(|cell| known[slots[cell.index()] as usize - 1].1.centre)
    }
}

/// The octile distance to `aim`, if there is one.
fn remaining(point: Point, aim: Option<Point>) -> Metres {
    let apart = aim.map_or(Vector::ZERO, |aim| (aim - point).abs());
    apart.max_element() + (SQRT_2 - 1.0) * apart.min_element()
}
