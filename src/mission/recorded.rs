//! A vessel's `track` table, and what is taken from the file that it names.

use std::io::{Read, Seek};

use super::document::{Item, Result};
use crate::text;
use crate::tracks::{DateOrder, Dialect, GeoFix, Pick, read_one};
use crate::traffic::{RecordedFix, RecordedTrack};

pub const KEYS: &[&str] = &["file", "mmsi", "name", "date_order", "encoding", "allow_no_checksum"];

/// Reads the vessel that `table` asks for from `file`.
pub fn read(table: &Item, file: impl Read + Seek) -> Result<RecordedTrack> {
    let pick = match (table.get("mmsi"), table.get("name")) {
        (Some(_), Some(name)) => return Err(name.error("give mmsi or name, not both")),
        (Some(mmsi), None) => Pick::Mmsi(mmsi.whole()?),
        (None, Some(name)) => Pick::Name(name.text()?.into()),
        (None, None) => Pick::Only,
    };
    let encoding = |item: Item| text::encoding_named(item.text()?).map_err(|problem| item.error(problem));
    let dialect = Dialect {
        date_order: table.choice_at("date_order", &DateOrder::NAMES)?,
        checksum_is_optional: table.get("allow_no_checksum").map_or(Ok(false), |item| item.flag())?,
        encoding: table.get("encoding").map(encoding).transpose()?,
    };
    let name = table.require("file")?.text()?;
    let (vessel, summary) =
        read_one(file, &pick, dialect).map_err(|error| table.error(format!("{name}: {error}")))?;
    let fix = |GeoFix { time, place, true_course_deg, speed, .. }| RecordedFix {
        time: time.utc(),
        place,
        true_course_deg,
        speed,
    };
    Ok(RecordedTrack {
        name: vessel.particulars.name,
        length: vessel.particulars.length,
        fixes: vessel.track.fixes().map(fix).collect(),
        rejects: summary.complaints(),
    })
}
