//! The `[current]` table.

use rand::RngExt;

use super::item::Item;
use super::keys::{DEGREES, MissionKey, MissionTable, Number, key, number, table};
use super::{RandomStream, Result};
use crate::geometry::{Frame, Point, Vector};

pub const CURRENT: MissionKey<MissionTable> =
    key("current", table(&[&SET, &DRIFT]), "A current that is the same everywhere")
        .described_default("Still water");
const SET: MissionKey<Number> = key("set_deg", DEGREES, "The direction that the current flows towards")
    .described_default("Drawn from the seed");
const DRIFT: MissionKey<Number> = key("drift_mps", number(0.0..=10.0), "The speed of the current").required();

/// Reads the velocity of the water.
pub fn read(root: &Item, seed: u64, frame: &Frame) -> Result<Vector> {
    let Some(table) = root.table(CURRENT)? else { return Ok(Vector::ZERO) };
    let set =
        table.optional(SET)?.unwrap_or_else(|| RandomStream::Current.rng(seed).random_range(0.0..360.0));
    let drift = table.value(DRIFT)?;
    Ok(frame.direction(Point::ZERO, set).unit() * drift)
}
