//! The size of recordings, the time to open and seek in a long one, memory over a day, and a console's output.
//!
//! Each time is what a user waits: from the start, or from a key, until the frame is on a pseudo-terminal.

use std::fs::{self, File};
use std::process::Stdio;
use std::thread::sleep;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

use crate::pty::Launch;
use crate::run::{Run, consort, memory_mb, resident_mb};
use crate::stats::{percentiles, table, timed};

const HOUR: u32 = 3600;
const SEEKS: u32 = 40;
/// The seconds between two key states of a recording.
const MINUTE: u32 = 60;

/// Own ship keeps station on a slow ship that circles among 100 wandering boats, all in sight.
const CROWD: &str = r#"
own = { position = { east_m = 0, north_m = 0 }, speed_mps = 8 }
target = { position = { east_m = 1000, north_m = 2000 }, course_deg = 0, speed_mps = 3, turn_rate_deg_s = 0.02 }
station = { range_m = 400, bearing_deg = 180 }
scatter = [{ kind = "fishing", count = 100, corners = [{ east_m = 0, north_m = 12000 }, { east_m = 20000, north_m = 25000 }] }]
"#;
const RADAR: &str = "sensor={kind='radar', position_noise_m=3, bearing_noise_deg=0.1}";

struct Recorded {
    path: String,
    megabytes: f64,
    /// Resident megabytes, ten times a second.
    memory: Vec<f64>,
}

fn record(folder: &TempDir, mission: &str, seconds: u32, options: &[&str]) -> Recorded {
    let folder = folder.path();
    let path = folder.join(format!("{}.mcap", fs::read_dir(folder).unwrap().count())).display().to_string();
    let limit = format!("duration_s={seconds}");
    let mut run = consort(&["run", mission, "--json", "--log", &path], &[&limit])
        .args(options)
        .current_dir(folder)
        .stdout(File::create(folder.join("summary.json")).unwrap())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut memory = Vec::new();
    while run.try_wait().unwrap().is_none() {
        sleep(Duration::from_millis(100));
        memory.extend(memory_mb(run.id(), "VmRSS:"));
    }
    run.wait().unwrap();
    let summary: Value = serde_json::from_slice(&fs::read(folder.join("summary.json")).unwrap()).unwrap();
    assert_eq!(summary["sim_time_s"], f64::from(seconds), "{}", summary["reason"]);
    Recorded { megabytes: fs::metadata(&path).unwrap().len() as f64 / 1e6, path, memory }
}

/// A folder that holds `crowd.toml`.
fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("crowd.toml"), CROWD).unwrap();
    folder
}

fn replay(name: &str, path: &str, whole_ms: f64) {
    let (mut session, first) = timed(|| {
        let mut session = Launch::new(&["replay", path]).start();
        session.expect("REPLAY");
        session
    });
    session.press(" ");
    // Each is the worst case, just before a key state, and far from the one before.
    let seeks = Vec::from_iter((1..=SEEKS).map(|count| {
        let minute = MINUTE + count * 173 % (7 * MINUTE - 1);
        timed(|| {
            session.press(&format!("g{minute}:59\r"));
            session.expect(&format!("T+{}:{:02}:59", minute / 60, minute % 60));
        })
        .1
    }));
    let (memory, [median, slowest]) = (resident_mb(&session), percentiles(seeks, [50, 100]));
    println!(
        "| {name} | {first:.0} | {median:.0} | {slowest:.0} | 1/{:.0} | {memory:.0} |",
        whole_ms / median
    );
}

pub fn size() {
    let folder = &folder();
    table("100 contacts | MB an hour, flat out | At real time");
    let radar_each_second = ["--set", RADAR, "--set", "sensor.interval_s=1"];
    for (name, options) in [
        ("Exact, 10 reports a second", &[][..]),
        ("Noisy radar, 1 a second", &radar_each_second),
        ("Noisy radar, 10 a second", &["--set", RADAR]),
    ] {
        let options =
            [options, &["--set", "own.position={east_m=1000, north_m=1600}", "--set", "own.speed_mps=4"]]
                .concat();
        let paced = record(folder, "crowd.toml", MINUTE - 1, &[&options[..], &["--speed", "1"]].concat());
        let flat_out = record(folder, "crowd.toml", HOUR, &options);
        println!(
            "| {name} | {:.0} | {:.0} |",
            flat_out.megabytes,
            paced.megabytes * f64::from(HOUR / (MINUTE - 1))
        );
    }
}

pub fn seek() {
    let folder = &folder();
    let long = record(folder, "crowd.toml", 8 * HOUR, &[]);
    let whole_ms =
        1e3 * Run::of(consort(&["export", &long.path, "--to", "all.gpx"], &[]).current_dir(folder)).seconds;
    table(&format!(
        "8 hours, {:.0} MB | First frame, ms | Seek, median | Slowest | Of reading it all | MB",
        long.megabytes
    ));
    replay("Complete", &long.path, whole_ms);
    File::options().write(true).open(&long.path).unwrap().set_len((0.995e6 * long.megabytes) as u64).unwrap();
    replay("Cut off, so with no index", &long.path, whole_ms);
}

pub fn memory() {
    let folder = &folder();
    table("24 hours | MB, a tenth of the way | At half way | At most");
    let endless = ["--set", "station={range_m=400, bearing_deg=180}"];
    let circling = [
        "--set",
        "target={position={east_m=3000, north_m=6000}, course_deg=0, speed_mps=4, turn_rate_deg_s=0.25}",
    ];
    for (name, mission, options) in [
        ("The demo, its target circling", "demo", [endless, circling].concat()),
        ("100 contacts", "crowd.toml", Vec::new()),
    ] {
        let Recorded { memory, path, .. } = record(folder, mission, 24 * HOUR, &options);
        let most = memory.iter().copied().fold(0.0, f64::max);
        println!(
            "| {name} | {:.1} | {:.1} | {most:.1} |",
            memory[memory.len() / 10],
            memory[memory.len() / 2]
        );
        fs::remove_file(path).unwrap();
    }
}

pub fn bandwidth() {
    table("The demo at 80 × 24, first 30 s | Bytes a second | With `--low-bandwidth`");
    for speed in ["1", "16"] {
        let [usual, low] = [&[][..], &["--low-bandwidth"]].map(|option| {
            let mut session = Launch::run("demo", &[&["--speed", speed], option].concat()).smallest().start();
            session.read_for(Duration::from_secs(30)) / 30
        });
        println!("| {speed}x | {usual} | {low} |");
    }
}
