//! Directions and turns.

use std::f64::consts::{PI, TAU};
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use super::Vector;

/// A clockwise angle: a direction from north, or the turn from one direction to another.
///
/// Trigonometry goes through `libm`, so that a mission gives the same numbers on every platform.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct Angle(f64);

impl Angle {
    pub const ZERO: Self = Self(0.0);
    pub const QUARTER_TURN: Self = Self(PI / 2.0);
    pub const HALF_TURN: Self = Self(PI);

    pub const fn from_radians(radians: f64) -> Self {
        Self(radians)
    }

    pub const fn from_degrees(degrees: f64) -> Self {
        Self(degrees.to_radians())
    }

    /// The direction in which `vector` points. The zero vector points north.
    pub fn of(vector: Vector) -> Self {
        Self(libm::atan2(vector.x, vector.y))
    }

    pub const fn radians(self) -> f64 {
        self.0
    }

    pub const fn degrees(self) -> f64 {
        self.0.to_degrees()
    }

    /// The same direction in [0°, 360°).
    pub fn positive(self) -> Self {
        let radians = self.0 - TAU * (self.0 / TAU).floor();
        Self(if (0.0..TAU).contains(&radians) { radians } else { 0.0 })
    }

    /// The same direction in (−180°, 180°].
    pub fn wrapped(self) -> Self {
        if self.0.abs() < PI { self } else { Self(PI - Self(PI - self.0).positive().0) }
    }

    /// The shorter turn from `self` to `other`, positive to starboard.
    pub fn turn_to(self, other: Self) -> Self {
        (other - self).wrapped()
    }

    /// The size of the shorter turn between two directions.
    pub fn abs_diff(self, other: Self) -> Self {
        self.turn_to(other).abs()
    }

    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    pub fn least(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    /// This angle, clamped between `-limit` and `limit`.
    pub fn clamped(self, limit: Self) -> Self {
        Self(self.0.clamp(-limit.0, limit.0))
    }

    /// "port" for a negative turn or relative bearing, and otherwise "starboard".
    pub fn side(self) -> &'static str {
        if self.0 < 0.0 { "port" } else { "starboard" }
    }

    pub fn sin(self) -> f64 {
        libm::sin(self.0)
    }

    /// The unit vector in this direction.
    pub fn unit(self) -> Vector {
        libm::sincos(self.0).into()
    }

    /// The unit vector at a right angle to starboard of this direction.
    pub fn starboard(self) -> Vector {
        -self.unit().perp()
    }

    /// `vector`, turned clockwise by this angle. For a heading, this converts from a vessel's axes, with x to
    /// starboard and y ahead, to the plane's.
    pub fn rotate(self, vector: Vector) -> Vector {
        let ahead = self.unit();
        ahead * vector.y - ahead.perp() * vector.x
    }
}

impl Add for Angle {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl AddAssign for Angle {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Sub for Angle {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Neg for Angle {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Mul<f64> for Angle {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turns_take_the_short_way_across_north() {
        let port = Angle::from_degrees(350.0);
        let starboard = Angle::from_degrees(20.0);
        assert!((port.turn_to(starboard).degrees() - 30.0).abs() < 1e-9);
        assert!((starboard.turn_to(port).degrees() + 30.0).abs() < 1e-9);
        assert_eq!((-Angle::HALF_TURN).wrapped(), Angle::HALF_TURN);
        assert_eq!(Angle::from_radians(-1e-20).positive(), Angle::ZERO);
    }

    #[test]
    fn directions_run_clockwise_from_north() {
        assert_eq!(Angle::of(Vector::X), Angle::QUARTER_TURN);
        assert!(Angle::QUARTER_TURN.unit().abs_diff_eq(Vector::X, 1e-12));
        assert!(Angle::ZERO.starboard().abs_diff_eq(Vector::X, 1e-12));
    }
}
