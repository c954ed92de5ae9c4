//! The commands' outputs, on which users' scripts rely.

use std::fs;

use crate::harness::Scratch;

#[test]
fn the_mission_is_the_same_at_any_speed() {
    let scratch = Scratch::new();
    let track = |speed: &[&str]| {
        scratch.consort(&[&["run", "transit", "--headless", "--no-log", "--track", "t.csv"], speed].concat());
        fs::read_to_string(scratch.path("t.csv")).unwrap()
    };
    let flat_out = track(&[]);
    assert!(flat_out.starts_with(
        "t_s,id,lat,lon,east_m,north_m,deck_x_m,deck_y_m,heading_deg,speed_mps,state\n0.0,own,"
    ));
    assert!(flat_out == track(&["--speed", "300"]));
    assert!(!scratch.path("logs").exists());
}

#[test]
fn json_has_the_promised_fields_and_failure_is_status_1() {
    let plan = Scratch::new().plan("transit", &[]);
    for field in ["/route/1/lat", "/path/0/lon", "/route_length_m", "/eta_s"] {
        assert!(plan.pointer(field).unwrap().is_number(), "{field}");
    }
    assert!(
        ["chart", "search", "iterate", "refine"].iter().all(|layer| plan["timing_ms"][layer].is_number())
    );

    let output =
        Scratch::new().consort(&["run", "paper-1", "--json", "--seed", "7", "--set", "duration_s=10"]);
    let run: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), &run["outcome"], &run["sim_time_s"]),
        (Some(1), &"timeout".into(), &10.0.into())
    );
    assert!(
        run["time_to_station_s"].is_null()
            && run["plan_ms"]["p50"].is_number()
            && run["plan_ms"]["max"].is_number()
    );
    assert_eq!(
        Scratch::new().consort(&["plan", "paper-1", "--set", "target.speed_kn=90"]).status.code(),
        Some(1)
    );
}

#[test]
fn names_stay_text_in_the_track_and_the_log() {
    let sailed = Scratch::new().sail("transit", &[r#"contact.0.name="=1,\"x\"\u001b""#]);
    assert!(sailed.of("'=1,\"x\"?").next().is_some());
    assert!(sailed.log.contains("=1,\"x\"? blocks"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported_and_the_mission_goes_on() {
    let output = Scratch::new().consort(&["run", "transit", "--headless", "--log", "/dev/full"]);
    assert!(output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("/dev/full is incomplete"));
}

#[test]
fn without_a_terminal_the_bare_command_prints_help() {
    let output = Scratch::new().consort(&[]);
    assert!(output.status.success() && String::from_utf8_lossy(&output.stdout).contains("Usage: consort"));
}
