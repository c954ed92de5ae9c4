//! The `[own]` and `[own.model]` tables.

use std::sync::Arc;

use super::item::Item;
use super::keys::{
    Choice, DEGREES, Flag, Integer, KeyList, MissionKey, MissionTable, Number, OrTable, key, number, table,
};
use super::source::MissionFiles;
use super::{Result, positions, recorded};
use crate::formats::tracks::{VesselSelector, VesselTrack};
use crate::geometry::{Angle, Metres, MetresPerSecond};
use crate::vessel::{Dynamics, Norrbin, Outline, VesselModel, typical_beam};

/// The smallest default clearance of a live or recorded ship, whose position and steering are less exact than a
/// simulated ship's.
const MIN_REAL_CLEARANCE: Metres = 50.0;
const DEFAULT_KINEMATIC_SPEED: MetresPerSecond = 6.0;

pub const OWN: MissionKey<MissionTable> = key("own", table(OWN_KEYS), "[Own ship](#own-ship)")
    .required_unless("the mission is live or has only a deck");
const OWN_KEYS: KeyList = &[
    &MODEL,
    &MODEL_ERROR,
    &POSITION,
    &HEADING,
    &SPEED,
    &HULL_LENGTH,
    &BEAM,
    &RADIUS,
    &CLEARANCE,
    &DRAFT,
    &UNDER_KEEL,
    &TRACK,
    &LIVE,
    &MMSI,
];
const MODEL: MissionKey<OrTable<Choice<Dynamics>>> = key(
    "model",
    OrTable { plain: BUILT_IN_MODELS, table: table(MODEL_KEYS) },
    "How own ship manoeuvres: [a built-in model](methods.md#vessels), or [your own figures](#your-own-vessel)",
)
.described_default("`\"patrol\"`; `\"boat\"` if own ship is live or recorded");
const BUILT_IN_MODELS: Choice<Dynamics> = Choice(&[
    ("kinematic", Dynamics::Kinematic),
    ("patrol", Dynamics::Patrol),
    ("boat", Dynamics::Boat),
    ("cargo", Dynamics::Cargo),
]);
pub const MODEL_ERROR: MissionKey<Number> = key(
    "model_error",
    number(0.0..=0.9),
    "The simulated ship's turning, lag and acceleration each [differ from the model](methods.md#vessels) by up to \
     this share, drawn from the seed",
)
.default(0.0);
pub const POSITION: MissionKey<MissionTable> =
    key("position", positions::POSITION, "The position at the start")
        .required_unless("own ship is live or recorded");
pub const HEADING: MissionKey<Number> = key("heading_deg", DEGREES, "The true heading at the start")
    .described_default("Towards the target or the first waypoint");
const SPEED: MissionKey<Number> =
    key("speed_mps", SPEEDS, "The speed at the start, and the highest that own ship will use")
        .described_default("The model's top speed; 6 for `kinematic`");
const HULL_LENGTH: MissionKey<Number> = key(
    "length_m",
    number(0.2..=2000.0),
    "The length of the [hull](handling.md#hulls). It does not change how own ship manoeuvres",
)
.described_default("The model's length");
const BEAM: MissionKey<Number> =
    key("beam_m", number(0.1..=1000.0), "The beam of the hull. It may not be over the length")
        .described_default("The model's beam, or one that suits `length_m`");
const RADIUS: MissionKey<Number> = key(
    "radius_m",
    number(0.1..=1000.0),
    "Given alone, it makes own ship a disc. Zones and other defaults are sized from it",
)
.described_default("Half the length");
const CLEARANCE: MissionKey<Number> = key(
    "clearance_m",
    number(1.0..=10_000.0),
    "The distance to keep from own ship's centre to hazards and the chart's edge",
)
.described_default("4 × `radius_m`, at least 1; at least 50 if own ship is live or recorded");
pub const DRAFT: MissionKey<Number> =
    key("draft_m", number(0.0..=50.0), "The draught, for charts that have [depths](charts.md#hazards)")
        .described_default("A twentieth of the model's length, with a warning");
const UNDER_KEEL: MissionKey<Number> =
    key("under_keel_m", number(0.0..=50.0), "The depth of water to keep under the keel")
        .described_default("A tenth of the draught, at least 0.5");
pub const TRACK: MissionKey<MissionTable> = key(
    "track",
    recorded::TRACK,
    "Own ship follows this [recorded track](#recorded-tracks), and is only [advised](aboard.md#advice). It then \
     needs no goal",
);
pub const LIVE: MissionKey<Flag> =
    key("live", Flag, "Whether own ship's position comes from the [live sources](tracks.md#live-data)")
        .described_default("`true` if there are sources and no `track`");
pub const MMSI: MissionKey<Integer<u32>> =
    key("mmsi", recorded::MMSI_RANGE, "Own ship's MMSI, so that its live AIS reports do not make a contact");
const SPEEDS: Number = number(0.2..=60.0);

const MODEL_KEYS: KeyList =
    &[&LENGTH, &TOP_SPEED, &GAIN, &TIME_CONSTANT, &CUBIC, &MAX_RUDDER, &RUDDER_RATE, &ACCELERATION];
