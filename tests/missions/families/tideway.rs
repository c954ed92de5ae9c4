//! The Tideway family: own ship stands by a ship that is anchored in a current.

use glam::DVec2;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{LAUNCH, PILOT_BOAT, failures, sail_case};
use crate::coast::unit;
use crate::handling::{Hull, percentile};
use crate::harness::{in_parallel, seeds, signed};

const HOLD: f64 = 300.0;
/// Each own ship's `model`, her speed and her hull.
const CRAFT: [(&str, f64, Hull); 3] = [
    ("'boat'", 5.0, Hull { length: 8.45, beam: 2.7 }),
    (PILOT_BOAT, 8.0, Hull { length: 16.0, beam: 4.5 }),
    (LAUNCH, 6.0, Hull { length: 20.0, beam: 5.0 }),
];

fn assert_stems_the_tide(family: &str, extra: &str) {
    let results = in_parallel(seeds(0..24), |seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let &(model, speed, own) = CRAFT.choose(&mut rng).unwrap();
        let length: f64 = rng.random_range(20.0..200.0);
        let ship = Hull { length, beam: 4.0 + length / 7.0 };
        let [set, bearing, heading] = [(); 3].map(|()| rng.random_range(0.0..360.0));
        let start: DVec2 = unit(bearing) * (length / 2.0 + rng.random_range(150.0..800.0));
        let &(station, extent) = [(90, ship.beam), (270, ship.beam), (180, length)].choose(&mut rng).unwrap();
        let text = format!(
            "duration_s = 1500
            target = {{ position = {{ east_m = 0, north_m = 0 }}, course_deg = {}, length_m = {length}, beam_m = {} }}
            station = {{ range_m = {}, bearing_deg = {station}, hold_s = {HOLD} }}
            current = {{ drift_mps = {}, set_deg = {set} }}
            own.model = {model}
            own.speed_mps = {speed}
            own.position = {{ east_m = {}, north_m = {} }}
            own.heading_deg = {heading}\n{extra}",
            (set + 180.0) % 360.0,
            ship.beam,
            extent / 2.0 + rng.random_range(40.0..80.0),
            rng.random_range(0.6..1.5),
            start.x,
            start.y,
        );
        let sailed = sail_case(family, seed, &text);
        let gap = sailed.least_hull_gap(own, "target", ship);
        let turning = sailed.turning().total_deg;
        let off_tide = signed(sailed.of("own").last().unwrap().heading_deg - set - 180.0).abs();
        let checks = [
            (format!("ended with {}", sailed.summary["reason"]), sailed.summary["outcome"] == "success"),
            (format!("came within {gap:.1} m"), gap >= 15.0),
            (format!("turned {turning:.0} deg"), turning < 720.0),
            (format!("lies {off_tide:.0} deg off the tide"), off_tide <= 10.0),
        ];
        (gap, turning, failures(seed, &checks))
    });
    let faults = Vec::from_iter(results.iter().filter_map(|result| result.2.clone()));
    let turning = |share| percentile(results.iter().map(|result| result.1), share);
    println!(
        "{family}: {} of {} fail; least gap {:.1} m; turning {:.0} deg at the median, {:.0} at most",
        faults.len(),
        results.len(),
        percentile(results.iter().map(|result| result.0), 0.0),
        turning(0.5),
        turning(1.0),
    );
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn own_ship_stems_the_tide_beside_an_anchored_ship() {
    assert_stems_the_tide("tideway", "");
}

#[test]
fn own_ship_stems_the_tide_with_a_wrong_model() {
    assert_stems_the_tide("tideway-model-error", "own.model_error = 0.3\n");
}
