//! The `[station]` and `[transit]` tables, which give own ship its objective.

use super::Result;
use super::item::Item;
use super::keys::{DEGREES, List, MissionKey, MissionTable, Number, key, list, number, table};
use super::positions::{POSITION, read_positions};
use super::vessels::MAX_WAYPOINTS;
use crate::autonomy::Objective;
use crate::autonomy::station::Station;
use crate::geometry::{Angle, Frame, Metres};
use crate::tick::MAX_DURATION;

pub const STATION: MissionKey<MissionTable> = key(
    "station",
    table(&[&RANGE, &BEARING, &TOLERANCE, &KEEP_OFF, &HOLD]),
    "[Where own ship must stay, relative to the target](#station-or-transit)",
);
const RANGE: MissionKey<Number> = key(
    "range_m",
    number(1.0..=100_000.0),
    "The distance from the target. It must be over 1.1 × the sum of the two ships' radii",
)
.required();
const BEARING: MissionKey<Number> =
    key("bearing_deg", DEGREES, "The direction from the target, clockwise from its bow").default(180.0);
const TOLERANCE: MissionKey<Number> = key(
    "tolerance_m",
    number(0.1..=100_000.0),
    "Own ship is on station within this distance, 10° of the target's course and 1 m/s of its speed. It may \
     not be over `range_m`",
)
.described_default("An eighth of the range");
const KEEP_OFF: MissionKey<Number> = key(
    "keep_off_m",
    number(0.0..=100_000.0),
    "No path passes nearer the target than this. It must be from the sum of the radii to 95% of `range_m`",
)
.described_default("40% of the range, or more for large ships");
pub const HOLD: MissionKey<Number> = key(
    "hold_s",
    number(0.0..=MAX_DURATION),
    "The mission succeeds after this long on station without a break",
)
.described_default("The mission runs to its end, and succeeds if station was taken");

pub const TRANSIT: MissionKey<MissionTable> = key(
    "transit",
    table(&[&WAYPOINTS, &ARRIVE]),
    "[A passage through waypoints](#station-or-transit), in place of a target and a station",
);
pub const WAYPOINTS: MissionKey<List<MissionTable>> =
    key("waypoints", list(1..=MAX_WAYPOINTS, POSITION), "The positions that own ship must reach, in order")
        .required();
const ARRIVE: MissionKey<Number> =
    key("arrive_m", number(1.0..=100_000.0), "A waypoint is reached within this distance").described_default(
        "2 × `own.radius_m`, at least 20; `own.clearance_m` if own ship is live or recorded",
    );

/// `touching` is the distance at which own ship and the target touch: the sum of their radii.
pub fn read_station(table: &Item, touching: Metres) -> Result<Objective> {
    let range = table.value(RANGE)?;
    if range <= 1.1 * touching {
        let problem = format!("too close: the two ships touch at {touching:.0} m, the sum of their radius_m");
        return Err(table.require(RANGE)?.error(problem));
    }
    Ok(Objective::Station(Station {
        range,
        bearing: Angle::from_degrees(table.value(BEARING)?),
        tolerance: table.optional(TOLERANCE.at_most(range))?.unwrap_or(range / 8.0),
        keep_off: table
            .optional(KEEP_OFF.at_least(touching).at_most(0.95 * range))?
            .unwrap_or((0.4 * range).max(touching + (range - touching) / 4.0)),
    }))
}

pub fn read_transit(table: &Item, frame: &Frame, default_arrival_radius: Metres) -> Result<Objective> {
    Ok(Objective::Transit {
        waypoints: read_positions(&table.require(WAYPOINTS)?, frame)?.into(),
        arrival_radius: table.optional(ARRIVE)?.unwrap_or(default_arrival_radius),
    })
}
