//! Encodes the simulated world as the NMEA that own ship's instruments and AIS receiver would send.

use crate::formats::tracks::UtcTime;
use crate::formats::tracks::nmea::write;
use crate::formats::tracks::nmea::write::VesselMotion;
use crate::geometry::{Angle, Frame, Vector};
use crate::mission::SimulatedVessel;
use crate::tick::Tick;
use crate::vessel::{ContactId, DynamicState, Kinematics};

/// The MMSI of the target. Contacts have the numbers after it. No country has the code 199, so no real ship has
/// these MMSIs.
const FIRST_MMSI: u32 = 199_000_000;
const POSITION_INTERVAL_S: u64 = 2;
const STATIC_DATA_INTERVAL_S: u64 = 30;

/// A simulated mission at one moment, to be sent as NMEA.
pub struct Emission<'a> {
    /// `None` while own ship has no fix.
    pub own: Option<DynamicState>,
    pub current: Vector,
    pub vessels: Vec<(ContactId, &'a SimulatedVessel, Kinematics)>,
}

/// The sentences for one whole second. The vessels' reports are staggered, so that they do not all fall in one
/// second.
pub fn sentences(emission: &Emission, frame: &Frame, tick: Tick, epoch: UtcTime) -> String {
    let time = epoch.after(tick.time());
    let vessel_motion = |motion: Kinematics| VesselMotion {
        time,
        place: frame.unproject(motion.position),
        course_deg: frame.true_degrees(motion.position, motion.course),
        heading_deg: frame.true_degrees(motion.position, motion.heading()),
        speed: motion.speed,
    };
    let mut sentences = String::new();
    if let Some(own) = emission.own {
        let made_good = own.velocity() + emission.current;
        let course = if made_good.length() > 0.0 { Angle::of(made_good) } else { own.heading };
        let motion = Kinematics::straight(tick.time(), own.position, course, made_good.length());
        sentences = write::own_ship(vessel_motion(motion.with_heading(Some(own.heading))));
    }
    for &(id, vessel, motion) in &emission.vessels {
        let number = id.number() as u32;
        let mmsi = FIRST_MMSI + number;
        let staggered_second = tick.0 / Tick::PER_SECOND + u64::from(number);
        if staggered_second.is_multiple_of(POSITION_INTERVAL_S) {
            sentences += &write::ais_position(mmsi, vessel_motion(motion));
        }
        if staggered_second.is_multiple_of(STATIC_DATA_INTERVAL_S) {
            sentences += &write::ais_static_data(mmsi, &vessel.info.name, vessel.outline);
        }
    }
    sentences
}
