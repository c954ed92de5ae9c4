//! Recording, verifying, inspecting and exporting.

use std::fs::{self, File};
use std::io::Cursor;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use geo::{Distance, Euclidean, LineString, Point};
use rustix::process::{Pid, Resource, Rlimit, Signal, kill_process, prlimit};
use serde_json::{Value, json};

use crate::harness::{Scratch, bundled, in_parallel, mission, python};

const VERSION_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v1.mcap");
const AWKWARD_NAME: &str = r#"contact.0.name="=<b>&\"x\"]]>\u001b\uffff渔""#;

impl Scratch {
    /// Records a mission into `r.mcap` and `t.csv`.
    fn record(self, mission: &str, options: &[&str]) -> Self {
        self.consort(
            &[&["run", mission, "--headless", "--log", "r.mcap", "--track", "t.csv"], options].concat(),
        );
        self
    }

    fn spawn(&self, args: &[&str]) -> Child {
        self.command(args).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn export(&self, recording: &str, to: &str) -> String {
        assert!(self.consort(&["export", recording, "--to", to]).status.success());
        fs::read_to_string(self.path(to)).unwrap()
    }

    fn assert_verifies(&self, recording: &str) {
        let output = self.consort(&["verify", recording]);
        assert!(output.status.success(), "{output:?}");
    }

    /// Waits until `r.mcap` holds at least `seconds`, and returns how many it holds.
    fn await_recording(&self, seconds: f64) -> f64 {
        let began = Instant::now();
        loop {
            let output = self.consort(&["inspect", "r.mcap", "--json"]);
            let recorded = serde_json::from_slice::<Value>(&output.stdout)
                .ok()
                .and_then(|found| found["duration_s"].as_f64());
            if let Some(recorded) = recorded.filter(|&recorded| recorded >= seconds) {
                return recorded;
            }
            assert!(began.elapsed() < Duration::from_secs(60), "{output:?}");
            sleep(Duration::from_millis(20));
        }
    }
}

fn assert_same_rows(exported: &str, original: &str) {
    assert_eq!(exported.lines().count(), original.lines().count());
    for (is, was) in exported.lines().zip(original.lines()) {
        let cells = is.split(',').zip(was.split(',')).enumerate();
        let mut differing = cells.filter(|(_, (is, was))| is != was);
        let is_rounding = |(column, (is, was)): (usize, (&str, &str))| {
            let apart = (is.parse::<f64>().unwrap() - was.parse::<f64>().unwrap()).abs();
            apart.min(360.0 - apart).abs() < if column < 4 { 3e-8 } else { 0.0011 }
        };
        assert!(differing.all(is_rounding), "{is}\n{was}");
    }
}

#[test]
fn every_bundled_mission_succeeds_from_an_empty_folder_and_its_recording_verifies() {
    let files = fs::read_dir(bundled("")).unwrap().map(|entry| entry.unwrap().path());
    let files = files.filter(|file| file.extension().is_some_and(|extension| extension == "toml"));
    let checked = in_parallel(files, |file| {
        let (scratch, name) = (Scratch::new(), file.file_stem().unwrap().to_str().unwrap());
        assert!(scratch.consort(&["check", file.to_str().unwrap()]).status.success());
        let run = scratch.consort(&["run", name, "--headless"]);
        let said = String::from_utf8_lossy(&run.stdout);
        assert!(run.status.success() && said.contains("  expectations: "), "{said}");
        let recording = fs::read_dir(scratch.path("logs")).unwrap().next().unwrap().unwrap().path();
        let found = scratch.inspect(recording.to_str().unwrap());
        assert_eq!((&found["complete"], &found["outcome"]), (&json!(true), &json!("success")), "{name}");
        scratch.assert_verifies(recording.to_str().unwrap());
    });
    assert!(checked.len() > 30);
}

#[test]
fn a_mission_too_fast_for_its_recorder_loses_nothing() {
    let noisy = "sensor={kind='radar', position_noise_m=2, compass_noise_deg=1}";
    let scratch = Scratch::new().record("field", &["--speed", "100000", "--seed", "9", "--set", noisy]);
    assert_eq!(scratch.inspect("r.mcap")["complete"], true);
    scratch.assert_verifies("r.mcap");
}

#[test]
fn a_recording_needs_none_of_its_missions_files() {
    let text =
        fs::read_to_string(bundled("new-york.toml")).unwrap().replace("charts/", "").replace("tracks/", "");
    let files = [("new-york.geojson", "charts"), ("doris-moran.csv", "tracks")];
    let scratch = files.iter().fold(mission(text), |scratch, (name, folder)| {
        scratch.with(name, fs::read(bundled(folder).join(name)).unwrap())
    });
    let scratch = scratch.record("m.toml", &["--set", "duration_s=200", "--set", "own.speed_kn=14"]);
    Scratch::new()
        .with("moved.mcap", fs::read(scratch.path("r.mcap")).unwrap())
        .assert_verifies("moved.mcap");
}

#[test]
fn nothing_overwrites_a_recording() {
    let scratch = Scratch::new().record("transit", &[]);
    let before = fs::read(scratch.path("r.mcap")).unwrap();
    fs::hard_link(scratch.path("r.mcap"), scratch.path("r.csv")).unwrap();
    for args in [
        ["run", "transit", "--headless", "--log", "r.mcap"].as_slice(),
        &["run", "transit", "--headless", "--no-log", "--track", "r.mcap"],
        &["export", "r.mcap", "--to", "r.csv"],
    ] {
        assert!(scratch.refusal(args).contains("never overwrit"));
    }
    assert!(before == fs::read(scratch.path("r.csv")).unwrap());

    let runs: Vec<_> = (0..4).map(|_| scratch.spawn(&["run", "transit", "--headless"])).collect();
    runs.into_iter().for_each(|run| assert!(run.wait_with_output().unwrap().status.success()));
    assert_eq!(fs::read_dir(scratch.path("logs")).unwrap().count(), 4);
}

#[test]
fn after_a_kill_all_but_the_last_second_replays() {
    in_parallel([130, 480, 770, 1010].into_iter(), |delay| {
        let scratch = Scratch::new();
        let mut run = scratch.spawn(&["run", "demo", "--headless", "--speed", "1", "--log", "r.mcap"]);
        // The mission has reached at least this time, and continues at real time.
        let (seen, since) = (scratch.await_recording(0.5), Instant::now());
        sleep(Duration::from_millis(1000 + delay));
        let reached = seen + since.elapsed().as_secs_f64();
        run.kill().unwrap();
        run.wait().unwrap();
        let found = scratch.inspect("r.mcap");
        assert!(
            found["complete"] == false && found["duration_s"].as_f64().unwrap() >= reached - 1.0,
            "{reached} {found}"
        );
        scratch.assert_verifies("r.mcap");
        let exported = scratch.consort(&["export", "r.mcap", "--to", "t.csv"]);
        assert!(
            exported.status.success() && String::from_utf8_lossy(&exported.stderr).contains("incomplete")
        );
    });
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_raises_an_alarm_and_the_recording_goes_on_once_there_is_room() {
    let scratch = Scratch::new();
    let run = scratch.spawn(&["run", "paper-1", "--json", "--speed", "20", "--log", "r.mcap"]);
    let process = Pid::from_child(&run);
    let limit_files =
        |current| prlimit(Some(process), Resource::Fsize, Rlimit { current, maximum: None }).unwrap();
    scratch.await_recording(1.0);
    limit_files(Some(fs::metadata(scratch.path("r.mcap")).unwrap().len() + 100));
    sleep(Duration::from_secs(2));
    let before = scratch.await_recording(1.0);
    limit_files(None);
    scratch.await_recording(before + 1.0);
    kill_process(process, Signal::TERM).unwrap();

    let summary: Value = serde_json::from_slice(&run.wait_with_output().unwrap().stdout).unwrap();
    assert!(
        summary["warnings"][0].as_str().unwrap().contains("r.mcap is incomplete: File too large"),
        "{summary}"
    );
    let found = scratch.inspect("r.mcap");
    assert_eq!((&found["complete"], &found["duration_s"]), (&json!(false), &summary["sim_time_s"]));
    assert!(scratch.export("r.mcap", "r.log").contains("ALARM   nothing could be recorded from"));
    assert!(mcap::Summary::read(&fs::read(scratch.path("r.mcap")).unwrap()).unwrap().is_some());
    assert_eq!(scratch.consort(&["verify", "r.mcap"]).status.code(), Some(1));
}

#[test]
fn a_newer_format_and_other_files_are_refused() {
    let mut newer = fs::read(VERSION_1).unwrap();
    let version = newer.windows(14).position(|bytes| bytes == b"format_version").unwrap() + 14 + 4;
    newer[version] = b'9';
    let mut foreign = mcap::WriteOptions::new().library("rosbag").create(Cursor::new(Vec::new())).unwrap();
    foreign.add_channel(0, "/odom", "cdr", &Default::default()).unwrap();
    foreign.finish().unwrap();
    let scratch =
        Scratch::new().with("newer.mcap", newer).with("foreign.mcap", foreign.into_inner().into_inner());
    for (file, cause) in [
        ("newer.mcap", "its format is version 9"),
        ("foreign.mcap", "not a consort recording; its writer is \"rosbag\""),
    ] {
        for command in [
            ["inspect", file].as_slice(),
            &["verify", file],
            &["replay", file],
            &["export", file, "--to", "x.csv"],
        ] {
            let refusal = scratch.refusal(command);
            assert!(refusal.contains(file) && refusal.contains(cause), "{refusal}");
        }
    }
    assert!(scratch.with("m.toml", "name = 'x'").refusal(&["verify", "m.toml"]).contains("not a recording"));
}

#[test]
fn the_recording_kept_from_version_1_opens_whole() {
    let scratch = Scratch::new();
    let found = scratch.inspect(VERSION_1);
    assert_eq!(
        (&found["mission"], &found["complete"], &found["outcome"]),
        (&json!("Version one"), &json!(true), &json!("aborted"))
    );
    let expected = |name| fs::read_to_string(Path::new(VERSION_1).with_extension(name)).unwrap();
    assert_same_rows(&scratch.export(VERSION_1, "t.csv"), &expected("csv"));
    assert_eq!(scratch.export(VERSION_1, "events.log"), expected("log"));
    // Its mission must still be read and its inputs run, though a better autonomy may decide otherwise.
    assert_ne!(scratch.consort(&["verify", VERSION_1]).status.code(), Some(2));
}

#[test]
fn the_exported_tracks_are_the_true_ones() {
    let scratch = Scratch::new().record("demo", &["--set", "duration_s=200", "--set", AWKWARD_NAME]);
    let original = fs::read_to_string(scratch.path("t.csv")).unwrap();
    assert_same_rows(&scratch.export("r.mcap", "x.CSV"), &original);
    assert!(original.contains(",\"'=<b>&"));

    let collection: Value = serde_json::from_str(&scratch.export("r.mcap", "x.geojson")).unwrap();
    serde_json::from_value::<geojson::FeatureCollection>(collection.clone()).unwrap();
    let of_kind = |kind| {
        collection["features"]
            .as_array()
            .unwrap()
            .iter()
            .filter(move |feature| feature["properties"]["kind"] == kind)
    };
    assert_eq!(of_kind("event").count(), scratch.export("r.mcap", "x.log").lines().count());
    let own: Vec<[f64; 2]> =
        serde_json::from_value(of_kind("own").next().unwrap()["geometry"]["coordinates"].clone()).unwrap();
    let own = LineString::from(own);
    let rows: Vec<Vec<_>> =
        original.lines().map(|row| row.split(',').collect()).filter(|row: &Vec<_>| row[1] == "own").collect();
    for row in &rows {
        let place = Point::new(row[3].parse().unwrap(), row[2].parse().unwrap());
        assert!(Euclidean.distance(&place, &own) * 111_000.0 < 2.0, "{row:?}");
    }
    assert!(own.0.len() < rows.len() / 4);
}

#[test]
fn names_stay_text_in_xml() {
    let scratch =
        Scratch::new().record("transit", &["--set", AWKWARD_NAME, "--set", "name='</title><script>'"]);
    for (file, tracks) in [("x.gpx", 6), ("x.svg", 0)] {
        let xml = scratch.export("r.mcap", file);
        let document = roxmltree::Document::parse(&xml).unwrap();
        let count = |tag| document.descendants().filter(|node| node.has_tag_name(tag)).count();
        assert_eq!([count("trk"), count("b"), count("script")], [tracks, 0, 0]);
        for name in ["=<b>&\"x\"]]>??渔", "</title><script>"] {
            assert!(document.descendants().any(|node| node.text() == Some(name)), "{file} lacks {name}");
        }
    }
}

#[test]
fn a_deck_alone_is_plotted_but_has_no_place_on_the_earth() {
    let scratch = Scratch::new().record("deck-head-on", &[]);
    assert!(scratch.export("r.mcap", "x.svg").contains("class=\"deck\""));
    assert!(scratch.refusal(&["export", "r.mcap", "--to", "x.gpx"]).contains("only a deck"));
    assert!(scratch.refusal(&["export", "r.mcap", "--to", "x.kml"]).contains(".csv, .gpx"));
    assert!(!scratch.path("x.gpx").exists());
}

#[test]
#[ignore = "needs Python with the packages of .ci/requirements.txt"]
fn python_reads_a_recording_by_the_manual() {
    let manual = fs::read_to_string(bundled("../docs/recordings.md")).unwrap();
    let example = manual.split("```python\n").nth(1).unwrap().split("```").next().unwrap();
    let scratch = Scratch::new().record("demo", &["--set", "duration_s=130"]).with("example.py", example);
    let check = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/missions/recordings.py");
    scratch.export("r.mcap", "x.gpx");
    let printed = File::create(scratch.path("example.out")).unwrap();
    let run =
        |command: &mut Command| assert!(command.current_dir(scratch.path("")).status().unwrap().success());
    run(python().args(["example.py", "r.mcap"]).stdout(printed));
    run(python().arg(check));
}

#[test]
fn verify_says_how_far_a_damaged_recording_matched() {
    let scratch = Scratch::new().record("imazu-01", &["--set", "duration_s=30"]);
    let mut bytes = fs::read(scratch.path("r.mcap")).unwrap();
    // The checksum follows a chunk's opcode, length, two times and size. Chunks begin after the 8 bytes of magic.
    let (mut at, number) = (8, |bytes: &[u8], at| u64::from_le_bytes(bytes[at..][..8].try_into().unwrap()));
    while at < bytes.len() - 8 {
        if bytes[at] == 6 && number(&bytes, at + 9) >= 15_000_000_000 {
            bytes[at + 33] ^= 1;
        }
        at += 9 + number(&bytes, at + 1) as usize;
    }
    let said = scratch.with("r.mcap", bytes).refusal(&["verify", "r.mcap"]);
    assert!(
        said.contains("every decision is the same, up to tick 1")
            && said.contains("after that it is damaged at byte"),
        "{said}"
    );
}
