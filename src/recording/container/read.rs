//! Reads the messages of chosen channels from any time on, a chunk at a time.

use std::collections::VecDeque;
use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::sync::Arc;

use mcap::records::{Record, op};
use serde::de::DeserializeOwned;

use super::chunk::{MOST_BYTES, unpack};
use super::index::{ChunkPlace, Index};
use super::{records, tick_at};
use crate::recording::channel::{Channel, Channels};
use crate::recording::{RecordingError, Result};
use crate::tick::Tick;

pub struct Container {
    file: File,
    chunks: Vec<ChunkPlace>,
    pub is_finished: bool,
}

pub struct Message {
    channel: u16,
    pub tick: Tick,
    json: Vec<u8>,
    /// Where its chunk is in the file.
    offset: u64,
}

impl Message {
    pub fn is_on(&self, channel: Channel) -> bool {
        self.channel == channel as u16
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_slice(&self.json).map_err(|error| self.damaged(error))
    }

    pub fn damaged(&self, cause: impl ToString) -> RecordingError {
        RecordingError::damaged(self.offset, cause)
    }
}

impl Container {
    pub fn open(path: &Path) -> Result<Self> {
        // Opening a pipe would wait for its other end.
        if !path.metadata()?.is_file() {
            return Err(RecordingError::NotMcap);
        }
        let file = File::open(path)?;
        let Index { chunks, is_finished } = Index::of(&file)?;
        let mut container = Self { file, chunks, is_finished };
        if !is_finished {
            container.mend_end();
        }
        Ok(container)
    }

    /// The time of the last message on any of `channels`.
    pub fn end(&self, channels: Channels) -> Option<Tick> {
        self.chunks.iter().rfind(|chunk| chunk.channels.meets(channels)).map(|chunk| chunk.last)
    }

    /// The last message on `channel` that is not later than `tick`.
    pub fn latest(&self, channel: Channel, tick: Tick) -> Result<Option<Message>> {
        let channels = Channels::of(&[channel]);
        for chunk in
            self.chunks.iter().rev().filter(|chunk| chunk.channels.meets(channels) && chunk.first <= tick)
        {
            let found =
                self.load(chunk)?.into_iter().rfind(|message| message.is_on(channel) && message.tick <= tick);
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Those from `from` on, in order of time. After a chunk that cannot be read it goes on with the next.
    pub fn messages(self: &Arc<Self>, channels: Channels, from: Tick) -> Messages {
        Messages { container: self.clone(), channels, from, next_chunk: 0, loaded: VecDeque::new() }
    }

    /// The last chunk of a cut file may be spoilt, or lack the indexes that say what is in it.
    fn mend_end(&mut self) {
        while let Some(mut last) = self.chunks.pop() {
            if let Ok(messages) = self.load(&last) {
                last.channels = messages.iter().map(|message| message.channel).collect();
                return self.chunks.push(last);
            }
        }
    }

    fn load(&self, &ChunkPlace { offset, length, .. }: &ChunkPlace) -> Result<VecDeque<Message>> {
        let damaged = |cause: String| RecordingError::damaged(offset, cause);
        let mut bytes = vec![0; length.min(MOST_BYTES) as usize];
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
                Ok(Message {
                    channel: header.channel_id,
                    tick: tick_at(header.log_time),
                    json: data.into(),
                    offset,
                })
            });
        messages.collect()
    }
}

pub struct Messages {
    container: Arc<Container>,
    channels: Channels,
    from: Tick,
    next_chunk: usize,
    loaded: VecDeque<Message>,
}

impl Iterator for Messages {
    type Item = Result<Message>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            while let Some(message) = self.loaded.pop_front() {
                if self.channels.contains(message.channel) && message.tick >= self.from {
                    return Some(Ok(message));
                }
            }
            let chunk = self.container.chunks.get(self.next_chunk)?;
            self.next_chunk += 1;
            if chunk.channels.meets(self.channels) && chunk.last >= self.from {
                match self.container.load(chunk) {
                    Ok(messages) => self.loaded = messages,
                    Err(error) => return Some(Err(error)),
                }
            }
        }
    }
}
