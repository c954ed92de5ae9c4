//! The time and memory that a chart takes as its grid grows, and how quickly real charts open and pan.
//!
//! The second part needs the real data in `CONSORT_TEST_DATA`.

mod measure;

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use measure::{Run, consort};
use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use serde_json::Value;

const SAMPLES: usize = 7;
/// Longer than the console's least time between frames.
const BETWEEN_KEYS: Duration = Duration::from_millis(150);
const NO_FRAME_AFTER: Duration = Duration::from_millis(500);
/// A chart, a model, and where she starts.
const CHARTS: [(&str, &str, [f64; 2]); 5] = [
    ("stockholm_osm.geojson", "patrol", [59.30, 19.20]),
    ("stockholm_osm.geojson", "boat", [59.30, 19.20]),
    ("enc/US5MA12M/US5MA12M.000", "patrol", [42.325, -70.86]),
    ("enc/US4MD81M/US4MD81M.000", "patrol", [38.95, -76.39]),
    ("enc/US4MD81M/US4MD81M.000", "boat", [38.95, -76.39]),
];

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn runs(args: &[&str], mission: &Path) -> Vec<Run> {
    (0..SAMPLES).map(|_| consort(args, mission)).collect()
}

fn growing_grid() {
    println!("| Cells | `cell_m` | Chart | Plan | Peak memory |\n|---|---|---|---|---|");
    for times in [1.0_f64, 10.0, 100.0] {
        let cell = 94.0 / times.sqrt();
        let runs = runs(&["plan", "--json", "--set", &format!("chart.cell_m={cell}")], Path::new("paper-1"));
        let time = |layers: &[&str]| {
            median(runs.iter().map(|run| {
                let plan: Value = serde_json::from_slice(&run.output).unwrap();
                layers.iter().map(|layer| plan["timing_ms"][layer].as_f64().unwrap()).sum()
            }))
        };
        let (chart, plan) = (time(&["chart"]), time(&["search", "iterate", "refine"]));
        let memory = median(runs.iter().map(|run| run.peak_mb));
        println!("| × {times} | {cell:.1} | {chart:.0} ms | {plan:.0} ms | {memory:.0} MB |");
    }
}

/// On a terminal of 120 × 40: the seconds to the first frame, and the milliseconds from each key to its frame.
fn console(mission: &Path) -> (f64, Vec<f64>) {
    let pty = native_pty_system().openpty(PtySize { rows: 40, cols: 120, ..PtySize::default() }).unwrap();
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_consort"));
    command.args(["run", "--no-log", mission.to_str().unwrap()]);
    command.env("TERM", "xterm-256color");
    command.env("LC_ALL", "C.UTF-8");
    let began = Instant::now();
    let mut child = pty.slave.spawn_command(command).unwrap();
    let (mut line, mut keyboard) =
        (pty.master.try_clone_reader().unwrap(), pty.master.take_writer().unwrap());
    let (sender, output) = mpsc::channel();
    thread::spawn(move || {
        let mut chunk = [0; 1 << 16];
        while let Ok(length @ 1..) = line.read(&mut chunk)
            && sender.send((Instant::now(), String::from_utf8_lossy(&chunk[..length]).into_owned())).is_ok()
        {
        }
    });
    let next = || output.recv_timeout(Duration::from_secs(60)).expect("the console drew nothing");
    let (opened, _) = std::iter::repeat_with(next).find(|(_, text)| text.contains("quit")).unwrap();
    // Paused, so that only keys cause frames.
    write!(keyboard, " ").unwrap();
    let mut press = |key: char| {
        while output.recv_timeout(BETWEEN_KEYS).is_ok() {}
        let pressed = Instant::now();
        write!(keyboard, "{key}").unwrap();
        // In empty water a pan changes nothing, and nothing is drawn.
        let (drawn, _) = output.recv_timeout(NO_FRAME_AFTER).ok()?;
        Some((drawn - pressed).as_secs_f64() * 1000.0)
    };
    // Round a square at each zoom, from a few miles out to the whole chart.
    "----".chars().filter_map(&mut press).for_each(drop);
    let frames = "hklj-".repeat(7).chars().filter_map(press).collect();
    child.kill().unwrap();
    child.wait().unwrap();
    ((opened - began).as_secs_f64(), frames)
}

fn real_charts(data: &Path) {
    println!(
        "\n| Chart | Model | Read and grid | Peak memory | First frame | Frames | Key to frame | Slowest |\n{}|",
        "|---".repeat(8)
    );
    let folder = tempfile::tempdir().unwrap();
    let mission = folder.path().join("m.toml");
    for (chart, model, [lat, lon]) in CHARTS {
        let text = format!(
            "chart.file = {:?}\nown = {{ model = '{model}', position = {{ lat = {lat}, lon = {lon} }} }}
            transit.waypoints = [{{ lat = {lat}, lon = {} }}]",
            data.join("charts").join(chart),
            lon + 0.015
        );
        fs::write(&mission, text).unwrap();
        let runs = runs(&["check"], &mission);
        let (seconds, memory) =
            (median(runs.iter().map(|run| run.seconds)), median(runs.iter().map(|run| run.peak_mb)));
        let (opened, frames) = console(&mission);
        let count = frames.len();
        let (slowest, usual) = (frames.iter().copied().fold(0.0, f64::max), median(frames.into_iter()));
        let name = Path::new(chart).file_name().unwrap().display();
        println!(
            "| {name} | `{model}` | {seconds:.2} s | {memory:.0} MB | {opened:.2} s | {count} | {usual:.1} ms | {slowest:.0} ms |"
        );
    }
}

fn main() {
    growing_grid();
    match env::var_os("CONSORT_TEST_DATA") {
        Some(data) => real_charts(&fs::canonicalize(data).unwrap()),
        None => println!("\nNo real charts: CONSORT_TEST_DATA is not set."),
    }
}
