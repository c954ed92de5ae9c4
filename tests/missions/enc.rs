//! S-57 cells and their GeoJSON exports: small cells made here, and NOAA's cells compared with GDAL's reading.

use std::fs;

use geo::Intersects;
use serde_json::{Value, json};

use crate::cell::*;
use crate::charts::rectangle;
use crate::harness::{MissionRun, Scratch, mission, real_data};
use crate::manual::example_on_a_fetched_chart;

/// A transit to the east, for a ship that needs 3.5 m of water.
pub const EASTWARD: &str = "chart = { file = 'TEST.000', cell_m = 20 }
    own = { position = { east_m = 500, north_m = 2000 }, clearance_m = 50, draft_m = 3, speed_mps = 10 }
    transit.waypoints = [{ east_m = 3500, north_m = 2000 }]\n";
const MIDWAY: [f64; 2] = [2000.0, 2000.0];

fn sheet() -> Vec<[f64; 2]> {
    corners([0.0; 2], [4000.0; 2])
}

/// An area that lies across the straight route.
fn patch() -> Vec<[f64; 2]> {
    corners([1800.0, 1500.0], [2200.0, 2500.0])
}

fn sea() -> Cell {
    Cell::covering(&sheet(), 20_000)
}

/// A cell with one feature of most kinds.
pub fn harbour() -> (Cell, Id) {
    let mut cell = sea();
    cell.area(DEPARE, &[(DRVAL1, "10")], &[&sheet(), &patch()]);
    let bank = cell.area(DEPARE, &[(DRVAL1, "2")], &[&patch()]);
    cell.area(LNDARE, &[(OBJNAM, "Gull \x1b[2J Island")], &[&corners([1000.0, 2600.0], [1500.0, 3000.0])]);
    cell.line(SLCONS, &[], &[[1500.0, 2800.0], [1700.0, 2800.0], [1700.0, 2900.0]]);
    cell.point(WRECKS, &[(VALSOU, "1.5")], [3000.0, 2800.0]);
    cell.point(BOYLAT, &[(OBJNAM, "No. 1")], [1000.0, 1800.0]);
    (cell, bank)
}

fn on(cell: &Cell) -> Scratch {
    mission(EASTWARD).with("TEST.000", cell.bytes())
}

fn goes_round(scratch: &Scratch, settings: &[&str]) -> bool {
    let plan = scratch.plan("m.toml", settings);
    assert!(plan["no_route"].is_null(), "{}", plan["no_route"]);
    plan["route"].as_array().unwrap().len() > 2
}

fn no_route(scratch: &Scratch, settings: &[&str]) -> String {
    scratch.plan("m.toml", settings)["no_route"].as_str().unwrap().into()
}

#[test]
fn what_is_a_hazard_depends_on_its_depth_and_on_own_ships_draught() {
    let cases: [(u16, Attributes, bool); 11] = [
        (LNDARE, &[], true),
        (SLCONS, &[], true),
        (UWTROC, &[], true),
        (UWTROC, &[(VALSOU, "")], true),
        (UWTROC, &[(VALSOU, "3.5")], false),
        (WRECKS, &[(VALSOU, "3.4")], true),
        (WRECKS, &[(VALSOU, "12")], false),
        (OBSTRN, &[(VALSOU, "-1")], true),
        (OBSTRN, &[(VALSOU, "NaN")], true),
        (OBSTRN, &[(VALSOU, "4")], false),
        (BOYLAT, &[], false),
    ];
    for (class, attributes, is_hazard) in cases {
        let [mut point, mut line, mut area] = [sea(), sea(), sea()];
        point.point(class, attributes, MIDWAY);
        line.line(class, attributes, &patch()[..2]);
        area.area(class, attributes, &[&patch()]);
        for cell in [point, line, area] {
            assert_eq!(goes_round(&on(&cell), &[]), is_hazard, "class {class} with {attributes:?}");
        }
    }
    for class in [DEPARE, DRGARE] {
        let mut cell = sea();
        cell.area(class, &[(DRVAL1, "5.4")], &[&patch()]);
        let scratch = on(&cell);
        assert!(!goes_round(&scratch, &["own.draft_m=4.9"]) && goes_round(&scratch, &["own.draft_m=5"]));
        assert!(goes_round(&scratch, &["own.under_keel_m=2.5"]));
        assert!(
            no_route(&scratch, &["own.draft_m=6", "transit.waypoints.0.east_m=2000"]).contains("too shallow")
        );
    }
}

