//! Moves a vehicle along its granted route. The vehicle chooses only its speed.

use super::{REVERSE_SPEED_FACTOR, SafeStopCheck, speed_after_braking};
use crate::deck::body::AgentBody;
use crate::deck::gamma::VelocityConstraints;
use crate::deck::route::DeckPath;
use crate::deck::scenario::VehicleLimits;
use crate::geometry::{Metres, MetresPerSecond};
use crate::tick::Tick;

/// The fraction of a vehicle's braking and turn rate that is used when planning its speed.
const PLANNING_FRACTION: f64 = 0.85;
/// GAMMA does not slow a vehicle below this speed. The vehicle has right of way, and the safe-stop rule still
/// stops it in time.
const CREEP_SPEED: MetresPerSecond = 0.4;

/// A vehicle's position on its granted route, for choosing and applying one tick's speed.
pub struct RouteFollower<'a> {
    pub path: &'a DeckPath,
    pub travelled: Metres,
    /// How far along the path the vehicle may go.
    pub cleared_to: Metres,
    pub limits: VehicleLimits,
}

impl RouteFollower<'_> {
    /// The highest speed that the path and GAMMA's constraints allow. It is never negative, even in reverse.
    pub fn choose_speed(
        &self,
        body: &AgentBody,
        top_speed: MetresPerSecond,
        constraints: &VelocityConstraints,
    ) -> MetresPerSecond {
        let (gear, stop) = self.gear_and_stop();
        if !body.can_move_in_direction(gear) {
            return 0.0;
        }
        let braking = PLANNING_FRACTION * self.limits.acceleration;
        let half_step = braking * Tick::LENGTH / 2.0;
        let slowing_to = |speed: MetresPerSecond, at: Metres| {
            let distance = (at - self.travelled).max(0.0);
            ((half_step * half_step + speed * speed + 2.0 * braking * distance).sqrt() - half_step).max(speed)
        };
        let cruise_speed = if gear < 0.0 { REVERSE_SPEED_FACTOR * top_speed } else { top_speed };
        let horizon =
            self.travelled + 2.0 * self.limits.stopping_distance(top_speed) + top_speed * Tick::LENGTH;
        let curves = self.path.legs_from(self.travelled).take_while(|&(leg_start, _)| leg_start < horizon);
        let allowed = curves.fold(cruise_speed.min(slowing_to(0.0, stop)), |allowed, (leg_start, leg)| {
            allowed.min(slowing_to(
                PLANNING_FRACTION * self.limits.turn_rate.radians() / leg.curvature.abs(),
                leg_start - top_speed * Tick::LENGTH,
            ))
        });
        let ahead = body.ray.ahead() * gear;
        let window = [self.limits.speed_step(), 0.0].map(|gain| (body.speed.abs() + gain).min(allowed));
        let is_free =
            |speed: &MetresPerSecond| *speed <= CREEP_SPEED || constraints.violation(ahead * *speed) <= 0.0;
        window
            .into_iter()
            .find(is_free)
            .unwrap_or(0.0)
            .max(speed_after_braking(body.speed, &self.limits).abs())
    }

    /// The body and the total distance travelled after one tick at `speed`. The vehicle goes slower if it could
    /// not stop safely from that speed.
    pub fn drive(&self, safe_stop: &SafeStopCheck, speed: MetresPerSecond) -> (AgentBody, Metres) {
        let body = safe_stop.body();
        let (gear, stop) = self.gear_and_stop();
        let after = |speed: MetresPerSecond| {
            let travelled = (self.travelled + speed * Tick::LENGTH).min(stop).max(self.travelled);
            let speed = (travelled - self.travelled) / Tick::LENGTH;
            let stops_at = travelled + self.limits.stopping_distance(speed);
            let curves = self.path.legs_from(travelled).take_while(|&(leg_start, _)| leg_start < stops_at);
            let sharpest = curves.fold(0.0, |sharpest, (_, leg)| leg.curvature.abs().max(sharpest));
            (self.path.pose_at(travelled), speed * gear, sharpest, travelled)
        };
        let braked = speed_after_braking(body.speed, &self.limits).abs();
        for speed in [speed, speed.min(body.speed.abs())].into_iter().filter(|&speed| speed > braked) {
            let (pose, speed, curvature, travelled) = after(speed);
            let next = body.after_driving(pose, speed, curvature, &self.limits);
            if safe_stop.allows(&next.stopping_area) {
                return (next, travelled);
            }
        }
        let (pose, speed, curvature, travelled) = after(braked);
        (safe_stop.braked(pose, speed, curvature, &self.limits), travelled)
    }

    /// The gear for the current leg, and the distance at which the vehicle must next stop: at `cleared_to`, or to
    /// change gear.
    fn gear_and_stop(&self) -> (f64, Metres) {
        let mut legs = self.path.legs_from(self.travelled);
        let gear = legs.next().map_or(0.0, |(_, leg)| leg.gear());
        let cusp = legs.find(|(_, leg)| leg.gear() != gear);
        (gear, cusp.map_or(self.cleared_to, |(leg_start, _)| leg_start.min(self.cleared_to)))
    }
}
