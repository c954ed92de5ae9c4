//! A folder that outlasts any one console, and the programs that run in it without a terminal.

use std::fs;
use std::net::{Ipv4Addr, TcpListener};
use std::os::unix::net::UnixStream;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::TempDir;

use crate::pty::{CONSORT, Launch, MISSION};

/// A temporary folder that holds `chase.toml`.
pub struct WorkFolder(TempDir);

impl WorkFolder {
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        fs::write(folder.path("chase.toml"), MISSION).unwrap();
        folder
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0).args(arguments).stdin(Stdio::null());
        command
    }

    /// Runs a command that must succeed, and returns what it prints.
    pub fn consort(&self, arguments: &[&str]) -> String {
        let output = self.command(CONSORT, arguments).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn exported(&self, recording: &str, to: &str) -> String {
        self.consort(&["export", recording, "--to", to]);
        fs::read_to_string(self.path(to)).unwrap()
    }

    /// Asserts that a recording is complete, has a state for every half second, and verifies. Returns its summary.
    pub fn assert_whole(&self, recording: &str) -> Value {
        let found: Value = serde_json::from_str(&self.consort(&["inspect", recording, "--json"])).unwrap();
        assert_eq!(found["complete"], true, "{found}");
        let states = self.exported(recording, "whole.csv").matches(",own,").count();
        assert_eq!(states, (2.0 * found["duration_s"].as_f64().unwrap()).ceil() as usize + 1);
        self.consort(&["verify", recording]);
        found
    }

    /// Starts `consort serve` on the folder's socket.
    pub fn serve(&self, arguments: &[&str]) -> Daemon {
        let mut command = self.command(CONSORT, &[&["serve", "--socket", "socket"], arguments].concat());
        Daemon::start(&mut command, || UnixStream::connect(self.path("socket")).is_ok())
    }

    pub fn attach(&self, options: &[&str]) -> Launch {
        Launch::new(&[&["attach", "--socket", &self.path("socket")], options].concat())
    }
}

pub fn free_port() -> u16 {
    TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap().local_addr().unwrap().port()
}

/// A background process, which is killed when this is dropped.
pub struct Daemon(Child);

impl Daemon {
    pub fn start(command: &mut Command, is_ready: impl Fn() -> bool) -> Self {
        let daemon = Self(command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
        wait_until("a server to start", is_ready);
        daemon
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.0), signal).unwrap();
    }

    pub fn exit_status(&mut self) -> Option<i32> {
        wait_until("a server to end", || self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap().code()
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().unwrap();
    }
}

fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < Duration::from_secs(30), "waited for {what}");
        sleep(Duration::from_millis(20));
    }
}
