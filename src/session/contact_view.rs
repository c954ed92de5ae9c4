//! Makes the view of a tracked contact, including its closest point of approach (CPA) to own ship.

use crate::autonomy::avoidance::{AvoidanceSettings, Obstacle};
use crate::autonomy::tracking::Contact;
use crate::geometry::{Metres, Seconds};
use crate::vessel::{DynamicState, Kinematics, Zone};
use crate::view::{SAME_VELOCITY_TOLERANCE, TrackStatus, Trail, VesselView};

/// A CPA that is further ahead than this is in no zone, because no vessel holds an exact course for so long.
const MAX_CPA_TIME: Seconds = 3600.0;

/// The view of `contact`, with no role and no trail. `obstacle` is the same contact, predicted to `now`.
///
/// If own ship's state is unknown, the view has no CPA and its zones are clear.
pub fn contact_view(
    contact: &Contact,
    obstacle: &Obstacle,
    own: Option<&DynamicState>,
    now: Seconds,
    settings: &AvoidanceSettings,
) -> VesselView {
    let &Obstacle { position, velocity, outline, .. } = obstacle;
    let relative_velocity = |own: &DynamicState| {
        Some(velocity - own.velocity())
            .filter(|relative| relative.length() >= SAME_VELOCITY_TOLERANCE)
            .unwrap_or_default()
    };
    // At a bend, two vessels on their own sides head straight for each other, and would raise a false alarm.
    let along_channel = obstacle.passage().and_then(|passage| passage.cpa);
    let cpa = own.map(|own| {
        along_channel.unwrap_or_else(|| outline.cpa(position - own.position, relative_velocity(own)))
    });
    let range = own.map(|own| outline.nearest(position, own.position).distance(own.position));
    let zone_at =
        |distance: Option<Metres>| distance.map_or(Zone::Clear, |distance| obstacle.zones.zone_at(distance));
    let placed = contact.outline_at(obstacle.time);
    VesselView {
        id: contact.id,
        info: contact.info.clone(),
        motion: Kinematics::straight(
            now,
            position - placed.centre,
            contact.motion.course,
            contact.motion.speed,
        ),
        report_age: now - contact.motion.time,
        status: if contact.is_motion_known() { TrackStatus::Tracked } else { TrackStatus::PositionOnly },
        cpa: cpa.unwrap_or_default(),
        cpa_zone: zone_at(cpa.filter(|cpa| cpa.time < MAX_CPA_TIME).map(|cpa| cpa.distance)),
        present_zone: zone_at(range),
        horizon: settings.horizon(obstacle.zones.safe),
        role: None,
        outline: placed,
        nav_status: contact.status,
        zones: obstacle.zones,
        trail: Trail::default(),
    }
}

/// The view of a lost contact, at the position of its last report.
pub fn lost_contact_view(contact: &Contact, now: Seconds, settings: &AvoidanceSettings) -> VesselView {
    let last_seen = Obstacle::new(contact, contact.motion.time, settings);
    VesselView { status: TrackStatus::Lost, ..contact_view(contact, &last_seen, None, now, settings) }
}