#[test]
fn a_draught_that_is_not_given_is_guessed_with_a_warning() {
    let scratch = on(&harbour().0).with("bare.toml", EASTWARD.replace("draft_m = 3,", ""));
    assert!(
        scratch.plan("bare.toml", &[])["warnings"][0].as_str().unwrap().contains("own.draft_m is not given")
    );
    assert_eq!(scratch.plan("m.toml", &[])["warnings"], json!([]));
}

#[test]
fn updates_insert_change_and_delete_in_order() {
    let (cell, bank) = harbour();
    let mut scratch = on(&cell);
    assert!(goes_round(&scratch, &[]));
    let mut updates: Vec<_> = (1..=5).map(Cell::update).collect();
    updates[0].set(bank, &[(DRVAL1, "6")]);
    let wreck = updates[1].point(WRECKS, &[], MIDWAY);
    updates[2].set(wreck, &[(VALSOU, "5")]);
    updates[3].set(wreck, &[(VALSOU, "\x7f")]);
    updates[4].delete(wreck);
    for (update, is_blocked) in updates.iter().zip([false, true, false, true, false]) {
        scratch = scratch.with(&format!("TEST.{:03}", update.update), update.bytes());
        assert_eq!(goes_round(&scratch, &[]), is_blocked, "after update {}", update.update);
        assert_eq!(scratch.inspect("TEST.000")["cells"][0]["update"], update.update);
    }
}

#[test]
fn an_update_moves_adds_and_removes_the_points_of_an_edge() {
    let mut cell = sea();
    let island = cell.area(LNDARE, &[], &[&corners([0.0; 2], [1000.0; 2])]);
    for (instruction, index, point, km2) in [
        (MODIFY, 2, Some([1000.0, 2000.0]), 1.5),
        (INSERT, 2, Some([500.0, 1500.0]), 1.25),
        (DELETE, 1, None, 0.5),
    ] {
        let mut update = Cell::update(1);
        update.reshape(island, instruction, index, point);
        let found = on(&cell).with("TEST.001", update.bytes()).inspect("TEST.000");
        assert!((found["land_area_km2"].as_f64().unwrap() - km2).abs() < 1e-3, "{found}");
    }
}

#[test]
fn what_is_wrong_with_a_cell_is_named() {
    let update = |number, edition| {
        let mut update = Cell::update(number);
        update.edition = edition;
        update.bytes()
    };
    let ciphertext = (0..4096_u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 24) as u8).collect();
    for (file, content, message) in [
        ("TEST.002", update(2, 7), "TEST.000: update TEST.001 is missing, so TEST.002 cannot be applied"),
        ("TEST.001", update(2, 7), "TEST.001: it is update 2 to edition 7 of TEST, where update 1"),
        ("TEST.001", update(1, 6), "TEST.001: it is update 1 to edition 6"),
        ("TEST.001", update(1, 0), "TEST.001: it cancels the cell"),
        ("TEST.000", update(1, 7), "it is an update"),
        ("TEST.000", ciphertext, "encrypted S-63"),
        ("TEST.000", b"PK\x03\x04\x14\0".to_vec(), "ZIP archive"),
    ] {
        let scratch = on(&sea()).with(file, content);
        for command in [["check", "m.toml"], ["inspect", "TEST.000"]] {
            let said = scratch.refusal(&command);
            assert!(said.contains(message), "{said}");
        }
    }
}

#[test]
fn a_reissue_does_without_the_updates_that_it_includes() {
    let mut cell = sea();
    cell.update = 2;
    let scratch = on(&cell).with("TEST.002", "spent").with("TEST.003", Cell::update(3).bytes());
    assert_eq!(scratch.inspect("TEST.000")["cells"][0]["update"], 3);
}

#[test]
fn the_larger_scale_wins_whatever_the_order_of_the_files() {
    let mut coastal = Cell::covering(&sheet(), 80_000);
    coastal.area(LNDARE, &[], &[&corners([1800.0, 0.0], [2200.0, 4000.0])]);
    coastal.line(SLCONS, &[], &[[1500.0, 0.0], [1500.0, 4000.0]]);
    coastal.point(UWTROC, &[], [2500.0, 2000.0]);
    let detailed = Cell::covering(&corners([1000.0, 1500.0], [3000.0, 2500.0]), 10_000);
    for [coarse, fine] in [["A.000", "B.000"], ["B.000", "A.000"]] {
        let scratch = mission(EASTWARD).with(coarse, coastal.bytes());
        assert!(no_route(&scratch, &["chart.file=."]).contains("closed water"));
        let scratch = scratch.with(fine, detailed.bytes());
        assert!(!goes_round(&scratch, &["chart.file=."]));
        // Outside the detailed cell, the coarse cell still applies.
        assert!(goes_round(&scratch, &["chart.file=.", "own.position.north_m=3500"]));
        assert!((scratch.inspect(".")["land_area_km2"].as_f64().unwrap() - 1.2).abs() < 1e-3);
    }
}

