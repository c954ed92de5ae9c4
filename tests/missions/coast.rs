//! The true land polygons, and the shortest ways round them by a visibility graph.

use std::f64::consts::TAU;
use std::path::Path;

use geo::{
    Bearing, BoundingRect, Contains, Destination, Distance, Euclidean, Geodesic, Intersects, Line,
    LineString, Polygon,
};
use glam::DVec2;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use serde_json::Value;

use crate::harness::MissionRun;

/// The real charts, each with the longitude and latitude of some busy water.
pub const COASTS: [(&str, (f64, f64)); 7] = [
    ("shengsi_osm", (122.72, 30.76)),
    ("stockholm", (18.85, 59.40)),
    ("stockholm_osm", (18.85, 59.30)),
    ("oresund", (12.75, 55.63)),
    ("san_francisco", (-122.43, 37.86)),
    ("fiji_taveuni", (179.98, -16.75)),
    ("tromso", (18.95, 69.73)),
];

const SECTORS: usize = 90;

/// The land within `reach` east, west, north and south of a centre, in metres from that centre.
pub struct Coast {
    centre: geo::Point,
    polygons: Vec<Polygon>,
    edges: RTree<GeomWithData<Rectangle<[f64; 2]>, Line>>,
    reach: f64,
}

impl Coast {
    pub fn read(file: &Path, (lon, lat): (f64, f64), reach: f64) -> Self {
        let chart: Value = serde_json::from_str(&std::fs::read_to_string(file).unwrap()).unwrap();
        let mut coast =
            Self { centre: geo::Point::new(lon, lat), polygons: Vec::new(), edges: RTree::new(), reach };
        for feature in chart["features"].as_array().unwrap() {
            let rings: Vec<Vec<[f64; 2]>> =
                serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
            let outer: LineString =
                rings[0].iter().map(|&[lon, lat]| coast.project(lon, lat).to_array()).collect();
            if outer.bounding_rect().unwrap().intersects(&geo::Rect::new([-2.0 * reach; 2], [2.0 * reach; 2]))
            {
                coast.polygons.push(Polygon::new(outer, Vec::new()));
            }
        }
        let boxed =
            |line: Line| GeomWithData::new(Rectangle::from_corners(line.start.into(), line.end.into()), line);
        coast.edges = RTree::bulk_load(
            coast.polygons.iter().flat_map(|land| land.exterior().lines()).map(boxed).collect(),
        );
        coast
    }

    pub fn project(&self, lon: f64, lat: f64) -> DVec2 {
        let place = geo::Point::new(lon, lat);
        unit(Geodesic.bearing(self.centre, place)) * Geodesic.distance(self.centre, place)
    }

    /// Formats `point` as a position in a mission file.
    pub fn position(&self, point: DVec2) -> String {
        let (lon, lat) = self.locate(point);
        format!("{{ lat = {lat:.7}, lon = {lon:.7} }}")
    }

    pub fn locate(&self, point: DVec2) -> (f64, f64) {
        Geodesic.destination(self.centre, point.x.atan2(point.y).to_degrees(), point.length()).x_y()
    }

    pub fn is_land(&self, point: DVec2) -> bool {
        let point = geo::Coord::from(point.to_array());
        self.polygons
            .iter()
            .any(|land| land.bounding_rect().unwrap().contains(&point) && land.contains(&point))
    }

    /// Whether the leg stays `margin` from every shore.
    pub fn clears(&self, from: DVec2, to: DVec2, margin: f64) -> bool {
        self.shore_near(from, to, margin).is_none()
    }

    fn shore_near(&self, from: DVec2, to: DVec2, margin: f64) -> Option<Line> {
        let pieces = (from.distance(to) / 500.0).ceil().max(1.0);
        (0..pieces as u32).find_map(|piece| {
            let [a, b] = [0.0, 1.0].map(|end| from.lerp(to, (f64::from(piece) + end) / pieces));
            let nearby = AABB::from_corners((a.min(b) - margin).to_array(), (a.max(b) + margin).to_array());
            let shores = self.edges.locate_in_envelope_intersecting(nearby);
            shores.map(|edge| edge.data).find(|shore| is_near(a, b, shore, margin))
        })
    }

