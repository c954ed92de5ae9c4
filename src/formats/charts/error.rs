//! The errors of the chart readers.

use std::path::Path;

use crate::chart::ExtentError;
use crate::geometry::GeoBounds;

/// The reason why a chart cannot be read. The message does not name the requested file or folder, so the caller
/// adds it.
#[derive(Debug, thiserror::Error)]
pub enum ChartError {
    /// An error in one file of several, with that file's name.
    #[error("{0}: {1}")]
    InFile(String, Box<ChartError>),
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("it is larger than the limit of {0} MB")]
    TooLarge(u64),
    #[error("it has more than the limit of {0} files and folders in it")]
    TooManyFiles(usize),
    #[error("it has more than the limit of {0} points; give smaller chart.bounds")]
    TooManyPoints(usize),
    #[error("it has more than the limit of {0} cells; give smaller chart.bounds")]
    TooManyCells(usize),
    #[error("the folder holds no S-57 cell (.000), shapefile (.shp) or GeoJSON (.geojson)")]
    EmptyFolder,
    #[error("it is a ZIP archive; unpack it, and give the folder")]
    Zipped,
    #[error("not GeoJSON: {0}")]
    Syntax(serde_json::Error),
    #[error(
        "feature {feature}: {position:?} is not a longitude and latitude; export the chart in WGS84 (EPSG:4326)"
    )]
    NotWgs84 { feature: usize, position: Vec<f64> },
    #[error(
        "its coordinates are in {0}, and only degrees on WGS84 can be read; convert it with ogr2ogr -t_srs EPSG:4326"
    )]
    Projection(String),
    #[error("its bbox {0:?} is not west, south, east, north in degrees")]
    BadBbox(Vec<f64>),
    #[error("it is damaged or cut short at byte {offset}: {fault}")]
    Damaged { offset: u64, fault: &'static str },
    #[error("it is damaged: {class} feature {id} {fault}")]
    BadFeature { class: String, id: u32, fault: &'static str },
    #[error("it seems to be an encrypted S-63 cell, and only unencrypted S-57 can be read")]
    Encrypted,
    #[error("{0}, which cannot be read")]
    Unsupported(&'static str),
    #[error("it is an update; give the cell that it belongs to (.000), and its updates are applied")]
    LoneUpdate,
    #[error("update {missing} is missing, so {found} cannot be applied; fetch the whole cell again")]
    MissingUpdate { missing: String, found: String },
    #[error("it is {found}, where {expected} is wanted; fetch the whole cell again")]
    WrongUpdate { found: String, expected: String },
    #[error("it cancels the cell, which must no longer be used; remove the cell's files")]
    Cancelled,

    #[error("chart.bounds lie outside the file, which covers {0}")]
    Disjoint(GeoBounds),
    #[error("it covers nothing within {0}")]
    Uncovered(GeoBounds),
    #[error(transparent)]
    Extent(#[from] ExtentError),
}

impl ChartError {
    /// Adds the name of `file` to the error, unless the error already names a file or applies to the whole chart.
    pub(super) fn in_file(self, file: &Path) -> Self {
        match self {
            Self::InFile(..) | Self::TooManyPoints(_) | Self::Extent(_) => self,
            _ => Self::InFile(file.file_name().unwrap_or_default().display().to_string(), Box::new(self)),
        }
    }
}
