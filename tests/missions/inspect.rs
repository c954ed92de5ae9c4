//! `consort inspect`

use geo::GeodesicArea;
use serde_json::{Value, json};

use crate::harness::{Scratch, bundled, real_data};

fn inspect(scratch: &Scratch, args: &[&str]) -> Value {
    let output = scratch.consort(&[&["inspect", "--json"], args].concat());
    assert!(output.status.success(), "{args:?}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// Asserts that the times and the bounds of `found` are those that an independent decoder gives.
fn assert_same_span(found: &Value, expected: &Value, file: &str) {
    assert_eq!(found["first_time"], expected["first_time"], "{file}");
    assert_eq!(found["last_time"], expected["last_time"], "{file}");
    for (index, side) in ["west", "south", "east", "north"].into_iter().enumerate() {
        let error = found["bounds"][index].as_f64().unwrap() - expected["bbox"][side].as_f64().unwrap();
        assert!(error.abs() < 1e-5, "{file}: {side} is out by {error}");
    }
}

fn expected() -> Value {
    serde_json::from_slice(&std::fs::read(real_data("tracks/expected.json")).unwrap()).unwrap()
}

fn inspect_real(file: &str) -> Value {
    inspect(&Scratch::new(), &[real_data(&format!("tracks/{file}")).to_str().unwrap()])
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn every_real_file_gives_the_counts_of_independent_decoders() {
    let mut expected = expected();
    // The reference lost the times of reports that follow this log's ZDA, whose year has two digits. By its own
    // rule, the report on line 6312 takes the time of the RMC and ZDA just above it.
    expected["files"]["nmea/harlingen-gofree-2014.nmea"]["ais"]["last_time"] = json!("2014-04-16T19:59:40Z");
    let files = expected["files"].as_object().unwrap();
    assert_eq!(files.len(), 25);
    for (file, expected) in files {
        let found = inspect_real(file);
        let count = |value: &Value| value.as_u64().unwrap_or(0);
        assert_eq!(found["vessels"], count(&expected["ais"]["vessels"]), "{file}");
        assert_eq!(found["position_reports"], count(&expected["ais"]["position_reports"]), "{file}");
        assert_eq!(found["rejected_lines"], count(&expected["lines_without_one"]), "{file}");
        if expected["ais"].is_object() {
            assert_same_span(&found["traffic"], &expected["ais"], file);
        }
        if file.starts_with("gpx") {
            assert_eq!(found["own_fixes"], expected["track_points"], "{file}");
            assert_eq!(found["route_points"], expected["route_points"], "{file}");
            assert_same_span(&found, expected, file);
        } else if !file.starts_with("csv") {
            assert_eq!(found["records"], expected["sentences_with_good_checksum"], "{file}");
            let own = &expected["own_ship"];
            if let Some(sentence) = own["summary_from"].as_str() {
                assert_eq!(found["own_positions_by_sentence"], own["fixes_by_sentence"], "{file}");
                assert!(count(&found["own_fixes"]) >= count(&own["fixes_by_sentence"][sentence]), "{file}");
                assert_eq!(found["own"]["first_time"], own["first_time"], "{file}");
                assert_eq!(found["own"]["last_time"], own["last_time"], "{file}");
            } else {
                assert_eq!(found["own_fixes"], 0, "{file}");
            }
        }
    }
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn the_ships_that_suit_an_escort_are_listed_as_worth_following() {
    for target in expected()["targets"].as_array().unwrap() {
        let found = inspect_real(target["file"].as_str().unwrap());
        let listed =
            found["worth_following"].as_array().unwrap().iter().find(|ship| ship["mmsi"] == target["mmsi"]);
        assert_eq!(listed.map(|ship| &ship["name"]), Some(&target["name"]));
    }
}

#[test]
fn a_track_file_is_counted_whole_and_listed_as_filtered() {
    let file = bundled("tracks/doris-moran.csv");
    let whole = inspect(&Scratch::new(), &[file.to_str().unwrap()]);
    for (key, value) in [
        ("vessels", json!(1)),
        ("position_reports", json!(50)),
        ("own_fixes", json!(0)),
        ("rejected_lines", json!(0)),
        ("first_time", json!("2020-06-30T00:00:06Z")),
        ("last_time", json!("2020-06-30T00:59:55Z")),
    ] {
        assert_eq!(whole[key], value, "{key}");
    }
    assert_eq!(whole["worth_following"][0]["name"], "DORIS MORAN");

    for filter in [["--area", "-10,40,-5,50"], ["--from", "2020-06-30T01:00"]] {
        let part = inspect(&Scratch::new(), &[&[file.to_str().unwrap()], &filter[..]].concat());
        assert_eq!((&part["position_reports"], &part["kept_reports"]), (&json!(50), &json!(0)));
    }
}

#[test]
fn a_missions_own_track_file_is_read_back() {
    let scratch = Scratch::new();
    let sailed = scratch.sail("imazu-01", &["duration_s=30"]);
    let found = inspect(&scratch, &["track.csv"]);
    assert_eq!(found["own_fixes"], sailed.of("own").count());
    assert_eq!((&found["vessels"], &found["duration_s"]), (&json!(1), &json!(30.0)));
}

#[test]
fn rejects_are_shown_by_reason_and_names_stay_text() {
    let rows: String = (0..9).map(|minute| format!("12:0{minute},50.0{minute},-4,\x1b[2Jtug\n")).collect();
    let scratch = Scratch::new().with("log", format!("time,lat,lon,name\n{rows}noon,50,-4,tug\n"));
    let text = String::from_utf8(scratch.consort(&["inspect", "log"]).stdout).unwrap();
    assert!(text.contains("1: unreadable time (first at line 11)") && text.contains("?[2Jtug"), "{text}");
}

#[test]
fn what_cannot_be_read_is_refused_with_the_file_and_the_cause() {
    for (content, options, cause) in [
        ("\n", &[][..], "the file is empty"),
        ("hello", &[], "not a track file"),
        ("<kml/>", &[], "not GPX"),
        ("PK\x03\x04", &[], "zip archive"),
        ("{}", &[], "not GeoJSON"),
        ("mmsi,lat,lon\n7,1,2", &[], "none for the time"),
        ("time,lat,lon\n01/02/2024 12:00,1,2", &[], "--date-order"),
        ("time,lat,lon\n12:00,1,2", &["--from", "2024-01-01"], "no dates"),
        ("$GPGLL,6005.0,N,02332.3,E,095559,A", &[], "--allow-no-checksum"),
    ] {
        let output = Scratch::new().with("f", content).consort(&[&["inspect", "f"], options].concat());
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{content}");
        assert!(message.starts_with("error: f: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_charts_fault_is_given_once() {
    let message = Scratch::new().with("f", r#"{"type": }"#).refusal(&["inspect", "f"]);
    assert_eq!(message.matches("line 1").count(), 1, "{message}");
}

#[test]
fn a_charts_land_is_measured_as_the_geo_crate_measures_it() {
    let shore = [[179.0, 60.0], [179.0, 60.5], [180.5, 60.5], [180.5, 60.0], [179.0, 60.0]];
    let lake = [[179.2, 60.1], [179.4, 60.1], [179.4, 60.2], [179.2, 60.1]];
    let chart = json!({ "type": "Polygon", "coordinates": [shore.to_vec(), lake.to_vec()] });
    let found = inspect(&Scratch::new().with("chart", chart.to_string()), &["chart"]);
    let area =
        |ring: &[[f64; 2]]| geo::Polygon::new(ring.to_vec().into(), vec![]).geodesic_area_signed().abs();
    let expected = (area(&shore) - area(&lake)) / 1e6;
    assert!((found["land_area_km2"].as_f64().unwrap() / expected - 1.0).abs() < 1e-6, "{found}");
    assert_eq!(found["bounds"], json!([179.0, 60.0, -179.5, 60.5]));
}
