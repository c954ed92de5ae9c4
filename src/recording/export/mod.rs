//! Exports a recording in the formats of other programs.

pub mod csv;
mod error;
mod geojson;
mod gpx;
mod history;
mod svg;
mod xml;

use std::io::Write;
use std::path::Path;

pub use self::error::ExportError;
use self::history::MissionHistory;
pub use self::xml::escape_xml;
use super::{Recording, RecordingError};

/// A file format that `consort export` can write.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExportFormat {
    Csv,
    Gpx,
    GeoJson,
    Svg,
    /// The event log as plain text.
    Log,
}

impl ExportFormat {
    pub const BY_EXTENSION: [(&str, Self); 5] = [
        ("csv", Self::Csv),
        ("gpx", Self::Gpx),
        ("geojson", Self::GeoJson),
        ("svg", Self::Svg),
        ("log", Self::Log),
    ];

    pub fn from_extension(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::BY_EXTENSION
            .into_iter()
            .find(|(name, _)| extension.eq_ignore_ascii_case(name))
            .map(|(_, format)| format)
    }
}

/// Writes `recording` to `out`. Damaged parts are skipped, and the error for each is returned.
pub fn write(
    recording: &Recording,
    format: ExportFormat,
    out: &mut impl Write,
) -> Result<Vec<RecordingError>, ExportError> {
    let mut damage = Vec::new();
    let states = recording.states().filter_map(|state| match state {
        Ok(snapshot) => Some(snapshot),
        Err(error) => {
            damage.push(error);
            None
        }
    });
    match format {
        ExportFormat::Log => {
            for entry in recording.log.iter() {
                writeln!(out, "{entry}")?;
            }
        }
        ExportFormat::Csv => {
            out.write_all(csv::HEADER.as_bytes())?;
            for snapshot in states {
                out.write_all(csv::rows(&snapshot).as_bytes())?;
            }
        }
        ExportFormat::Gpx => gpx::write(&MissionHistory::new(recording, states)?, out)?,
        ExportFormat::GeoJson => geojson::write(&MissionHistory::new(recording, states)?, out)?,
        ExportFormat::Svg => svg::write(&MissionHistory::new(recording, states)?, out)?,
    }
    Ok(damage)
}
