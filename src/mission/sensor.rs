//! The `[sensor]` table.

use super::document::{Item, Result};
use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};

const KEYS: &[&str] = &[
    "kind",
    "range_m",
    "range_spread_m",
    "interval_s",
    "position_noise_m",
    "bearing_noise_deg",
    "course_noise_deg",
    "speed_noise_mps",
    "compass_noise_deg",
];

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum SensorKind {
    /// Position, course, speed and size.
    #[default]
    Ais,
    /// Range, bearing and the angle subtended.
    Radar,
}

/// Noises are standard deviations.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sensor {
    pub kind: SensorKind,
    /// From own ship to a contact's edge.
    pub range: Metres,
    /// Each contact has her own range, up to this much more or less.
    pub range_spread: Metres,
    pub interval: Seconds,
    pub position_noise: Metres,
    pub bearing_noise: Angle,
    pub course_noise: Angle,
    pub speed_noise: MetresPerSecond,
    pub compass_noise: Angle,
}

pub fn read(root: &Item) -> Result<Sensor> {
    let Some(table) = root.section("sensor", KEYS)? else {
        return Ok(Sensor { range: f64::INFINITY, ..Sensor::default() });
    };
    let up_to = |key, most| Ok(table.number_at(key, 0.0..=most)?.unwrap_or(0.0));
    let angle = |key| up_to(key, 30.0).map(Angle::from_degrees);
    let kinds = [("ais", SensorKind::Ais), ("radar", SensorKind::Radar)];
    Ok(Sensor {
        kind: table.choice_at("kind", &kinds)?.unwrap_or_default(),
        range: table.number_at("range_m", 0.0..=1e6)?.unwrap_or(f64::INFINITY),
        range_spread: up_to("range_spread_m", 1e6)?,
        interval: up_to("interval_s", 300.0)?,
        position_noise: up_to("position_noise_m", 1000.0)?,
        bearing_noise: angle("bearing_noise_deg")?,
        course_noise: angle("course_noise_deg")?,
        speed_noise: table.speed_at("speed_noise", 0.0..=10.0)?.unwrap_or(0.0),
        compass_noise: angle("compass_noise_deg")?,
    })
}
