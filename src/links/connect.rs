//! Opens serial ports and TCP connections, and times the retries after a failure.

use std::fs::File;
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::fs::{Mode, OFlags};
use rustix::termios::{self, ControlModes, InputModes, OptionalActions, QueueSelector};
use tokio::net::TcpStream;
use tokio::time::{sleep, timeout};

use super::status::LinkStatus;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const MIN_RETRY_DELAY: Duration = Duration::from_millis(250);
/// The longest delay between attempts. A link that stays up for longer than this resets the delay to the minimum.
const MAX_RETRY_DELAY: Duration = Duration::from_secs(8);

/// The delay before the next connection attempt. It doubles after each consecutive failure.
pub struct BackOff {
    delay: Duration,
    last_attempt: Instant,
}

impl BackOff {
    pub fn new() -> Self {
        Self { delay: MIN_RETRY_DELAY, last_attempt: Instant::now() }
    }

    /// Records `failure` in `status`, and waits until it is time for the next attempt.
    pub async fn wait_after(&mut self, failure: io::Error, status: &LinkStatus) {
        status.mark_failed(failure);
        if self.last_attempt.elapsed() > MAX_RETRY_DELAY {
            self.delay = MIN_RETRY_DELAY;
        }
        sleep(self.delay).await;
        *self = Self { delay: (2 * self.delay).min(MAX_RETRY_DELAY), last_attempt: Instant::now() };
    }
}

pub async fn tcp(address: &str) -> io::Result<TcpStream> {
    let stream = timeout(CONNECT_TIMEOUT, TcpStream::connect(address)).await??;
    stream.set_nodelay(true)?;
    Ok(stream)
}

/// Opens a serial port in raw, non-blocking mode, as 8N1 with no flow control.
pub fn serial_port(path: &Path, baud: u32, access: OFlags) -> io::Result<File> {
    let port =
        rustix::fs::open(path, access | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC, Mode::empty())?;
    let mut settings = termios::tcgetattr(&port).map_err(|_| io::Error::other("not a serial port"))?;
    settings.make_raw();
    settings.set_speed(baud)?;
    settings.control_modes |= ControlModes::CLOCAL | ControlModes::CREAD;
    settings.control_modes -= ControlModes::CSTOPB | ControlModes::CRTSCTS;
    settings.input_modes -= InputModes::IXOFF;
    termios::tcsetattr(&port, OptionalActions::Now, &settings)?;
    if access == OFlags::RDONLY {
        // Discard the input that is already buffered, because its age is unknown.
        termios::tcflush(&port, QueueSelector::IFlush)?;
    }
    Ok(port.into())
}
