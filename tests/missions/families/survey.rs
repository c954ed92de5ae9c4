//! The Survey family: three lines at a fixed speed. The witness is the same ship, on waypoints round each craft.

use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::ships::SHIPS;
use super::{assert_all_hold, position, positions, sail_case};
use crate::coast::unit;
use crate::handling::percentile;
use crate::harness::{MissionRun, in_parallel, mission, seeds};

/// A line is run where own ship is within this distance of it.
const SWATH: f64 = 10.0;

/// The share of the `lines`, less a tenth at each end, that own ship ran.
fn share_run(sailed: &MissionRun, lines: &[[DVec2; 2]]) -> f64 {
    const PIECES: usize = 200;
    let mut is_run = vec![false; lines.len() * PIECES];
    for row in sailed.of("own") {
        for (index, &[from, to]) in lines.iter().enumerate() {
            let share = ((row.position() - from).dot(to - from) / from.distance_squared(to) - 0.1) / 0.8;
            if (0.0..1.0).contains(&share)
                && (row.position() - from).perp_dot((to - from).normalize()).abs() <= SWATH
            {
                is_run[index * PIECES + (share * PIECES as f64) as usize] = true;
            }
        }
    }
    is_run.iter().filter(|&&is_run| is_run).count() as f64 / is_run.len() as f64
}

fn assert_runs_the_lines(family: &str, extra: &str) {
    let results = in_parallel(seeds(0..9), |seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let ship = &SHIPS[seed as usize % 3];
        let size = ship.length.max(15.0);
        let course = rng.random_range(0.0..360.0);
        let ahead = unit(course) * size * rng.random_range(60.0..90.0);
        let across =
            unit(course + if rng.random() { 90.0 } else { -90.0 }) * size * rng.random_range(9.0..15.0);
        let lines = [[DVec2::ZERO, ahead], [across + ahead, across], [2.0 * across, 2.0 * across + ahead]];
        let drift = if rng.random() { rng.random_range(0.3..1.0) } else { 0.0 };
        let keys = format!(
            "duration_s = {:.0}\n{}own.position = {}\nown.heading_deg = {course}\navoidance.hold_speed = true\n\
             transit.arrive_m = {}\ncurrent.drift_mps = {drift}\n{extra}",
            7.0 * ahead.length() / ship.speed,
            ship.keys(),
            position(DVec2::ZERO),
            size * rng.random_range(0.25..1.5),
        );

        let mut craft = String::new();
        let mut witness_waypoints = Vec::new();
        for [from, to] in lines {
            let place = from.lerp(to, rng.random_range(0.3..0.7));
            let radius: f64 = rng.random_range(5.0..20.0);
            craft += &format!("[[contact]]\nposition = {}\nradius_m = {radius}\n", position(place));
            let along = (to - from).normalize();
            let berth = radius + 2.0 * size;
            let run = along * (berth + 4.0 * size);
            witness_waypoints.extend([from, place - run, place - along.perp() * berth, place + run, to]);
        }
        let witness = format!(
            "seed = {seed}\ntransit.follow_legs = true\ntransit.waypoints = {}\n{keys}",
            positions(witness_waypoints.into_iter().skip(1))
        );
        let witness = share_run(&mission(witness).sail("m.toml", &[]), &lines);

        let text = format!(
            "transit.follow_legs = true\ntransit.waypoints = {}\n{keys}",
            positions(lines.into_iter().flatten().skip(1))
        );
        let clear = sail_case(&format!("{family}-clear"), seed, &text);
        let sailed = sail_case(family, seed, &format!("{text}{craft}"));
        let [ran_clear, ran] = [&clear, &sailed].map(|run| share_run(run, &lines));
        let mut checks = vec![
            (format!("ran {ran_clear:.3} with nothing in the way"), ran_clear >= 0.98),
            (format!("ran {ran:.2}, and the witness {witness:.2}"), ran >= 0.9 * witness),
        ];
        for run in [&clear, &sailed] {
            checks
                .push((format!("ended with {}", run.summary["reason"]), run.summary["outcome"] == "success"));
            checks.push(("made a round turn".into(), run.summary["round_turns"] == 0));
        }
        ((seed, checks), [ran_clear, ran, witness])
    });
    let figure =
        |index: usize, share| 100.0 * percentile(results.iter().map(|result| result.1[index]), share);
    println!(
        "{family}: least run with nothing in the way {:.1}%; with craft {:.0}% at the median, the witness {:.0}%",
        figure(0, 0.0),
        figure(1, 0.5),
        figure(2, 0.5)
    );
    assert_all_hold([(family.to_string(), results.into_iter().map(|result| result.0).collect())]);
}

#[test]
fn survey_lines_are_run_and_rejoined() {
    assert_runs_the_lines("survey", "");
}

#[test]
fn survey_lines_are_run_with_a_wrong_model() {
    assert_runs_the_lines("survey-model-error", "own.model_error = 0.3\n");
}
