//! The size of recordings, the time to open and seek in a long one, memory over a day, and a console's output.
//!
//! Times are those that a user waits: from the start, or a key, until the picture is on a pseudo-terminal.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tests/terminal/pty.rs"]
mod pty;

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

use self::pty::{CONSORT, Launch};

const HOUR: u32 = 3600;
const SEEKS: u32 = 40;
/// One key state's worth.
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

fn record(folder: &Path, mission: &str, seconds: u32, options: &[&str]) -> Recorded {
    let path = folder.join(format!("{}.mcap", fs::read_dir(folder).unwrap().count())).display().to_string();
    let limit = format!("duration_s={seconds}");
    let mut command = Command::new(CONSORT);
    command.args(["run", mission, "--json", "--log", &path, "--set", &limit]).args(options);
    let mut run = command
        .current_dir(folder)
        .stdout(File::create(folder.join("summary.json")).unwrap())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut memory = Vec::new();
    while run.try_wait().unwrap().is_none() {
        sleep(Duration::from_millis(100));
        memory.extend(resident_megabytes(&fs::read_to_string(format!("/proc/{}/status", run.id())).unwrap()));
    }
    run.wait().unwrap();
    let summary: Value = serde_json::from_slice(&fs::read(folder.join("summary.json")).unwrap()).unwrap();
    assert_eq!(summary["sim_time_s"], f64::from(seconds), "{}", summary["reason"]);
    Recorded { megabytes: fs::metadata(&path).unwrap().len() as f64 / 1e6, path, memory }
}

fn resident_megabytes(status: &str) -> Option<f64> {
    Some(status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0 / 1e6)
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let began = Instant::now();
    work();
    began.elapsed().as_secs_f64() * 1e3
}

fn replay(name: &str, path: &str, whole_ms: f64) {
    let mut session = None;
    let first = milliseconds(|| session.insert(Launch::new(&["replay", path]).start()).expect("REPLAY"));
    let mut session = session.unwrap();
    session.press(" ");
    // Each is the worst case, just before a key state, and far from the one before.
    let mut seeks = Vec::from_iter((1..=SEEKS).map(|count| {
        let minute = MINUTE + count * 173 % (7 * MINUTE - 1);
        milliseconds(|| {
            session.press(&format!("g{minute}:59\r"));
            session.expect(&format!("T+{}:{:02}:59", minute / 60, minute % 60));
        })
    }));
    seeks.sort_by(f64::total_cmp);
    let memory = session.stat(24).parse::<f64>().unwrap() * 4096.0 / 1e6;
    let (median, slowest) = (seeks[seeks.len() / 2], seeks[seeks.len() - 1]);
    println!(
        "| {name} | {first:.0} | {median:.0} | {slowest:.0} | 1/{:.0} | {memory:.0} |",
        whole_ms / median
    );
}

fn main() {
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    fs::write(folder.join("crowd.toml"), CROWD).unwrap();
    let asked = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let parts =
        [("size", size as fn(&Path)), ("seek", seek), ("memory", memory), ("bandwidth", |_| bandwidth())];
    parts
        .into_iter()
        .filter(|(name, _)| asked.as_ref().is_none_or(|asked| asked == name))
        .for_each(|(_, part)| part(folder));
}

fn size(folder: &Path) {
    println!("| 100 contacts | MB an hour, flat out | At real time |\n|---|---|---|");
    let radar_each_second = ["--set", RADAR, "--set", "sensor.interval_s=1"];
    for (name, options) in [
        ("Exact, 10 reports a second", &[][..]),
        ("Noisy radar, 1 a second", &radar_each_second),
        ("Noisy radar, 10 a second", &["--set", RADAR]),
    ] {
        let options =
            [options, &["--set", "own.position={east_m=1000, north_m=1600}", "--set", "own.speed_mps=4"]]
                .concat();
        let timed = record(folder, "crowd.toml", MINUTE - 1, &[&options[..], &["--speed", "1"]].concat());
        let flat_out = record(folder, "crowd.toml", HOUR, &options);
        println!(
            "| {name} | {:.0} | {:.0} |",
            flat_out.megabytes,
            timed.megabytes * f64::from(HOUR / (MINUTE - 1))
        );
    }
}

fn seek(folder: &Path) {
    let long = record(folder, "crowd.toml", 8 * HOUR, &[]);
    let mut export = Command::new(CONSORT);
    export.args(["export", &long.path, "--to", "all.gpx"]).current_dir(folder);
    let whole_ms = milliseconds(|| assert!(export.output().unwrap().status.success()));
    println!(
        "\n| 8 hours, {:.0} MB | First frame, ms | Seek, median | Slowest | Of reading it all | MB resident |",
        long.megabytes
    );
    println!("{}|", "|---".repeat(6));
    replay("Complete", &long.path, whole_ms);
    File::options().write(true).open(&long.path).unwrap().set_len((0.995e6 * long.megabytes) as u64).unwrap();
    replay("Cut off, so with no index", &long.path, whole_ms);
}

fn memory(folder: &Path) {
    println!("\n| 24 hours | MB resident, a tenth of the way | At half way | At most |\n|---|---|---|---|");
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

fn bandwidth() {
    println!("\n| Demo at 80 x 24, first 30 s | Bytes a second | With --low-bandwidth |\n|---|---|---|");
    for speed in ["1", "16"] {
        let [usual, low] = [&[][..], &["--low-bandwidth"]].map(|option| {
            let mut session = Launch::run("demo", &[&["--speed", speed], option].concat()).smallest().start();
            session.read_for(Duration::from_secs(30)) / 30
        });
        println!("| {speed}x | {usual} | {low} |");
    }
}