    pub fn is_cleared_by(&self, sailed: &MissionRun, margin: f64) -> bool {
        let track: Vec<DVec2> = sailed.of("own").map(|row| self.project(row.lon, row.lat)).collect();
        track.windows(2).all(|leg| self.clears(leg[0], leg[1], margin))
    }

    /// Points round the headlands that can be reached from `start`, each with its distance by water.
    pub fn distances_from(&self, start: DVec2, clearance: f64) -> Vec<(DVec2, f64)> {
        // A twelve-sided polygon round each corner approximates the circle, so lengths are slightly too long.
        let radius = 1.001 * clearance / 15f64.to_radians().cos();
        let corners =
            self.polygons.iter().flat_map(|land| land.exterior().coords()).map(|c| DVec2::new(c.x, c.y));
        let mut open: Vec<(DVec2, DVec2, f64)> = corners
            .filter(|corner| corner.abs().max_element() < self.reach - 2.0 * clearance)
            .flat_map(|corner| {
                (0..12)
                    .map(|side| unit(30.0 * f64::from(side)))
                    .map(move |out| (corner + out * radius, out, f64::INFINITY))
            })
            .filter(|&(point, ..)| self.clears(point, point, clearance))
            .chain([(start, DVec2::ZERO, 0.0)])
            .collect();
        let mut reached = Vec::new();
        while let Some(next) = (0..open.len())
            .filter(|&i| open[i].2.is_finite())
            .min_by(|&a, &b| open[a].2.total_cmp(&open[b].2))
        {
            let (from, from_out, so_far) = open.swap_remove(next);
            reached.push((from, so_far));
            // The shore that hid the last point in about the same direction is tried first, which saves most of the time.
            let mut last_blockers = [None; SECTORS + 1];
            for (to, to_out, known) in &mut open {
                let (leg, length) = (*to - from, to.distance(from));
                let tangent = leg.dot(from_out).abs().max(leg.dot(*to_out).abs()) < 0.3 * length;
                if tangent && so_far + length < *known {
                    let hider = &mut last_blockers[((leg.to_angle() / TAU + 0.5) * SECTORS as f64) as usize];
                    let still_hides = hider.filter(|shore| is_near(from, *to, shore, clearance));
                    match still_hides.or_else(|| self.shore_near(from, *to, clearance)) {
                        None => *known = so_far + length,
                        found => *hider = found,
                    }
                }
            }
        }
        reached
    }

    /// The distance by water to `goal`, given [`Self::distances_from`].
    pub fn shortest(&self, distances: &[(DVec2, f64)], goal: DVec2, clearance: f64) -> Option<f64> {
        let mut ways: Vec<_> =
            distances.iter().map(|&(from, so_far)| (so_far + from.distance(goal), from)).collect();
        ways.sort_by(|a, b| a.0.total_cmp(&b.0));
        ways.into_iter().find(|&(_, from)| self.clears(from, goal, clearance)).map(|(length, _)| length)
    }

    /// Whether `goal` is within `most` by water, given [`Self::distances_from`].
    pub fn is_within(&self, distances: &[(DVec2, f64)], goal: DVec2, most: f64, clearance: f64) -> bool {
        distances
            .iter()
            .any(|&(from, so_far)| so_far + from.distance(goal) <= most && self.clears(from, goal, clearance))
    }
}

fn is_near(from: DVec2, to: DVec2, shore: &Line, margin: f64) -> bool {
    Euclidean.distance(&Line::new(from.to_array(), to.to_array()), shore) < margin
}

pub fn unit(degrees: f64) -> DVec2 {
    degrees.to_radians().sin_cos().into()
}
