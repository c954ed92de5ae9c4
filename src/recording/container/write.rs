//! Appends chunks to a file, which is whole up to its last chunk at every moment.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

use mcap::records::{self, ChunkIndex, op};
use serde::Serialize;
use tempfile::SpooledTempFile;

use super::chunk::OpenChunk;
use super::{METADATA, VERSION_KEY, put_record};
use crate::recording::FORMAT_VERSION;
use crate::recording::channel::{Channel, Lane};
use crate::tick::Tick;

/// Beyond this the index waits for the mission's end in a temporary file, so that memory stays flat.
const INDEX_IN_MEMORY: usize = 200_000;

pub struct Writer {
    file: File,
    /// The length of all that is known to be in the file.
    written: u64,
    /// A write failed, and what it left could not be taken back.
    is_torn: bool,
    lanes: BTreeMap<Lane, OpenChunk>,
    statistics: records::Statistics,
    /// `None` once it has failed. A file can do without one.
    index: Option<SpooledTempFile>,
}

impl Writer {
    pub fn new(file: File) -> Self {
        let channels = Channel::ALL.len();
        let statistics = records::Statistics {
            schema_count: channels as u16,
            channel_count: channels as u32,
            metadata_count: 1,
            ..Default::default()
        };
        let index = Some(SpooledTempFile::new(INDEX_IN_MEMORY));
        Self { file, written: 0, is_torn: false, lanes: BTreeMap::new(), statistics, index }
    }

    pub fn put(&mut self, channel: Channel, tick: Tick, message: &impl Serialize) {
        let json = serde_json::to_vec(message).expect("messages have only text for keys");
        self.lanes.entry(channel.lane()).or_default().put(channel, tick, &json);
    }

    /// The bytes that wait for a flush, before compression.
    pub fn waiting(&self) -> usize {
        self.lanes.values().map(OpenChunk::size).sum()
    }

    /// Writes all that waits, or none of it. A failure drops it, but for the mission and the scene.
    pub fn flush(&mut self) -> io::Result<()> {
        let mut bytes = if self.written == 0 { opening().0 } else { Vec::new() };
        let chunks: Vec<_> = self.lanes.values().map(|chunk| chunk.seal(&mut bytes, self.written)).collect();
        if let Err(error) = self.append(&bytes) {
            self.lanes.retain(|&lane, _| lane <= Lane::Scene);
            return Err(error);
        }
        for (channel, messages) in
            std::mem::take(&mut self.lanes).into_values().flat_map(|chunk| chunk.messages)
        {
            self.statistics.message_count += messages.len() as u64;
            *self.statistics.channel_message_counts.entry(channel as u16).or_default() +=
                messages.len() as u64;
        }
        chunks.iter().for_each(|chunk| self.note(chunk));
        Ok(())
    }

    /// Ends the file with its index. Nothing may be waiting.
    pub fn finish(mut self) -> io::Result<()> {
        let mut bytes = Vec::new();
        put_record(&mut bytes, op::DATA_END, &records::DataEnd::default(), &[]);
        self.append(&bytes)?;
        let footer =
            self.index.take().map_or(Ok(records::Footer::default()), |index| self.summarise(index))?;
        bytes.clear();
        put_record(&mut bytes, op::FOOTER, &footer, &[]);
        bytes.extend(mcap::MAGIC);
        self.append(&bytes)
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.is_torn {
            return Err(io::Error::other("an earlier write failed"));
        }
        self.file.write_all(bytes).inspect_err(|_| self.is_torn = self.take_back().is_err())?;
        self.written += bytes.len() as u64;
        Ok(())
    }

    fn take_back(&mut self) -> io::Result<()> {
        self.file.set_len(self.written)?;
        self.file.seek(SeekFrom::Start(self.written)).map(drop)
    }

    fn note(&mut self, chunk: &ChunkIndex) {
        self.statistics.chunk_count += 1;
        self.statistics.message_end_time = self.statistics.message_end_time.max(chunk.message_end_time);
        let mut bytes = Vec::new();
        put_record(&mut bytes, op::CHUNK_INDEX, chunk, &[]);
        self.index.take_if(|index| index.write_all(&bytes).is_err());
    }

    fn summarise(&mut self, mut index: SpooledTempFile) -> io::Result<records::Footer> {
        let summary_start = self.written;
        let mut bytes = declarations();
        put_record(&mut bytes, op::STATISTICS, &self.statistics, &[]);
        put_record(&mut bytes, op::METADATA_INDEX, &opening().1, &[]);
        self.append(&bytes)?;
        index.rewind()?;
        self.written += io::copy(&mut index, &mut self.file)?;
        Ok(records::Footer { summary_start, ..Default::default() })
    }
}

/// All that comes before the first chunk, and where in it the version is.
fn opening() -> (Vec<u8>, records::MetadataIndex) {
    let mut bytes = mcap::MAGIC.to_vec();
    let library = format!("consort {}", env!("CARGO_PKG_VERSION"));
    put_record(&mut bytes, op::HEADER, &records::Header { profile: String::new(), library }, &[]);
    let offset = bytes.len() as u64;
    let metadata = [(VERSION_KEY.into(), FORMAT_VERSION.to_string())].into();
    put_record(&mut bytes, op::METADATA, &records::Metadata { name: METADATA.into(), metadata }, &[]);
    let version =
        records::MetadataIndex { offset, length: bytes.len() as u64 - offset, name: METADATA.into() };
    bytes.extend(declarations());
    (bytes, version)
}

/// Every schema, then every channel.
fn declarations() -> Vec<u8> {
    let (mut schemas, mut channels) = (Vec::new(), Vec::new());
    for channel in Channel::ALL {
        let (id, (topic, name, schema)) = (channel as u16, channel.description());
        let schema = schema.as_value().to_string();
        let header = records::SchemaHeader { id, name: name.into(), encoding: "jsonschema".into() };
        put_record(&mut schemas, op::SCHEMA, &(header, schema.len() as u32), schema.as_bytes());
        let (topic, message_encoding, metadata) = (topic.into(), "json".into(), BTreeMap::new());
        let channel = records::Channel { id, schema_id: id, topic, message_encoding, metadata };
        put_record(&mut channels, op::CHANNEL, &channel, &[]);
    }
    [schemas, channels].concat()
}
