//! Runs the binary, and measures its time and its peak memory.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use glam::DVec2;
use serde::Deserialize;
use serde_json::Value;
use tempfile::NamedTempFile;

use crate::pty::{CONSORT, Session};

/// Returns the path of a file or folder of the real data. Without the data, it prints that a part is left out.
pub fn real_data(name: &str) -> Option<PathBuf> {
    let Some(folder) = env::var_os("CONSORT_TEST_DATA") else {
        println!("\nLeft out: it needs {name} in the folder that CONSORT_TEST_DATA names.");
        return None;
    };
    Some(fs::canonicalize(Path::new(&folder).join(name)).expect(name))
}

/// A command, such as `["run", "demo"]`, with a `--set` for each of `settings`.
pub fn consort(arguments: &[&str], settings: &[&str]) -> Command {
    let mut command = Command::new(CONSORT);
    command.args(arguments).args(settings.iter().flat_map(|setting| ["--set", setting]));
    command
}

/// The command that runs a mission as fast as possible, keeps no recording and prints the summary.
pub fn headless(mission: &str, settings: &[&str]) -> Command {
    consort(&["run", mission, "--json", "--no-log"], settings)
}

pub struct Run {
    /// Null if it printed none.
    pub json: Value,
    pub seconds: f64,
    pub peak_mb: f64,
}

impl Run {
    /// A mission may fail, but the input must be good.
    pub fn of(command: &mut Command) -> Self {
        let [output, errors] = [(); 2].map(|()| NamedTempFile::new().unwrap());
        command.stdin(Stdio::null()).stdout(output.reopen().unwrap()).stderr(errors.reopen().unwrap());
        let began = Instant::now();
        let (mut child, mut peak_mb) = (command.spawn().unwrap(), 0.0);
        while child.try_wait().unwrap().is_none() {
            peak_mb = memory_mb(child.id(), "VmHWM:").unwrap_or(peak_mb);
            thread::sleep(Duration::from_millis(1));
        }
        let seconds = began.elapsed().as_secs_f64();
        let status = child.wait().unwrap();
        assert!(matches!(status.code(), Some(0 | 1)), "{command:?}: {}", fs::read_to_string(errors).unwrap());
        Self {
            json: serde_json::from_slice(&fs::read(output).unwrap()).unwrap_or_default(),
            seconds,
            peak_mb,
        }
    }

    /// The run, and the rows of its track file.
    pub fn tracked(command: &mut Command) -> (Self, Vec<Row>) {
        let track = NamedTempFile::with_suffix(".csv").unwrap();
        let run = Self::of(command.arg("--track").arg(track.path()));
        (run, csv::Reader::from_path(track.path()).unwrap().deserialize().map(Result::unwrap).collect())
    }

    /// The number at a JSON pointer, such as `/plan_ms/p50`.
    pub fn figure(&self, pointer: &str) -> f64 {
        self.json.pointer(pointer).and_then(Value::as_f64).expect(pointer)
    }

    pub fn ended_in(&self, outcome: &str) -> bool {
        self.json["outcome"] == outcome
    }
}

#[derive(Deserialize)]
pub struct Row {
    pub t_s: f64,
    pub id: String,
    east_m: Option<f64>,
    north_m: Option<f64>,
    deck_x_m: Option<f64>,
    deck_y_m: Option<f64>,
    pub heading_deg: f64,
    pub speed_mps: f64,
    pub state: String,
}

impl Row {
    /// On deck for an agent, and at sea for a vessel.
    pub fn position(&self) -> DVec2 {
        self.deck_x_m.zip(self.deck_y_m).or(self.east_m.zip(self.north_m)).unwrap().into()
    }
}

/// Reads a memory `field` from the status of a running process.
pub fn memory_mb(process: u32, field: &str) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes: f64 = status.split_once(field)?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}

pub fn resident_mb(session: &Session) -> f64 {
    memory_mb(session.stat(1).parse().unwrap(), "VmRSS:").unwrap()
}

/// The percentage of one core that the console uses while `work` is done on it.
pub fn core_percent(session: &mut Session, work: impl FnOnce(&mut Session)) -> f64 {
    // User and system time, in hundredths of a second.
    let used = |session: &Session| {
        [14, 15].map(|field| session.stat(field).parse::<f64>().unwrap()).iter().sum::<f64>()
    };
    let (began, before) = (Instant::now(), used(session));
    work(session);
    (used(session) - before) / began.elapsed().as_secs_f64()
}
