//! Reads IHO S-57 electronic navigational charts: a cell with its updates, or many cells as one chart.

mod cell;
mod dataset;
mod iso8211;

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};

use self::cell::Cell;
pub use self::dataset::Edition;
use self::dataset::{Dataset, File};
pub use self::iso8211::has_leader;
use super::{ChartError, ChartFormat, Reading};
use crate::chart::feature::Feature;

/// The standard allows 5 MB, which some producers pass.
const MAX_FILE_MB: u64 = 50;
/// Of the cells that are used, which are all held at once.
const MAX_CELLS: usize = 500;

type Result<T> = std::result::Result<T, ChartError>;

/// The number that a file has for its extension: 0 for a cell, and from 1 on for its updates.
pub fn number(path: &Path) -> Option<u32> {
    path.extension()?.to_str().filter(|end| end.len() == 3)?.parse().ok()
}

/// Reads the cell at `base`, whose updates are among `files`.
pub fn read_cell(base: &Path, files: &[PathBuf], reading: &mut Reading) -> Result<()> {
    let cell = updated(base, files)?;
    reading.add_box(cell.limits)?;
    quilt(vec![cell], reading)
}

/// Reads every cell among `files`.
pub fn read_cells(files: &[PathBuf], reading: &mut Reading) -> Result<()> {
    let mut cells = Vec::new();
    for base in files.iter().filter(|file| number(file) == Some(0)) {
        let cell = updated(base, files).map_err(|error| error.within(base))?;
        reading.add_box(cell.limits)?;
        if reading.bounds.is_none_or(|bounds| bounds.intersection(&cell.limits).is_some()) {
            cells.push(cell);
        }
        if cells.len() > MAX_CELLS {
            return Err(ChartError::TooManyCells(MAX_CELLS));
        }
    }
    quilt(cells, reading)
}

/// Where cells overlap, that of the larger scale is used; between equals, the later.
fn quilt(mut cells: Vec<Cell>, reading: &mut Reading) -> Result<()> {
    let source = &mut reading.source;
    (source.format, source.is_coverage_known) = (ChartFormat::S57, true);
    cells.sort_by_key(|cell| (cell.edition.scale, Reverse(cell.edition.issued.clone())));
    for cell in cells {
        for Feature { geometry, attributes: nature } in cell.features {
            for geometry in source.coverage.uncovered(geometry) {
                (reading.take)(Feature { geometry, attributes: nature.clone() })?;
            }
        }
        cell.coverage.iter().for_each(|area| source.coverage.add(area));
        cell.classes.into_iter().for_each(|class| source.count(class));
        source.cells.push(cell.edition);
    }
    Ok(())
}

fn updated(base: &Path, files: &[PathBuf]) -> Result<Cell> {
    let content = content(base)?;
    let file = File::new(&content)?;
    if file.is_update {
        return Err(ChartError::LoneUpdate);
    }
    let mut dataset = Dataset::default();
    dataset.apply(file)?;

    let stem = base.file_stem().unwrap_or_default();
    let own =
        files.iter().filter(|file| file.file_stem().is_some_and(|other| other.eq_ignore_ascii_case(stem)));
    let mut updates: Vec<_> = own.filter_map(|file| Some((number(file)?, file))).collect();
    updates.sort();
    for (number, path) in updates {
        let (name, next) =
            (|number| format!("{}.{number:03}", stem.display()), dataset.edition.update.saturating_add(1));
        if number > next {
            return Err(ChartError::MissingUpdate { missing: name(next), found: name(number) });
        }
        // A reissue has the earlier updates in it already.
        if number == next {
            update(&mut dataset, path, next).map_err(|error| error.within(path))?;
        }
    }
    Cell::new(dataset)
}

fn update(dataset: &mut Dataset, path: &Path, number: u32) -> Result<()> {
    let content = content(path)?;
    let file = File::new(&content)?;
    if file.edition.edition == 0 {
        return Err(ChartError::Cancelled);
    }
    let describe =
        |cell: &Edition, update| format!("update {update} to edition {} of {}", cell.edition, cell.name);
    let (found, wanted) = (describe(&file.edition, file.edition.update), describe(&dataset.edition, number));
    if found.eq_ignore_ascii_case(&wanted) {
        dataset.apply(file)
    } else {
        Err(ChartError::WrongUpdate { found, wanted })
    }
}

fn content(path: &Path) -> Result<Vec<u8>> {
    if fs::metadata(path)?.len() > MAX_FILE_MB * 1_000_000 {
        return Err(ChartError::TooLarge(MAX_FILE_MB));
    }
    Ok(fs::read(path)?)
}
