//! Agents that turn and stop at once: crew, and vehicles too in the baselines without kinematics.

use super::Guard;
use crate::deck::TICK;
use crate::deck::agent::Agent;
use crate::deck::body::Stride;
use crate::deck::gamma::Constraints;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Segment, Vector};

/// A turn of 16° to the right, as a complex number. All make it for others, which settles a symmetric meeting.
const KEEP_RIGHT: Vector = Vector::new(0.96, -0.28);
/// Slower than this is a shuffle, for which nobody turns.
const SHUFFLE: MetresPerSecond = 0.1;
/// One who has been pushed past a waypoint need not go back, if they are this near the next leg.
const ON_LEG: Metres = 0.15;

pub fn has_come_to(position: Point, place: Point) -> bool {
    position.distance_squared(place) < 0.05 * 0.05
}

/// The velocity for the agent's next waypoint. Those that it has passed are dropped, except the last.
pub fn velocity_along(agent: &mut Agent, position: Point) -> Vector {
    while let [waypoint, next, ..] = agent.waypoints[..]
        && (has_come_to(position, waypoint)
            || Segment::new(waypoint, next).distance_squared(position) < ON_LEG * ON_LEG
                && position.distance(next) < waypoint.distance(next))
    {
        agent.waypoints.remove(0);
    }
    let waypoint = agent.waypoints.first().unwrap_or(&position);
    ((waypoint - position) / TICK).clamp_length_max(agent.top_speed())
}

pub fn avoiding_velocity(constraints: &Constraints, preferred: Vector, top_speed: MetresPerSecond) -> Vector {
    let preferred =
        if constraints.is_contested(preferred) { KEEP_RIGHT.rotate(preferred) } else { preferred };
    constraints.nearest(preferred, top_speed)
}

/// A tick at `velocity`, on the `heading` given or else the way it goes. If there is no room for
/// that, it goes without turning, or stands.
pub fn stride(guard: &Guard, velocity: Vector, heading: Option<Angle>) -> Stride {
    let body = guard.body();
    let facing = || if velocity.length() > SHUFFLE { Angle::of(velocity) } else { body.ray.pose.heading };
    for heading in [heading.unwrap_or_else(facing), body.ray.pose.heading] {
        let next = body.stride(velocity, heading);
        if guard.admits(&next.claim) {
            return next;
        }
    }
    body.stride(Vector::ZERO, body.ray.pose.heading)
}
