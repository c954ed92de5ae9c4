//! Finds waypoints in narrow channels, which are wide enough for the clearance but may contain no free cell.
//!
//! The waypoints come from the exact shapes, so they are found whatever the cell size. A disc that touches a shore
//! is shrunk until it contains only water. If it then touches the opposite shore too, its centre is in mid-channel.

use std::collections::BTreeMap;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Chart;
use super::distance_field::DistanceField;
use super::nearby_edges::NearbyEdges;
use crate::geometry::{Angle, Cell, Lattice, Metres, Point, Segment, Vector};

/// The fraction of the clearance that may be lost where a straight leg between two points cuts across a bend.
const BEND_ALLOWANCE: f64 = 0.01;
/// The number of directions in which discs are tried round a headland. It is enough to stay within
/// [`BEND_ALLOWANCE`].
const DIRECTIONS: u8 = 24;
/// In a channel, a disc touches the two shores at points that are within about 80° of being opposite. This is the
/// cosine of that angle. At a larger angle the disc is in a bay.
const MIN_OPPOSITION: f64 = 0.17;
/// The fraction of a disc's radius by which a shore may be inside it. Without it, the shrinking might not end.
const TOLERANCE: f64 = 5e-4;
/// In each octant, a point is linked to the nearest candidate that has a clear leg. At most this many are tried.
const MAX_LINK_TRIES: u8 = 4;
/// The most points that [`ChannelPoints::near`] returns. It bounds the work where one large cell spans many
/// channels.
const MAX_NEARBY: usize = 64;

/// Waypoints in the middle of narrow channels. They are the grid's extra cells, numbered after the lattice's cells.
#[derive(Debug)]
pub struct ChannelPoints {
    points: Vec<Point>,
    tree: RTree<GeomWithData<[f64; 2], usize>>,
    lattice: Lattice,
}

/// A square of the plane in which only the narrowest channel point is kept.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Square {
    column: i64,
    row: i64,
    /// The number of times that the smallest square's side is doubled to give this one's.
    doublings: u32,
}

/// A disc of water that touches both sides of a channel.
#[derive(Clone, Copy)]
struct Disc {
    centre: Point,
    radius: Metres,
}

