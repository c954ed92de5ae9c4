//! Channels, legs and harbours, in the missions that once showed a fault.

use crate::charts::{islands, rectangle};
use crate::harness::{MissionRun, Scratch, handling_mission, mission, real_data};

fn sail(name: &str, settings: &[&str]) -> MissionRun {
    let sailed = mission(handling_mission(name)).sail("m.toml", settings);
    assert_eq!(sailed.assert_outcome("success").summary["round_turns"], 0, "{name}");
    sailed
}

#[test]
fn a_ship_on_her_own_side_of_a_channel_is_passed_without_slowing_or_an_alarm() {
    for (name, distance, time) in [
        ("bend-stranded", 90.0, 335.0),
        ("bend-wrong-side", 30.0, 120.0),
        ("channel-head-on-stops", 290.0, 1020.0),
    ] {
        let sailed = sail(name, &[]);
        assert!(sailed.least_distance() > distance && sailed.duration() < time, "{name}");
        assert!(!sailed.log.contains("ALARM") && !sailed.log.contains("S4"), "{}", sailed.log);
    }
}

#[test]
fn a_ship_on_the_wrong_side_of_a_channel_still_raises_an_alarm() {
    let wrong_side = [
        "contact.0.position.north_m=-152",
        "contact.0.route=[{ east_m = -644, north_m = -152 }]",
        "expect={}",
    ];
    let sailed = sail("channel-head-on-stops", &wrong_side);
    assert!(
        sailed.log.contains("ALARM   other: CPA")
            && sailed.summary["least_hull_gap_m"].as_f64().unwrap() > 60.0,
        "{}",
        sailed.log
    );
}

#[test]
fn without_the_rules_the_route_cuts_the_bend() {
    let length =
        |rules| sail("bend-wrong-side", &["contact=[]", rules]).summary["distance_m"].as_f64().unwrap();
    assert!(length("avoidance.colregs=false") + 5.0 < length("avoidance.colregs=true"));
}

#[test]
fn a_channel_between_islands_is_narrow_too() {
    let banks =
        [rectangle([4000.0, 1500.0], [4900.0, 3500.0]), rectangle([5100.0, 1500.0], [6000.0, 3500.0])];
    let text = "own = { model = 'kinematic', position = { east_m = 4950, north_m = 500 }, clearance_m = 20 }
        transit.waypoints = [{ east_m = 4950, north_m = 4500 }]\n";
    let sailed = islands(text, &banks).sail("m.toml", &[]);
    let mut between =
        sailed.assert_outcome("success").of("own").filter(|row| (1550.0..3450.0).contains(&row.north_m));
    assert!(between.all(|row| (5030.0..5070.0).contains(&row.east_m)));
}

#[test]
fn a_closed_channel_is_not_entered() {
    assert!(sail("closed-channel", &[]).duration() < 1.1 * 244.0);
}

#[test]
fn the_route_changes_when_the_anchored_ship_comes_in_range_or_leaves() {
    let seen_late = sail("closed-channel", &["own.position.east_m=-660", "sensor.range_m=850"]);
    assert!(seen_late.log.contains("replan: a stopped contact closes the route"), "{}", seen_late.log);
    let leaves = sail(
        "closed-channel",
        &["own.position.east_m=-660", "event=[{ at_s = 5, command = 'remove anchored' }]"],
    );
    assert!(
        leaves.log.contains("has gone") && leaves.of("own").all(|row| row.north_m < 60.0),
        "{}",
        leaves.log
    );
}

#[test]
fn the_other_channel_is_found_with_a_noisy_radar() {
    let radar = "sensor={ kind = 'radar', interval_s = 2.5, bearing_noise_deg = 1 }";
    assert!(!sail("closed-channel", &["own.position.east_m=-660", radar]).log.contains("no safe heading"));
}

#[test]
fn with_no_other_channel_own_ship_waits_and_goes_on_when_the_way_clears() {
    let one_channel = "keep_out.0.corners=[{ east_m = 388, north_m = 35 }, { east_m = 388, north_m = 300 }, \
                       { east_m = -388, north_m = 300 }, { east_m = -388, north_m = 35 }]";
    let sailed =
        sail("closed-channel", &[one_channel, "event=[{ at_s = 400, command = 'remove anchored' }]"]);
    assert!(
        sailed.of("own").any(|row| row.speed_mps < 0.1) && sailed.log.contains("no safe heading"),
        "{}",
        sailed.log
    );
    assert!(
        sailed.swing_deg() < 60.0 && sailed.summary["least_hull_gap_m"].as_f64().unwrap() > 40.0,
        "{}",
        sailed.log
    );
    assert!(
        sailed.log.contains("there is no other") && sailed.log.matches("S1>S4").count() == 1,
        "{}",
        sailed.log
    );
}

