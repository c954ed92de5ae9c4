//! Ways through channels that are wide enough for the clearance, but may fall between the cells' centres.
//!
//! They are found from the shapes, so the size of a cell does not matter. A disc that touches a shore is shrunk
//! until it is all water; if it then touches the opposite shore as well, its centre is in mid-channel.

use std::collections::BTreeMap;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Chart;
use super::field::DistanceField;
use super::shores::Shores;
use crate::geometry::{Angle, Cell, Lattice, Metres, Point, Segment, Vector};

/// The share of the clearance that the legs between points may lose in a bend.
const SPARE: f64 = 0.01;
/// Discs are tried round a headland in so many directions, which keeps within [`SPARE`].
const DIRECTIONS: u8 = 24;
/// The cosine of the angle by which the second shore may be off straight opposite. More, and it is only a bay.
const LEAST_OPPOSITION: f64 = 0.17;
/// The share of a disc's radius by which a shore may be inside it, so that shrinking ends.
const TOLERANCE: f64 = 5e-4;
/// In each eighth of the compass, a point is joined to the first that it can be of so many nearest others.
const TRIES: u8 = 4;
/// Bounds the work where a coarse cell spans many channels.
const MOST_NEAR: usize = 64;

/// Points in mid-channel. The grid numbers them after its cells.
#[derive(Debug)]
pub struct Narrows {
    points: Vec<Point>,
    tree: RTree<GeomWithData<[f64; 2], usize>>,
    lattice: Lattice,
}

