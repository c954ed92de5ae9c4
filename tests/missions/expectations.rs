//! `[expect]`, as a script sees it.

use serde_json::{Value, json};

use crate::harness::{Scratch, json, mission};

/// Own ship passes a rock 300 m abeam at 50 s, and arrives at 97 s.
pub const PASSAGE: &str = "[own]\nmodel = 'kinematic'\nposition = { east_m = 0, north_m = 0 }\n\
    [transit]\nwaypoints = [{ east_m = 0, north_m = 600 }]\n\
    [[contact]]\nposition = { east_m = 300, north_m = 300 }\n";
const ESCORT: &str = "[own]\nposition = { east_m = 0, north_m = -900 }\n[station]\nrange_m = 400\n\
    [target]\nposition = { east_m = 0, north_m = 0 }\nspeed_mps = 5\n\
    route = [{ east_m = 0, north_m = 1000 }, { east_m = 9000, north_m = 1000 }]\n";

/// Returns the exit status and the summary.
fn run(scratch: &Scratch, args: &[&str]) -> (i32, Value) {
    let output = scratch.consort(&[&["run", "--json", "--no-log"], args].concat());
    (output.status.code().unwrap(), json(&output))
}

fn expecting(text: &str, expectations: &str) -> (i32, Value) {
    run(&mission(format!("{text}[expect]\n{expectations}")), &["m.toml"])
}

fn each(summary: &Value, field: &str) -> Value {
    summary["expectations"].as_array().unwrap().iter().map(|finding| finding[field].clone()).collect()
}

#[test]
fn a_false_expectation_fails_with_status_1_and_says_what_happened_and_when() {
    let (status, summary) = expecting(PASSAGE, "min_contact_distance_m = 301\nmax_time_s = 100");
    assert_eq!((status, &summary["outcome"]), (1, &json!("expectation_failed")));
    assert_eq!((&summary["passed"], &summary["underlying_outcome"]), (&json!(false), &json!("success")));
    assert_eq!(each(&summary, "met"), json!([true, false]));
    let reason = summary["reason"].as_str().unwrap();
    assert!(
        reason.starts_with("expected at least 301 m from any contact, found 300 m at 00:50;"),
        "{reason}"
    );
    assert_eq!(expecting(PASSAGE, "min_contact_distance_m = 299\nmax_time_s = 100").0, 0);
}

#[test]
fn states_and_phases_must_or_must_not_occur() {
    let (_, summary) =
        expecting(PASSAGE, "states = ['S0', 'S5', 'S2', 'TRANSIT']\nforbidden_states = ['S1', 'WAITING']");
    assert_eq!(each(&summary, "met"), json!([true, true, false, true, false, true]));
    assert_eq!(summary["expectations"][4]["time_s"], 0.5);
}

#[test]
fn figures_of_station_keeping_are_held_to_what_the_track_shows() {
    let scratch = mission(format!("duration_s = 400\n{ESCORT}"));
    let rows = scratch.sail("m.toml", &[]);
    let kept = Vec::from_iter(rows.on_station(180.0).into_iter().skip_while(|&(_, is_on)| !is_on));
    let share = kept.iter().filter(|&&(_, is_on)| is_on).count() as f64 / kept.len() as f64;
    assert!(share < 0.95, "the target's turn must put her off station");
    for (slack, met) in [(1.0, true), (-1.0, false)] {
        let bounds = format!(
            "expect={{ max_time_to_station_s = {}, min_share_on_station = {}, min_target_distance_m = {} }}",
            kept[0].0 + slack,
            share - 0.01 * slack,
            rows.least_distance_to("target") - slack
        );
        assert_eq!(each(&scratch.summary("m.toml", &[&bounds]), "met"), json!([met, met, met]));
    }
}

#[test]
fn land_and_the_deck_are_judged_too() {
    let cut_short = ["duration_s=5", "expect={ min_land_distance_m = 9000, min_deck_success_rate = 0.5 }"];
    let summary = Scratch::new().summary("demo", &cut_short);
    assert_eq!(each(&summary, "met"), json!([false, false]));
    assert_eq!(summary["expectations"][1]["found"], "0");
    // The mission failed, and `expect.outcome` was not given.
    assert_eq!(summary["outcome"], "timeout");
}

#[test]
fn a_failure_that_was_expected_passes_and_keeps_its_name() {
    let too_short = format!("duration_s = 10\n{PASSAGE}");
    for (text, expected, status, outcome) in [
        (&*too_short, "timeout", 0, "timeout"),
        (&too_short, "success", 1, "expectation_failed"),
        (PASSAGE, "no_route", 1, "expectation_failed"),
    ] {
        let (found, summary) = expecting(text, &format!("outcome = '{expected}'"));
        assert_eq!((found, &summary["outcome"]), (status, &json!(outcome)));
    }
}

#[test]
fn a_setting_leaves_expectations_binding_unless_they_are_only_for_the_mission_as_written() {
    let keys = |flag: bool, args: &[&str]| {
        let scratch = mission(format!("{PASSAGE}[expect]\nonly_as_written = {flag}\nmax_time_s = 5"));
        each(&run(&scratch, &[&["m.toml"], args].concat()).1, "key")
    };
    let faster = ["--set", "own.speed_mps=9"];
    assert_eq!(keys(false, &faster), json!(["max_time_s"]));
    assert_eq!(keys(true, &["--seed", "4", "--set", "seed=5"]), json!(["max_time_s"]));
    assert_eq!(keys(true, &faster), json!([]));
    assert_eq!(keys(true, &[&faster[..], &["--set", "expect.states=['S1']"]].concat()), json!(["states"]));
}

#[test]
fn an_expectation_that_can_mean_nothing_is_refused() {
    for (expectations, message) in [
        ("min_land_distance_m = 5", "m.toml:9: expect.min_land_distance_m: the mission has no [chart]"),
        ("max_time_to_station_s = 5", "the mission has no [station]"),
        ("min_deck_success_rate = 1", "the mission has no [deck]"),
        (
            "states = ['S2']\nforbidden_states = ['S2']",
            "m.toml:10: expect.forbidden_states.0: S2 is in states too",
        ),
        ("min_contact_distance = 5", "did you mean min_contact_distance_m?"),
    ] {
        let said = mission(format!("{PASSAGE}[expect]\n{expectations}")).refusal(&["check", "m.toml"]);
        assert!(said.contains(message), "{said}");
    }
}
