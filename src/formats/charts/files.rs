//! Detects the format of a chart file, lists the files of a folder, and calls the right reader.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::context::ReadContext;
use super::metadata::ChartMetadata;
use super::{ChartError, ChartFormat, catalogue, geojson, s57, shapefile};
use crate::text;

/// The number of bytes at the start of a file that are used to detect its format.
const HEAD_BYTES: u64 = 512;
const MAX_GEOJSON_MB: u64 = 200;
const MAX_FILES: usize = 50_000;
/// The cells of an S-57 exchange set can be up to five folders down.
const MAX_FOLDER_DEPTH: usize = 6;

/// Reads a chart file of any supported format, or a folder of them.
pub fn read(path: &Path, context: &mut ReadContext) -> Result<(), ChartError> {
    if path.is_dir() {
        read_folder(path, context)?;
    } else {
        read_file(path, context)?;
    }
    let ChartMetadata { format, classes, warnings, .. } = &mut context.metadata;
    if *format == ChartFormat::GeoJson && !classes.is_empty() {
        warnings.extend(catalogue::missing_classes_warning(classes));
    }
    Ok(())
}

/// Whether `path`, whose content begins with `head`, is a shapefile or an S-57 cell.
pub fn is_binary_chart(path: &Path, head: &[u8]) -> bool {
    head.starts_with(&shapefile::SIGNATURE) || is_cell(path, head)
}

/// Whether a file is an S-57 cell. An encrypted or damaged cell can be recognised only by its `.000` extension.
/// Plotters use that extension for text logs too, so the content must also have control characters.
fn is_cell(path: &Path, head: &[u8]) -> bool {
    s57::has_leader(head)
        || (s57::update_number(path) == Some(0) && head.iter().any(|byte| (0x10..0x20).contains(byte)))
}

fn read_file(path: &Path, context: &mut ReadContext) -> Result<(), ChartError> {
    let mut head = Vec::new();
    // A pipe cannot be read twice, so its start is not examined and it is assumed to be GeoJSON.
    if path.is_file() {
        File::open(path)?.take(HEAD_BYTES).read_to_end(&mut head)?;
    }
    if head.starts_with(b"PK\x03\x04") {
        Err(ChartError::Zipped)
    } else if head.starts_with(&shapefile::SIGNATURE) {
        shapefile::read(path, context)
    } else if is_cell(path, &head) {
        let parent = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        s57::read_cell(path, &files_in(parent, 0)?, context)
    } else {
        geojson::read(&text::read(path, MAX_GEOJSON_MB)?, context)
    }
}

/// Reads the S-57 cells in a folder. If there are none, reads its GeoJSON files and shapefiles as layers of one
/// chart.
fn read_folder(path: &Path, context: &mut ReadContext) -> Result<(), ChartError> {
    let files = files_in(path, MAX_FOLDER_DEPTH)?;
    if files.iter().any(|file| s57::update_number(file) == Some(0)) {
        return s57::read_cells(&files, context);
    }
    let is_layer = |file: &&PathBuf| {
        file.extension().is_some_and(|extension| {
            ["geojson", "shp"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        })
    };
    let layers: Vec<_> = files.iter().filter(is_layer).collect();
    if layers.is_empty() {
        return Err(ChartError::EmptyFolder);
    }
    for layer in layers {
        read_file(layer, context).map_err(|error| error.in_file(layer))?;
    }
    Ok(())
}

/// The files in `folder` and up to `depth` levels below it, sorted by path. Hidden files, such as those that macOS
/// adds, are skipped.
fn files_in(folder: &Path, depth: usize) -> Result<Vec<PathBuf>, ChartError> {
    let mut files = Vec::new();
    let mut folders = vec![(folder.to_owned(), depth)];
    let mut seen = 0;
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
