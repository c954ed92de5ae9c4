//! The avoidance paper's trial and the fishing fleet, over many seeds.

use glam::DVec2;

use crate::coast::{Coast, unit};
use crate::harness::{MissionRun, Scratch, bundled, in_parallel};

const GOAL: DVec2 = DVec2::new(930.0, 950.0);

fn sail(mission: &str, seed: u64, settings: &[&str]) -> MissionRun {
    Scratch::new().sail(mission, &[settings, &[&format!("seed={seed}")]].concat())
}

#[test]
fn a_thousand_fields_are_crossed_without_a_collision_or_a_long_way_round() {
    let mut ratios = in_parallel(1..=1000, |seed| {
        let sailed = sail("field", seed, &[]);
        assert_eq!(sailed.summary["outcome"], "success", "seed {seed}\n{}", sailed.log);
        let track: Vec<DVec2> = sailed.of("own").map(|row| row.position()).collect();
        let length: f64 = track.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        (length + track[track.len() - 1].distance(GOAL)) / GOAL.length()
    });
    ratios.sort_by(f64::total_cmp);
    assert!(ratios[500] <= 1.06, "{}", ratios[500]);
}

#[test]
fn a_field_is_drawn_as_the_trial_asks() {
    // All obstacles get one size, so their zones are known: 8 m for own ship, 25 m for the obstacle, and 25 m of margins.
    let sizes = [0, 1].map(|table| ["min", "max"].map(|end| format!("scatter.{table}.{end}_radius_m=25")));
    let settings: Vec<&str> = sizes.iter().flatten().map(String::as_str).chain(["duration_s=0.1"]).collect();
    for seed in 0..50 {
        let sailed = sail("field", seed, &settings);
        let bodies: Vec<_> = sailed.rows.iter().filter(|row| row.t_s == 0.0 && row.id != "own").collect();
        let (rocks, vessels): (Vec<&&_>, Vec<_>) = bodies.iter().partition(|row| row.speed_mps == 0.0);
        assert_eq!((rocks.len(), vessels.len()), (8, 3));
        assert!(bodies.iter().all(|row| row.position().length() >= 58.0 + 60.0));
        assert!(rocks.iter().all(|row| row.position().distance(GOAL) >= 58.0 + 20.0));
        for vessel in vessels {
            let closing = GOAL.normalize() * 6.0 - unit(vessel.heading_deg) * vessel.speed_mps;
            let time = vessel.position().dot(closing) / closing.length_squared();
            assert!(vessel.position().distance(closing * time) < 1.0);
            assert!((0.199..0.851).contains(&(6.0 * time / GOAL.length())));
        }
    }
}

#[test]
fn the_papers_method_collides_in_the_same_fields() {
    let outcomes =
        in_parallel(1..=40, |seed| sail("field", seed, &["profile=paper"]).summary["outcome"].clone());
    assert!((3..=15).contains(&outcomes.iter().filter(|outcome| *outcome == "collision").count()));
}

#[test]
fn a_seed_gives_the_same_mission_by_option_or_by_key_and_another_seed_does_not() {
    let scratch = Scratch::new();
    let track = |options: &[&str]| {
        scratch.consort(
            &[
                &["run", "fleet", "--headless", "--no-log", "--track", "t.csv", "--set", "duration_s=60"],
                options,
            ]
            .concat(),
        );
        std::fs::read(scratch.path("t.csv")).unwrap()
    };
    assert!(track(&["--seed", "7"]) == track(&["--set", "seed=7"]));
    assert!(track(&["--seed", "7"]) != track(&["--seed", "8"]));
}

#[test]
fn fields_are_crossed_on_a_noisy_radar() {
    let radar = "sensor={ kind = 'radar', range_m = 300, interval_s = 1, position_noise_m = 3, bearing_noise_deg = 0.5, compass_noise_deg = 2 }";
    in_parallel(1..=40, |seed| {
        sail("field", seed, &[radar]).assert_outcome("success");
    });
}

#[test]
fn the_fishing_fleet_is_passed_without_contact_or_grounding() {
    let coast = Coast::read(&bundled("charts/shengsi.geojson"), (122.7, 30.76), 15_000.0);
    let detours = in_parallel(1..=100, |seed| {
        let summary = Scratch::new().summary("fleet", &[&format!("seed={seed}")]);
        assert_eq!(summary["outcome"], "success", "seed {seed}");
        // Own ship and the largest boat touch at 41 m.
        assert!(summary["least_contact_distance_m"].as_f64().unwrap() > 80.0, "seed {seed}");
        assert!(summary["least_land_distance_m"].as_f64().unwrap() > 44.0, "seed {seed}");
        summary["replans"].as_u64().unwrap()
    });
    assert!(detours.iter().sum::<u64>() > 200, "the fleet is hardly in the way");
    let sailed = sail("fleet", 1, &[]);
    assert!(coast.is_cleared_by(&sailed, 44.0) && sailed.least_distance() > 80.0);
}
