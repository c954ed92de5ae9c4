//! Runs the binary in a scratch folder and reads what it wrote.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::Mutex;
use std::thread;

use glam::DVec2;
use serde::Deserialize;
use serde_json::Value;
use tempfile::TempDir;

pub const NAUTICAL_MILE: f64 = 1852.0;

/// Runs `job` on each of `items`, on all cores. The results are in no particular order.
pub fn in_parallel<T: Send, R: Send>(
    items: impl Iterator<Item = T> + Send,
    job: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let items = Mutex::new(items);
    let next = || items.lock().unwrap().next();
    thread::scope(|scope| {
        let worker = |_| scope.spawn(|| std::iter::from_fn(next).map(&job).collect::<Vec<R>>());
        let workers: Vec<_> = (0..thread::available_parallelism().unwrap().get()).map(worker).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    })
}

/// The seeds to try: `default`, or those that `CONSORT_TEST_SEEDS=3000..3100` selects.
pub fn seeds(default: Range<u64>) -> Range<u64> {
    let Ok(seeds) = std::env::var("CONSORT_TEST_SEEDS") else { return default };
    let (first, end) = seeds.split_once("..").unwrap();
    first.parse().unwrap()..end.parse().unwrap()
}

/// Wraps an angle to between -180 and 180 degrees.
pub fn signed(degrees: f64) -> f64 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

/// The path of a file of the real data, which only ignored tests use.
pub fn real_data(path: &str) -> PathBuf {
    let folder =
        std::env::var_os("CONSORT_TEST_DATA").expect("set CONSORT_TEST_DATA to the real data's folder");
    Path::new(&folder).join(path).canonicalize().unwrap()
}

pub fn python() -> Command {
    Command::new("python3")
}

pub fn bundled(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("missions").join(path)
}

/// The text of a mission in `tests/fixtures/handling`.
pub fn handling_mission(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/handling");
    std::fs::read_to_string(folder.join(format!("{name}.toml"))).unwrap()
}

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_consort"));
        command.current_dir(&self.0).args(args);
        command
    }

    pub fn consort(&self, args: &[&str]) -> Output {
        self.command(args).output().unwrap()
    }

    /// Runs a command that must exit with the status for bad input, and returns its message.
    pub fn refusal(&self, args: &[&str]) -> String {
        let output = self.consort(args);
        assert_eq!(output.status.code(), Some(2), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    }

    pub fn inspect(&self, file: &str) -> Value {
        json(&self.consort(&["inspect", file, "--json"]))
    }

    pub fn plan(&self, mission: &str, settings: &[&str]) -> Value {
        json(&self.consort(&[&["plan", mission, "--json"], &*as_options(settings)].concat()))
    }

    /// Runs a mission and returns only its summary, for runs whose track file would be too large to read.
    pub fn summary(&self, mission: &str, settings: &[&str]) -> Value {
        json(&self.consort(&[&["run", mission, "--json", "--no-log"], &*as_options(settings)].concat()))
    }

    pub fn sail(&self, mission: &str, settings: &[&str]) -> MissionRun {
        let args = ["run", mission, "--headless", "--json", "--track", "track.csv", "--log", "events.log"];
        let summary = json(&self.consort(&[&args, &*as_options(settings)].concat()));
        let mut track = csv::Reader::from_path(self.path("track.csv")).unwrap();
        let header = track.headers().unwrap().clone();
        let (mut rows, mut deck_rows) = (Vec::new(), Vec::new());
        for record in track.records().map(Result::unwrap) {
            match record.deserialize(Some(&header)) {
                Ok(row) => rows.push(row),
                Err(_) => deck_rows.push(record.deserialize(Some(&header)).unwrap()),
            }
        }
        MissionRun {
            summary,
            rows,
            deck_rows,
            log: std::fs::read_to_string(self.path("events.log")).unwrap(),
        }
    }
}

/// A scratch folder that holds `m.toml`.
pub fn mission(text: impl AsRef<[u8]>) -> Scratch {
    Scratch::new().with("m.toml", text)
}

fn as_options<'a>(settings: &[&'a str]) -> Vec<&'a str> {
    settings.iter().flat_map(|setting| ["--set", setting]).collect()
}

pub fn json(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)))
}

#[derive(Debug, Default, Deserialize, PartialEq)]
pub struct Row {
    pub t_s: f64,
    pub id: String,
    pub lat: f64,
    pub lon: f64,
    pub east_m: f64,
    pub north_m: f64,
    pub heading_deg: f64,
    pub speed_mps: f64,
    pub state: String,
}

impl Row {
    pub fn position(&self) -> DVec2 {
        DVec2::new(self.east_m, self.north_m)
    }
}

#[derive(Debug, Deserialize, PartialEq)]
pub struct DeckRow {
    pub t_s: f64,
    pub id: String,
    pub deck_x_m: f64,
    pub deck_y_m: f64,
    pub heading_deg: f64,
    pub speed_mps: f64,
    pub state: String,
}

pub struct MissionRun {
    pub summary: Value,
    pub rows: Vec<Row>,
    pub deck_rows: Vec<DeckRow>,
    pub log: String,
}

impl MissionRun {
    pub fn of<'a>(&'a self, id: &'a str) -> impl Iterator<Item = &'a Row> {
        self.rows.iter().filter(move |row| row.id == id)
    }

    pub fn assert_outcome(&self, outcome: &str) -> &Self {
        assert_eq!(self.summary["outcome"], outcome, "{}", self.log);
        self
    }

    pub fn least_distance_to(&self, id: &str) -> f64 {
        let distances = self.of("own").zip(self.of(id)).map(|(a, b)| a.position().distance(b.position()));
        distances.fold(f64::INFINITY, f64::min)
    }

    /// The least distance between own ship's centre and that of any other vessel.
    pub fn least_distance(&self) -> f64 {
        let others = self.rows.iter().take_while(|row| row.t_s == 0.0).skip(1);
        others.map(|other| self.least_distance_to(&other.id)).fold(f64::INFINITY, f64::min)
    }

    /// Each row's time, and whether own ship is then on a station 400 m off at `bearing`.
    pub fn on_station(&self, bearing: f64) -> Vec<(f64, bool)> {
        use geo::{Destination, Distance, Geodesic, Point};
        let judge = |(own, target): (&Row, &Row)| {
            let station =
                Geodesic.destination(Point::new(target.lon, target.lat), target.heading_deg + bearing, 400.0);
            let off_course = signed(own.heading_deg - target.heading_deg);
            let near = Geodesic.distance(Point::new(own.lon, own.lat), station) <= 50.0;
            (own.t_s, near && off_course.abs() <= 10.0 && (own.speed_mps - target.speed_mps).abs() <= 1.0)
        };
        self.of("own").zip(self.of("target")).map(judge).collect()
    }

    /// The time at which own ship took station and then held it to the end of the mission.
    pub fn settled_at(&self, bearing: f64) -> f64 {
        let held = self.on_station(bearing).into_iter().rev().take_while(|&(_, on_station)| on_station);
        held.last().map_or(f64::INFINITY, |(time, _)| time)
    }
}
