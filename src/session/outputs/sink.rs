//! The kinds of file that a mission's records can go to.

use std::fs::File;
use std::io::{self, Write};

use crate::recording::export::csv;
use crate::recording::{OutputRecord, Recorder};

/// A text file is flushed early when this many bytes are buffered.
const TEXT_BUFFER_BYTES: usize = 1 << 16;

/// A buffered file that records are written to.
pub trait Sink: Sized + Send + 'static {
    /// Adds a record to the buffer, or ignores it if this kind of file has no use for it.
    fn add(&mut self, record: &OutputRecord);

    /// Notes that some records were dropped before the next one.
    fn mark_gap(&mut self) {}

    /// Whether the buffer is so full that it should be flushed early.
    fn is_full(&self) -> bool;

    fn flush(&mut self) -> io::Result<()>;

    fn finish(mut self) -> io::Result<()> {
        self.flush()
    }
}

impl Sink for Recorder {
    fn add(&mut self, record: &OutputRecord) {
        self.add(record);
    }

    fn mark_gap(&mut self) {
        self.note_dropped_records();
    }

    fn is_full(&self) -> bool {
        self.is_full()
    }

    fn flush(&mut self) -> io::Result<()> {
        self.flush()
    }

    fn finish(self) -> io::Result<()> {
        self.finish()
    }
}

/// A text log, or a CSV file of tracks.
pub struct TextFile {
    file: File,
    buffer: String,
    /// Formats a record as lines of text. It gives `None` for a record that the file does not hold.
    format: fn(&OutputRecord) -> Option<String>,
}

impl TextFile {
    pub fn log(file: File) -> Self {
        let format = |record: &OutputRecord| {
            if let OutputRecord::Log(entry) = record { Some(format!("{entry}\n")) } else { None }
        };
        Self { file, buffer: String::new(), format }
    }

    pub fn track(file: File) -> Self {
        let format = |record: &OutputRecord| {
            if let OutputRecord::State(state) = record { Some(csv::rows(state)) } else { None }
        };
        Self { file, buffer: csv::HEADER.into(), format }
    }
}

impl Sink for TextFile {
    fn add(&mut self, record: &OutputRecord) {
        self.buffer.extend((self.format)(record));
    }

    fn is_full(&self) -> bool {
        self.buffer.len() >= TEXT_BUFFER_BYTES
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.write_all(std::mem::take(&mut self.buffer).as_bytes())
    }
}
