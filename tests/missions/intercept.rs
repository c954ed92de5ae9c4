//! The paper's scenarios, and each case in which it cannot be followed to the letter.

use crate::charts::{islands, rectangle};
use crate::coast::Coast;
use crate::harness::{Scratch, bundled, mission, real_data};

const SCENARIOS: [(&str, f64); 3] = [("paper-1", 707.0), ("paper-2", 558.0), ("paper-3", 382.0)];

fn shengsi() -> Coast {
    Coast::read(&bundled("charts/shengsi.geojson"), (122.7, 30.76), 15_000.0)
}

/// A patrol craft that heads north from (1000, 1000), and a station 400 m from `target`.
fn chase(target: &str, bearing: f64) -> String {
    format!(
        "own = {{ position = {{ east_m = 1000, north_m = 1000 }}, heading_deg = 0, clearance_m = 100 }}
        station = {{ range_m = 400, bearing_deg = {bearing}, hold_s = 120 }}
        target = {{ {target} }}\n"
    )
}

#[test]
fn the_papers_scenarios_are_on_station_in_time_under_both_profiles() {
    let coast = shengsi();
    for (name, earliest) in SCENARIOS {
        for profile in ["profile=default", "profile=paper"] {
            let sailed = Scratch::new().sail(name, &[profile]);
            sailed.assert_outcome("success");
            assert!(
                (earliest - 5.0..=1.05 * earliest + 75.0).contains(&sailed.settled_at(180.0)),
                "{}",
                sailed.log
            );
            assert!(coast.is_cleared_by(&sailed, 80.0) && sailed.least_distance_to("target") >= 150.0);
            assert_eq!(sailed.summary["replans"], 0, "{}", sailed.log);
        }
    }
}

#[test]
fn every_baseline_arrives_and_pure_pursuit_is_later() {
    let time = |settings: &[&str]| {
        Scratch::new().sail("paper-2", settings).assert_outcome("success").settled_at(180.0)
    };
    for baseline in
        ["planner.search=plain", "planner.iteration=fresh", "planner.iteration=rrsip", "planner.refine=whole"]
    {
        assert!(time(&[baseline]) < 700.0, "{baseline}");
    }
    assert!(time(&["planner.aim=pursuit"]) > time(&[]) + 5.0);
}

#[test]
fn a_route_keeps_the_whole_clearance_and_beats_plain_a_star() {
    let coast = shengsi();
    for (name, _) in SCENARIOS {
        let plan = Scratch::new().plan(name, &[]);
        let project = |place: &serde_json::Value| {
            coast.project(place["lon"].as_f64().unwrap(), place["lat"].as_f64().unwrap())
        };
        let route: Vec<_> = plan["route"].as_array().unwrap().iter().map(project).collect();
        assert!(route.windows(2).all(|leg| coast.clears(leg[0], leg[1], 99.9)));
        assert!(
            route.len()
                < Scratch::new().plan(name, &["planner.search=plain"])["route"].as_array().unwrap().len()
        );
    }
}

#[test]
fn a_zigzag_brings_one_replan_at_each_turn() {
    let sailed = Scratch::new().sail("zigzag", &[]);
    let target: Vec<_> = sailed.assert_outcome("success").of("target").collect();
    let turns = target.windows(2).filter(|pair| (pair[0].heading_deg - pair[1].heading_deg).abs() > 5.0);
    let turns: Vec<f64> = turns.map(|pair| pair[1].t_s).collect();
    let replans = sailed.log.lines().filter(|line| line.contains("replan: target turned"));
    let replans: Vec<f64> = replans.map(|line| line[..8].trim().parse().unwrap()).collect();
    assert_eq!((turns.len(), replans.len(), &sailed.summary["replans"]), (3, 3, &3.into()));
    assert!(turns.iter().zip(replans).all(|(turn, replan)| (turn - replan).abs() <= 0.5));
}

fn assert_follows_the_tug(settings: &[&str]) {
    let sailed = Scratch::new().sail("new-york", settings);
    let joined: Vec<_> =
        sailed.assert_outcome("success").on_station(180.0).into_iter().skip_while(|&(_, on)| !on).collect();
    assert!(joined[0].0 < 720.0);
    assert!(joined.iter().filter(|(_, on)| *on).count() as f64 > 0.9 * joined.len() as f64);
    let coast = Coast::read(&bundled("charts/new-york.geojson"), (-74.0, 40.55), 15_000.0);
    assert!(coast.is_cleared_by(&sailed, 80.0) && sailed.least_distance_to("target") >= 150.0);
}

