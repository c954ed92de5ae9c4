//! How wide the zones are and how far ahead own ship looks, by the size of the ships.

use crate::geometry::{Metres, Seconds};
use crate::vessel::{VesselModel, ZoneRadii};

/// The published ranges of the rules of the road are for ships of about this length.
const SHIP_LENGTH: Metres = 160.0;
/// The zones round such a ship. With both ships' radii, the warning boundary is a little over half a mile.
const SHIP_MARGINS: [Metres; 3] = [240.0, 720.0, 240.0];
/// The ranges at which, between such ships, the rules begin to apply and the stand-on ship may act (Woerner).
const SHIP_STAGES: [Metres; 2] = [7000.0, 3000.0];
/// A vessel that turns wide, or is fast for her size, needs the room of a longer one.
const TURN_RADIUS_PER_LENGTH: f64 = 3.5;
const RUN_PER_LENGTH: Seconds = 2.5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AvoidanceSettings {
    /// The widths of the forbidden, warning and safe zones.
    pub margins: [Metres; 3],
    /// Whether a vessel under way has wider zones than those, by the size of the two ships.
    pub sized_zones: bool,
    pub colregs: bool,
    /// Own ship only steers, as survey work needs.
    pub hold_speed: bool,
    /// The least distance at which a buffer waypoint is put.
    pub buffer: Metres,
    radius: Metres,
    vessel: VesselModel,
}

impl AvoidanceSettings {
    /// The default settings for `vessel`, whose radius is `radius`.
    pub fn scaled(vessel: &VesselModel, radius: Metres) -> Self {
        Self {
            // These shares give about the paper's figures for the paper's vessel.
            margins: [0.125, 0.25, 0.25].map(|share| share * vessel.turn_radius),
            buffer: 5.0 * vessel.turn_radius,
            sized_zones: true,
            colregs: true,
            hold_speed: false,
            radius,
            vessel: *vessel,
        }
    }

    /// The paper's settings, which are the same for every vessel.
    pub fn paper(vessel: &VesselModel, radius: Metres) -> Self {
        Self {
            margins: [5.0, 10.0, 10.0],
            buffer: 200.0,
            sized_zones: false,
            colregs: false,
            ..Self::scaled(vessel, radius)
        }
    }

    /// The ranges of a meeting with a vessel of `length`, as a share of those between ships.
    /// Small craft pass at fewer of their own lengths, down to half as many.
    pub fn scale(&self, length: Metres) -> f64 {
        let VesselModel { turn_radius, cruise, .. } = self.vessel;
        let own = (2.0 * self.radius).max(turn_radius / TURN_RADIUS_PER_LENGTH).max(cruise * RUN_PER_LENGTH);
        let share = own.max((own * length).sqrt()) / SHIP_LENGTH;
        share * share.clamp(0.5, 1.0)
    }

    /// The ranges at which the rules begin to apply, and at which the stand-on ship may act.
    pub fn stages(&self, length: Metres) -> [Metres; 2] {
        SHIP_STAGES.map(|range| range * self.scale(length))
    }

    /// The radii of the obstacle, forbidden, warning and safe boundaries round a circle of `radius`.
    /// `under_way` is the length of the vessel that it stands for, if she is moving.
    pub fn zones(&self, radius: Metres, under_way: Option<Metres>) -> ZoneRadii {
        let scale = under_way.filter(|_| self.sized_zones).map_or(0.0, |length| self.scale(length));
        let [forbidden, warning, safe] =
            [0, 1, 2].map(|zone| self.margins[zone].max(scale * SHIP_MARGINS[zone]));
        ZoneRadii { obstacle: 0.0, forbidden, warning: forbidden + warning, safe: forbidden + warning + safe }
            .map(|margin| self.radius + radius + margin)
    }

    /// How long before own ship would enter a zone she acts: time enough to open `distance` by a moderate turn.
    pub fn horizon(&self, distance: Metres) -> Seconds {
        let VesselModel { turn_radius, cruise, characteristics: figures, .. } = self.vessel;
        (4.0 * distance).max(9.0 * turn_radius) / cruise + 5.0 * figures.response
    }
}
