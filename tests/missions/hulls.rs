//! Hulls: where they lie, what touches them, and the figures that are measured from them.

use geo::{Distance, Euclidean};
use glam::DVec2;

use crate::ais;
use crate::charts::{islands, rectangle};
use crate::handling::Hull;
use crate::harness::{MissionRun, Row, mission};

const BOAT: Hull = Hull { length: 8.45, beam: 2.7 };

/// A quarter of an hour of [`ais::anchored_tanker`], with the time after each sentence.
fn anchored_tanker(heading: Option<u16>) -> String {
    let sentences = ais::anchored_tanker(heading);
    let at = |second: u32| {
        String::from_iter(sentences.lines().map(|line| format!("{line},{}\n", 1_718_452_800 + second)))
    };
    (0..=900).step_by(180).map(at).collect()
}

/// The same ship in the Danish Maritime Authority's CSV.
fn anchored_tanker_csv() -> String {
    let row = |minute| {
        format!(
            "15/06/2024 12:{minute:02}:00,Class A,235000001,50,-4,At anchor,0.1,187,90,TANKER,Tanker,50,300,270,30,25,25\n"
        )
    };
    let header = "# Timestamp,Type of mobile,MMSI,Latitude,Longitude,Navigational status,SOG,COG,Heading,Name,Ship type,Width,Length,A,B,C,D\n";
    header.to_string() + &String::from_iter((0..=15).step_by(3).map(row))
}

/// A boat's passage north along a line 230 m east of the tanker's antenna, which runs through her bow.
const PAST_THE_BOW: &str = "own = { model = 'boat', position = { lat = 49.992, lon = -3.99679 } }
    transit.waypoints = [{ lat = 50.008, lon = -3.99679 }]\n";

fn gap_to_tanker(sailed: &MissionRun) -> f64 {
    let antenna = sailed.of("TANKER").next().unwrap().position();
    let DVec2 { x: east_m, y: north_m } = antenna + DVec2::X * 120.0;
    let middle = Row { east_m, north_m, heading_deg: 90.0, ..Row::default() };
    let tanker = Hull { length: 300.0, beam: 50.0 }.polygon(&middle);
    sailed.of("own").map(|row| Euclidean.distance(&BOAT.polygon(row), &tanker)).fold(f64::INFINITY, f64::min)
}

#[test]
fn a_ship_whose_antenna_is_aft_is_passed_clear_of_her_real_bow() {
    for log in [anchored_tanker(Some(90)), anchored_tanker_csv()] {
        for source in ["traffic.file = 'log'", "contact = [{ track.file = 'log' }]"] {
            let scratch = mission(format!("{PAST_THE_BOW}{source}")).with("log", &log);
            let sailed = scratch.sail("m.toml", &[]);
            let gap = gap_to_tanker(sailed.assert_outcome("success"));
            assert!((20.0..150.0).contains(&gap), "{gap}");
            assert!((sailed.summary["least_hull_gap_m"].as_f64().unwrap() - gap).abs() < 1.0);
            // Her position stays that of her antenna.
            let reported = sailed.summary["least_contact_distance_m"].as_f64().unwrap();
            assert!((reported - sailed.least_distance_to("TANKER")).abs() < 1.0);
            assert!(sailed.of("TANKER").all(|row| (row.lon + 4.0).abs() < 1e-7));

            scratch.consort(&["run", "m.toml", "--headless", "--log", "r.mcap"]);
            assert!(scratch.consort(&["verify", "r.mcap"]).status.success());
            let held_on = scratch.summary("m.toml", &["event=[{ at_s = 0, command = 'steer own 0' }]"]);
            assert_eq!(held_on["outcome"], "collision");
        }
    }
}

#[test]
fn a_stopped_ship_with_no_heading_is_given_her_whole_swinging_room() {
    let scratch = mission(format!("{PAST_THE_BOW}traffic.file = 'log'")).with("log", anchored_tanker(None));
    assert!(scratch.sail("m.toml", &[]).assert_outcome("success").least_distance_to("TANKER") > 280.0);
}

#[test]
fn a_station_is_measured_from_the_antenna_and_refused_inside_the_hull() {
    let text = "own = { model = 'boat', position = { lat = 49.992, lon = -4.01 } }
        target.track.file = 'log'
        station = { range_m = 90, hold_s = 30 }";
    let scratch = mission(text).with("log", anchored_tanker(Some(90)));
    let sailed = scratch.sail("m.toml", &[]);
    assert!(sailed.assert_outcome("success").station_errors(90.0, 180.0).last().unwrap().1 < 12.0);
    let refusal = scratch.refusal(&[
        "check",
        "m.toml",
        "--set",
        "station.bearing_deg=0",
        "--set",
        "station.range_m=250",
    ]);
    assert!(
        refusal.contains("station.range_m: too close: on this bearing the two ships touch at 274 m"),
        "{refusal}"
    );
}

