//! The terminal as a source of events and a destination for frames. No call here blocks for long.

mod device;
mod input;
mod output;
mod signals;

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use rustix::process::{self, Signal};

use self::device::Device;
pub use self::device::Window;
pub use self::input::Key;
use self::input::KeyDecoder;
use self::signals::Signals;

/// Something that has happened at the terminal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TerminalEvent {
    Key(Key),
    /// The screen has changed size or lost its contents.
    Repaint,
    /// The connection has dropped, a signal has asked the program to end, or another thread has panicked.
    Closed,
}

/// The terminal in raw mode. Dropping it restores the terminal.
pub struct Terminal {
    device: Arc<Device>,
    signals: Signals,
    decoder: KeyDecoder,
    keys: VecDeque<Key>,
    window: Window,
    /// What the screen will show once `unsent` has been written, or `None` if that is unknown.
    shown: Option<Buffer>,
    unsent: Vec<u8>,
}

impl Terminal {
    pub fn open() -> io::Result<Self> {
        let signals = Signals::register()?;
        let device = Arc::new(Device::open()?);
        restore_before_panic_message(Arc::clone(&device));
        let window = device.window();
        let unsent = device.activate()?;
        Ok(Self {
            device,
            signals,
            decoder: KeyDecoder::default(),
            keys: VecDeque::new(),
            window,
            shown: None,
            unsent,
        })
    }

    pub fn window(&self) -> Window {
        self.window
    }

    /// Whether a frame can be drawn: the last one has been sent, and no key is waiting that would change the
    /// next.
    pub fn is_ready(&self) -> bool {
        self.unsent.is_empty() && self.keys.is_empty()
    }

    /// Draws a frame, queues its differences from the last frame, and returns their size in bytes.
    pub fn draw(&mut self, draw: impl FnOnce(&mut Buffer)) -> io::Result<usize> {
        let mut frame = Buffer::empty(self.window.area);
        draw(&mut frame);
        let changes = output::changes(self.shown.as_ref(), &frame)?;
        self.unsent.extend(&changes);
        self.shown = Some(frame);
        Ok(changes.len())
    }

    /// Makes the next frame repaint the whole screen.
    pub fn forget_screen(&mut self) {
        self.shown = None;
    }

    /// Sends as much output as the terminal accepts, and waits at most `timeout` for an event.
    pub fn next_event(&mut self, timeout: Duration) -> io::Result<Option<TerminalEvent>> {
        if self.keys.is_empty() && self.exchange(timeout).is_err() {
            return Ok(Some(TerminalEvent::Closed));
        }
        if self.signals.take_suspend() {
            self.suspend(|| process::kill_process(process::getpid(), Signal::STOP))?;
        }
        if self.signals.must_end() || !self.device.is_active() {
            return Ok(Some(TerminalEvent::Closed));
        }
        let window = self.device.window();
        if self.signals.take_repaint() || window != self.window {
            self.window = window;
            self.forget_screen();
            return Ok(Some(TerminalEvent::Repaint));
        }
        Ok(self.keys.pop_front().map(TerminalEvent::Key))
    }

    /// Does what Ctrl-Z does outside raw mode: stops this program and any script that is waiting for it.
    pub fn suspend_job(&mut self) -> io::Result<()> {
        self.suspend(|| process::kill_current_process_group(Signal::STOP))
    }

    fn suspend(&mut self, stop: impl FnOnce() -> rustix::io::Result<()>) -> io::Result<()> {
        self.device.restore();
        self.unsent.clear();
        self.forget_screen();
        stop()?;
        // A shell kills a suspended job by resuming it in the background. Entering raw mode there would stop it again.
        if !self.signals.must_end() {
            self.unsent = self.device.activate()?;
        }
        Ok(())
    }

    /// Reads input and writes pending output. An error means that the connection is dead.
    fn exchange(&mut self, timeout: Duration) -> io::Result<()> {
        let typed = self.device.receive(timeout, !self.unsent.is_empty())?;
        self.keys.extend(self.decoder.decode(&typed));
        let sent = self.device.send(&self.unsent)?;
        self.unsent.drain(..sent);
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.device.release();
    }
}

fn restore_before_panic_message(device: Arc<Device>) {
    let print_message = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        device.release();
        print_message(panic);
    }));
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;

    const PANICKING_THREAD: &str = "CONSORT_TEST_PANICKING_THREAD";

    /// The test runs itself again on a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_restores_the_terminal_before_its_message() {
        if let Ok(thread) = std::env::var(PANICKING_THREAD) {
            return panic_in_the_console(&thread);
        }
        for thread in ["console", "mission"] {
            let pty = native_pty_system().openpty(PtySize::default()).unwrap();
            let modes = pty.master.get_termios();
            let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
            command.args(["--exact", "--nocapture", std::thread::current().name().unwrap()]);
            command.env(PANICKING_THREAD, thread);
            let mut child = pty.slave.spawn_command(command).unwrap();
            drop(pty.slave);
            let mut output = String::new();
            pty.master.try_clone_reader().unwrap().read_to_string(&mut output).unwrap();

            assert_eq!(child.wait().unwrap().success(), thread == "mission", "{output}");
            let (_, after_restoring) = output.rsplit_once("\x1b[?1049l").expect("the screen is restored");
            assert!(after_restoring.contains("on purpose\r\n"), "{output}");
            assert_eq!(pty.master.get_termios(), modes);
        }
    }

    fn panic_in_the_console(thread: &str) {
        let mut terminal = Terminal::open().unwrap();
        assert_eq!(terminal.next_event(Duration::ZERO).unwrap(), None);
        assert!(thread != "console", "on purpose");
        std::thread::spawn(|| panic!("on purpose")).join().unwrap_err();
        assert_eq!(terminal.next_event(Duration::ZERO).unwrap(), Some(TerminalEvent::Closed));
    }
}
