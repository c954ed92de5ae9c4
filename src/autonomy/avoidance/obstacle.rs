//! A contact as the local planner sees it: one or more moving circles, with zones round them.

use std::sync::Arc;

use super::AvoidanceSettings;
use super::confined::{ChannelPassage, Confinement};
use crate::autonomy::tracking::Contact;
use crate::geometry::{Angle, Metres, Point, Seconds, Vector};
use crate::vessel::{ContactId, Outline, ZoneRadii, has_precedence, is_making_way};

/// A contact will soon move clear of a station or waypoint if, in one horizon, its motion relative to that place is
/// more than this share of its safe radius.
const MIN_CLEARING_SHARE: f64 = 0.6;
/// The zones are widened by this many standard deviations of the tracker's estimate of position.
const POSITION_SIGMAS: f64 = 2.0;
/// The zones are widened by this multiple of what a contact could do between two reports. In NOAA's reports from New
/// York, a minute apart, small fast craft are often that far from their dead-reckoned positions.
const DEVIATION_FACTOR: f64 = 1.5;
/// With a wider margin than this, the zones round a few silent ships would close a harbour.
const MAX_DEVIATION_MARGIN: Metres = 250.0;
/// In a harbour the zones shrink to no less than this share of their width at sea.
const MIN_HARBOUR_SHARE: f64 = 0.5;
/// Nor do they shrink below this total width, because those of small craft are narrow already.
const MIN_HARBOUR_ZONES_WIDTH: Metres = 100.0;
/// Water counts as a harbour if the zones shrink below this share.
const MAX_HARBOUR_SHARE: f64 = 0.75;
/// The margin for a contact that keeps company with own ship is this share of the full one.
const IN_COMPANY_MARGIN_SHARE: f64 = 0.4;
/// In a narrow channel the margin is at most this share of the width, because the banks limit where a contact can go.
const MAX_MARGIN_SHARE_OF_CHANNEL: f64 = 0.08;
/// The forbidden zone grows by this share of the margin. With a third, own ship had nearly twice as many passes within
/// 30 m in the Follow family.
const FORBIDDEN_MARGIN_SHARE: f64 = 0.7;

/// A contact as a moving circle, or a chain of circles, with its risk zones.
#[derive(Debug, Clone, PartialEq)]
pub struct Obstacle {
    pub id: ContactId,
    pub name: Arc<str>,
    /// The mission time to which the contact was dead-reckoned.
    pub time: Seconds,
    /// The middle of the hull.
    pub position: Point,
    pub velocity: Vector,
    pub outline: Outline,
    /// The zones round each circle.
    pub zones: ZoneRadii,
    /// The zones before they were widened for the age of the contact's report, if they were.
    pub unwidened_zones: Option<ZoneRadii>,
    /// Whether the planned path already keeps clear of this contact. This is true only for the target. Such a contact
    /// starts a detour only at the last moment, but every detour must avoid it.
    pub is_avoided_by_plan: bool,
    /// Whether Rule 18 makes a power-driven vessel keep out of her way.
    pub has_precedence: bool,
    /// Whether the water is much less wide than the passing distances of the open sea need.
    pub is_in_harbour: bool,
    /// Given if own ship will pass the contact in a narrow channel.
    pub confinement: Option<Confinement>,
}

impl Obstacle {
    /// Converts `contact` to an obstacle, at its dead-reckoned position for the time `now`.
    pub fn new(contact: &Contact, now: Seconds, settings: &AvoidanceSettings) -> Self {
        let motion = contact.predicted_motion(now).at(now);
        let outline = contact.outline_at(now);
        // The target's zones must leave room for a close station. The keep-off area allows for the corners of her hull.
        let outline = if contact.id == ContactId::Target { outline.inscribed() } else { outline };
        let radius = outline.covering_circles().0 + POSITION_SIGMAS * contact.uncertainty().position;
        Self {
            id: contact.id,
            name: contact.info.name.clone(),
            time: now,
            position: motion.position + outline.centre,
            velocity: motion.velocity(),
            outline: Outline { centre: Vector::ZERO, ..outline },
            zones: settings.zones(radius, is_making_way(motion.speed).then(|| outline.length())),
            unwidened_zones: None,
            is_avoided_by_plan: false,
            has_precedence: has_precedence(contact.status, contact.info.ship_type, motion.speed),
            is_in_harbour: false,
            confinement: None,
        }
    }

    /// The contact's predicted motion, if she is following a narrow channel.
    pub fn passage(&self) -> Option<&ChannelPassage> {
        self.confinement.as_ref()?.passage.as_ref()
    }

