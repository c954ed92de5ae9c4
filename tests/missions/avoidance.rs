//! Collision avoidance in whole missions.

use crate::charts::{islands, rectangle};
use crate::harness::{MissionRun, Scratch, mission, signed};

const NORTHWARD: &str =
    "own = { model = 'kinematic', position = { east_m = 5000, north_m = 1000 }, clearance_m = 30 }
    transit.waypoints = [{ east_m = 5000, north_m = 2500 }]\n";

fn contact(east: f64, north: f64, course: f64, speed: f64) -> String {
    format!(
        "[[contact]]\nname = 'other'\nposition = {{ east_m = {east}, north_m = {north} }}\ncourse_deg = {course}\nspeed_mps = {speed}\nradius_m = 30\n"
    )
}

fn states(sailed: &MissionRun) -> String {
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

fn rocks(places: impl Iterator<Item = (f64, f64)>, radius: f64) -> String {
    places
        .map(|(east, north)| {
            format!("[[contact]]\nposition = {{ east_m = {east}, north_m = {north} }}\nradius_m = {radius}\n")
        })
        .collect()
}

#[test]
fn with_an_obstacle_dead_ahead_and_a_noisy_compass_one_side_is_picked_and_kept() {
    for other in [contact(5000.0, 1700.0, 0.0, 0.0), contact(5000.0, 2400.0, 180.0, 5.0)] {
        let scratch = mission(format!("{NORTHWARD}{other}"));
        for seed in 0..15 {
            let seed = format!("seed={seed}");
            let sailed =
                scratch.sail("m.toml", &["sensor.compass_noise_deg=5", "avoidance.colregs=false", &seed]);
            let detour = sailed.assert_outcome("success").of("own").filter(|row| row.state == "S2");
            let turns: Vec<f64> =
                detour.map(|row| signed(row.heading_deg)).filter(|turn| turn.abs() > 3.0).collect();
            assert!(
                !turns.is_empty() && turns.iter().all(|turn| turn.signum() == turns[0].signum()),
                "{}",
                sailed.log
            );
            assert!(sailed.log.matches("altering").count() <= 2, "{}", sailed.log);
        }
    }
}

#[test]
fn own_ship_gets_out_of_a_zone_that_she_starts_in() {
    for other in [contact(5045.0, 1000.0, 0.0, 6.0), contact(5040.0, 1035.0, 0.0, 0.0)] {
        let sailed = mission(format!("{NORTHWARD}{other}")).sail("m.toml", &["avoidance.colregs=false"]);
        let mut later = sailed.assert_outcome("success").of("own").zip(sailed.of("other")).skip(60);
        assert!(later.all(|(own, other)| own.position().distance(other.position()) > 53.0), "{}", sailed.log);
    }
}

#[test]
fn with_no_safe_heading_own_ship_stops_and_raises_an_alarm_unless_her_speed_is_fixed() {
    let ring = (0..12).map(|step| (f64::from(step) * 30.0).to_radians().sin_cos());
    let scratch = mission(format!(
        "{NORTHWARD}{}",
        rocks(ring.map(|(x, y)| (5000.0 + 90.0 * x, 1000.0 + 90.0 * y)), 20.0)
    ));
    let [free, fixed] = ["false", "true"]
        .map(|hold| scratch.sail("m.toml", &["duration_s=120", &format!("avoidance.hold_speed={hold}")]));
    assert!(free.assert_outcome("timeout").of("own").any(|row| row.speed_mps < 0.1));
    assert!(fixed.of("own").all(|row| row.speed_mps > 5.9));
    assert!([free, fixed].iter().all(|sailed| sailed.log.contains("ALARM   no safe heading")));
}

#[test]
fn a_long_obstacle_is_rounded_whether_it_is_one_contact_or_many() {
    let wall = "[[contact]]\nposition = { east_m = 5000, north_m = 1700 }\nradius_m = 15\nlength_m = 900\ncourse_deg = 90";
    for obstacle in [wall.into(), rocks((0..30).map(|step| (4565.0 + 30.0 * f64::from(step), 1700.0)), 15.0)]
    {
        for sensor in ["sensor={}", "sensor={ kind = 'radar', range_m = 200, position_noise_m = 1 }"] {
            let sailed =
                mission(format!("{NORTHWARD}{obstacle}")).sail("m.toml", &[sensor, "duration_s=450"]);
            let mut abreast =
                sailed.assert_outcome("success").of("own").filter(|row| (row.north_m - 1700.0).abs() < 15.0);
            assert!(abreast.all(|row| (row.east_m - 5000.0).abs() > 458.0));
        }
    }
}

#[test]
fn a_rock_just_beyond_a_waypoint_neither_holds_her_back_nor_is_hit() {
    let waypoints =
        "transit.waypoints=[{ east_m = 5000, north_m = 1800 }, { east_m = 5700, north_m = 2200 }]";
    for (east, north) in [(5000.0, 1860.0), (5090.0, 1850.0), (5200.0, 1915.0)] {
        let scratch = mission(format!("{NORTHWARD}{}", contact(east, north, 0.0, 0.0)));
        scratch.sail("m.toml", &[waypoints, "duration_s=450"]).assert_outcome("success");
    }
}

#[test]
fn a_ship_that_fills_a_channel_is_not_avoided_by_running_aground() {
    let banks =
        [rectangle([4000.0, 1300.0], [4940.0, 2300.0]), rectangle([5060.0, 1300.0], [6000.0, 2300.0])];
    for (north, speed) in [(1900.0, 0.0), (2600.0, 4.0)] {
        let text = format!("{NORTHWARD}{}", contact(5000.0, north, 180.0, speed));
        for range in ["sensor.range_m=5000", "sensor.range_m=250"] {
            let summary = islands(&text, &banks).summary("m.toml", &[range, "duration_s=600"]);
            assert!(
                summary["outcome"] != "grounding"
                    && summary["least_land_distance_m"].as_f64().unwrap() > 12.0,
                "{summary}"
            );
        }
    }
}

#[test]
fn own_ship_leaves_her_station_for_a_threat_and_comes_back() {
    let escort = "duration_s = 1000
        own = { position = { east_m = 0, north_m = -1500 }, heading_deg = 0 }
        target = { position = { east_m = 0, north_m = 0 }, course_deg = 0, speed_mps = 5 }
        station.range_m = 400\n";
    // Each of these vessels would reach the station at 400 s.
    for other in [
        contact(2400.0, 1600.0, 270.0, 6.0),
        contact(-2400.0, 1600.0, 90.0, 6.0),
        contact(0.0, -2400.0, 0.0, 10.0),
    ] {
        let sailed = mission(format!("{escort}{other}")).sail("m.toml", &[]);
        assert!(sailed.assert_outcome("success").summary["time_to_station_s"].as_f64().unwrap() < 150.0);
        assert!((380.0..750.0).contains(&sailed.settled_at(180.0)), "{}", sailed.log);
        assert!(sailed.least_distance_to("other") > 150.0 && sailed.least_distance_to("target") > 150.0);
    }
}

#[test]
fn a_vessel_close_to_the_station_does_not_keep_own_ship_off_it() {
    let escort = "own = { position = { east_m = 0, north_m = -2500 }, heading_deg = 0 }
        target = { position = { east_m = 0, north_m = 0 }, course_deg = 0, speed_mps = 5 }
        station = { range_m = 400, hold_s = 120 }\n";
    let sailed =
        mission(format!("{escort}{}", contact(150.0, -400.0, 0.0, 5.0))).sail("m.toml", &["duration_s=400"]);
    sailed.assert_outcome("success");
}

#[test]
fn in_a_narrow_channel_own_ship_does_not_run_from_a_head_on_ship() {
    let banks = [rectangle([4000.0, 500.0], [4910.0, 3000.0]), rectangle([5090.0, 500.0], [6000.0, 3000.0])];
    let text = format!("{NORTHWARD}{}", contact(5000.0, 2500.0, 180.0, 6.0));
    let sailed = islands(&text, &banks).sail("m.toml", &["contact.0.radius_m=20"]);
    let mut own = sailed.assert_outcome("success").of("own");
    assert!(own.all(|row| signed(row.heading_deg).abs() < 90.0), "{}", sailed.log);
}

#[test]
fn a_vessel_that_drifts_by_the_waypoint_is_not_waited_for() {
    let scratch = mission(format!("{NORTHWARD}{}", contact(5160.0, 2500.0, 270.0, 0.3)));
    scratch.sail("m.toml", &["duration_s=320"]).assert_outcome("success");
}

#[test]
fn a_waypoint_under_a_rock_is_named_as_unreachable() {
    let sailed = mission(format!("{NORTHWARD}{}", contact(5000.0, 2500.0, 0.0, 0.0))).sail("m.toml", &[]);
    assert!(sailed.assert_outcome("no_route").log.contains("covered by a contact"));
}
