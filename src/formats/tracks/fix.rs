//! Fixes in WGS84, and compact tracks of them.

use super::UtcTime;
use crate::geometry::{Angle, KNOT, LatLon, Metres, MetresPerSecond, NAUTICAL_MILE};
use crate::vessel::{NavStatus, is_making_way};

/// A vessel's WGS84 position at one time, with whatever the source reported of its motion.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GeoFix {
    pub time: UtcTime,
    pub place: LatLon,
    pub true_course_deg: Option<f64>,
    pub speed: Option<MetresPerSecond>,
    pub true_heading_deg: Option<f64>,
    /// The turn per second, positive to starboard.
    pub turn_rate: Option<Angle>,
    pub status: Option<NavStatus>,
    /// Whether this is a long-range AIS report, which is accurate only to 0.1 NM.
    pub is_long_range: bool,
}

impl GeoFix {
    /// The course, or the heading if the vessel is too slow for its course to be meaningful.
    pub fn direction_deg(&self) -> Option<f64> {
        let is_stopped = self.speed.is_some_and(|speed| !is_making_way(speed));
        self.true_heading_deg.filter(|_| is_stopped).or(self.true_course_deg)
    }

    /// A fix that has only a time and a position.
    pub fn position_only(time: UtcTime, place: LatLon) -> Self {
        Self {
            time,
            place,
            true_course_deg: None,
            speed: None,
            true_heading_deg: None,
            turn_rate: None,
            status: None,
            is_long_range: false,
        }
    }
}

/// Returns `None` if a coordinate is out of range, as the AIS values for "not available" are.
pub fn checked_lat_lon(lat: f64, lon: f64) -> Option<LatLon> {
    (lat.abs() <= 90.0 && lon.abs() <= 180.0).then_some(LatLon { lat, lon })
}

/// A fast approximation of distance. It is within 1% for nearby places; for distant places it only shows that they
/// are far apart.
pub fn rough_distance(from: LatLon, to: LatLon) -> Metres {
    let lon_difference = (to.lon - from.lon).abs();
    let east =
        lon_difference.min(360.0 - lon_difference) * libm::cos(((from.lat + to.lat) / 2.0).to_radians());
    let north = to.lat - from.lat;
    (east * east + north * north).sqrt() * 60.0 * NAUTICAL_MILE
}

/// One vessel's fixes in time order. No two have the same time.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct GeoTrack(pub(super) Vec<PackedFix>);

impl GeoTrack {
    pub fn fixes(&self) -> impl ExactSizeIterator<Item = GeoFix> + DoubleEndedIterator + Clone {
        self.0.iter().map(PackedFix::unpacked)
    }

    pub fn first(&self) -> Option<GeoFix> {
        self.fixes().next()
    }

    /// The fixes up to and including `time`, the latest first.
    pub fn fixes_back_from(&self, time: UtcTime) -> impl ExactSizeIterator<Item = GeoFix> + Clone {
        self.0[..self.0.partition_point(|fix| fix.time <= time)].iter().rev().map(PackedFix::unpacked)
    }
}

/// The fixes must be in order of time.
impl FromIterator<GeoFix> for GeoTrack {
    fn from_iter<I: IntoIterator<Item = GeoFix>>(fixes: I) -> Self {
        Self(fixes.into_iter().map(|fix| PackedFix::new(&fix)).collect())
    }
}

/// A [`GeoFix`] stored in 24 bytes, with a resolution of about 1 cm, 0.01 kn, 0.01° of course and 0.1° of heading.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PackedFix {
    pub time: UtcTime,
    lat: i32,
    lon: i32,
    course: u16,
    speed: u16,
    /// The heading in tenths of a degree in the low 12 bits, and the AIS code of the status in the high 4.
    heading_and_status: u16,
    /// The rate of turn in tenths of a degree per minute, or `COARSE` or `NO_TURN_RATE`. A coarse report has no rate.
    turn_rate: i16,
}

const STEPS_PER_DEGREE: f64 = 1e7;
const UNKNOWN: u16 = u16::MAX;
const HEADING_BITS: u16 = 12;
const NO_HEADING: u16 = (1 << HEADING_BITS) - 1;
const NO_STATUS: u8 = 15;
const COARSE: i16 = i16::MIN;
const NO_TURN_RATE: i16 = i16::MIN + 1;

impl PackedFix {
    pub fn new(fix: &GeoFix) -> Self {
        let hundredths = |value: Option<f64>| value.map_or(UNKNOWN, |value| (value * 100.0).round() as u16);
        let tenths_per_minute = |rate: Angle| (rate.degrees() * 600.0).round().clamp(-3e4, 3e4) as i16;
        let heading =
            fix.true_heading_deg.map_or(NO_HEADING, |degrees| (degrees * 10.0).round() as u16 % 3600);
        let status = fix.status.map_or(NO_STATUS, NavStatus::ais_code);
        Self {
            time: fix.time,
            lat: (fix.place.lat * STEPS_PER_DEGREE).round() as i32,
            lon: (fix.place.lon * STEPS_PER_DEGREE).round() as i32,
            course: hundredths(fix.true_course_deg),
            speed: hundredths(fix.speed.map(|speed| speed / KNOT)),
            heading_and_status: u16::from(status) << HEADING_BITS | heading,
            turn_rate: if fix.is_long_range {
                COARSE
            } else {
                fix.turn_rate.map_or(NO_TURN_RATE, tenths_per_minute)
            },
        }
    }

    pub fn unpacked(&self) -> GeoFix {
        let known = |hundredths: u16| (hundredths != UNKNOWN).then(|| f64::from(hundredths) / 100.0);
        let [lat, lon] = [self.lat, self.lon].map(|steps| f64::from(steps) / STEPS_PER_DEGREE);
        let heading = self.heading_and_status & NO_HEADING;
        GeoFix {
            time: self.time,
            place: LatLon { lat, lon },
            true_course_deg: known(self.course),
            speed: known(self.speed).map(|knots| knots * KNOT),
            true_heading_deg: (heading != NO_HEADING).then(|| f64::from(heading) / 10.0),
            status: NavStatus::from_ais_code((self.heading_and_status >> HEADING_BITS) as u8),
            turn_rate: (self.turn_rate > NO_TURN_RATE)
                .then(|| Angle::from_degrees(f64::from(self.turn_rate) / 600.0)),
            is_long_range: self.turn_rate == COARSE,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fix_packs_into_24_bytes_and_unknown_fields_stay_unknown() {
        let bare = GeoFix::position_only(UtcTime::ZERO, LatLon { lat: -89.123_456_7, lon: 180.0 });
        let full = GeoFix {
            true_course_deg: Some(359.99),
            speed: Some(12.5 * KNOT),
            true_heading_deg: Some(359.9),
            status: Some(NavStatus::Sailing),
            turn_rate: Some(Angle::from_degrees(-0.5)),
            ..bare
        };
        for fix in [bare, full, GeoFix { is_long_range: true, ..bare }] {
            assert_eq!(PackedFix::new(&fix).unpacked(), fix);
        }
        assert_eq!(size_of::<PackedFix>(), 24);
    }
}
