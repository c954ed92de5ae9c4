//! Formats positions, bearings, speeds and ages for the screen.

use super::theme::Theme;
use crate::geometry::{Angle, Frame, KNOT, LatLon, MetresPerSecond, Point, Seconds};
use crate::text;
use crate::view::{TrackStatus, VesselView};

/// A report older than this is marked as stale, because the position shown is then mostly dead reckoning.
const STALE_AFTER: Seconds = 10.0;

/// Formats latitude and longitude in degrees and decimal minutes.
pub fn position(theme: Theme, place: LatLon) -> String {
    let part = |degrees: f64, digits: usize, [positive, negative]: [char; 2]| {
        let hundredths = (degrees.abs() * 6000.0).round() as u32;
        let whole = hundredths / 6000;
        let minutes = f64::from(hundredths % 6000) / 100.0;
        let side = if degrees < 0.0 { negative } else { positive };
        format!("{whole:0digits$}{}{minutes:05.2}'{side}", theme.pick('°', ' '))
    };
    format!("{} {}", part(place.lat, 2, ['N', 'S']), part(place.lon, 3, ['E', 'W']))
}

/// The true bearing of `direction` at `point`.
pub fn bearing(theme: Theme, frame: Frame, point: Point, direction: Angle) -> String {
    format!("{:03}{}", frame.true_degrees(point, direction).round() as u32 % 360, theme.pick('°', 'T'))
}

/// The true bearing from `from` to `to`, or `None` if the range would be shown as zero.
pub fn bearing_of(theme: Theme, frame: Frame, from: Point, to: Point) -> Option<String> {
    (from.distance(to) > 0.5).then(|| bearing(theme, frame, from, Angle::of(to - from)))
}

pub fn range_and_bearing(theme: Theme, frame: Frame, from: Point, to: Point) -> String {
    let range = text::distance(from.distance(to));
    match bearing_of(theme, frame, from, to) {
        Some(bearing) => range + " " + &bearing,
        None => range,
    }
}

/// The vessel's name, after a `!` if the vessel is dangerous.
pub fn flagged_name(vessel: &VesselView) -> String {
    format!("{}{}", if vessel.is_dangerous() { "!" } else { "" }, vessel.info.name)
}

pub fn knots(speed: MetresPerSecond) -> String {
    format!("{:.1} kn", speed / KNOT)
}

/// The age of the vessel's last report, if the report is stale or the vessel is lost.
pub fn staleness(vessel: &VesselView) -> Option<String> {
    let age = text::clock(vessel.report_age);
    if vessel.status == TrackStatus::Lost {
        Some(format!("lost {age}"))
    } else {
        (vessel.report_age >= STALE_AFTER).then(|| format!("{age} old"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_carries_into_the_next_degree() {
        let theme = Theme { unicode: true, colour: true };
        let place = LatLon { lat: -9.999_99, lon: -74.05 };
        assert_eq!(position(theme, place), "10°00.00'S 074°03.00'W");
        assert_eq!(bearing(theme, Frame::about(place), Point::ZERO, Angle::from_degrees(359.7)), "000°");
    }

    #[test]
    fn a_point_at_zero_range_has_no_bearing() {
        let theme = Theme { unicode: true, colour: true };
        let frame = Frame::about(LatLon { lat: 0.0, lon: 0.0 });
        let read = |east| range_and_bearing(theme, frame, Point::ZERO, Point::X * east);
        assert_eq!([read(0.4), read(0.6)], ["0 m", "1 m 090°"]);
    }
}
