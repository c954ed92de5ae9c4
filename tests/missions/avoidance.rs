//! The avoidance machine, between the planner and guidance.

use crate::charts::{islands, rectangle};
use crate::harness::{Sailed, Scratch, mission};

const NORTHWARD: &str =
    "own = { model = 'kinematic', position = { east_m = 5000, north_m = 1000 }, clearance_m = 30 }
    transit.waypoints = [{ east_m = 5000, north_m = 2500 }]\n";

fn contact(east: f64, north: f64, course: f64, speed: f64) -> String {
    format!(
        "[[contact]]\nname = 'other'\nposition = {{ east_m = {east}, north_m = {north} }}\ncourse_deg = {course}\nspeed_mps = {speed}\nradius_m = 30\n"
    )
}

fn states(sailed: &Sailed) -> String {
    let mut states: Vec<&str> = sailed.of("own").map(|row| row.state.as_str()).collect();
    states.dedup();
    states.join(" ")
}

#[test]
fn a_rock_a_head_on_vessel_and_a_crossing_one_are_passed_outside_the_forbidden_zone() {
    for other in [
        contact(5000.0, 1700.0, 0.0, 0.0),
        contact(5000.0, 2400.0, 180.0, 5.0),
        contact(5600.0, 1600.0, 270.0, 6.0),
    ] {
        for profile in ["profile=default", "profile=paper"] {
            let sailed = mission(format!("{NORTHWARD}{other}")).sail("m.toml", &[profile]);
            let states = states(sailed.assert_outcome("success"));
            assert!(states.starts_with("S0 S1 S4 S2"), "{states}");
            assert!(states.ends_with("S2 S3 S1 S5"), "{states}");
            assert!(sailed.least_distance_to("other") > 30.0 + 8.0 + 5.0);
            assert!(
                sailed.log.contains("other blocks the way") && sailed.log.contains("replan: detour is over")
            );
        }
    }
}

#[test]
fn an_overtaking_vessel_is_seen_by_default_but_not_by_the_paper() {
    let scratch = mission(format!("{NORTHWARD}{}", contact(5000.0, 500.0, 0.0, 11.0)));
    scratch.sail("m.toml", &[]).assert_outcome("success");
    scratch.sail("m.toml", &["profile=paper"]).assert_outcome("collision");
}

#[test]
fn a_contact_beyond_the_sensors_range_is_not_acted_on() {
    let sailed = mission(format!("{NORTHWARD}{}", contact(5000.0, 1700.0, 0.0, 0.0)))
        .sail("m.toml", &["sensor.range_m=150"]);
    let first_action = sailed.assert_outcome("success").of("own").find(|row| row.state == "S4").unwrap();
    assert!((1519.0..1530.0).contains(&first_action.north_m));
}

#[test]
fn land_blocks_the_side_that_would_be_shorter() {
    let text = format!("{NORTHWARD}{}", contact(4990.0, 1700.0, 0.0, 0.0));
    let sailed = islands(&text, &[rectangle([5050.0, 900.0], [6000.0, 2600.0])]).sail("m.toml", &[]);
    assert!(sailed.assert_outcome("success").of("own").all(|row| row.east_m < 5026.0));
    assert!(sailed.of("own").any(|row| row.east_m < 4950.0));
}

#[test]
fn the_demo_avoids_traffic_on_the_way_to_its_station() {
    let sailed = Scratch::new().sail("demo", &[]);
    assert!(states(sailed.assert_outcome("success")).contains("S2 S3 S1"));
}

#[test]
fn a_rock_on_the_meeting_point_is_not_circled_for_ever() {
    let arrival = Scratch::new().plan("paper-2", &[])["path"].as_array().unwrap().last().unwrap().clone();
    let rock = format!("contact=[{{ position = {{ lat = {}, lon = {} }} }}]", arrival["lat"], arrival["lon"]);
    assert!(Scratch::new().sail("paper-2", &[&rock]).assert_outcome("success").settled_at(180.0) < 800.0);
}

#[test]
fn a_waypoint_close_to_a_rock_is_reached() {
    for (east, north) in [(5000.0, 2560.0), (5000.0, 2440.0), (5055.0, 2500.0)] {
        mission(format!("{NORTHWARD}{}", contact(east, north, 0.0, 0.0)))
            .sail("m.toml", &[])
            .assert_outcome("success");
    }
}
