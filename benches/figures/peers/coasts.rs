//! Any-angle routes on real coasts, compared with those of `polyanya`, which are the shortest on its mesh.

use std::path::Path;

use consort::probe::Sea;
use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::orient::Direction;
use geo::{Area, BooleanOps, BoundingRect, Buffer, Contains, LineString, Orient, Polygon};
use glam::DVec2;
use polyanya::{Mesh, Triangulation};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::run::real_data;
use crate::stats::{length, median, milliseconds, percentiles, table, timed};

const ROUTES: usize = 40;
const CLEARANCE: f64 = 100.0;
/// The angle of each step by which the mesh rounds a headland, in radians. The chords lose 1% of the clearance.
const ROUNDING: f64 = 0.28;
/// Each chart, and a starting position on it for own ship.
const COASTS: [(&str, [f64; 2]); 7] = [
    ("shengsi_osm", [30.70115, 122.75771]),
    ("stockholm", [59.30, 19.20]),
    ("stockholm_osm", [59.30, 19.20]),
    ("oresund", [55.55, 12.72]),
    ("san_francisco", [37.82, -122.45]),
    ("fiji_taveuni", [-16.85, 179.90]),
    ("tromso", [69.73, 19.08]),
];

/// Returns a mission with a short transit to the east on `chart`.
pub fn mission(chart: &Path, model: &str, [lat, lon]: [f64; 2]) -> String {
    format!(
        "chart.file = {chart:?}\nown = {{ model = '{model}', position = {{ lat = {lat}, lon = {lon} }} }}
        transit.waypoints = [{{ lat = {lat}, lon = {} }}]",
        lon + 0.015
    )
}

fn polygon(rings: Vec<Vec<DVec2>>) -> Polygon {
    let mut rings = rings.into_iter().map(|ring| LineString::from_iter(ring.iter().map(DVec2::to_array)));
    Polygon::new(rings.next().unwrap(), rings.collect()).orient(Direction::Default)
}

/// The largest body of water that keeps the clearance.
fn open_water(sea: &Sea) -> Polygon {
    let land = geo::unary_union(&Vec::from_iter(sea.hazards().map(polygon)));
    let style = BufferStyle::new(-CLEARANCE).line_join(LineJoin::Round(ROUNDING));
    let bodies = polygon(sea.outline()).difference(&land).buffer_with_style(style);
    bodies.into_iter().max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area())).unwrap()
}

fn mesh(water: &Polygon) -> Mesh {
    let mut mesh = Triangulation::from_geo_polygon(geo::MapCoords::map_coords(water, |at| {
        (at.x as f32, at.y as f32).into()
    }))
    .as_navmesh();
    while mesh.merge_polygons() {}
    mesh.bake();
    mesh
}

fn their_route(mesh: &Mesh, from: DVec2, to: DVec2) -> Option<Vec<DVec2>> {
    let [start, end] = [from, to].map(|point| polyanya::Coords::on_mesh(point.as_vec2().to_array().into()));
    let turns = mesh.path(start, end)?.path.into_iter().map(|turn| DVec2::new(turn.x.into(), turn.y.into()));
    Some([from].into_iter().chain(turns).collect())
}

pub fn beside_polyanya() {
    let Some(folder) = real_data("charts") else { return };
    table(
        "Coast | Routes | Set-up, ms | `polyanya` | Median query, ms | `polyanya` | Ours ÷ its | Ours is longer by: median | At most",
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    for (name, start) in COASTS {
        std::fs::write(&file, mission(&folder.join(format!("{name}.geojson")), "patrol", start)).unwrap();
        let mut sea = Sea::load(file.path(), &[&format!("own.clearance_m={CLEARANCE}")]).unwrap();
        let (water, offsetting) = timed(|| open_water(&sea));
        let (mesh, meshing) = timed(|| mesh(&water));

        let (extent, mut rng) = (water.bounding_rect().unwrap(), ChaCha8Rng::seed_from_u64(1));
        let (least, most) = (extent.min(), extent.max());
        let mut places = std::iter::repeat_with(|| {
            DVec2::new(rng.random_range(least.x..most.x), rng.random_range(least.y..most.y))
        })
        .filter(|&place| {
            sea.is_clear(place, place, 2.0 * CLEARANCE) && water.contains(&geo::Point::from(place.to_array()))
        });
        let pairs = std::iter::from_fn(|| places.next().zip(places.next()));
        let pairs =
            Vec::from_iter(pairs.filter(|&(from, to)| !sea.is_clear(from, to, CLEARANCE)).take(ROUTES));

        let samples = Vec::from_iter(pairs.into_iter().filter_map(|(from, to)| {
            let ((ours, our_time), (theirs, their_time)) =
                (timed(|| sea.route(from, to)), timed(|| their_route(&mesh, from, to)));
            // Its mesh is a little wider than the water, so it may have a channel that we have not.
            let (ours, theirs) = (ours?, theirs?);
            assert!(
                theirs.windows(2).all(|leg| sea.is_clear(leg[0], leg[1], 0.95 * CLEARANCE)),
                "{name}: a bad mesh"
            );
            Some([our_time, their_time, 100.0 * (length(&ours) / length(&theirs) - 1.0)])
        }));
        let column = |index: usize| samples.iter().map(move |sample| sample[index]);
        let (ours, theirs, [longer, most_longer]) =
            (median(column(0)), median(column(1)), percentiles(column(2), [50, 100]));
        println!(
            "| {name} | {} | {:.0} | {:.0} | {ours:.1} | {theirs:.2} | {:.1} | {longer:.2}% | {most_longer:.1}% |",
            samples.len(),
            milliseconds(sea.chart_time()),
            offsetting + meshing,
            ours / theirs
        );
    }
}
