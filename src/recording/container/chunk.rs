//! Chunks: runs of messages that are compressed and checked together.

use std::collections::BTreeMap;
use std::io::Read;

use mcap::records::{ChunkHeader, ChunkIndex, MessageHeader, MessageIndex, MessageIndexEntry, op};
use ruzstd::decoding::StreamingDecoder;
use ruzstd::encoding::{CompressionLevel, compress_to_vec};

use super::{nanoseconds, put_record};
use crate::recording::channel::Channel;
use crate::tick::Tick;

const ZSTD: &str = "zstd";
const DAMAGED: &str = "a chunk is damaged, and cannot be unpacked";
/// Less than this gains little, and a reader that opens every chunk of events is spared a decoder for each.
const LEAST_COMPRESSED: usize = 600;
/// Enough for the shapes of the largest chart.
pub const MOST_BYTES: u64 = 1_000_000_000;

#[derive(Default)]
pub struct OpenChunk {
    records: Vec<u8>,
    pub messages: BTreeMap<Channel, Vec<MessageIndexEntry>>,
}

impl OpenChunk {
    pub fn put(&mut self, channel: Channel, tick: Tick, json: &[u8]) {
        let (log_time, offset) = (nanoseconds(tick), self.records.len() as u64);
        self.messages.entry(channel).or_default().push(MessageIndexEntry { log_time, offset });
        let header =
            MessageHeader { channel_id: channel as u16, sequence: 0, log_time, publish_time: log_time };
        put_record(&mut self.records, op::MESSAGE, &header, json);
    }

    pub fn size(&self) -> usize {
        self.records.len()
    }

    /// Adds the chunk and its message indexes to `bytes`, which will be written at `offset` in the file.
    pub fn seal(&self, bytes: &mut Vec<u8>, offset: u64) -> ChunkIndex {
        let compressed = (self.size() >= LEAST_COMPRESSED)
            .then(|| compress_to_vec(&self.records[..], CompressionLevel::Fastest));
        let (compression, data) = compressed.as_ref().map_or(("", &self.records), |data| (ZSTD, data));
        let times = || self.messages.values().flatten().map(|entry| entry.log_time);
        let header = ChunkHeader {
            message_start_time: times().min().unwrap_or_default(),
            message_end_time: times().max().unwrap_or_default(),
            uncompressed_size: self.size() as u64,
            uncompressed_crc: crc32fast::hash(&self.records),
            compression: compression.into(),
            compressed_size: data.len() as u64,
        };
        let reached = |bytes: &Vec<u8>| offset + bytes.len() as u64;
        let start = reached(bytes);
        put_record(bytes, op::CHUNK, &header, data);
        let end = reached(bytes);
        let mut message_index_offsets = BTreeMap::new();
        for (&channel, records) in &self.messages {
            message_index_offsets.insert(channel as u16, reached(bytes));
            let index = MessageIndex { channel_id: channel as u16, records: records.clone() };
            put_record(bytes, op::MESSAGE_INDEX, &index, &[]);
        }
        ChunkIndex {
            message_start_time: header.message_start_time,
            message_end_time: header.message_end_time,
            chunk_start_offset: start,
            chunk_length: end - start,
            message_index_offsets,
            message_index_length: reached(bytes) - end,
            compression: header.compression,
            compressed_size: header.compressed_size,
            uncompressed_size: header.uncompressed_size,
        }
    }
}

/// The records of a chunk, or why they cannot be had.
pub fn unpack(header: &ChunkHeader, data: &[u8]) -> Result<Vec<u8>, String> {
    let mut records = Vec::new();
    match header.compression.as_str() {
        "" => records.extend(data),
        ZSTD => {
            let decoder = StreamingDecoder::new(data).map_err(|_| DAMAGED)?;
            let mut limited = decoder.take(header.uncompressed_size.min(MOST_BYTES));
            limited.read_to_end(&mut records).map_err(|_| DAMAGED)?;
        }
        other => return Err(format!("a chunk is compressed with {other:?}, which is not {ZSTD}")),
    }
    if crc32fast::hash(&records) != header.uncompressed_crc {
        return Err("a chunk does not match its checksum".into());
    }
    Ok(records)
}
