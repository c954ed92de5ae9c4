//! The velocity nearest the preferred one that the half-planes leave.

use super::HalfPlane;
use crate::geometry::{MetresPerSecond, Vector};

/// Enough to find the least relaxation to about a centimetre a second.
const BISECTIONS: usize = 8;

#[derive(Debug, Default)]
pub struct Constraints {
    /// From walls. Standing still always satisfies these.
    pub(super) hard: Vec<HalfPlane>,
    /// From other agents.
    pub(super) soft: Vec<HalfPlane>,
}

impl Constraints {
    /// How far `velocity` is outside the worst of the half-planes; zero if it is inside all.
    pub fn violation(&self, velocity: Vector) -> MetresPerSecond {
        self.hard.iter().chain(&self.soft).fold(0.0, |worst, plane| plane.violation(velocity).max(worst))
    }

    /// Whether another agent is in the way of `velocity`.
    pub fn is_contested(&self, velocity: Vector) -> bool {
        self.soft.iter().any(|plane| plane.violation(velocity) > 0.0)
    }

    /// If no velocity is inside all the half-planes, those of agents are relaxed alike, as little as will do.
    pub fn nearest(&self, preferred: Vector, top_speed: MetresPerSecond) -> Vector {
        self.solve(preferred, top_speed, 0.0).unwrap_or_else(|| {
            let (mut too_little, mut enough, mut best) = (0.0, self.violation(Vector::ZERO), Vector::ZERO);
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

    /// An incremental programme: when a half-plane cuts off the best so far, the new best is on its line.
    fn solve(&self, preferred: Vector, top_speed: MetresPerSecond, slack: MetresPerSecond) -> Option<Vector> {
        let relaxed = |plane: &HalfPlane| HalfPlane { point: plane.point - plane.normal * slack, ..*plane };
        let planes = || self.hard.iter().copied().chain(self.soft.iter().map(relaxed));
        let mut best = preferred.clamp_length_max(top_speed);
        for (index, plane) in planes().enumerate() {
            if plane.violation(best) <= 0.0 {
                continue;
            }
            let (foot, along) = (plane.normal * plane.point.dot(plane.normal), plane.normal.perp());
            let half_chord_squared = top_speed * top_speed - foot.length_squared();
            if half_chord_squared < 0.0 {
                return None;
            }
            let (mut low, mut high) = (-half_chord_squared.sqrt(), half_chord_squared.sqrt());
            for earlier in planes().take(index) {
                let (rate, needed) = (along.dot(earlier.normal), earlier.violation(foot));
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
    fn when_nothing_is_left_the_walls_hold_and_the_agents_share_the_violation() {
        let at_least = |normal: Vector, speed: f64| HalfPlane { point: normal * speed, normal };
        let constraints = Constraints {
            hard: vec![at_least(-Vector::Y, -0.2)],
            soft: vec![at_least(Vector::X, 0.8), at_least(-Vector::X, 0.2)],
        };
        assert!(constraints.nearest(Vector::Y, 1.5).abs_diff_eq(Vector::new(0.3, 0.2), 0.01));
    }
}
