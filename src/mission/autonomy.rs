//! The `[station]`, `[planner]` and `[avoidance]` tables, with defaults scaled to the vessel and the profile.

use super::document::{Item, Result};
use crate::autonomy::route::{Aim, Iteration, Refine, Search};
use crate::autonomy::station::Station;
use crate::autonomy::{Profile, avoidance, route};
use crate::geometry::{Angle, Metres};
use crate::vessel::VesselModel;

pub const STATION_KEYS: &[&str] = &["range_m", "bearing_deg", "tolerance_m", "keep_off_m", "hold_s"];

/// `touching` is the sum of own ship's radius and the target's.
pub fn station(table: &Item, touching: Metres) -> Result<Station> {
    let range_item = table.require("range_m")?;
    let range = range_item.number(1.0..=100_000.0)?;
    if range <= 1.1 * touching {
        return Err(range_item
            .error(format!("too close: the two ships touch at {touching:.0} m, the sum of their radius_m")));
    }
    Ok(Station {
        range,
        bearing: Angle::from_degrees(table.degrees_at("bearing_deg")?.unwrap_or(180.0)),
        tolerance: table.number_at("tolerance_m", 0.1..=range)?.unwrap_or(range / 8.0),
        keep_off: table
            .number_at("keep_off_m", touching..=0.95 * range)?
            .unwrap_or((0.4 * range).max(touching + (range - touching) / 4.0)),
    })
}

pub fn planner(root: &Item, vessel: &VesselModel, profile: Profile) -> Result<route::RouteSettings> {
    let usual = profile.route_settings(vessel);
    let Some(table) = root.section("planner", &["search", "iteration", "refine", "aim", "window_m"])? else {
        return Ok(usual);
    };
    let searches = [("taut", Search::Taut), ("simplified", Search::Simplified), ("plain", Search::Plain)];
    let iterations =
        [("resumed", Iteration::Resumed), ("rrsip", Iteration::Rrsip), ("fresh", Iteration::Fresh)];
    Ok(route::RouteSettings {
        search: table.choice_at("search", &searches)?.unwrap_or(usual.search),
        iteration: table.choice_at("iteration", &iterations)?.unwrap_or(usual.iteration),
        refine: table
            .choice_at("refine", &[("local", Refine::Local), ("whole", Refine::Whole)])?
            .unwrap_or(usual.refine),
        aim: table
            .choice_at("aim", &[("intercept", Aim::Intercept), ("pursuit", Aim::Pursuit)])?
            .unwrap_or(usual.aim),
        window: table.number_at("window_m", 1.0..=100_000.0)?.unwrap_or(usual.window),
    })
}

pub fn avoidance(
    root: &Item,
    vessel: &VesselModel,
    radius: Metres,
    profile: Profile,
    warnings: &mut Vec<String>,
) -> Result<avoidance::AvoidanceSettings> {
    let mut settings = profile.avoidance_settings(vessel, radius);
    // An autopilot can only steer.
    settings.hold_speed = root.get("autopilot").is_some();
    let Some(table) = root.section("avoidance", &["colregs", "margins_m", "hold_speed"])? else {
        return Ok(settings);
    };
    settings.hold_speed = table.flag_at("hold_speed")?.unwrap_or(settings.hold_speed);
    match table.flag_at("colregs")? {
        Some(true) if profile == Profile::Paper => {
            warnings.push("avoidance.colregs has no effect: the paper's method does not know them".into())
        }
        wanted => settings.colregs = wanted.unwrap_or(settings.colregs),
    }
    settings.sized_zones = settings.colregs && table.get("margins_m").is_none();
    if let Some(widths) = table.get("margins_m") {
        for (margin, width) in settings.margins.iter_mut().zip(widths.list(3..=3)?) {
            *margin = width.number(0.0..=10_000.0)?;
        }
    }
    Ok(settings)
}
