//! Missions with a deck, alone or on a ship.

use std::collections::HashMap;
use std::fs;

use geo::{Intersects, LineString, Polygon, Rotate, Translate};

use crate::harness::{DeckRow, MissionRun, Scratch, mission};

const WALK: &str = "[deck]\nagent = [{ name = '007', kind = 'crew', start = [20, 5], goal = [50, 5] }]\n";
const TRANSIT: &str = "[own]\nmodel = 'kinematic'\nposition = { east_m = 0, north_m = 0 }\n\
                       [transit]\nwaypoints = [{ east_m = 0, north_m = 400 }]\n";
/// A setting that puts the agent's goal inside the deck's island.
const UNREACHABLE: &str = "deck.agent.0.goal=[110, 30]";

/// An agent's footprint as the manual gives it, with x forward and y to starboard.
fn footprint(kind: &str, row: &DeckRow) -> Polygon {
    let rectangle = |x: f64, y: f64| vec![(x, y), (-x, y), (-x, -y), (x, -y)];
    let corners = match kind {
        "aircraft" => vec![(9.15, 0.0), (0.0, 4.65), (-9.15, 4.65), (-9.15, -4.65), (0.0, -4.65)],
        "tractor" => rectangle(1.5, 0.9),
        _ => rectangle(0.175, 0.175),
    };
    Polygon::new(LineString::from(corners), Vec::new())
        .rotate_around_point(row.heading_deg, (0.0, 0.0).into())
        .translate(row.deck_x_m, row.deck_y_m)
}

fn moments(sailed: &MissionRun) -> impl Iterator<Item = &[DeckRow]> {
    sailed.deck_rows.chunk_by(|a, b| a.t_s == b.t_s)
}

