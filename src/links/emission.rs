//! The simulated world as own ship's instruments and AIS receiver would tell it.

use crate::formats::tracks::UtcTime;
use crate::formats::tracks::nmea::write;
use crate::formats::tracks::nmea::write::Underway;
use crate::geometry::{Angle, Frame, MetresPerSecond, Point, Vector};
use crate::mission::SimulatedVessel;
use crate::tick::Tick;
use crate::vessel::{ContactId, DynamicState, Kinematics};

/// The target's. No country has the digits 199, so no real ship has one of these.
const FIRST_MMSI: u32 = 199_000_000;
const POSITION_EVERY_S: u64 = 2;
const PARTICULARS_EVERY_S: u64 = 30;

/// A simulated mission at one moment, to be sent as NMEA.
pub struct Emission<'a> {
    /// `None` while own ship has no fix.
    pub own: Option<DynamicState>,
    pub current: Vector,
    pub vessels: Vec<(ContactId, &'a SimulatedVessel, Kinematics)>,
}

/// Those of one whole second. Vessels take turns, so that no second has them all.
pub fn sentences(emission: &Emission, frame: &Frame, tick: Tick, epoch: UtcTime) -> String {
    let time = epoch.after(tick.time());
    let underway = |position: Point, course: Angle, speed: MetresPerSecond| Underway {
        time,
        place: frame.locate(position),
        course_deg: frame.true_degrees(position, course),
        speed,
    };
    let mut sentences = String::new();
    if let Some(own) = emission.own {
        let made_good = own.velocity() + emission.current;
        let course = if made_good.length() > 0.0 { Angle::of(made_good) } else { own.heading };
        sentences = write::own_ship(
            underway(own.position, course, made_good.length()),
            frame.true_degrees(own.position, own.heading),
        );
    }
    for &(id, body, fix) in &emission.vessels {
        let number = id.number() as u32;
        let (mmsi, turn) = (FIRST_MMSI + number, tick.0 / Tick::PER_SECOND + u64::from(number));
        if turn.is_multiple_of(POSITION_EVERY_S) {
            sentences += &write::ais_position(mmsi, underway(fix.position, fix.course, fix.speed));
        }
        if turn.is_multiple_of(PARTICULARS_EVERY_S) {
            sentences += &write::ais_particulars(
                mmsi,
                &body.info.name,
                2.0 * (body.half_length + body.radius),
                2.0 * body.radius,
            );
        }
    }
    sentences
}
