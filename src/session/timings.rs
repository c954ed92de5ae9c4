//! How long a layer has lately taken. Only so many times are kept, so memory stays flat.

use std::collections::VecDeque;
use std::time::Duration;

use crate::view::LayerTiming;

const KEPT: usize = 1000;
const RECENT: usize = 32;

#[derive(Debug, Default)]
pub struct Timings {
    latest: VecDeque<Duration>,
    pub longest: Duration,
}

impl Timings {
    pub fn push(&mut self, time: Duration) {
        self.longest = self.longest.max(time);
        if self.latest.len() == KEPT {
            self.latest.pop_front();
        }
        self.latest.push_back(time);
    }

    pub fn is_empty(&self) -> bool {
        self.latest.is_empty()
    }

    pub fn percentiles<const N: usize>(&self, percents: [usize; N]) -> [Duration; N] {
        let mut times: Vec<u64> = self.latest.iter().map(|time| time.as_nanos() as u64).collect();
        percents.map(|percent| {
            let rank = times.len() * percent / 100;
            Duration::from_nanos(if rank < times.len() { *times.select_nth_unstable(rank).1 } else { 0 })
        })
    }

    pub fn view(&self, layer: &str) -> LayerTiming {
        let recent = self.latest.range(self.latest.len().saturating_sub(RECENT)..).copied().collect();
        let [p50, p99] = self.percentiles([50, 99]);
        LayerTiming { layer: layer.into(), p50, p99, recent }
    }
}

/// Of a voyage.
#[derive(Debug, Default)]
pub struct Layers {
    pub chart: Timings,
    pub search: Timings,
    pub iterate: Timings,
    pub refine: Timings,
    pub plan: Timings,
    pub avoid: Timings,
}
