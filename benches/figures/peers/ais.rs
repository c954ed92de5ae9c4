//! The speed of reading a real AIS log, compared with pyais. `python3` or `CONSORT_PYTHON` must have pyais.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::run::{Run, consort, real_data};
use crate::stats::table;

const ROUNDS: usize = 3;
/// The log is repeated, so that the time to start a process matters little.
const COPIES: usize = 10;
/// A Python program that prints how many position reports it decodes, and the seconds that this takes.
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

fn pyais(log: &Path) -> Option<(u64, f64)> {
    let python = env::var_os("CONSORT_PYTHON").unwrap_or("python3".into());
    let output =
        String::from_utf8(Command::new(python).args(["-c", PYAIS]).arg(log).output().ok()?.stdout).ok()?;
    let (reports, seconds) = output.trim().split_once(' ')?;
    Some((reports.parse().ok()?, seconds.parse().ok()?))
}

pub fn beside_pyais() {
    let Some(real) = real_data("tracks/nmea/baltic-2013.nmea") else { return };
    let log = tempfile::NamedTempFile::with_suffix(".nmea").unwrap();
    fs::write(&log, fs::read(real).unwrap().repeat(COPIES)).unwrap();
    let (mut ours, mut theirs, mut reports) = (f64::MAX, f64::MAX, 0);
    for _ in 0..ROUNDS {
        let run = Run::of(consort(&["inspect", "--json"], &[]).arg(log.path()));
        let Some((found, seconds)) = pyais(log.path()) else {
            return println!("\nLeft out: it needs pyais.");
        };
        assert_eq!(run.json["position_reports"], found, "the two did not read the same");
        (ours, theirs, reports) = (ours.min(run.seconds), theirs.min(seconds), found);
    }
    table("Position reports | `consort inspect`, s | pyais | Times as fast");
    println!("| {reports} | {ours:.2} | {theirs:.2} | {:.0} |", theirs / ours);
}
