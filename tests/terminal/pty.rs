//! The real program on a pseudo-terminal, and the screen that it makes.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{self, Action, LocalModes};
use tempfile::TempDir;

pub const CONSORT: &str = env!("CARGO_BIN_EXE_consort");

const COLUMNS: u16 = 120;
const ROWS: u16 = 40;

/// Only a failing test waits this long, so it can allow for a very busy machine.
const TIMEOUT: Duration = Duration::from_secs(30);
const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// A long chase in open water, so that the mission starts at once and does not end by itself.
pub const MISSION: &str = r#"
name = "Chase"
duration_s = 7200
own = { model = "patrol", position = { east_m = 0, north_m = 0 }, heading_deg = 0, speed_mps = 12 }
target = { position = { east_m = 2000, north_m = 9000 }, course_deg = 20, speed_mps = 8 }
station = { range_m = 400, bearing_deg = 180 }
"#;

/// How to start the program. It runs in a folder of its own, which holds `chase.toml`.
pub struct Launch {
    command: CommandBuilder,
    folder: TempDir,
    size: PtySize,
}

impl Launch {
    pub fn new(arguments: &[&str]) -> Self {
        Self::of(CONSORT, arguments)
    }

    pub fn of(program: &str, arguments: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("chase.toml"), MISSION).unwrap();
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(folder.path());
        command.env_clear();
        Self { command, folder, size: size(COLUMNS, ROWS) }
            .env("TERM", "xterm-256color")
            .env("LANG", "C.UTF-8")
    }

    pub fn run(mission: &str, options: &[&str]) -> Self {
        Self::new(&[&["run", mission, "--log", "mission.log"], options].concat())
    }

    pub fn env(mut self, name: &str, value: &str) -> Self {
        self.command.env(name, value);
        self
    }

    pub fn smallest(self) -> Self {
        Self { size: size(80, 24), ..self }
    }

    /// Sets whether the terminal is the controlling one. Any other terminal sends no SIGHUP when it closes.
    pub fn controlling(mut self, controlling: bool) -> Self {
        self.command.set_controlling_tty(controlling);
        self
    }

    pub fn start(self) -> Session {
        let pty = native_pty_system().openpty(self.size).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        let device = rustix::fs::open(pty.master.tty_name().unwrap(), flags, Mode::empty()).unwrap().into();
        Session {
            child: pty.slave.spawn_command(self.command).unwrap(),
            link: Some(Link::new(pty.master)),
            device,
            folder: self.folder,
            parser: vt100::Parser::new(
                self.size.rows.try_into().unwrap(),
                self.size.cols.try_into().unwrap(),
                0,
            ),
            output: Vec::new(),
        }
    }

    /// Starts the program, and waits for the whole of the console's first frame.
    pub fn open(self) -> Session {
        let mut session = self.start();
        session.read_until("the footer", |session| session.shows("q quit") || session.shows("q detach"));
        session
    }
}

/// The master end of the pseudo-terminal. It reads only as fast as the test takes from `chunks`.
struct Link {
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    chunks: Receiver<Vec<u8>>,
    reader: JoinHandle<()>,
}

impl Link {
    fn new(master: Box<dyn MasterPty + Send>) -> Self {
        let (sender, chunks) = mpsc::sync_channel(0);
        let mut line = master.try_clone_reader().unwrap();
        let reader = thread::spawn(move || {
            let mut chunk = [0; 4096];
            while let Ok(length @ 1..) = line.read(&mut chunk)
                && sender.send(chunk[..length].to_vec()).is_ok()
            {}
        });
        Self { keyboard: master.take_writer().unwrap(), master, chunks, reader }
    }
}

pub struct Session {
    child: Box<dyn Child + Send + Sync>,
    link: Option<Link>,
    /// The program's end of the pseudo-terminal.
    device: File,
    folder: TempDir,
    parser: vt100::Parser,
    /// Every byte received.
    pub output: Vec<u8>,
}

