//! AIS sentences for tests, from the encoder of `nmea-kit`.

use nmea_kit::ais::NavigationStatus;
use nmea_kit::ais::transmit::{
    AisChannel, AisEncodable, AisTransmitOptions, ClassAPosition, ClassAPositionType, ClassAStaticVoyage,
};

/// The position and then the size of a 300 m tanker that lies at anchor at 50°N 4°W, heading east. Her antenna is 30 m from her stern.
pub fn anchored_tanker(heading: Option<u16>) -> String {
    let encode = |message: &dyn Fn(AisTransmitOptions) -> Vec<String>| {
        message(AisTransmitOptions::vdm(AisChannel::A).with_sequence_id(0)).concat()
    };
    let position = ClassAPosition {
        message_type: ClassAPositionType::PositionReport,
        repeat_indicator: 0,
        mmsi: 235_000_001,
        navigation_status: NavigationStatus::AtAnchor,
        rate_of_turn: None,
        sog: Some(0.1),
        position_accuracy: true,
        longitude: Some(-4.0),
        latitude: Some(50.0),
        cog: Some(187.0),
        heading,
        timestamp: None,
        maneuver_indicator: 0,
        raim: false,
        communication_state: 0,
    };
    let data = ClassAStaticVoyage {
        repeat_indicator: 0,
        mmsi: 235_000_001,
        ais_version: 0,
        imo: 0,
        callsign: String::new(),
        vessel_name: "TANKER".into(),
        ship_type: 80,
        dimension_to_bow: 270,
        dimension_to_stern: 30,
        dimension_to_port: 25,
        dimension_to_starboard: 25,
        position_fixing_device: 1,
        eta_month: None,
        eta_day: None,
        eta_hour: None,
        eta_minute: None,
        draught_meters: None,
        destination: String::new(),
        dte: false,
    };
    encode(&|options| position.to_sentences(options).unwrap())
        + &encode(&|options| data.to_sentences(options).unwrap())
}