#[test]
fn survey_lines_are_rejoined_only_if_the_legs_are_followed() {
    let share_on_lines = |sailed: &MissionRun| {
        let between_ends =
            Vec::from_iter(sailed.of("own").filter(|row| (155.0..1390.0).contains(&row.north_m)));
        let is_on_line = |east: f64| [0.0, 269.6, 539.1].iter().any(|line| (east - line).abs() <= 10.0);
        between_ends.iter().filter(|row| is_on_line(row.east_m)).count() as f64 / between_ends.len() as f64
    };
    let [held, free] =
        ["true", "false"].map(|held| sail("survey-lines", &[&format!("transit.follow_legs={held}")]));
    assert!(share_on_lines(&held) > 0.78 && share_on_lines(&free) < 0.5);
}

#[test]
fn a_leg_is_left_only_to_go_round_the_hazards_that_lie_across_it() {
    let hazards =
        [rectangle([4950.0, 1500.0], [5030.0, 1600.0]), rectangle([4980.0, 2500.0], [5200.0, 2600.0])];
    let text = "own = { model = 'boat', position = { east_m = 5000, north_m = 1000 }, speed_kn = 6, clearance_m = 20 }
        transit = { follow_legs = true, waypoints = [{ east_m = 5000, north_m = 3200 }] }\n";
    let sailed = islands(text, &hazards).sail("m.toml", &[]);
    let is_far_from_hazards = |north: f64| (north - 1550.0).abs() > 220.0 && (north - 2550.0).abs() > 220.0;
    let mut clear = sailed.assert_outcome("success").of("own").filter(|row| is_far_from_hazards(row.north_m));
    assert!(clear.all(|row| (row.east_m - 5000.0).abs() < 5.0), "{}", sailed.log);
}

#[test]
fn own_ship_swings_wide_between_lines_that_are_closer_than_her_turning_circle() {
    let text = "own = { model = 'patrol', position = { east_m = 0, north_m = 0 }, speed_kn = 10 }
        transit.follow_legs = true
        transit.waypoints = [{ east_m = 0, north_m = 1500 }, { east_m = 100, north_m = 1500 }, { east_m = 100, north_m = 0 }]";
    let sailed = mission(text).sail("m.toml", &[]);
    let mut on_lines = sailed.assert_outcome("success").of("own").filter(|row| row.north_m < 1150.0);
    assert!(on_lines.all(|row| row.east_m.abs().min((row.east_m - 100.0).abs()) < 10.0));
    assert!(sailed.turning().total_deg < 480.0, "{}", sailed.turning().total_deg);
}

#[test]
fn with_room_at_the_waypoint_own_ship_turns_onto_the_next_leg_without_overshooting() {
    let text = "own = { model = 'cargo', position = { east_m = 0, north_m = 0 } }
        transit = { follow_legs = true, arrive_m = 600, waypoints = [{ east_m = 0, north_m = 5000 }, { east_m = 5000, north_m = 5000 }] }";
    let sailed = mission(text).sail("m.toml", &[]);
    assert!(sailed.assert_outcome("success").of("own").all(|row| row.north_m < 5040.0));
    assert!(
        sailed.of("own").filter(|row| row.east_m > 2000.0).all(|row| (row.north_m - 5000.0).abs() < 20.0)
    );
}

#[test]
fn four_ships_in_open_water_need_one_alteration() {
    let sailed = sail("open-water-turns-about", &[]);
    assert!(
        sailed.swing_deg() < 90.0 && sailed.duration() < 1.15 * 1800.0 && sailed.least_distance() > 1200.0
    );
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn own_ship_keeps_the_ferrys_time_across_new_york_harbour() {
    let sailed = Scratch::new().sail(real_data("handling/harbour-ferry.toml").to_str().unwrap(), &[]);
    assert!(
        sailed.assert_outcome("success").swing_deg() < 49.0 + 45.0 && sailed.duration() < 1.15 * 627.0,
        "{}",
        sailed.log
    );
    assert!(sailed.summary["least_contact_distance_m"].as_f64().unwrap() > 200.0);
}
