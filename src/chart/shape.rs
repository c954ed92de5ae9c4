//! The geometry of a charted object on the plane.

use crate::geometry::{Metres, Point, Rect, Segment, Vector, encloses};

/// An area, a line or a point on the plane. A point is an edge of zero length.
#[derive(Debug, Clone)]
pub struct Shape {
    pub edges: Vec<Segment>,
    /// Whether the shape is an area. The even-odd rule decides what is inside its edges.
    pub filled: bool,
    pub south_west: Point,
    pub north_east: Point,
}

impl Shape {
    pub fn new(edges: Vec<Segment>, filled: bool) -> Self {
        let ends = || edges.iter().flat_map(|edge| [edge.from, edge.to]);
        let south_west = ends().fold(Point::MAX, Point::min);
        let north_east = ends().fold(Point::MIN, Point::max);
        Self { edges, filled, south_west, north_east }
    }

    /// The edges joined into polylines. A closed ring ends with its first point.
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

    /// The area inside `rings`. A ring does not need to repeat its first corner.
    pub fn from_rings(rings: &[&[Point]]) -> Self {
        let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        Self::new(sides.map(|(&from, &to)| Segment::new(from, to)).collect(), true)
    }

    /// The bounding box.
    pub fn extent(&self) -> Rect {
        Rect { min: self.south_west, max: self.north_east }
    }

    /// The shape without the corners that are within `tolerance` of the previous corner that was kept. A ring
    /// smaller than `tolerance` becomes a point.
    pub fn simplified(&self, tolerance: Metres) -> Self {
        let mut edges = Vec::new();
        for line in self.lines() {
            let mut from = line[0];
            for (index, &to) in line.iter().enumerate().skip(1) {
                if index == line.len() - 1 || from.distance(to) >= tolerance {
                    edges.push(Segment::new(from, to));
                    from = to;
                }
            }
        }
        Self { edges, ..*self }
    }

    /// Whether `point` is inside the shape. A line or a point contains nothing.
    pub fn contains(&self, point: Point) -> bool {
        self.filled
            && point.cmpge(self.south_west).all()
            && point.cmple(self.north_east).all()
            && encloses(self.edges.iter().copied(), point)
    }

    /// Rasterises an area: calls `fill(row, columns)` for each run of cells whose centres are inside it. The raster
    /// has `columns` × `rows` cells, and its row 0 starts at `south_west`.
    pub fn rasterise(
        &self,
        south_west: Point,
        cell_size: Vector,
        (columns, rows): (usize, usize),
        mut fill: impl FnMut(usize, std::ops::Range<usize>),
    ) {
        if !self.filled {
            return;
        }
        let first_centre_from =
            |offset: f64, size: f64, count| ((offset / size - 0.5).ceil() as usize).min(count);
        let row_of = |north: f64| first_centre_from(north - south_west.y, cell_size.y, rows);
        let mut crossings = Vec::new();
        for edge in &self.edges {
            // One extra row is tried at each end, so that `east_at` alone decides and rounding cannot lose a
            // crossing.
            let lowest = row_of(edge.from.y.min(edge.to.y)).saturating_sub(1);
            for row in lowest..rows.min(row_of(edge.from.y.max(edge.to.y)) + 1) {
                if let Some(east) = edge.east_at(south_west.y + (row as f64 + 0.5) * cell_size.y) {
                    crossings.push((row, first_centre_from(east - south_west.x, cell_size.x, columns)));
                }
            }
        }
        crossings.sort_unstable();
        for run in crossings.chunks_exact(2) {
            fill(run[0].0, run[0].1..run[1].1);
        }
    }
}