#[test]
fn the_bundled_tug_is_joined_and_followed() {
    assert_follows_the_tug(&[]);
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn the_tug_is_followed_from_noaas_whole_file_on_the_whole_chart() {
    assert_follows_the_tug(&[
        &format!("target.track.file={:?}", real_data("tracks/csv/noaa-new-york-2020.csv")),
        &format!("chart={{ file = {:?} }}", real_data("tracks/land/new-york.geojson")),
    ]);
}

#[test]
fn a_report_changes_nothing_before_its_time() {
    let reports = std::fs::read_to_string(bundled("tracks/doris-moran.csv")).unwrap();
    let first_ten: Vec<&str> = reports.lines().take(11).collect();
    let cut = Scratch::new().with("cut.csv", first_ten.join("\n"));
    // The eleventh report comes at 689 s.
    let cut = cut.sail("new-york", &["target.track.file=cut.csv", "duration_s=688"]);
    assert!(cut.of("own").eq(Scratch::new().sail("new-york", &["duration_s=688"]).of("own")));
}

#[test]
fn every_model_rounds_a_target_that_lies_between_her_and_the_station() {
    let custom =
        "{ length_m = 100, top_speed_mps = 9, gain_per_s = 0.18, time_constant_s = 27, cubic_s2 = 1970 }";
    for model in ["patrol", "kinematic", "boat", "cargo", custom] {
        for (course, speed, bearing) in [(180, 3.0, 180.0), (0, 0.5, 0.0), (180, 0.0, 180.0)] {
            let target = format!(
                "position = {{ east_m = 1000, north_m = 8000 }}, course_deg = {course}, speed_mps = {speed}"
            );
            let sailed = mission(chase(&target, bearing))
                .sail("m.toml", &[&format!("own.model={model}"), "duration_s=6000"]);
            assert_eq!(sailed.summary["outcome"], "success", "{model} {target}\n{}", sailed.log);
            assert!(sailed.least_distance_to("target") >= 150.0);
        }
    }
}

#[test]
fn a_target_nearly_as_fast_is_caught_and_a_faster_one_is_refused() {
    let away = |speed| {
        chase(
            &format!("position = {{ east_m = 1000, north_m = 2400 }}, course_deg = 0, speed_mps = {speed}"),
            180.0,
        )
    };
    for profile in ["profile=default", "profile=paper"] {
        let eta = mission(away(20.0)).plan("m.toml", &[profile])["eta_s"].as_f64().unwrap();
        assert!((eta - 1000.0 / 0.58).abs() < 60.0, "{eta}");
    }
    let sailed = mission(away(25.0)).sail("m.toml", &[]);
    assert!(sailed.assert_outcome("no_route").log.contains("too fast to catch"));
}

#[test]
fn a_faster_target_that_comes_towards_own_ship_is_met() {
    let target = "position = { east_m = 2000, north_m = 12000 }, course_deg = 180, speed_mps = 24";
    let plan = mission(chase(target, 180.0)).plan("m.toml", &[]);
    assert!(plan["eta_s"].as_f64().is_some_and(|eta| eta < 330.0), "{plan}");
    let sailed = mission(chase(target, 180.0)).sail("m.toml", &[]);
    assert!(
        sailed.assert_outcome("no_route").log.contains("too fast")
            && sailed.least_distance_to("target") >= 150.0
    );
}

#[test]
fn a_station_that_crosses_an_island_is_given_up_and_regained() {
    let target = "position = { east_m = 1000, north_m = 2000 }, course_deg = 0, speed_mps = 6";
    let scratch = islands(&chase(target, 90.0), &[rectangle([1300.0, 4000.0], [2000.0, 4600.0])]);
    let sailed = scratch.sail("m.toml", &["station.hold_s=400"]);
    assert!(sailed.assert_outcome("success").log.contains("station given up"));
    assert!(sailed.summary["time_to_station_s"].as_f64().unwrap() < 200.0 && sailed.settled_at(90.0) > 430.0);
    assert!(sailed.summary["least_land_distance_m"].as_f64().unwrap() >= 80.0);
}

#[test]
fn an_unreachable_station_is_named_and_approached() {
    let target = "position = { east_m = 8000, north_m = 7000 }, course_deg = 0, speed_mps = 6";
    let sailed =
        islands(&chase(target, 180.0), &[rectangle([0.0, 9000.0], [12_000.0, 12_000.0])]).sail("m.toml", &[]);
    assert!(
        sailed
            .assert_outcome("no_route")
            .log
            .contains("unreachable: by the time own ship can be there it is on land")
    );
    let end = sailed.of("own").last().unwrap();
    assert!((end.east_m - 8000.0).abs() < 100.0 && (8000.0..8900.0).contains(&end.north_m), "{end:?}");
}

#[test]
fn a_start_that_faces_land_keeps_what_clearance_it_can_and_says_so() {
    let target = "position = { east_m = 6000, north_m = 600 }, course_deg = 90, speed_mps = 3";
    let sailed =
        islands(&chase(target, 180.0), &[rectangle([500.0, 1280.0], [1500.0, 2000.0])]).sail("m.toml", &[]);
    assert!(sailed.assert_outcome("success").log.contains("getting away with"));
}

#[test]
fn a_station_that_has_been_given_up_is_not_taken_again_at_once() {
    let sailed = Scratch::new().sail(
        "paper-1",
        &[
            "own.position={ east_m = 17554, north_m = 15609 }",
            "own.heading_deg=150",
            "target={ position = { east_m = 20953, north_m = 8013 }, course_deg = 224, speed_mps = 9.54 }",
        ],
    );
    assert!(sailed.assert_outcome("success").log.matches("station given up").count() <= 1, "{}", sailed.log);
    assert!(shengsi().is_cleared_by(&sailed, 80.0));
}

#[test]
fn a_target_that_barely_drifts_is_joined() {
    for speed in ["target.speed_mps=0.000001", "target.speed_mps=0.11"] {
        Scratch::new().sail("paper-1", &[speed]).assert_outcome("success");
    }
}

#[test]
fn a_passage_of_more_than_a_day_is_refused_without_a_search() {
    let plan = Scratch::new().plan("transit", &["transit.waypoints.0.east_m=900000"]);
    assert!(plan["no_route"].as_str().unwrap().contains("more than a day"));
    assert_eq!(plan["work"]["hybrid_expansions"], 0);
}

#[test]
fn a_station_ahead_of_the_target_is_reached_from_astern() {
    for (model, speed, pace) in [("patrol", 20, 12), ("kinematic", 6, 3)] {
        let target =
            format!("position = {{ east_m = 1000, north_m = 2500 }}, course_deg = 0, speed_mps = {pace}");
        let sailed = mission(chase(&target, 0.0))
            .sail("m.toml", &[&format!("own.model={model}"), &format!("own.speed_mps={speed}")]);
        assert!(sailed.assert_outcome("success").least_distance_to("target") >= 150.0);
    }
}
