//! Timing, statistics and printing.

use std::time::{Duration, Instant};

use glam::DVec2;

pub fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

/// Returns the result of `work`, and the milliseconds that it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let began = Instant::now();
    (std::hint::black_box(work()), milliseconds(began.elapsed()))
}

pub fn percentiles<const N: usize>(values: impl IntoIterator<Item = f64>, percents: [usize; N]) -> [f64; N] {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    percents.map(|percent| values[(values.len() * percent / 100).min(values.len() - 1)])
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    percentiles(values, [50])[0]
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let values = Vec::from_iter(values);
    values.iter().sum::<f64>() / values.len() as f64
}

/// By how many percent `ours` is less than `baseline`.
pub fn saving(ours: f64, baseline: f64) -> f64 {
    100.0 * (1.0 - ours / baseline)
}

pub fn length(line: &[DVec2]) -> f64 {
    line.windows(2).map(|leg| leg[0].distance(leg[1])).sum()
}

/// Prints the head of a Markdown table. `columns` are separated by `|`.
pub fn table(columns: &str) {
    println!("\n| {columns} |\n{}|", "|---".repeat(columns.split('|').count()));
}
