//! `consort import`: traffic situations become missions that sail as the files say.

use std::fs;

use geo::{Distance, Geodesic, Point};
use serde_json::{Value, json};

use crate::harness::{Row, Scratch, real_data};

const KNOT: f64 = 1852.0 / 3600.0;
const IMPORT: [&str; 4] = ["import", "s.json", "--to", "m.toml"];

fn waypoint(lat: f64, lon: f64, knots: f64) -> Value {
    json!({ "position": { "lat": lat, "lon": lon }, "leg": { "sog": knots } })
}

/// Own ship goes north and then north-east, well clear of a ferry that goes east.
fn situation() -> Value {
    json!({
        "title": "Sound",
        "description": "A dog-leg\npast a ferry",
        "ownShip": {
            "initial": { "heading": 5, "navStatus": "Under way using engine" },
            "waypoints": [waypoint(60.0, 5.0, 12.0), waypoint(60.03, 5.0, 12.0), waypoint(60.05, 5.04, 12.0)],
            "static": { "name": "Havørn", "dimensions": { "length": 90 } }
        },
        "targetShips": [{
            "waypoints": [waypoint(60.0, 5.1, 8.0), waypoint(60.0, 5.11, 8.0)],
            "static": { "name": "ferry", "dimensions": { "length": 50 } }
        }]
    })
}

fn changed(pointer: &str, value: Value) -> Value {
    let mut situation = situation();
    *situation.pointer_mut(pointer).unwrap() = value;
    situation
}

fn holding(situation: &Value) -> Scratch {
    Scratch::new().with("s.json", situation.to_string())
}

struct Imported {
    scratch: Scratch,
    mission: toml::Table,
    warnings: String,
}

impl Imported {
    #[track_caller]
    fn new(situation: &Value) -> Self {
        let scratch = holding(situation);
        let output = scratch.consort(&IMPORT);
        let warnings = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{warnings}");
        let mission = fs::read_to_string(scratch.path("m.toml")).unwrap().parse().unwrap();
        Self { scratch, mission, warnings }
    }

    fn at(&self, pointer: &str) -> Value {
        json!(self.mission).pointer(pointer).cloned().unwrap_or_default()
    }

    #[track_caller]
    fn assert_warns(&self, warning: &str) {
        assert!(self.warnings.contains(warning), "{}", self.warnings);
    }
}

#[track_caller]
fn assert_refused(scratch: &Scratch, args: &[&str], message: &str) {
    let files = || fs::read_dir(scratch.path("")).unwrap().count();
    let before = files();
    let output = scratch.consort(args);
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.contains(message), "{said}");
    assert_eq!((output.status.code(), files()), (Some(2), before));
}

fn distance(row: &Row, lat: f64, lon: f64) -> f64 {
    Geodesic.distance(Point::new(row.lon, row.lat), Point::new(lon, lat))
}

#[test]
fn the_ships_sail_as_the_situation_says() {
    let imported = Imported::new(&situation());
    assert_eq!(imported.warnings, "");
    assert_eq!(
        ["/name", "/own/radius_m", "/own/model/length_m", "/contact/0/radius_m"].map(|key| imported.at(key)),
        [json!("Sound"), json!(45), json!(90), json!(25)]
    );
    let sailed = imported.scratch.sail("m.toml", &[]);
    sailed.assert_outcome("success");
    let start = sailed.of("own").next().unwrap();
    assert!(distance(start, 60.0, 5.0) < 0.01 && start.heading_deg == 5.0);
    assert!((start.speed_mps - 12.0 * KNOT).abs() < 0.001);
    assert!(sailed.of("own").any(|row| distance(row, 60.03, 5.0) < 91.0));
    assert!(distance(sailed.of("own").last().unwrap(), 60.05, 5.04) < 91.0);
    let ferry = sailed.of("ferry").last().unwrap();
    assert!((distance(ferry, 60.0, 5.1) - 8.0 * KNOT * ferry.t_s).abs() < 1.0, "{ferry:?}");
    assert!(ferry.lon > 5.15 && (ferry.heading_deg - 90.0).abs() < 0.1, "{ferry:?}");
}

#[test]
fn own_ship_of_any_size_and_speed_makes_a_valid_mission_and_arrives() {
    for (length, knots) in [(1.0, 0.4), (2.0, 6.0), (2.0, 100.0), (12.0, 30.0), (400.0, 5.0), (500.0, 25.0)] {
        let leg = (length * 20.0 + knots * 60.0) / 111_000.0;
        let own = json!({
            "waypoints": [waypoint(0.0, 0.0, knots), waypoint(leg, 0.0, knots), waypoint(leg, leg, knots)],
            "static": { "dimensions": { "length": length } }
        });
        Imported::new(&json!({ "ownShip": own })).scratch.sail("m.toml", &[]).assert_outcome("success");
    }
}

