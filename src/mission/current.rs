//! The `[current]` table.

use rand::RngExt;

use super::Chance;
use super::document::{Item, Result};
use crate::geometry::{Frame, Point, Vector};

/// The water's velocity, which is the same everywhere. With no set given, the seed draws one.
pub fn read(root: &Item, seed: u64, frame: &Frame) -> Result<Vector> {
    let Some(table) = root.section("current", &["set_deg", "drift_mps"])? else { return Ok(Vector::ZERO) };
    let set = table
        .number_at("set_deg", -360.0..=360.0)?
        .unwrap_or_else(|| Chance::Current.rng(seed).random_range(0.0..360.0));
    let drift = table.speed_at("drift", 0.0..=10.0)?.ok_or_else(|| table.error("drift_mps is missing"))?;
    Ok(frame.direction(Point::ZERO, set).unit() * drift)
}
