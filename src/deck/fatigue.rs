//! The fatigue model: crew slow down as they spend energy.

use crate::geometry::{MetresPerSecond, Seconds};

/// An amount of energy.
pub type Joules = f64;
/// A mass.
pub type Kilograms = f64;

/// Once a crew member has spent `energy`, the top speed is multiplied by `factor`.
struct Stage {
    energy: Joules,
    factor: f64,
}

/// The stages of fatigue, from Sun and Li's table.
const STAGES: [Stage; 6] = [
    Stage { energy: 20_154.0, factor: 0.9985 },
    Stage { energy: 40_279.671_3, factor: 0.8942 },
    Stage { energy: 81_121.004_2, factor: 0.7580 },
    Stage { energy: 166_258.892, factor: 0.6982 },
    Stage { energy: 181_569.609, factor: 0.6572 },
    Stage { energy: 196_355.176, factor: 0.5 },
];

/// The energy that a crew member has spent, and the masses that decide how fast it is spent.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fatigue {
    pub mass: Kilograms,
    pub load: Kilograms,
    pub energy_spent: Joules,
    /// Whether to include the walking term of Pandolf's equation. The paper's equation 7 leaves it out.
    pub counts_walking: bool,
}

impl Fatigue {
    pub const DEFAULT: Self = Self { mass: 75.0, load: 0.0, energy_spent: 0.0, counts_walking: true };

    /// The factor by which fatigue reduces top speed: the paper's η.
    pub fn speed_factor(&self) -> f64 {
        STAGES
            .iter()
            .take_while(|stage| self.energy_spent >= stage.energy)
            .last()
            .map_or(1.0, |stage| stage.factor)
    }

    /// Adds the energy spent in `time` at `speed`, by Pandolf's equation for level ground.
    pub fn spend_energy(&mut self, speed: MetresPerSecond, time: Seconds) {
        let total_mass = self.mass + self.load;
        let load_ratio = self.load / self.mass;
        let standing = 1.5 * self.mass + 2.0 * total_mass * load_ratio * load_ratio;
        let walking = if self.counts_walking { 1.5 * total_mass * speed * speed } else { 0.0 };
        self.energy_spent += (standing + walking) * time;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_speed_factor_drops_at_each_published_threshold() {
        let thresholds = [20_154.0, 40_279.671_3, 81_121.004_2, 166_258.892, 181_569.609, 196_355.176];
        let factors = [1.0, 0.9985, 0.8942, 0.7580, 0.6982, 0.6572, 0.5];
        let factor = |energy_spent| Fatigue { energy_spent, ..Fatigue::DEFAULT }.speed_factor();
        for (threshold, factors) in thresholds.into_iter().zip(factors.windows(2)) {
            assert_eq!([factor(threshold - 0.001), factor(threshold)], factors);
        }
    }

    #[test]
    fn energy_follows_pandolf_with_or_without_walking() {
        for (counts_walking, watts) in [(false, 132.5), (true, 732.5)] {
            let mut fatigue = Fatigue { mass: 80.0, load: 20.0, energy_spent: 0.0, counts_walking };
            fatigue.spend_energy(2.0, 10.0);
            assert!((fatigue.energy_spent - 10.0 * watts).abs() < 1e-9);
        }
    }
}
