//! Reads one vessel's track from NOAA's AIS CSV (MarineCadastre), with the old or the new header.

use std::borrow::Cow;

use chrono::{DateTime, NaiveDateTime, Utc};

use crate::geometry::{KNOT, LatLon, Metres, MetresPerSecond};

/// Some of NOAA's files hold the 12-bit course as a signed number, which is this much too small.
const COURSE_WRAP_DEG: f64 = 409.6;
/// AIS's "not available".
const NO_SPEED_KN: f64 = 102.3;
/// Spreadsheets may put a title above the header.
const HEADER_WITHIN_LINES: usize = 20;

#[derive(Debug, thiserror::Error)]
pub enum TrackError {
    #[error("no header with NOAA's columns MMSI, BaseDateTime, LAT and LON")]
    NoHeader,
    #[error("vessel {0} has no position report in it")]
    NoSuchVessel(u32),
    #[error("no report of the vessel can be read; {0}")]
    Unreadable(String),
    #[error(transparent)]
    Csv(#[from] csv::Error),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RecordedFix {
    pub time: DateTime<Utc>,
    pub place: LatLon,
    pub true_course_deg: Option<f64>,
    pub speed: Option<MetresPerSecond>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct RecordedTrack {
    pub name: Option<String>,
    pub length: Option<Metres>,
    /// In order of time, and never empty.
    pub fixes: Vec<RecordedFix>,
    /// The line and the fault of each of the vessel's rows that could not be used.
    pub rejects: Vec<String>,
}

pub fn read_noaa(text: &str, mmsi: u32) -> Result<RecordedTrack, TrackError> {
    // The CSV reader's line numbers are right only for plain line feeds.
    let text: Cow<str> =
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() };
    let (delimiter, columns) = find_header(&text).ok_or(TrackError::NoHeader)?;
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut track = RecordedTrack::default();
    let mut record = csv::StringRecord::new();
    while reader.read_record(&mut record)? {
        let line = record.position().map_or(0, csv::Position::line);
        let row = Row(&record);
        if row.number(Some(columns.mmsi)) != Ok(Some(mmsi.into())) {
            continue;
        }
        match columns.fix(&row) {
            Ok(fix) => track.fixes.push(fix),
            Err(fault) => track.rejects.push(format!("line {line}: {fault}")),
        }
        track.name = track.name.or_else(|| row.text(columns.name).map(String::from));
        track.length = track
            .length
            .or(row.number(columns.length).unwrap_or(None).filter(|length| (1.0..500.0).contains(length)));
    }
    if track.fixes.is_empty() {
        return Err(track
            .rejects
            .into_iter()
            .next()
            .map_or(TrackError::NoSuchVessel(mmsi), TrackError::Unreadable));
    }
    track.fixes.sort_by_key(|fix| fix.time);
    track.fixes.dedup_by_key(|fix| fix.time);
    Ok(track)
}

fn find_header(text: &str) -> Option<(u8, Columns)> {
    text.lines().take(HEADER_WITHIN_LINES).find_map(|line| {
        [b',', b';', b'\t'].into_iter().find_map(|delimiter| Some((delimiter, Columns::of(line, delimiter)?)))
    })
}

struct Columns {
    mmsi: usize,
    time: usize,
    lat: usize,
    lon: usize,
    speed: Option<usize>,
    course: Option<usize>,
    name: Option<usize>,
    length: Option<usize>,
}

impl Columns {
    fn of(header: &str, delimiter: u8) -> Option<Self> {
        let plain = |name: &str| name.replace(|c: char| !c.is_ascii_alphabetic(), "").to_ascii_lowercase();
        let names: Vec<String> = header.split(char::from(delimiter)).map(plain).collect();
        let find = |spellings: &[&str]| names.iter().position(|name| spellings.contains(&name.as_str()));
        Some(Self {
            mmsi: find(&["mmsi"])?,
            time: find(&["basedatetime"])?,
            lat: find(&["lat", "latitude"])?,
            lon: find(&["lon", "longitude"])?,
            speed: find(&["sog"]),
            course: find(&["cog"]),
            name: find(&["vesselname"]),
            length: find(&["length"]),
        })
    }

    fn fix(&self, row: &Row) -> Result<RecordedFix, String> {
        let place = match (row.number(Some(self.lat))?, row.number(Some(self.lon))?) {
            (Some(lat), Some(lon)) if lat.abs() <= 90.0 && lon.abs() <= 180.0 => LatLon { lat, lon },
            _ => return Err("it has no position".into()),
        };
        let course = row
            .number(self.course)?
            .map(|course| if course < 0.0 { course + COURSE_WRAP_DEG } else { course });
        Ok(RecordedFix {
            time: utc(row.text(Some(self.time)).unwrap_or_default())?,
            place,
            true_course_deg: course.filter(|course| (0.0..359.95).contains(course)),
            speed: row
                .number(self.speed)?
                .filter(|knots| (0.0..NO_SPEED_KN).contains(knots))
                .map(|knots| knots * KNOT),
        })
    }
}

struct Row<'a>(&'a csv::StringRecord);

impl Row<'_> {
    fn text(&self, column: Option<usize>) -> Option<&str> {
        Some(self.0.get(column?)?.trim()).filter(|text| !text.is_empty())
    }

    fn number(&self, column: Option<usize>) -> Result<Option<f64>, String> {
        let parse =
            |text: &str| text.replace(',', ".").parse().map_err(|_| format!("`{text}` is not a number"));
        self.text(column).map(parse).transpose()
    }
}

fn utc(text: &str) -> Result<DateTime<Utc>, String> {
    let iso = text.replace('/', "-").replacen(' ', "T", 1);
    let year_first = iso.find('-') == Some(4);
    let time = iso.parse().or_else(|_| iso.parse::<NaiveDateTime>().map(|time| time.and_utc())).ok();
    time.filter(|_| year_first).ok_or_else(|| format!("`{text}` is not a time like 2020-06-30T00:01:16"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn negative_courses_are_unwrapped_and_unavailable_values_are_unknown() {
        let text = "BaseDateTime,LON,LAT,MMSI,SOG,COG\n\
            2020-06-30T00:02:00,-74.1,40.6,7,102.3,-49.6\n\
            2020-06-30T00:01:00,-74.0,40.5,7,10.0,-60.6\n\
            2020-06-30T00:03:00,181,91,7,0,0\n\
            2020-06-30T00:01:00,-73.0,40.0,8,1.0,1.0\n";
        let track = read_noaa(text, 7).unwrap();
        let [first, second] = track.fixes[..] else { panic!("{track:?}") };
        assert!((first.true_course_deg.unwrap() - 349.0).abs() < 1e-9);
        assert_eq!((first.speed, second.speed, second.true_course_deg), (Some(10.0 * KNOT), None, None));
        assert_eq!(track.rejects, ["line 4: it has no position"]);
    }

    #[test]
    fn the_new_header_and_a_spreadsheet_export_give_the_same_fix() {
        let new = read_noaa("mmsi,base_date_time,longitude,latitude\n7,2026-01-01 00:00:03,-76.5,36.5\n", 7)
            .unwrap();
        let sheet =
            read_noaa("Title\r\nMMSI;BaseDateTime;LAT;LON\r\n7;2026-01-01T00:00:03Z;36,5;-76,5\r\n", 7)
                .unwrap();
        assert_eq!(new, sheet);
        assert_eq!(new.fixes[0].place, LatLon { lat: 36.5, lon: -76.5 });
    }
}
