//! Builds and unpacks MCAP chunks. A chunk is a group of messages that are compressed and checksummed together.

use std::collections::BTreeMap;
use std::io::Read;

use mcap::records::{ChunkHeader, ChunkIndex, MessageHeader, MessageIndex, MessageIndexEntry, op};
use ruzstd::decoding::StreamingDecoder;
use ruzstd::encoding::{CompressionLevel, compress_to_vec};

use super::{append_record, nanoseconds};
use crate::recording::channel::Channel;
use crate::tick::Tick;

const ZSTD: &str = "zstd";
const DAMAGED: &str = "a chunk is damaged, and cannot be unpacked";
/// A smaller chunk is not compressed. It would save little, and starting zstd for each small chunk would slow reading.
const MIN_COMPRESSED_BYTES: usize = 600;
/// The most that is read or unpacked for one chunk. It is enough for the shapes of the largest chart.
pub const MAX_CHUNK_BYTES: u64 = 1_000_000_000;

/// A chunk to which messages are still being added.
#[derive(Default)]
pub struct ChunkBuilder {
    records: Vec<u8>,
    /// The time and the offset of each message, by channel.
    pub messages: BTreeMap<Channel, Vec<MessageIndexEntry>>,
}

impl ChunkBuilder {
    pub fn add(&mut self, channel: Channel, tick: Tick, json: &[u8]) {
        let log_time = nanoseconds(tick);
        let offset = self.records.len() as u64;
        self.messages.entry(channel).or_default().push(MessageIndexEntry { log_time, offset });
        let header =
            MessageHeader { channel_id: channel as u16, sequence: 0, log_time, publish_time: log_time };
        append_record(&mut self.records, op::MESSAGE, &header, json);
    }

    /// The size in bytes, before compression.
    pub fn size(&self) -> usize {
        self.records.len()
    }

    /// Appends the chunk and its message indexes to `bytes`. `offset` is where `bytes` will start in the file.
    pub fn encode(&self, bytes: &mut Vec<u8>, offset: u64) -> ChunkIndex {
        let compressed = (self.size() >= MIN_COMPRESSED_BYTES)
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
        let file_offset = |bytes: &Vec<u8>| offset + bytes.len() as u64;
        let start = file_offset(bytes);
        append_record(bytes, op::CHUNK, &header, data);
        let end = file_offset(bytes);
        let mut message_index_offsets = BTreeMap::new();
        for (&channel, records) in &self.messages {
            message_index_offsets.insert(channel as u16, file_offset(bytes));
            let index = MessageIndex { channel_id: channel as u16, records: records.clone() };
            append_record(bytes, op::MESSAGE_INDEX, &index, &[]);
        }
        ChunkIndex {
            message_start_time: header.message_start_time,
            message_end_time: header.message_end_time,
            chunk_start_offset: start,
            chunk_length: end - start,
            message_index_offsets,
            message_index_length: file_offset(bytes) - end,
            compression: header.compression,
            compressed_size: header.compressed_size,
            uncompressed_size: header.uncompressed_size,
        }
    }
}

/// Decompresses a chunk and checks its checksum. Returns the bytes of its records.
pub fn unpack(header: &ChunkHeader, data: &[u8]) -> Result<Vec<u8>, String> {
    let mut records = Vec::new();
    match header.compression.as_str() {
        "" => records.extend(data),
        ZSTD => {
            let decoder = StreamingDecoder::new(data).map_err(|_| DAMAGED)?;
            let mut limited = decoder.take(header.uncompressed_size.min(MAX_CHUNK_BYTES));
            limited.read_to_end(&mut records).map_err(|_| DAMAGED)?;
        }
        other => return Err(format!("a chunk is compressed with {other:?}, which is not {ZSTD}")),
    }
    if crc32fast::hash(&records) != header.uncompressed_crc {
        return Err("a chunk does not match its checksum".into());
    }
    Ok(records)
}
