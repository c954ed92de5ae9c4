//! The kinds of file that a mission's records can go to.

use std::fs::File;
use std::io::{self, Write};

use crate::recording::export::csv;
use crate::recording::{Record, Recorder};

const TEXT_BUFFER: usize = 1 << 16;

pub trait Sink: Sized + Send + 'static {
    fn take(&mut self, record: &Record);

    /// Some records were dropped on their way.
    fn miss(&mut self) {}

    /// Whether it should be flushed before its time.
    fn is_full(&self) -> bool;

    fn flush(&mut self) -> io::Result<()>;

    fn finish(mut self) -> io::Result<()> {
        self.flush()
    }
}

impl Sink for Recorder {
    fn take(&mut self, record: &Record) {
        self.take(record);
    }

    fn miss(&mut self) {
        self.miss();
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

pub struct TextFile {
    file: File,
    waiting: String,
    lines: fn(&Record) -> Option<String>,
}

impl TextFile {
    pub fn log(file: File) -> Self {
        let lines =
            |record: &Record| if let Record::Log(entry) = record { Some(format!("{entry}\n")) } else { None };
        Self { file, waiting: String::new(), lines }
    }

    pub fn track(file: File) -> Self {
        let lines =
            |record: &Record| if let Record::State(state) = record { Some(csv::rows(state)) } else { None };
        Self { file, waiting: csv::HEADER.into(), lines }
    }
}

impl Sink for TextFile {
    fn take(&mut self, record: &Record) {
        self.waiting.extend((self.lines)(record));
    }

    fn is_full(&self) -> bool {
        self.waiting.len() >= TEXT_BUFFER
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.write_all(std::mem::take(&mut self.waiting).as_bytes())
    }
}
