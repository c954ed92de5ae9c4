//! Finds the chunks of a file, from its summary section or, if it has none, by scanning its records.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use mcap::records::{Record, op};

use super::{METADATA_NAME, RECORD_PREFIX_BYTES, TAIL_BYTES, VERSION_KEY, matches_magic, tick_at};
use crate::recording::channel::ChannelSet;
use crate::recording::{FORMAT_VERSION, RecordingError, Result};
use crate::tick::Tick;

/// One read of this size usually gets a chunk's message indexes and the header of the next chunk.
const SCAN_BUFFER_BYTES: usize = 1024;
const SUMMARY_BUFFER_BYTES: usize = 1 << 16;
/// The size limit for a record that is read whole, such as a header, metadata or one chunk's index.
const MAX_RECORD_BYTES: u64 = 1 << 16;

/// Where a chunk is in the file, and which ticks and channels it covers.
#[derive(Debug, Clone, Copy)]
pub struct ChunkLocation {
    pub offset: u64,
    pub length: u64,
    pub first: Tick,
    pub last: Tick,
    pub channels: ChannelSet,
}

/// The list of a file's chunks.
pub struct FileIndex {
    /// The chunks, in the order of the file.
    pub chunks: Vec<ChunkLocation>,
    /// Whether the file has its footer.
    pub is_finished: bool,
}

impl FileIndex {
    pub fn read(file: &File) -> Result<Self> {
        let length = file.metadata()?.len();
        let mut scanner = RecordScanner::new(file, 0, length, SCAN_BUFFER_BYTES)?;
        check_version(&mut scanner)?;
        let data_start = scanner.next_record;
        match read_summary(file, length) {
            Some(chunks) => Ok(Self { chunks, is_finished: true }),
            None => scan(RecordScanner::new(file, data_start, length, SCAN_BUFFER_BYTES)?),
        }
    }
}

/// Checks that the file is a recording in a version that this release reads, and moves past its metadata.
fn check_version(scanner: &mut RecordScanner) -> Result<()> {
    let mut start = Vec::new();
    scanner.file.by_ref().take(mcap::MAGIC.len() as u64).read_to_end(&mut start)?;
    if !matches_magic(&start) {
        return Err(RecordingError::NotMcap);
    }
    scanner.position = start.len() as u64;
    scanner.next_record = mcap::MAGIC.len() as u64;
    let mut writer = String::new();
    loop {
        let (opcode, _) = scanner.advance()?.ok_or(RecordingError::CutAtStart)?;
        match scanner.parse(opcode)? {
            Some(Record::Header(header)) => writer = header.library,
            Some(Record::Metadata(found)) if found.name == METADATA_NAME => {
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

/// Reads the chunk list from the summary section. Returns `None` if the summary is missing or inconsistent.
fn read_summary(file: &File, length: u64) -> Option<Vec<ChunkLocation>> {
    let summary_end = length.checked_sub(TAIL_BYTES)?;
    let mut tail = RecordScanner::new(file, summary_end, length, SCAN_BUFFER_BYTES).ok()?;
    let (opcode, _) = tail.advance().ok()??;
    let Record::Footer(footer) = tail.parse(opcode).ok()?? else { return None };
    let mut scanner =
        RecordScanner::new(file, footer.summary_start, summary_end, SUMMARY_BUFFER_BYTES).ok()?;
    let mut chunks = Vec::new();
    let mut count = None;
    while let Some((opcode, _)) = scanner.advance().ok()? {
        match scanner.parse(opcode).ok()? {
            Some(Record::Statistics(statistics)) => count = Some(statistics.chunk_count as usize),
            Some(Record::ChunkIndex(chunk)) => chunks.push(ChunkLocation {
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

/// Finds the chunks by reading the start of every record.
fn scan(mut scanner: RecordScanner) -> Result<FileIndex> {
    let mut chunks: Vec<ChunkLocation> = Vec::new();
    while let Some((opcode, offset)) = scanner.advance()? {
        let length = scanner.next_record - offset;
        match (opcode, chunks.last_mut()) {
            (op::CHUNK, _) => {
                let first = tick_at(u64::from_le_bytes(scanner.read_field()?));
                let last = tick_at(u64::from_le_bytes(scanner.read_field()?));
                chunks.push(ChunkLocation { offset, length, first, last, channels: ChannelSet::default() });
            }
            (op::MESSAGE_INDEX, Some(chunk)) => {
                chunk.channels = chunk.channels.with(u16::from_le_bytes(scanner.read_field()?))
            }
            (op::FOOTER, _) => {
                return Ok(FileIndex { chunks, is_finished: offset + TAIL_BYTES <= scanner.end });
            }
            // A power cut can leave zeros where the end of a file should be.
            (0, _) => break,
            _ => {}
        }
    }
    Ok(FileIndex { chunks, is_finished: false })
}

/// Moves from record to record, and reads only the bytes that the caller asks for.
struct RecordScanner<'a> {
    file: BufReader<&'a File>,
    /// The offset of the next byte that will be read.
    position: u64,
    /// The offset at which the next record begins.
    next_record: u64,
    end: u64,
}

impl<'a> RecordScanner<'a> {
    fn new(mut file: &'a File, start: u64, end: u64, buffer: usize) -> io::Result<Self> {
        file.seek(SeekFrom::Start(start))?;
        Ok(Self { file: BufReader::with_capacity(buffer, file), position: start, next_record: start, end })
    }

    /// Moves to the next record, and returns its opcode and offset. Returns `None` if it is missing or truncated.
    fn advance(&mut self) -> io::Result<Option<(u8, u64)>> {
        let offset = self.next_record;
        let Some(remaining) = self.end.checked_sub(offset.saturating_add(RECORD_PREFIX_BYTES)) else {
            return Ok(None);
        };
        self.file.seek_relative((offset - self.position) as i64)?;
        self.position = offset;
        self.next_record = offset + RECORD_PREFIX_BYTES;
        let [opcode, length @ ..] = self.read_field::<{ RECORD_PREFIX_BYTES as usize }>()?;
        let length = u64::from_le_bytes(length);
        self.next_record += length.min(remaining);
        Ok((length <= remaining).then_some((opcode, offset)))
    }

    /// Reads the next `N` bytes of the current record. Returns zeros if fewer than `N` are left.
    fn read_field<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        if self.position + N as u64 <= self.next_record {
            self.file.read_exact(&mut bytes)?;
            self.position += N as u64;
        }
        Ok(bytes)
    }

    /// Parses the current record, if it is of a kind that describes the file.
    fn parse(&mut self, opcode: u8) -> io::Result<Option<Record<'static>>> {
        let describes_file =
            matches!(opcode, op::HEADER | op::METADATA | op::FOOTER | op::STATISTICS | op::CHUNK_INDEX);
        if !describes_file || self.next_record - self.position > MAX_RECORD_BYTES {
            return Ok(None);
        }
        let mut body = vec![0; (self.next_record - self.position) as usize];
        self.file.read_exact(&mut body)?;
        self.position = self.next_record;
        Ok(mcap::parse_record(opcode, &body).ok().map(Record::into_owned))
    }
}
