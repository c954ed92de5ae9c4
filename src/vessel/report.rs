//! What sensors and logs say of other vessels.

use std::sync::Arc;

use super::{Outline, VesselInfo};
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Seconds, Vector};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ContactId {
    Target,
    Other(usize),
}

impl ContactId {
    /// The target's is 0, and contacts count from 1.
    pub fn number(self) -> usize {
        if let Self::Other(index) = self { index + 1 } else { 0 }
    }

    pub fn numbered(number: usize) -> Self {
        number.checked_sub(1).map_or(Self::Target, Self::Other)
    }
}

/// Standard deviations, along each axis.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Uncertainty {
    pub position: Metres,
    pub velocity: MetresPerSecond,
}

impl Uncertainty {
    /// About what satellite navigation gives an AIS report.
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
    /// `None` without a speed, or without a course for a vessel that is moving.
    pub fn velocity(&self) -> Option<Vector> {
        let speed = self.speed?;
        self.course.map(|course| course.unit() * speed).or((speed == 0.0).then_some(Vector::ZERO))
    }
}

/// What a sensor says of a vessel or a rock.
#[derive(Debug, Clone, PartialEq)]
pub struct Report {
    pub id: ContactId,
    pub info: Arc<VesselInfo>,
    pub outline: Outline,
    pub fix: Fix,
    pub uncertainty: Uncertainty,
}

impl Report {
    /// The parts of a metre, second or degree in which it is given: no finer than a noisy sensor has use for.
    pub fn resolution(&self) -> f64 {
        if self.uncertainty.position >= 0.1 { 1e2 } else { 1e6 }
    }

    /// In whole parts, so that a recording of it is exact.
    pub fn rounded(mut self) -> Self {
        // Adding zero turns a negative zero, which has a direction of its own, into the plain one.
        let round = |value: f64, parts: f64| (value * parts).round() / parts + 0.0;
        // First, since it may change the resolution.
        self.uncertainty.position = round(self.uncertainty.position, self.resolution());
        let parts = self.resolution();
        let round = |value| round(value, parts);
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
