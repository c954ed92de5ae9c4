//! Radar targets, put on the chart with their true motion.

use super::fields::Fields;
use super::own::OwnShip;
use crate::formats::tracks::{GeoFix, RejectReason, UtcTime};
use crate::geometry::{Angle, Frame, Metres, NAUTICAL_MILE, Vector};

const STATUTE_MILE: Metres = 1609.344;

/// Where TTM and TLL keep the fields that they share.
pub struct Layout {
    pub name: usize,
    pub status: usize,
    pub time: usize,
}

pub const TTM: Layout = Layout { name: 11, status: 12, time: 14 };
pub const TLL: Layout = Layout { name: 6, status: 8, time: 7 };

/// A target given by range and bearing, in TTM.
pub fn ranged(fields: &Fields, own: &OwnShip, time: UtcTime) -> Result<GeoFix, RejectReason> {
    let unit = match fields.letter(10) {
        Some('N') | None => NAUTICAL_MILE,
        Some('K') => 1000.0,
        Some('S') => STATUTE_MILE,
        Some(_) => return Err(RejectReason::BadField),
    };
    let (range, bearing) =
        fields.number(2, 0.0..=500.0)?.zip(fields.degrees(3)?).ok_or(RejectReason::NoPosition)?;
    let motion = fields.number(5, 0.0..=600.0)?.zip(fields.degrees(6)?);
    let ship = own.at(time).ok_or(RejectReason::NoReference)?;
    let bow = match fields.letter(4) {
        Some('R') => own.heading_deg(time).or(ship.true_heading_deg).ok_or(RejectReason::NoReference)?,
        _ => 0.0,
    };
    let toward = |degrees: f64| Angle::from_degrees(degrees).unit();
    let own_velocity = match (ship.true_course_deg, ship.speed) {
        (_, Some(0.0)) => Some(Vector::ZERO),
        (course, speed) => course.zip(speed).map(|(course, speed)| toward(course) * speed),
    };
    let run = own_velocity.unwrap_or_default() * time.since(ship.time);
    let place = Frame::about(ship.place).locate(run + toward(bow + bearing) * range * unit);
    let carried = if fields.letter(7) == Some('R') { own_velocity } else { Some(Vector::ZERO) };
    let velocity =
        motion.zip(carried).map(|((speed, course), own)| own + toward(course) * speed * unit / 3600.0);
    Ok(GeoFix {
        true_course_deg: velocity.map(|velocity| Angle::of(velocity).positive().degrees()),
        speed: velocity.map(Vector::length),
        ..GeoFix::bare(time, place)
    })
}

/// A target given by latitude and longitude, in TLL.
pub fn placed(fields: &Fields, time: UtcTime) -> Result<GeoFix, RejectReason> {
    Ok(GeoFix::bare(time, fields.place(2)?.ok_or(RejectReason::NoPosition)?))
}
