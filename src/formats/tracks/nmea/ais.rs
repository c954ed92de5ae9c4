//! Extracts positions and static data from AIS messages. `nmea-kit` unpacks the bits.
//!
//! To read a new field of [`VesselInfo`], set it in `extract_content` for each message type that has it.

use std::borrow::Cow;

use nmea_kit::NmeaFrame;
use nmea_kit::ais::armor::{decode_armor, extract_u32};
use nmea_kit::ais::{AisMessage, AisParser, BaseStationReport, NavigationStatus, StaticDataReport};

use crate::formats::tracks::fix::checked_lat_lon;
use crate::formats::tracks::time::time_of_day;
use crate::formats::tracks::{GeoFix, RejectReason, UtcTime};
use crate::geometry::{Angle, KNOT};
use crate::vessel::{NavStatus, ShipType, VesselInfo};

/// AIS sends the rate of turn as this factor times the square root of the degrees per minute.
const TURN_INDICATOR_SCALE: f64 = 4.733;
/// The MMSIs of auxiliary craft. They send their parent ship's MMSI in place of their dimensions.
const AUXILIARY_CRAFT: std::ops::Range<u32> = 980_000_000..990_000_000;

/// The data that is used from one AIS message.
pub enum AisContent {
    Position {
        mmsi: u32,
        /// `None` if the position is not available. The fix's time is not yet set.
        fix: Option<GeoFix>,
        /// The second of the minute at which the position was measured.
        utc_second: Option<u8>,
        /// The static data, which only message type 19 has.
        info: Option<VesselInfo>,
    },
    StaticData {
        mmsi: u32,
        info: VesselInfo,
    },
    BaseStation {
        time: Option<UtcTime>,
    },
}

/// Whether the payload is of a message type that is read: 1 to 5, 18, 19, 24 or 27.
pub fn is_supported(payload: &str) -> bool {
    matches!(payload.bytes().next(), Some(b'1'..=b'5' | b'B' | b'C' | b'H' | b'K'))
}

/// Decodes the armoured payload of a complete message.
pub fn decode(payload: &str) -> Result<AisContent, RejectReason> {
    let payload: Cow<str> = match payload.bytes().next() {
        // Transponders often leave out the last, spare bits of type 5.
        Some(b'5') if payload.len() == 70 => format!("{payload}0").into(),
        Some(b'H') if has_reserved_part(payload) => return Err(RejectReason::UnsupportedType),
        _ if is_supported(payload) => payload.into(),
        // Type 9 is from an aircraft, and type 21 from an aid to navigation.
        Some(b'9' | b'E') => return Err(RejectReason::NotAShip),
        Some(b'0'..=b'W' | b'`'..=b'w') => return Err(RejectReason::UnsupportedType),
        _ => return Err(RejectReason::BadMessage),
    };
    // The sentence's count of fill bits is often wrong, so zero is used. No field that is read lies in those bits.
    let fields = vec!["1", "1", "", "A", &payload, "0"];
    let frame = NmeaFrame { prefix: '!', talker: "AI", sentence_type: "VDM", fields, tag_block: None };
    AisParser::new().decode(&frame).and_then(extract_content).ok_or(RejectReason::BadMessage)
}

/// Whether a type 24 message has the reserved part number 2 or 3.
fn has_reserved_part(payload: &str) -> bool {
    decode_armor(payload, 0).and_then(|bits| extract_u32(&bits, 38, 2)).is_some_and(|part| part > 1)
}

