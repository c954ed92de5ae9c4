//! The contacts that are tracked, and those that have been lost.

use std::collections::BTreeMap;

use super::Contact;
use crate::geometry::Seconds;
use crate::vessel::{ContactId, Report};

/// A contact is lost after this long without a report. It is twice the AIS reporting interval of a ship at anchor.
pub const CONTACT_LOST_AFTER: Seconds = 360.0;
/// A lost contact is shown until its last report is this old.
pub const LOST_CONTACT_SHOWN_FOR: Seconds = 1800.0;

/// Every contact that own ship knows of, including the target.
#[derive(Debug, Default)]
pub struct ContactTable {
    tracked: BTreeMap<ContactId, Contact>,
    /// The contacts that have been lost. They are displayed, but not avoided.
    lost: BTreeMap<ContactId, Contact>,
}

impl ContactTable {
    /// Updates or adds the contact that `report` describes. A report older than the contact's last one is ignored.
    pub fn update(&mut self, report: &Report) {
        self.lost.remove(&report.id);
        match self.tracked.get_mut(&report.id) {
            Some(contact) if report.fix.time >= contact.motion.time => contact.update(report),
            Some(_) => {}
            None => {
                self.tracked.insert(report.id, Contact::new(report));
            }
        }
    }

    /// Marks as lost the contacts that have been silent for too long, and those in `lost`. The target is never
    /// marked: it stays on dead reckoning.
    pub fn expire(&mut self, now: Seconds, lost: &[ContactId]) {
        let is_lost = |&id: &ContactId, contact: &mut Contact| {
            id != ContactId::Target && (now - contact.motion.time >= CONTACT_LOST_AFTER || lost.contains(&id))
        };
        self.lost.extend(self.tracked.extract_if(.., is_lost));
        self.lost.retain(|_, contact| now - contact.motion.time < LOST_CONTACT_SHOWN_FOR);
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

    /// The tracked contacts: the target first, and then the others in order of id.
    pub fn iter(&self) -> impl Iterator<Item = &Contact> {
        self.tracked.values()
    }
}