    /// The centres of the obstacle's circles.
    pub fn centres(&self) -> impl Iterator<Item = Point> {
        self.outline.covering_circles().1.map(|offset| self.position + offset)
    }

    /// Whether own ship has the room for the large alterations of the open sea.
    pub fn has_sea_room(&self) -> bool {
        !self.is_in_harbour && self.confinement.is_none()
    }

    pub fn is_moving(&self) -> bool {
        is_making_way(self.velocity.length())
    }

    /// Shrinks the zones in proportion so that the safe radius is at most `limit`. They keep at least 5% of their
    /// width.
    pub fn shrink_zones_to(&mut self, limit: Metres) {
        let ZoneRadii { obstacle: touching, safe, .. } = self.zones;
        if limit < safe && touching < safe {
            let share = ((limit - touching) / (safe - touching)).max(0.05);
            self.zones = self.zones.map(|radius| touching + (radius - touching) * share);
        }
    }

    /// Shrinks the zones of a vessel under way if the water is only `width` wide, as in a harbour.
    pub fn allow_for_width(&mut self, width: Metres, settings: &AvoidanceSettings) {
        let ZoneRadii { obstacle: touching, safe, .. } = self.zones;
        let share = (width / settings.open_water_width()).max(MIN_HARBOUR_SHARE);
        self.is_in_harbour = share < MAX_HARBOUR_SHARE;
        self.shrink_zones_to(
            touching
                + (share * (safe - touching))
                    .max(settings.min_zone_widths.total())
                    .max(MIN_HARBOUR_ZONES_WIDTH),
        );
    }

    /// Turns the predicted track by `alteration`, from the report that is `age` old. A contact that follows a channel
    /// keeps the track that was predicted along it.
    pub fn allow_for_alteration(&mut self, alteration: Angle, age: Seconds) {
        if self.passage().is_none() {
            let velocity = alteration.rotate(self.velocity);
            self.position += (velocity - self.velocity) * age;
            self.velocity = velocity;
        }
    }

    /// The share of the margin for a report's age that this contact needs. If she moves at nearly `own_velocity`, the
    /// range closes so slowly that her next report leaves time to act.
    pub fn margin_share(&self, own_velocity: Vector) -> f64 {
        let relative_speed = self.velocity.distance(own_velocity) / self.velocity.length().max(0.1);
        relative_speed.clamp(IN_COMPANY_MARGIN_SHARE, 1.0)
    }

    /// Widens the zones of a contact that may be `deviation` from her dead-reckoned position, by `share` of the full
    /// margin. The forbidden zone grows least, because she is still most likely to be near that position.
    pub fn allow_for_deviation(&mut self, deviation: Metres, share: f64) {
        let room = self.confinement.as_ref().map_or(f64::INFINITY, |confinement| confinement.width);
        let margin =
            (DEVIATION_FACTOR * deviation).min(MAX_DEVIATION_MARGIN).min(MAX_MARGIN_SHARE_OF_CHANNEL * room);
        let margin = share * margin;
        self.unwidened_zones = (margin > 0.0).then_some(self.zones);
        self.zones.forbidden += FORBIDDEN_MARGIN_SHARE * margin;
        self.zones.warning += margin;
        self.zones.safe += margin;
    }

    /// Shrinks the zones to those of a fixed obstacle. An escort must accept the passing distances that the master of
    /// the ship ahead has chosen.
    pub fn use_least_zones(&mut self, settings: &AvoidanceSettings) {
        self.shrink_zones_to(self.zones.obstacle + settings.min_zone_widths.total());
    }

    /// Shrinks the zones so that they do not cover `place`, which own ship must reach and which moves at `velocity`.
    /// The zones are left alone if the obstacle will soon move clear of it.
    pub fn leave_room_for(&mut self, place: Point, velocity: Vector, settings: &AvoidanceSettings) {
        let offset = self.position - place;
        let relative_velocity = self.velocity - velocity;
        let movement = relative_velocity * settings.horizon(self.zones.safe);
        if movement.length() > MIN_CLEARING_SHARE * self.zones.safe {
            return;
        }
        let distances =
            [offset, offset + movement].map(|centre| self.outline.nearest(centre, Point::ZERO).length());
        // An obstacle that moves relative to the place keeps at least the zones of a fixed obstacle.
        let min_radius = if is_making_way(relative_velocity.length()) {
            self.zones.obstacle + settings.min_zone_widths.total()
        } else {
            0.0
        };
        self.shrink_zones_to((0.95 * distances[0].min(distances[1])).max(min_radius));
    }
}
