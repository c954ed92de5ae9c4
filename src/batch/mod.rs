//! Runs missions many times, over seeds and swept keys, and computes statistics of the results.
//!
//! A [`Campaign`] holds only the result of each run, with no measured timings. A report is computed from those
//! results alone, so it does not depend on the number of threads or on how the campaign was split.

mod campaign;
mod fingerprint;
mod junit;
mod merge;
mod rate;
mod report;
mod runner;
mod seeds;
mod sweep;

pub use campaign::Campaign;
pub use junit::JunitReport;
pub use merge::merge;
pub use report::BatchReport;
pub use runner::BatchRunner;
pub use seeds::SeedRange;
pub use sweep::Sweep;