fn extract_content(message: AisMessage) -> Option<AisContent> {
    Some(match message {
        AisMessage::Position(report) => AisContent::Position {
            mmsi: report.mmsi,
            fix: untimed_fix(report.latitude, report.longitude, report.cog, report.sog).map(|fix| GeoFix {
                true_heading_deg: report.heading.map(f64::from),
                turn_rate: report.rate_of_turn.and_then(turn_rate),
                status: report.nav_status.and_then(nav_status),
                ..fix
            }),
            utc_second: report.timestamp,
            info: report.class_b_extended.map(|ship| {
                let ends = [ship.dimension_to_bow, ship.dimension_to_stern];
                let sides = [ship.dimension_to_port, ship.dimension_to_starboard];
                static_data(&ship.vessel_name, ship.ship_type, ends, sides).checked()
            }),
        },
        AisMessage::LongRangePosition(report) => AisContent::Position {
            mmsi: report.mmsi,
            fix: untimed_fix(
                report.latitude,
                report.longitude,
                report.cog.map(f32::from),
                report.sog.map(f32::from),
            )
            .map(|fix| GeoFix {
                is_long_range: true,
                status: report.nav_status.and_then(nav_status),
                ..fix
            }),
            utc_second: None,
            info: None,
        },
        AisMessage::StaticVoyage(ship) => {
            let ends = [ship.dimension_to_bow, ship.dimension_to_stern];
            let sides = [ship.dimension_to_port, ship.dimension_to_starboard];
            let info = VesselInfo {
                destination: Some(unpadded(&ship.destination).into()),
                ..static_data(&ship.vessel_name, ship.ship_type, ends, sides)
            };
            AisContent::StaticData { mmsi: ship.mmsi, info: info.checked() }
        }
        AisMessage::StaticReport(StaticDataReport::PartA { mmsi, vessel_name, .. }) => {
            AisContent::StaticData { mmsi, info: VesselInfo::named(unpadded(&vessel_name)).checked() }
        }
        AisMessage::StaticReport(StaticDataReport::PartB {
            mmsi,
            ship_type,
            dimension_to_bow,
            dimension_to_stern,
            dimension_to_port,
            dimension_to_starboard,
            ..
        }) => {
            let ends = [dimension_to_bow, dimension_to_stern];
            let sides = [dimension_to_port, dimension_to_starboard];
            let info = if AUXILIARY_CRAFT.contains(&mmsi) {
                static_data("", ship_type, [0; 2], [0; 2])
            } else {
                static_data("", ship_type, ends, sides)
            };
            AisContent::StaticData { mmsi, info: info.checked() }
        }
        AisMessage::BaseStation(station) => AisContent::BaseStation { time: station_time(&station) },
        _ => return None,
    })
}

fn untimed_fix(
    lat: Option<f64>,
    lon: Option<f64>,
    course: Option<f32>,
    knots: Option<f32>,
) -> Option<GeoFix> {
    let tenths = |value: f32| (f64::from(value) * 10.0).round() / 10.0;
    Some(GeoFix {
        true_course_deg: course.map(tenths).filter(|course| *course < 360.0),
        speed: knots.map(|knots| tenths(knots) * KNOT),
        ..GeoFix::position_only(UtcTime::ZERO, checked_lat_lon(lat?, lon?)?)
    })
}

/// Converts the rate-of-turn indicator to a turn per second. A value of ±127 gives only the direction, and no rate.
fn turn_rate(indicator: f32) -> Option<Angle> {
    let root = f64::from(indicator) / TURN_INDICATOR_SCALE;
    (indicator.abs() < 127.0).then(|| Angle::from_degrees(root * root.abs() / 60.0))
}

/// The text before the first `@`. AIS pads text with `@`, and what follows it may be left from an older text.
fn unpadded(text: &str) -> &str {
    text.split('@').next().unwrap_or_default()
}

/// `ends` and `sides` are the distances from the antenna, in metres. Zero for both means that the size is unknown.
fn static_data(name: &str, type_code: u8, ends: [u16; 2], sides: [u8; 2]) -> VesselInfo {
    let [bow, stern] = ends.map(f64::from);
    let [port, starboard] = sides.map(f64::from);
    VesselInfo { ship_type: ShipType::from_ais_code(type_code), ..VesselInfo::named(unpadded(name)) }
        .with_dimensions(bow, stern, port, starboard)
}

fn nav_status(status: NavigationStatus) -> Option<NavStatus> {
    NavStatus::from_ais_code(status.into())
}

fn station_time(station: &BaseStationReport) -> Option<UtcTime> {
    let midnight = UtcTime::midnight(station.year?.into(), station.month?.into(), station.day?.into())?;
    Some(midnight.after(time_of_day(station.hour?.into(), station.minute?.into(), station.second?.into())?))
}