#[test]
fn a_folder_that_is_too_wide_is_refused_before_the_rest_is_read_unless_it_has_bounds() {
    let far = Cell::covering(&corners([9e5, 0.0], [9.1e5, 1e4]), 20_000);
    let scratch =
        mission(EASTWARD.replace("TEST.000", ".")).with("A.000", sea().bytes()).with("B.000", far.bytes());
    assert!(!goes_round(&scratch, &["chart.bounds=[0, 0, 0.1, 0.1]"]));
    assert!(scratch.with("C.000", "damaged").refusal(&["check", "m.toml"]).contains("the limit is 700 km"));
}

#[test]
fn neighbouring_cells_join_and_water_that_none_covers_is_unknown() {
    // The slanting seam has a corner on one side only, as happens when cells are drawn separately.
    let west = [[0.0, 0.0], [0.0, 4000.0], [1000.0, 4000.0], [1333.3, 2666.8], [2000.0, 0.0]];
    let east = [[2000.0, 0.0], [1000.0, 4000.0], [4000.0, 4000.0], [4000.0, 1000.0], [3000.0, 1000.0]];
    let [west, east] = [west, east].map(|outline| Cell::covering(&outline, 20_000).bytes());
    let scratch = mission(EASTWARD).with("W.000", west).with("E.000", east);
    assert!(!goes_round(&scratch, &["chart.file=."]));
    assert!(
        no_route(&scratch, &["chart.file=.", "transit.waypoints.0.north_m=500"]).contains("off the chart")
    );
    assert!(no_route(&scratch, &["chart.file=W.000"]).contains("off the chart"));
}

#[test]
fn an_export_has_depths_and_its_gaps_are_unknown() {
    let layer = |class: u16, areas: &[(f64, f64, Value)]| {
        let feature = |(west, east, depth): &(f64, f64, Value)| {
            let geometry = rectangle([*west, 0.0], [*east, 4000.0]);
            json!({ "type": "Feature", "properties": { "OBJL": class, "DRVAL1": depth }, "geometry": geometry })
        };
        json!({ "type": "FeatureCollection", "features": areas.iter().map(feature).collect::<Vec<_>>() })
            .to_string()
    };
    let deep = layer(DEPARE, &[(0.0, 1800.0, json!(9)), (2200.0, 4000.0, json!(9))]);
    let scratch = mission(EASTWARD.replace("TEST.000", ".")).with("DEPARE.geojson", deep);
    assert!(no_route(&scratch, &[]).contains("closed water"));
    assert!(scratch.plan("m.toml", &[])["warnings"][0].as_str().unwrap().contains("no LNDARE, DRGARE"));
    let scratch = scratch.with("DRGARE.geojson", layer(DRGARE, &[(1800.0, 2200.0, json!(4.0))]));
    assert!(!goes_round(&scratch, &[]));
    assert!(no_route(&scratch, &["own.draft_m=4"]).contains("closed water"));
}

#[test]
fn a_mission_on_a_cell_verifies_and_exports_without_the_cell() {
    let text = format!(
        "{EASTWARD}keep_out = [{{ position = {{ east_m = 2000, north_m = 1300 }}, radius_m = 600 }}]"
    );
    let scratch = on(&harbour().0).with("m.toml", text);
    let run = scratch.consort(&["run", "m.toml", "--headless", "--log", "run.mcap"]);
    assert!(run.status.success(), "{run:?}");
    fs::remove_file(scratch.path("TEST.000")).unwrap();
    for command in [&["verify", "run.mcap"][..], &["export", "run.mcap", "--to", "run.svg"]] {
        let output = scratch.consort(command);
        assert!(output.status.success(), "{output:?}");
    }
    let page = fs::read_to_string(scratch.path("run.svg")).unwrap();
    let count = |class| page.matches(&format!("<path class=\"{class}\"")).count();
    assert_eq!(["land", "shallow", "forbidden"].map(count), [1, 1, 1]);
}

