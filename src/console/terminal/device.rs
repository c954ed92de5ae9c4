//! The terminal device: its modes, its size, and bytes in and out without blocking.
//!
//! crossterm's event reader is not used, because it spins for ever on a terminal that has gone.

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

/// How long a terminal is given to take the bytes that restore it; well within the 2 s allowed for leaving.
const RESTORE_PATIENCE: Duration = Duration::from_millis(500);

/// Larger than any real screen. It bounds the memory that a wrongly reported size can take.
const MAX_SIDE: u16 = 1000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Window {
    pub area: Rect,
    /// A character cell's height over its width.
    pub cell_aspect: f64,
}

impl Window {
    /// A window with the usual shape of cell, for terminals that do not tell theirs.
    pub fn new(columns: u16, rows: u16) -> Self {
        Self { area: Rect::new(0, 0, columns.min(MAX_SIDE), rows.min(MAX_SIDE)), cell_aspect: 2.0 }
    }
}

pub struct Device {
    /// Opened afresh: making standard output non-blocking would do the same to the shell that shares it.
    output: OwnedFd,
    /// Whether the console has the terminal. A panic on any thread takes it away.
    taken: Mutex<bool>,
}

impl Device {
    pub fn open() -> io::Result<Self> {
        let flags = OFlags::WRONLY | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
        let output = termios::ttyname(stdio::stdout(), Vec::new())
            .and_then(|name| fs::open(name, flags, Mode::empty()))
            // After `su` the device belongs to someone else, but this name for it still opens.
            .or_else(|_| fs::open("/dev/tty", flags, Mode::empty()))?;
        Ok(Self { output, taken: Mutex::new(false) })
    }

    pub fn window(&self) -> Window {
        let Ok(size) = termios::tcgetwinsize(&self.output) else { return Window::new(0, 0) };
        let window = Window::new(size.ws_col, size.ws_row);
        let pixels_each = |pixels: u16, cells: u16| f64::from(pixels) / f64::from(cells);
        let cell_aspect = pixels_each(size.ws_ypixel, size.ws_row) / pixels_each(size.ws_xpixel, size.ws_col);
        if (1.5..=2.6).contains(&cell_aspect) { Window { cell_aspect, ..window } } else { window }
    }

    pub fn is_taken(&self) -> bool {
        *self.taken()
    }

    /// Enters raw mode, and returns the bytes that must go before the first frame.
    pub fn take_over(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        queue!(bytes, terminal::EnterAlternateScreen, terminal::DisableLineWrap, cursor::Hide)?;
        let mut taken = self.taken();
        terminal::enable_raw_mode()?;
        *taken = true;
        Ok(bytes)
    }

    /// Puts the terminal back as it was. False if it is dead or takes no output.
    pub fn restore(&self) -> bool {
        let mut taken = self.taken();
        if !std::mem::take(&mut *taken) {
            return true;
        }
        let modes = terminal::disable_raw_mode();
        self.leave_screen().and(modes).is_ok()
    }

    /// Restores the terminal for good. If it cannot be, later messages are discarded: they would hang or fail.
    pub fn release(&self) {
        if !self.restore() {
            // There is nowhere left to report a failure.
            let _ = discard_standard_streams();
        }
    }

    /// Waits for input, or if `sending` for room to send, and returns what has been typed.
    pub fn receive(&self, patience: Duration, sending: bool) -> io::Result<Vec<u8>> {
        let room = if sending { PollFlags::OUT } else { PollFlags::empty() };
        let mut ends =
            [PollFd::from_borrowed_fd(stdio::stdin(), PollFlags::IN), PollFd::new(&self.output, room)];
        wait(&mut ends, patience)?;
        if ends[0].revents().is_empty() {
            return Ok(Vec::new());
        }
        let mut typed = [0; 256];
        match rustix::io::read(stdio::stdin(), &mut typed) {
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            result => Ok(typed[..transferred(result)?].to_vec()),
        }
    }

    /// Writes as much as the terminal takes at once, and returns how much that was.
    pub fn send(&self, bytes: &[u8]) -> io::Result<usize> {
        let taken = self.taken();
        if *taken && !bytes.is_empty() { transferred(rustix::io::write(&self.output, bytes)) } else { Ok(0) }
    }

    fn leave_screen(&self) -> io::Result<()> {
        let mut bytes = Vec::new();
        let plain = SetAttribute(Attribute::Reset);
        queue!(bytes, plain, terminal::EnableLineWrap, cursor::Show, terminal::LeaveAlternateScreen)?;
        // Frames still on their way are of no use now, and may fill the room that the last words need.
        termios::tcflush(&self.output, termios::QueueSelector::OFlush)?;
        let deadline = Instant::now() + RESTORE_PATIENCE;
        while !bytes.is_empty() {
            let patience = deadline.checked_duration_since(Instant::now()).ok_or(io::ErrorKind::TimedOut)?;
            wait(&mut [PollFd::new(&self.output, PollFlags::OUT)], patience)?;
            let sent = transferred(rustix::io::write(&self.output, &bytes))?;
            bytes.drain(..sent);
        }
        Ok(())
    }

    fn taken(&self) -> MutexGuard<'_, bool> {
        self.taken.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Waits until one of `ends` is ready, a signal comes or `patience` runs out. Fails if one has hung up.
fn wait(ends: &mut [PollFd], patience: Duration) -> io::Result<()> {
    transferred(poll(ends, patience.try_into().ok().as_ref()))?;
    let broken = PollFlags::HUP | PollFlags::ERR | PollFlags::NVAL;
    if ends.iter().any(|end| end.revents().intersects(broken)) {
        return Err(io::ErrorKind::BrokenPipe.into());
    }
    Ok(())
}

/// The count that a system call gave, or zero if it should just be made again.
fn transferred(result: rustix::io::Result<usize>) -> io::Result<usize> {
    match result {
        Err(Errno::AGAIN | Errno::INTR) => Ok(0),
        result => Ok(result?),
    }
}

fn discard_standard_streams() -> io::Result<()> {
    let nowhere = File::options().write(true).open("/dev/null")?;
    // A terminal that has hung up no longer says that it is one, so compare the devices too.
    if io::stderr().is_terminal()
        || fs::fstat(stdio::stderr())?.st_rdev == fs::fstat(stdio::stdout())?.st_rdev
    {
        stdio::dup2_stderr(&nowhere)?;
    }
    Ok(stdio::dup2_stdout(&nowhere)?)
}
