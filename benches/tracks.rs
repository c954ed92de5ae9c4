//! Reading speed beside pyais's on one real log, and the time and memory of a 1 GB CSV.
//!
//! The first part needs the real data in `CONSORT_TEST_DATA`, and pyais in `python3` or in `CONSORT_PYTHON`.

mod measure;

use std::env;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use measure::{Run, consort};
use serde_json::Value;

const ROUNDS: usize = 5;
/// The log is repeated, so that the start of a process counts for little.
const COPIES: usize = 10;
const CSV_BYTES: usize = 1_000_000_000;
/// About as many as one of NOAA's days has.
const CSV_VESSELS: u64 = 15_000;
/// Prints the position reports that it decodes and the seconds that it takes, without Python's start.
const PYAIS: &str = "
import sys, time
from pyais.stream import FileReaderStream
began, reports = time.perf_counter(), 0
for sentence in FileReaderStream(sys.argv[1]):
    try:
        message = sentence.decode()
    except Exception:
        continue
    reports += message.msg_type in (1, 2, 3, 18, 19, 27) and abs(message.lat) <= 90 and abs(message.lon) <= 180
print(reports, time.perf_counter() - began)
";

fn position_reports(run: &Run) -> u64 {
    serde_json::from_slice::<Value>(&run.output).unwrap()["position_reports"].as_u64().unwrap()
}

fn pyais(log: &Path) -> Option<(u64, f64)> {
    let python = env::var_os("CONSORT_PYTHON").unwrap_or("python3".into());
    let output =
        String::from_utf8(Command::new(python).args(["-c", PYAIS]).arg(log).output().ok()?.stdout).ok()?;
    let (reports, seconds) = output.trim().split_once(' ')?;
    Some((reports.parse().ok()?, seconds.parse().ok()?))
}

fn beside_pyais(folder: &Path) -> Option<()> {
    let real = Path::new(&env::var_os("CONSORT_TEST_DATA")?).join("tracks/nmea/baltic-2013.nmea");
    let log = folder.join("log.nmea");
    fs::write(&log, fs::read(real).unwrap().repeat(COPIES)).unwrap();
    let (mut ours, mut theirs, mut reports) = (f64::MAX, f64::MAX, 0);
    // The two take turns, so that noise on the machine falls on both alike.
    for _ in 0..ROUNDS {
        let (run, (their_reports, seconds)) = (consort(&["inspect", "--json"], &log), pyais(&log)?);
        reports = position_reports(&run);
        assert_eq!(reports, their_reports, "the two did not read the same");
        (ours, theirs) = (ours.min(run.seconds), theirs.min(seconds));
    }
    println!("{reports} position reports, best of {ROUNDS}: consort {ours:.3} s, pyais {theirs:.2} s");
    println!("consort is {:.0} times as fast\n", theirs / ours);
    Some(())
}

/// Ships that each report once a minute, in NOAA's format. Gives the number of rows.
fn write_csv(path: &Path) -> u64 {
    let mut file = BufWriter::new(File::create(path).unwrap());
    let header = "MMSI,BaseDateTime,LAT,LON,SOG,COG,Heading,VesselName,IMO,CallSign,VesselType,Status,Length,Width,\
        Draft,Cargo,TransceiverClass";
    writeln!(file, "{header}").unwrap();
    let (mut bytes, mut rows) = (0, 0);
    while bytes < CSV_BYTES {
        let (ship, minute) = (rows % CSV_VESSELS, rows / CSV_VESSELS);
        let time = format!("2023-01-11T{:02}:{:02}:{:02}", minute / 60, minute % 60, ship % 60);
        let (lat, lon) = (25.0 + minute as f64 / 360.0, -130.0 + ship as f64 * 0.004);
        let mmsi = 366_000_000 + ship;
        let row = format!(
            "{mmsi},{time},{lat:.5},{lon:.5},10.0,0.0,0.0,SHIP {ship},IMO9307839,WDI9818,70,0,208,30,8.0,70,A\n"
        );
        file.write_all(row.as_bytes()).unwrap();
        (bytes, rows) = (bytes + row.len(), rows + 1);
    }
    file.flush().unwrap();
    rows
}

fn large_csv(folder: &Path) {
    let csv = folder.join("day.csv");
    let rows = write_csv(&csv);
    println!("A 1 GB CSV of {rows} rows\n\n| Command | Time | Peak memory |\n|---|---|---|");
    let inspected = consort(&["inspect", "--json"], &csv);
    assert_eq!(position_reports(&inspected), rows);

    let mission = folder.join("follow.toml");
    let text = "own.position = { lat = 25.0, lon = -130.1 }\nstation = { range_m = 400, bearing_deg = 180 }\n\
        target.track = { file = \"day.csv\", mmsi = 366000000 }";
    fs::write(&mission, text).unwrap();
    for (label, run) in
        [("`inspect`", inspected), ("`check`, following one ship", consort(&["check"], &mission))]
    {
        println!("| {label} | {:.1} s | {:.0} MB |", run.seconds, run.peak_mb);
    }
}

fn main() {
    // Not the system's folder for temporary files, which may be in memory.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    if beside_pyais(folder.path()).is_none() {
        println!("No comparison with pyais: it, or CONSORT_TEST_DATA, is missing.\n");
    }
    large_csv(folder.path());
}
