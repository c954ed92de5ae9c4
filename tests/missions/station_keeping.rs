//! Station keeping on targets that turn, slow, stop, fall silent and pass close to land.

use crate::charts::{islands, rectangle};
use crate::handling::percentile;
use crate::harness::{MissionRun, Scratch, handling_mission, mission, real_data, signed};

/// Own ship starts on a station `range` astern of a target at (6000, 2000) that makes 5 m/s.
fn astern(model: &str, range: u32, target: &str) -> String {
    format!(
        "duration_s = 900
        own = {{ model = '{model}', position = {{ east_m = 6000, north_m = {} }}, heading_deg = 0, speed_mps = 9, clearance_m = 40 }}
        station.range_m = {range}
        target = {{ position = {{ east_m = 6000, north_m = 2000 }}, speed_mps = 5, {target} }}\n",
        2000 - range
    )
}

fn event(time: u32, command: &str) -> String {
    format!("[[event]]\nat_s = {time}\ncommand = '{command}'\n")
}

fn range_at(sailed: &MissionRun, time: f64) -> f64 {
    let (own, target) = sailed.of("own").zip(sailed.of("target")).find(|(own, _)| own.t_s >= time).unwrap();
    own.position().distance(target.position())
}

fn figure(sailed: &MissionRun, name: &str) -> f64 {
    sailed.summary[name].as_f64().unwrap()
}

#[test]
fn own_ship_is_on_station_behind_a_steadily_turning_target() {
    for settings in [
        &[][..],
        &["own.model=boat", "target.turn_rate_deg_s=-0.8"],
        &["own.model=patrol", "station.range_m=400", "target.turn_rate_deg_s=0.3", "own.model_error=0.3"],
        &["station.bearing_deg=270", "sensor.interval_s=2"],
        &["sensor.interval_s=10"],
    ] {
        let sailed = mission(handling_mission("turning-target")).sail("m.toml", settings);
        let since = figure(&sailed, "time_to_station_s");
        assert!(
            since < 400.0 && figure(&sailed, "time_on_station_s") >= 0.9 * (1800.0 - since),
            "{settings:?}"
        );
    }
    let sailed = mission(handling_mission("turning-target")).sail("m.toml", &[]);
    assert!(sailed.station_errors(150.0, 180.0).all(|(time, error)| time < 200.0 || error < 5.0));
}

#[test]
fn a_zigzagging_target_is_kept_within_38_m_for_nine_tenths_of_the_time() {
    let sailed = mission(handling_mission("zigzag-target")).sail("m.toml", &[]);
    let errors = sailed.station_errors(150.0, 180.0).filter(|&(time, _)| time >= 300.0);
    let error = percentile(errors.map(|(_, error)| error), 0.9);
    println!("90th percentile of the station error: {error:.1} m");
    assert!(error <= 38.0 && !sailed.turning().has_round_turn);
}

#[test]
fn own_ship_waits_for_a_station_that_is_behind_her() {
    for model in ["boat", "kinematic", "patrol"] {
        // The last two starts are ahead of the target, on her track.
        for north in [1800, 2400, 3000] {
            let start = format!("own.position.north_m={north}");
            let sailed =
                mission(astern(model, 400, "course_deg = 0")).sail("m.toml", &[&start, "station.hold_s=60"]);
            assert!(sailed.assert_outcome("success").least_distance_to("target") >= 150.0, "{model} {north}");
            let widest = sailed.of("own").map(|row| signed(row.heading_deg).abs()).fold(0.0, f64::max);
            assert!(
                widest < if north == 1800 { 1.0 } else { 55.0 },
                "{model} {north}: {widest}\n{}",
                sailed.log
            );
        }
    }
}