impl Narrows {
    /// Of the channels whose half-width is from `clearance` to `widest`.
    pub fn find(
        chart: &Chart,
        lattice: Lattice,
        field: &DistanceField,
        clearance: Metres,
        widest: Metres,
    ) -> Self {
        let spacing = lattice.cell.clamp(clearance, 4.0 * clearance).max(lattice.cell / 8.0);
        let compass: Vec<_> = (0..DIRECTIONS)
            .map(|step| Angle::from_degrees(360.0 * f64::from(step) / f64::from(DIRECTIONS)).unit())
            .collect();
        let mut narrowest = BTreeMap::new();
        let mut shores = Shores::new(chart, 2.0 * widest);
        let mut sound = |shore: Point, seaward: Vector| {
            if field.may_have_room(shore + seaward * clearance, (1.0 - TOLERANCE) * clearance)
                && let Some(radius) = half_width(&mut shores, shore, seaward, clearance, widest)
            {
                let centre = shore + seaward * radius;
                let known = narrowest.entry(square(centre, radius, clearance)).or_insert((radius, centre));
                if radius < known.0 {
                    *known = (radius, centre);
                }
            }
        };
        for line in chart
            .hazards()
            .iter()
            .map(|hazard| &hazard.shape)
            .chain([chart.outline()])
            .flat_map(|shape| shape.lines())
        {
            round_corners(&line, &compass, &mut sound);
            at_bends(&line, clearance, &mut sound);
            along_sides(&line, spacing, &mut sound);
        }
        let points: Vec<Point> = narrowest.into_values().map(|(_, centre)| centre).collect();
        let numbered =
            points.iter().enumerate().map(|(index, point)| GeomWithData::new(point.to_array(), index));
        Self { tree: RTree::bulk_load(numbered.collect()), points, lattice }
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The point by which a route passes through a cell of the lattice, or through one of these.
    pub fn waypoint(&self, cell: Cell) -> Point {
        cell.index()
            .checked_sub(self.lattice.len())
            .map_or_else(|| self.lattice.centre(cell), |index| self.points[index])
    }

    /// Those within `reach` of `point` or, if they are very many, the nearest of them.
    pub fn near(&self, point: Point, reach: Metres) -> Vec<Cell> {
        let cell = |found: &GeomWithData<_, usize>| Cell::new(self.lattice.len() + found.data);
        let nearby: Vec<_> = self
            .tree
            .locate_within_distance(point.to_array(), reach * reach)
            .take(MOST_NEAR)
            .map(cell)
            .collect();
        if nearby.len() < MOST_NEAR {
            return nearby;
        }
        self.tree.nearest_neighbor_iter(point.to_array()).take(MOST_NEAR).map(cell).collect()
    }

    /// The straight legs that keep `clearance`, from each point to others and to the free cells round it.
    pub fn links(
        &self,
        chart: &Chart,
        clearance: Metres,
        is_free: impl Fn(Cell) -> bool,
    ) -> Vec<(Cell, Cell)> {
        let reach = 2.0 * (self.lattice.cell + clearance);
        let mut shores = Shores::new(chart, reach + clearance);
        let mut links = Vec::new();
        for (index, &point) in self.points.iter().enumerate() {
            let here = Cell::new(self.lattice.len() + index);
            shores.move_to(point);
            let span = 2.0 * self.lattice.cell;
            let cells =
                self.lattice.covering(point - span, point + span).filter(|&cell| is_free(cell)).collect();
            let others: Vec<_> = self.near(point, reach).into_iter().filter(|&other| other != here).collect();
            for mut candidates in [cells, others] {
                candidates.sort_by_cached_key(|&there| {
                    (self.waypoint(there).distance_squared(point).to_bits(), there)
                });
                let mut tries_left = [TRIES; 8];
                for there in candidates {
                    let leg = Segment::new(point, self.waypoint(there));
                    let tries = &mut tries_left[octant(leg.to - point)];
                    if *tries == 0 {
                        continue;
                    }
                    *tries -= 1;
                    if shores.are_cleared_by(leg, clearance) {
                        *tries = 0;
                        links.push((here, there));
                    }
                }
            }
        }
        links
    }
}

/// Names a square round `centre` in which one point is enough: a chord across it, in a bend, still keeps `clearance`.
fn square(centre: Point, half_width: Metres, clearance: Metres) -> ([i64; 2], u32) {
    let finest = clearance / 8.0;
    let doublings = (((half_width * (half_width - clearance)).sqrt() / finest) as u32).max(1).ilog2();
    ((centre / (finest * f64::from(1_u32 << doublings))).floor().as_i64vec2().to_array(), doublings)
}

fn octant(direction: Vector) -> usize {
    let halves = [direction.x < 0.0, direction.y < 0.0, direction.x.abs() < direction.y.abs()];
    halves.into_iter().fold(0, |octant, half| 2 * octant + usize::from(half))
}

/// Calls `sound` with each corner of `line` and each direction of `compass` in which it juts out furthest.
fn round_corners(line: &[Point], compass: &[Vector], sound: &mut impl FnMut(Point, Vector)) {
    let is_ring = line.first() == line.last();
    let corners = &line[..line.len() - usize::from(is_ring)];
    for (index, &corner) in corners.iter().enumerate() {
        let first_before = if is_ring { corners[corners.len() - 1] } else { corner };
        let before = index.checked_sub(1).map_or(first_before, |index| line[index]);
        let after = *line.get(index + 1).unwrap_or(&corner);
        let juts = |out: &&Vector| out.dot(before - corner) <= 0.0 && out.dot(after - corner) <= 0.0;
        compass.iter().filter(juts).for_each(|&out| sound(corner, out));
    }
}

/// Calls `sound` where each side of `line` meets the next, square to both, unless the bend is too slight to matter.
fn at_bends(line: &[Point], clearance: Metres, sound: &mut impl FnMut(Point, Vector)) {
    let closing =
        (line.len() > 2 && line.first() == line.last()).then(|| [line[line.len() - 2], line[0], line[1]]);
    // Since the last bend that was sounded. A chord strays from an arc by an eighth of their product.
    let (mut run, mut turn) = (0.0, 0.0);
    for [before, corner, after] in line.array_windows().copied().chain(closing) {
        let [(entry, behind), (exit, ahead)] =
            [corner - before, after - corner].map(Vector::normalize_and_length);
        (run, turn) = (run + behind, turn + entry.distance(exit));
        if (run + ahead) * turn / 8.0 > SPARE * clearance {
            let outward = -entry.perp_dot(exit).signum();
            sound(corner, entry.perp() * outward);
            if entry.dot(exit) < 1.0 - SPARE {
                sound(corner, exit.perp() * outward);
            }
            (run, turn) = (0.0, 0.0);
        }
    }
}

/// Calls `sound` with points `spacing` apart along `line`, and the directions square to it on both sides.
fn along_sides(line: &[Point], spacing: Metres, sound: &mut impl FnMut(Point, Vector)) {
    let mut next = spacing / 2.0;
    for side in line.windows(2) {
        let (along, length) = (side[1] - side[0]).normalize_and_length();
        while next < length {
            [along.perp(), -along.perp()].into_iter().for_each(|out| sound(side[0] + along * next, out));
            next += spacing;
        }
        next -= length;
    }
}

/// The radius of the largest empty disc that lies `seaward` of `shore`, if it spans a channel of the right width.
fn half_width(
    shores: &mut Shores,
    shore: Point,
    seaward: Vector,
    least: Metres,
    most: Metres,
) -> Option<Metres> {
    let (mut radius, mut opposition) = (most, -1.0);
    shores.move_to(shore);
    // Each disc lies within the last, so an edge that is once outside stays outside.
    let mut passed = 0;
    while let Some(other) =
        shores.intrusion(shore + seaward * radius, (1.0 - TOLERANCE) * radius, &mut passed)
    {
        let chord = other - shore;
        radius = chord.length_squared() / (2.0 * chord.dot(seaward));
        opposition = chord.dot(seaward) / radius - 1.0;
        if radius < least {
            return None;
        }
    }
    (opposition >= LEAST_OPPOSITION).then_some(radius)
}
