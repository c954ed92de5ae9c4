//! The headings on which own ship would enter a moving circle.

use super::{Obstacle, Situation};
use crate::geometry::{Angle, Metres, MetresPerSecond, Sector, Vector};
use crate::vessel::ZoneRadii;

/// The headings that lead into the obstacle's safe boundary. If own ship is already inside it, the warning boundary
/// is used, and inside that the forbidden boundary.
pub fn blocked_arcs<'a>(
    situation: &'a Situation,
    obstacle: &'a Obstacle,
) -> impl Iterator<Item = Sector> + 'a {
    obstacle.centres().flat_map(move |centre| {
        let offset = centre - situation.own.state.position;
        let ZoneRadii { forbidden, warning, safe, .. } = obstacle.zones;
        let radius =
            [safe, warning].into_iter().find(|&radius| radius < offset.length()).unwrap_or(forbidden);
        arcs_blocked_by_circle(offset, obstacle.velocity, radius, situation.nominal_speed)
    })
}

/// The arcs blocked by a circle at `offset`. From inside it, every heading that closes the range is blocked.
///
/// The paper finds the ends of the arcs as the roots of a sine equation. Some roots are false: their relative
/// velocity points away from the circle. So this function tests the middle of each arc between two roots.
fn arcs_blocked_by_circle(
    offset: Vector,
    velocity: Vector,
    radius: Metres,
    own_speed: MetresPerSecond,
) -> Vec<Sector> {
    let bearing = Angle::of(offset);
    let half_cone = Angle::from_radians(libm::asin((radius / offset.length()).min(1.0)));
    let is_blocked = |heading: Angle| {
        let relative = heading.unit() * own_speed - velocity;
        relative != Vector::ZERO && Angle::of(relative).abs_diff(bearing) < half_cone
    };
    let mut roots = Vec::with_capacity(4);
    for edge in [bearing - half_cone, bearing + half_cone] {
        let sine = velocity.dot(edge.starboard()) / own_speed;
        if sine.abs() <= 1.0 {
            let offset_from_edge = Angle::from_radians(libm::asin(sine));
            roots.extend(
                [edge + offset_from_edge, edge + Angle::HALF_TURN - offset_from_edge].map(Angle::positive),
            );
        }
    }
    roots.sort_by(|a, b| a.radians().total_cmp(&b.radians()));
    let first = roots.first().copied().unwrap_or_default();
    let ends = roots.iter().skip(1).copied().chain([first + Angle::HALF_TURN * 2.0]);
    let mut from = first;
    let arcs = ends.map(|to| Sector { width: to - from, from: std::mem::replace(&mut from, to) });
    arcs.filter(|arc| arc.width.radians() > 1e-9 && is_blocked(arc.centre())).collect()
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn blocked_headings_match_a_sweep() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(3);
        for _ in 0..3000 {
            let mut vector =
                |max: f64| Vector::from_angle(rng.random_range(0.0..6.3)) * rng.random_range(0.0..max);
            let offset = vector(500.0);
            let velocity = vector(15.0);
            let radius = offset.length() * rng.random_range(0.02..0.99);
            let speed = rng.random_range(0.0..10.0);
            let arcs = arcs_blocked_by_circle(offset, velocity, radius, speed);
            for heading in (0..360).map(|degrees| Angle::from_degrees(f64::from(degrees) + 0.3)) {
                let closing = heading.unit() * speed - velocity;
                let nearest =
                    (offset - closing * (offset.dot(closing) / closing.length_squared()).max(0.0)).length();
                assert_eq!(
                    arcs.iter().any(|arc| arc.contains(heading)),
                    nearest < radius,
                    "{offset} {velocity} {radius} {speed}"
                );
            }
        }
    }

    /// The paper's six cases wrongly block more than half of all headings in this encounter.
    #[test]
    fn a_faster_ship_moving_away_blocks_no_heading() {
        let offset = Angle::from_degrees(-40.2).unit() * 98.6;
        let velocity = Angle::from_degrees(14.8).unit() * 10.15;
        assert_eq!(arcs_blocked_by_circle(offset, velocity, 87.9, 6.0), []);
    }

    #[test]
    fn from_inside_a_boundary_only_opening_headings_are_free() {
        let arcs = arcs_blocked_by_circle(Vector::Y * 10.0, Vector::ZERO, 20.0, 5.0);
        let blocked = |degrees| arcs.iter().any(|arc| arc.contains(Angle::from_degrees(degrees)));
        assert!(blocked(85.0) && blocked(-85.0) && !blocked(95.0) && !blocked(180.0));
    }
}
