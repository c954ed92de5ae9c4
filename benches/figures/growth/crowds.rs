//! How long the console takes to answer a key among 50 and 5,000 contacts, live and in a track file.

use std::fs;
use std::net::{Ipv4Addr, TcpListener};
use std::process::{Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

use crate::pty::{Launch, Session};
use crate::run::{core_percent, headless, resident_mb};
use crate::stats::{percentiles, table, timed};

const COUNTS: [u32; 2] = [50, 5000];
const PRESSES: usize = 40;

/// The command that runs own ship among `count` wandering boats.
fn fleet(count: u32, options: &[&str]) -> Command {
    let corners = "corners=[{east_m=-30000, north_m=-30000}, {east_m=30000, north_m=30000}]";
    let scatter = format!("scatter=[{{kind='fishing', count={count}, start_gap_m=2000, {corners}}}]");
    let mut command = headless("transit", &["contact=[]", &scatter, "own.position={lat=50, lon=-4}"]);
    command.args(options).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// Prints the median and the slowest response to a key, the share of a core that is used, and the memory.
fn measure(what: &str, count: u32, mut session: Session) {
    session.expect(&format!("/{count} "));
    let mut answers = Vec::new();
    let percent = core_percent(&mut session, |session| {
        for (key, shown) in [("f", " follow own "), ("z", " fit ")].repeat(PRESSES / 2) {
            session.read_for(Duration::from_millis(230));
            let ((), answer) = timed(|| {
                session.press(key);
                session.expect(shown);
            });
            answers.push(answer);
        }
    });
    let [usual, slowest] = percentiles(answers, [50, 100]);
    println!(
        "| {what} | {count} | {usual:.0} | {slowest:.0} | {percent:.0}% | {:.0} |",
        resident_mb(&session)
    );
}

pub fn keys() {
    table("120 × 40 | Contacts | Key to screen, ms | Slowest | Of a core | MB");
    for count in COUNTS {
        let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap().local_addr().unwrap().port();
        let mut bench = fleet(count, &["--emit", &format!("listen://:{port}")]).spawn().unwrap();
        measure(
            "Live, and recorded",
            count,
            Launch::new(&["run", "--source", &format!("tcp://:{port}")]).open(),
        );
        bench.kill().unwrap();
        bench.wait().unwrap();
    }
    for count in COUNTS {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("t.csv").display().to_string();
        fleet(count, &["--track", &path, "--set", "duration_s=100"]).status().unwrap();
        assert!(fs::metadata(&path).unwrap().len() > 0);
        measure("A track file at 4x", count, Launch::new(&["replay", &path, "--speed", "4"]).open());
    }
}
