//! Moves a vehicle that has no granted route. It chooses speed and steering from its dynamic window, which is
//! the set of inputs that it can reach in one tick.

use super::{REVERSE_SPEED_FACTOR, SafeStopCheck, speed_after_braking};
use crate::deck::body::AgentBody;
use crate::deck::gamma::VelocityConstraints;
use crate::deck::scenario::VehicleLimits;
use crate::geometry::{Angle, Metres, MetresPerSecond, Vector};
use crate::tick::Tick;

/// The number of steering samples on each side of straight ahead.
const STEERING_SAMPLES: i32 = 4;
/// Steering is scored by the heading that it gives after this many turning radii. One tick would change the
/// heading too little.
const LOOK_AHEAD_RADII: f64 = 0.75;
/// The cost of each m/s outside the half-planes. Each m/s from the preferred velocity costs 1.
const VIOLATION_WEIGHT: f64 = 100.0;

/// A vehicle's speed and steering for one tick.
#[derive(Debug, Clone, Copy, Default)]
pub struct DriveInput {
    speed: MetresPerSecond,
    curvature: f64,
}

impl DriveInput {
    /// Chooses among the inputs that the vehicle can reach in one tick and stop safely from. The best is inside
    /// the half-planes and nearest `preferred`. If none is inside, the best is the least far outside.
    pub fn choose(
        safe_stop: &SafeStopCheck,
        limits: &VehicleLimits,
        top_speed: MetresPerSecond,
        preferred: Vector,
        constraints: &VelocityConstraints,
    ) -> Self {
        let body = safe_stop.body();
        let look_ahead: Metres = LOOK_AHEAD_RADII * limits.turning_radius;
        let mut window = Vec::new();
        for change in [1.0, 0.0, -1.0] {
            let speed = (body.speed + change * limits.speed_step())
                .clamp(-REVERSE_SPEED_FACTOR * top_speed, top_speed);
            let speed = if speed.abs() < 1e-9 { 0.0 } else { speed };
            if !body.can_move_in_direction(speed) {
                continue;
            }
            let sharpest = (1.0 / limits.turning_radius)
                .min(limits.turn_rate.radians() / speed.abs().max(body.speed.abs()));
            let distance = look_ahead.copysign(speed);
            let aimed = body.ray.pose.heading.turn_to(Angle::of(preferred * distance)).radians() / distance;
            let sampled = (-STEERING_SAMPLES..=STEERING_SAMPLES)
                .map(|sample| sharpest * f64::from(sample) / f64::from(STEERING_SAMPLES));
            for curvature in sampled.chain([aimed.clamp(-sharpest, sharpest)]) {
                let velocity =
                    (body.ray.pose.heading + Angle::from_radians(curvature * distance)).unit() * speed;
                let cost = VIOLATION_WEIGHT * constraints.violation(velocity) + velocity.distance(preferred);
                window.push((cost, Self { speed, curvature }));
            }
        }
        window.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut ranked = window.into_iter().map(|(_, input)| input);
        ranked
            .find(|input| safe_stop.allows(&input.applied(body, limits).stopping_area))
            .unwrap_or(Self::braking(body, limits))
    }

    pub fn braking(body: &AgentBody, limits: &VehicleLimits) -> Self {
        Self { speed: speed_after_braking(body.speed, limits), curvature: body.curvature }
    }

    fn applied(self, body: &AgentBody, limits: &VehicleLimits) -> AgentBody {
        body.after_driving(
            body.ray.pose.advanced(self.speed * Tick::LENGTH, self.curvature),
            self.speed,
            self.curvature,
            limits,
        )
    }
}

/// The body after one tick with this `input`. The vehicle brakes instead if another agent has taken the space
/// since the input was chosen.
pub fn apply_input(safe_stop: &SafeStopCheck, input: DriveInput, limits: &VehicleLimits) -> AgentBody {
    let body = safe_stop.body();
    let next = input.applied(safe_stop.body(), limits);
    if safe_stop.allows(&next.stopping_area) {
        return next;
    }
    let DriveInput { speed, curvature } = DriveInput::braking(body, limits);
    safe_stop.braked(body.ray.pose.advanced(speed * Tick::LENGTH, curvature), speed, curvature, limits)
}
