//! Finds the velocity inside a set of half-planes that is nearest the preferred velocity.

use super::HalfPlane;
use crate::geometry::{MetresPerSecond, Vector};

/// This many bisections find the smallest relaxation to about 1 cm/s.
const BISECTIONS: usize = 8;

/// The half-planes that limit one agent's velocity in one tick.
#[derive(Debug, Default)]
pub struct VelocityConstraints {
    /// The half-planes from walls. Standing still always satisfies them.
    pub(super) hard: Vec<HalfPlane>,
    /// The half-planes from other agents. They are relaxed if no velocity satisfies them all.
    pub(super) soft: Vec<HalfPlane>,
}

impl VelocityConstraints {
    /// The largest distance of `velocity` outside any half-plane. It is zero if the velocity is inside them
    /// all.
    pub fn violation(&self, velocity: Vector) -> MetresPerSecond {
        self.hard.iter().chain(&self.soft).fold(0.0, |worst, plane| plane.violation(velocity).max(worst))
    }

    /// Whether `velocity` is outside the half-plane of any other agent.
    pub fn conflicts_with_agent(&self, velocity: Vector) -> bool {
        self.soft.iter().any(|plane| plane.violation(velocity) > 0.0)
    }

    /// The allowed velocity nearest `preferred`. If there is none, the soft half-planes are all relaxed by the
    /// smallest amount that gives one.
    pub fn nearest(&self, preferred: Vector, top_speed: MetresPerSecond) -> Vector {
        self.solve(preferred, top_speed, 0.0).unwrap_or_else(|| {
            let mut too_little = 0.0;
            let mut enough = self.violation(Vector::ZERO);
            let mut best = Vector::ZERO;
            for _ in 0..BISECTIONS {
                let slack = f64::midpoint(too_little, enough);
                match self.solve(preferred, top_speed, slack) {
                    Some(velocity) => (enough, best) = (slack, velocity),
                    None => too_little = slack,
                }
            }
            best
        })
    }

    /// Solves the 2-D linear programme incrementally, with the soft half-planes relaxed by `slack`. When a
    /// half-plane excludes the best velocity so far, the new best lies on its boundary.
    fn solve(&self, preferred: Vector, top_speed: MetresPerSecond, slack: MetresPerSecond) -> Option<Vector> {
        let relaxed = |plane: &HalfPlane| HalfPlane { point: plane.point - plane.normal * slack, ..*plane };
        let planes = || self.hard.iter().copied().chain(self.soft.iter().map(relaxed));
        let mut best = preferred.clamp_length_max(top_speed);
        for (index, plane) in planes().enumerate() {
            if plane.violation(best) <= 0.0 {
                continue;
            }
            let foot = plane.normal * plane.point.dot(plane.normal);
            let along = plane.normal.perp();
            let half_chord_squared = top_speed * top_speed - foot.length_squared();
            if half_chord_squared < 0.0 {
                return None;
            }
            let mut low = -half_chord_squared.sqrt();
            let mut high = half_chord_squared.sqrt();
            for earlier in planes().take(index) {
                let rate = along.dot(earlier.normal);
                let needed = earlier.violation(foot);
                if rate > 1e-9 {
                    low = low.max(needed / rate);
                } else if rate < -1e-9 {
                    high = high.min(needed / rate);
                } else if needed > 1e-9 {
                    return None;
                }
            }
            if low > high {
                return None;
            }
            best = foot + along * preferred.dot(along).clamp(low, high);
        }
        Some(best)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn with_no_feasible_velocity_only_the_agents_half_planes_are_relaxed() {
        let at_least = |normal: Vector, speed: f64| HalfPlane { point: normal * speed, normal };
        let constraints = VelocityConstraints {
            hard: vec![at_least(-Vector::Y, -0.2)],
            soft: vec![at_least(Vector::X, 0.8), at_least(-Vector::X, 0.2)],
        };
        assert!(constraints.nearest(Vector::Y, 1.5).abs_diff_eq(Vector::new(0.3, 0.2), 0.01));
    }
}
