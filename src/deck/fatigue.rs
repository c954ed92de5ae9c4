//! Crew slow down as they spend energy.

use crate::geometry::{MetresPerSecond, Seconds};

pub type Joules = f64;
pub type Kilograms = f64;

/// Sun and Li's table: from this much energy spent, this share of top speed is left.
const STAGES: [(Joules, f64); 6] = [
    (20_154.0, 0.9985),
    (40_279.671_3, 0.8942),
    (81_121.004_2, 0.7580),
    (166_258.892, 0.6982),
    (181_569.609, 0.6572),
    (196_355.176, 0.5),
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fatigue {
    pub mass: Kilograms,
    pub load: Kilograms,
    pub spent: Joules,
    /// The paper's equation 7 lacks the walking term of Pandolf's, from which it comes.
    pub counts_walking: bool,
}

impl Fatigue {
    pub const FRESH: Self = Self { mass: 75.0, load: 0.0, spent: 0.0, counts_walking: true };

    /// The share of top speed that is left: the paper's η.
    pub fn vigour(&self) -> f64 {
        STAGES.iter().take_while(|&&(from, _)| self.spent >= from).last().map_or(1.0, |&(_, share)| share)
    }

    pub fn exert(&mut self, speed: MetresPerSecond, time: Seconds) {
        let (laden, burden) = (self.mass + self.load, self.load / self.mass);
        let standing = 1.5 * self.mass + 2.0 * laden * burden * burden;
        let walking = if self.counts_walking { 1.5 * laden * speed * speed } else { 0.0 };
        self.spent += (standing + walking) * time;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vigour_drops_at_each_published_threshold() {
        let thresholds = [20_154.0, 40_279.671_3, 81_121.004_2, 166_258.892, 181_569.609, 196_355.176];
        let shares = [1.0, 0.9985, 0.8942, 0.7580, 0.6982, 0.6572, 0.5];
        let vigour = |spent| Fatigue { spent, ..Fatigue::FRESH }.vigour();
        for (threshold, shares) in thresholds.into_iter().zip(shares.windows(2)) {
            assert_eq!([vigour(threshold - 0.001), vigour(threshold)], shares);
        }
    }

    #[test]
    fn energy_follows_pandolf_with_or_without_walking() {
        for (counts_walking, watts) in [(false, 132.5), (true, 732.5)] {
            let mut fatigue = Fatigue { mass: 80.0, load: 20.0, spent: 0.0, counts_walking };
            fatigue.exert(2.0, 10.0);
            assert!((fatigue.spent - 10.0 * watts).abs() < 1e-9);
        }
    }
}
