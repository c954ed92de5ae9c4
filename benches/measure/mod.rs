//! Runs the binary, and takes its time and its peak memory.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

pub struct Run {
    pub output: Vec<u8>,
    pub seconds: f64,
    pub peak_mb: f64,
}

pub fn consort(args: &[&str], file: &Path) -> Run {
    let output = tempfile::NamedTempFile::new().unwrap();
    let began = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_consort"));
    let mut child =
        command.args(args).arg(file).stdout(output.reopen().unwrap()).stderr(Stdio::null()).spawn().unwrap();
    let mut peak_mb = 0.0;
    while child.try_wait().unwrap().is_none() {
        peak_mb = high_water_mb(child.id()).unwrap_or(peak_mb);
        thread::sleep(Duration::from_millis(1));
    }
    let seconds = began.elapsed().as_secs_f64();
    assert!(child.wait().unwrap().success(), "consort {args:?} failed");
    Run { output: fs::read(output.path()).unwrap(), seconds, peak_mb }
}

fn high_water_mb(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}
