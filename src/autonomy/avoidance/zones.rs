use std::sync::Arc;

use super::AvoidanceSettings;
use crate::autonomy::tracking::Contact;
use crate::geometry::{Metres, MetresPerSecond, Point, Seconds, Vector};
use crate::vessel::{ContactId, Outline, ZoneRadii};

/// Anything slower is an obstacle to be steered round, and no party to the rules of the road.
const UNDER_WAY: MetresPerSecond = 0.25;
/// A vessel is slow to clear a place if she moves less than this share of her safe radius in a horizon.
const SLOW_TO_CLEAR: f64 = 0.6;
/// The zones are widened by this many standard deviations of the tracker's estimate of position.
const DOUBT_ALLOWED: f64 = 2.0;

/// A moving circle, or a chain of them, with its risk zones.
#[derive(Debug, Clone, PartialEq)]
pub struct Obstacle {
    pub id: ContactId,
    pub name: Arc<str>,
    pub position: Point,
    pub velocity: Vector,
    pub outline: Outline,
    /// The zones round each circle.
    pub zones: ZoneRadii,
    /// The planner keeps clear of her: she starts a detour only at the last moment, though any must avoid her.
    pub planned_round: bool,
}

impl Obstacle {
    pub fn new(contact: &Contact, now: Seconds, settings: &AvoidanceSettings) -> Self {
        let (fix, outline) = (contact.motion.at(now), contact.outline);
        let radius = outline.chain().0 + DOUBT_ALLOWED * contact.uncertainty().position;
        Self {
            id: contact.id,
            name: contact.info.name.clone(),
            position: fix.position,
            velocity: fix.velocity(),
            outline,
            zones: settings.zones(radius, Self::is_making_way(fix.speed).then(|| outline.length())),
            planned_round: false,
        }
    }

    /// Whether a vessel that makes `speed` is under way.
    pub fn is_making_way(speed: MetresPerSecond) -> bool {
        speed >= UNDER_WAY
    }

    pub fn centres(&self) -> impl Iterator<Item = Point> {
        self.outline.chain().1.map(|offset| self.position + offset)
    }

    pub fn is_under_way(&self) -> bool {
        Self::is_making_way(self.velocity.length())
    }

    pub fn warning_radius(&self) -> Metres {
        self.zones.warning
    }

    pub fn safe_radius(&self) -> Metres {
        self.zones.safe
    }

    /// Draws the zones in, in proportion, until the safe boundary is no further out than `limit`.
    pub fn confine(&mut self, limit: Metres) {
        let ZoneRadii { obstacle: touching, safe, .. } = self.zones;
        if limit < safe && touching < safe {
            let share = ((limit - touching) / (safe - touching)).max(0.05);
            self.zones = self.zones.map(|radius| touching + (radius - touching) * share);
        }
    }

    /// Keeps her zones off a place that own ship must reach, if waiting for them to move off it would take too long.
    pub fn leave_room_for(&mut self, place: Point, velocity: Vector, settings: &AvoidanceSettings) {
        let (offset, drift) = (self.position - place, self.velocity - velocity);
        let run = drift * settings.horizon(self.safe_radius());
        if run.length() > SLOW_TO_CLEAR * self.safe_radius() {
            return;
        }
        let room = [offset, offset + run].map(|middle| self.outline.nearest(middle, Point::ZERO).length());
        // One that does move off in time keeps at least the zones of a rock.
        let least = if Self::is_making_way(drift.length()) {
            self.zones.obstacle + settings.margins.iter().sum::<Metres>()
        } else {
            0.0
        };
        self.confine((0.95 * room[0].min(room[1])).max(least));
    }
}
