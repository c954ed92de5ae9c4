//! The geometry of one thing on a chart.

use crate::geometry::{Metres, Point, Rect, Segment, Vector, encloses};

/// An area, a line or a point in the plane.
#[derive(Debug, Clone)]
pub struct Shape {
    pub edges: Vec<Segment>,
    /// Whether the edges enclose it, by the even-odd rule.
    pub filled: bool,
    pub south_west: Point,
    pub north_east: Point,
}

impl Shape {
    pub fn new(edges: Vec<Segment>, filled: bool) -> Self {
        let ends = || edges.iter().flat_map(|edge| [edge.from, edge.to]);
        let (south_west, north_east) =
            (ends().fold(Point::MAX, Point::min), ends().fold(Point::MIN, Point::max));
        Self { edges, filled, south_west, north_east }
    }

    /// The edges as runs of points, each edge joining one point to the next. A ring ends where it began.
    pub fn lines(&self) -> Vec<Vec<Point>> {
        let mut lines: Vec<Vec<Point>> = Vec::new();
        for edge in &self.edges {
            match lines.last_mut() {
                Some(line) if line.last() == Some(&edge.from) && line.first() != line.last() => {
                    line.push(edge.to)
                }
                _ => lines.push(vec![edge.from, edge.to]),
            }
        }
        lines
    }

    /// The area within `rings`, none of which need repeat its first corner.
    pub fn within(rings: &[&[Point]]) -> Self {
        let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        Self::new(sides.map(|(&from, &to)| Segment::new(from, to)).collect(), true)
    }

    pub fn extent(&self) -> Rect {
        Rect { min: self.south_west, max: self.north_east }
    }

    /// The same shape with no corner within `grain` of the one before. What is smaller than that becomes a point.
    pub fn coarsened(&self, grain: Metres) -> Self {
        let mut edges = Vec::new();
        for line in self.lines() {
            let mut from = line[0];
            for (index, &to) in line.iter().enumerate().skip(1) {
                if index == line.len() - 1 || from.distance(to) >= grain {
                    edges.push(Segment::new(from, to));
                    from = to;
                }
            }
        }
        Self { edges, ..*self }
    }

    pub fn contains(&self, point: Point) -> bool {
        self.filled
            && point.cmpge(self.south_west).all()
            && point.cmple(self.north_east).all()
            && encloses(self.edges.iter().copied(), point)
    }

    /// Calls `fill(row, columns)` for each run of cells whose centres the shape encloses, in a raster of
    /// `columns` × `rows` cells of size `cell` whose row 0 starts at `south_west`.
    pub fn scan(
        &self,
        south_west: Point,
        cell: Vector,
        (columns, rows): (usize, usize),
        mut fill: impl FnMut(usize, std::ops::Range<usize>),
    ) {
        if !self.filled {
            return;
        }
        let first_centre_from =
            |offset: f64, size: f64, count| ((offset / size - 0.5).ceil() as usize).min(count);
        let row_of = |north: f64| first_centre_from(north - south_west.y, cell.y, rows);
        let mut crossings = Vec::new();
        for edge in &self.edges {
            // One row more each way, so that `east_at` alone decides and rounding cannot lose a crossing.
            let lowest = row_of(edge.from.y.min(edge.to.y)).saturating_sub(1);
            for row in lowest..rows.min(row_of(edge.from.y.max(edge.to.y)) + 1) {
                if let Some(east) = edge.east_at(south_west.y + (row as f64 + 0.5) * cell.y) {
                    crossings.push((row, first_centre_from(east - south_west.x, cell.x, columns)));
                }
            }
        }
        crossings.sort_unstable();
        for run in crossings.chunks_exact(2) {
            fill(run[0].0, run[0].1..run[1].1);
        }
    }
}
