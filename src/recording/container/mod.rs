//! The MCAP file that holds a recording's messages.
//!
//! The `mcap` crate provides the record layouts. Its writer is not used, because it compresses only with C code,
//! keeps its index in memory, and cannot continue after a failed write.

mod chunk;
mod index;
mod read;
mod write;

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use binrw::BinWrite;

use crate::tick::Tick;
pub use read::{McapReader, MessageIter, RawMessage};
pub use write::McapWriter;

/// The name of the metadata record that marks an MCAP file as a recording.
const METADATA_NAME: &str = "consort";
/// The key of the format version in that metadata record.
const VERSION_KEY: &str = "format_version";

/// The size of the opcode and the length with which every record starts.
const RECORD_PREFIX_BYTES: u64 = 9;
/// The size of the footer record and the magic bytes that end a file.
const TAIL_BYTES: u64 = RECORD_PREFIX_BYTES + 20 + mcap::MAGIC.len() as u64;

/// Whether `path` is a regular file that starts with MCAP's magic bytes, even if it is cut off within them.
pub fn is_mcap_file(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = |file: File| file.take(mcap::MAGIC.len() as u64).read_to_end(&mut start);
    path.is_file() && File::open(path).and_then(read).is_ok() && matches_magic(&start)
}

/// Fails if `path` is a recording. Call it before replacing a file, since a recording is never overwritten.
pub fn ensure_not_recording(path: &Path) -> io::Result<()> {
    if is_mcap_file(path) {
        Err(io::Error::other("it is a recording, which is never overwritten"))
    } else {
        Ok(())
    }
}

fn matches_magic(start: &[u8]) -> bool {
    !start.is_empty() && mcap::MAGIC.starts_with(start)
}

fn nanoseconds(tick: Tick) -> u64 {
    tick.0 * Tick::NANOSECONDS
}

fn tick_at(nanoseconds: u64) -> Tick {
    Tick(nanoseconds / Tick::NANOSECONDS)
}

/// Appends to `bytes` a record whose body is `fields` followed by `data`.
fn append_record(
    bytes: &mut Vec<u8>,
    opcode: u8,
    fields: &impl for<'a> BinWrite<Args<'a> = ()>,
    data: &[u8],
) {
    let mut body = Cursor::new(Vec::new());
    fields.write_le(&mut body).expect("writing to memory cannot fail");
    let body = body.into_inner();
    bytes.push(opcode);
    bytes.extend(((body.len() + data.len()) as u64).to_le_bytes());
    bytes.extend(body);
    bytes.extend(data);
}

/// Iterates over the opcode and the body of each record in `bytes`. It stops at a truncated record.
fn records(mut bytes: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    std::iter::from_fn(move || {
        let (&[opcode, ref length @ ..], rest) =
            bytes.split_first_chunk::<{ RECORD_PREFIX_BYTES as usize }>()?;
        let (body, after) = rest.split_at_checked(u64::from_le_bytes(*length).try_into().ok()?)?;
        bytes = after;
        Some((opcode, body))
    })
}
