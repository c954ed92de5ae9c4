//! Shapefiles: small ones made here, and San Francisco beside its GeoJSON.

use crate::cell::corners;
use crate::charts::{EASTWARD, degrees};
use crate::harness::{Scratch, mission, real_data};

const WGS84: &str = r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;
const LINES: u32 = 3;
const POLYGON: u32 = 5;

/// The content of a record, from parts whose points are in metres.
fn shape(kind: u32, parts: &[Vec<[f64; 2]>]) -> Vec<u8> {
    let points: Vec<_> = parts.concat().into_iter().map(degrees).collect();
    let extreme =
        |axis: usize, pick: fn(f64, f64) -> f64| points.iter().map(|point| point[axis]).reduce(pick).unwrap();
    let extent = [extreme(0, f64::min), extreme(1, f64::min), extreme(0, f64::max), extreme(1, f64::max)];
    let starts = (0..parts.len()).map(|part| parts[..part].concat().len());
    let counts =
        [parts.len(), points.len()].into_iter().chain(starts).flat_map(|count| (count as u32).to_le_bytes());
    let head = kind.to_le_bytes().into_iter().chain(extent.into_iter().flat_map(f64::to_le_bytes));
    head.chain(counts).chain(points.concat().into_iter().flat_map(f64::to_le_bytes)).collect()
}

fn shapefile(shapes: &[Vec<u8>]) -> Vec<u8> {
    let words = |bytes: usize| (bytes as u32 / 2).to_be_bytes();
    let records = shapes
        .iter()
        .zip(1_u32..)
        .map(|(shape, number)| [&number.to_be_bytes()[..], &words(shape.len()), shape].concat());
    let records: Vec<u8> = records.flatten().collect();
    [&9994_u32.to_be_bytes()[..], &[0; 20], &words(100 + records.len()), &[0; 72], &records].concat()
}

/// An atoll round the waypoint, and a mole.
pub fn atoll() -> Vec<u8> {
    let lagoon = corners([8000.0, 4000.0], [10_000.0, 6000.0]).into_iter().rev().collect();
    let rings = [corners([7500.0, 3500.0], [10_500.0, 6500.0]), lagoon];
    shapefile(&[
        shape(POLYGON, &rings),
        vec![0; 4],
        shape(LINES, &[vec![[3000.0, 4000.0], [3000.0, 6000.0]]]),
    ])
}

fn on(content: Vec<u8>) -> Scratch {
    let text = format!("chart = {{ file = 'land.shp', bounds = [0, 0, 0.1, 0.1], cell_m = 50 }}\n{EASTWARD}");
    mission(text).with("land.shp", content)
}

#[test]
fn polygons_with_holes_and_lines_are_read() {
    let scratch = on(atoll()).with("land.prj", WGS84);
    assert!((scratch.inspect("land.shp")["land_area_km2"].as_f64().unwrap() - 5.0).abs() < 1e-3);
    assert!(scratch.plan("m.toml", &[])["no_route"].as_str().unwrap().contains("closed water"));
    let round_the_mole = scratch.plan("m.toml", &["transit.waypoints.0.east_m=5000"]);
    assert!(round_the_mole["route_length_m"].as_f64().unwrap() > 2.0 * 2000_f64.hypot(1100.0));
    assert_eq!(round_the_mole["warnings"], serde_json::json!([]));
}

#[test]
fn what_lies_outside_the_bounds_is_not_read() {
    let mut far = shape(POLYGON, &[corners([9e6, 0.0], [9.1e6, 1e5])]);
    far[36..].fill(0xff);
    let scratch = on(shapefile(&[far]));
    assert!(scratch.plan("m.toml", &[])["no_route"].is_null());
    assert!(scratch.refusal(&["inspect", "land.shp"]).contains("damaged"));
}

#[test]
fn a_projection_is_named_and_never_taken_for_degrees() {
    for (prj, name) in [
        (format!(r#"PROJCS["WGS_1984_UTM_Zone_10N",{WGS84},UNIT["Meter",1.0]]"#), "WGS_1984_UTM_Zone_10N"),
        (WGS84.replace("GCS_WGS_1984", "GCS_Tokyo").replace("D_WGS_1984", "D_Tokyo"), "GCS_Tokyo"),
        (WGS84.replace("Degree", "Grad"), "GCS_WGS_1984"),
        (WGS84.replace("\"Greenwich\",0.0", "\"Paris\",2.337"), "GCS_WGS_1984"),
    ] {
        let said = on(atoll()).with("land.prj", prj).refusal(&["check", "m.toml"]);
        assert!(said.contains(&format!("land.shp: its coordinates are in {name}")), "{said}");
    }
    assert!(on(atoll()).plan("m.toml", &[])["warnings"][0].as_str().unwrap().contains("no .prj"));
    let metres = on(shapefile(&[shape(POLYGON, &[corners([5e10, 4e11], [6e10, 5e11])])]));
    assert!(metres.refusal(&["check", "m.toml"]).contains("is not a longitude and latitude"));
    let geojson = r#"{ "type": "FeatureCollection", "features": [],
        "crs": { "type": "name", "properties": { "name": "urn:ogc:def:crs:EPSG::4267" } } }"#;
    assert!(on(geojson.into()).refusal(&["check", "m.toml"]).contains("EPSG::4267"));
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn san_francisco_gives_the_same_route_in_both_formats() {
    let scratch = mission(
        "own.position = { lat = 37.78, lon = -122.60 }
        transit.waypoints = [{ lat = 38.03, lon = -122.38 }]",
    );
    let [shapefile, geojson] = ["shapefile/san_francisco.shp", "san_francisco.geojson"].map(|file| {
        scratch.plan("m.toml", &[&format!("chart.file={:?}", real_data(&format!("charts/{file}")))])
    });
    assert!(geojson["route"].as_array().unwrap().len() > 3);
    assert_eq!(shapefile["route"], geojson["route"]);
}
