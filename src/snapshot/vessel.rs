//! Another vessel, as she lies from own ship.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{OwnShip, Trail};
use crate::avoidance::{Obstacle, Role, Settings, Zone};
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Seconds, Vector};
use crate::traffic::{Contact, ContactId};
use crate::vessel::ShipState;

/// Nobody holds a course so exactly that a later one is in any zone.
const FURTHEST_CPA: Seconds = 3600.0;
/// Less than a report's rounding can make.
const SAME_VELOCITY: MetresPerSecond = 0.05;

/// A vessel or rock as the autonomy believes it to be now.
#[derive(Debug, Clone)]
pub struct VesselView {
    pub id: ContactId,
    pub name: Arc<str>,
    pub position: Point,
    pub course: Angle,
    pub speed: MetresPerSecond,
    pub report_age: Seconds,
    pub knowledge: Knowledge,
    /// The distance at the closest point of approach, and the time until then; zero if the range is opening.
    pub cpa: Metres,
    pub tcpa: Seconds,
    /// The zone in which that point falls.
    pub zone: Zone,
    /// The zone of hers that own ship is in now.
    pub present_zone: Zone,
    /// How soon a closest approach must come to be a risk. It grows with the size of the ships.
    pub horizon: Seconds,
    /// Own ship's part under the rules of the road, from when there is a risk until she is past and clear.
    pub role: Option<Role>,
    /// From her centre to the centre of either end of her chain of circles; zero if she is one circle.
    pub half_length: Vector,
    /// The radii of the obstacle, forbidden, warning and safe boundaries.
    pub boundaries: [Metres; 4],
    pub trail: Trail,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Knowledge {
    #[default]
    Whole,
    /// She is taken as stopped.
    PositionOnly,
    /// She is shown where she last was, and is no risk.
    Lost,
}

impl VesselView {
    /// `contact`, who is `obstacle` at `now`, as she lies from `own` if that is known. She has no role and no trail.
    pub fn new(
        contact: &Contact,
        obstacle: &Obstacle,
        own: Option<&ShipState>,
        now: Seconds,
        settings: &Settings,
    ) -> Self {
        let (&Obstacle { position, velocity, outline, .. }, fix) = (obstacle, contact.fix);
        let drift =
            |own: &ShipState| Some(velocity - own.velocity()).filter(|drift| drift.length() >= SAME_VELOCITY);
        let cpa = own.map(|own| outline.cpa(position - own.position, drift(own).unwrap_or_default()));
        let range = own.map(|own| outline.nearest(position, own.position).distance(own.position));
        let zone_at =
            |distance: Option<Metres>| distance.map_or(Zone::Clear, |distance| obstacle.zone_at(distance));
        Self {
            id: contact.id,
            name: contact.name.clone(),
            position,
            course: fix.course,
            speed: fix.speed,
            report_age: now - fix.time,
            knowledge: if contact.is_motion_known() { Knowledge::Whole } else { Knowledge::PositionOnly },
            cpa: cpa.map_or(0.0, |cpa| cpa.distance),
            tcpa: cpa.map_or(0.0, |cpa| cpa.time),
            zone: zone_at(cpa.filter(|cpa| cpa.time < FURTHEST_CPA).map(|cpa| cpa.distance)),
            present_zone: zone_at(range),
            horizon: settings.horizon(obstacle.safe_radius()),
            role: None,
            half_length: outline.half_length,
            boundaries: obstacle.boundaries,
            trail: Trail::default(),
        }
    }

    pub fn lost(contact: &Contact, now: Seconds, settings: &Settings) -> Self {
        let last_seen = Obstacle::new(contact, contact.fix.time, settings);
        Self { knowledge: Knowledge::Lost, ..Self::new(contact, &last_seen, None, now, settings) }
    }

    /// If so she has no closest approach: her range stays as it is.
    pub fn keeps_pace_with(&self, own: &OwnShip) -> bool {
        (self.course.unit() * self.speed).distance(own.heading.unit() * own.speed) < SAME_VELOCITY
    }

    pub fn is_target(&self) -> bool {
        self.id == ContactId::Target
    }

    /// The zone of her CPA if that comes within her horizon, and otherwise the zone that own ship is in.
    pub fn risk(&self) -> Zone {
        if self.tcpa <= self.horizon { self.zone } else { self.present_zone }
    }

    pub fn safe_radius(&self) -> Metres {
        self.boundaries[3]
    }

    pub fn is_dangerous(&self) -> bool {
        self.risk() >= Zone::Warning
    }

    /// A stopped contact at the origin that is no risk.
    #[cfg(test)]
    pub fn example(name: &str) -> Self {
        Self {
            id: ContactId::Other(0),
            name: name.into(),
            position: Point::ZERO,
            course: Angle::ZERO,
            speed: 0.0,
            report_age: 0.0,
            knowledge: Knowledge::Whole,
            cpa: 1400.0,
            tcpa: 250.0,
            zone: Zone::Clear,
            present_zone: Zone::Clear,
            horizon: 180.0,
            role: None,
            half_length: Vector::ZERO,
            boundaries: [30.0, 60.0, 100.0, 130.0],
            trail: Trail::default(),
        }
    }
}
