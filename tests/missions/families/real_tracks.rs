//! Reads ships' reports from the real logs, without consort's readers.

use std::collections::BTreeMap;
use std::path::PathBuf;

use chrono::NaiveDateTime;
use nmea_kit::ais::{AisMessage, AisParser};

use crate::harness::{NAUTICAL_MILE, real_data};

const KNOT: f64 = NAUTICAL_MILE / 3600.0;

#[derive(Clone, Copy)]
pub struct AisReport {
    /// Unix time, in seconds.
    pub time: f64,
    pub lon: f64,
    pub lat: f64,
    pub course_deg: f64,
    pub speed: f64,
}

#[derive(Default)]
pub struct Ship {
    pub reports: Vec<AisReport>,
    /// The distance from the antenna to the further end of the hull.
    pub reach: f64,
    pub length: f64,
}

pub struct Log {
    pub file: PathBuf,
    pub land: Option<PathBuf>,
    pub ships: BTreeMap<u32, Ship>,
}

impl Log {
    /// The file's text, without the position reports of one ship.
    pub fn text_without(&self, mmsi: u32) -> String {
        let text = String::from_utf8_lossy(&std::fs::read(&self.file).unwrap()).into_owned();
        let mut parser = AisParser::new();
        let mmsi_text = mmsi.to_string();
        let is_kept = |line: &&str| match nmea_kit::parse_frame(line.trim_end())
            .ok()
            .and_then(|frame| parser.decode(&frame))
        {
            Some(AisMessage::Position(fix)) => fix.mmsi != mmsi,
            _ => !line.split(',').any(|field| field == mmsi_text),
        };
        text.split_inclusive('\n').filter(is_kept).collect()
    }
}

/// The logs that have ships under way for long enough to follow.
pub fn logs() -> Vec<Log> {
    let files = [
        ("csv/noaa-new-york-2020.csv", Some("new-york")),
        ("nmea/san-francisco-2008.nmea", Some("san-francisco")),
        ("nmea/baltic-2013.nmea", Some("baltic")),
        ("nmea/ruegen-2013.nmea", None),
    ];
    let read = |(name, land): (&str, Option<&str>)| {
        let file = real_data(&format!("tracks/{name}"));
        let text = String::from_utf8_lossy(&std::fs::read(&file).unwrap()).into_owned();
        let mut ships = if name.ends_with("csv") { read_noaa(&text) } else { read_nmea(&text) };
        for ship in ships.values_mut() {
            ship.reports.sort_by(|a, b| a.time.total_cmp(&b.time));
            ship.reports.dedup_by_key(|report| report.time);
        }
        Log { file, land: land.map(|land| real_data(&format!("tracks/land/{land}.geojson"))), ships }
    };
    files.map(read).into()
}

fn unix_time(text: &str, format: &str) -> Option<f64> {
    Some(NaiveDateTime::parse_from_str(text, format).ok()?.and_utc().timestamp() as f64)
}

fn read_noaa(text: &str) -> BTreeMap<u32, Ship> {
    let mut ships = BTreeMap::<u32, Ship>::new();
    for row in csv::Reader::from_reader(text.as_bytes()).deserialize::<BTreeMap<String, String>>() {
        let row = row.unwrap();
        let number = |name: &str| row[name].parse::<f64>().unwrap_or(0.0);
        let ship = ships.entry(number("MMSI") as u32).or_default();
        ship.length = number("Length");
        ship.reach = ship.length / 2.0;
        ship.reports.push(AisReport {
            time: unix_time(&row["BaseDateTime"], "%Y-%m-%dT%H:%M:%S").unwrap(),
            lon: number("LON"),
            lat: number("LAT"),
            // The file holds the 12-bit course as a signed number.
            course_deg: number("COG").rem_euclid(409.6),
            speed: number("SOG") * KNOT,
        });
    }
    ships
}

/// Each AIS report is dated by the last RMC sentence before it.
fn read_nmea(text: &str) -> BTreeMap<u32, Ship> {
    let mut ships = BTreeMap::<u32, Ship>::new();
    let mut parser = AisParser::new();
    let mut now = None;
    for line in text.lines() {
        let fields = Vec::from_iter(line.split(','));
        if fields[0].ends_with("RMC") && fields.len() > 9 {
            now = unix_time(&format!("{} {}", fields[9], fields[1]), "%d%m%y %H%M%S%.f").or(now);
        }
        let frame = nmea_kit::parse_frame(line).ok().filter(|_| fields[0] == "!AIVDM");
        match frame.and_then(|frame| parser.decode(&frame)) {
            Some(AisMessage::Position(fix)) => {
                if let (Some(time), Some(lon), Some(lat), Some(course), Some(knots)) =
                    (now, fix.longitude, fix.latitude, fix.cog, fix.sog)
                {
                    let report = AisReport {
                        time,
                        lon,
                        lat,
                        course_deg: course.into(),
                        speed: f64::from(knots) * KNOT,
                    };
                    ships.entry(fix.mmsi).or_default().reports.push(report);
                }
            }
            Some(AisMessage::StaticVoyage(ship)) => {
                let entry = ships.entry(ship.mmsi).or_default();
                entry.reach = ship.dimension_to_bow.max(ship.dimension_to_stern).into();
                entry.length = (ship.dimension_to_bow + ship.dimension_to_stern).into();
            }
            _ => {}
        }
    }
    ships
}
