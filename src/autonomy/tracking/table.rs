//! The contacts that are tracked, and those that have been lost.

use std::collections::BTreeMap;

use super::Contact;
use crate::geometry::Seconds;
use crate::vessel::{ContactId, Report};

/// Twice the three minutes at which a ship at anchor reports by AIS.
pub const LOST_AFTER: Seconds = 360.0;
/// A lost contact is shown until her last report is this old.
pub const SHOWN_FOR: Seconds = 1800.0;

#[derive(Debug, Default)]
pub struct ContactTable {
    tracked: BTreeMap<ContactId, Contact>,
    /// They are shown, but not planned on.
    lost: BTreeMap<ContactId, Contact>,
}

impl ContactTable {
    /// A report that is older than her last is ignored.
    pub fn update(&mut self, report: &Report) {
        self.lost.remove(&report.id);
        match self.tracked.get_mut(&report.id) {
            Some(contact) if report.fix.time >= contact.motion.time => contact.update(report),
            Some(_) => {}
            None => _ = self.tracked.insert(report.id, Contact::new(report)),
        }
    }

    /// Gives up contacts that have long been silent, and those in `lost`. The target is dead-reckoned for as long
    /// as it takes.
    pub fn age(&mut self, now: Seconds, lost: &[ContactId]) {
        let is_lost = |&id: &ContactId, contact: &mut Contact| {
            id != ContactId::Target && (now - contact.motion.time >= LOST_AFTER || lost.contains(&id))
        };
        self.lost.extend(self.tracked.extract_if(.., is_lost));
        self.lost.retain(|_, contact| now - contact.motion.time < SHOWN_FOR);
    }

    pub fn forget(&mut self, id: ContactId) {
        self.tracked.remove(&id);
        self.lost.remove(&id);
    }

    pub fn lost(&self) -> impl Iterator<Item = &Contact> {
        self.lost.values()
    }

    pub fn target(&self) -> Option<&Contact> {
        self.tracked.get(&ContactId::Target)
    }

    /// The target first, then the rest in the mission's order.
    pub fn iter(&self) -> impl Iterator<Item = &Contact> {
        self.tracked.values()
    }
}