#[test]
fn an_older_file_with_no_waypoints_takes_own_ship_past_the_meeting() {
    let ship = |lat: f64, cog: f64| {
        json!({
            "static": { "length": 200, "mmsi": null },
            "initial": { "position": { "latitude": lat, "longitude": 10 }, "sog": 10, "cog": cog, "heading": null },
            "waypoints": null
        })
    };
    let imported = Imported::new(&json!({ "ownShip": ship(58.0, 0.0), "targetShips": [ship(58.2, 180.0)] }));
    imported.assert_warns("ownShip: no waypoint to make for, so one is put 12.0 NM ahead");
    assert_eq!(imported.at("/transit/waypoints"), json!([{ "lat": 58.2, "lon": 10 }]));
    assert_eq!(
        ["/name", "/own/radius_m", "/contact/0/name", "/contact/0/course_deg"].map(|key| imported.at(key)),
        [json!("s"), json!(100), json!("ship 1"), json!(180)]
    );
}

#[test]
fn what_is_missing_or_dropped_is_warned_of() {
    let anchored = json!({ "initial": { "position": { "lat": 60.1, "lon": 5 } } });
    let slowing = json!([waypoint(60.0, 5.1, 8.0), waypoint(60.0, 5.2, 8.0), waypoint(60.1, 5.2, 4.0)]);
    let under_way = json!({ "position": { "lat": 60.01, "lon": 5 } });
    let late = json!({ "initDelay": 60, "pathType": "bezier", "mmsi": 257_000_001 });
    for (pointer, value, warning, key, expected) in [
        ("/targetShips", json!(null), "no targetShips", "/contact", json!(null)),
        ("/ownShip/static", json!({}), "ownShip: no length, so 100 m", "/own/radius_m", json!(50)),
        (
            "/targetShips/0",
            anchored,
            "[0]: no sog, so she is taken to be stopped",
            "/contact/0/speed_kn",
            json!(0),
        ),
        ("/targetShips/0/waypoints", slowing, "her 4 kn is dropped", "/contact/0/speed_kn", json!(8)),
        ("/ownShip/initial", under_way, "waypoints[0]: dropped", "/transit/waypoints/0/lat", json!(60.03)),
        (
            "/targetShips/0/static",
            late.clone(),
            "initDelay is dropped",
            "/contact/0/name",
            json!("257000001"),
        ),
        ("/targetShips/0/static", late, "her legs are straight", "/contact/0/route/0/lon", json!(5.11)),
        ("/ownShip/initial/navStatus", json!(7), "navStatus \"7\" is dropped", "/own/speed_kn", json!(12)),
    ] {
        let imported = Imported::new(&changed(pointer, value));
        imported.assert_warns(warning);
        assert_eq!(imported.at(key), expected, "{warning}");
    }
}

#[test]
fn other_spellings_give_the_same_ship() {
    let leg = json!({ "sog": 3, "data": { "sog": { "value": 12 } } });
    for (pointer, value) in [
        ("/ownShip/static/dimensions", json!({ "a": 70, "b": 20 })),
        ("/ownShip/waypoints/1/leg", leg),
        ("/ownShip/waypoints/0/leg", json!(null)),
        ("/ownShip/waypoints/1/position", json!({ "latitude": 60.03, "longitude": 5 })),
    ] {
        assert_eq!(Imported::new(&changed(pointer, value)).mission, Imported::new(&situation()).mission);
    }
}

#[test]
fn names_stay_text_and_are_made_unique() {
    let mut situation = changed("/ownShip/static/name", json!("a\nseed = 'x'"));
    let ferry = situation["targetShips"][0].take();
    let named = |name: &str| json!({ "waypoints": ferry["waypoints"], "static": { "name": name } });
    situation["targetShips"] = ["own", "target", "渔", "渔", "\"'\\\n[own]\u{1b}"].map(named).into();
    let imported = Imported::new(&situation);
    assert_eq!(
        [0, 1, 2, 3, 4].map(|index| imported.at(&format!("/contact/{index}/name"))),
        ["own (1)", "target (2)", "渔", "渔 (4)", "\"'\\ [own]?"]
    );
    imported.assert_warns("targetShips[3]: the name \"渔\" is taken");
}

#[test]
fn a_fault_is_given_with_its_place_and_nothing_is_written() {
    let aimless = json!([waypoint(60.0, 5.1, 8.0)]);
    let idle = json!([{ "position": { "lat": 60, "lon": 5.1 } }, { "position": { "lat": 60, "lon": 5.2 } }]);
    for (pointer, value, message) in [
        ("/ownShip", json!(null), "s.json: expected a maritime-schema traffic situation"),
        ("/ownShip/waypoints", json!([]), "s.json: ownShip: she has no position"),
        ("/ownShip/waypoints/1/leg/sog", json!(0), "ownShip: she must make 0.4 kn or more"),
        ("/ownShip/waypoints/1/leg/sog", json!("12"), "waypoints[1].leg.sog: expected a number"),
        ("/ownShip/waypoints/2/position", json!([5, 60]), "waypoints[2].position: expected an object"),
        ("/ownShip/waypoints/2/position/lon", json!(null), "waypoints[2].position: lon is missing"),
        ("/ownShip/static/dimensions/length", json!(900), "from 1 to 500 m, not 900"),
        ("/targetShips", json!({}), "targetShips: expected a list"),
        ("/targetShips/0/waypoints", aimless, "targetShips[0]: she has a speed but no course"),
        ("/targetShips/0/waypoints", idle, "targetShips[0]: she has a route but no speed"),
        (
            "/targetShips/0/waypoints/0/position/lat",
            json!(91),
            "lat: expected a number from -90 to 90, found 91",
        ),
        (
            "/targetShips/0/waypoints/0/position/lat",
            json!(-60),
            "no usable mission: contact.0.position: it is",
        ),
    ] {
        assert_refused(&holding(&changed(pointer, value)), &IMPORT, message);
    }
}

