//! Converts radar targets to WGS84 fixes with true motion.

use super::fields::Fields;
use super::own_ship::OwnFixBuilder;
use crate::formats::tracks::{GeoFix, RejectReason, UtcTime};
use crate::geometry::{Angle, Frame, Metres, NAUTICAL_MILE, Vector};

const STATUTE_MILE: Metres = 1609.344;

/// The numbers of the fields that TTM and TLL both have, and how the sentence gives the target's position.
pub struct RadarLayout {
    pub name: usize,
    pub status: usize,
    pub time: usize,
    pub position: TargetPosition,
}

/// The form in which a radar sentence gives a target's position.
pub enum TargetPosition {
    RangeAndBearing,
    LatLon,
}

pub const TTM: RadarLayout =
    RadarLayout { name: 11, status: 12, time: 14, position: TargetPosition::RangeAndBearing };
pub const TLL: RadarLayout = RadarLayout { name: 6, status: 8, time: 7, position: TargetPosition::LatLon };

/// The fix of a TTM target, which is given by range and bearing from own ship. `R` marks a relative bearing or
/// course.
pub fn ttm_fix(fields: &Fields, own: &OwnFixBuilder, time: UtcTime) -> Result<GeoFix, RejectReason> {
    let unit = match fields.letter(10) {
        Some('N') | None => NAUTICAL_MILE,
        Some('K') => 1000.0,
        Some('S') => STATUTE_MILE,
        Some(_) => return Err(RejectReason::BadField),
    };
    let (range, bearing) =
        fields.number(2, 0.0..=500.0)?.zip(fields.degrees(3)?).ok_or(RejectReason::NoPosition)?;
    let motion = fields.number(5, 0.0..=600.0)?.zip(fields.degrees(6)?);
    let own_fix = own.recent_fix(time).ok_or(RejectReason::NoReference)?;
    let reference_deg = match fields.letter(4) {
        Some('R') => own.heading_deg(time).or(own_fix.true_heading_deg).ok_or(RejectReason::NoReference)?,
        _ => 0.0,
    };
    let toward = |degrees: f64| Angle::from_degrees(degrees).unit();
    let own_velocity = match (own_fix.true_course_deg, own_fix.speed) {
        (_, Some(0.0)) => Some(Vector::ZERO),
        (course, speed) => course.zip(speed).map(|(course, speed)| toward(course) * speed),
    };
    let own_run = own_velocity.unwrap_or_default() * time.since(own_fix.time);
    let place =
        Frame::about(own_fix.place).unproject(own_run + toward(reference_deg + bearing) * range * unit);
    let reference_velocity = if fields.letter(7) == Some('R') { own_velocity } else { Some(Vector::ZERO) };
    let velocity = motion
        .zip(reference_velocity)
        .map(|((speed, course), own)| own + toward(course) * speed * unit / 3600.0);
    Ok(GeoFix {
        true_course_deg: velocity.map(|velocity| Angle::of(velocity).positive().degrees()),
        speed: velocity.map(Vector::length),
        ..GeoFix::position_only(time, place)
    })
}

/// The fix of a TLL target, which is given by latitude and longitude.
pub fn tll_fix(fields: &Fields, time: UtcTime) -> Result<GeoFix, RejectReason> {
    Ok(GeoFix::position_only(time, fields.place(2)?.ok_or(RejectReason::NoPosition)?))
}
