//! Opening a serial port or a connection, and doing so again when it fails.

use std::fs::File;
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::fs::{Mode, OFlags};
use rustix::termios::{self, ControlModes, InputModes, OptionalActions, QueueSelector};
use tokio::net::TcpStream;
use tokio::time::{sleep, timeout};

use super::gauge::LinkStatus;

const CONNECT_WITHIN: Duration = Duration::from_secs(5);
const FIRST_RETRY: Duration = Duration::from_millis(250);
/// A link that lasts this long also starts again from the first.
const LONGEST_RETRY: Duration = Duration::from_secs(8);

/// Waits twice as long after each failure in a row.
pub struct BackOff {
    wait: Duration,
    tried_at: Instant,
}

impl BackOff {
    pub fn new() -> Self {
        Self { wait: FIRST_RETRY, tried_at: Instant::now() }
    }

    /// Returns when it is time for the next attempt.
    pub async fn after(&mut self, failure: io::Error, gauge: &LinkStatus) {
        gauge.fail(failure);
        if self.tried_at.elapsed() > LONGEST_RETRY {
            self.wait = FIRST_RETRY;
        }
        sleep(self.wait).await;
        *self = Self { wait: (2 * self.wait).min(LONGEST_RETRY), tried_at: Instant::now() };
    }
}

pub async fn connect(address: &str) -> io::Result<TcpStream> {
    let stream = timeout(CONNECT_WITHIN, TcpStream::connect(address)).await??;
    stream.set_nodelay(true)?;
    Ok(stream)
}

/// Raw, 8N1, with no flow control, and never blocking.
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
        // What has waited there is of unknown age.
        termios::tcflush(&port, QueueSelector::IFlush)?;
    }
    Ok(port.into())
}
