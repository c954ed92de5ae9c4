//! The state that a manoeuvring model integrates.

use super::{BodyVelocity, Kinematics};
use crate::geometry::{Angle, MetresPerSecond, Point, Pose, Seconds, Vector};

/// A swing of more than this to one side is a round turn, if it is made within [`ROUND_TURN_TIME`].
pub const ROUND_TURN: Angle = Angle::from_degrees(270.0);
/// A ship that takes longer than this for one turning circle is allowed that time instead.
pub const ROUND_TURN_TIME: Seconds = 180.0;

/// A vessel's position, heading, velocities and rudder angle at one moment.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct DynamicState {
    pub position: Point,
    pub heading: Angle,
    pub body_velocity: BodyVelocity,
    /// The actual rudder angle. A positive angle turns the bow to starboard.
    pub rudder: Angle,
}

impl DynamicState {
    /// A vessel that moves straight ahead at `speed`, with the rudder amidships.
    pub fn steady(position: Point, heading: Angle, speed: MetresPerSecond) -> Self {
        Self {
            position,
            heading,
            body_velocity: BodyVelocity { surge: speed, ..BodyVelocity::default() },
            rudder: Angle::ZERO,
        }
    }

    /// The state at `fraction` of the way from this one to `next`.
    pub(super) fn interpolated(&self, next: &Self, fraction: f64) -> Self {
        let blend = |part: fn(&BodyVelocity) -> f64| {
            part(&self.body_velocity) + (part(&next.body_velocity) - part(&self.body_velocity)) * fraction
        };
        Self {
            position: self.position.lerp(next.position, fraction),
            heading: self.heading + self.heading.turn_to(next.heading) * fraction,
            body_velocity: BodyVelocity {
                surge: blend(|m| m.surge),
                sway: blend(|m| m.sway),
                yaw_rate: blend(|m| m.yaw_rate),
            },
            rudder: self.rudder + (next.rudder - self.rudder) * fraction,
        }
    }

    /// The equivalent state in still water: its heading and speed are the course and speed that this state makes
    /// over the ground in `current`.
    pub fn over_ground(&self, current: Vector) -> Self {
        // The crab angle is limited, because a slow vessel drifts with the current and does not crab across it.
        const MAX_CRAB_ANGLE: Angle = Angle::from_degrees(45.0);
        if current == Vector::ZERO {
            return *self;
        }
        let ahead = self.heading.unit();
        let BodyVelocity { surge, sway, yaw_rate } = self.body_velocity;
        let made_good = ahead * surge + current;
        let crab = self.heading.turn_to(Angle::of(made_good)).clamped(MAX_CRAB_ANGLE)
            * (surge / current.length()).min(1.0);
        let heading = self.heading + crab;
        Self {
            heading,
            body_velocity: BodyVelocity { surge: made_good.dot(heading.unit()).max(0.0), sway, yaw_rate },
            ..*self
        }
    }

    /// The motion at `time` of a vessel that holds this heading and speed.
    pub fn motion_at(&self, time: Seconds) -> Kinematics {
        Kinematics::straight(time, self.position, self.heading, self.speed())
    }

    pub fn pose(&self) -> Pose {
        Pose { position: self.position, heading: self.heading }
    }

    pub fn speed(&self) -> MetresPerSecond {
        Vector::new(self.body_velocity.surge, self.body_velocity.sway).length()
    }

    /// The velocity on the plane, from surge and sway.
    pub fn velocity(&self) -> Vector {
        let ahead = self.heading.unit();
        ahead * self.body_velocity.surge - ahead.perp() * self.body_velocity.sway
    }
}
