//! Seeded families of ship-handling scenarios, judged from the track files alone.
//!
//! `CONSORT_TEST_SEEDS=0..300` selects the cases. With `CONSORT_TEST_TRACKS=FOLDER`, each run's mission, track and log
//! are kept there, so that they can be drawn.

mod alongside;
mod channels;
mod follow;
mod four_ships;
mod harbour;
mod helmsman;
mod real_tracks;
mod ships;
mod survey;
mod tideway;

use std::path::{Path, PathBuf};

use glam::DVec2;

use crate::harness::{MissionRun, mission};

/// A 16 m pilot boat.
const PILOT_BOAT: &str = "{ length_m = 16, top_speed_mps = 11.0, gain_per_s = 0.91667, time_constant_s = 1.75, \
                          cubic_s2 = 10.0, max_rudder_deg = 35, rudder_rate_deg_s = 30 }";
/// A 20 m launch.
const LAUNCH: &str = "{ length_m = 20, top_speed_mps = 14.0, gain_per_s = 0.93333, time_constant_s = 1.71, \
                      cubic_s2 = 9.65, max_rudder_deg = 35, rudder_rate_deg_s = 30 }";

/// The known failures of seeds 0 to 99. In each, `patrol` turns wider than her model and is late onto a line.
const KNOWN_FAILURES: [(&str, u64); 3] =
    [("survey-model-error", 20), ("survey-model-error", 44), ("survey-model-error", 53)];

/// What it means if a check fails, and whether it holds.
type Check = (String, bool);
type SeedChecks = (u64, Vec<Check>);

fn position(point: DVec2) -> String {
    format!("{{ east_m = {:.2}, north_m = {:.2} }}", point.x, point.y)
}

fn positions(points: impl IntoIterator<Item = DVec2>) -> String {
    format!("[{}]", Vec::from_iter(points.into_iter().map(position)).join(", "))
}

/// Where to keep a file of a family's run, if the runs are to be kept.
fn kept_file(family: &str, name: &str) -> Option<PathBuf> {
    let folder = Path::new(&std::env::var_os("CONSORT_TEST_TRACKS")?).join(family);
    std::fs::create_dir_all(&folder).unwrap();
    Some(folder.join(name))
}

/// Runs one case of a family.
fn sail_case(family: &str, seed: u64, text: &str) -> MissionRun {
    let scratch = mission(format!("seed = {seed}\n{text}"));
    let sailed = scratch.sail("m.toml", &[]);
    for (file, extension) in [("m.toml", "toml"), ("track.csv", "csv"), ("events.log", "log")] {
        if let Some(kept) = kept_file(family, &format!("{seed}.{extension}")) {
            std::fs::copy(scratch.path(file), kept).unwrap();
        }
    }
    sailed
}

/// The names of the checks that do not hold, as one line. It is `None` if all hold.
fn failures(seed: u64, checks: &[Check]) -> Option<String> {
    let failed = Vec::from_iter(checks.iter().filter(|(_, holds)| !holds).map(|(check, _)| check.as_str()));
    (!failed.is_empty()).then(|| format!("seed {seed}: {}", failed.join("; ")))
}

/// Takes each failure with whether it is a known one. The known ones are printed.
fn assert_only_known(faults: impl IntoIterator<Item = (String, bool)>) {
    let mut unknown = Vec::new();
    for (fault, is_known) in faults {
        if is_known {
            println!("known failure: {fault}");
        } else {
            unknown.push(fault);
        }
    }
    assert!(unknown.is_empty(), "{}", unknown.join("\n"));
}

/// Takes each family's name, and the checks of each of its seeds.
fn assert_all_hold<const N: usize>(families: [(String, Vec<SeedChecks>); N]) {
    let mut all_faults = Vec::new();
    for (family, results) in families {
        let faults = Vec::from_iter(results.iter().filter_map(|(seed, checks)| {
            Some((
                format!("{family} {}", failures(*seed, checks)?),
                KNOWN_FAILURES.contains(&(&family, *seed)),
            ))
        }));
        println!("{family}: {} of {} fail", faults.len(), results.len());
        all_faults.extend(faults);
    }
    assert_only_known(all_faults);
}
