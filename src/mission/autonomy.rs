//! The `[planner]` and `[avoidance]` tables. Their defaults depend on own ship and on the profile.

use super::Result;
use super::item::Item;
use super::keys::{Choice, Flag, List, MissionKey, MissionTable, Number, key, list, number, table};
use super::links::AUTOPILOT;
use crate::autonomy::Profile;
use crate::autonomy::avoidance::AvoidanceSettings;
use crate::autonomy::route::{AimMethod, IterationMethod, RefineScope, RouteSettings, SearchMethod};
use crate::geometry::Metres;
use crate::vessel::VesselModel;

pub const PLANNER: MissionKey<MissionTable> = key(
    "planner",
    table(&[&SEARCH, &ITERATION, &REFINE, &AIM, &WINDOW]),
    "Selects the route planner's [baselines](methods.md#intercept-baselines)",
);
const SEARCH: MissionKey<Choice<SearchMethod>> = key(
    "search",
    Choice(&[
        ("taut", SearchMethod::Taut),
        ("simplified", SearchMethod::Simplified),
        ("plain", SearchMethod::Plain),
    ]),
    "How the path on the grid is shortened",
)
.described_default("`\"taut\"`; `\"simplified\"` in the paper's profile");
const ITERATION: MissionKey<Choice<IterationMethod>> = key(
    "iteration",
    Choice(&[
        ("resumed", IterationMethod::Resumed),
        ("rrsip", IterationMethod::Rrsip),
        ("fresh", IterationMethod::Fresh),
    ]),
    "How the search is repeated for each new estimate of the rendezvous",
)
.described_default("`\"resumed\"`; `\"rrsip\"` in the paper's profile");
const REFINE: MissionKey<Choice<RefineScope>> = key(
    "refine",
    Choice(&[("local", RefineScope::Local), ("whole", RefineScope::Whole)]),
    "How much of the route is made steerable",
)
.described_default("`\"local\"`");
const AIM: MissionKey<Choice<AimMethod>> = key(
    "aim",
    Choice(&[("intercept", AimMethod::Intercept), ("pursuit", AimMethod::Pursuit)]),
    "Whether to aim at where the station will be, or at where it is",
)
.described_default("`\"intercept\"`");
const WINDOW: MissionKey<Number> =
    key("window_m", number(1.0..=100_000.0), "The distance that is searched on each side of a turning point")
        .described_default("6 turning radii; 940 in the paper's profile");

pub const AVOIDANCE: MissionKey<MissionTable> = key(
    "avoidance",
    table(&[&COLREGS, &MARGINS, &HOLD_SPEED]),
    "[How contacts are avoided](#avoidance-and-planning)",
);
const COLREGS: MissionKey<Flag> =
    key("colregs", Flag, "Whether own ship keeps the rules of the road. The paper's profile cannot")
        .described_default("`true`");
const MARGINS: MissionKey<List<Number>> = key(
    "margins_m",
    list(3..=3, number(0.0..=10_000.0)),
    "The widths of the forbidden, warning and safe zones",
)
.described_default("[By the size of the ships](avoidance.md#zones)");
const HOLD_SPEED: MissionKey<Flag> = key("hold_speed", Flag, "Whether own ship avoids by steering alone")
    .described_default("`false`; `true` with an `[autopilot]`");

pub const VISIBILITY: MissionKey<Number> = key(
    "visibility_m",
    number(0.0..=1_000_000.0),
    "Vessels beyond this range are not in sight, and [Rule 19](avoidance.md#rules-of-the-road) applies to them",
)
.described_default("Unlimited");

pub fn read_planner(root: &Item, vessel: &VesselModel, profile: Profile) -> Result<RouteSettings> {
    let default = profile.route_settings(vessel);
    let Some(table) = root.table(PLANNER)? else { return Ok(default) };
    Ok(RouteSettings {
        search: table.optional(SEARCH)?.unwrap_or(default.search),
        iteration: table.optional(ITERATION)?.unwrap_or(default.iteration),
        refine: table.optional(REFINE)?.unwrap_or(default.refine),
        aim: table.optional(AIM)?.unwrap_or(default.aim),
        window: table.optional(WINDOW)?.unwrap_or(default.window),
    })
}

pub fn read_avoidance(
    root: &Item,
    vessel: &VesselModel,
    radius: Metres,
    profile: Profile,
    warnings: &mut Vec<String>,
) -> Result<AvoidanceSettings> {
    let mut settings = profile.avoidance_settings(vessel, radius);
    // An autopilot can only steer.
    settings.hold_speed = root.has(AUTOPILOT);
    settings.visibility = root.optional(VISIBILITY)?.unwrap_or(settings.visibility);
    let Some(table) = root.table(AVOIDANCE)? else { return Ok(settings) };
    settings.hold_speed = table.optional(HOLD_SPEED)?.unwrap_or(settings.hold_speed);
    match table.optional(COLREGS)? {
        Some(true) if profile == Profile::Paper => {
            warnings.push("avoidance.colregs has no effect: the paper's method does not know them".into())
        }
        given => settings.colregs = given.unwrap_or(settings.colregs),
    }
    settings.scales_zones = settings.colregs && !table.has(MARGINS);
    for (margin, width) in settings.min_zone_widths.iter_mut().zip(table.list(MARGINS)?) {
        *margin = width.read()?;
    }
    Ok(settings)
}
