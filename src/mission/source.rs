//! All that a mission is made from, and where its parts are found.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::path::PathBuf;
use std::sync::Arc;

use super::bundled;
use super::document::{Item, Result};
use crate::chart::Chart;
use crate::formats::tracks::VesselTrack;
use crate::geometry::LatLon;
use crate::view::directive::Override;

/// Before the name of a file that is compiled in.
pub const BUNDLED_PREFIX: &str = "bundled:";

/// Enough to make a mission again, exactly, without any file.
#[derive(Debug, Clone)]
pub struct MissionSource {
    /// The path or bundled name by which it was asked for.
    pub path: String,
    pub text: String,
    pub overrides: Vec<Override>,
    pub seed: u64,
    pub extracts: Extracts,
}

/// What was taken from the files that a mission names. The files themselves may be vastly larger.
#[derive(Debug, Clone, Default)]
pub struct Extracts {
    pub chart: Option<Arc<Chart>>,
    /// By the key that names each, such as `target.track`.
    pub tracks: BTreeMap<String, Extract>,
    /// Of a live mission that names no place: the first position that was heard.
    pub origin: Option<LatLon>,
}

#[derive(Debug, Clone, Default)]
pub struct Extract {
    pub tracks: Vec<Arc<VesselTrack>>,
    /// What was amiss in the file.
    pub faults: Vec<String>,
}

/// Where the files that a mission names are found.
pub enum Folder {
    Bundled,
    Beside(PathBuf),
    /// The extracts must already hold everything.
    None,
}

/// Reads each thing once, and keeps what it has read.
pub struct Files {
    pub folder: Folder,
    pub extracts: Extracts,
    /// The mission has begun, so its start need not be possible any more.
    pub is_under_way: bool,
    pub track_files: Vec<PathBuf>,
}

impl Files {
    pub fn in_folder(folder: Folder) -> Self {
        Self { folder, extracts: Extracts::default(), is_under_way: false, track_files: Vec::new() }
    }

    /// The chart is kept whole, with the mission's own areas on it, so `make` is not run for a recorded mission.
    pub fn chart(&mut self, make: impl FnOnce(&Folder) -> Result<Chart>) -> Result<Arc<Chart>> {
        let chart = self.extracts.chart.clone().map_or_else(|| make(&self.folder).map(Arc::new), Ok)?;
        Ok(self.extracts.chart.insert(chart).clone())
    }

    pub fn tracks(
        &mut self,
        table: &Item,
        read: impl FnOnce(&Folder) -> Result<Extract>,
    ) -> Result<&Extract> {
        if let Some(Ok(Location::Disk(path))) = table.get("file").map(|file| self.folder.find(&file)) {
            self.track_files.push(path);
        }
        Ok(match self.extracts.tracks.entry(table.path().into()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => unknown.insert(read(&self.folder)?),
        })
    }
}

pub trait Stream: Read + Seek {}

impl<T: Read + Seek> Stream for T {}

pub enum Location {
    Bundled(&'static str),
    Disk(PathBuf),
}

impl Folder {
    /// For a file that may be too large to hold.
    pub fn open(&self, item: &Item) -> Result<Box<dyn Stream>> {
        match self.find(item)? {
            Location::Bundled(text) => Ok(Box::new(Cursor::new(text))),
            Location::Disk(path) => Ok(Box::new(
                File::open(&path).map_err(|error| item.error(format!("{}: {error}", path.display())))?,
            )),
        }
    }

    pub fn find(&self, item: &Item) -> Result<Location> {
        let name = item.text()?;
        if let Some(name) = name.strip_prefix(BUNDLED_PREFIX) {
            return bundled::file(name)
                .map(Location::Bundled)
                .ok_or_else(|| item.error("there is no such bundled file"));
        }
        match self {
            Self::Bundled => Ok(bundled::file(name).map_or(Location::Disk(name.into()), Location::Bundled)),
            Self::Beside(folder) => Ok(Location::Disk(folder.join(name))),
            Self::None => Err(item.error(format!("nothing of {name} was kept with the mission"))),
        }
    }
}
