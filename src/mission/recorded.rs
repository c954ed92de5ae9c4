//! The `track` and `[traffic]` tables, which take vessels from track files.

use std::sync::Arc;

use super::Result;
use super::item::Item;
use super::keys::{
    Choice, Flag, Integer, KeyList, List, MissionKey, MissionTable, Number, Text, key, table_of_groups,
};
use super::positions::{BOUNDS, read_bounds};
use super::source::{FILE_KEY_NAME, MissionFiles, ReadSeek, TrackExtract};
use super::vessels::MAX_CONTACTS;
use crate::autonomy::tracking::CONTACT_LOST_AFTER;
use crate::formats::tracks;
use crate::formats::tracks::{
    DateOrder, DecodeOptions, ReadOptions, TrackError, TrackFilter, UtcTime, VesselSelector, VesselTrack,
    read_one,
};
use crate::geometry::GeoBounds;
use crate::text;

/// The most fixes that `[traffic]` may bring in. There is a limit because the mission's recording holds them all.
pub const MAX_TRAFFIC_FIXES: usize = 2_000_000;

const FILE_KEYS: KeyList = &[&FILE, &DATE_ORDER, &ENCODING, &ALLOW_NO_CHECKSUM];
const FILE: MissionKey<Text> =
    key(FILE_KEY_NAME, Text, "An NMEA, CSV or GPX [track file](tracks.md), relative to the mission file")
        .required();
const DATE_ORDER: MissionKey<Choice<DateOrder>> =
    key("date_order", Choice(&DateOrder::NAMES), "How to read a date such as 01/02/2024");
const ENCODING: MissionKey<Text> = key("encoding", Text, "The code page of a file that is not Unicode")
    .described_default("`\"windows-1252\"`");
pub const ALLOW_NO_CHECKSUM: MissionKey<Flag> =
    key("allow_no_checksum", Flag, "Whether to accept whole NMEA sentences that have no checksum")
        .default(false);

/// The `track` table of own ship, the target or a contact.
pub const TRACK: MissionTable = table_of_groups(&[FILE_KEYS, &[&MMSI, &NAME]]);
const MMSI: MissionKey<Integer<u32>> = key("mmsi", MMSI_RANGE, "Selects a vessel of the file by its MMSI")
    .described_default(
        "The file's only vessel, or its own ship if it has no other. For `own.track`, always its own ship",
    );
const NAME: MissionKey<Text> =
    key("name", Text, "Selects a vessel by its name, in place of `mmsi`. `\"own\"` is the file's own ship");
pub const MMSI_RANGE: Integer<u32> = Integer { max: u32::MAX };

pub const TRAFFIC: MissionKey<MissionTable> = key(
    "traffic",
    table_of_groups(&[FILE_KEYS, &[&AREA, &UNTIL]]),
    "Makes contacts of [all the vessels in a track file](#recorded-tracks)",
);
const AREA: MissionKey<List<Number>> =
    key("area", BOUNDS, "Keeps only the reports within `[west, south, east, north]`, in degrees")
        .described_default("The chart's area");
const UNTIL: MissionKey<Text> =
    key("until", Text, "Keeps only the reports up to this time").described_default("The end of the file");

/// Refuses any of `motion_keys` in the table of a `vessel` that has a recorded track.
pub fn refuse_motion_keys(vessel: &Item, motion_keys: KeyList) -> Result<()> {
    match vessel.first_given(motion_keys) {
        Some(given) => Err(given.error("a recorded track gives this; leave one of them out")),
        None => Ok(()),
    }
}

/// Reads the vessel that a `track` table selects. `default_selector` applies if it has no `mmsi` or `name`.
pub fn read_track(
    table: &Item,
    default_selector: VesselSelector,
    files: &mut MissionFiles,
    warnings: &mut Vec<String>,
) -> Result<Arc<VesselTrack>> {
    let selector = match (table.get(MMSI), table.get(NAME)) {
        (Some(_), Some(name)) => return Err(name.error("give mmsi or name, not both")),
        (Some(mmsi), None) => VesselSelector::Mmsi(mmsi.read()?),
        (None, Some(name)) => VesselSelector::Name(name.text()?.into()),
        (None, None) => default_selector,
    };
    let decoding = read_decode_options(table)?;
    let found = extract_tracks(table, files, warnings, |file| {
        read_one(file, &selector, decoding).map(|(vessel, summary)| (vec![vessel], summary.all_warnings()))
    })?;
    found.first().cloned().ok_or_else(|| table.error("no vessel was kept with the mission"))
}

/// Reads every vessel in the `[traffic]` table's file, except the file's own ship.
pub fn read_traffic(
    root: &Item,
    chart_bounds: Option<GeoBounds>,
    start_time: Option<UtcTime>,
    files: &mut MissionFiles,
    warnings: &mut Vec<String>,
) -> Result<Vec<Arc<VesselTrack>>> {
    let Some(table) = root.table(TRAFFIC)? else { return Ok(Vec::new()) };
    let filter = TrackFilter {
        vessel: None,
        area: table.get(AREA).map(|item| read_bounds(&item)).transpose()?.or(chart_bounds),
        from: start_time.map(|start| start.after(-CONTACT_LOST_AFTER)),
        until: table.get(UNTIL).map(|item| item.parse()).transpose()?,
    };
    let options = ReadOptions { decoding: read_decode_options(&table)?, filter };
    let found = extract_tracks(&table, files, warnings, |file| {
        tracks::read(file, &options, |_| {}).map(|tracks| (tracks.vessels, tracks.summary.all_warnings()))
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

/// The tracks of the file that `table` names. `read` returns the file's vessels and its warnings, and is called only
/// if `files` does not hold them yet.
fn extract_tracks(
    table: &Item,
    files: &mut MissionFiles,
    warnings: &mut Vec<String>,
    read: impl FnOnce(Box<dyn ReadSeek>) -> std::result::Result<(Vec<VesselTrack>, Vec<String>), TrackError>,
) -> Result<Vec<Arc<VesselTrack>>> {
    let file = table.require(FILE)?;
    let name = file.text()?;
    let extract = files.tracks(table, &file, |folder| {
        let (vessels, file_warnings) =
            read(folder.open(&file)?).map_err(|error| table.error(format!("{name}: {error}")))?;
        let tracks = vessels.iter().filter_map(|vessel| vessel.copy_for_mission(|_| true));
        Ok(TrackExtract { tracks: tracks.map(Arc::new).collect(), warnings: file_warnings })
    })?;
    // Several tables may name the same file, and each of its warnings is given once.
    for warning in extract.warnings.iter().map(|warning| format!("{name}: {warning}")) {
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    Ok(extract.tracks.clone())
}

fn read_decode_options(table: &Item) -> Result<DecodeOptions> {
    let read_encoding =
        |item: Item<Text>| text::encoding_named(item.text()?).map_err(|problem| item.error(problem));
    Ok(DecodeOptions {
        fix_must_be_measured: false,
        date_order: table.optional(DATE_ORDER)?,
        checksum_is_optional: table.value(ALLOW_NO_CHECKSUM)?,
        encoding: table.get(ENCODING).map(read_encoding).transpose()?,
    })
}
