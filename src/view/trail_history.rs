//! Keeps the trails of all the vessels from one snapshot to the next.

use std::collections::BTreeMap;

use super::{Trail, VoyageView};
use crate::vessel::ContactId;

/// The trails of own ship and of each contact.
#[derive(Debug, Default)]
pub struct TrailHistory {
    pub own: Trail,
    pub others: BTreeMap<ContactId, Trail>,
}

impl TrailHistory {
    /// Extends each trail to its vessel's position in `voyage`, and copies the trails into `voyage`. The
    /// trail of a vessel that is no longer in `voyage` is dropped.
    pub fn update(&mut self, voyage: &mut VoyageView) {
        let spacing = voyage.scene.trail_spacing;
        if voyage.own.has_fix() {
            self.own.extend(voyage.own.position, spacing);
        }
        voyage.own.trail = self.own.clone();
        let mut previous = std::mem::take(&mut self.others);
        for vessel in &mut voyage.vessels {
            vessel.trail = previous.remove(&vessel.id).unwrap_or_default();
            vessel.trail.extend(vessel.motion.position, spacing);
            self.others.insert(vessel.id, vessel.trail.clone());
        }
    }
}
