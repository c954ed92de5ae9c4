//! Moves agents that turn and stop instantly: crew, and also vehicles under the baselines without vehicle
//! limits.

use super::SafeStopCheck;
use crate::deck::agent::Agent;
use crate::deck::body::HolonomicStep;
use crate::deck::gamma::VelocityConstraints;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Segment, Vector};
use crate::tick::Tick;

/// A turn of 16° to the right, as a complex number. Every agent turns right when another is in its way, which
/// resolves a symmetric meeting.
const KEEP_RIGHT: Vector = Vector::new(0.96, -0.28);
/// Below this speed an agent keeps its heading, and does not turn to face its direction of travel.
const MIN_FACING_SPEED: MetresPerSecond = 0.1;
/// An agent that was pushed past a waypoint skips it, if the agent is this near the next leg.
const LEG_TOLERANCE: Metres = 0.15;

/// Whether `position` is within 5 cm of `place`.
pub fn is_at_point(position: Point, place: Point) -> bool {
    position.distance_squared(place) < 0.05 * 0.05
}

/// The velocity towards the agent's next waypoint. Waypoints that it has passed are removed, except the last.
pub fn velocity_to_waypoint(agent: &mut Agent, position: Point) -> Vector {
    while let [waypoint, next, ..] = agent.waypoints[..]
        && (is_at_point(position, waypoint)
            || Segment::new(waypoint, next).distance_squared(position) < LEG_TOLERANCE * LEG_TOLERANCE
                && position.distance(next) < waypoint.distance(next))
    {
        agent.waypoints.remove(0);
    }
    let waypoint = agent.waypoints.first().unwrap_or(&position);
    ((waypoint - position) / Tick::LENGTH).clamp_length_max(agent.top_speed())
}

/// The allowed velocity nearest `preferred`, biased to the right if another agent is in the way.
pub fn avoiding_velocity(
    constraints: &VelocityConstraints,
    preferred: Vector,
    top_speed: MetresPerSecond,
) -> Vector {
    let preferred =
        if constraints.conflicts_with_agent(preferred) { KEEP_RIGHT.rotate(preferred) } else { preferred };
    constraints.nearest(preferred, top_speed)
}

/// One tick's move at `velocity`, facing `heading` or else the direction of travel. If there is no room for
/// that, the agent moves without turning, or stands still.
pub fn holonomic_step(safe_stop: &SafeStopCheck, velocity: Vector, heading: Option<Angle>) -> HolonomicStep {
    let body = safe_stop.body();
    let facing =
        || if velocity.length() > MIN_FACING_SPEED { Angle::of(velocity) } else { body.ray.pose.heading };
    for heading in [heading.unwrap_or_else(facing), body.ray.pose.heading] {
        let next = body.holonomic_step(velocity, heading);
        if safe_stop.allows(&next.stopping_area) {
            return next;
        }
    }
    body.holonomic_step(Vector::ZERO, body.ray.pose.heading)
}
