//! The files that a run writes: its recording or a log in text, and the true tracks as CSV.

mod outbox;
mod sink;

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, ensure};
use chrono::{DateTime, Utc};
use signal_hook::consts::SIGXFSZ;

use self::outbox::Outbox;
pub use self::outbox::WriteWait;
use self::sink::TextFile;
use crate::mission::Mission;
use crate::recording::{self, Record, Recorder};
use crate::text::cannot_write;

const FOLDER: &str = "logs";

#[derive(Clone, Copy)]
pub enum LogTo<'a> {
    /// A new recording in `logs/`, named for the time and the mission.
    Folder,
    /// A recording, unless its name is that of a text file.
    File(&'a Path),
    Nowhere,
}

/// The default has no files.
#[derive(Default)]
pub struct OutputFiles {
    log: Option<Outbox>,
    track: Option<Outbox>,
    batch: Vec<Record>,
    /// Why there is no recording, though one was wanted.
    pub warning: Option<String>,
}

impl OutputFiles {
    /// A file that was asked for by name must open. An unwritable `logs/` does not stop a mission.
    pub fn open(mission: &Mission, log: LogTo, track: Option<&Path>) -> anyhow::Result<Self> {
        // A limit on the size of files must fail a write, as a full disk does, and not end the process.
        signal_hook::flag::register(SIGXFSZ, Arc::default())?;
        let started = Utc::now();
        let record = |path: PathBuf, file| Outbox::new(path, Recorder::new(file, &mission.source, started));

        let write_text = |path: &Path, sink: fn(File) -> TextFile| {
            let is_mission = is_same_file(path, mission.source.path.as_ref());
            ensure!(!is_mission, "{}: it is the mission itself", cannot_write(path));
            let is_read = mission.track_files.iter().any(|read| is_same_file(path, read));
            ensure!(!is_read, "{}: the mission reads its tracks from it", cannot_write(path));
            let outbox = text_file(path).and_then(|file| Outbox::new(path.into(), sink(file)));
            outbox.with_context(|| cannot_write(path))
        };
        let (log, warning) = match log {
            LogTo::Nowhere => (None, None),
            LogTo::File(path) if is_text(path) => (Some(write_text(path, TextFile::log)?), None),
            LogTo::File(path) => {
                (Some(record(path.into(), empty_file(path).with_context(|| cannot_write(path))?)?), None)
            }
            LogTo::Folder => match new_recording(&mission.name, started) {
                Ok((path, file)) => (Some(record(path, file)?), None),
                Err(error) => {
                    (None, Some(format!("cannot write to {FOLDER}/, so there is no recording: {error}")))
                }
            },
        };
        if let Some((path, log)) = track.zip(log.as_ref()) {
            ensure!(
                !is_same_file(path, &log.path),
                "{}: it is given to both --log and --track",
                cannot_write(path)
            );
        }
        let track = track.map(|path| write_text(path, TextFile::track)).transpose()?;
        Ok(Self { log, track, batch: Vec::new(), warning })
    }

    pub fn log_path(&self) -> Option<&Path> {
        self.log.as_ref().map(|log| log.path.as_path())
    }

    pub fn has_files(&self) -> bool {
        self.log.is_some() || self.track.is_some()
    }

    /// It waits for the next [`Self::send`].
    pub fn add(&mut self, record: Record) {
        if self.has_files() {
            self.batch.push(record);
        }
    }

    pub fn send(&mut self, patience: WriteWait) {
        let batch: Arc<[Record]> = self.batch.drain(..).collect();
        self.log.iter_mut().chain(&mut self.track).for_each(|file| file.send(batch.clone(), patience));
    }

    /// A file that is not taking what is written to it, or the folder in which none could be made.
    pub fn failing(&self) -> Option<&Path> {
        let file = self.log.iter().chain(&self.track).find(|file| file.is_losing_data());
        file.map(|file| file.path.as_path()).or(self.warning.as_ref().map(|_| Path::new(FOLDER)))
    }

    /// Finishes the files, and says what went wrong with any.
    pub fn close(self, patience: WriteWait) -> Vec<String> {
        let closed = self.log.into_iter().chain(self.track).filter_map(|file| file.close(patience));
        self.warning.into_iter().chain(closed).collect()
    }
}

fn is_text(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| ["log", "txt"].iter().any(|text| extension.eq_ignore_ascii_case(text)))
}

/// Devices do not count, since nothing in them is overwritten.
fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity =
        |path: &Path| path.metadata().ok().filter(Metadata::is_file).map(|file| (file.dev(), file.ino()));
    identity(one).is_some() && identity(one) == identity(other)
}

fn text_file(path: &Path) -> io::Result<File> {
    recording::protect(path)?;
    File::create(path)
}

/// Makes the file, or takes it if it holds nothing and no other run has it.
fn empty_file(path: &Path) -> anyhow::Result<File> {
    let file = File::options().write(true).create(true).truncate(false).open(path)?;
    let found = file.metadata()?;
    let is_taken =
        found.is_file() && (found.len() > 0 || matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)));
    ensure!(
        !is_taken,
        "it exists, and a recording never overwrites a file; remove it or choose another name"
    );
    Ok(file)
}

fn new_recording(mission: &str, started: DateTime<Utc>) -> io::Result<(PathBuf, File)> {
    fs::create_dir_all(FOLDER)?;
    let name: String = mission
        .chars()
        .take(40)
        .map(|c| if c.is_alphanumeric() { c.to_ascii_lowercase() } else { '-' })
        .collect();
    let stem = format!("{FOLDER}/{}-{name}", started.format("%Y%m%dT%H%M%SZ"));
    let mut path = PathBuf::from(format!("{stem}.mcap"));
    let mut number = 1;
    loop {
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            opened => return opened.map(|file| (path, file)),
        }
        path = format!("{stem}-{number}.mcap").into();
    }
}
