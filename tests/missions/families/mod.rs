//! Seeded families of ship-handling scenarios, judged from the track files alone.
//!
//! `CONSORT_TEST_SEEDS=0..300` selects the cases. With `CONSORT_TEST_TRACKS=FOLDER`, each run's mission, track and log
//! are kept there, so that they can be drawn.

mod alongside;
mod follow;
mod helmsman;
mod real_tracks;
mod tideway;

use std::path::Path;

use crate::harness::{MissionRun, mission};

/// A 16 m pilot boat.
const PILOT_BOAT: &str = "{ length_m = 16, top_speed_mps = 11.0, gain_per_s = 0.91667, time_constant_s = 1.75, \
                          cubic_s2 = 10.0, max_rudder_deg = 35, rudder_rate_deg_s = 30 }";
/// A 20 m launch.
const LAUNCH: &str = "{ length_m = 20, top_speed_mps = 14.0, gain_per_s = 0.93333, time_constant_s = 1.71, \
                      cubic_s2 = 9.65, max_rudder_deg = 35, rudder_rate_deg_s = 30 }";

/// Runs one case of a family.
fn sail_case(family: &str, seed: u64, text: &str) -> MissionRun {
    let scratch = mission(format!("seed = {seed}\n{text}"));
    let sailed = scratch.sail("m.toml", &[]);
    if let Some(folder) = std::env::var_os("CONSORT_TEST_TRACKS") {
        let folder = Path::new(&folder).join(family);
        std::fs::create_dir_all(&folder).unwrap();
        for (file, extension) in [("m.toml", "toml"), ("track.csv", "csv"), ("events.log", "log")] {
            std::fs::copy(scratch.path(file), folder.join(format!("{seed}.{extension}"))).unwrap();
        }
    }
    sailed
}

/// The names of the checks that do not hold, as one line. It is `None` if all hold.
fn failures(seed: u64, checks: &[(String, bool)]) -> Option<String> {
    let failed = Vec::from_iter(checks.iter().filter(|(_, holds)| !holds).map(|(check, _)| check.as_str()));
    (!failed.is_empty()).then(|| format!("seed {seed}: {}", failed.join("; ")))
}