#[test]
fn a_collision_is_judged_on_both_shapes() {
    // Own ship is held on a course that passes 30 m from the contact's position.
    let outcome = |own: &str, contact: &str| {
        let text = format!(
            "duration_s = 120
            own = {{ model = 'boat', position = {{ east_m = 0, north_m = 0 }}, {own} }}
            transit.waypoints = [{{ east_m = 0, north_m = 900 }}]
            contact = [{{ position = {{ east_m = 30, north_m = 400 }}, {contact} }}]
            event = [{{ at_s = 0, command = 'steer own 0' }}]"
        );
        let summary = mission(text).summary("m.toml", &[]);
        (summary["outcome"] == "collision", summary["least_hull_gap_m"].as_f64().unwrap().round())
    };
    let own = "length_m = 80, beam_m = 10";
    assert_eq!(outcome(own, "length_m = 200, beam_m = 30, course_deg = 0"), (false, 10.0));
    assert_eq!(outcome(own, "length_m = 200, beam_m = 30, course_deg = 90"), (true, 0.0));
    assert_eq!(outcome(own, "radius_m = 20"), (false, 5.0));
    assert_eq!(outcome("radius_m = 11", "radius_m = 20"), (true, 0.0));
    assert_eq!(outcome("radius_m = 11", "length_m = 200, radius_m = 15, course_deg = 0"), (false, 4.0));
}

#[test]
fn a_hull_runs_aground_with_its_bow() {
    let text = "own = { model = 'cargo', position = { east_m = 6000, north_m = 3000 }, heading_deg = 0, clearance_m = 200 }
        transit.waypoints = [{ east_m = 9000, north_m = 3000 }]
        event = [{ at_s = 0, command = 'steer own 0' }]";
    let scratch = islands(text, &[rectangle([3000.0, 4000.0], [9000.0, 6000.0])]);
    let distance = |settings: &[&str]| {
        scratch.sail("m.toml", settings).assert_outcome("grounding").summary["least_land_distance_m"]
            .as_f64()
            .unwrap()
    };
    assert!((distance(&[]) - 80.0).abs() < 2.0);
    assert!((distance(&["own.length_m=300", "own.beam_m=40"]) - 150.0).abs() < 2.0);
    assert!(distance(&["own.radius_m=80"]) < 14.0);
}

#[test]
fn the_summary_measures_the_track_and_expect_can_bound_it() {
    let text = "duration_s = 200
        own = { model = 'boat', position = { east_m = 0, north_m = 0 } }
        transit.waypoints = [{ east_m = 0, north_m = 500 }]
        contact = [{ position = { east_m = -100, north_m = 300 }, length_m = 100, beam_m = 20 }]
        event = [{ at_s = 1, command = 'steer own 120' }, { at_s = 15, command = 'steer own 240' },
                 { at_s = 30, command = 'steer own 0' }, { at_s = 60, command = 'auto' }]";
    let scratch = mission(text);
    let sailed = scratch.sail("m.toml", &[]);
    let figure = |name: &str| sailed.summary[name].as_f64().unwrap();
    let track = Vec::from_iter(sailed.assert_outcome("success").of("own").map(Row::position));
    let distance: f64 = track.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
    assert!((figure("distance_m") - distance).abs() < 2.0);
    assert!(
        (figure("total_turn_deg") - sailed.turning().total_deg).abs() < 2.0 && figure("round_turns") == 1.0
    );
    let gap = sailed.least_hull_gap(BOAT, "contact 1", Hull { length: 100.0, beam: 20.0 });
    assert!((figure("least_hull_gap_m") - gap).abs() < 0.5);

    let reason = |setting: &str| scratch.summary("m.toml", &[setting])["reason"].to_string();
    assert!(reason("expect.max_round_turns=0").contains("expected at most 0 round turns, found 1"));
    assert!(reason("expect.min_hull_gap_m=500").contains("expected at least 500 m from any other hull"));
    assert!(!reason("expect={ max_round_turns = 1, min_hull_gap_m = 20 }").contains("expected"));
}

#[test]
fn a_size_in_the_mission_keeps_the_recorded_antenna() {
    let text = format!("{PAST_THE_BOW}contact = [{{ track.file = 'log', length_m = 300, beam_m = 50 }}]");
    let sailed = mission(text).with("log", anchored_tanker(Some(90))).sail("m.toml", &[]);
    assert!(gap_to_tanker(sailed.assert_outcome("success")) > 20.0);
}

#[test]
fn own_ship_comes_alongside_a_ferry_that_runs_stern_first() {
    let row = |count: u32| {
        format!(
            "{},235000001,{},-4,10,0,180,120,20\n",
            1_718_452_800 + 5 * count,
            50.0 + f64::from(count) / 4324.0
        )
    };
    let rows = "time,mmsi,lat,lon,sog,cog,heading,length,width\n".to_string()
        + &String::from_iter((0..200).map(row));
    let text = "own = { model = 'boat', position = { lat = 49.995, lon = -4.003 } }
        target.track.file = 'a.csv'
        station = { range_m = 60, bearing_deg = 90, hold_s = 60 }";
    let sailed = mission(text).with("a.csv", rows).sail("m.toml", &[]);
    assert!(sailed.assert_outcome("success").summary["least_hull_gap_m"].as_f64().unwrap() > 15.0);
}
