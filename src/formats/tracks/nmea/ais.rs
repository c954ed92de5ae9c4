//! What is wanted of an AIS message. `nmea-kit` unpacks the bits.

use std::borrow::Cow;

use nmea_kit::NmeaFrame;
use nmea_kit::ais::armor::{decode_armor, extract_u32};
use nmea_kit::ais::{AisMessage, AisParser, BaseStationReport, StaticDataReport};

use crate::formats::tracks::fix::on_globe;
use crate::formats::tracks::time::time_of_day;
use crate::formats::tracks::{GeoFix, RejectReason, UtcTime};
use crate::geometry::{Angle, KNOT};
use crate::vessel::VesselInfo;

/// The indicator is this times the root of the degrees turned in a minute.
const TURN_INDICATOR_SCALE: f64 = 4.733;
/// The MMSIs of ships' boats, which give their ship's MMSI in place of dimensions.
const AUXILIARY_CRAFT: std::ops::Range<u32> = 980_000_000..990_000_000;

pub enum Message {
    /// `fix` has no time yet, and `second` is that of the minute in which it was taken.
    Position {
        mmsi: u32,
        fix: Option<GeoFix>,
        second: Option<u8>,
        particulars: Option<VesselInfo>,
    },
    Particulars {
        mmsi: u32,
        particulars: VesselInfo,
    },
    BaseStation {
        time: Option<UtcTime>,
    },
}

/// Types 1 to 5, 18, 19, 24 and 27.
pub fn is_read(payload: &str) -> bool {
    matches!(payload.bytes().next(), Some(b'1'..=b'5' | b'B' | b'C' | b'H' | b'K'))
}

pub fn decode(payload: &str) -> Result<Message, RejectReason> {
    let payload: Cow<str> = match payload.bytes().next() {
        // Transponders often leave out the last, spare bits of type 5.
        Some(b'5') if payload.len() == 70 => format!("{payload}0").into(),
        Some(b'H') if has_reserved_part(payload) => return Err(RejectReason::OtherKind),
        _ if is_read(payload) => payload.into(),
        Some(b'9' | b'E') => return Err(RejectReason::NotAShip),
        Some(b'0'..=b'W' | b'`'..=b'w') => return Err(RejectReason::OtherKind),
        _ => return Err(RejectReason::BadMessage),
    };
    // The count of fill bits is often wrong, and no field that is read here lies in them.
    let fields = vec!["1", "1", "", "A", &payload, "0"];
    let frame = NmeaFrame { prefix: '!', talker: "AI", sentence_type: "VDM", fields, tag_block: None };
    AisParser::new().decode(&frame).and_then(wanted).ok_or(RejectReason::BadMessage)
}

/// Type 24 has parts 0 and 1; the numbers 2 and 3 are kept for the future.
fn has_reserved_part(payload: &str) -> bool {
    decode_armor(payload, 0).and_then(|bits| extract_u32(&bits, 38, 2)).is_some_and(|part| part > 1)
}

fn wanted(message: AisMessage) -> Option<Message> {
    Some(match message {
        AisMessage::Position(report) => Message::Position {
            mmsi: report.mmsi,
            fix: fix(report.latitude, report.longitude, report.cog, report.sog).map(|fix| GeoFix {
                true_heading_deg: report.heading.map(f64::from),
                turn_rate: report.rate_of_turn.and_then(turn_rate),
                ..fix
            }),
            second: report.timestamp,
            particulars: report.class_b_extended.map(|ship| {
                let along = [ship.dimension_to_bow, ship.dimension_to_stern];
                particulars(
                    &ship.vessel_name,
                    "",
                    along,
                    [ship.dimension_to_port, ship.dimension_to_starboard],
                )
            }),
        },
        AisMessage::LongRangePosition(report) => Message::Position {
            mmsi: report.mmsi,
            fix: fix(report.latitude, report.longitude, report.cog.map(f32::from), report.sog.map(f32::from))
                .map(|fix| GeoFix { is_coarse: true, ..fix }),
            second: None,
            particulars: None,
        },
        AisMessage::StaticVoyage(ship) => Message::Particulars {
            mmsi: ship.mmsi,
            particulars: particulars(
                &ship.vessel_name,
                &ship.destination,
                [ship.dimension_to_bow, ship.dimension_to_stern],
                [ship.dimension_to_port, ship.dimension_to_starboard],
            ),
        },
        AisMessage::StaticReport(StaticDataReport::PartA { mmsi, vessel_name, .. }) => {
            Message::Particulars { mmsi, particulars: particulars(&vessel_name, "", [0; 2], [0; 2]) }
        }
        AisMessage::StaticReport(StaticDataReport::PartB { mmsi, .. }) if AUXILIARY_CRAFT.contains(&mmsi) => {
            Message::Particulars { mmsi, particulars: VesselInfo::default() }
        }
        AisMessage::StaticReport(StaticDataReport::PartB {
            mmsi,
            dimension_to_bow: bow,
            dimension_to_stern: stern,
            dimension_to_port: port,
            dimension_to_starboard: starboard,
            ..
        }) => {
            Message::Particulars { mmsi, particulars: particulars("", "", [bow, stern], [port, starboard]) }
        }
        AisMessage::BaseStation(station) => Message::BaseStation { time: station_time(&station) },
        _ => return None,
    })
}

fn fix(lat: Option<f64>, lon: Option<f64>, course: Option<f32>, knots: Option<f32>) -> Option<GeoFix> {
    let tenths = |value: f32| (f64::from(value) * 10.0).round() / 10.0;
    Some(GeoFix {
        true_course_deg: course.map(tenths).filter(|course| *course < 360.0),
        speed: knots.map(|knots| tenths(knots) * KNOT),
        ..GeoFix::bare(UtcTime::ZERO, on_globe(lat?, lon?)?)
    })
}

/// An indicator of 127 gives only the side.
fn turn_rate(indicator: f32) -> Option<Angle> {
    let root = f64::from(indicator) / TURN_INDICATOR_SCALE;
    (indicator.abs() < 127.0).then(|| Angle::from_degrees(root * root.abs() / 60.0))
}

fn particulars(name: &str, destination: &str, along: [u16; 2], across: [u8; 2]) -> VesselInfo {
    // `@` ends a text, and what follows it may be left over from an older one.
    let [name, destination] = [name, destination].map(|text| text.split('@').next().unwrap_or_default());
    let (length, beam) = (along.map(f64::from).iter().sum(), across.map(f64::from).iter().sum());
    VesselInfo {
        destination: Some(destination.into()),
        length: Some(length),
        beam: Some(beam),
        ..VesselInfo::named(name)
    }
    .checked()
}

fn station_time(station: &BaseStationReport) -> Option<UtcTime> {
    let midnight = UtcTime::midnight(station.year?.into(), station.month?.into(), station.day?.into())?;
    Some(midnight.after(time_of_day(station.hour?.into(), station.minute?.into(), station.second?.into())?))
}
