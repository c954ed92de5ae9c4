//! The time of one decision among 10, 100 and 1,000 contacts.
//!
//! Own ship crosses a square of rocks and wandering vessels, all of them in sight, and spends much of the way on
//! detours. A decision is a whole step of the engine in which the avoidance runs, the tracker's work included.

use crate::run::{Run, headless};
use crate::stats::{median, table};

const COUNTS: [u32; 3] = [10, 100, 1000];
const SEEDS: u32 = 9;
/// Each model, and the factor by which the paper's field is enlarged for it. A cargo ship's turns take longest to simulate.
const SHIPS: [(&str, f64); 2] = [("kinematic", 1.0), ("cargo", 12.0)];
/// The paper's trial has 11 obstacles in 0.8 km².
const PER_KM2: f64 = 14.0;

/// Returns the median, the 90th percentile and the maximum of the decision times, in ms.
fn decision_times((model, scale): (&str, f64), count: u32, seed: u32) -> [f64; 3] {
    let place = |along: f64| format!("{{ east_m = {0}, north_m = {0} }}", along * scale);
    let half = 500.0 * (f64::from(count) / PER_KM2).sqrt();
    let corners = format!(
        "corners = [{}, {}], start_gap_m = {}",
        place(470.0 - half),
        place(470.0 + half),
        85.0 * scale
    );
    let scatter = |kind| format!("{{ kind = '{kind}', count = {}, {corners} }}", count / 2);
    let settings = [
        format!("own={{ model = '{model}', speed_mps = 6, position = {} }}", place(0.0)),
        format!("transit={{ waypoints = [{}] }}", place(940.0)),
        format!("scatter=[{}, {}]", scatter("rock"), scatter("fishing")),
        "duration_s=900".into(),
        "sensor={}".into(),
        "avoidance={}".into(),
    ];
    let run = Run::of(
        headless("field", &settings.each_ref().map(String::as_str)).args(["--seed", &seed.to_string()]),
    );
    ["p50", "p90", "max"].map(|field| run.figure(&format!("/decision_ms/{field}")))
}

pub fn decisions() {
    table("Model | Contacts | Median, ms | 90th percentile | Slowest | Median × that of 10");
    for ship in SHIPS {
        // The counts take turns, so that noise on the machine falls on all alike.
        let rounds: Vec<_> =
            (1..=SEEDS).map(|seed| COUNTS.map(|count| decision_times(ship, count, seed))).collect();
        let median = |count: usize, field: usize| median(rounds.iter().map(|round| round[count][field]));
        for (index, count) in COUNTS.iter().enumerate() {
            let [p50, p90, max] = [0, 1, 2].map(|field| median(index, field));
            println!(
                "| `{}` | {count} | {p50:.3} | {p90:.3} | {max:.2} | {:.1} |",
                ship.0,
                p50 / median(0, 0)
            );
        }
    }
}
