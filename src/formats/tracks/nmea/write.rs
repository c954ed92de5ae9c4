//! Sentences for a plotter and for an autopilot. Each ends its own line.

use nmea_kit::ais::messages::NavigationStatus;
use nmea_kit::ais::transmit::{
    AisChannel, AisEncodable, AisTransmitOptions, ClassAPosition, ClassAPositionType, ClassAStaticVoyage,
};

use crate::formats::tracks::UtcTime;
use crate::geometry::{KNOT, LatLon, Metres, MetresPerSecond, NAUTICAL_MILE};

/// The most that an AIS report can say.
const TOP_SPEED_KN: f64 = 102.2;
const NAME_CHARS: usize = 20;
/// The widths of their fields allow no more.
const MOST_CROSS_TRACK_NM: f64 = 9.999;
const MOST_RANGE_NM: f64 = 999.9;

/// A vessel at one moment. Directions are true.
#[derive(Debug, Clone, Copy)]
pub struct Underway {
    pub time: UtcTime,
    pub place: LatLon,
    pub course_deg: f64,
    pub speed: MetresPerSecond,
}

/// What an autopilot is to do. Directions are true.
#[derive(Debug, Clone, Copy)]
pub struct Leg {
    pub direction_deg: f64,
    /// Own ship's distance from it, positive to starboard.
    pub off_track: Metres,
    pub aim: LatLon,
    pub range: Metres,
    pub bearing_deg: f64,
    /// Towards the aim.
    pub speed: MetresPerSecond,
}

/// RMC, GGA and HDT.
pub fn own_ship(ship: Underway, heading_deg: f64) -> String {
    let (utc, place, course) = (ship.time.utc(), position(ship.place), degrees(ship.course_deg));
    let time = format!("{}.{:02}", utc.format("%H%M%S"), utc.timestamp_subsec_millis() / 10);
    sentence(&format!(
        "GPRMC,{time},A,{place},{:.2},{course},{},,,A",
        ship.speed / KNOT,
        utc.format("%d%m%y")
    )) + &sentence(&format!("GPGGA,{time},{place},1,08,1.0,0.0,M,0.0,M,,"))
        + &sentence(&format!("HEHDT,{},T", degrees(heading_deg)))
}

pub fn ais_position(mmsi: u32, ship: Underway) -> String {
    ais(&ClassAPosition {
        message_type: ClassAPositionType::PositionReport,
        repeat_indicator: 0,
        mmsi,
        navigation_status: NavigationStatus::UnderWayEngine,
        rate_of_turn: None,
        sog: Some((ship.speed / KNOT).min(TOP_SPEED_KN) as f32),
        position_accuracy: true,
        longitude: Some(ship.place.lon),
        latitude: Some(ship.place.lat),
        cog: Some(in_tenths(ship.course_deg) as f32),
        heading: Some(ship.course_deg.round() as u16 % 360),
        timestamp: Some((ship.time.of_day() % 60.0) as u8),
        maneuver_indicator: 0,
        raim: false,
        communication_state: 0,
    })
}

/// AIS has only capitals, digits and some signs; any other character becomes `?`.
pub fn ais_particulars(mmsi: u32, name: &str, length: Metres, beam: Metres) -> String {
    let letter = |c: char| {
        Some(c.to_ascii_uppercase()).filter(|c| (' '..='_').contains(c) && *c != '@').unwrap_or('?')
    };
    let (fore_and_aft, abeam) =
        ((length / 2.0).round().min(511.0) as u16, (beam / 2.0).round().min(63.0) as u8);
    ais(&ClassAStaticVoyage {
        repeat_indicator: 0,
        mmsi,
        ais_version: 0,
        imo: 0,
        callsign: String::new(),
        vessel_name: name.chars().take(NAME_CHARS).map(letter).collect(),
        ship_type: 0,
        dimension_to_bow: fore_and_aft,
        dimension_to_stern: fore_and_aft,
        dimension_to_port: abeam,
        dimension_to_starboard: abeam,
        position_fixing_device: 1,
        eta_month: None,
        eta_day: None,
        eta_hour: None,
        eta_minute: None,
        draught_meters: None,
        destination: String::new(),
        dte: false,
    })
}

