//! The `[sensor]` table.

use super::Result;
use super::item::Item;
use super::keys::{Choice, KeyList, MissionKey, MissionTable, Number, key, number, table};
use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};

pub const SENSOR: MissionKey<MissionTable> =
    key("sensor", table(KEYS), "[The range, rate and noise of the simulated sensor](#sensors)")
        .described_default("Everything is known exactly");
const KEYS: KeyList = &[
    &KIND,
    &RANGE,
    &RANGE_SPREAD,
    &INTERVAL,
    &POSITION_NOISE,
    &BEARING_NOISE,
    &COURSE_NOISE,
    &SPEED_NOISE,
    &COMPASS_NOISE,
    &OWN_POSITION_NOISE,
];
const KIND: MissionKey<Choice<SensorKind>> = key(
    "kind",
    Choice(&[("ais", SensorKind::Ais), ("radar", SensorKind::Radar)]),
    "AIS gives position, course, speed, heading and size. Radar gives the range to an edge and the bearings of both \
     sides, from which a circle is worked out",
)
.default(SensorKind::Ais);
const RANGE: MissionKey<Number> =
    key("range_m", DISTANCE, "The detection range, to a contact's edge").described_default("Unlimited");
const RANGE_SPREAD: MissionKey<Number> =
    key("range_spread_m", DISTANCE, "Each contact has its own detection range, up to this much more or less")
        .default(0.0);
const INTERVAL: MissionKey<Number> =
    key("interval_s", number(0.0..=300.0), "The time between reports. With 0, there is one every 0.1 s")
        .default(0.0);
const POSITION_NOISE: MissionKey<Number> =
    key("position_noise_m", number(0.0..=1000.0), "The noise east and north for AIS, and in range for radar")
        .default(0.0);
const BEARING_NOISE: MissionKey<Number> =
    key("bearing_noise_deg", ANGLE_NOISE, "The noise in a radar bearing").default(0.0);
const COURSE_NOISE: MissionKey<Number> =
    key("course_noise_deg", ANGLE_NOISE, "The noise in an AIS course").default(0.0);
const SPEED_NOISE: MissionKey<Number> =
    key("speed_noise_mps", number(0.0..=10.0), "The noise in an AIS speed").default(0.0);
const COMPASS_NOISE: MissionKey<Number> =
    key("compass_noise_deg", ANGLE_NOISE, "The noise in own ship's heading").default(0.0);
const OWN_POSITION_NOISE: MissionKey<Number> = key(
    "own_position_noise_m",
    number(0.0..=100.0),
    "The noise east and north in own ship's position. It wanders over about half a minute, as a satellite fix does",
)
.default(0.0);
const DISTANCE: Number = number(0.0..=1e6);
const ANGLE_NOISE: Number = number(0.0..=30.0);

/// What the simulated sensor reports about a contact.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum SensorKind {
    /// The contact's position, course, speed and size.
    #[default]
    Ais,
    /// The contact's range and bearing, and the angle that it subtends.
    Radar,
}

/// The settings of own ship's simulated sensor. Each noise is a standard deviation.
#[derive(Debug, Clone, Copy, Default)]
pub struct SensorSettings {
    pub kind: SensorKind,
    /// The detection range, from own ship to a contact's edge.
    pub range: Metres,
    /// Each contact has its own detection range, up to this much more or less than `range`.
    pub range_spread: Metres,
    /// The time between reports. Zero gives a report in every tick.
    pub interval: Seconds,
    pub position_noise: Metres,
    pub bearing_noise: Angle,
    pub course_noise: Angle,
    pub speed_noise: MetresPerSecond,
    pub compass_noise: Angle,
    pub own_position_noise: Metres,
}

pub fn read(root: &Item) -> Result<SensorSettings> {
    let table = root.get_or_empty(SENSOR).checked()?;
    Ok(SensorSettings {
        kind: table.value(KIND)?,
        range: table.optional(RANGE)?.unwrap_or(f64::INFINITY),
        range_spread: table.value(RANGE_SPREAD)?,
        interval: table.value(INTERVAL)?,
        position_noise: table.value(POSITION_NOISE)?,
        bearing_noise: Angle::from_degrees(table.value(BEARING_NOISE)?),
        course_noise: Angle::from_degrees(table.value(COURSE_NOISE)?),
        speed_noise: table.value(SPEED_NOISE)?,
        compass_noise: Angle::from_degrees(table.value(COMPASS_NOISE)?),
        own_position_noise: table.value(OWN_POSITION_NOISE)?,
    })
}
