//! The Alongside family: a pilot boat takes station 40 m off the side of a large ship, from any bearing.

use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{PILOT_BOAT, failures, sail_case};
use crate::coast::unit;
use crate::handling::{Hull, percentile};
use crate::harness::{in_parallel, seeds};

fn assert_comes_alongside(family: &str, extra: &str) {
    let results = in_parallel(seeds(0..24), |seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let length: f64 = rng.random_range(180.0..330.0);
        let ship = Hull { length, beam: length / rng.random_range(5.8..7.2) };
        let [course, bearing, heading] = [(); 3].map(|()| rng.random_range(0.0..360.0));
        let start: DVec2 = unit(bearing) * rng.random_range(500.0..2000.0);
        let text = format!(
            "duration_s = 1200
            target = {{ position = {{ east_m = 0, north_m = 0 }}, course_deg = {course}, speed_mps = {}, length_m = {length}, beam_m = {} }}
            station = {{ range_m = {}, bearing_deg = {}, hold_s = 60 }}
            own.model = {PILOT_BOAT}
            own.position = {{ east_m = {}, north_m = {} }}
            own.heading_deg = {heading}\n{extra}",
            rng.random_range(2.0..7.0),
            ship.beam,
            ship.beam / 2.0 + 40.0,
            if rng.random() { 90 } else { 270 },
            start.x,
            start.y,
        );
        let sailed = sail_case(family, seed, &text);
        let gap = sailed.least_hull_gap(Hull { length: 16.0, beam: 4.5 }, "target", ship);
        let checks = [
            (format!("ended with {}", sailed.summary["reason"]), sailed.summary["outcome"] == "success"),
            (format!("came within {gap:.1} m"), gap >= 15.0),
        ];
        (gap, sailed.turning(), failures(seed, &checks))
    });
    let faults = Vec::from_iter(results.iter().filter_map(|result| result.2.clone()));
    let turning = |share| percentile(results.iter().map(|result| result.1.total_deg), share);
    println!(
        "{family}: {} of {} fail; least gap {:.1} m; turning {:.0} deg at the median, {:.0} at most; {} have a round turn",
        faults.len(),
        results.len(),
        percentile(results.iter().map(|result| result.0), 0.0),
        turning(0.5),
        turning(1.0),
        results.iter().filter(|result| result.1.has_round_turn).count()
    );
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_pilot_boat_comes_alongside_from_any_bearing() {
    assert_comes_alongside("alongside", "");
}

#[test]
fn a_pilot_boat_comes_alongside_in_a_current_with_a_wrong_model_and_a_noisy_fix() {
    assert_comes_alongside(
        "alongside-disturbed",
        "own.model_error = 0.3\nsensor.own_position_noise_m = 1\ncurrent.drift_mps = 0.7\n",
    );
}
