//! What chart files say about themselves: their format, extent and edition.

use std::collections::BTreeMap;

use serde::Serialize;

use super::catalogue;
use super::coverage::Coverage;
use crate::geometry::GeoBounds;

/// The file format of a chart.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum ChartFormat {
    #[default]
    GeoJson,
    Shapefile,
    S57,
}

/// The name, edition and scale of an S-57 cell. The field names appear in `inspect --json`.
#[derive(Debug, Clone, Default, Serialize)]
pub struct CellEdition {
    pub name: String,
    pub edition: u32,
    /// The number of the last update that has been applied.
    pub update: u32,
    /// The issue date, as `YYYY-MM-DD`.
    pub issued: String,
    /// The denominator of the scale, such as 25,000 for 1:25,000.
    pub scale: u32,
}

/// Everything that was read from a chart file or folder, except the features.
#[derive(Debug, Default)]
pub struct ChartMetadata {
    pub format: ChartFormat,
    /// The bounding box of each file that declares one.
    pub file_bounds: Vec<GeoBounds>,
    pub coverage: Coverage,
    /// Whether the chart ends at the edge of `coverage`. It is false for a file of shorelines only, in which
    /// everything that is not land is water.
    pub is_coverage_known: bool,
    /// The number of features in each S-57 object class.
    pub classes: BTreeMap<String, usize>,
    pub cells: Vec<CellEdition>,
    pub warnings: Vec<String>,
}

impl ChartMetadata {
    /// The box round all the bounds that the files declare. Nothing is known outside it.
    pub fn declared_bounds(&self) -> Option<GeoBounds> {
        match self.file_bounds[..] {
            [only] => Some(only),
            _ => GeoBounds::around(&self.file_bounds.iter().flat_map(GeoBounds::corners).collect::<Vec<_>>()),
        }
    }

    /// Counts one feature of an S-57 object class.
    pub fn count_class(&mut self, class: u16) {
        *self.classes.entry(catalogue::acronym(class)).or_default() += 1;
    }
}