fn first_overlap(sailed: &MissionRun) -> Option<(&DeckRow, &DeckRow)> {
    let agents = sailed.summary["deck"]["agents"].as_array().unwrap().iter();
    let kinds: HashMap<_, _> =
        agents.map(|agent| (agent["name"].as_str().unwrap(), agent["kind"].as_str().unwrap())).collect();
    moments(sailed).find_map(|rows| {
        let shapes: Vec<_> = rows.iter().map(|row| footprint(kinds[row.id.as_str()], row)).collect();
        let mut pairs = (0..rows.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        pairs.find(|&(a, b)| shapes[a].intersects(&shapes[b])).map(|(a, b)| (&rows[a], &rows[b]))
    })
}

fn reason(sailed: &MissionRun) -> &str {
    sailed.summary["reason"].as_str().unwrap()
}

#[test]
fn all_arrive_and_no_footprints_overlap() {
    for name in ["deck-nimitz", "deck-random", "deck-circle", "deck-lane"] {
        let sailed = Scratch::new().sail(name, &[]);
        assert_eq!(first_overlap(sailed.assert_outcome("success")), None, "{name}");
        assert!(moments(&sailed).last().unwrap().iter().all(|row| row.state == "arrived"), "{name}");
        assert!(sailed.deck_rows.iter().all(|row| row.speed_mps.abs() <= 2.0), "{name}");
    }
}

#[test]
fn a_baseline_without_avoidance_collides_and_is_still_measured_to_the_end() {
    let sailed = Scratch::new().sail("deck-head-on", &["deck.method=sa"]);
    let (touching, _) = first_overlap(sailed.assert_outcome("collision")).unwrap();
    assert!(reason(&sailed).contains(&touching.id) && sailed.log.contains("ALARM   deck: "));
    assert_eq!(sailed.summary["deck"]["arrived"], 6);
    assert_eq!(sailed.summary["deck"]["success_rate"], 0.0);
}

#[test]
fn a_deck_alone_has_only_its_agents_in_the_track_twice_a_second() {
    let scratch = mission(WALK);
    let sailed = scratch.sail("m.toml", &[]);
    let track = fs::read_to_string(scratch.path("track.csv")).unwrap();
    assert_eq!(track.lines().nth(1), Some("0.0,007,,,,,20.000,5.000,0.000,0.000,scheduled"));
    assert!(sailed.rows.is_empty());
    let (last, earlier) = sailed.deck_rows.split_last().unwrap();
    assert!(earlier.iter().zip(0..).all(|(row, halves)| row.t_s == f64::from(halves) / 2.0));
    assert!((last.deck_x_m - 50.0).hypot(last.deck_y_m - 5.0) < 1.0 && last.state == "arrived");
}

#[test]
fn the_summary_has_the_metrics_beside_the_fields_of_every_run() {
    let summary = mission(WALK).summary("m.toml", &[]);
    let figure = |name: &str| summary["deck"][name].as_f64().unwrap();
    assert!((29.0..=30.0).contains(&figure("path_length_m")));
    assert!((figure("finish_time_s") - summary["sim_time_s"].as_f64().unwrap()).abs() < 1e-6);
    assert_eq!(["turning_points", "safety_degree", "success_rate"].map(figure), [0.0, 0.0, 1.0]);
    assert!(figure("turning_deg") < 5.0);
    assert_eq!(summary["deck"]["agents"][0]["state"], "arrived");
    assert!(
        summary["time_to_station_s"].is_null() && summary["replans"] == 0 && summary["plan_ms"]["max"] == 0.0
    );

    let text = String::from_utf8(mission(WALK).consort(&["run", "m.toml", "--headless"]).stdout).unwrap();
    assert!(text.contains("1 of 1 arrived by 00:") && !text.contains("replans"), "{text}");
}

#[test]
fn those_who_do_not_arrive_are_named() {
    for (setting, outcome) in [(UNREACHABLE, "no_route"), ("duration_s=5", "timeout")] {
        let sailed = mission(WALK).sail("m.toml", &[setting]);
        assert!(reason(sailed.assert_outcome(outcome)).ends_with(": 007"), "{}", sailed.log);
        assert!(sailed.summary["deck"]["finish_time_s"].is_null());
        assert_eq!(sailed.log.contains("ALARM   deck: 007 cannot reach its goal"), outcome == "no_route");
    }
}

#[test]
fn a_joint_mission_runs_until_both_parts_are_done() {
    let joint = mission([TRANSIT, WALK].concat());
    let end = |sailed: &MissionRun| sailed.summary["sim_time_s"].as_f64().unwrap();
    let voyage = end(&mission(TRANSIT).sail("m.toml", &[]));
    assert_eq!(end(joint.sail("m.toml", &[]).assert_outcome("success")), voyage);
    assert_eq!(end(joint.sail("m.toml", &[UNREACHABLE]).assert_outcome("no_route")), voyage);

    let late = joint.sail("m.toml", &["deck.agent.0.start_s=200"]);
    assert!(end(late.assert_outcome("success")) > 200.0 && late.rows.len() == late.deck_rows.len());
    joint.sail("m.toml", &["duration_s=40"]).assert_outcome("timeout");
    joint.sail("m.toml", &["duration_s=150", "deck.agent.0.start_s=200"]).assert_outcome("timeout");
}

#[test]
fn the_seed_option_places_a_random_deck() {
    let starts = |options: &[&str]| {
        let (scratch, run) = (Scratch::new(), ["run", "deck-random", "--headless", "--track", "t.csv"]);
        scratch.consort(&[&run, options, &["--set", "duration_s=0.1"]].concat());
        fs::read_to_string(scratch.path("t.csv")).unwrap()
    };
    assert_eq!(starts(&["--seed", "7"]), starts(&["--set", "seed=7"]));
    assert_ne!(starts(&["--seed", "7"]), starts(&[]));
}

#[test]
fn commands_say_what_the_deck_is_on_or_why_it_will_not_do() {
    let contact = "[[contact]]\nname = '007'\nposition = { east_m = 900, north_m = 0 }\n";
    for (parts, command, status, said) in [
        (&[WALK][..], "check", 0, "a valid deck mission"),
        (&[TRANSIT, WALK], "check", 0, "deck on own ship"),
        (&[WALK, "on = 'own'"], "check", 0, "deck.on has no effect"),
        (&[WALK], "plan", 2, "no own ship to plan for"),
        (&[TRANSIT, WALK, "on = 'target'"], "check", 2, "m.toml:8: deck.on: the mission has no [target]"),
        (&[contact, WALK], "check", 2, "own is missing"),
        (&[TRANSIT, contact, WALK], "check", 2, "the name 007 is taken"),
    ] {
        let output = mission(parts.concat()).consort(&[command, "m.toml"]);
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.code() == Some(status) && text.contains(said), "{text}");
    }
}

#[test]
fn the_demos_deck_is_busy_throughout_and_it_takes_two_minutes_from_the_menu() {
    const MENU_SPEED: f64 = 8.0;
    let sailed = Scratch::new().sail("demo", &[]);
    assert_eq!(first_overlap(sailed.assert_outcome("success")), None);
    let end = sailed.summary["sim_time_s"].as_f64().unwrap();
    let moving: Vec<f64> =
        sailed.deck_rows.iter().filter(|row| row.speed_mps != 0.0).map(|row| row.t_s).collect();
    assert!(moving.windows(2).all(|times| times[1] - times[0] < 30.0));
    assert!(moving[moving.len() - 1] > 0.9 * end && end <= 120.0 * MENU_SPEED, "{end}");
}
