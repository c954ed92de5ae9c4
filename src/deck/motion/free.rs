//! A vehicle with no booked route, which picks speed and steering from its dynamic window.

use super::{Guard, REVERSE_SHARE, slowed};
use crate::deck::TICK;
use crate::deck::body::Body;
use crate::deck::gamma::Constraints;
use crate::deck::scenario::Wheels;
use crate::geometry::{Angle, Metres, MetresPerSecond, Vector};

/// Steering is sampled at this many settings either side of straight.
const LOCKS: i32 = 4;
/// Steering is judged by the heading that it gives after this far, in turning radii. One tick would show none.
const FORESIGHT: f64 = 0.75;
/// A miss of 1 m/s in the half-planes outweighs one of this much from the preferred velocity.
const VIOLATION_WEIGHT: f64 = 100.0;

#[derive(Debug, Clone, Copy, Default)]
pub struct Helm {
    speed: MetresPerSecond,
    curvature: f64,
}

impl Helm {
    /// Of what the vehicle can reach in a tick and safely stop from, what is inside the half-planes and nearest
    /// `preferred`. If nothing is inside them, what is least outside.
    pub fn choose(
        guard: &Guard,
        wheels: &Wheels,
        top_speed: MetresPerSecond,
        preferred: Vector,
        constraints: &Constraints,
    ) -> Self {
        let body = guard.body();
        let foresight: Metres = FORESIGHT * wheels.turning_radius;
        let mut window = Vec::new();
        for change in [1.0, 0.0, -1.0] {
            let speed =
                (body.speed + change * wheels.speed_step()).clamp(-REVERSE_SHARE * top_speed, top_speed);
            let speed = if speed.abs() < 1e-9 { 0.0 } else { speed };
            if !body.can_engage(speed) {
                continue;
            }
            let sharpest = (1.0 / wheels.turning_radius)
                .min(wheels.turn_rate.radians() / speed.abs().max(body.speed.abs()));
            let run = foresight.copysign(speed);
            let aimed = body.ray.pose.heading.turn_to(Angle::of(preferred * run)).radians() / run;
            let sampled = (-LOCKS..=LOCKS).map(|lock| sharpest * f64::from(lock) / f64::from(LOCKS));
            for curvature in sampled.chain([aimed.clamp(-sharpest, sharpest)]) {
                let velocity = (body.ray.pose.heading + Angle::from_radians(curvature * run)).unit() * speed;
                let miss = VIOLATION_WEIGHT * constraints.violation(velocity) + velocity.distance(preferred);
                window.push((miss, Self { speed, curvature }));
            }
        }
        window.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut ranked = window.into_iter().map(|(_, helm)| helm);
        ranked
            .find(|helm| guard.admits(&helm.applied(body, wheels).claim))
            .unwrap_or(Self::braking(body, wheels))
    }

    pub fn braking(body: &Body, wheels: &Wheels) -> Self {
        Self { speed: slowed(body.speed, wheels), curvature: body.curvature }
    }

    fn applied(self, body: &Body, wheels: &Wheels) -> Body {
        body.rolled(
            body.ray.pose.advanced(self.speed * TICK, self.curvature),
            self.speed,
            self.curvature,
            wheels,
        )
    }
}

/// The body after a tick with this `helm`, or of braking if another has since taken the ground.
pub fn roll(guard: &Guard, helm: Helm, wheels: &Wheels) -> Body {
    let (body, next) = (guard.body(), helm.applied(guard.body(), wheels));
    if guard.admits(&next.claim) {
        return next;
    }
    let Helm { speed, curvature } = Helm::braking(body, wheels);
    guard.braked(body.ray.pose.advanced(speed * TICK, curvature), speed, curvature, wheels)
}
