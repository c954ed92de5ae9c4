//! A simulated own ship that differs from her model, and whose fix is noisy.

use crate::harness::{Scratch, in_parallel, mission};

const MODELS: [&str; 5] = [
    "'patrol'",
    "'boat'",
    "'kinematic'",
    "'cargo'",
    "{ length_m = 31, top_speed_mps = 6.7, gain_per_s = 0.29, time_constant_s = 5.5, cubic_s2 = 101 }",
];

/// A passage with a hard turn to each side.
fn passage(model: &str, seed: usize) -> String {
    format!(
        "seed = {seed}
        own = {{ model = {model}, position = {{ east_m = 0, north_m = 0 }}, heading_deg = 120, model_error = 0.3 }}
        sensor.own_position_noise_m = 3
        transit.waypoints = [{{ east_m = 0, north_m = 3000 }}, {{ east_m = 3000, north_m = 2500 }}]\n"
    )
}

#[test]
fn a_sound_ship_that_differs_from_her_model_arrives_with_no_false_alarm() {
    in_parallel(0..20, |seed| {
        let sailed = mission(passage(MODELS[seed % 5], seed)).sail("m.toml", &[]);
        assert!(!sailed.assert_outcome("success").log.contains("ALARM"), "{seed}\n{}", sailed.log);
        assert!(!sailed.turning().has_round_turn, "{seed}\n{}", sailed.log);
    });
}

#[test]
fn each_fault_is_found_once_and_its_end_too() {
    let faults = [
        ("rudder-jam 10", "rudder jammed: safe stop", "rudder working again"),
        ("rudder-slow", "rudder slow: half speed", "rudder moving at its normal rate again"),
        ("thrust-lost", "no thrust: drifting", "thrust available again"),
        ("position-jump 200", "position jumped: dead reckoning", "position good again"),
    ];
    in_parallel(0..20, |seed| {
        let (fault, response, recovery) = faults[seed % 4];
        let text = passage(MODELS[seed % 5], seed)
            + &format!("event = [{{ at_s = 1, command = 'fault {fault} for 60' }}]");
        // The kinematic model has no drag, so she needs thrust only to change speed.
        let slowing = "event=[{ at_s = 1, command = 'fault thrust-lost for 60' }, { at_s = 2, command = 'steer own 0 3' }, { at_s = 70, command = 'auto' }]";
        let needs_thrust = fault == "thrust-lost" && MODELS[seed % 5] == "'kinematic'";
        let log = mission(text).sail("m.toml", &Vec::from_iter(needs_thrust.then_some(slowing))).log;
        let times = |text| {
            Vec::from_iter(
                log.lines()
                    .filter(|line| line.contains(text))
                    .map(|line| line[..8].trim().parse::<f64>().unwrap()),
            )
        };
        assert!(times(response).first().is_some_and(|&time| time < 15.0), "{seed}\n{log}");
        assert!(matches!(times(recovery)[..], [time] if time >= 61.0), "{seed}\n{log}");
    });
}

#[test]
fn the_error_comes_from_the_seed() {
    let scratch = mission(passage("'patrol'", 1));
    let turn = |settings: &[&str]| {
        let sailed = scratch.sail("m.toml", &[settings, &["sensor={}", "duration_s=10"]].concat());
        sailed.of("own").last().unwrap().heading_deg
    };
    assert_eq!(turn(&["seed=2", "own.model_error=0"]), turn(&["own.model_error=0"]));
    assert_eq!(turn(&[]), turn(&[]));
    assert!(turn(&[]) != turn(&["seed=2"]) && turn(&[]) != turn(&["own.model_error=0"]));
}

#[test]
fn the_papers_scenarios_are_sailed_clear_of_land() {
    in_parallel(0..18, |seed| {
        let name = format!("paper-{}", seed % 3 + 1);
        let settings = [&format!("seed={seed}"), "own.model_error=0.3", "sensor.own_position_noise_m=3"];
        let sailed = Scratch::new().sail(&name, &settings);
        let summary = &sailed.assert_outcome("success").summary;
        assert!(summary["least_land_distance_m"].as_f64().unwrap() > 60.0, "{seed}: {summary}");
    });
}

#[test]
fn thrust_that_comes_back_at_full_speed_is_noticed_at_once() {
    for model in ["'patrol'", "'boat'", "'cargo'"] {
        let text = passage(model, 1) + "event = [{ at_s = 60, command = 'fault thrust-lost for 3' }]";
        let log = mission(text).sail("m.toml", &["own.heading_deg=0"]).log;
        assert!(log.contains("no thrust") && log.contains("63.1 info    thrust available again"), "{log}");
    }
}
