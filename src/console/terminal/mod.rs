//! The terminal as a source of events and a sink for frames. No call here waits on it for long.

mod device;
mod input;
mod paint;
mod signals;

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use rustix::process::{self, Signal};

use self::device::Device;
pub use self::device::Window;
use self::input::Decoder;
pub use self::input::Key;
use self::signals::Signals;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Event {
    Key(Key),
    /// The screen has changed size or lost its contents.
    Repaint,
    /// The link has dropped, a signal asks the program to end, or another thread has panicked.
    Closed,
}

pub struct Terminal {
    device: Arc<Device>,
    signals: Signals,
    decoder: Decoder,
    keys: VecDeque<Key>,
    window: Window,
    /// What the screen will show once `unsent` has gone, if that is known.
    shown: Option<Buffer>,
    unsent: Vec<u8>,
}

impl Terminal {
    pub fn open() -> io::Result<Self> {
        let signals = Signals::register()?;
        let device = Arc::new(Device::open()?);
        restore_before_panic_message(Arc::clone(&device));
        let window = device.window();
        let unsent = device.take_over()?;
        Ok(Self {
            device,
            signals,
            decoder: Decoder::default(),
            keys: VecDeque::new(),
            window,
            shown: None,
            unsent,
        })
    }

    pub fn window(&self) -> Window {
        self.window
    }

    /// Whether to draw now: the last frame has gone, and no key is waiting to outdate the next.
    pub fn is_ready(&self) -> bool {
        self.unsent.is_empty() && self.keys.is_empty()
    }

    /// Queues what differs from the last frame, and returns its size in bytes.
    pub fn draw(&mut self, draw: impl FnOnce(&mut Buffer)) -> io::Result<usize> {
        let mut frame = Buffer::empty(self.window.area);
        draw(&mut frame);
        let changes = paint::changes(self.shown.as_ref(), &frame)?;
        self.unsent.extend(&changes);
        self.shown = Some(frame);
        Ok(changes.len())
    }

    /// Makes the next frame a whole one.
    pub fn forget_screen(&mut self) {
        self.shown = None;
    }

    /// Sends what the terminal will take, and waits at most `patience` for something to happen.
    pub fn next_event(&mut self, patience: Duration) -> io::Result<Option<Event>> {
        if self.keys.is_empty() && self.exchange(patience).is_err() {
            return Ok(Some(Event::Closed));
        }
        if self.signals.take_suspend() {
            self.suspend(|| process::kill_process(process::getpid(), Signal::STOP))?;
        }
        if self.signals.must_end() || !self.device.is_taken() {
            return Ok(Some(Event::Closed));
        }
        let window = self.device.window();
        if self.signals.take_repaint() || window != self.window {
            self.window = window;
            self.forget_screen();
            return Ok(Some(Event::Repaint));
        }
        Ok(self.keys.pop_front().map(Event::Key))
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
        // A job that is woken only to be killed is in the background, where taking the terminal stops it again.
        if !self.signals.must_end() {
            self.unsent = self.device.take_over()?;
        }
        Ok(())
    }

    /// Moves bytes both ways. An error means that the link is dead.
    fn exchange(&mut self, patience: Duration) -> io::Result<()> {
        let typed = self.device.receive(patience, !self.unsent.is_empty())?;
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

    /// Runs itself again on a pseudo-terminal, where it panics.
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
        assert_eq!(terminal.next_event(Duration::ZERO).unwrap(), Some(Event::Closed));
    }
}