impl Session {
    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn shows(&self, text: &str) -> bool {
        self.screen().contents().contains(text)
    }

    pub fn cells(&self) -> impl Iterator<Item = &vt100::Cell> {
        let (rows, columns) = self.screen().size();
        (0..rows.get())
            .flat_map(move |row| (0..columns.get()).filter_map(move |column| self.screen().cell(row, column)))
    }

    /// The mission time in the title.
    pub fn seconds(&self) -> u32 {
        let screen = self.screen().contents();
        let clock = screen.split_once("T+").unwrap().1.split(' ').next().unwrap();
        clock.split(':').fold(0, |seconds, part| 60 * seconds + part.parse::<u32>().unwrap())
    }

    /// The path of a file in the program's folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.path("mission.log")).unwrap_or_default()
    }

    pub fn is_restored(&self) -> bool {
        let modes = termios::tcgetattr(&self.device).unwrap().local_modes;
        modes.contains(LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG)
            && !self.screen().alternate_screen()
            && !self.screen().hide_cursor()
    }

    /// A field of `/proc/PID/stat`, numbered as in its manual.
    pub fn stat(&self, field: usize) -> String {
        let stat = fs::read_to_string(format!("/proc/{}/stat", self.child.process_id().unwrap())).unwrap();
        stat.split(' ').nth(field - 1).unwrap().into()
    }

    pub fn press(&mut self, keys: &str) {
        self.link.as_mut().unwrap().keyboard.write_all(keys.as_bytes()).unwrap();
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_raw(self.child.process_id().unwrap() as i32).unwrap(), signal).unwrap();
    }

    pub fn resize(&mut self, columns: u16, rows: u16) {
        self.link.as_ref().unwrap().master.resize(size(columns, rows)).unwrap();
    }

    /// Fills the output buffer, as happens when a terminal stops reading. It stays full until the test reads again.
    pub fn fill_output_buffer(&mut self) {
        while self.device.write(&[0; 256]).is_ok() {
            while self.device.write(&[0; 256]).is_ok() {}
            thread::sleep(POLL_INTERVAL);
        }
    }

    /// Stops all output, as flow control does.
    pub fn hold_output(&self) {
        termios::tcflow(&self.device, Action::OOff).unwrap();
    }

    pub fn drop_link(&mut self) {
        let Link { chunks, reader, .. } = self.link.take().unwrap();
        drop(chunks);
        // The reader thread keeps the terminal open until a byte wakes it. If the buffer is full, it is awake already.
        self.device.write_all(&[0]).ok();
        reader.join().unwrap();
    }

    /// Reads for `period`, and returns the number of bytes that came.
    pub fn read_for(&mut self, period: Duration) -> usize {
        let (start, before) = (Instant::now(), self.output.len());
        while start.elapsed() < period {
            self.glance();
        }
        self.output.len() - before
    }

    pub fn expect(&mut self, text: &str) {
        self.read_until(text, |session| session.shows(text));
    }

    pub fn read_until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        while !holds(self) {
            assert!(start.elapsed() < TIMEOUT, "waited for {what}:\n{}", self.screen().contents());
            self.glance();
        }
    }

    fn glance(&mut self) {
        if let Ok(chunk) = self.link.as_ref().unwrap().chunks.recv_timeout(POLL_INTERVAL) {
            self.parser.process(&chunk);
            self.output.extend(chunk);
        }
    }

    /// Waits for the program to end, without reading from it, and returns its exit status.
    pub fn exit_within(&mut self, limit: Duration) -> u32 {
        let start = Instant::now();
        loop {
            let late = start.elapsed() > limit;
            if let Some(status) = self.child.try_wait().unwrap() {
                assert_eq!(status.signal(), None);
                return status.exit_code();
            }
            assert!(!late, "still running after {limit:?}");
            thread::sleep(POLL_INTERVAL);
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.signal(Signal::KILL);
            self.child.wait().unwrap();
        }
    }
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}
