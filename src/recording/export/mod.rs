//! A recording in other programs' formats.

pub mod csv;
mod geojson;
mod gpx;
mod history;
mod svg;

use std::io::{self, Write};
use std::path::Path;

use self::history::History;
use super::{Recording, RecordingError};
use crate::text;
use crate::view::Snapshot;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Csv,
    Gpx,
    GeoJson,
    Svg,
    Log,
}

impl Format {
    pub const BY_EXTENSION: [(&str, Self); 5] = [
        ("csv", Self::Csv),
        ("gpx", Self::Gpx),
        ("geojson", Self::GeoJson),
        ("svg", Self::Svg),
        ("log", Self::Log),
    ];

    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::BY_EXTENSION
            .into_iter()
            .find(|(name, _)| extension.eq_ignore_ascii_case(name))
            .map(|(_, format)| format)
    }
}

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error(transparent)]
    Read(#[from] RecordingError),
    #[error(transparent)]
    Write(#[from] io::Error),
    #[error("the mission is only a deck, which has no place on the Earth; export it as .csv or .svg")]
    NoVoyage,
}

/// Leaves out the parts that are damaged, and returns what was wrong with each.
pub fn write(
    recording: &Recording,
    format: Format,
    out: &mut impl Write,
) -> Result<Vec<RecordingError>, ExportError> {
    let mut damage = Vec::new();
    let mut states = recording.states().filter_map(|state| state.map_err(|error| damage.push(error)).ok());
    match format {
        Format::Log => recording.log.iter().try_for_each(|entry| writeln!(out, "{entry}"))?,
        Format::Csv => {
            out.write_all(csv::HEADER.as_bytes())?;
            states.try_for_each(|state: Snapshot| out.write_all(csv::rows(&state).as_bytes()))?;
        }
        Format::Gpx => gpx::write(&History::of(recording, states)?, out)?,
        Format::GeoJson => geojson::write(&History::of(recording, states)?, out)?,
        Format::Svg => svg::write(&History::of(recording, states)?, out)?,
    }
    Ok(damage)
}

/// `text` as the content of an XML element or attribute.
pub fn xml_text(text: &str) -> String {
    let escape = |c| match c {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        // XML has no way to write these.
        '\u{fffe}' | '\u{ffff}' => "?".into(),
        c => c.to_string(),
    };
    text::printable(text).chars().map(escape).collect()
}
