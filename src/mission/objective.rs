//! The `[station]` and `[transit]` tables, which give own ship its objective.

use super::Result;
use super::item::Item;
use super::keys::{DEGREES, Flag, List, MissionKey, MissionTable, Number, key, list, number, table};
use super::positions::{POSITION, read_positions};
use super::vessels::MAX_WAYPOINTS;
use crate::autonomy::Objective;
use crate::autonomy::station::Station;
use crate::geometry::{Angle, Frame, Metres};
use crate::tick::MAX_DURATION;
use crate::vessel::Outline;

pub const STATION: MissionKey<MissionTable> = key(
    "station",
    table(&[&RANGE, &BEARING, &TOLERANCE, &KEEP_OFF, &HOLD]),
    "[Where own ship must stay, relative to the target](#station-or-transit)",
);
const RANGE: MissionKey<Number> = key(
    "range_m",
    number(1.0..=100_000.0),
    "The distance from the target's position. It must be over 1.1 × the distance at which the two hulls touch",
)
.required();
const BEARING: MissionKey<Number> =
    key("bearing_deg", DEGREES, "The direction from the target, clockwise from its bow").default(180.0);
const TOLERANCE: MissionKey<Number> = key(
    "tolerance_m",
    number(0.1..=100_000.0),
    "Own ship is [on station](handling.md#on-station) within this distance, 10° of the station's own course and 1 m/s of its speed. It may \
     not be over `range_m`",
)
.described_default("An eighth of the range");
const KEEP_OFF: MissionKey<Number> = key(
    "keep_off_m",
    number(0.0..=100_000.0),
    "No path passes nearer than this to the target, or to the centre line of a longer hull. It must be from half the sum \
     of the beams to 95% of `range_m`",
)
.described_default("[By the gap on station](handling.md#the-keep-off-area)");
pub const HOLD: MissionKey<Number> = key(
    "hold_s",
    number(0.0..=MAX_DURATION),
    "The mission succeeds after this long on station without a break",
)
.described_default("The mission runs to its end, and succeeds if station was taken");

pub const TRANSIT: MissionKey<MissionTable> = key(
    "transit",
    table(&[&WAYPOINTS, &ARRIVE, &FOLLOW_LEGS]),
    "[A passage through waypoints](#station-or-transit), in place of a target and a station",
);
pub const WAYPOINTS: MissionKey<List<MissionTable>> =
    key("waypoints", list(1..=MAX_WAYPOINTS, POSITION), "The positions that own ship must reach, in order")
        .required();
const ARRIVE: MissionKey<Number> =
    key("arrive_m", number(1.0..=100_000.0), "A waypoint is reached within this distance").described_default(
        "2 × `own.radius_m`, at least 20; `own.clearance_m` if own ship is live or recorded",
    );
const FOLLOW_LEGS: MissionKey<Flag> = key(
    "follow_legs",
    Flag,
    "Whether own ship [keeps to the straight line](avoidance.md#legs) between waypoints, and returns to it after a detour",
)
.default(false);

/// `own` and `target` are the two hulls, pointing north.
pub fn read_station(table: &Item, own: &Outline, target: &Outline) -> Result<Objective> {
    let range = table.value(RANGE)?;
    let station = Station {
        range,
        bearing: Angle::from_degrees(table.value(BEARING)?),
        tolerance: table.optional(TOLERANCE.at_most(range))?.unwrap_or(range / 8.0),
        keep_off: None,
    };
    if !station.has_room(target, own) {
        let touching = station.range_for_gap(0.0, target, own);
        let problem = format!("too close: on this bearing the two ships touch at {touching:.0} m");
        return Err(table.require(RANGE)?.error(problem));
    }
    let side_by_side = target.half_width() + own.half_width();
    let keep_off = table.optional(KEEP_OFF.at_least(side_by_side).at_most(0.95 * range))?;
    Ok(Objective::Station(Station { keep_off, ..station }))
}

pub fn read_transit(table: &Item, frame: &Frame, default_arrival_radius: Metres) -> Result<Objective> {
    Ok(Objective::Transit {
        waypoints: read_positions(&table.require(WAYPOINTS)?, frame)?.into(),
        arrival_radius: table.optional(ARRIVE)?.unwrap_or(default_arrival_radius),
        follows_legs: table.value(FOLLOW_LEGS)?,
    })
}
