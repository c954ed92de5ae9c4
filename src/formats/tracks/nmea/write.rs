//! Encodes NMEA sentences for a chart plotter and for an autopilot. Each sentence ends with CR LF.

use nmea_kit::ais::messages::NavigationStatus;
use nmea_kit::ais::transmit::{
    AisChannel, AisEncodable, AisTransmitOptions, ClassAPosition, ClassAPositionType, ClassAStaticVoyage,
};

use crate::formats::tracks::UtcTime;
use crate::geometry::{KNOT, LatLon, Metres, MetresPerSecond, NAUTICAL_MILE};
use crate::vessel::Outline;

/// The highest speed that an AIS report can hold.
const MAX_AIS_SPEED_KN: f64 = 102.2;
const MAX_AIS_NAME_CHARS: usize = 20;
/// The largest cross-track error that fits its field.
const MAX_CROSS_TRACK_NM: f64 = 9.999;
/// The largest range that fits its field.
const MAX_RANGE_NM: f64 = 999.9;

/// A vessel's position, true course and speed at one time.
#[derive(Debug, Clone, Copy)]
pub struct VesselMotion {
    pub time: UtcTime,
    pub place: LatLon,
    pub course_deg: f64,
    pub heading_deg: f64,
    pub speed: MetresPerSecond,
}

/// The leg that an autopilot must follow. Directions are true.
#[derive(Debug, Clone, Copy)]
pub struct SteeringLeg {
    pub direction_deg: f64,
    /// Own ship's distance from the leg, positive to starboard.
    pub cross_track_error: Metres,
    /// The point to steer for. `range` and `bearing_deg` lead from own ship to it.
    pub aim: LatLon,
    pub range: Metres,
    pub bearing_deg: f64,
    /// Own ship's speed towards `aim`.
    pub closing_speed: MetresPerSecond,
}

/// Own ship's RMC, GGA and HDT sentences.
pub fn own_ship(ship: VesselMotion) -> String {
    let utc = ship.time.to_datetime();
    let place = position(ship.place);
    let course = degrees(ship.course_deg);
    let time = format!("{}.{:02}", utc.format("%H%M%S"), utc.timestamp_subsec_millis() / 10);
    sentence(&format!(
        "GPRMC,{time},A,{place},{:.2},{course},{},,,A",
        ship.speed / KNOT,
        utc.format("%d%m%y")
    )) + &sentence(&format!("GPGGA,{time},{place},1,08,1.0,0.0,M,0.0,M,,"))
        + &sentence(&format!("HEHDT,{},T", degrees(ship.heading_deg)))
}

/// An AIS position report, of type 1.
pub fn ais_position(mmsi: u32, ship: VesselMotion) -> String {
    ais(&ClassAPosition {
        message_type: ClassAPositionType::PositionReport,
        repeat_indicator: 0,
        mmsi,
        navigation_status: NavigationStatus::UnderWayEngine,
        rate_of_turn: None,
        sog: Some((ship.speed / KNOT).min(MAX_AIS_SPEED_KN) as f32),
        position_accuracy: true,
        longitude: Some(ship.place.lon),
        latitude: Some(ship.place.lat),
        cog: Some(rounded_degrees(ship.course_deg) as f32),
        heading: Some(ship.heading_deg.round() as u16 % 360),
        timestamp: Some((ship.time.seconds_of_day() % 60.0) as u8),
        maneuver_indicator: 0,
        raim: false,
        communication_state: 0,
    })
}

