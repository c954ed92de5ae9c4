//! Serves a mission that has no screen to consoles that attach over a Unix socket.
//!
//! Each side sends lines of JSON. Both ends must use the same protocol version; the lines are not a public interface.

mod client;
mod control;
mod server;
mod socket;

use std::io;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tokio::io::{AsyncBufRead, AsyncBufReadExt, AsyncReadExt};

pub use self::client::Client;
pub use self::server::serve;
pub use self::socket::{Socket, default_socket};
use crate::recording::StreamMessage;
use crate::view::{ControlRequest, ControlStatus, OperatorRequest, Playback, SessionCommand};

/// Increase this with any change to the messages, so that an older server refuses a newer console clearly.
const PROTOCOL_VERSION: u32 = 1;

/// A message from a console to the server.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum FromConsole {
    /// The first message of a connection.
    Hello {
        protocol: u32,
        is_read_only: bool,
    },
    Command(SessionCommand),
    #[serde(rename = "edict")]
    Operator(OperatorRequest),
    Control(ControlRequest),
}

/// A message from the server to a console.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum FromServer {
    /// The reason why the console is refused. No other message follows.
    Refusal(String),
    /// A part of a snapshot, encoded as in a recording.
    #[serde(rename = "piece")]
    Stream(StreamMessage),
    /// The server sends this after each snapshot, and at least once a second.
    Status {
        #[serde(rename = "seat")]
        control: ControlStatus,
        playback: Playback,
    },
}

fn encode_line(message: &impl Serialize) -> Vec<u8> {
    let mut line = serde_json::to_vec(message).expect("messages have only text for keys");
    line.push(b'\n');
    line
}

/// Reads one message. A line that is longer than `max_bytes` is an error, as invalid JSON is.
async fn read_line<T: DeserializeOwned>(reader: impl AsyncBufRead + Unpin, max_bytes: u64) -> io::Result<T> {
    let mut line = Vec::new();
    reader.take(max_bytes).read_until(b'\n', &mut line).await?;
    if line.is_empty() {
        return Err(io::Error::new(io::ErrorKind::UnexpectedEof, "the other end has closed the socket"));
    }
    Ok(serde_json::from_slice(&line)?)
}
