//! The `[own]` table.

use super::document::{Item, Result};
use crate::geometry::{Angle, Metres};
use crate::vessel::{Dynamics, Norrbin, VesselModel};

pub const KEYS: &[&str] = &[
    "model",
    "position",
    "heading_deg",
    "speed_mps",
    "radius_m",
    "clearance_m",
    "draft_m",
    "under_keel_m",
    "track",
    "live",
    "mmsi",
];
const MODELS: &[(&str, Dynamics)] = &[
    ("kinematic", Dynamics::Kinematic),
    ("patrol", Dynamics::Patrol),
    ("boat", Dynamics::Boat),
    ("cargo", Dynamics::Cargo),
];
const MODEL_KEYS: &[&str] = &[
    "length_m",
    "top_speed_mps",
    "gain_per_s",
    "time_constant_s",
    "cubic_s2",
    "max_rudder_deg",
    "rudder_rate_deg_s",
    "acceleration_mps2",
];

pub struct OwnVessel {
    pub vessel: VesselModel,
    pub radius: Metres,
    pub clearance: Metres,
    /// Her draught and the water that she wants under her keel.
    pub safe_depth: Metres,
}

/// A real vessel's position, and her helmsman, are not as exact as a simulated one's.
const LEAST_REAL_CLEARANCE: Metres = 50.0;

/// `is_real` if she is live or recorded.
pub fn read(own: &Item, is_real: bool, warnings: &mut Vec<String>) -> Result<OwnVessel> {
    let model = match own.get("model").filter(Item::is_table) {
        Some(figures) => Dynamics::Custom(custom_model(&figures.table(MODEL_KEYS)?)?),
        None => {
            own.choice_at("model", MODELS)?.unwrap_or(if is_real { Dynamics::Boat } else { Dynamics::Patrol })
        }
    };
    let figures = model.characteristics();
    let usual = if model == Dynamics::Kinematic { 6.0 } else { figures.top_speed };
    let speed = own.speed_at("speed", 0.2..=60.0)?.unwrap_or(usual);
    if speed > 1.005 * figures.top_speed {
        warnings.push(format!(
            "own ship's model makes at most {} m/s, so she will not make {speed:.2} m/s",
            figures.top_speed
        ));
    }
    let radius = own.number_at("radius_m", 0.1..=1000.0)?.unwrap_or(figures.length / 2.0);
    let draft = own.number_at("draft_m", 0.0..=50.0)?.unwrap_or(figures.length / 20.0);
    let under_keel = own.number_at("under_keel_m", 0.0..=50.0)?.unwrap_or((draft / 10.0).max(0.5));
    Ok(OwnVessel {
        vessel: VesselModel::new(model, speed.min(figures.top_speed)),
        radius,
        // In whole millimetres, so that 4.9 and 0.5 make no more than a charted 5.4.
        safe_depth: (1000.0 * (draft + under_keel)).round() / 1000.0,
        clearance: own.number_at("clearance_m", 1.0..=10_000.0)?.unwrap_or((4.0 * radius).max(if is_real {
            LEAST_REAL_CLEARANCE
        } else {
            1.0
        })),
    })
}

fn custom_model(figures: &Item) -> Result<Norrbin> {
    let length = figures.require("length_m")?.number(1.0..=500.0)?;
    let top_speed = figures.require_speed("top_speed", 0.2..=60.0)?;
    Ok(Norrbin {
        length,
        top_speed,
        gain: figures.require("gain_per_s")?.number(0.005..=10.0)?,
        time_constant: figures.require("time_constant_s")?.number(0.5..=600.0)?,
        cubic: figures.number_at("cubic_s2", 0.0..=5000.0)?.unwrap_or(0.0),
        max_rudder: Angle::from_degrees(figures.number_at("max_rudder_deg", 5.0..=60.0)?.unwrap_or(30.0)),
        rudder_rate: Angle::from_degrees(figures.number_at("rudder_rate_deg_s", 0.5..=90.0)?.unwrap_or(5.0)),
        acceleration: (figures.number_at("acceleration_mps2", 0.001..=10.0)?)
            .unwrap_or((top_speed * top_speed / (5.0 * length)).min(3.0)),
    })
}