#[test]
fn a_target_that_alters_or_slows_causes_no_plan_and_no_loop() {
    for model in ["boat", "patrol"] {
        let events = [
            (100, "steer target +12"),
            (250, "speed target 2"),
            (400, "steer target -50"),
            (550, "speed target 12"),
        ];
        let text = astern(model, 300, "course_deg = 0")
            + &String::from_iter(events.map(|(time, command)| event(time, command)));
        let sailed = mission(&text).sail("m.toml", &[]);
        assert!(
            sailed.summary["replans"] == 0 && sailed.turning().total_deg < 270.0,
            "{model}: {}",
            sailed.summary
        );
        assert!(sailed.station_errors(300.0, 180.0).last().unwrap().1 < 10.0);
        // The published method plans a new intercept at each change.
        assert!(figure(&mission(text).sail("m.toml", &["profile=paper"]), "replans") >= 4.0);
    }
}

#[test]
fn a_station_astern_follows_the_wake_round_a_bend_in_a_channel() {
    // The channel is 200 m wide, and bends by 90°. The station itself sweeps 200 m over the outer bank.
    let land = [
        rectangle([5000.0, 1000.0], [5900.0, 4000.0]),
        rectangle([5900.0, 3100.0], [11_000.0, 4000.0]),
        rectangle([6100.0, 1000.0], [11_000.0, 2900.0]),
    ];
    let route = "route = [{ east_m = 6000, north_m = 3000 }, { east_m = 11500, north_m = 3000 }]";
    for interval in [0, 10] {
        let sailed = islands(&astern("boat", 300, route), &land)
            .sail("m.toml", &[&format!("sensor.interval_s={interval}")]);
        assert!(figure(sailed.assert_outcome("success"), "least_land_distance_m") > 30.0);
        assert!(sailed.turning().total_deg < 200.0 && !sailed.log.contains("standing off"), "{}", sailed.log);
        assert!((0..900).all(|time| (200.0..400.0).contains(&range_at(&sailed, time.into()))));
    }
}

#[test]
fn own_ship_stands_off_when_the_target_berths_or_goes_where_she_cannot() {
    let quay = [rectangle([3000.0, 4000.0], [9000.0, 6000.0])];
    let berthing = astern("boat", 200, "course_deg = 0") + &event(395, "speed target 0");
    let sailed = islands(&berthing, &quay).sail("m.toml", &[]);
    assert!(sailed.log.contains("standing off: the target has berthed"), "{}", sailed.log);
    assert!(sailed.turning().total_deg < 10.0 && sailed.least_distance_to("target") > 150.0);

    // In a current, and with the ship swinging at her berth, own ship abeam stays where she is.
    let swinging = berthing + &event(500, "steer target 180") + "[current]\ndrift_mps = 1\nset_deg = 180\n";
    let abeam = ["station.bearing_deg=90", "own.position={ east_m = 6200, north_m = 2000 }"];
    let sailed = islands(&swinging, &[rectangle([3000.0, 3000.0], [5970.0, 6000.0])]).sail("m.toml", &abeam);
    let last = sailed.of("own").last().unwrap();
    assert!(last.position().distance([6200.0, 3975.0].into()) < 40.0, "{last:?}\n{}", sailed.log);

    let creek =
        [rectangle([3000.0, 4000.0], [5980.0, 11_900.0]), rectangle([6020.0, 4000.0], [9000.0, 11_900.0])];
    for model in ["boat", "patrol"] {
        let sailed = islands(&astern(model, 200, "course_deg = 0"), &creek).sail("m.toml", &[]);
        assert!(
            sailed.log.contains("standing off: the target has gone where own ship cannot"),
            "{}",
            sailed.log
        );
        assert!(
            figure(&sailed, "least_land_distance_m") > 35.0 && sailed.turning().total_deg < 90.0,
            "{}",
            sailed.log
        );
    }
}