/// APB, RMB and XTE. With a variation, east positive, APB's bearings are magnetic; RMB's is always true.
pub fn steering(leg: Leg, variation_deg: Option<f64>) -> String {
    let towards = if leg.off_track > 0.0 { 'L' } else { 'R' };
    let error = format!("{:.3},{towards}", (leg.off_track.abs() / NAUTICAL_MILE).min(MOST_CROSS_TRACK_NM));
    let [along, bearing] = [leg.direction_deg, leg.bearing_deg].map(|true_deg| match variation_deg {
        Some(variation) => format!("{},M", degrees(true_deg - variation)),
        None => format!("{},T", degrees(true_deg)),
    });
    let (aim, range) = (position(leg.aim), (leg.range / NAUTICAL_MILE).min(MOST_RANGE_NM));
    // The aim keeps ahead of her, so she never arrives, and no pilot waits to be told to turn.
    sentence(&format!("ECAPB,A,A,{error},N,V,V,{along},1,{bearing},{bearing},A"))
        + &sentence(&format!(
            "ECRMB,A,{error},0,1,{aim},{range:.3},{},{:.1},V,A",
            degrees(leg.bearing_deg),
            leg.speed / KNOT
        ))
        + &sentence(&format!("ECXTE,A,A,{error},N,A"))
}

fn ais(message: &impl AisEncodable) -> String {
    let sentences = message.to_sentences(AisTransmitOptions::vdm(AisChannel::A).with_sequence_id(0));
    // Only a number that is not finite is refused, and then there is nothing to say.
    sentences.unwrap_or_default().concat()
}

fn sentence(body: &str) -> String {
    format!("${body}*{:02X}\r\n", body.bytes().fold(0, |sum, byte| sum ^ byte))
}

fn position(LatLon { lat, lon }: LatLon) -> String {
    const PARTS_PER_MINUTE: u64 = 100_000;
    let half = |value: f64, digits: usize, [positive, negative]: [char; 2]| {
        let parts = (value.abs() * (60 * PARTS_PER_MINUTE) as f64).round() as u64;
        let (minutes, fraction) = (parts / PARTS_PER_MINUTE, parts % PARTS_PER_MINUTE);
        format!(
            "{:0digits$}{:02}.{fraction:05},{}",
            minutes / 60,
            minutes % 60,
            if value < 0.0 { negative } else { positive }
        )
    };
    format!("{},{}", half(lat, 2, ['N', 'S']), half(lon, 3, ['E', 'W']))
}

/// From 0 to 359.9.
fn in_tenths(degrees: f64) -> f64 {
    (degrees * 10.0).round().rem_euclid(3600.0) / 10.0 + 0.0
}

fn degrees(degrees: f64) -> String {
    format!("{:.1}", in_tenths(degrees))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ship_to_starboard_of_her_leg_is_told_to_steer_left() {
        let aim = LatLon { lat: -33.999_999_999, lon: -179.5 };
        let leg =
            Leg { direction_deg: 2.0, off_track: 185.2, aim, range: 1e7, bearing_deg: 359.97, speed: 30.0 };
        let bodies = |variation| {
            let sentences = steering(leg, variation);
            assert!(sentences.split_inclusive('\n').all(|line| line.len() <= 82), "{sentences}");
            Vec::from_iter(sentences.lines().map(|line| line.split_once('*').unwrap().0.to_string()))
        };
        let expected = [
            "$ECAPB,A,A,0.100,L,N,V,V,2.0,T,1,0.0,T,0.0,T,A",
            "$ECRMB,A,0.100,L,0,1,3400.00000,S,17930.00000,W,999.900,0.0,58.3,V,A",
            "$ECXTE,A,A,0.100,L,N,A",
        ];
        assert_eq!(bodies(None), expected);
        assert_eq!(bodies(Some(5.0))[0], "$ECAPB,A,A,0.100,L,N,V,V,357.0,M,1,355.0,M,355.0,M,A");
    }
}
