//! The files that a run writes: a recording or a text log, and the true tracks as CSV.

mod sink;
mod writer;

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, ensure};
use chrono::{DateTime, Utc};
use signal_hook::consts::SIGXFSZ;

use self::sink::TextFile;
use self::writer::BackgroundWriter;
pub use self::writer::WriteWait;
use crate::mission::Mission;
use crate::recording::{self, OutputRecord, Recorder};
use crate::text::cannot_write;

const LOG_FOLDER: &str = "logs";

/// Where a run writes its recording or text log.
#[derive(Clone, Copy)]
pub enum LogTo<'a> {
    /// A new recording in `logs/`, named for the time and the mission.
    Folder,
    /// A recording at this path, or a text log if the path ends in `.log` or `.txt`.
    File(&'a Path),
    Nowhere,
}

/// The open output files of a run. The default has none, and discards every record.
#[derive(Default)]
pub struct OutputFiles {
    log: Option<BackgroundWriter>,
    track: Option<BackgroundWriter>,
    /// The records added since the last [`Self::send`].
    batch: Vec<OutputRecord>,
    /// Why no recording could be created in `logs/`.
    pub warning: Option<String>,
}

impl OutputFiles {
    /// Opens the files. It is an error if a named file cannot be opened, but only a warning if `logs/` cannot.
    pub fn open(mission: &Mission, log: LogTo, track: Option<&Path>) -> anyhow::Result<Self> {
        // With this handler, a file size limit fails a write, as a full disk does, and does not kill the process.
        signal_hook::flag::register(SIGXFSZ, Arc::default())?;
        let started = Utc::now();
        let open_recording =
            |path: PathBuf, file| BackgroundWriter::new(path, Recorder::new(file, &mission.source, started));

        let open_text = |path: &Path, sink: fn(File) -> TextFile| {
            let is_mission = is_same_file(path, mission.source.path.as_ref());
            ensure!(!is_mission, "{}: it is the mission itself", cannot_write(path));
            let is_read = mission.track_files.iter().any(|read| is_same_file(path, read));
            ensure!(!is_read, "{}: the mission reads its tracks from it", cannot_write(path));
            let writer =
                create_text_file(path).and_then(|file| BackgroundWriter::new(path.into(), sink(file)));
            writer.with_context(|| cannot_write(path))
        };
        let (log, warning) = match log {
            LogTo::Nowhere => (None, None),
            LogTo::File(path) if is_text(path) => (Some(open_text(path, TextFile::log)?), None),
            LogTo::File(path) => (
                Some(open_recording(
                    path.into(),
                    open_empty_file(path).with_context(|| cannot_write(path))?,
                )?),
                None,
            ),
            LogTo::Folder => match create_in_log_folder(&mission.name, started) {
                Ok((path, file)) => (Some(open_recording(path, file)?), None),
                Err(error) => {
                    (None, Some(format!("cannot write to {LOG_FOLDER}/, so there is no recording: {error}")))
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
        let track = track.map(|path| open_text(path, TextFile::track)).transpose()?;
        Ok(Self { log, track, batch: Vec::new(), warning })
    }

    pub fn log_path(&self) -> Option<&Path> {
        self.log.as_ref().map(|log| log.path.as_path())
    }

    pub fn has_files(&self) -> bool {
        self.log.is_some() || self.track.is_some()
    }

    /// Keeps a record for the next [`Self::send`].
    pub fn add(&mut self, record: OutputRecord) {
        if self.has_files() {
            self.batch.push(record);
        }
    }

    /// Passes the kept records to each file's writer thread.
    pub fn send(&mut self, wait: WriteWait) {
        let batch: Arc<[OutputRecord]> = self.batch.drain(..).collect();
        for file in self.log.iter_mut().chain(&mut self.track) {
            file.send(batch.clone(), wait);
        }
    }

    /// The path of a file that is losing data, or of `logs/` if no recording could be created there.
    pub fn failing_path(&self) -> Option<&Path> {
        let file = self.log.iter().chain(&self.track).find(|file| file.is_losing_data());
        file.map(|file| file.path.as_path()).or(self.warning.as_ref().map(|_| Path::new(LOG_FOLDER)))
    }

    /// Closes the files, and returns a warning for each that is missing or incomplete.
    pub fn close(self, wait: WriteWait) -> Vec<String> {
        let closed = self.log.into_iter().chain(self.track).filter_map(|file| file.close(wait));
        self.warning.into_iter().chain(closed).collect()
    }
}

fn is_text(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| ["log", "txt"].iter().any(|text| extension.eq_ignore_ascii_case(text)))
}

/// Whether both paths name one regular file. Devices do not count, because writing to one overwrites nothing.
fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity =
        |path: &Path| path.metadata().ok().filter(Metadata::is_file).map(|file| (file.dev(), file.ino()));
    identity(one).is_some() && identity(one) == identity(other)
}

/// Creates or truncates a file, but refuses to overwrite a recording.
fn create_text_file(path: &Path) -> io::Result<File> {
    recording::ensure_not_recording(path)?;
    File::create(path)
}

/// Creates a file for a recording. An existing file is accepted only if it is empty and no other run has locked it.
fn open_empty_file(path: &Path) -> anyhow::Result<File> {
    let file = File::options().write(true).create(true).truncate(false).open(path)?;
    let metadata = file.metadata()?;
    let is_taken = metadata.is_file()
        && (metadata.len() > 0 || matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)));
    ensure!(
        !is_taken,
        "it exists, and a recording never overwrites a file; remove it or choose another name"
    );
    Ok(file)
}

/// Creates a file in `logs/`. A number is added to the name if it is already in use.
fn create_in_log_folder(mission: &str, started: DateTime<Utc>) -> io::Result<(PathBuf, File)> {
    fs::create_dir_all(LOG_FOLDER)?;
    let name: String = mission
        .chars()
        .take(40)
        .map(|c| if c.is_alphanumeric() { c.to_ascii_lowercase() } else { '-' })
        .collect();
    let stem = format!("{LOG_FOLDER}/{}-{name}", started.format("%Y%m%dT%H%M%SZ"));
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
