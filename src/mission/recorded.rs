//! The `track` and `[traffic]` tables, and what is taken from the files that they name.

use std::sync::Arc;

use super::document::{Item, Result};
use super::places::bounds;
use super::source::{Extract, Files, Stream};
use super::vessels::MAX_CONTACTS;
use crate::autonomy::tracking::LOST_AFTER;
use crate::formats::tracks;
use crate::formats::tracks::{
    DateOrder, Dialect, ReadOptions, TrackError, TrackFilter, UtcTime, VesselSelector, VesselTrack, read_one,
};
use crate::geometry::GeoBounds;
use crate::text;

const FILE_KEYS: &[&str] = &["file", "date_order", "encoding", "allow_no_checksum"];
/// What a track gives, so that a vessel with one may not.
const MOTION_KEYS: &[&str] = &["position", "heading_deg", "course_deg", "route", "turn_rate_deg_s"];
/// A recording holds them all.
pub const MAX_TRAFFIC_FIXES: usize = 2_000_000;

/// The vessel in the `track` table of `body`, if it has one.
pub fn track(body: &Item, files: &mut Files, warnings: &mut Vec<String>) -> Result<Option<Arc<VesselTrack>>> {
    let Some(table) = body.section("track", &[FILE_KEYS, &["mmsi", "name"]].concat())? else {
        return Ok(None);
    };
    // Own ship's speed is the most that she is advised to make.
    let speeds: &[&str] = if body.path() == "own" { &[] } else { &["speed_mps", "speed_kn"] };
    if let Some(clash) = MOTION_KEYS.iter().chain(speeds).find_map(|key| body.get(key)) {
        return Err(clash.error("a recorded track gives this; leave one of them out"));
    }
    let pick = match (table.get("mmsi"), table.get("name")) {
        (Some(_), Some(name)) => return Err(name.error("give mmsi or name, not both")),
        (Some(mmsi), None) => VesselSelector::Mmsi(mmsi.whole()?),
        (None, Some(name)) => VesselSelector::Name(name.text()?.into()),
        (None, None) if body.path() == "own" => VesselSelector::Name("own".into()),
        (None, None) => VesselSelector::Only,
    };
    let dialect = dialect(&table)?;
    let found = extract(&table, files, warnings, |file| {
        read_one(file, &pick, dialect).map(|(vessel, summary)| (vec![vessel], summary.complaints()))
    })?;
    found.first().cloned().map(Some).ok_or_else(|| table.error("no vessel was kept with the mission"))
}

/// Every vessel in the `[traffic]` table's file but its own ship: within `chart`, unless the table gives an area.
pub fn traffic(
    root: &Item,
    chart: Option<GeoBounds>,
    start_time: Option<UtcTime>,
    files: &mut Files,
    warnings: &mut Vec<String>,
) -> Result<Vec<Arc<VesselTrack>>> {
    let Some(table) = root.section("traffic", &[FILE_KEYS, &["area", "until"]].concat())? else {
        return Ok(Vec::new());
    };
    let filter = TrackFilter {
        vessel: None,
        area: table.get("area").map(|item| bounds(&item)).transpose()?.or(chart),
        from: start_time.map(|start| start.after(-LOST_AFTER)),
        until: table.get("until").map(|item| item.parse()).transpose()?,
    };
    let options = ReadOptions { dialect: dialect(&table)?, filter };
    let found = extract(&table, files, warnings, |file| {
        tracks::read(file, &options, |_| {}).map(|tracks| (tracks.vessels, tracks.summary.complaints()))
    })?;
    let fixes: usize = found.iter().map(|track| track.track.fixes().len()).sum();
    if found.len() > MAX_CONTACTS || fixes > MAX_TRAFFIC_FIXES {
        return Err(table.error(format!(
            "it has {} vessels and {fixes} reports, and the limits are {MAX_CONTACTS} and {MAX_TRAFFIC_FIXES}; \
             narrow it with area, until or start_time",
            found.len()
        )));
    }
    if found.is_empty() {
        warnings.push("traffic: the file has no vessel in the mission's area and time".into());
    }
    Ok(found)
}

fn extract(
    table: &Item,
    files: &mut Files,
    warnings: &mut Vec<String>,
    read: impl FnOnce(Box<dyn Stream>) -> std::result::Result<(Vec<VesselTrack>, Vec<String>), TrackError>,
) -> Result<Vec<Arc<VesselTrack>>> {
    let file = table.require("file")?;
    let name = file.text()?;
    let extract = files.tracks(table, |folder| {
        let (vessels, faults) =
            read(folder.open(&file)?).map_err(|error| table.error(format!("{name}: {error}")))?;
        let tracks = vessels.iter().filter_map(|vessel| vessel.extract(|_| true));
        Ok(Extract { tracks: tracks.map(Arc::new).collect(), faults })
    })?;
    // One file may be named several times.
    for warning in extract.faults.iter().map(|fault| format!("{name}: {fault}")) {
        warnings.extend((!warnings.contains(&warning)).then_some(warning));
    }
    Ok(extract.tracks.clone())
}

fn dialect(table: &Item) -> Result<Dialect> {
    let encoding = |item: Item| text::encoding_named(item.text()?).map_err(|problem| item.error(problem));
    Ok(Dialect {
        fix_must_be_measured: false,
        date_order: table.choice_at("date_order", &DateOrder::NAMES)?,
        checksum_is_optional: table.flag_at("allow_no_checksum")?.unwrap_or(false),
        encoding: table.get("encoding").map(encoding).transpose()?,
    })
}
