//! Charts of made-up shapes, each with one awkward feature.

use geo::{BooleanOps, Buffer};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::harness::{Scratch, in_parallel, mission};

/// Converts metres east and north to degrees. Near the equator this is only a change of scale.
pub fn degrees([east, north]: [f64; 2]) -> [f64; 2] {
    [east / 111_319.5, north / 110_574.3]
}

fn ring([west, south]: [f64; 2], [east, north]: [f64; 2]) -> Value {
    json!([[west, south], [east, south], [east, north], [west, north], [west, south]])
}

pub fn rectangle(south_west: [f64; 2], north_east: [f64; 2]) -> Value {
    json!({ "type": "Polygon", "coordinates": [ring(degrees(south_west), degrees(north_east))] })
}

fn charted(text: &str, bbox: [f64; 4], geometries: &[Value]) -> Scratch {
    let features: Vec<_> = geometries
        .iter()
        .map(|shape| json!({ "type": "Feature", "properties": {}, "geometry": shape }))
        .collect();
    let chart = json!({ "type": "FeatureCollection", "bbox": bbox, "features": features });
    mission(format!("chart.file = 'c.geojson'\n{text}")).with("c.geojson", chart.to_string())
}

/// Returns a folder with `text` as `m.toml`, on a chart 11 km square.
pub fn islands(text: &str, geometries: &[Value]) -> Scratch {
    charted(text, [0.0, 0.0, 0.1, 0.1], geometries)
}

pub const EASTWARD: &str = "own = { position = { east_m = 1000, north_m = 5000 }, clearance_m = 100 }
    transit.waypoints = [{ east_m = 9000, north_m = 5000 }]\n";

#[test]
fn a_rock_far_smaller_than_a_cell_is_avoided() {
    for rock in [
        rectangle([5000.0, 5000.0], [5001.0, 5001.0]),
        json!({ "type": "Point", "coordinates": degrees([5000.0; 2]) }),
    ] {
        let sailed = islands(EASTWARD, &[rock]).sail("m.toml", &["chart.cell_m=400"]);
        assert!(
            sailed
                .assert_outcome("success")
                .of("own")
                .all(|row| (row.east_m - 5000.0).hypot(row.north_m - 5000.0) > 80.0)
        );
    }
}

#[test]
fn a_channel_wide_enough_is_found_on_coarse_cells_and_a_narrower_one_is_not() {
    for (width, cell) in [(210.0, 94), (210.0, 150), (210.0, 33), (195.0, 94), (195.0, 33)] {
        let walls = [
            rectangle([4000.0, -10.0], [5000.0, 4900.0]),
            rectangle([4000.0, 4900.0 + width], [5000.0, 12_000.0]),
        ];
        let plan = islands(EASTWARD, &walls).plan("m.toml", &[&format!("chart.cell_m={cell}")]);
        assert_eq!(
            plan["no_route"].is_null(),
            width > 200.0,
            "{width} m at {cell} m cells: {}",
            plan["no_route"]
        );
    }
}

#[test]
fn a_winding_channel_is_found_whatever_the_cell() {
    let found = in_parallel(0..200, |seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut bend = |east: f64| (east + rng.random_range(-200.0..200.0), rng.random_range(4400.0..5600.0));
        let axis =
            geo::LineString::from([2000.0, 3500.0, 4500.0, 5500.0, 6500.0, 8000.0].map(&mut bend).to_vec());
        let (is_wide, cell) = (seed % 4 != 0, rng.random_range(20.0..700.0));
        let channel = axis.buffer(if is_wide { 31.0 } else { 29.5 });
        let land = geo::Rect::new((3000.0, -100.0), (7000.0, 12_000.0)).to_polygon().difference(&channel);
        let banks: Vec<_> = (land.iter())
            .map(|bank| {
                bank.exterior().coords().map(|corner| degrees([corner.x, corner.y])).collect::<Vec<_>>()
            })
            .map(|ring| json!({ "type": "Polygon", "coordinates": [ring] }))
            .collect();
        let settings =
            ["own.model=boat", "own.speed_mps=3", "own.clearance_m=30", &format!("chart.cell_m={cell}")];
        let cause = islands(EASTWARD, &banks).plan("m.toml", &settings)["no_route"].take();
        let is_closed = cause.as_str().is_some_and(|cause| cause.contains("closed water"));
        (if is_wide { !cause.is_null() } else { !is_closed })
            .then(|| format!("seed {seed}, {cell:.0} m cells: {cause}"))
    });
    assert_eq!(found.into_iter().flatten().collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_hole_in_a_multipolygon_is_closed_water() {
    let atoll = [
        ring(degrees([7500.0, 3500.0]), degrees([10_500.0, 6500.0])),
        ring(degrees([8000.0, 4000.0]), degrees([10_000.0, 6000.0])),
    ];
    let scratch = islands(EASTWARD, &[json!({ "type": "MultiPolygon", "coordinates": [atoll] })]);
    assert!(scratch.plan("m.toml", &[])["no_route"].as_str().unwrap().contains("closed water"));
    scratch.sail("m.toml", &["own.position.east_m=8400"]).assert_outcome("success");
}

#[test]
fn there_is_no_way_round_by_the_outside_of_the_chart() {
    let scratch = islands(EASTWARD, &[rectangle([4000.0, 1000.0], [5000.0, 10_000.0])]);
    assert!(scratch.plan("m.toml", &[])["no_route"].is_null());
    let cropped = ["chart.bounds=[0, 0.01, 0.1, 0.09]"];
    assert!(scratch.plan("m.toml", &cropped)["no_route"].as_str().unwrap().contains("closed water"));
    assert!(
        scratch.plan("m.toml", &["transit.waypoints.0.east_m=20000"])["no_route"]
            .as_str()
            .unwrap()
            .contains("off the chart")
    );
}

#[test]
fn an_arctic_island_on_the_antimeridian_is_rounded_whether_it_is_cut_there_or_not() {
    let text = "own = { position = { lat = 80, lon = 179.7 }, clearance_m = 100 }
        transit.waypoints = [{ lat = 80, lon = -179.7 }]";
    let part = |west, east| json!({ "type": "Polygon", "coordinates": [ring([west, 79.99], [east, 80.01])] });
    for land in [vec![part(179.9, 180.0), part(-180.0, -179.9)], vec![part(179.9, -179.9)]] {
        let sailed = charted(text, [179.5, 79.95, -179.5, 80.05], &land).sail("m.toml", &[]);
        let mut abreast =
            sailed.assert_outcome("success").of("own").filter(|row| row.lon.abs() > 179.9).peekable();
        assert!(abreast.peek().is_some() && abreast.all(|row| (row.lat - 80.0).abs() > 0.0107));
        assert!(sailed.summary["sim_time_s"].as_f64().unwrap() < 620.0);
    }
}
