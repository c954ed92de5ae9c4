//! Each planner layer's time on the paper's scenarios, for the default and each baseline, in one run.
//!
//! Every sample is a fresh process, so the caches are as cold as for a mission's first plan.

use std::process::Command;

use serde_json::Value;

const SAMPLES: usize = 31;
const LAYERS: [&str; 4] = ["chart", "search", "iterate", "refine"];
/// The default often needs only one round, so the iteration's baselines are set against the paper's profile.
const VARIANTS: [&str; 6] = [
    "profile=default",
    "planner.search=plain",
    "profile=paper",
    "profile=paper planner.iteration=fresh",
    "profile=paper planner.iteration=resumed",
    "profile=paper planner.refine=whole",
];

fn layer_times(mission: &str, variant: &str) -> [f64; 4] {
    let output = Command::new(env!("CARGO_BIN_EXE_consort"))
        .args(["plan", mission, "--json"])
        .args(variant.split(' ').flat_map(|setting| ["--set", setting]))
        .output()
        .unwrap();
    assert!(output.status.success(), "{mission} with {variant} has no plan");
    let plan: Value = serde_json::from_slice(&output.stdout).unwrap();
    LAYERS.map(|layer| plan["timing_ms"][layer].as_f64().unwrap())
}

fn median(times: impl Iterator<Item = f64>) -> f64 {
    let mut times: Vec<f64> = times.collect();
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn main() {
    println!("Medians of {SAMPLES}, in ms. A plan is search + iterate + refine.\n");
    println!("| Mission | Variant | {} | plan | × default |\n{}|", LAYERS.join(" | "), "|---".repeat(8));
    for mission in ["paper-1", "paper-2", "paper-3"] {
        // The variants take turns, so that noise on the machine falls on all alike.
        let rounds: Vec<_> =
            (0..SAMPLES).map(|_| VARIANTS.map(|variant| layer_times(mission, variant))).collect();
        let plan = |variant: usize| median(rounds.iter().map(|round| round[variant][1..].iter().sum()));
        for (index, variant) in VARIANTS.iter().enumerate() {
            let layers = [0, 1, 2, 3]
                .map(|layer| format!("{:.2}", median(rounds.iter().map(|round| round[index][layer]))));
            println!(
                "| {mission} | `{variant}` | {} | {:.2} | {:.2} |",
                layers.join(" | "),
                plan(index),
                plan(index) / plan(0)
            );
        }
    }
}
