//! Measured computing times. They are reported, and never affect a decision.

use std::collections::VecDeque;
use std::time::Duration;

use crate::autonomy::route::PlanStats;
use crate::view::LayerTiming;

/// The number of times kept for percentiles. The limit keeps memory use constant.
const MAX_KEPT: usize = 1000;
/// The number of times that a display is given.
const MAX_SHOWN: usize = 32;

/// The recent computing times of one task, such as the grid search.
#[derive(Debug, Default)]
pub struct Timings {
    latest: VecDeque<Duration>,
    /// The longest time in the whole run.
    pub longest: Duration,
}

impl Timings {
    pub fn push(&mut self, time: Duration) {
        self.longest = self.longest.max(time);
        if self.latest.len() == MAX_KEPT {
            self.latest.pop_front();
        }
        self.latest.push_back(time);
    }

    pub fn is_empty(&self) -> bool {
        self.latest.is_empty()
    }

    /// The given percentiles of the kept times. They are zero if there are no times.
    pub fn percentiles<const N: usize>(&self, percents: [usize; N]) -> [Duration; N] {
        let mut times: Vec<u64> = self.latest.iter().map(|time| time.as_nanos() as u64).collect();
        percents.map(|percent| {
            let rank = times.len() * percent / 100;
            Duration::from_nanos(if rank < times.len() { *times.select_nth_unstable(rank).1 } else { 0 })
        })
    }

    pub fn view(&self, layer: &str) -> LayerTiming {
        let recent = self.latest.range(self.latest.len().saturating_sub(MAX_SHOWN)..).copied().collect();
        let [p50, p99] = self.percentiles([50, 99]);
        LayerTiming { layer: layer.into(), p50, p99, recent }
    }
}

/// The computing times of each layer of the autonomy in a voyage.
#[derive(Debug, Default)]
pub struct VoyageTimings {
    /// Reading the chart and making the grid.
    pub chart: Timings,
    pub search: Timings,
    pub iterate: Timings,
    pub refine: Timings,
    /// Each whole plan, which includes `search`, `iterate` and `refine`.
    pub plan: Timings,
    /// Each step of the engine in which the avoidance state machine runs.
    pub avoid: Timings,
}

impl VoyageTimings {
    pub fn add_plan(&mut self, stats: &PlanStats) {
        self.search.push(stats.search);
        self.iterate.push(stats.iterate);
        self.refine.push(stats.refine);
        self.plan.push(stats.total());
    }
}

/// Converts `time` to milliseconds, rounded down to a whole microsecond.
pub fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}
