//! The rate of an outcome, with its confidence interval.

use std::fmt;

use serde::Serialize;

/// The normal distribution's 97.5th percentile.
const Z: f64 = 1.959_963_984_540_054;

/// How many runs had an outcome, out of how many.
#[derive(Debug, Serialize)]
pub struct Rate {
    pub count: usize,
    #[serde(rename = "of")]
    pub total: usize,
    rate: f64,
    /// The 95% Wilson score interval, which is still valid at a rate of 0% or 100%.
    interval_95: [f64; 2],
}

impl Rate {
    /// `total` must be at least 1.
    pub fn new(count: usize, total: usize) -> Self {
        let lower = |count: usize| {
            let k = count as f64;
            let n = total as f64;
            let spread = Z * (Z * Z + 4.0 * k * (n - k) / n).sqrt();
            ((2.0 * k + Z * Z - spread) / (2.0 * (n + Z * Z))).max(0.0)
        };
        Self {
            count,
            total,
            rate: count as f64 / total as f64,
            interval_95: [lower(count), 1.0 - lower(total - count)],
        }
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rate = 100.0 * self.rate;
        let [low, high] = self.interval_95.map(|end| 100.0 * end);
        write!(f, "{:>6} {rate:>7.2}%  ({low:.2} to {high:.2})", self.count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The examples are from Newcombe (1998), Statistics in Medicine 17, 857, method 3.
    #[test]
    fn intervals_are_the_published_ones() {
        for (count, total, published) in [
            (81, 263, [0.2553, 0.3662]),
            (15, 148, [0.0624, 0.1605]),
            (0, 20, [0.0, 0.1611]),
            (1, 29, [0.0061, 0.1718]),
        ] {
            assert_eq!(Rate::new(count, total).interval_95.map(|end| (end * 1e4).round() / 1e4), published);
        }
        assert_eq!((Rate::new(0, 29).interval_95[0], Rate::new(29, 29).interval_95[1]), (0.0, 1.0));
    }
}
