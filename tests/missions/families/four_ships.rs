//! The Four ships family: open water, and four ships on nearly colliding courses. The witness is a plotted alteration.

use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{assert_all_hold, position, positions, sail_case};
use crate::coast::unit;
use crate::handling::percentile;
use crate::harness::{NAUTICAL_MILE, in_parallel, seeds};

const SPEED: f64 = 7.2;
const PASSAGE_TIME: f64 = 1800.0;
/// The witness must pass every ship at this distance, which leaves a margin for a real ship's turn.
const WITNESS_DISTANCE: f64 = 0.7 * NAUTICAL_MILE;

struct Other {
    start: DVec2,
    course_deg: f64,
    speed: f64,
}

/// Whether one alteration of 30 to 60° to starboard, or half speed, passes all the `others` clear.
fn has_witness(others: &[Other]) -> bool {
    let actions = [(30.0, 1.0), (45.0, 1.0), (60.0, 1.0), (0.0, 0.5)];
    let is_clear = |(degrees, share): (f64, f64), duration: f64| {
        let mut own = DVec2::ZERO;
        (0..).map(|step| 5.0 * f64::from(step)).take_while(|time| *time < 1.5 * PASSAGE_TIME).all(|time| {
            let to_goal = (DVec2::Y * SPEED * PASSAGE_TIME - own).clamp_length_max(5.0 * SPEED);
            own += if (60.0..60.0 + duration).contains(&time) {
                unit(degrees) * share * 5.0 * SPEED
            } else {
                to_goal
            };
            others.iter().all(|other| {
                own.distance(other.start + unit(other.course_deg) * other.speed * time) >= WITNESS_DISTANCE
            })
        })
    };
    actions.into_iter().any(|action| (2..=12).any(|step| is_clear(action, 90.0 * f64::from(step))))
}

fn assert_passes_without_turning_about(family: &str, extra: &str, contact_keys: &str) {
    let results = in_parallel(seeds(0..20), |seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut draw = || {
            let time = rng.random_range(700.0..1300.0);
            let (course_deg, speed) = (rng.random_range(30.0..330.0), SPEED * rng.random_range(0.7..1.2));
            let miss = unit(rng.random_range(0.0..360.0)) * rng.random_range(0.0..400.0);
            Other { start: (DVec2::Y * SPEED - unit(course_deg) * speed) * time + miss, course_deg, speed }
        };
        let others =
            std::iter::repeat_with(|| [(); 4].map(|()| draw())).find(|others| has_witness(others)).unwrap();
        let contact = |Other { start, course_deg, speed }: &Other| {
            format!(
                "[[contact]]\nposition = {}\ncourse_deg = {course_deg}\nspeed_mps = {speed}\nradius_m = 110\n{contact_keys}",
                position(*start)
            )
        };
        let text = format!(
            "duration_s = 3600\nown.model = 'cargo'\nown.speed_mps = {SPEED}\nown.position = {}\ntransit.waypoints = {}\n{extra}{}",
            position(DVec2::ZERO),
            positions([DVec2::Y * SPEED * PASSAGE_TIME]),
            String::from_iter(others.iter().map(contact))
        );
        let sailed = sail_case(family, seed, &text);
        let checks = vec![
            (format!("ended with {}", sailed.summary["reason"]), sailed.summary["outcome"] == "success"),
            (
                format!("passed at {:.0} m", sailed.least_distance()),
                sailed.least_distance() >= 0.4 * NAUTICAL_MILE,
            ),
        ];
        ((seed, checks), [sailed.swing_deg(), sailed.turning().total_deg, sailed.duration() / PASSAGE_TIME])
    });
    let figure = |index: usize, share| percentile(results.iter().map(|result| result.1[index]), share);
    let over_150 = |index: usize| results.iter().filter(|result| result.1[index] > 150.0).count();
    println!(
        "{family}: {} of {} swing over 150 deg, and {} turn over 150 deg in all; at the median {:.0} deg in all, and {:.2} times as long",
        over_150(0),
        results.len(),
        over_150(1),
        figure(1, 0.5),
        figure(2, 0.5),
    );
    assert!(10 * over_150(0) <= results.len());
    assert_all_hold([(family.to_string(), results.into_iter().map(|result| result.0).collect())]);
}

#[test]
fn four_ships_are_passed_without_turning_about() {
    assert_passes_without_turning_about("four-ships", "", "");
}

#[test]
fn four_ships_are_passed_with_a_wrong_model() {
    assert_passes_without_turning_about("four-ships-model-error", "own.model_error = 0.3\n", "");
}

#[test]
fn four_ships_that_react_are_passed() {
    assert_passes_without_turning_about("four-ships-reacting", "", "reacts = true\n");
}