pub const LENGTH: MissionKey<Number> = key("length_m", number(1.0..=500.0), "The length overall").required();
const TOP_SPEED: MissionKey<Number> = key("top_speed_mps", SPEEDS, "The speed at full thrust").required();
const GAIN: MissionKey<Number> = key("gain_per_s", number(0.005..=10.0), "Nomoto's gain, K").required();
const TIME_CONSTANT: MissionKey<Number> =
    key("time_constant_s", number(0.5..=600.0), "Nomoto's time constant, T").required();
const CUBIC: MissionKey<Number> = key(
    "cubic_s2",
    number(0.0..=5000.0),
    "Norrbin's cubic term, n₃. Multiply by 3282.8 if yours is for r in °/s",
)
.default(0.0);
const MAX_RUDDER: MissionKey<Number> =
    key("max_rudder_deg", number(5.0..=60.0), "The largest rudder angle to either side").default(30.0);
const RUDDER_RATE: MissionKey<Number> =
    key("rudder_rate_deg_s", number(0.5..=90.0), "How fast the rudder moves").default(5.0);
const ACCELERATION: MissionKey<Number> =
    key("acceleration_mps2", number(0.001..=10.0), "The acceleration from rest at full ahead")
        .described_default("Top speed² ÷ 5 lengths, at most 3");

/// Own ship's model and size, and the room that it needs.
pub struct OwnShipSettings {
    pub vessel: VesselModel,
    pub radius: Metres,
    /// The distance to keep from own ship's centre to hazards.
    pub clearance: Metres,
    /// The draught plus the under-keel clearance.
    pub safe_depth: Metres,
}

/// Reads own ship's recorded track, if the `own` table names one.
pub fn read_track(
    own: &Item,
    files: &mut MissionFiles,
    warnings: &mut Vec<String>,
) -> Result<Option<Arc<VesselTrack>>> {
    let Some(table) = own.table(TRACK)? else { return Ok(None) };
    // A speed is still allowed: it is the highest that own ship is advised to make.
    recorded::refuse_motion_keys(own, &[&POSITION, &HEADING])?;
    recorded::read_track(&table, VesselSelector::Name("own".into()), files, warnings).map(Some)
}

/// `is_real` says whether own ship is live or recorded.
pub fn read(own: &Item, is_real: bool, warnings: &mut Vec<String>) -> Result<OwnShipSettings> {
    let model = match own.get(MODEL) {
        Some(model) => match model.as_table()? {
            Some(table) => Dynamics::Custom(read_custom_model(&table)?),
            None => model.as_plain().read()?,
        },
        None if is_real => Dynamics::Boat,
        None => Dynamics::Patrol,
    };
    let characteristics = model.characteristics();
    let top_speed = characteristics.top_speed;
    let default_speed = if model == Dynamics::Kinematic { DEFAULT_KINEMATIC_SPEED } else { top_speed };
    let speed = own.optional(SPEED)?.unwrap_or(default_speed);
    if speed > 1.005 * top_speed {
        warnings.push(format!(
            "own ship's model makes at most {top_speed} m/s, so she will not make {speed:.2} m/s"
        ));
    }
    let outline = read_outline(own, &model)?;
    let radius = own.optional(RADIUS)?.unwrap_or(outline.length() / 2.0);
    let draft = own.optional(DRAFT)?.unwrap_or(characteristics.length / 20.0);
    let under_keel = own.optional(UNDER_KEEL)?.unwrap_or((draft / 10.0).max(0.5));
    let min_default_clearance = if is_real { MIN_REAL_CLEARANCE } else { CLEARANCE.kind.min };
    Ok(OwnShipSettings {
        vessel: VesselModel::new(model, speed.min(top_speed)).with_outline(outline),
        radius,
        // The sum is rounded to millimetres, so that 4.9 + 0.5 is not more than a charted depth of 5.4.
        safe_depth: (1000.0 * (draft + under_keel)).round() / 1000.0,
        clearance: own.optional(CLEARANCE)?.unwrap_or((4.0 * radius).max(min_default_clearance)),
    })
}

fn read_outline(own: &Item, model: &Dynamics) -> Result<Outline> {
    let given_length = own.optional(HULL_LENGTH)?;
    let length = given_length.unwrap_or(model.characteristics().length);
    Ok(match (given_length, own.optional(BEAM.at_most(length))?, own.optional(RADIUS)?) {
        (None, None, Some(radius)) => Outline::disc(radius),
        (None, None, None) => Outline::hull(length, Some(model.characteristics().beam)),
        (_, beam, _) => Outline::hull(length, beam.or(Some(typical_beam(length)))),
    })
}

fn read_custom_model(table: &Item) -> Result<Norrbin> {
    let length = table.value(LENGTH)?;
    let top_speed = table.value(TOP_SPEED)?;
    Ok(Norrbin {
        length,
        top_speed,
        gain: table.value(GAIN)?,
        time_constant: table.value(TIME_CONSTANT)?,
        cubic: table.value(CUBIC)?,
        max_rudder: Angle::from_degrees(table.value(MAX_RUDDER)?),
        rudder_rate: Angle::from_degrees(table.value(RUDDER_RATE)?),
        acceleration: table
            .optional(ACCELERATION)?
            .unwrap_or((top_speed * top_speed / (5.0 * length)).min(3.0)),
    })
}