fn read_json(path: &str) -> Value {
    serde_json::from_slice(&fs::read(real_data(path)).unwrap()).unwrap()
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn noaa_cells_hold_what_gdal_finds_in_them() {
    for name in ["US5MA12M", "US5WA22M", "US4MD81M"] {
        let expected = read_json(&format!("charts/enc/{name}/{name}.expected.json"));
        let base = real_data(&format!("charts/enc/{name}/{name}.000"));
        let scratch = Scratch::new().with("alone.000", fs::read(&base).unwrap());
        let updated = expected.get("updates_applied").unwrap_or(&expected["base_only"]);
        for (file, expected) in [("alone.000", &expected["base_only"]), (base.to_str().unwrap(), updated)] {
            let found = scratch.inspect(file);
            assert_eq!(found["feature_counts"], expected["feature_counts"], "{file}");
            assert_eq!(found["feature_total"], expected["feature_total"]);
            assert_eq!(found["bounds"], expected["extent_wsen"]);
            assert_eq!(
                found["cells"][0]["update"].to_string(),
                expected["dataset"]["DSID_UPDN"].as_str().unwrap()
            );
            for key in ["land_area_km2", "depth_area_km2"] {
                let error = found[key].as_f64().unwrap() / expected[key].as_f64().unwrap() - 1.0;
                println!("{file}: {key} is out by {:.5}%", 100.0 * error);
                assert!(error.abs() < 1e-4);
            }
        }
    }
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn the_manuals_mission_runs() {
    mission(example_on_a_fetched_chart("docs/charts.md"))
        .sail("m.toml", &[&format!("chart.file={:?}", real_data("charts/enc"))])
        .assert_outcome("success");
}

/// Returns the hazards to a vessel that needs `depth`, from GDAL's exports of the Boston cell.
fn boston_hazards(depth: f64) -> Vec<geo::Geometry> {
    let layers = ["LNDARE", "DEPARE", "OBSTRN", "WRECKS", "UWTROC"]
        .map(|class| read_json(&format!("charts/enc/US5MA12M/US5MA12M.{class}.geojson")));
    let is_hazard = |feature: &&Value| {
        ["DRVAL1", "VALSOU"]
            .iter()
            .find_map(|key| feature["properties"][key].as_f64())
            .is_none_or(|least| least < depth)
    };
    let line = |points: &Value| {
        geo::LineString::from(serde_json::from_value::<Vec<[f64; 2]>>(points.clone()).unwrap())
    };
    let geometry =
        |feature: &Value| match (&feature["geometry"]["coordinates"], feature["geometry"]["type"].as_str()) {
            (point, Some("Point")) => line(&json!([point])).into_points()[0].into(),
            (points, Some("LineString")) => line(points).into(),
            (rings, Some("Polygon")) => {
                geo::Polygon::new(line(&rings[0]), rings.as_array().unwrap()[1..].iter().map(line).collect())
                    .into()
            }
            (_, other) => panic!("{other:?}"),
        };
    layers
        .iter()
        .flat_map(|layer| layer["features"].as_array().unwrap())
        .filter(is_hazard)
        .map(geometry)
        .collect()
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn in_boston_a_deep_ship_keeps_to_the_channel_and_a_boat_cuts_across() {
    let scratch = mission(format!(
        "chart.file = {:?}
        own = {{ position = {{ lat = 42.3050, lon = -70.9720 }}, speed_kn = 10, clearance_m = 40 }}
        transit.waypoints = [{{ lat = 42.3030, lon = -70.9440 }}]",
        real_data("charts/enc/US5MA12M/US5MA12M.000")
    ));
    let ship = scratch.sail("m.toml", &["own.draft_m=4.5", "own.under_keel_m=0.5"]);
    let boat = scratch.sail("m.toml", &["own.model=boat", "own.draft_m=0.8", "own.under_keel_m=0.5"]);
    let track = |sailed: &MissionRun| -> geo::LineString {
        sailed.assert_outcome("success").of("own").map(|row| [row.lon, row.lat]).collect()
    };
    let touches = |sailed, depth| {
        let track = track(sailed);
        boston_hazards(depth).iter().any(|hazard| hazard.intersects(&track))
    };
    assert!(!touches(&ship, 5.0) && !touches(&boat, 1.3));
    assert!(touches(&boat, 5.0), "the boat did not cross the ship's shallows");
    let [ship_time, boat_time] = [&ship, &boat].map(|sailed| sailed.summary["sim_time_s"].as_f64().unwrap());
    println!("the ship takes {ship_time} s, and the boat {boat_time} s");
    assert!(ship_time > 1.2 * boat_time);
}
