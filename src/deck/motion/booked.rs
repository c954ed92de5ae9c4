//! A vehicle on a granted route, whose dynamic window holds only speeds.

use super::{Guard, REVERSE_SHARE, slowed};
use crate::deck::TICK;
use crate::deck::body::Body;
use crate::deck::gamma::Constraints;
use crate::deck::route::Path;
use crate::deck::scenario::Wheels;
use crate::geometry::{Metres, MetresPerSecond};

/// Slowing and turning are planned with this share of what the vehicle can do.
const RESERVE: f64 = 0.85;
/// GAMMA slows a vehicle to no less than this. It has right of way, and its claim stops it in time.
const CREEP: MetresPerSecond = 0.4;

pub struct Run<'a> {
    pub path: &'a Path,
    pub travelled: Metres,
    /// How far along the path the vehicle may go.
    pub limit: Metres,
    pub wheels: Wheels,
}

impl Run<'_> {
    /// The fastest that the path allows and the half-planes leave, whatever the gear.
    pub fn choose_speed(
        &self,
        body: &Body,
        top_speed: MetresPerSecond,
        constraints: &Constraints,
    ) -> MetresPerSecond {
        let (gear, stop) = self.gear_and_stop();
        if !body.can_engage(gear) {
            return 0.0;
        }
        let braking = RESERVE * self.wheels.acceleration;
        let half_step = braking * TICK / 2.0;
        let slowing_to = |speed: MetresPerSecond, at: Metres| {
            let distance = (at - self.travelled).max(0.0);
            ((half_step * half_step + speed * speed + 2.0 * braking * distance).sqrt() - half_step).max(speed)
        };
        let cruise = if gear < 0.0 { REVERSE_SHARE * top_speed } else { top_speed };
        let horizon = self.travelled + 2.0 * self.wheels.stopping_distance(top_speed) + top_speed * TICK;
        let curves = self.path.legs_from(self.travelled).take_while(|&(begins, _)| begins < horizon);
        let allowed = curves.fold(cruise.min(slowing_to(0.0, stop)), |allowed, (begins, leg)| {
            allowed.min(slowing_to(
                RESERVE * self.wheels.turn_rate.radians() / leg.curvature.abs(),
                begins - top_speed * TICK,
            ))
        });
        let ahead = body.ray.ahead() * gear;
        let window = [self.wheels.speed_step(), 0.0].map(|gain| (body.speed.abs() + gain).min(allowed));
        let is_free =
            |speed: &MetresPerSecond| *speed <= CREEP || constraints.violation(ahead * *speed) <= 0.0;
        window.into_iter().find(is_free).unwrap_or(0.0).max(slowed(body.speed, &self.wheels).abs())
    }

    /// The body and the distance travelled after a tick at `speed`, or at less if there is no safe stop from that.
    pub fn drive(&self, guard: &Guard, speed: MetresPerSecond) -> (Body, Metres) {
        let (body, (gear, stop)) = (guard.body(), self.gear_and_stop());
        let after = |speed: MetresPerSecond| {
            let travelled = (self.travelled + speed * TICK).min(stop).max(self.travelled);
            let speed = (travelled - self.travelled) / TICK;
            let stops = travelled + self.wheels.stopping_distance(speed);
            let curves = self.path.legs_from(travelled).take_while(|&(begins, _)| begins < stops);
            let sharpest = curves.fold(0.0, |sharpest, (_, leg)| leg.curvature.abs().max(sharpest));
            (self.path.pose_at(travelled), speed * gear, sharpest, travelled)
        };
        let braked = slowed(body.speed, &self.wheels).abs();
        for speed in [speed, speed.min(body.speed.abs())].into_iter().filter(|&speed| speed > braked) {
            let (pose, speed, curvature, travelled) = after(speed);
            let next = body.rolled(pose, speed, curvature, &self.wheels);
            if guard.admits(&next.claim) {
                return (next, travelled);
            }
        }
        let (pose, speed, curvature, travelled) = after(braked);
        (guard.braked(pose, speed, curvature, &self.wheels), travelled)
    }

    /// The gear that the path needs now, and where the vehicle must next stop: at its limit, or to change gear.
    fn gear_and_stop(&self) -> (f64, Metres) {
        let mut legs = self.path.legs_from(self.travelled);
        let gear = legs.next().map_or(0.0, |(_, leg)| leg.gear());
        let cusp = legs.find(|(_, leg)| leg.gear() != gear);
        (gear, cusp.map_or(self.limit, |(begins, _)| begins.min(self.limit)))
    }
}
