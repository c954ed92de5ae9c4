//! The avoidance paper's trial. The paper shows one run, which arrives, and gives no statistics.
//!
//! It does not say how its three vessels are placed, so they are tried both aimed at own ship and at random.

use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::run::{Run, headless};
use crate::stats::{length, percentiles, table};

const SEEDS: u64 = 1000;
const GOAL: DVec2 = DVec2::new(930.0, 950.0);
/// The least distance from own ship's start to a vessel's edge: her radius and the default `start_gap_m`.
const START_GAP: f64 = 8.0 + 85.0;

/// Settings that replace the aimed vessels of `field` with three of the same sizes and speeds, placed anywhere
/// among the rocks and on any course.
fn random_vessels(seed: u64) -> Vec<String> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut vessels = Vec::new();
    while vessels.len() < 3 {
        let position = DVec2::new(rng.random_range(50.0..950.0), rng.random_range(50.0..950.0));
        let radius: f64 = rng.random_range(4.0..=29.0);
        let speed: f64 = rng.random_range(1.0..=10.0);
        let course: f64 = rng.random_range(0.0..360.0);
        if position.length() - radius >= START_GAP {
            let position = format!("{{ east_m = {}, north_m = {} }}", position.x, position.y);
            vessels.push(format!(
                "{{ position = {position}, radius_m = {radius}, speed_mps = {speed}, course_deg = {course} }}"
            ));
        }
    }
    vec!["scatter.1.count=0".into(), format!("contact=[{}]", vessels.join(", "))]
}

fn row(placement: &str, profile: &str, vessels: fn(u64) -> Vec<String>) {
    let run_seed = |seed| {
        let mut settings = vessels(seed);
        settings.extend([format!("profile={profile}"), format!("seed={seed}")]);
        let settings = Vec::from_iter(settings.iter().map(String::as_str));
        let (run, rows) = Run::tracked(&mut headless("field", &settings));
        let own = rows.iter().filter(|row| row.id == "own");
        let track = Vec::from_iter(own.map(|row| row.position()).chain([GOAL]));
        (run, length(&track) / GOAL.length())
    };
    let runs: Vec<_> = (1..=SEEDS).into_par_iter().map(run_seed).collect();
    let ending = |outcome| runs.iter().filter(move |(run, _)| run.ended_in(outcome));
    let [median, long] = percentiles(ending("success").map(|&(_, ratio)| ratio), [50, 95]);
    println!(
        "| {placement} | `{profile}` | {SEEDS} | {} | {} | {median:.3} | {long:.3} |",
        ending("collision").count(),
        ending("success").count()
    );
}

pub fn trial() {
    table(
        "Vessels | Profile | Runs | Collisions | Arrivals | Track ÷ straight line: median | 95th percentile",
    );
    for profile in ["default", "paper"] {
        row("Aimed at own ship", profile, |_| Vec::new());
        row("At random", profile, random_vessels);
    }
}
