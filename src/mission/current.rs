//! The `[current]` table.

use rand::RngExt;

use super::RandomStream;
use super::document::{Item, Result};
use crate::geometry::{Frame, Point, Vector};

/// The water's velocity, which is the same everywhere. With no set given, the seed draws one.
pub fn read(root: &Item, seed: u64, frame: &Frame) -> Result<Vector> {
    let Some(table) = root.section("current", &["set_deg", "drift_mps"])? else { return Ok(Vector::ZERO) };
    let set = table
        .degrees_at("set_deg")?
        .unwrap_or_else(|| RandomStream::Current.rng(seed).random_range(0.0..360.0));
    let drift = table.require_speed("drift", 0.0..=10.0)?;
    Ok(frame.direction(Point::ZERO, set).unit() * drift)
}
