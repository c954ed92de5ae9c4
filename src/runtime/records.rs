//! The files that a run writes: its event log, and the true tracks as CSV.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::Context;

use super::outbox::Outbox;
use super::{LogEntry, track};
use crate::engine::Level;
use crate::text;

pub enum LogTo<'a> {
    /// A new file in `logs/`, named for the time and this mission.
    Folder(&'a str),
    File(&'a Path),
    Nowhere,
}

pub struct Records {
    log: Option<Outbox>,
    track: Option<Outbox>,
    /// Why there is no log, though one was wanted.
    pub warning: Option<String>,
}

impl Records {
    /// A file that was asked for by name must open. An unwritable `logs/` does not stop a mission.
    pub fn open(log: LogTo, track: Option<&Path>, patient: bool) -> anyhow::Result<Self> {
        let named = |path: &Path| {
            let outbox = File::create(path).and_then(|file| Outbox::new(path.into(), file, patient));
            outbox.with_context(|| format!("cannot write {}", path.display()))
        };
        let mut track = track.map(named).transpose()?;
        track.iter_mut().for_each(|track| track.write(track::HEADER.into()));
        let (log, warning) = match log {
            LogTo::Nowhere => (None, None),
            LogTo::File(path) => (Some(named(path)?), None),
            LogTo::Folder(mission) => match new_log(mission) {
                Ok((path, file)) => (Some(Outbox::new(path, file, patient)?), None),
                Err(error) => (None, Some(format!("cannot write to logs/, so there is no log: {error}"))),
            },
        };
        Ok(Self { log, track, warning })
    }

    pub fn log_path(&self) -> Option<&Path> {
        self.log.as_ref().map(|log| log.path.as_path())
    }

    pub fn log(&mut self, entry: &LogEntry) {
        let level = match entry.level {
            Level::Info => "info",
            Level::Warning => "WARNING",
            Level::Alarm => "ALARM",
        };
        if let Some(log) = &mut self.log {
            log.write(format!("{:8.1} {level:7} {}\n", entry.time, text::printable(&entry.text)).into());
        }
    }

    /// `rows` is called only if there is a track file.
    pub fn track(&mut self, rows: impl FnOnce() -> String) {
        if let Some(track) = &mut self.track {
            track.write(rows().into());
        }
    }

    /// A file that is not taking what is written to it.
    pub fn failing(&self) -> Option<&Path> {
        self.log.iter().chain(&self.track).find(|file| file.is_losing_data()).map(|file| file.path.as_path())
    }

    /// Finishes the files, and says what went wrong with any.
    pub fn close(self) -> Vec<String> {
        self.log.into_iter().chain(self.track).filter_map(Outbox::close).collect()
    }
}

/// Never overwrites another log.
fn new_log(mission: &str) -> io::Result<(PathBuf, File)> {
    fs::create_dir_all("logs")?;
    let name: String = mission
        .chars()
        .take(40)
        .map(|c| if c.is_alphanumeric() { c.to_ascii_lowercase() } else { '-' })
        .collect();
    let stem = format!("logs/{}-{name}", chrono::Utc::now().format("%Y%m%dT%H%M%SZ"));
    let mut path = PathBuf::from(format!("{stem}.log"));
    let mut number = 1;
    loop {
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            opened => return opened.map(|file| (path, file)),
        }
        path = format!("{stem}-{number}.log").into();
    }
}
