//! The rules of the road: the Imazu cases, and DNV's baseline situations.

use crate::run::{Run, consort, headless, real_data};
use crate::stats::table;

const NAUTICAL_MILE: f64 = 1852.0;

fn row(case: u32, run: &Run) {
    assert!(run.ended_in("success"), "case {case}: {}", run.json["reason"]);
    let scores = run.json["encounters"].as_array().unwrap().iter().filter_map(|encounter| {
        Some(format!("{} {:.2}", encounter["role"].as_str()?, encounter["rule_score"].as_f64()?))
    });
    let least = run.figure("/least_contact_distance_m") / NAUTICAL_MILE;
    println!("| {case} | {least:.2} | {} |", Vec::from_iter(scores).join(", "));
}

pub fn encounters() {
    table("Imazu case | Least distance, NM | Rule scores");
    for case in 1..=22 {
        row(case, &Run::of(&mut headless(&format!("imazu-{case:02}"), &[])));
    }
    let Some(situations) = real_data("encounters/dnv") else { return };
    table("DNV situation | Least distance, NM | Rule scores");
    let folder = tempfile::tempdir().unwrap();
    for case in (1..=55).step_by(2) {
        let situation = situations.join(format!("traffic_situation_{case:02}.json"));
        Run::of(consort(&["import", "--to", "m.toml", "--force"], &[]).arg(situation).current_dir(&folder));
        row(case, &Run::of(headless("m.toml", &[]).current_dir(&folder)));
    }
}
