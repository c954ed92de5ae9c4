//! The rules of the road: the Imazu cases, and DNV's baseline situations.

use std::collections::BTreeMap;
use std::process::Command;

use crate::run::{Run, consort, headless, real_data};
use crate::stats::{median, table};

const NAUTICAL_MILE: f64 = 1852.0;

/// The rule scores of all encounters so far, by own ship's role.
type Scores = BTreeMap<String, Vec<f64>>;

/// Prints one case, and adds its scores to `all`.
fn row(case: u32, run: &Run, all: &mut Scores) {
    assert!(run.ended_in("success"), "case {case}: {}", run.json["reason"]);
    let mut scores = Vec::new();
    for encounter in run.json["encounters"].as_array().unwrap() {
        if let Some((role, score)) = encounter["role"].as_str().zip(encounter["rule_score"].as_f64()) {
            scores.push(format!("{role} {score:.2}"));
            all.entry(role.into()).or_default().push(score);
        }
    }
    let least = run.figure("/least_contact_distance_m") / NAUTICAL_MILE;
    println!("| {case} | {least:.2} | {} |", scores.join(", "));
}

/// Prints the time that the Imazu set takes, beside that of the binary that `CONSORT_BASELINE` names.
fn compare_with_baseline() {
    let Some(baseline) = std::env::var_os("CONSORT_BASELINE") else { return };
    let (mut ours, mut theirs) = (0.0, 0.0);
    for case in 1..=22 {
        let mut command = headless(&format!("imazu-{case:02}"), &[]);
        theirs += Run::of(Command::new(&baseline).args(command.get_args())).seconds;
        ours += Run::of(&mut command).seconds;
    }
    table("The Imazu set, s | The baseline, s | Ratio");
    println!("| {ours:.1} | {theirs:.1} | {:.1} |", ours / theirs);
}

pub fn encounters() {
    compare_with_baseline();
    let mut all = Scores::new();
    table("Imazu case | Least distance, NM | Rule scores");
    for case in 1..=22 {
        row(case, &Run::of(&mut headless(&format!("imazu-{case:02}"), &[])), &mut all);
    }
    if let Some(situations) = real_data("encounters/dnv") {
        table("DNV situation | Least distance, NM | Rule scores");
        let folder = tempfile::tempdir().unwrap();
        for case in (1..=55).step_by(2) {
            let situation = situations.join(format!("traffic_situation_{case:02}.json"));
            Run::of(
                consort(&["import", "--to", "m.toml", "--force"], &[]).arg(situation).current_dir(&folder),
            );
            row(case, &Run::of(headless("m.toml", &[]).current_dir(&folder)), &mut all);
        }
    }
    table("Own ship's role | Encounters | Median score | Under 0.5");
    for (role, scores) in all {
        let low = scores.iter().filter(|&&score| score < 0.5).count();
        println!("| {role} | {} | {:.2} | {low} |", scores.len(), median(scores));
    }
}
