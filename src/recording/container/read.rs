//! Reads the messages of chosen channels from a given time, one chunk at a time.

use std::collections::VecDeque;
use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::sync::Arc;

use mcap::records::{Record, op};
use serde::de::DeserializeOwned;

use super::chunk::{MAX_CHUNK_BYTES, unpack};
use super::index::{ChunkLocation, FileIndex};
use super::{records, tick_at};
use crate::recording::channel::{Channel, ChannelSet};
use crate::recording::{RecordingError, Result};
use crate::tick::Tick;

/// An open MCAP file, with the list of its chunks.
pub struct McapReader {
    file: File,
    chunks: Vec<ChunkLocation>,
    /// Whether the file has its footer.
    pub is_finished: bool,
}

/// A message whose JSON has not been parsed.
pub struct RawMessage {
    channel: u16,
    pub tick: Tick,
    json: Vec<u8>,
    /// The offset of the message's chunk in the file, for error messages.
    offset: u64,
}

impl RawMessage {
    pub fn is_on(&self, channel: Channel) -> bool {
        self.channel == channel as u16
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_slice(&self.json).map_err(|error| self.damaged(error))
    }

    /// Makes the error that reports damage in this message's chunk.
    pub fn damaged(&self, cause: impl ToString) -> RecordingError {
        RecordingError::damaged(self.offset, cause)
    }
}

impl McapReader {
    pub fn open(path: &Path) -> Result<Self> {
        // Opening a pipe would block until it has a writer.
        if !path.metadata()?.is_file() {
            return Err(RecordingError::NotMcap);
        }
        let file = File::open(path)?;
        let FileIndex { chunks, is_finished } = FileIndex::read(&file)?;
        let mut reader = Self { file, chunks, is_finished };
        if !is_finished {
            reader.recover_last_chunk();
        }
        Ok(reader)
    }

    /// The time of the last message on any of `channels`.
    pub fn last_tick(&self, channels: ChannelSet) -> Option<Tick> {
        self.chunks.iter().rfind(|chunk| chunk.channels.intersects(channels)).map(|chunk| chunk.last)
    }

    /// The last message on `channel` at or before `tick`.
    pub fn latest(&self, channel: Channel, tick: Tick) -> Result<Option<RawMessage>> {
        let channels = ChannelSet::of(&[channel]);
        for chunk in self
            .chunks
            .iter()
            .rev()
            .filter(|chunk| chunk.channels.intersects(channels) && chunk.first <= tick)
        {
            let found = self
                .read_chunk(chunk)?
                .into_iter()
                .rfind(|message| message.is_on(channel) && message.tick <= tick);
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Iterates over the messages on `channels`, starting at the tick `from`.
    pub fn messages(self: &Arc<Self>, channels: ChannelSet, from: Tick) -> MessageIter {
        MessageIter { reader: self.clone(), channels, from, next_chunk: 0, loaded: VecDeque::new() }
    }

    /// Drops unreadable chunks from the end of a truncated file. The last readable chunk may have lost its message
    /// indexes, so its channels are found from its messages.
    fn recover_last_chunk(&mut self) {
        while let Some(mut last) = self.chunks.pop() {
            if let Ok(messages) = self.read_chunk(&last) {
                last.channels = messages.iter().map(|message| message.channel).collect();
                self.chunks.push(last);
                return;
            }
        }
    }

    fn read_chunk(
        &self,
        &ChunkLocation { offset, length, .. }: &ChunkLocation,
    ) -> Result<VecDeque<RawMessage>> {
        let damaged = |cause: String| RecordingError::damaged(offset, cause);
        let mut bytes = vec![0; length.min(MAX_CHUNK_BYTES) as usize];
        self.file.read_exact_at(&mut bytes, offset).map_err(|error| damaged(error.to_string()))?;
        let chunk = records(&bytes).next().filter(|&(opcode, _)| opcode == op::CHUNK);
        let Some(Ok(Record::Chunk { header, data })) =
            chunk.map(|(opcode, body)| mcap::parse_record(opcode, body))
        else {
            return Err(damaged("there is no chunk where one should be".into()));
        };
        let unpacked = unpack(&header, &data).map_err(damaged)?;
        let messages =
            records(&unpacked).filter(|&(opcode, _)| opcode == op::MESSAGE).map(|(opcode, body)| {
                let Ok(Record::Message { header, data }) = mcap::parse_record(opcode, body) else {
                    return Err(damaged("a message is cut short".into()));
                };
                Ok(RawMessage {
                    channel: header.channel_id,
                    tick: tick_at(header.log_time),
                    json: data.into(),
                    offset,
                })
            });
        messages.collect()
    }
}

/// An iterator over messages in order of time. A chunk that cannot be read gives one error, and is then skipped.
pub struct MessageIter {
    reader: Arc<McapReader>,
    channels: ChannelSet,
    from: Tick,
    next_chunk: usize,
    loaded: VecDeque<RawMessage>,
}

impl Iterator for MessageIter {
    type Item = Result<RawMessage>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            while let Some(message) = self.loaded.pop_front() {
                if self.channels.contains(message.channel) && message.tick >= self.from {
                    return Some(Ok(message));
                }
            }
            let chunk = self.reader.chunks.get(self.next_chunk)?;
            self.next_chunk += 1;
            if chunk.channels.intersects(self.channels) && chunk.last >= self.from {
                match self.reader.read_chunk(chunk) {
                    Ok(messages) => self.loaded = messages,
                    Err(error) => return Some(Err(error)),
                }
            }
        }
    }
}
