//! Reports of other vessels, from sensors and logs.

use std::sync::Arc;

use super::{NavStatus, Outline, VesselInfo, is_making_way};
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Seconds, Vector};

/// Identifies a vessel or a rock other than own ship.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ContactId {
    /// The vessel that own ship intercepts or keeps station on.
    Target,
    /// Any other contact, with an index that starts at 0.
    Other(usize),
}

impl ContactId {
    /// The id as one number: 0 for the target, and 1 or more for the other contacts.
    pub fn number(self) -> usize {
        if let Self::Other(index) = self { index + 1 } else { 0 }
    }

    /// The inverse of [`Self::number`].
    pub fn from_number(number: usize) -> Self {
        number.checked_sub(1).map_or(Self::Target, Self::Other)
    }
}

/// The standard deviations of a position and a velocity, along each axis.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Uncertainty {
    pub position: Metres,
    pub velocity: MetresPerSecond,
}

impl Uncertainty {
    /// The typical accuracy of the satellite navigation behind an AIS report.
    pub const AIS: Self = Self { position: 5.0, velocity: 0.05 };
    pub const LONG_RANGE_AIS: Self = Self { position: 100.0, velocity: 0.3 };
    pub const RADAR: Self = Self { position: 25.0, velocity: 0.3 };
}

/// A measured position on the mission's plane and clock, with whatever else the sensor gives.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fix {
    pub time: Seconds,
    pub position: Point,
    pub course: Option<Angle>,
    pub speed: Option<MetresPerSecond>,
    pub heading: Option<Angle>,
    pub status: Option<NavStatus>,
}

impl Fix {
    /// A fix that has only a time and a position.
    pub fn position_only(time: Seconds, position: Point) -> Self {
        Self { time, position, course: None, speed: None, heading: None, status: None }
    }

    /// Lays `outline`, which points north, along the heading or else the course. If the fix shows neither, the hull
    /// may lie in any direction, and the result is the disc that covers them all.
    pub fn place(&self, outline: Outline) -> Outline {
        let course = self.course.filter(|_| self.speed.is_none_or(is_making_way));
        self.heading.or(course).map_or(Outline::disc(outline.reach()), |heading| outline.turned(heading))
    }

    /// The velocity, or `None` if the speed is unknown or if a moving vessel has no course.
    pub fn velocity(&self) -> Option<Vector> {
        let speed = self.speed?;
        self.course.map(|course| course.unit() * speed).or((speed == 0.0).then_some(Vector::ZERO))
    }
}

/// One sensor report of a vessel or a rock.
#[derive(Debug, Clone, PartialEq)]
pub struct Report {
    pub id: ContactId,
    pub info: Arc<VesselInfo>,
    /// The shape as it lies at the time of the fix.
    pub outline: Outline,
    pub fix: Fix,
    pub uncertainty: Uncertainty,
}

impl Report {
    /// The number of steps per metre, second or degree to which the report is rounded. A noisy sensor gets fewer.
    pub fn resolution(&self) -> f64 {
        if self.uncertainty.position >= 0.1 { 1e2 } else { 1e6 }
    }

    /// The report rounded to its resolution, so that a recording can store it exactly.
    pub fn rounded(mut self) -> Self {
        // Adding zero turns -0.0 into 0.0. The sign of a zero would change the direction of a vector.
        let round = |value: f64, resolution: f64| (value * resolution).round() / resolution + 0.0;
        // The position uncertainty is rounded first, because rounding it may change the resolution.
        self.uncertainty.position = round(self.uncertainty.position, self.resolution());
        let resolution = self.resolution();
        let round = |value| round(value, resolution);
        let round_angle = |angle: Angle| Angle::from_degrees(round(angle.degrees()));
        Self {
            outline: Outline {
                centre: self.outline.centre.map(round),
                half_length: self.outline.half_length.map(round),
                half_beam: round(self.outline.half_beam),
                radius: round(self.outline.radius),
            },
            fix: Fix {
                time: round(self.fix.time),
                position: self.fix.position.map(round),
                course: self.fix.course.map(round_angle),
                speed: self.fix.speed.map(round),
                heading: self.fix.heading.map(round_angle),
                status: self.fix.status,
            },
            uncertainty: Uncertainty { velocity: round(self.uncertainty.velocity), ..self.uncertainty },
            ..self
        }
    }
}
