//! How quickly real charts open and pan.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use crate::peers::coasts::mission;
use crate::pty::Launch;
use crate::run::{Run, consort, real_data};
use crate::stats::{median, milliseconds, percentiles, table, timed};

const SAMPLES: usize = 3;
/// This is longer than the console's minimum time between frames.
const BETWEEN_KEYS: Duration = Duration::from_millis(150);
const NO_FRAME_AFTER: Duration = Duration::from_millis(500);
/// Each chart, with own ship's model and her starting latitude and longitude.
const CHARTS: [(&str, &str, [f64; 2]); 5] = [
    ("stockholm_osm.geojson", "patrol", [59.30, 19.20]),
    ("stockholm_osm.geojson", "boat", [59.30, 19.20]),
    ("enc/US5MA12M/US5MA12M.000", "patrol", [42.325, -70.86]),
    ("enc/US4MD81M/US4MD81M.000", "patrol", [38.95, -76.39]),
    ("enc/US4MD81M/US4MD81M.000", "boat", [38.95, -76.39]),
];

/// Returns the milliseconds to the first frame, and from each key to its frame, on a terminal of 120 × 40.
fn console(mission: &Path) -> (f64, Vec<f64>) {
    let (mut session, opening) =
        timed(|| Launch::new(&["run", "--no-log", mission.to_str().unwrap()]).open());
    // Paused, so that only keys cause frames.
    session.press(" ");
    let mut press = |key: char| {
        while session.read_for(BETWEEN_KEYS) > 0 {}
        let (pressed, before) = (Instant::now(), session.output.len());
        session.press(&key.to_string());
        // In empty water a pan changes nothing, and nothing is drawn.
        session.read_until("a frame", |session| {
            session.output.len() > before || pressed.elapsed() > NO_FRAME_AFTER
        });
        (session.output.len() > before).then(|| milliseconds(pressed.elapsed()))
    };
    // Round a square at each zoom, from a few miles out to the whole chart.
    "----".chars().filter_map(&mut press).for_each(drop);
    (opening, "hklj-".repeat(7).chars().filter_map(press).collect())
}

pub fn real_charts() {
    let Some(folder) = real_data("charts") else { return };
    table("Chart | Model | Read and grid, s | Peak MB | First frame, s | Key to frame, ms | Slowest");
    let file = tempfile::NamedTempFile::new().unwrap();
    for (chart, model, start) in CHARTS {
        fs::write(&file, mission(&folder.join(chart), model, start)).unwrap();
        let runs = Vec::from_iter((0..SAMPLES).map(|_| Run::of(consort(&["check"], &[]).arg(file.path()))));
        let (seconds, memory) =
            (median(runs.iter().map(|run| run.seconds)), median(runs.iter().map(|run| run.peak_mb)));
        let (opening, frames) = console(file.path());
        let (name, [usual, slowest]) =
            (Path::new(chart).file_name().unwrap().display(), percentiles(frames, [50, 100]));
        println!(
            "| {name} | `{model}` | {seconds:.2} | {memory:.0} | {:.2} | {usual:.1} | {slowest:.0} |",
            opening / 1e3
        );
    }
}
