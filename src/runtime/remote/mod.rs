//! A mission that runs without a screen, and the consoles that attach to it over a Unix socket.
//!
//! Each side sends lines of JSON. Both ends are the same release's, so the lines are no interface.

mod client;
mod seats;
mod server;
mod socket;

use std::io;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tokio::io::{AsyncBufRead, AsyncBufReadExt, AsyncReadExt};

pub use self::client::Client;
pub use self::server::serve;
pub use self::socket::{Socket, default_socket};
use crate::recording::Piece;
use crate::view::{Command, ControlRequest, ControlStatus, OperatorRequest, Playback};

/// It goes up with any change to the lines, so that an upgrade under a running server is refused clearly.
const PROTOCOL: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum FromConsole {
    /// The first line.
    Hello {
        protocol: u32,
        is_read_only: bool,
    },
    Command(Command),
    Edict(OperatorRequest),
    Control(ControlRequest),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum FromServer {
    /// The only line, with the reason.
    Refusal(String),
    Piece(Piece),
    /// After each state, and at least once a second.
    Status {
        seat: ControlStatus,
        playback: Playback,
    },
}

fn line(message: &impl Serialize) -> Vec<u8> {
    let mut line = serde_json::to_vec(message).expect("messages have only text for keys");
    line.push(b'\n');
    line
}

/// A line that is longer than `most_bytes` is as bad as one that makes no sense.
async fn read_line<T: DeserializeOwned>(reader: impl AsyncBufRead + Unpin, most_bytes: u64) -> io::Result<T> {
    let mut line = Vec::new();
    reader.take(most_bytes).read_until(b'\n', &mut line).await?;
    if line.is_empty() {
        return Err(io::Error::new(io::ErrorKind::UnexpectedEof, "the other end has closed the socket"));
    }
    Ok(serde_json::from_slice(&line)?)
}
