//! The settings of collision avoidance: zone widths and look-ahead times, scaled to the size of the ships.

use crate::geometry::{Metres, Seconds};
use crate::vessel::{ReducedModel, VesselModel, ZoneRadii};

/// The length of the reference ship. Published ranges for the COLREGs are for ships of about this length.
const REFERENCE_LENGTH: Metres = 160.0;
/// The zone widths for two reference ships. With both ships' radii, they put the warning boundary at a little over
/// half a nautical mile.
const REFERENCE_WIDTHS: ZoneWidths = ZoneWidths { forbidden: 240.0, warning: 720.0, safe: 240.0 };
/// The ranges for two reference ships, from a public evaluator that follows Woerner et al. (2019). Its
/// stand-on vessel may act at 3,000 m, and own ship waits a little longer.
const REFERENCE_RANGES: ColregsRanges = ColregsRanges { rules_apply: 7000.0, stand_on_may_act: 2750.0 };
/// Water is open if it is this many times as wide as the zones round a vessel of own ship's size. For a ship of 160 m
/// that is 6.5 NM.
const OPEN_WATER_ZONES: f64 = 10.0;
/// Narrower water than this is a harbour or a river for a vessel of any size.
const MIN_OPEN_WATER_WIDTH: Metres = 7000.0;
/// Own ship needs more room if she turns wide. Her length counts as at least her turning radius divided by this.
const TURN_RADIUS_PER_LENGTH: f64 = 3.5;
/// Own ship also needs more room if she is fast. Her length counts as at least the distance that she runs in this time.
const TIME_TO_RUN_ONE_LENGTH: Seconds = 2.5;

/// The width of each zone round an obstacle, from the innermost to the outermost.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ZoneWidths {
    pub forbidden: Metres,
    pub warning: Metres,
    pub safe: Metres,
}

impl ZoneWidths {
    pub fn total(self) -> Metres {
        self.forbidden + self.warning + self.safe
    }

    /// The widths in the order of the mission key `avoidance.margins_m`.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Metres> {
        [&mut self.forbidden, &mut self.warning, &mut self.safe].into_iter()
    }
}

/// The ranges between two vessels at which the stages of a COLREGs encounter begin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ColregsRanges {
    pub rules_apply: Metres,
    /// The range within which Rule 17 allows the stand-on vessel to act.
    pub stand_on_may_act: Metres,
}

/// The settings of the local planner: the mission's `[avoidance]` table, with the defaults of its profile.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AvoidanceSettings {
    /// The zone widths round a fixed obstacle. They are also the minimum for a moving one.
    pub min_zone_widths: ZoneWidths,
    /// Whether the zones of a moving vessel grow beyond `margins` with the size of the two ships.
    pub scales_zones: bool,
    /// Whether own ship follows the COLREGs.
    pub colregs: bool,
    /// Whether own ship avoids by steering alone, with no change of speed, as survey work needs.
    pub hold_speed: bool,
    /// The minimum distance from own ship to a new buffer waypoint.
    pub buffer_distance: Metres,
    /// The range beyond which vessels are not in sight, so that Rule 19 applies.
    pub visibility: Metres,
    /// The model with which manoeuvres are simulated.
    pub model: ReducedModel,
    /// Own ship's radius.
    radius: Metres,
    vessel: VesselModel,
}

impl AvoidanceSettings {
    /// The default settings for `vessel`, whose radius is `radius`.
    pub fn scaled(vessel: &VesselModel, radius: Metres) -> Self {
        Self {
            // These shares give about the paper's figures for the paper's vessel.
            min_zone_widths: ZoneWidths {
                forbidden: 0.125 * vessel.turn_radius,
                warning: 0.25 * vessel.turn_radius,
                safe: 0.25 * vessel.turn_radius,
            },
            buffer_distance: 5.0 * vessel.turn_radius,
            scales_zones: true,
            colregs: true,
            hold_speed: false,
            visibility: f64::INFINITY,
            model: ReducedModel::measure(vessel),
            radius,
            vessel: *vessel,
        }
    }

    /// The paper's settings, which are the same for every vessel.
    pub fn paper(vessel: &VesselModel, radius: Metres) -> Self {
        Self {
            min_zone_widths: ZoneWidths { forbidden: 5.0, warning: 10.0, safe: 10.0 },
            buffer_distance: 200.0,
            scales_zones: false,
            colregs: false,
            ..Self::scaled(vessel, radius)
        }
    }

    /// The factor by which the reference ranges are scaled for an encounter with a vessel of `length`. It is
    /// proportional to the vessels' size, and is then reduced by up to a half for small craft, which pass closer.
    pub fn scale(&self, length: Metres) -> f64 {
        let VesselModel { turn_radius, cruise_speed, .. } = self.vessel;
        let own_size = (2.0 * self.radius)
            .max(turn_radius / TURN_RADIUS_PER_LENGTH)
            .max(cruise_speed * TIME_TO_RUN_ONE_LENGTH);
        let share = own_size.max((own_size * length).sqrt()) / REFERENCE_LENGTH;
        share * share.clamp(0.5, 1.0)
    }

    /// The COLREGs ranges for an encounter with a vessel of `length`.
    pub fn colregs_ranges(&self, length: Metres) -> ColregsRanges {
        let scale = self.scale(length);
        ColregsRanges {
            rules_apply: REFERENCE_RANGES.rules_apply * scale,
            stand_on_may_act: REFERENCE_RANGES.stand_on_may_act * scale,
        }
    }

    /// The zones round a circle of `radius`. If the circle is a moving vessel, `length_if_moving` is that vessel's
    /// length.
    pub fn zones(&self, radius: Metres, length_if_moving: Option<Metres>) -> ZoneRadii {
        let scale = length_if_moving.filter(|_| self.scales_zones).map_or(0.0, |length| self.scale(length));
        let forbidden = self.min_zone_widths.forbidden.max(scale * REFERENCE_WIDTHS.forbidden);
        let warning = self.min_zone_widths.warning.max(scale * REFERENCE_WIDTHS.warning);
        let safe = self.min_zone_widths.safe.max(scale * REFERENCE_WIDTHS.safe);
        ZoneRadii { obstacle: 0.0, forbidden, warning: forbidden + warning, safe: forbidden + warning + safe }
            .map(|margin| self.radius + radius + margin)
    }

    /// The width of water in which own ship keeps the passing distances of the open sea.
    pub fn open_water_width(&self) -> Metres {
        MIN_OPEN_WATER_WIDTH.max(OPEN_WATER_ZONES * self.scale(0.0) * REFERENCE_WIDTHS.total())
    }

    /// The horizon: how long before entering a zone own ship acts. It is enough time to move `distance` sideways
    /// with a moderate turn.
    pub fn horizon(&self, distance: Metres) -> Seconds {
        let VesselModel { turn_radius, cruise_speed, characteristics, .. } = self.vessel;
        (4.0 * distance).max(9.0 * turn_radius) / cruise_speed + 5.0 * characteristics.response_time
    }
}