#[test]
fn own_ship_goes_round_once_for_a_stopped_station_that_she_has_overrun() {
    let text = astern("patrol", 400, "course_deg = 0")
        + &event(30, "speed target 0")
        + &event(31, "move target 6000,2000");
    let sailed = mission(text).sail("m.toml", &["station.hold_s=60"]);
    assert!(
        sailed.assert_outcome("success").log.contains("standing off: the target has stopped"),
        "{}",
        sailed.log
    );
    assert!(sailed.turning().total_deg < 540.0);
}

#[test]
fn the_range_opens_while_reports_are_rare_or_late_and_closes_smoothly_afterwards() {
    let scratch = mission(astern("boat", 150, "course_deg = 0"));
    let [frequent, rare] = [10, 150].map(|interval| {
        range_at(&scratch.sail("m.toml", &[&format!("sensor.interval_s={interval}")]), 800.0)
    });
    assert!((frequent - 150.0).abs() < 2.0 && rare > 175.0, "{frequent}, {rare}");

    let silent = astern("boat", 150, "course_deg = 0") + &event(100, "fault target-lost for 200");
    let sailed = mission(silent).sail("m.toml", &["sensor.interval_s=10"]);
    assert!(range_at(&sailed, 290.0) > 190.0 && (range_at(&sailed, 500.0) - 150.0).abs() < 5.0);
    assert!(
        sailed.turning().total_deg < 5.0 && sailed.of("own").all(|row| row.t_s < 20.0 || row.speed_mps < 8.0)
    );
}

#[test]
fn a_boat_stems_the_tide_whichever_way_the_ship_lies() {
    for course in [210.94, 120.0, 30.0] {
        let settings = [&format!("target.course_deg={course}"), "station.hold_s=300"];
        let sailed = mission(handling_mission("stand-by-in-tideway")).sail("m.toml", &settings);
        let last = sailed.assert_outcome("success").of("own").last().unwrap();
        assert!(
            signed(last.heading_deg - 210.94).abs() < 3.0 && (last.speed_mps - 1.18).abs() < 0.1,
            "{last:?}"
        );
        assert!(
            sailed.turning().total_deg < 720.0 && figure(&sailed, "least_hull_gap_m") >= 15.0,
            "{course}"
        );
    }
}

#[test]
fn a_pilot_boat_goes_round_the_stern() {
    for size in [&[][..], &["target.length_m=285", "target.beam_m=44"]] {
        let sailed = mission(handling_mission("pilot-boat-through-hull")).sail("m.toml", size);
        let mut rows = sailed.assert_outcome("success").of("own").zip(sailed.of("target"));
        let (own, target) = rows.find(|(own, _)| own.east_m > 0.0).unwrap();
        assert!(target.north_m - own.north_m > if size.is_empty() { 50.0 } else { 170.0 }, "{own:?}");
    }
}

fn sail_real(name: &str, settings: &[&str]) -> MissionRun {
    Scratch::new().sail(real_data(&format!("handling/{name}.toml")).to_str().unwrap(), settings)
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn a_real_tugs_escort_station_is_accepted_and_held() {
    // From the file's own start, the tug cannot catch the tanker before the log ends.
    assert!(sail_real("escort-tug-refused", &[]).assert_outcome("timeout").log.contains("APPROACH"));
    for start in ["{ lat = 37.858, lon = -122.412 }", "{ lat = 37.868, lon = -122.425 }"] {
        let sailed = sail_real("escort-tug-refused", &[&format!("own.position={start}")]);
        assert!(figure(sailed.assert_outcome("success"), "least_hull_gap_m") > 40.0);
    }
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn a_slow_ship_is_followed_in_her_wake_and_a_slowing_ferry_is_given_room() {
    assert!(sail_real("follow-round-turns", &[]).assert_outcome("success").turning().total_deg < 100.0);
    let sailed = sail_real("follow-rams-slowing-ferry", &[]);
    assert!(
        figure(sailed.assert_outcome("success"), "least_hull_gap_m") > 30.0
            && !sailed.turning().has_round_turn
    );
}
