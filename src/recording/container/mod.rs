//! The MCAP file round the messages.
//!
//! The `mcap` crate gives the records' layouts. Its writer is not used, because it compresses only through C code,
//! keeps its index in memory, and cannot go on after a failed write.

mod chunk;
mod index;
mod read;
mod write;

use crate::tick::Tick;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use binrw::BinWrite;
pub use read::{Container, Message, Messages};
pub use write::Writer;

/// The metadata record that makes an MCAP file a recording, and its key.
const METADATA: &str = "consort";
const VERSION_KEY: &str = "format_version";

/// An opcode and a length.
const RECORD_PREFIX: u64 = 9;
/// The footer's record and the magic after it.
const TAIL: u64 = RECORD_PREFIX + 20 + mcap::MAGIC.len() as u64;

/// Whether `path` is an ordinary file that begins as an MCAP file does, however soon it ends.
pub fn has_magic(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = |file: File| file.take(mcap::MAGIC.len() as u64).read_to_end(&mut start);
    path.is_file() && File::open(path).and_then(read).is_ok() && is_magic(&start)
}

/// Fails if `path`, which is about to be replaced, is a recording.
pub fn protect(path: &Path) -> io::Result<()> {
    if has_magic(path) {
        Err(io::Error::other("it is a recording, which is never overwritten"))
    } else {
        Ok(())
    }
}

fn is_magic(start: &[u8]) -> bool {
    !start.is_empty() && mcap::MAGIC.starts_with(start)
}

fn nanoseconds(tick: Tick) -> u64 {
    tick.0 * Tick::NANOSECONDS
}

fn tick_at(nanoseconds: u64) -> Tick {
    Tick(nanoseconds / Tick::NANOSECONDS)
}

/// Adds to `bytes` a record of `fields` followed by `data`.
fn put_record(bytes: &mut Vec<u8>, opcode: u8, fields: &impl for<'a> BinWrite<Args<'a> = ()>, data: &[u8]) {
    let mut body = Cursor::new(Vec::new());
    fields.write_le(&mut body).expect("memory takes every write");
    let body = body.into_inner();
    bytes.push(opcode);
    bytes.extend(((body.len() + data.len()) as u64).to_le_bytes());
    bytes.extend(body);
    bytes.extend(data);
}

/// The opcode and the body of each record in `bytes`, up to any that is cut short.
fn records(mut bytes: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    std::iter::from_fn(move || {
        let (&[opcode, ref length @ ..], rest) = bytes.split_first_chunk::<{ RECORD_PREFIX as usize }>()?;
        let body;
        (body, bytes) = rest.split_at_checked(u64::from_le_bytes(*length).try_into().ok()?)?;
        Some((opcode, body))
    })
}
