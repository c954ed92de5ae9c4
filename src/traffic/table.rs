use std::collections::BTreeMap;
use std::sync::Arc;

use super::Fix;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Seconds};

/// Twice the three minutes at which a ship at anchor reports by AIS.
const FORGET_AFTER: Seconds = 360.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ContactId {
    Target,
    Other(usize),
}

/// What a sensor says of a vessel or a rock.
#[derive(Debug, Clone, PartialEq)]
pub struct Report {
    pub id: ContactId,
    pub name: Arc<str>,
    pub radius: Metres,
    pub time: Seconds,
    pub position: Point,
    pub course: Option<Angle>,
    pub speed: Option<MetresPerSecond>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Contact {
    pub id: ContactId,
    pub name: Arc<str>,
    pub radius: Metres,
    /// As of her last report.
    pub fix: Fix,
}

/// The last that was heard of each vessel.
#[derive(Debug, Default)]
pub struct ContactTable(BTreeMap<ContactId, Contact>);

impl ContactTable {
    /// A course or speed that the report lacks is taken from the run since the one before.
    pub fn update(&mut self, Report { id, name, radius, time, position, course, speed }: Report) {
        let earlier = self.0.get(&id).map(|contact| contact.fix).filter(|fix| fix.time < time);
        let made_good = earlier.map(|fix| (position - fix.position) / (time - fix.time)).unwrap_or_default();
        let course = course.unwrap_or_else(|| Angle::of(made_good));
        let fix = Fix { time, position, course, speed: speed.unwrap_or(made_good.length()) };
        self.0.insert(id, Contact { id, name, radius, fix });
    }

    /// Drops contacts that have long been silent. The target is dead-reckoned for as long as it takes.
    pub fn forget_stale(&mut self, now: Seconds) {
        self.0.retain(|&id, contact| id == ContactId::Target || now - contact.fix.time < FORGET_AFTER);
    }

    pub fn target(&self) -> Option<&Contact> {
        self.0.get(&ContactId::Target)
    }

    /// The target first, then the rest in the mission's order.
    pub fn iter(&self) -> impl Iterator<Item = &Contact> {
        self.0.values()
    }
}
