//! A reader for each format, and the choice between them.

mod bytes;
mod catalogue;
mod crs;
mod error;
mod geojson;
mod overlay;
mod s57;
mod shapefile;
mod summary;
mod survey;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

pub use self::geojson::read as geojson;
pub use self::s57::Edition;
use crate::chart::check_width;
use crate::chart::feature::Feature;
use crate::geometry::{Frame, GeoBounds, Rect};
use crate::text;
pub use error::ChartError;
use overlay::Patchwork;
pub use summary::{ChartSummary, FeatureCounts};
pub use survey::ChartFeatures;

const HEAD_BYTES: u64 = 512;
const MAX_GEOJSON_MB: u64 = 200;
const MAX_FILES: usize = 50_000;
/// An exchange set has its cells as much as five folders down.
const MAX_FOLDER_DEPTH: usize = 6;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum ChartFormat {
    #[default]
    GeoJson,
    Shapefile,
    S57,
}

/// What the files say besides their features.
#[derive(Debug, Default)]
pub struct Source {
    pub format: ChartFormat,
    /// The box that each file says it fills.
    boxes: Vec<GeoBounds>,
    pub coverage: Patchwork,
    /// Whether `coverage` is all that is known. In a mere shoreline, whatever is not land is water.
    pub is_coverage_known: bool,
    /// The number of features in each S-57 object class.
    pub classes: BTreeMap<String, usize>,
    pub cells: Vec<Edition>,
    pub warnings: Vec<String>,
}

/// A read in progress.
pub struct Reading<'a> {
    /// A reader may pass over what lies outside them.
    bounds: Option<GeoBounds>,
    take: &'a mut dyn FnMut(Feature) -> Result<(), ChartError>,
    /// Whether it is for a chart, which may be only so wide.
    pub must_fit: bool,
    pub source: Source,
}

impl<'a> Reading<'a> {
    pub fn new(
        bounds: Option<GeoBounds>,
        take: &'a mut dyn FnMut(Feature) -> Result<(), ChartError>,
    ) -> Self {
        Self { bounds, take, must_fit: false, source: Source::default() }
    }

    /// Notes the box that a file fills. A folder that is too wide is refused as soon as that shows.
    fn add_box(&mut self, filled: GeoBounds) -> Result<(), ChartError> {
        self.source.boxes.push(filled);
        let whole = self.source.limits().filter(|_| self.must_fit && self.bounds.is_none());
        whole.map_or(Ok(()), |whole| {
            let frame = Frame::about(whole.south_west());
            Ok(check_width(Rect::around(whole.corners().map(|corner| frame.project(corner))))?)
        })
    }
}

impl Source {
    /// Nothing is known beyond them.
    pub fn limits(&self) -> Option<GeoBounds> {
        match self.boxes[..] {
            [only] => Some(only),
            _ => GeoBounds::around(&self.boxes.iter().flat_map(GeoBounds::corners).collect::<Vec<_>>()),
        }
    }

    fn count(&mut self, class: u16) {
        *self.classes.entry(catalogue::acronym(class)).or_default() += 1;
    }
}

/// Reads a file of any format, or a folder.
pub fn any(path: &Path, reading: &mut Reading) -> Result<(), ChartError> {
    if path.is_dir() { folder(path, reading) } else { file(path, reading) }?;
    let Source { format, classes, warnings, .. } = &mut reading.source;
    if *format == ChartFormat::GeoJson && !classes.is_empty() {
        warnings.extend(catalogue::lacking(classes));
    }
    Ok(())
}

/// Whether `path`, whose content begins with `head`, is a shapefile or an S-57 cell.
pub fn is_binary_chart(path: &Path, head: &[u8]) -> bool {
    head.starts_with(&shapefile::SIGNATURE) || is_cell(path, head)
}

/// An encrypted or a damaged cell has only its name to be known by. Plotters number their logs of text so too.
fn is_cell(path: &Path, head: &[u8]) -> bool {
    s57::has_leader(head)
        || (s57::number(path) == Some(0) && head.iter().any(|byte| (0x10..0x20).contains(byte)))
}

fn file(path: &Path, reading: &mut Reading) -> Result<(), ChartError> {
    let mut head = Vec::new();
    // What is read from a pipe is gone, so a pipe is taken to hold text.
    if path.is_file() {
        File::open(path)?.take(HEAD_BYTES).read_to_end(&mut head)?;
    }
    if head.starts_with(b"PK\x03\x04") {
        Err(ChartError::Zipped)
    } else if head.starts_with(&shapefile::SIGNATURE) {
        shapefile::read(path, reading)
    } else if is_cell(path, &head) {
        let beside = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        s57::read_cell(path, &files_in(beside, 0)?, reading)
    } else {
        geojson(&text::read(path, MAX_GEOJSON_MB)?, reading)
    }
}

/// Its S-57 cells or, if it has none, its other charts as the layers of one.
fn folder(path: &Path, reading: &mut Reading) -> Result<(), ChartError> {
    let files = files_in(path, MAX_FOLDER_DEPTH)?;
    if files.iter().any(|file| s57::number(file) == Some(0)) {
        return s57::read_cells(&files, reading);
    }
    let is_layer = |file: &&PathBuf| {
        file.extension()
            .is_some_and(|end| ["geojson", "shp"].iter().any(|known| end.eq_ignore_ascii_case(known)))
    };
    let layers: Vec<_> = files.iter().filter(is_layer).collect();
    if layers.is_empty() {
        return Err(ChartError::EmptyFolder);
    }
    layers.into_iter().try_for_each(|layer| file(layer, reading).map_err(|error| error.within(layer)))
}

/// In order of name, down to `depth` folders below. Hidden files, such as those that macOS adds, are left out.
fn files_in(folder: &Path, depth: usize) -> Result<Vec<PathBuf>, ChartError> {
    let (mut files, mut folders, mut seen) = (Vec::new(), vec![(folder.to_owned(), depth)], 0);
    while let Some((folder, depth)) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            seen += 1;
            match entry.path() {
                _ if seen > MAX_FILES => return Err(ChartError::TooManyFiles(MAX_FILES)),
                _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
                path if path.is_file() => files.push(path),
                path if path.is_dir() && depth > 0 => folders.push((path, depth - 1)),
                _ => {}
            }
        }
    }
    files.sort();
    Ok(files)
}
