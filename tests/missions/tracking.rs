//! The intercept on noisy, sparse and curving reports.

use crate::harness::{Scratch, mission};

fn chase(target: &str) -> Scratch {
    mission(format!(
        "own = {{ position = {{ east_m = 0, north_m = 0 }}, heading_deg = 0 }}
        station = {{ range_m = 400, hold_s = 120 }}
        target = {{ position = {{ east_m = 3000, north_m = 6000 }}, course_deg = 90, {target} }}"
    ))
}

#[test]
fn noise_causes_no_replans_except_those_that_correct_the_first_report() {
    let scratch = chase("speed_mps = 5");
    let exact = scratch.sail("m.toml", &[]).settled_at(180.0);
    for interval in [0.1, 1.0, 30.0] {
        for seed in 1..=3 {
            let sensor = format!(
                "sensor={{ position_noise_m = 10, course_noise_deg = 4, speed_noise_mps = 0.3, interval_s = {interval} }}"
            );
            let sailed = scratch.sail("m.toml", &[&sensor, &format!("seed={seed}")]);
            assert!(
                sailed.assert_outcome("success").summary["replans"].as_u64().unwrap() <= 2,
                "{}",
                sailed.log
            );
            assert!(sailed.summary["time_to_station_s"].as_f64().unwrap() < exact + 60.0, "{}", sailed.log);
        }
    }
}

#[test]
fn a_turning_target_is_met_on_her_curve_with_one_replan() {
    for (rate, bearing) in [(0.1, 180.0), (-0.1, 90.0), (0.12, 0.0)] {
        let scratch = chase(&format!("speed_mps = 8, turn_rate_deg_s = {rate}"));
        let sailed = scratch.sail("m.toml", &[&format!("station.bearing_deg={bearing}")]);
        assert_eq!(sailed.assert_outcome("success").summary["replans"], 1, "{}", sailed.log);
        assert!(sailed.settled_at(bearing) < 520.0, "{}", sailed.log);
    }
}
