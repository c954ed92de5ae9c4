//! The time of one decision among 10, 100 and 1,000 contacts, in one run.
//!
//! Own ship crosses a square of rocks and wandering vessels, all of them in sight, and spends much of the way on
//! detours. A decision is a whole step of the engine in which the machine runs, the tracker's work included.

use std::process::Command;

use serde_json::Value;

const COUNTS: [u32; 3] = [10, 100, 1000];
const SEEDS: u32 = 9;
/// The paper's trial has 11 obstacles in 0.8 km².
const PER_KM2: f64 = 14.0;

/// The 50th and 90th percentiles and the most, in ms.
fn decision_times(count: u32, seed: u32) -> [f64; 3] {
    let half = 500.0 * (f64::from(count) / PER_KM2).sqrt();
    let [low, high] = [470.0 - half, 470.0 + half];
    let scatter = |kind, count| {
        let corners =
            format!("[{{ east_m = {low}, north_m = {low} }}, {{ east_m = {high}, north_m = {high} }}]");
        format!("{{ kind = '{kind}', count = {count}, corners = {corners} }}")
    };
    let contacts = format!("scatter=[{}, {}]", scatter("rock", count / 2), scatter("fishing", count / 2));
    let output = Command::new(env!("CARGO_BIN_EXE_consort"))
        .args(["run", "field", "--json", "--no-log", "--seed", &seed.to_string()])
        .args(["--set", "sensor={}", "--set", "avoidance={}", "--set", &contacts])
        .output()
        .unwrap();
    let summary: Value = serde_json::from_slice(&output.stdout).unwrap();
    ["p50", "p90", "max"].map(|field| summary["decision_ms"][field].as_f64().unwrap())
}

fn main() {
    // The counts take turns, so that noise on the machine falls on all alike.
    let rounds: Vec<_> = (1..=SEEDS).map(|seed| COUNTS.map(|count| decision_times(count, seed))).collect();
    let median = |count: usize, field: usize| {
        let mut times: Vec<f64> = rounds.iter().map(|round| round[count][field]).collect();
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    };
    println!("Medians over {SEEDS} passages, in ms.\n");
    println!("| Contacts | p50 | p90 | slowest | p90 × that of 10 |\n{}|", "|---".repeat(5));
    for (index, count) in COUNTS.iter().enumerate() {
        let [p50, p90, max] = [0, 1, 2].map(|field| median(index, field));
        println!("| {count} | {p50:.3} | {p90:.3} | {max:.3} | {:.1} |", p90 / median(0, 1));
    }
}
