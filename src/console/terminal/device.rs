//! The terminal device: its modes, its size, and non-blocking input and output.
//!
//! crossterm's event reader is not used, because it loops for ever once the terminal has hung up.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::os::fd::OwnedFd;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crossterm::style::{Attribute, SetAttribute};
use crossterm::{cursor, queue, terminal};
use ratatui::layout::Rect;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::{self, Mode, OFlags};
use rustix::io::Errno;
use rustix::{stdio, termios};

/// How long to wait for the terminal to accept the bytes that restore it. This is well within the 2 s allowed
/// for exiting.
const RESTORE_TIMEOUT: Duration = Duration::from_millis(500);

/// The limit on columns and rows, which is larger than any real screen. It bounds memory use if the size is
/// reported wrongly.
const MAX_SIDE: u16 = 1000;

/// The size of the terminal, and the shape of its cells.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Window {
    pub area: Rect,
    /// A character cell's height divided by its width.
    pub cell_aspect: f64,
}

impl Window {
    /// A window with the default cell shape, for terminals that do not report their size in pixels.
    pub fn new(columns: u16, rows: u16) -> Self {
        Self { area: Rect::new(0, 0, columns.min(MAX_SIDE), rows.min(MAX_SIDE)), cell_aspect: 2.0 }
    }
}

/// The open terminal device, which is shared with the panic hook.
pub struct Device {
    /// The terminal, opened a second time. Making standard output non-blocking would also affect the shell
    /// that shares it.
    output: OwnedFd,
    /// Whether the terminal is in the console's modes. A panic on any thread restores it and clears this
    /// flag.
    active: Mutex<bool>,
}

impl Device {
    pub fn open() -> io::Result<Self> {
        let flags = OFlags::WRONLY | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
        let output = termios::ttyname(stdio::stdout(), Vec::new())
            .and_then(|name| fs::open(name, flags, Mode::empty()))
            // After `su` the device belongs to another user, but `/dev/tty` can still be opened.
            .or_else(|_| fs::open("/dev/tty", flags, Mode::empty()))?;
        Ok(Self { output, active: Mutex::new(false) })
    }

    pub fn window(&self) -> Window {
        let Ok(size) = termios::tcgetwinsize(&self.output) else { return Window::new(0, 0) };
        let window = Window::new(size.ws_col, size.ws_row);
        let pixels_each = |pixels: u16, cells: u16| f64::from(pixels) / f64::from(cells);
        let cell_aspect = pixels_each(size.ws_ypixel, size.ws_row) / pixels_each(size.ws_xpixel, size.ws_col);
        if (1.5..=2.6).contains(&cell_aspect) { Window { cell_aspect, ..window } } else { window }
    }

    pub fn is_active(&self) -> bool {
        *self.lock_active()
    }

    /// Enters raw mode, and returns the bytes that must go before the first frame.
    pub fn activate(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        queue!(bytes, terminal::EnterAlternateScreen, terminal::DisableLineWrap, cursor::Hide)?;
        let mut active = self.lock_active();
        terminal::enable_raw_mode()?;
        *active = true;
        Ok(bytes)
    }

    /// Restores the terminal's original modes and screen. Returns false if the terminal is dead or accepts no
    /// output.
    pub fn restore(&self) -> bool {
        let mut active = self.lock_active();
        if !std::mem::take(&mut *active) {
            return true;
        }
        let modes = terminal::disable_raw_mode();
        self.leave_screen().and(modes).is_ok()
    }

    /// Restores the terminal for the last time. If that fails, later messages are discarded, because writing
    /// them would hang or fail.
    pub fn release(&self) {
        if !self.restore() {
            // There is nowhere left to report a failure.
            let _ = discard_standard_streams();
        }
    }

    /// Waits for input or, if `sending`, for room to write. Returns the bytes that have been typed.
    pub fn receive(&self, timeout: Duration, sending: bool) -> io::Result<Vec<u8>> {
        let room = if sending { PollFlags::OUT } else { PollFlags::empty() };
        let mut fds =
            [PollFd::from_borrowed_fd(stdio::stdin(), PollFlags::IN), PollFd::new(&self.output, room)];
        wait(&mut fds, timeout)?;
        if fds[0].revents().is_empty() {
            return Ok(Vec::new());
        }
        let mut typed = [0; 256];
        match rustix::io::read(stdio::stdin(), &mut typed) {
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            result => Ok(typed[..count_or_retry(result)?].to_vec()),
        }
    }

    /// Writes as many bytes as the terminal accepts without blocking, and returns their number.
    pub fn send(&self, bytes: &[u8]) -> io::Result<usize> {
        let active = self.lock_active();
        if *active && !bytes.is_empty() {
            count_or_retry(rustix::io::write(&self.output, bytes))
        } else {
            Ok(0)
        }
    }

    fn leave_screen(&self) -> io::Result<()> {
        let mut bytes = Vec::new();
        let plain = SetAttribute(Attribute::Reset);
        queue!(bytes, plain, terminal::EnableLineWrap, cursor::Show, terminal::LeaveAlternateScreen)?;
        // Unsent frames are discarded, because they could fill the buffer that the restoring bytes need.
        termios::tcflush(&self.output, termios::QueueSelector::OFlush)?;
        let deadline = Instant::now() + RESTORE_TIMEOUT;
        while !bytes.is_empty() {
            let timeout = deadline.checked_duration_since(Instant::now()).ok_or(io::ErrorKind::TimedOut)?;
            wait(&mut [PollFd::new(&self.output, PollFlags::OUT)], timeout)?;
            let sent = count_or_retry(rustix::io::write(&self.output, &bytes))?;
            bytes.drain(..sent);
        }
        Ok(())
    }

    fn lock_active(&self) -> MutexGuard<'_, bool> {
        self.active.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Waits until one of `fds` is ready, a signal arrives or `timeout` passes. Fails if one of them has hung up.
fn wait(fds: &mut [PollFd], timeout: Duration) -> io::Result<()> {
    count_or_retry(poll(fds, timeout.try_into().ok().as_ref()))?;
    let broken = PollFlags::HUP | PollFlags::ERR | PollFlags::NVAL;
    if fds.iter().any(|fd| fd.revents().intersects(broken)) {
        return Err(io::ErrorKind::BrokenPipe.into());
    }
    Ok(())
}

/// The count that a system call returned, or zero if the call should be retried.
fn count_or_retry(result: rustix::io::Result<usize>) -> io::Result<usize> {
    match result {
        Err(Errno::AGAIN | Errno::INTR) => Ok(0),
        result => Ok(result?),
    }
}

fn discard_standard_streams() -> io::Result<()> {
    let null = File::options().write(true).open("/dev/null")?;
    // A terminal that has hung up is no longer reported as a terminal, so the device numbers are compared
    // too.
    if io::stderr().is_terminal()
        || fs::fstat(stdio::stderr())?.st_rdev == fs::fstat(stdio::stdout())?.st_rdev
    {
        stdio::dup2_stderr(&null)?;
    }
    Ok(stdio::dup2_stdout(&null)?)
}
