//! Velocity obstacles: the relative velocities that lead to contact within a horizon.

use super::HalfPlane;
use crate::geometry::{Convex, Metres, Point, Seconds, Segment, Vector};

/// The smallest change of relative velocity that reaches a velocity obstacle's boundary, and the outward normal
/// there. ORCA and GAMMA call them u and n.
#[derive(Debug, Clone, Copy)]
pub struct VelocityCorrection {
    change: Vector,
    normal: Vector,
}

impl VelocityCorrection {
    /// The velocities allowed to an agent at `velocity` that makes this `share` of the change.
    pub fn half_plane(self, velocity: Vector, share: f64) -> HalfPlane {
        HalfPlane { point: velocity + self.change * share, normal: self.normal }
    }

    /// The correction for two polygons, where `own` has velocity `relative` to `other`. It is `None` if they
    /// overlap.
    pub fn of_polygons(own: &Convex, other: &Convex, relative: Vector, horizon: Seconds) -> Option<Self> {
        let difference = other.minkowski_difference(own);
        let facing = || difference.edges().filter(|edge| edge.from.perp_dot(edge.to) < 0.0);
        // Anticlockwise round the polygon, the edges that face the origin run from its left extreme to its right.
        let left = facing().map(|edge| edge.from).reduce(|a, b| if a.perp_dot(b) > 0.0 { b } else { a })?;
        let right = facing().map(|edge| edge.to).reduce(|a, b| if a.perp_dot(b) < 0.0 { b } else { a })?;
        let leg = |corner: Point, side: f64| {
            let along = corner.normalize();
            (along * relative.dot(along).max(corner.length() / horizon), along.perp() * side)
        };
        let front = facing().map(|edge| {
            let nearest = Segment::new(edge.from / horizon, edge.to / horizon).nearest(relative);
            (nearest, (edge.from - edge.to).perp().normalize())
        });
        let mut best = Self { change: Vector::INFINITY, normal: Vector::ZERO };
        let mut is_inside = true;
        for (nearest, normal) in [leg(right, -1.0), leg(left, 1.0)].into_iter().chain(front) {
            let change = nearest - relative;
            is_inside &= change.dot(normal) >= 0.0;
            if change.length_squared() < best.change.length_squared() {
                best = Self { change, normal };
            }
        }
        if !is_inside && best.change.length_squared() > 1e-12 {
            best.normal = -best.change.normalize();
        }
        Some(best)
    }

    /// The correction for two discs whose centres are `offset` apart and whose radii sum to `radius`. It is
    /// `None` if they overlap.
    #[inline]
    pub fn of_discs(offset: Vector, radius: Metres, relative: Vector, horizon: Seconds) -> Option<Self> {
        let tangent_squared = offset.length_squared() - radius * radius;
        if tangent_squared <= 0.0 {
            return None;
        }
        let from_centre = relative - offset / horizon;
        let closing = from_centre.dot(offset);
        if closing < 0.0 && closing * closing > radius * radius * from_centre.length_squared() {
            let distance = from_centre.length();
            let normal = from_centre / distance;
            return Some(Self { change: normal * (radius / horizon - distance), normal });
        }
        let side = if offset.perp_dot(from_centre) > 0.0 { 1.0 } else { -1.0 };
        let normal =
            (offset.perp() * side * tangent_squared.sqrt() - offset * radius) / offset.length_squared();
        Some(Self { change: normal * -relative.dot(normal), normal })
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::deck::gamma::VelocityConstraints;
    use crate::geometry::{Angle, Pose};
    use crate::vessel::flight_deck::Footprint;

    fn square(position: Point) -> Convex {
        Footprint { length: 2.0, width: 2.0, has_nose: false }.at(Pose { position, heading: Angle::ZERO })
    }

    fn chosen(correction: VelocityCorrection, velocity: Vector, top_speed: f64) -> Vector {
        VelocityConstraints { hard: vec![], soft: vec![correction.half_plane(velocity, 0.5)] }
            .nearest(velocity, top_speed)
    }

    #[test]
    fn two_squares_give_the_corrected_check_values() {
        let own = square(Point::ZERO);
        let other = square(Point::new(7.5, 0.0));
        for (speed, expected) in
            [(1.0, [1.0, 0.0]), (1.6, [1.4875, 0.0]), (2.0, [1.6875, 0.0]), (3.0, [2.825, 0.482])]
        {
            let velocity = Vector::X * speed;
            let found =
                chosen(VelocityCorrection::of_polygons(&own, &other, velocity, 4.0).unwrap(), velocity, 10.0);
            assert!(found.abs().abs_diff_eq(expected.into(), 5e-4), "{speed} m/s gives {found}");
        }
    }

    #[test]
    fn a_velocity_on_the_boundary_takes_the_edges_normal() {
        let own = square(Point::ZERO);
        let other = square(Point::new(7.5, 0.0));
        assert_eq!(
            VelocityCorrection::of_polygons(&own, &other, Vector::X * 1.375, 4.0).unwrap().normal,
            -Vector::X
        );
        assert!(VelocityCorrection::of_polygons(&own, &square(Point::ONE), Vector::X, 4.0).is_none());
    }

    #[test]
    fn discs_match_a_peer() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(5);
        for _ in 0..1000 {
            let mut vector = |length: f64| Angle::from_degrees(rng.random_range(0.0..360.0)).unit() * length;
            let offset = vector(3.0);
            let own = vector(1.5);
            let other = vector(1.0);
            let peer = |position: Point, velocity: Vector| dodgy_2d::Agent {
                position: position.as_vec2().to_array().into(),
                velocity: velocity.as_vec2().to_array().into(),
                radius: 0.5,
                avoidance_responsibility: 1.0,
            };
            let options = dodgy_2d::AvoidanceOptions {
                obstacle_margin: 0.0,
                time_horizon: 3.0,
                obstacle_time_horizon: 1.0,
            };
            let agent = peer(Point::ZERO, own);
            let neighbour = std::borrow::Cow::Owned(peer(offset, other));
            let expected =
                agent.compute_avoiding_velocity(&[neighbour], &[], agent.velocity, 5.0, 0.1, &options);
            let found =
                chosen(VelocityCorrection::of_discs(offset, 1.0, own - other, 3.0).unwrap(), own, 5.0);
            assert!(
                found.as_vec2().abs_diff_eq(expected.to_array().into(), 1e-3),
                "{found} against {expected}"
            );
        }
    }
}