#[test]
fn other_files_are_refused() {
    for (content, message) in [
        ("<?xml version=\"1.0\"?><gpx/>".into(), "s.json: it has no route"),
        ("lat,lon\n".into(), "expected a maritime-schema"),
        ("\n".into(), "the file is empty"),
        ("{\n\"ownShip\": ".into(), "not valid JSON: EOF while parsing a value at line 2"),
        (" ".repeat(10_000_001), "the limit of 10 MB"),
    ] {
        assert_refused(&Scratch::new().with("s.json", content), &IMPORT, message);
    }
}

#[test]
fn a_file_with_something_in_it_is_replaced_only_by_force() {
    let scratch = holding(&situation()).with("m.toml", "mine");
    let written = || fs::read_to_string(scratch.path("m.toml")).unwrap();
    assert_refused(&scratch, &IMPORT, "cannot write m.toml: it exists; add --force");
    assert_refused(&scratch, &["import", "s.json", "--to", ".", "--force"], "not an ordinary file");
    assert_refused(&scratch, &["import", "s.json", "--to", "no/m.toml"], "no such folder");
    assert_eq!(written(), "mine");
    assert!(scratch.consort(&[&IMPORT[..], &["--force"]].concat()).status.success());
    assert!(written().starts_with("# A dog-leg past a ferry\n"));
    assert!(holding(&situation()).with("m.toml", "").consort(&IMPORT).status.success());
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn dnvs_situations_import_without_warnings_and_are_on_collision_courses() {
    let files = fs::read_dir(real_data("encounters/dnv")).unwrap().map(|entry| entry.unwrap().path());
    let mut ships = 0;
    for file in files.filter(|file| file.extension().is_some_and(|extension| extension == "json")) {
        let imported = Imported::new(&serde_json::from_slice(&fs::read(&file).unwrap()).unwrap());
        assert_eq!(imported.warnings, "", "{file:?}");
        let sailed = imported.scratch.sail("m.toml", &["duration_s=1"]);
        let motion = |row: &Row| {
            let (east, north) = row.heading_deg.to_radians().sin_cos();
            (Point::new(row.east_m, row.north_m), Point::new(east, north) * row.speed_mps)
        };
        let (own, own_velocity) = motion(sailed.of("own").next().unwrap());
        for row in sailed.rows.iter().filter(|row| row.t_s == 0.0 && row.id != "own") {
            let (offset, closing) = (motion(row).0 - own, motion(row).1 - own_velocity);
            let miss = offset - closing * (offset.dot(closing) / closing.dot(closing));
            assert!(miss.dot(miss).sqrt() < 60.0, "{file:?}: {} misses by {miss:?}", row.id);
            ships += 1;
        }
    }
    assert_eq!(ships, 71);
}

fn gpx_route(points: &[(f64, f64)]) -> String {
    let points: String =
        points.iter().map(|(lat, lon)| format!("<rtept lat='{lat}' lon='{lon}'/>\n")).collect();
    format!("<gpx><rte><name>Round the bend</name>\n{points}</rte></gpx>")
}

#[test]
fn a_gpx_route_is_sailed_past_each_of_its_points() {
    let points = [(60.0, 5.0), (60.005, 5.0), (60.005, 5.0), (60.008, 5.01)];
    let scratch = Scratch::new().with("s.json", gpx_route(&points));
    let warnings = String::from_utf8(scratch.consort(&IMPORT).stderr).unwrap();
    assert!(warnings.contains("6 kn is taken") && !warnings.contains("a day"), "{warnings}");
    let sailed = scratch.sail("m.toml", &[]);
    assert_eq!(sailed.assert_outcome("success").summary["mission"], "Round the bend");
    for (lat, lon) in points {
        let distance = |row: &Row| Geodesic.distance(Point::new(row.lon, row.lat), Point::new(lon, lat));
        assert!(sailed.of("own").any(|row| distance(row) < 30.0), "{lat}, {lon}");
    }
}

#[test]
fn a_gpx_route_that_is_damaged_is_refused_and_one_too_long_to_plan_is_warned_of() {
    for (end, status, message) in
        [((95.0, 5.0), 2, "line 3: unreadable position"), ((63.0, 5.0), 0, "takes 30 hours")]
    {
        let output = Scratch::new().with("s.json", gpx_route(&[(60.0, 5.0), end])).consort(&IMPORT);
        assert_eq!(output.status.code(), Some(status));
        assert!(String::from_utf8_lossy(&output.stderr).contains(message), "{output:?}");
    }
}
