//! An agent's physical state, and the area that it needs in which to stop.

use super::scenario::{AgentSpec, VehicleLimits};
use crate::geometry::{Angle, Convex, Metres, MetresPerSecond, Point, Pose, Ray, Seconds, Vector};
use crate::tick::Tick;
use crate::vessel::flight_deck::{AgentKind, Footprint};

/// A vehicle stands this long before it changes between forward and reverse.
const GEAR_CHANGE_TIME: Seconds = 1.0;

/// How an agent can respond to its neighbours, which decides how they share the avoidance with it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AvoidanceAbility {
    /// The agent is stationary or stopping, and avoids nobody.
    Stands,
    /// The agent follows a granted route, so it can change only its speed.
    Brakes,
    /// The agent can change both speed and direction.
    Steers,
}

/// The pose, motion and shape of one agent.
#[derive(Debug, Clone, Copy)]
pub struct AgentBody {
    pub kind: AgentKind,
    pub reaction: AvoidanceAbility,
    /// The pose, with the unit vector of its heading.
    pub ray: Ray,
    pub velocity: Vector,
    /// The speed, which is negative in reverse.
    pub speed: MetresPerSecond,
    /// The curvature on which a vehicle would brake, in 1/m.
    pub curvature: f64,
    /// The radius of the circle that contains the footprint on any heading.
    pub radius: Metres,
    pub shape: Footprint,
    pub stopping_area: StoppingArea,
    /// The direction in which a vehicle last moved: 1 forwards, −1 in reverse.
    gear: f64,
    /// How long a vehicle has been stationary.
    time_stopped: Seconds,
}

/// The area that an agent's footprint stays inside if the agent starts to brake at once. It is the area swept
/// in a straight stop, grown by `swing`.
#[derive(Debug, Clone, Copy)]
pub struct StoppingArea {
    from: Ray,
    /// The stopping distance, which is negative in reverse.
    distance: Metres,
    /// How far the footprint can leave the straight sweep when it brakes on a curve.
    pub curve_margin: Metres,
}

impl StoppingArea {
    fn stationary(from: Ray) -> Self {
        Self { from, distance: 0.0, curve_margin: 0.0 }
    }

    /// The area swept in a straight stop, not grown by `swing`.
    pub fn straight_sweep(&self, shape: &Footprint) -> Convex {
        shape.swept(&self.from, self.distance)
    }

    /// The centre and radius of a circle that contains the whole area, for a body of this `radius`.
    pub fn bounding_circle(&self, radius: Metres) -> (Point, Metres) {
        (self.from.pose.position, radius + self.distance.abs() + self.curve_margin)
    }
}

/// One tick's move of an agent that can stop and turn instantly.
#[derive(Debug, Clone, Copy)]
pub struct HolonomicStep {
    velocity: Vector,
    pub stopping_area: StoppingArea,
}

impl AgentBody {
    pub fn new(spec: &AgentSpec) -> Self {
        let ray = Ray::from(spec.start);
        Self {
            kind: spec.kind,
            reaction: AvoidanceAbility::Stands,
            ray,
            velocity: Vector::ZERO,
            speed: 0.0,
            curvature: 0.0,
            radius: spec.shape.outer_radius(),
            shape: spec.shape,
            stopping_area: StoppingArea::stationary(ray),
            gear: 1.0,
            time_stopped: GEAR_CHANGE_TIME,
        }
    }

    #[inline]
    pub fn footprint(&self) -> Convex {
        self.shape.swept(&self.ray, 0.0)
    }

    /// An upper bound on how far an agent's stopping area, one tick later, reaches from its present centre.
    pub fn max_stopping_reach(spec: &AgentSpec) -> Metres {
        let radius = spec.shape.outer_radius();
        let stopping = spec.vehicle_limits().map_or(0.0, |limits| {
            let distance = limits.stopping_distance(spec.top_speed);
            distance + swing(1.0 / limits.turning_radius, distance, radius)
        });
        radius + spec.top_speed * Tick::LENGTH + stopping
    }

    /// The move that one tick at `velocity` would make. [`Self::apply`] carries it out.
    pub fn holonomic_step(&self, velocity: Vector, heading: Angle) -> HolonomicStep {
        let pose = Pose { position: self.ray.pose.position + velocity * Tick::LENGTH, heading };
        HolonomicStep { velocity, stopping_area: StoppingArea::stationary(pose.into()) }
    }

    pub fn apply(&mut self, HolonomicStep { velocity, stopping_area }: HolonomicStep) {
        self.ray = stopping_area.from;
        self.stopping_area = stopping_area;
        self.velocity = velocity;
        self.speed = velocity.length();
    }

    /// The body one tick later, for a vehicle that has reached `pose` at `speed` and would brake on a curve no
    /// sharper than `curvature`.
    pub fn after_driving(
        &self,
        pose: Pose,
        speed: MetresPerSecond,
        curvature: f64,
        limits: &VehicleLimits,
    ) -> Self {
        let ray = Ray::from(pose);
        let stopping = limits.stopping_distance(speed.abs());
        let curve_margin = swing(curvature, stopping, self.radius);
        Self {
            ray,
            velocity: ray.ahead() * speed,
            speed,
            curvature,
            stopping_area: StoppingArea { from: ray, distance: stopping.copysign(speed), curve_margin },
            gear: if speed == 0.0 { self.gear } else { speed.signum() },
            time_stopped: if speed == 0.0 { self.time_stopped + Tick::LENGTH } else { 0.0 },
            ..*self
        }
    }

    /// Advances a stationary body by one tick.
    pub fn stand(&mut self) {
        self.speed = 0.0;
        self.time_stopped += Tick::LENGTH;
    }

    /// Whether a vehicle may move in the direction of `sign`. A change of gear takes [`GEAR_CHANGE_TIME`].
    pub fn can_move_in_direction(&self, sign: f64) -> bool {
        sign * self.gear >= 0.0 || self.time_stopped >= GEAR_CHANGE_TIME
    }
}

/// An upper bound on how far a point `radius` from the centre leaves its straight path, over `distance` on a
/// curve.
fn swing(curvature: f64, distance: Metres, radius: Metres) -> Metres {
    (curvature.abs() * distance * (distance / 2.0 + radius)).min(2.0 * (distance + radius))
}

impl VehicleLimits {
    /// The largest change of speed in one tick.
    pub(super) fn speed_step(&self) -> MetresPerSecond {
        self.acceleration * Tick::LENGTH
    }

    /// The distance to stop from `speed`, with full braking from the next tick on.
    pub(super) fn stopping_distance(&self, speed: MetresPerSecond) -> Metres {
        let ticks = (speed / self.speed_step()).floor();
        (Tick::LENGTH * ticks * (speed - self.speed_step() * (ticks + 1.0) / 2.0)).max(0.0)
    }
}