impl ChannelPoints {
    /// Finds the points in channels whose half-width is between `clearance` and `max_half_width`.
    pub fn find(
        chart: &Chart,
        lattice: Lattice,
        field: &DistanceField,
        clearance: Metres,
        max_half_width: Metres,
    ) -> Self {
        let spacing = lattice.cell_size.clamp(clearance, 4.0 * clearance).max(lattice.cell_size / 8.0);
        let compass: Vec<_> = (0..DIRECTIONS)
            .map(|step| Angle::from_degrees(360.0 * f64::from(step) / f64::from(DIRECTIONS)).unit())
            .collect();
        let mut narrowest = BTreeMap::new();
        let mut edges = NearbyEdges::new(chart.edges(), 2.0 * max_half_width);
        let mut probe = |shore: Point, seaward: Vector| {
            if field.may_have_clearance(shore + seaward * clearance, (1.0 - TOLERANCE) * clearance)
                && let Some(radius) = half_width(&mut edges, shore, seaward, clearance, max_half_width)
            {
                let centre = shore + seaward * radius;
                let disc = Disc { centre, radius };
                let known = narrowest.entry(square_at(centre, radius, clearance)).or_insert(disc);
                if radius < known.radius {
                    *known = disc;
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
            probe_corners(&line, &compass, &mut probe);
            probe_bends(&line, clearance, &mut probe);
            probe_sides(&line, spacing, &mut probe);
        }
        let points: Vec<Point> = narrowest.into_values().map(|disc| disc.centre).collect();
        let numbered =
            points.iter().enumerate().map(|(index, point)| GeomWithData::new(point.to_array(), index));
        Self { tree: RTree::bulk_load(numbered.collect()), points, lattice }
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The position of a cell: its centre for a cell of the lattice, or the channel point for an extra cell.
    pub fn waypoint(&self, cell: Cell) -> Point {
        cell.index()
            .checked_sub(self.lattice.len())
            .map_or_else(|| self.lattice.centre(cell), |index| self.points[index])
    }

    /// The cells of the channel points within `reach` of `point`, or the nearest [`MAX_NEARBY`] if there are more.
    pub fn near(&self, point: Point, reach: Metres) -> Vec<Cell> {
        let cell = |found: &GeomWithData<_, usize>| Cell::new(self.lattice.len() + found.data);
        let nearby: Vec<_> = self
            .tree
            .locate_within_distance(point.to_array(), reach * reach)
            .take(MAX_NEARBY)
            .map(cell)
            .collect();
        if nearby.len() < MAX_NEARBY {
            return nearby;
        }
        self.tree.nearest_neighbor_iter(point.to_array()).take(MAX_NEARBY).map(cell).collect()
    }

    /// The grid's links: straight legs that keep `clearance`, from each channel point to nearby points and free
    /// cells.
    pub fn links(
        &self,
        chart: &Chart,
        clearance: Metres,
        is_free: impl Fn(Cell) -> bool,
    ) -> Vec<(Cell, Cell)> {
        let reach = 2.0 * (self.lattice.cell_size + clearance);
        let mut edges = NearbyEdges::new(chart.edges(), reach + clearance);
        let mut links = Vec::new();
        for (index, &point) in self.points.iter().enumerate() {
            let here = Cell::new(self.lattice.len() + index);
            edges.move_to(point);
            let span = 2.0 * self.lattice.cell_size;
            let cells =
                self.lattice.covering(point - span, point + span).filter(|&cell| is_free(cell)).collect();
            let others: Vec<_> = self.near(point, reach).into_iter().filter(|&other| other != here).collect();
            for mut candidates in [cells, others] {
                candidates.sort_by_cached_key(|&there| {
                    (self.waypoint(there).distance_squared(point).to_bits(), there)
                });
                let mut tries_left = [MAX_LINK_TRIES; 8];
                for there in candidates {
                    let leg = Segment::new(point, self.waypoint(there));
                    let tries = &mut tries_left[octant(leg.to - point)];
                    if *tries == 0 {
                        continue;
                    }
                    *tries -= 1;
                    if edges.is_leg_clear(leg, clearance) {
                        *tries = 0;
                        links.push((here, there));
                    }
                }
            }
        }
        links
    }
}

/// The square that contains `centre`. Its size is chosen so that a leg across it, in a bend, still keeps
/// `clearance`.
fn square_at(centre: Point, half_width: Metres, clearance: Metres) -> Square {
    let smallest_side = clearance / 8.0;
    let doublings = (((half_width * (half_width - clearance)).sqrt() / smallest_side) as u32).max(1).ilog2();
    let index = (centre / (smallest_side * f64::from(1_u32 << doublings))).floor().as_i64vec2();
    Square { column: index.x, row: index.y, doublings }
}

/// A number from 0 to 7 for the 45° sector that contains `direction`.
fn octant(direction: Vector) -> usize {
    let halves = [direction.x < 0.0, direction.y < 0.0, direction.x.abs() < direction.y.abs()];
    halves.into_iter().fold(0, |octant, half| 2 * octant + usize::from(half))
}

/// Calls `probe` at each corner of `line`, once for each direction of `compass` that points away from both
/// neighbouring corners.
fn probe_corners(line: &[Point], compass: &[Vector], probe: &mut impl FnMut(Point, Vector)) {
    let is_ring = line.first() == line.last();
    let corners = &line[..line.len() - usize::from(is_ring)];
    for (index, &corner) in corners.iter().enumerate() {
        let first_before = if is_ring { corners[corners.len() - 1] } else { corner };
        let before = index.checked_sub(1).map_or(first_before, |index| line[index]);
        let after = *line.get(index + 1).unwrap_or(&corner);
        let projects = |out: &&Vector| out.dot(before - corner) <= 0.0 && out.dot(after - corner) <= 0.0;
        for &out in compass.iter().filter(projects) {
            probe(corner, out);
        }
    }
}

/// Calls `probe` with each bend of `line` and the outward normals of its two sides. Slight bends are skipped.
fn probe_bends(line: &[Point], clearance: Metres, probe: &mut impl FnMut(Point, Vector)) {
    let closing =
        (line.len() > 2 && line.first() == line.last()).then(|| [line[line.len() - 2], line[0], line[1]]);
    // The length and the angle since the last bend that was probed. The distance between an arc and its chord is an
    // eighth of their product.
    let mut run = 0.0;
    let mut turn = 0.0;
    for [before, corner, after] in line.array_windows().copied().chain(closing) {
        let (entry, length_before) = (corner - before).normalize_and_length();
        let (exit, length_after) = (after - corner).normalize_and_length();
        run += length_before;
        turn += entry.distance(exit);
        if (run + length_after) * turn / 8.0 > BEND_ALLOWANCE * clearance {
            let outward = -entry.perp_dot(exit).signum();
            probe(corner, entry.perp() * outward);
            if entry.dot(exit) < 1.0 - BEND_ALLOWANCE {
                probe(corner, exit.perp() * outward);
            }
            run = 0.0;
            turn = 0.0;
        }
    }
}

/// Calls `probe` with points `spacing` apart along `line`, and with the normal to each side of the line.
fn probe_sides(line: &[Point], spacing: Metres, probe: &mut impl FnMut(Point, Vector)) {
    let mut next = spacing / 2.0;
    for side in line.windows(2) {
        let (along, length) = (side[1] - side[0]).normalize_and_length();
        while next < length {
            for out in [along.perp(), -along.perp()] {
                probe(side[0] + along * next, out);
            }
            next += spacing;
        }
        next -= length;
    }
}

/// The radius of the largest empty disc that touches `shore` on its `seaward` side. Returns `None` unless the disc
/// also touches an opposite shore, and its radius is between `min_radius` and `max_radius`.
fn half_width(
    edges: &mut NearbyEdges,
    shore: Point,
    seaward: Vector,
    min_radius: Metres,
    max_radius: Metres,
) -> Option<Metres> {
    let mut radius = max_radius;
    let mut opposition = -1.0;
    edges.move_to(shore);
    // Each disc lies inside the previous one, so an edge that was outside once need not be tested again.
    let mut checked = 0;
    while let Some(other) =
        edges.point_in_disc(shore + seaward * radius, (1.0 - TOLERANCE) * radius, &mut checked)
    {
        let chord = other - shore;
        radius = chord.length_squared() / (2.0 * chord.dot(seaward));
        opposition = chord.dot(seaward) / radius - 1.0;
        if radius < min_radius {
            return None;
        }
    }
    (opposition >= MIN_OPPOSITION).then_some(radius)
}