/// An AIS static data message, of type 5. In the name, a character that AIS cannot send becomes `?`. `outline`
/// points north.
pub fn ais_static_data(mmsi: u32, name: &str, outline: Outline) -> String {
    let letter = |c: char| {
        Some(c.to_ascii_uppercase()).filter(|c| (' '..='_').contains(c) && *c != '@').unwrap_or('?')
    };
    let to_end = |side: f64| (outline.length() / 2.0 + side * outline.centre.y).round().min(511.0) as u16;
    let to_side = |side: f64| (outline.half_width() + side * outline.centre.x).round().min(63.0) as u8;
    ais(&ClassAStaticVoyage {
        repeat_indicator: 0,
        mmsi,
        ais_version: 0,
        imo: 0,
        callsign: String::new(),
        vessel_name: name.chars().take(MAX_AIS_NAME_CHARS).map(letter).collect(),
        ship_type: 0,
        dimension_to_bow: to_end(1.0),
        dimension_to_stern: to_end(-1.0),
        dimension_to_port: to_side(-1.0),
        dimension_to_starboard: to_side(1.0),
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

/// The APB, RMB and XTE sentences. If a variation (east positive) is given, APB has magnetic bearings. RMB always has a
/// true bearing.
pub fn steering(leg: SteeringLeg, variation_deg: Option<f64>) -> String {
    let steer_side = if leg.cross_track_error > 0.0 { 'L' } else { 'R' };
    let cross_track =
        format!("{:.3},{steer_side}", (leg.cross_track_error.abs() / NAUTICAL_MILE).min(MAX_CROSS_TRACK_NM));
    let [along, bearing] = [leg.direction_deg, leg.bearing_deg].map(|true_deg| match variation_deg {
        Some(variation) => format!("{},M", degrees(true_deg - variation)),
        None => format!("{},T", degrees(true_deg)),
    });
    let aim = position(leg.aim);
    let range = (leg.range / NAUTICAL_MILE).min(MAX_RANGE_NM);
    // The aim point moves ahead of own ship, so arrival is never flagged and the autopilot never waits to confirm a
    // turn.
    sentence(&format!("ECAPB,A,A,{cross_track},N,V,V,{along},1,{bearing},{bearing},A"))
        + &sentence(&format!(
            "ECRMB,A,{cross_track},0,1,{aim},{range:.3},{},{:.1},V,A",
            degrees(leg.bearing_deg),
            leg.closing_speed / KNOT
        ))
        + &sentence(&format!("ECXTE,A,A,{cross_track},N,A"))
}

fn ais(message: &impl AisEncodable) -> String {
    let sentences = message.to_sentences(AisTransmitOptions::vdm(AisChannel::A).with_sequence_id(0));
    // Encoding fails only for a number that is not finite. Nothing is sent then.
    sentences.unwrap_or_default().concat()
}

fn sentence(body: &str) -> String {
    format!("${body}*{:02X}\r\n", body.bytes().fold(0, |sum, byte| sum ^ byte))
}

fn position(LatLon { lat, lon }: LatLon) -> String {
    const PARTS_PER_MINUTE: u64 = 100_000;
    let coordinate = |value: f64, digits: usize, [positive, negative]: [char; 2]| {
        let parts = (value.abs() * (60 * PARTS_PER_MINUTE) as f64).round() as u64;
        let minutes = parts / PARTS_PER_MINUTE;
        let fraction = parts % PARTS_PER_MINUTE;
        format!(
            "{:0digits$}{:02}.{fraction:05},{}",
            minutes / 60,
            minutes % 60,
            if value < 0.0 { negative } else { positive }
        )
    };
    format!("{},{}", coordinate(lat, 2, ['N', 'S']), coordinate(lon, 3, ['E', 'W']))
}

/// Rounds a direction to a tenth of a degree, from 0 to 359.9. Adding zero turns -0.0 into 0.0.
fn rounded_degrees(degrees: f64) -> f64 {
    (degrees * 10.0).round().rem_euclid(3600.0) / 10.0 + 0.0
}

fn degrees(degrees: f64) -> String {
    format!("{:.1}", rounded_degrees(degrees))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ship_to_starboard_of_the_leg_is_told_to_steer_left() {
        let aim = LatLon { lat: -33.999_999_999, lon: -179.5 };
        let leg = SteeringLeg {
            direction_deg: 2.0,
            cross_track_error: 185.2,
            aim,
            range: 1e7,
            bearing_deg: 359.97,
            closing_speed: 30.0,
        };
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
