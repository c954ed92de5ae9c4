//! Reports of other vessels, from sensors and logs.

use std::sync::Arc;

use super::{Outline, VesselInfo};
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

/// A measured position on the mission's plane and clock, with the course and speed if the sensor gives them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fix {
    pub time: Seconds,
    pub position: Point,
    pub course: Option<Angle>,
    pub speed: Option<MetresPerSecond>,
}

impl Fix {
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
        Self {
            outline: Outline {
                radius: round(self.outline.radius),
                half_length: self.outline.half_length.map(round),
            },
            fix: Fix {
                time: round(self.fix.time),
                position: self.fix.position.map(round),
                course: self.fix.course.map(|course| Angle::from_degrees(round(course.degrees()))),
                speed: self.fix.speed.map(round),
            },
            uncertainty: Uncertainty { velocity: round(self.uncertainty.velocity), ..self.uncertainty },
            ..self
        }
    }
}
