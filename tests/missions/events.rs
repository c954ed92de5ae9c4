//! Timed commands: faults and the responses to them, changes to the world, and orders to a deck.

use crate::harness::{MissionRun, Row, Scratch, mission};

const CHASE: &str = r#"
duration_s = 1800
own = { model = "patrol", position = { east_m = 0, north_m = 0 }, heading_deg = 0, speed_mps = 12 }
target = { position = { east_m = 1500, north_m = 2500 }, course_deg = 20, speed_mps = 5 }
station = { range_m = 400, bearing_deg = 180, hold_s = 30 }
"#;
const PASSAGE: &str = r#"
own = { model = "patrol", position = { east_m = 0, north_m = 0 }, heading_deg = 0, speed_mps = 12 }
transit = { waypoints = [{ east_m = 0, north_m = 4000 }] }
"#;
const DECK: &str = r#"
duration_s = 400
deck.outline = [[0, -30], [200, -30], [200, 30], [0, 30]]
deck.agent = [{ name = "tug", kind = "tractor", start = [20, 0], goal = [180, 0] }, { name = "hand", kind = "crew", start = [10, 25], goal = [120, 25] }]
"#;

fn with_events(text: &str, events: &[(u32, &str)]) -> Scratch {
    let events =
        events.iter().map(|(at, command)| format!("[[event]]\nat_s = {at}\ncommand = \"{command}\"\n"));
    mission(text.to_string() + &String::from_iter(events))
}

/// Runs a mission with `events`. It must succeed, and no event may be refused.
fn sail(text: &str, events: &[(u32, &str)]) -> MissionRun {
    let sailed = with_events(text, events).sail("m.toml", &[]);
    sailed.assert_outcome("success");
    assert!(!sailed.log.contains("refused"), "{}", sailed.log);
    sailed
}

fn own_at(sailed: &MissionRun, time: f64) -> &Row {
    sailed.of("own").find(|row| row.t_s >= time).unwrap()
}

#[test]
fn each_fault_has_its_response_and_the_mission_goes_on_afterwards() {
    for (fault, response, recovery, speed) in [
        (
            "position-lost for 10",
            "position lost: dead reckoning",
            "position good again: dead reckoning ended",
            11.0..13.0,
        ),
        (
            "position-lost for 150",
            "no good position for 20 s: safe stop",
            "position good again after a safe stop",
            0.0..1.0,
        ),
        (
            "position-jump 500 for 10",
            "position jumped: dead reckoning",
            "position good again: dead reckoning ended",
            11.0..13.0,
        ),
        ("rudder-jam 10 for 150", "rudder jammed: safe stop", "rudder working again", 0.0..1.0),
        (
            "rudder-slow for 150",
            "rudder slow: half speed",
            "rudder moving at its normal rate again",
            5.0..7.0,
        ),
        ("thrust-lost for 150", "no thrust: drifting", "thrust available again", 0.0..4.0),
        (
            "slow-planner 20 for 150",
            "plan is late: keeping to the old one",
            "no longer waiting for a late plan",
            11.0..13.0,
        ),
    ] {
        let sailed = sail(CHASE, &[(2, &format!("fault {fault}")), (3, "replan")]);
        let after_response = sailed.log.split_once(response).map_or("", |(_, after)| after);
        assert!(after_response.contains(recovery), "{fault}:\n{}", sailed.log);
        let making = own_at(&sailed, 140.0).speed_mps;
        assert!(speed.contains(&making), "{fault}: {making} m/s\n{}", sailed.log);
    }
}

#[test]
fn a_silent_target_is_dead_reckoned_and_then_waited_for() {
    let far = CHASE.replace("north_m = 2500", "north_m = 4000");
    let sailed = sail(&far, &[(10, "fault target-lost for 500")]);
    let after_stop =
        sailed.log.split_once("target silent for 6 min: safe stop").map_or("", |(_, after)| after);
    assert!(after_stop.contains("target no longer lost"), "{}", sailed.log);
    assert!(own_at(&sailed, 360.0).speed_mps > 11.0 && own_at(&sailed, 505.0).speed_mps < 1.0);
}

#[test]
fn own_ship_holds_her_line_in_a_current_and_with_a_false_compass() {
    for fault in ["fault current 90 4", "fault compass 10"] {
        let sailed = sail(PASSAGE, &[(10, fault)]);
        let widest = sailed.of("own").map(|row| row.east_m.abs()).fold(0.0, f64::max);
        assert!(widest < 30.0, "{fault}: {widest} m");
    }
}

#[test]
fn station_is_taken_in_a_current_and_through_noise() {
    sail(&format!("{CHASE}current = {{ set_deg = 110, drift_kn = 2 }}\n"), &[(10, "fault noise")]);
}

#[test]
fn the_helm_is_taken_and_given_back_and_an_abort_stops_her() {
    let sailed = sail(PASSAGE, &[(10, "steer own 90 10"), (100, "abort"), (250, "auto")]);
    assert!((own_at(&sailed, 99.0).heading_deg - 90.0).abs() < 2.0);
    assert!(own_at(&sailed, 249.0).speed_mps < 0.5);
}

