//! Finds a file's chunks: from its summary or, if it was cut off, by stepping from each record to the next.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use mcap::records::{Record, op};

use super::{METADATA, RECORD_PREFIX, TAIL, VERSION_KEY, is_magic, tick_at};
use crate::recording::channel::Channels;
use crate::recording::{FORMAT_VERSION, RecordingError, Result};
use crate::tick::Tick;

/// A chunk's message indexes and the next chunk's header usually come in one read of this size.
const SCAN_BUFFER: usize = 1024;
const SUMMARY_BUFFER: usize = 1 << 16;
/// Of a record that is read whole: a header, metadata or one chunk's index.
const MOST_BYTES: u64 = 1 << 16;

#[derive(Debug, Clone, Copy)]
pub struct ChunkPlace {
    pub offset: u64,
    pub length: u64,
    pub first: Tick,
    pub last: Tick,
    pub channels: Channels,
}

pub struct Index {
    /// In the file's order.
    pub chunks: Vec<ChunkPlace>,
    /// Whether its writer finished it.
    pub is_finished: bool,
}

impl Index {
    pub fn of(file: &File) -> Result<Self> {
        let length = file.metadata()?.len();
        let mut walk = Walk::new(file, 0, length, SCAN_BUFFER)?;
        check_version(&mut walk)?;
        let data_start = walk.next;
        match summarised(file, length) {
            Some(chunks) => Ok(Self { chunks, is_finished: true }),
            None => scan(Walk::new(file, data_start, length, SCAN_BUFFER)?),
        }
    }
}

fn check_version(walk: &mut Walk) -> Result<()> {
    let mut start = Vec::new();
    walk.file.by_ref().take(mcap::MAGIC.len() as u64).read_to_end(&mut start)?;
    if !is_magic(&start) {
        return Err(RecordingError::NotMcap);
    }
    (walk.at, walk.next) = (start.len() as u64, mcap::MAGIC.len() as u64);
    let mut writer = String::new();
    loop {
        let (opcode, _) = walk.step()?.ok_or(RecordingError::CutAtStart)?;
        match walk.parse(opcode)? {
            Some(Record::Header(header)) => writer = header.library,
            Some(Record::Metadata(found)) if found.name == METADATA => {
                return match found.metadata.get(VERSION_KEY).and_then(|version| version.parse().ok()) {
                    Some(1..=FORMAT_VERSION) => Ok(()),
                    Some(newer @ 1..) => Err(RecordingError::Newer(newer)),
                    _ => Err(RecordingError::Foreign(writer)),
                };
            }
            _ => return Err(RecordingError::Foreign(writer)),
        }
    }
}

/// `None` unless the file has a summary that agrees with itself.
fn summarised(file: &File, length: u64) -> Option<Vec<ChunkPlace>> {
    let summary_end = length.checked_sub(TAIL)?;
    let mut tail = Walk::new(file, summary_end, length, SCAN_BUFFER).ok()?;
    let (opcode, _) = tail.step().ok()??;
    let Record::Footer(footer) = tail.parse(opcode).ok()?? else { return None };
    let mut walk = Walk::new(file, footer.summary_start, summary_end, SUMMARY_BUFFER).ok()?;
    let (mut chunks, mut count) = (Vec::new(), None);
    while let Some((opcode, _)) = walk.step().ok()? {
        match walk.parse(opcode).ok()? {
            Some(Record::Statistics(statistics)) => count = Some(statistics.chunk_count as usize),
            Some(Record::ChunkIndex(chunk)) => chunks.push(ChunkPlace {
                offset: chunk.chunk_start_offset,
                length: chunk.chunk_length.min(length),
                first: tick_at(chunk.message_start_time),
                last: tick_at(chunk.message_end_time),
                channels: chunk.message_index_offsets.into_keys().collect(),
            }),
            _ => {}
        }
    }
    (count == Some(chunks.len())).then_some(chunks)
}

fn scan(mut walk: Walk) -> Result<Index> {
    let mut chunks: Vec<ChunkPlace> = Vec::new();
    while let Some((opcode, offset)) = walk.step()? {
        let length = walk.next - offset;
        match (opcode, chunks.last_mut()) {
            (op::CHUNK, _) => {
                let [first, last] = [walk.field()?, walk.field()?].map(u64::from_le_bytes).map(tick_at);
                chunks.push(ChunkPlace { offset, length, first, last, channels: Channels::default() });
            }
            (op::MESSAGE_INDEX, Some(chunk)) => {
                chunk.channels = chunk.channels.with(u16::from_le_bytes(walk.field()?))
            }
            (op::FOOTER, _) => return Ok(Index { chunks, is_finished: offset + TAIL <= walk.end }),
            // A power cut can leave zeros where the end of a file should be.
            (0, _) => break,
            _ => {}
        }
    }
    Ok(Index { chunks, is_finished: false })
}

/// A way through records that reads only what is asked of each.
struct Walk<'a> {
    file: BufReader<&'a File>,
    at: u64,
    /// Where the next record begins.
    next: u64,
    end: u64,
}

impl<'a> Walk<'a> {
    fn new(mut file: &'a File, start: u64, end: u64, buffer: usize) -> io::Result<Self> {
        file.seek(SeekFrom::Start(start))?;
        Ok(Self { file: BufReader::with_capacity(buffer, file), at: start, next: start, end })
    }

    /// The opcode and the offset of the next record, if it is all there.
    fn step(&mut self) -> io::Result<Option<(u8, u64)>> {
        let offset = self.next;
        let Some(room) = self.end.checked_sub(offset.saturating_add(RECORD_PREFIX)) else { return Ok(None) };
        self.file.seek_relative((offset - self.at) as i64)?;
        (self.at, self.next) = (offset, offset + RECORD_PREFIX);
        let [opcode, length @ ..] = self.field::<{ RECORD_PREFIX as usize }>()?;
        let length = u64::from_le_bytes(length);
        self.next += length.min(room);
        Ok((length <= room).then_some((opcode, offset)))
    }

    /// The next bytes of this record; zeros if it has too few.
    fn field<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        if self.at + N as u64 <= self.next {
            self.file.read_exact(&mut bytes)?;
            self.at += N as u64;
        }
        Ok(bytes)
    }

    /// This record, if it is of a kind that tells about the file.
    fn parse(&mut self, opcode: u8) -> io::Result<Option<Record<'static>>> {
        let is_wanted =
            matches!(opcode, op::HEADER | op::METADATA | op::FOOTER | op::STATISTICS | op::CHUNK_INDEX);
        if !is_wanted || self.next - self.at > MOST_BYTES {
            return Ok(None);
        }
        let mut body = vec![0; (self.next - self.at) as usize];
        self.file.read_exact(&mut body)?;
        self.at = self.next;
        Ok(mcap::parse_record(opcode, &body).ok().map(Record::into_owned))
    }
}
