//! Finds the files that a mission names, and keeps their data so that the mission can be loaded again.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::path::PathBuf;
use std::sync::Arc;

use super::item::Item;
use super::keys::Text;
use super::{Result, bundled};
use crate::chart::Chart;
use crate::formats::tracks::VesselTrack;
use crate::geometry::LatLon;
use crate::view::directive::KeyOverride;

/// The name of every key that holds a path. A saved mission finds its paths by this name, to make them absolute.
pub const FILE_KEY_NAME: &str = "file";
/// The prefix of a path that names a file which is compiled into the program.
pub const BUNDLED_PREFIX: &str = "bundled:";

/// Everything that is needed to load exactly the same mission again, without reading any file.
#[derive(Debug, Clone)]
pub struct MissionSource {
    /// The path of the mission file, or the name of the bundled mission.
    pub path: String,
    /// The TOML text of the mission, without the overrides.
    pub text: String,
    pub overrides: Vec<KeyOverride>,
    pub seed: u64,
    pub extracts: FileExtracts,
}

/// The data that a mission took from its chart and track files. The files themselves may be much larger.
#[derive(Debug, Clone, Default)]
pub struct FileExtracts {
    pub chart: Option<Arc<Chart>>,
    /// The recorded tracks, by the path of the table that names their file, such as `target.track`.
    pub tracks: BTreeMap<String, TrackExtract>,
    /// The origin of a live mission that gives no position in degrees: the first position that was received.
    pub origin: Option<LatLon>,
}

/// The vessels that one table of a mission took from a track file.
#[derive(Debug, Clone, Default)]
pub struct TrackExtract {
    pub tracks: Vec<Arc<VesselTrack>>,
    /// Warnings about the parts of the file that could not be used.
    pub warnings: Vec<String>,
}

/// Where the files that a mission names are found.
pub enum Folder {
    /// The mission is bundled, so a file is first looked for among the bundled files.
    Bundled,
    /// Paths are relative to this folder, which holds the mission file.
    OnDisk(PathBuf),
    /// No file on disk may be read, so the extracts must already hold everything.
    Unavailable,
}

/// Access to the files that a mission names. A file is read only if `extracts` does not hold its data yet.
pub struct MissionFiles {
    pub folder: Folder,
    pub extracts: FileExtracts,
    /// Whether the mission is already running. Own ship's start is then not checked, and no contacts are scattered.
    pub is_running: bool,
    /// The track files on disk that the mission has named so far.
    pub track_files: Vec<PathBuf>,
}

impl MissionFiles {
    pub fn in_folder(folder: Folder) -> Self {
        Self { folder, extracts: FileExtracts::default(), is_running: false, track_files: Vec::new() }
    }

    /// The chart that was kept, or else the one that `make` returns. A kept chart includes the mission's areas.
    pub fn chart(&mut self, make: impl FnOnce(&Folder) -> Result<Chart>) -> Result<Arc<Chart>> {
        let chart = self.extracts.chart.clone().map_or_else(|| make(&self.folder).map(Arc::new), Ok)?;
        Ok(self.extracts.chart.insert(chart).clone())
    }

    /// The tracks that were kept for `table`, or else those that `read` returns. `file` is the table's path key.
    pub fn tracks(
        &mut self,
        table: &Item,
        file: &Item<Text>,
        read: impl FnOnce(&Folder) -> Result<TrackExtract>,
    ) -> Result<&TrackExtract> {
        if let Ok(FileLocation::Disk(path)) = self.folder.find(file) {
            self.track_files.push(path);
        }
        Ok(match self.extracts.tracks.entry(table.path().into()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => unknown.insert(read(&self.folder)?),
        })
    }
}

/// An open file, which is either on disk or bundled.
pub trait ReadSeek: Read + Seek {}

impl<T: Read + Seek> ReadSeek for T {}

/// Where a file that a mission names was found.
pub enum FileLocation {
    /// The content of a file that is compiled into the program.
    Bundled(&'static str),
    Disk(PathBuf),
}

impl Folder {
    /// Opens the file that `item` names as a stream, because the file may be too large for memory.
    pub fn open(&self, item: &Item<Text>) -> Result<Box<dyn ReadSeek>> {
        match self.find(item)? {
            FileLocation::Bundled(text) => Ok(Box::new(Cursor::new(text))),
            FileLocation::Disk(path) => Ok(Box::new(
                File::open(&path).map_err(|error| item.error(format!("{}: {error}", path.display())))?,
            )),
        }
    }

    pub fn find(&self, item: &Item<Text>) -> Result<FileLocation> {
        let name = item.text()?;
        if let Some(name) = name.strip_prefix(BUNDLED_PREFIX) {
            return bundled::file(name)
                .map(FileLocation::Bundled)
                .ok_or_else(|| item.error("there is no such bundled file"));
        }
        match self {
            Self::Bundled => {
                Ok(bundled::file(name).map_or(FileLocation::Disk(name.into()), FileLocation::Bundled))
            }
            Self::OnDisk(folder) => Ok(FileLocation::Disk(folder.join(name))),
            Self::Unavailable => Err(item.error(format!("nothing of {name} was kept with the mission"))),
        }
    }
}
