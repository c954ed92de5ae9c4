//! Hazards as shapes, and the grid and distance field made from them.

mod area;
mod clip;
mod field;
mod geojson;
mod narrows;
mod waters;

use rstar::{AABB, PointDistance, RTree, RTreeObject};

pub use self::geojson::read_geojson;
pub use waters::{Ground, Raster, Waters};

use crate::geometry::{Frame, GeoBounds, LatLon, Metres, OrientedBox, Point, Segment, Vector, encloses};

pub const MAX_CHART_MB: u64 = 200;
/// Beyond this the plane of [`Frame`] would stretch distances by more than 0.2%.
const MAX_DIAGONAL_KM: f64 = 700.0;

#[derive(Debug, thiserror::Error)]
pub enum ChartError {
    #[error("not GeoJSON: {0}")]
    Syntax(#[from] serde_json::Error),
    #[error(
        "feature {feature}: {position:?} is not a longitude and latitude; export the chart in WGS84 (EPSG:4326)"
    )]
    NotWgs84 { feature: usize, position: Vec<f64> },
    #[error("its bbox {0:?} is not west, south, east, north in degrees")]
    BadBbox(Vec<f64>),
    #[error("it covers no area; give chart.bounds")]
    NoExtent,
    #[error("chart.bounds lie outside the file, which covers {0}")]
    Disjoint(GeoBounds),
    #[error("it is {0:.0} km across and the limit is {MAX_DIAGONAL_KM} km; give smaller chart.bounds")]
    TooWide(f64),
}

/// A hazard as a file gives it.
#[derive(Debug, Clone)]
pub enum Feature {
    /// An outer ring and its holes.
    Area(Vec<Vec<LatLon>>),
    /// A breakwater or the like; with one position, a rock.
    Line(Vec<LatLon>),
}

/// What a reader found in a chart file.
#[derive(Debug, Clone, Default)]
pub struct Survey {
    pub features: Vec<Feature>,
    /// The area that the file says it covers.
    pub coverage: Option<GeoBounds>,
}

impl Survey {
    /// The area that the file says it covers, or else that of its features.
    pub fn bounds(&self) -> Option<GeoBounds> {
        self.coverage.or_else(|| extent(&self.features))
    }
}

/// A hazard in the plane.
#[derive(Debug, Clone)]
pub struct Shape {
    pub edges: Vec<Segment>,
    /// Whether the edges enclose land, by the even-odd rule.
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

/// The hazards of an area, in the plane whose origin is its south-west corner.
#[derive(Debug)]
pub struct Chart {
    frame: Frame,
    bounds: GeoBounds,
    outline: Shape,
    hazards: Vec<Shape>,
    /// Every hazard's edges and the outline's: nothing is known beyond it, so it is kept clear of too.
    edges: RTree<Edge>,
}

impl Chart {
    /// The part of `survey` within `bounds`, or the whole of it.
    pub fn new(survey: &Survey, bounds: Option<GeoBounds>) -> Result<Self, ChartError> {
        let asked = bounds.or_else(|| survey.bounds()).ok_or(ChartError::NoExtent)?;
        let bounds = match survey.coverage {
            Some(coverage) => asked.intersection(&coverage).ok_or(ChartError::Disjoint(coverage))?,
            None => asked,
        };
        let frame = Frame::about(asked.south_west());
        let outline = Shape::new(clip::outline(&bounds, &frame), true);
        let diagonal_km =
            outline.south_west.min(Point::ZERO).distance(outline.north_east.max(Point::ZERO)) / 1000.0;
        if diagonal_km > MAX_DIAGONAL_KM {
            return Err(ChartError::TooWide(diagonal_km));
        }
        let hazards: Vec<Shape> = (survey.features.iter())
            .map(|feature| {
                Shape::new(clip::edges(feature, &bounds, &frame), matches!(feature, Feature::Area(_)))
            })
            .filter(|shape| !shape.edges.is_empty())
            .collect();
        Ok(Self::of_shapes(frame, bounds, outline, hazards))
    }

    /// A chart from the parts that another gave.
    pub fn of_shapes(frame: Frame, bounds: GeoBounds, outline: Shape, hazards: Vec<Shape>) -> Self {
        let edges = hazards.iter().chain([&outline]).flat_map(|shape| shape.edges.iter().copied().map(Edge));
        Self { frame, bounds, edges: RTree::bulk_load(edges.collect()), outline, hazards }
    }

    pub fn frame(&self) -> Frame {
        self.frame
    }

    pub fn bounds(&self) -> GeoBounds {
        self.bounds
    }

    /// The area that is known.
    pub fn outline(&self) -> &Shape {
        &self.outline
    }

    pub fn hazards(&self) -> &[Shape] {
        &self.hazards
    }

    pub fn is_land(&self, point: Point) -> bool {
        self.hazards.iter().any(|shape| shape.contains(point))
    }

    fn nearest_shore(&self, point: Point) -> Option<Point> {
        let Edge(edge) = self.edges.nearest_neighbor(point.to_array())?;
        Some(edge.nearest(point))
    }

    pub fn distance_to_edge(&self, point: Point) -> Metres {
        self.nearest_shore(point).map_or(f64::INFINITY, |shore| shore.distance(point))
    }

    /// An edge that comes within `margin` of `leg`.
    fn edge_near(&self, leg: Segment, margin: Metres) -> Option<Segment> {
        let swept = OrientedBox::new(leg, margin);
        let (low, high) = (leg.from.min(leg.to) - margin, leg.from.max(leg.to) + margin);
        let nearby =
            self.edges.locate_in_envelope_intersecting(AABB::from_corners(low.to_array(), high.to_array()));
        nearby.map(|edge| edge.0).find(|edge| swept.touches(edge))
    }
}

fn extent(features: &[Feature]) -> Option<GeoBounds> {
    let lines = features.iter().flat_map(|feature| match feature {
        Feature::Area(rings) => rings.as_slice(),
        Feature::Line(line) => std::slice::from_ref(line),
    });
    GeoBounds::around(&lines.flatten().copied().collect::<Vec<_>>())
}

#[derive(Debug)]
struct Edge(Segment);

impl RTreeObject for Edge {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        AABB::from_corners(self.0.from.to_array(), self.0.to.to_array())
    }
}

impl PointDistance for Edge {
    fn distance_2(&self, point: &[f64; 2]) -> f64 {
        self.0.distance_squared(Point::from_array(*point))
    }
}
