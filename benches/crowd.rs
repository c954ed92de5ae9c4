//! How long the console takes to answer a key among 50 and 5,000 contacts, live and in a track file.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tests/terminal/pty.rs"]
mod pty;

use std::fs;
use std::net::{Ipv4Addr, TcpListener};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use self::pty::{CONSORT, Launch, Session};

const COUNTS: [u32; 2] = [50, 5000];
const PRESSES: usize = 40;

/// Own ship and a fleet of `count` wandering boats.
fn fleet(count: u32, options: &[&str]) -> Command {
    let corners = "corners=[{east_m=-30000, north_m=-30000}, {east_m=30000, north_m=30000}]";
    let scatter = format!("scatter=[{{kind='fishing', count={count}, start_gap_m=2000, {corners}}}]");
    let mut command = Command::new(CONSORT);
    command.args(["run", "transit", "--json", "--no-log", "--set", "contact=[]", "--set", &scatter]);
    command
        .args(["--set", "own.position={lat=50, lon=-4}"])
        .args(options)
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    command
}

/// Prints the median and the slowest answer, the share of a core that is used, and the memory.
fn measure(what: &str, count: u32, mut session: Session) {
    session.expect(&format!("/{count} "));
    let cpu_seconds = |session: &Session| {
        [14, 15].map(|field| session.stat(field).parse::<f64>().unwrap() / 100.0).iter().sum::<f64>()
    };
    let (began, used) = (Instant::now(), cpu_seconds(&session));
    let mut answers = Vec::from_iter((0..PRESSES).map(|press| {
        session.read_for(Duration::from_millis(230));
        let (pressed, (key, shown)) = (Instant::now(), [("f", " follow own "), ("z", " fit ")][press % 2]);
        session.press(key);
        session.expect(shown);
        pressed.elapsed().as_secs_f64() * 1e3
    }));
    answers.sort_by(f64::total_cmp);
    let share = 100.0 * (cpu_seconds(&session) - used) / began.elapsed().as_secs_f64();
    let memory = session.stat(24).parse::<f64>().unwrap() * 4096.0 / 1e6;
    println!(
        "| {what} | {count} | {:.0} | {:.0} | {share:.0}% | {memory:.0} |",
        answers[PRESSES / 2],
        answers[PRESSES - 1]
    );
}

fn main() {
    println!(
        "| 120 x 40 | Contacts | Key to screen, median ms | Slowest | Of a core | MB resident |\n{}|",
        "|---".repeat(6)
    );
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