#[test]
fn what_is_put_in_own_ships_way_is_avoided() {
    for (thing, name, room) in [
        ("rock ahead 40", "rock 1", 66.0),
        ("vessel ahead", "vessel 1", 50.0),
        ("keep-out 0,2000 300", "keep-out 1", 300.0),
    ] {
        let sailed = sail(PASSAGE, &[(0, &format!("add {thing}"))]);
        assert!((room..2000.0).contains(&sailed.least_distance_to(name)), "{thing}");
    }
}

#[test]
fn a_keep_out_area_is_no_vessel_and_cannot_be_put_over_own_ship() {
    let events = [
        (1, "add keep-out -2000,0"),
        (2, "move 'keep-out 1' 0,0"),
        (2, "speed 'keep-out 1' 9"),
        (2, "target 'KEEP-OUT 1'"),
    ];
    let summary = with_events(CHASE, &events).summary("m.toml", &["duration_s=3"]);
    let warnings = summary["warnings"].to_string();
    assert_eq!(
        ["own ship is within it", "is an area"].map(|cause| warnings.matches(cause).count()),
        [1, 2],
        "{summary}"
    );
}

#[test]
fn a_keep_out_area_may_cover_scattered_rocks() {
    let rocks = "operating_area = { position = { east_m = 0, north_m = 2000 }, radius_m = 4000 }
scatter = [{ kind = 'rock', count = 1, corners = [{ east_m = 1900, north_m = 1900 }, { east_m = 2000, north_m = 2000 }] }]
";
    let scratch = with_events(&format!("{PASSAGE}{rocks}"), &[(1, "add keep-out 2000,2000 500")]);
    assert_eq!(scratch.summary("m.toml", &["duration_s=2"])["warnings"], serde_json::json!([]));
}

#[test]
fn waypoints_the_station_and_the_target_can_be_changed() {
    let sailed = sail(PASSAGE, &[(10, "add waypoint 1000,1500"), (20, "move WP2 2000,3000")]);
    assert!(sailed.of("own").last().unwrap().position().distance([2000.0, 3000.0].into()) < 60.0);
    let events = [(5, "add vessel -1500,1500 0 8"), (10, "target 'vessel 1'"), (20, "station 400 90")];
    assert!(sail(CHASE, &events).of("own").last().unwrap().position().x < -1000.0);
}

#[test]
fn an_agent_is_halted_sent_on_and_goes_round_a_barrier() {
    let sailed = sail(DECK, &[(5, "halt tug"), (30, "block 100,0 10"), (40, "send tug 170,0")]);
    let tug = Vec::from_iter(sailed.deck_rows.iter().filter(|row| row.id == "tug"));
    assert!(tug.iter().filter(|row| (20.0..40.0).contains(&row.t_s)).all(|row| row.speed_mps == 0.0));
    assert!(tug.iter().all(|row| (row.deck_x_m - 100.0).abs() > 5.0 || row.deck_y_m.abs() > 5.9));
    assert!((tug.last().unwrap().deck_x_m - 170.0).abs() <= 1.0);
}

#[test]
fn an_agent_that_is_stuck_after_another_was_freed_has_its_own_alarm() {
    let deck = "duration_s = 10
deck.outline = [[0, -30], [200, -30], [200, 30], [0, 30]]
deck.agent = [{ name = 'first', kind = 'crew', start = [20, 0], goal = [300, 0] }, { name = 'second', kind = 'crew', start = [20, 20], goal = [300, 20], start_s = 5 }]
";
    let log = with_events(deck, &[(3, "halt first")]).sail("m.toml", &[]).log;
    assert!(log.contains("ALARM   deck: first") && log.contains("ALARM   deck: second"), "{log}");
}

#[test]
fn a_recording_with_events_verifies() {
    let events = [
        (10, "add keep-out 900,1500"),
        (20, "set own.speed_kn=20"),
        (30, "fault position-lost for 30"),
        (70, "steer own +20"),
        (80, "auto"),
        (90, "fault slow-planner for 20"),
        (91, "set profile=paper"),
    ];
    let scratch = with_events(CHASE, &events);
    scratch.consort(&["run", "m.toml", "--headless", "--log", "r.mcap", "--set", "duration_s=150"]);
    let verified = scratch.consort(&["verify", "r.mcap"]);
    assert!(verified.status.success(), "{verified:?}");
}

#[test]
fn a_misspelt_event_is_bad_input_and_a_refused_one_is_a_warning() {
    let message = with_events(PASSAGE, &[(1, "fault ruder-jam")]).refusal(&["check", "m.toml"]);
    assert!(message.contains("event.0.command") && message.contains("fault rudder-jam?"), "{message}");
    with_events(PASSAGE, &[(1, "break alarm")]).refusal(&["check", "m.toml"]);
    let summary = with_events(PASSAGE, &[(1, "remove ghost")]).summary("m.toml", &[]);
    assert!(summary["warnings"][0].as_str().unwrap().contains("refused: remove ghost"), "{summary}");
}
