//! An agent as a moving solid, and the ground that it claims in which to stop.

use super::TICK;
use super::scenario::{AgentSpec, Wheels};
use crate::geometry::{Angle, Convex, Metres, MetresPerSecond, Point, Pose, Ray, Seconds, Vector};
use crate::vessel::flight_deck::{AgentKind, Footprint};

/// A vehicle stands this long before it changes between forward and reverse.
const GEAR_CHANGE: Seconds = 1.0;

/// What others can expect of an agent that they are about to meet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reaction {
    Stands,
    /// It keeps to a booked route, and only its speed can change.
    Brakes,
    Steers,
}

#[derive(Debug, Clone, Copy)]
pub struct Body {
    pub kind: AgentKind,
    pub reaction: Reaction,
    pub ray: Ray,
    pub velocity: Vector,
    /// Negative in reverse.
    pub speed: MetresPerSecond,
    pub curvature: f64,
    /// Holds the footprint on any heading.
    pub radius: Metres,
    pub shape: Footprint,
    pub claim: Claim,
    /// The sign of the last speed that was not zero, and the time since.
    gear: (f64, Seconds),
}

/// If the agent brakes from now on, its footprint stays within `swing` of what it sweeps in going straight.
#[derive(Debug, Clone, Copy)]
pub struct Claim {
    from: Ray,
    /// Negative in reverse.
    distance: Metres,
    pub swing: Metres,
}

impl Claim {
    fn standing(from: Ray) -> Self {
        Self { from, distance: 0.0, swing: 0.0 }
    }

    /// Without the swing.
    pub fn ground(&self, shape: &Footprint) -> Convex {
        shape.swept(&self.from, self.distance)
    }

    /// The centre and radius of a circle that holds it all, for a body of this `radius`.
    pub fn circle(&self, radius: Metres) -> (Point, Metres) {
        (self.from.pose.position, radius + self.distance.abs() + self.swing)
    }
}

/// A tick's move of an agent that stops and turns at once.
#[derive(Debug, Clone, Copy)]
pub struct Stride {
    velocity: Vector,
    pub claim: Claim,
}

impl Body {
    pub fn new(spec: &AgentSpec) -> Self {
        let ray = Ray::from(spec.start);
        Self {
            kind: spec.kind,
            reaction: Reaction::Stands,
            ray,
            velocity: Vector::ZERO,
            speed: 0.0,
            curvature: 0.0,
            radius: spec.shape.outer_radius(),
            shape: spec.shape,
            claim: Claim::standing(ray),
            gear: (1.0, GEAR_CHANGE),
        }
    }

    #[inline]
    pub fn footprint(&self) -> Convex {
        self.shape.swept(&self.ray, 0.0)
    }

    /// How far from its centre an agent's claim can lie after one more tick.
    pub fn furthest_claim(spec: &AgentSpec) -> Metres {
        let radius = spec.shape.outer_radius();
        let stopping = spec.wheels().map_or(0.0, |wheels| {
            let distance = wheels.stopping_distance(spec.top_speed);
            distance + swing(1.0 / wheels.turning_radius, distance, radius)
        });
        radius + spec.top_speed * TICK + stopping
    }

    pub fn stride(&self, velocity: Vector, heading: Angle) -> Stride {
        let pose = Pose { position: self.ray.pose.position + velocity * TICK, heading };
        Stride { velocity, claim: Claim::standing(pose.into()) }
    }

    pub fn take(&mut self, Stride { velocity, claim }: Stride) {
        (self.ray, self.claim) = (claim.from, claim);
        (self.velocity, self.speed) = (velocity, velocity.length());
    }

    /// One tick on, for a vehicle that has come to `pose` at `speed`, and would brake on a curve no sharper
    /// than `curvature`.
    pub fn rolled(&self, pose: Pose, speed: MetresPerSecond, curvature: f64, wheels: &Wheels) -> Self {
        let (ray, stopping) = (Ray::from(pose), wheels.stopping_distance(speed.abs()));
        let swing = swing(curvature, stopping, self.radius);
        Self {
            ray,
            velocity: ray.ahead() * speed,
            speed,
            curvature,
            claim: Claim { from: ray, distance: stopping.copysign(speed), swing },
            gear: if speed == 0.0 { (self.gear.0, self.gear.1 + TICK) } else { (speed.signum(), 0.0) },
            ..*self
        }
    }

    /// Lets a tick go by, for one that is at rest and stays so.
    pub fn stand(&mut self) {
        (self.speed, self.gear.1) = (0.0, self.gear.1 + TICK);
    }

    /// Whether a vehicle may now move in the direction of `sign`.
    pub fn can_engage(&self, sign: f64) -> bool {
        sign * self.gear.0 >= 0.0 || self.gear.1 >= GEAR_CHANGE
    }
}

/// How far a point `radius` from the centre can stray from going straight, in `distance` on a curve.
fn swing(curvature: f64, distance: Metres, radius: Metres) -> Metres {
    (curvature.abs() * distance * (distance / 2.0 + radius)).min(2.0 * (distance + radius))
}

impl Wheels {
    /// The most that speed changes in a tick.
    pub(super) fn speed_step(&self) -> MetresPerSecond {
        self.acceleration * TICK
    }

    /// The distance covered in the ticks after one at `speed`, braking in each.
    pub(super) fn stopping_distance(&self, speed: MetresPerSecond) -> Metres {
        let ticks = (speed / self.speed_step()).floor();
        (TICK * ticks * (speed - self.speed_step() * (ticks + 1.0) / 2.0)).max(0.0)
    }
}
