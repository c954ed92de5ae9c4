//! Reads IHO S-57 electronic navigational charts: a cell with its updates, or many cells as one chart.

mod cell;
mod dataset;
mod iso8211;

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};

use self::cell::EncCell;
use self::dataset::{CellFile, Dataset};
pub use self::iso8211::has_leader;
use super::context::ReadContext;
use super::{CellEdition, ChartError, ChartFormat};
use crate::chart::feature::Feature;

/// The standard allows 5 MB, but some producers exceed that.
const MAX_FILE_MB: u64 = 50;
/// The most cells that may overlap the requested bounds. They are all held in memory at once.
const MAX_CELLS: usize = 500;

type Result<T> = std::result::Result<T, ChartError>;

/// The number in a file's extension: 0 for a base cell, and 1 or more for its updates.
pub fn update_number(path: &Path) -> Option<u32> {
    path.extension()?.to_str().filter(|extension| extension.len() == 3)?.parse().ok()
}

/// Reads the base cell at `base`, and applies its updates from among `files`.
pub fn read_cell(base: &Path, files: &[PathBuf], context: &mut ReadContext) -> Result<()> {
    let cell = read_with_updates(base, files)?;
    context.add_file_bounds(cell.bounds)?;
    merge_cells(vec![cell], context)
}

/// Reads every cell among `files`, with its updates.
pub fn read_cells(files: &[PathBuf], context: &mut ReadContext) -> Result<()> {
    let mut cells = Vec::new();
    for base in files.iter().filter(|file| update_number(file) == Some(0)) {
        let cell = read_with_updates(base, files).map_err(|error| error.in_file(base))?;
        context.add_file_bounds(cell.bounds)?;
        if context.bounds.is_none_or(|bounds| bounds.intersection(&cell.bounds).is_some()) {
            cells.push(cell);
        }
        if cells.len() > MAX_CELLS {
            return Err(ChartError::TooManyCells(MAX_CELLS));
        }
    }
    merge_cells(cells, context)
}

/// Passes on the features of `cells` as one chart. Where cells overlap, the one with the larger scale is used, and
/// at equal scales the one that was issued later.
fn merge_cells(mut cells: Vec<EncCell>, context: &mut ReadContext) -> Result<()> {
    let metadata = &mut context.metadata;
    metadata.format = ChartFormat::S57;
    metadata.is_coverage_known = true;
    cells.sort_by_key(|cell| (cell.edition.scale, Reverse(cell.edition.issued.clone())));
    for cell in cells {
        for Feature { geometry, attributes } in cell.features {
            for geometry in metadata.coverage.uncovered(geometry) {
                (context.on_feature)(Feature { geometry, attributes: attributes.clone() })?;
            }
        }
        for area in &cell.coverage {
            metadata.coverage.add(area);
        }
        for class in cell.classes {
            metadata.count_class(class);
        }
        metadata.cells.push(cell.edition);
    }
    Ok(())
}

/// Reads a base cell and applies its updates in order.
fn read_with_updates(base: &Path, files: &[PathBuf]) -> Result<EncCell> {
    let content = read_file(base)?;
    let file = CellFile::new(&content)?;
    if file.is_update {
        return Err(ChartError::LoneUpdate);
    }
    let mut dataset = Dataset::default();
    dataset.apply(file)?;

    let stem = base.file_stem().unwrap_or_default();
    let same_stem =
        files.iter().filter(|file| file.file_stem().is_some_and(|other| other.eq_ignore_ascii_case(stem)));
    let mut updates: Vec<_> = same_stem.filter_map(|file| Some((update_number(file)?, file))).collect();
    updates.sort();
    for (number, path) in updates {
        let name = |number| format!("{}.{number:03}", stem.display());
        let next = dataset.edition.update.saturating_add(1);
        if number > next {
            return Err(ChartError::MissingUpdate { missing: name(next), found: name(number) });
        }
        // A lower number is skipped, because a reissued cell already includes the earlier updates.
        if number == next {
            apply_update(&mut dataset, path, next).map_err(|error| error.in_file(path))?;
        }
    }
    EncCell::new(dataset)
}

/// Applies the update file at `path`, after checking that it is update `number` of this cell and edition.
fn apply_update(dataset: &mut Dataset, path: &Path, number: u32) -> Result<()> {
    let content = read_file(path)?;
    let file = CellFile::new(&content)?;
    if file.edition.edition == 0 {
        return Err(ChartError::Cancelled);
    }
    let describe =
        |cell: &CellEdition, update| format!("update {update} to edition {} of {}", cell.edition, cell.name);
    let found = describe(&file.edition, file.edition.update);
    let expected = describe(&dataset.edition, number);
    if found.eq_ignore_ascii_case(&expected) {
        dataset.apply(file)
    } else {
        Err(ChartError::WrongUpdate { found, expected })
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    if fs::metadata(path)?.len() > MAX_FILE_MB * 1_000_000 {
        return Err(ChartError::TooLarge(MAX_FILE_MB));
    }
    Ok(fs::read(path)?)
}
