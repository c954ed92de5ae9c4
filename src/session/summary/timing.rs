//! The measured computing times in a summary.

use serde::Serialize;

use crate::session::timings::{Timings, milliseconds};

/// Percentiles of the recent times of one task, and its longest time in the whole run, in milliseconds.
#[derive(Debug, Default, Serialize)]
pub struct TimingSummary {
    pub p50: f64,
    p90: f64,
    p99: f64,
    pub max: f64,
}

impl From<&Timings> for TimingSummary {
    fn from(timings: &Timings) -> Self {
        let [p50, p90, p99] = timings.percentiles([50, 90, 99]).map(milliseconds);
        Self { p50, p90, p99, max: milliseconds(timings.longest) }
    }
}
