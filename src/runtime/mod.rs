//! The tokio loop that runs a mission, and what it shows of it.

mod snapshot;

pub use snapshot::*;
