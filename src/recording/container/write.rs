//! Appends chunks to an MCAP file. At any moment, the file can be read up to its last complete chunk.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

use mcap::records::{self, ChunkIndex, op};
use serde::Serialize;
use tempfile::SpooledTempFile;

use super::chunk::ChunkBuilder;
use super::{METADATA_NAME, VERSION_KEY, append_record};
use crate::recording::FORMAT_VERSION;
use crate::recording::channel::{Channel, ChannelSpec, ChunkGroup};
use crate::tick::Tick;

/// A larger index is kept in a temporary file until the mission ends, so that memory use does not grow.
const MAX_INDEX_BYTES_IN_MEMORY: usize = 200_000;

/// Collects messages into chunks, and appends the chunks to the file at each flush.
pub struct McapWriter {
    file: File,
    /// The number of bytes that have been written successfully.
    written: u64,
    /// Whether a write failed and its bytes could not be removed. If so, nothing more is written.
    has_partial_write: bool,
    /// The chunks that wait for the next flush.
    pending: BTreeMap<ChunkGroup, ChunkBuilder>,
    statistics: records::Statistics,
    /// The chunk index records for the summary. `None` after a failure to store them; the file then has no summary.
    index: Option<SpooledTempFile>,
}

impl McapWriter {
    pub fn new(file: File) -> Self {
        let channels = Channel::ALL.len();
        let statistics = records::Statistics {
            schema_count: channels as u16,
            channel_count: channels as u32,
            metadata_count: 1,
            ..Default::default()
        };
        let index = Some(SpooledTempFile::new(MAX_INDEX_BYTES_IN_MEMORY));
        Self { file, written: 0, has_partial_write: false, pending: BTreeMap::new(), statistics, index }
    }

    pub fn add(&mut self, channel: Channel, tick: Tick, message: &impl Serialize) {
        let json = serde_json::to_vec(message).expect("every map in a message has string keys");
        self.pending.entry(channel.group()).or_default().add(channel, tick, &json);
    }

    /// The size of the messages that wait for the next flush, before compression.
    pub fn pending_bytes(&self) -> usize {
        self.pending.values().map(ChunkBuilder::size).sum()
    }

    /// Writes all the pending messages, or none. After a failure, only the mission and the scene stay pending.
    pub fn flush(&mut self) -> io::Result<()> {
        let mut bytes = if self.written == 0 { Preamble::new().bytes } else { Vec::new() };
        let chunks: Vec<_> =
            self.pending.values().map(|chunk| chunk.encode(&mut bytes, self.written)).collect();
        if let Err(error) = self.append(&bytes) {
            self.pending.retain(|&group, _| group <= ChunkGroup::Scene);
            return Err(error);
        }
        for (channel, messages) in
            std::mem::take(&mut self.pending).into_values().flat_map(|chunk| chunk.messages)
        {
            self.statistics.message_count += messages.len() as u64;
            *self.statistics.channel_message_counts.entry(channel as u16).or_default() +=
                messages.len() as u64;
        }
        for chunk in &chunks {
            self.index_chunk(chunk);
        }
        Ok(())
    }

    /// Writes the summary and the footer. The caller must flush first.
    pub fn finish(mut self) -> io::Result<()> {
        let mut bytes = Vec::new();
        append_record(&mut bytes, op::DATA_END, &records::DataEnd::default(), &[]);
        self.append(&bytes)?;
        let footer =
            self.index.take().map_or(Ok(records::Footer::default()), |index| self.write_summary(index))?;
        bytes.clear();
        append_record(&mut bytes, op::FOOTER, &footer, &[]);
        bytes.extend(mcap::MAGIC);
        self.append(&bytes)
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.has_partial_write {
            return Err(io::Error::other("an earlier write failed"));
        }
        if let Err(error) = self.file.write_all(bytes) {
            self.has_partial_write = self.roll_back().is_err();
            return Err(error);
        }
        self.written += bytes.len() as u64;
        Ok(())
    }

    /// Removes the bytes that a failed write left in the file.
    fn roll_back(&mut self) -> io::Result<()> {
        self.file.set_len(self.written)?;
        self.file.seek(SeekFrom::Start(self.written)).map(drop)
    }

    fn index_chunk(&mut self, chunk: &ChunkIndex) {
        self.statistics.chunk_count += 1;
        self.statistics.message_end_time = self.statistics.message_end_time.max(chunk.message_end_time);
        let mut bytes = Vec::new();
        append_record(&mut bytes, op::CHUNK_INDEX, chunk, &[]);
        if let Some(index) = &mut self.index
            && index.write_all(&bytes).is_err()
        {
            self.index = None;
        }
    }

    fn write_summary(&mut self, mut index: SpooledTempFile) -> io::Result<records::Footer> {
        let summary_start = self.written;
        let mut bytes = declarations();
        append_record(&mut bytes, op::STATISTICS, &self.statistics, &[]);
        append_record(&mut bytes, op::METADATA_INDEX, &Preamble::new().metadata_index, &[]);
        self.append(&bytes)?;
        index.rewind()?;
        self.written += io::copy(&mut index, &mut self.file)?;
        Ok(records::Footer { summary_start, ..Default::default() })
    }
}

/// The part of a file that comes before the first chunk.
struct Preamble {
    bytes: Vec<u8>,
    /// The location of the metadata record that holds the format version.
    metadata_index: records::MetadataIndex,
}

impl Preamble {
    fn new() -> Self {
        let mut bytes = mcap::MAGIC.to_vec();
        let library = format!("consort {}", env!("CARGO_PKG_VERSION"));
        append_record(&mut bytes, op::HEADER, &records::Header { profile: String::new(), library }, &[]);
        let offset = bytes.len() as u64;
        let metadata = [(VERSION_KEY.into(), FORMAT_VERSION.to_string())].into();
        append_record(
            &mut bytes,
            op::METADATA,
            &records::Metadata { name: METADATA_NAME.into(), metadata },
            &[],
        );
        let metadata_index = records::MetadataIndex {
            offset,
            length: bytes.len() as u64 - offset,
            name: METADATA_NAME.into(),
        };
        bytes.extend(declarations());
        Self { bytes, metadata_index }
    }
}

/// The record of every schema, followed by the record of every channel.
fn declarations() -> Vec<u8> {
    let mut schemas = Vec::new();
    let mut channels = Vec::new();
    for channel in Channel::ALL {
        let id = channel as u16;
        let ChannelSpec { topic, schema_name, schema } = channel.spec();
        let schema = schema.as_value().to_string();
        let header = records::SchemaHeader { id, name: schema_name.into(), encoding: "jsonschema".into() };
        append_record(&mut schemas, op::SCHEMA, &(header, schema.len() as u32), schema.as_bytes());
        let channel = records::Channel {
            id,
            schema_id: id,
            topic: topic.into(),
            message_encoding: "json".into(),
            metadata: BTreeMap::new(),
        };
        append_record(&mut channels, op::CHANNEL, &channel, &[]);
    }
    [schemas, channels].concat()
}
