//! The avoidance paper's trial. It shows one run, which arrives, and gives no statistics.

use glam::DVec2;
use rayon::prelude::*;

use crate::run::{Run, headless};
use crate::stats::{length, percentiles, table};

const SEEDS: u64 = 1000;
const GOAL: DVec2 = DVec2::new(930.0, 950.0);

pub fn trial() {
    table("Profile | Runs | Collisions | Arrivals | Track ÷ straight line: median | 95th percentile");
    for profile in ["default", "paper"] {
        let sail = |seed| {
            let (run, rows) = Run::tracked(&mut headless(
                "field",
                &[&format!("profile={profile}"), &format!("seed={seed}")],
            ));
            let track = Vec::from_iter(
                rows.iter().filter(|row| row.id == "own").map(|row| row.position()).chain([GOAL]),
            );
            (run, length(&track) / GOAL.length())
        };
        let runs: Vec<_> = (1..=SEEDS).into_par_iter().map(sail).collect();
        let ending = |outcome| runs.iter().filter(move |(run, _)| run.ended_in(outcome));
        let [usual, long] = percentiles(ending("success").map(|&(_, ratio)| ratio), [50, 95]);
        println!(
            "| `{profile}` | {SEEDS} | {} | {} | {usual:.3} | {long:.3} |",
            ending("collision").count(),
            ending("success").count()
        );
    }
    println!("| Paper | 1 | 0 | 1 | | |");
}
