//! Makes the view of a tracked contact, with her closest point of approach to own ship.

use crate::autonomy::avoidance::{AvoidanceSettings, Obstacle};
use crate::autonomy::tracking::Contact;
use crate::geometry::{Metres, Seconds};
use crate::vessel::{DynamicState, Kinematics, Zone};
use crate::view::{SAME_VELOCITY, TrackStatus, Trail, VesselView};

/// Nobody holds a course so exactly that a later one is in any zone.
const FURTHEST_CPA: Seconds = 3600.0;

impl VesselView {
    /// `contact`, who is `obstacle` at `now`, as she lies from `own` if that is known. She has no role and no trail.
    pub fn new(
        contact: &Contact,
        obstacle: &Obstacle,
        own: Option<&DynamicState>,
        now: Seconds,
        settings: &AvoidanceSettings,
    ) -> Self {
        let (&Obstacle { position, velocity, outline, .. }, fix) = (obstacle, contact.motion);
        let drift = |own: &DynamicState| {
            Some(velocity - own.velocity()).filter(|drift| drift.length() >= SAME_VELOCITY)
        };
        let cpa = own.map(|own| outline.cpa(position - own.position, drift(own).unwrap_or_default()));
        let range = own.map(|own| outline.nearest(position, own.position).distance(own.position));
        let zone_at = |distance: Option<Metres>| {
            distance.map_or(Zone::Clear, |distance| obstacle.zones.zone_at(distance))
        };
        Self {
            id: contact.id,
            info: contact.info.clone(),
            motion: Kinematics::straight(now, position, fix.course, fix.speed),
            report_age: now - fix.time,
            status: if contact.is_motion_known() { TrackStatus::Whole } else { TrackStatus::PositionOnly },
            cpa: cpa.unwrap_or_default(),
            cpa_zone: zone_at(cpa.filter(|cpa| cpa.time < FURTHEST_CPA).map(|cpa| cpa.distance)),
            present_zone: zone_at(range),
            horizon: settings.horizon(obstacle.safe_radius()),
            role: None,
            half_length: outline.half_length,
            zones: obstacle.zones,
            trail: Trail::default(),
        }
    }

    pub fn lost(contact: &Contact, now: Seconds, settings: &AvoidanceSettings) -> Self {
        let last_seen = Obstacle::new(contact, contact.motion.time, settings);
        Self { status: TrackStatus::Lost, ..Self::new(contact, &last_seen, None, now, settings) }
    }
}
