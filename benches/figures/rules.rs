//! The rules of the road: the Imazu cases, and DNV's baseline situations.

use std::fs;

use crate::run::{Run, consort, headless, real_data};
use crate::stats::{mean, percentiles, table};

const NAUTICAL_MILE: f64 = 1852.0;
const ROLES: [&str; 5] = ["head-on", "give way", "overtaking", "stand on", "overtaken"];

fn row(name: &str, runs: &[Run]) {
    let arrivals = runs.iter().filter(|run| run.ended_in("success")).count();
    let [least] =
        percentiles(runs.iter().map(|run| run.figure("/least_contact_distance_m") / NAUTICAL_MILE), [0]);
    let scores = ROLES.map(|role| {
        let encounters = runs.iter().flat_map(|run| run.json["encounters"].as_array().unwrap());
        let scores = Vec::from_iter(
            encounters.filter(|it| it["role"] == role).filter_map(|it| it["rule_score"].as_f64()),
        );
        if scores.is_empty() {
            return String::new();
        }
        format!("{:.2} ({:.2})", mean(scores.clone()), percentiles(scores, [0])[0])
    });
    println!("| {name} | {arrivals} of {} | {least:.2} | {} |", runs.len(), scores.join(" | "));
}

pub fn encounters() {
    println!("\nThe mean rule score in each role, and in brackets the lowest.");
    table(&format!("Cases | Arrivals | Least distance, NM | {}", ROLES.join(" | ")));
    row(
        "Imazu",
        &Vec::from_iter((1..=22).map(|case| Run::of(&mut headless(&format!("imazu-{case:02}"), &[])))),
    );
    let Some(situations) = real_data("encounters/dnv") else { return };
    let folder = tempfile::tempdir().unwrap();
    let files = fs::read_dir(situations).unwrap().map(|entry| entry.unwrap().path());
    let runs = files.filter(|path| path.extension().is_some_and(|end| end == "json")).map(|path| {
        Run::of(consort(&["import", "--to", "m.toml", "--force"], &[]).arg(path).current_dir(&folder));
        Run::of(headless("m.toml", &[]).current_dir(&folder))
    });
    row("DNV", &Vec::from_iter(runs));
}
