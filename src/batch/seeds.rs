//! Ranges of seeds.

use std::fmt;
use std::str::FromStr;

/// A range of seeds that includes both ends. It is never empty.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SeedRange {
    pub(super) first: u64,
    pub(super) last: u64,
}

impl SeedRange {
    pub(super) fn single(seed: u64) -> Self {
        Self { first: seed, last: seed }
    }

    pub(super) fn count(self) -> u64 {
        (self.last - self.first).saturating_add(1)
    }

    /// The fewest ranges that contain exactly `seeds`, which must be in ascending order.
    pub(super) fn covering(seeds: impl Iterator<Item = u64>) -> Vec<Self> {
        let mut ranges: Vec<Self> = Vec::new();
        for seed in seeds {
            match ranges.last_mut() {
                Some(range) if range.last.checked_add(1) == Some(seed) => range.last = seed,
                _ => ranges.push(Self::single(seed)),
            }
        }
        ranges
    }
}

impl FromStr for SeedRange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (first, last) = text.split_once("..=").or(text.split_once("..")).unwrap_or((text, text));
        let ends = first.parse().ok().zip(last.parse().ok()).filter(|(first, last)| first <= last);
        ends.map(|(first, last)| Self { first, last })
            .ok_or("expected the first seed and the last, as in 1..100")
    }
}

impl fmt::Display for SeedRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.first == self.last { self.first.fmt(f) } else { write!(f, "{}..{}", self.first, self.last) }
    }
}
