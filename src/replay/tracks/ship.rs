//! One vessel of a track file. Her fixes are put on the plane only as they are shown.

use std::cell::RefCell;
use std::sync::Arc;

use crate::autonomy::tracking::{Contact, LOST_AFTER, SHOWN_FOR};
use crate::formats::tracks::{UtcTime, VesselId, VesselTrack};
use crate::geometry::{Angle, Frame, Seconds};
use crate::vessel::{ContactId, VesselInfo};
use crate::view::Trail;

/// Her motion is worked out over at least this long, when a fix does not give it.
const BASELINE: Seconds = 5.0;
const TRAIL_LASTS: Seconds = 3600.0;

pub struct Ship {
    pub vessel: VesselTrack,
    /// Her static data, with a name to show.
    pub info: Arc<VesselInfo>,
    /// Each with the number of fixes that it was made after.
    contact: RefCell<Option<(usize, Contact)>>,
    trail: RefCell<Option<(usize, Trail)>>,
}

impl Ship {
    pub fn new(vessel: VesselTrack) -> Self {
        Self {
            info: vessel.id.labelled(&vessel.info).into(),
            vessel,
            contact: RefCell::default(),
            trail: RefCell::default(),
        }
    }

    pub fn last_heard(&self) -> UtcTime {
        let times = self.vessel.track.fixes().next_back().map(|fix| fix.time).into_iter();
        times.chain(self.vessel.losses.last().copied()).max().unwrap_or_default()
    }

    pub fn is_shown_at(&self, time: UtcTime) -> bool {
        self.age_at(time).is_some_and(|age| age < SHOWN_FOR)
    }

    pub fn is_lost_at(&self, time: UtcTime) -> bool {
        let is_given_up = matches!(self.vessel.id, VesselId::Radar(_))
            && self.vessel.losses.first().is_some_and(|&loss| loss <= time);
        is_given_up || self.age_at(time).is_none_or(|age| age >= LOST_AFTER)
    }

    /// As her last fix up to `time` has her, on a mission clock that began at `start`.
    pub fn contact(&self, id: ContactId, time: UtcTime, start: UtcTime, frame: &Frame) -> Option<Contact> {
        let mut fixes = self.vessel.track.back_from(time);
        let (count, last) = (fixes.len(), fixes.next()?);
        let mut contact = remembered(&self.contact, count, || {
            let mut report =
                last.report(&self.vessel.id, id, self.info.clone(), last.time.since(start), frame);
            let earlier =
                fixes.map(|fix| (last.time.since(fix.time), fix.place)).find(|&(age, _)| age >= BASELINE);
            if let Some((age, place)) =
                earlier.filter(|&(age, _)| age < LOST_AFTER && report.fix.velocity().is_none())
            {
                let velocity = (report.fix.position - frame.project(place)) / age;
                report.fix.course = Some(Angle::of(velocity));
                report.fix.speed = Some(velocity.length());
            }
            Contact::new(&report)
        });
        contact.id = id;
        Some(contact)
    }

    /// Of at most `points` points.
    pub fn trail(&self, time: UtcTime, points: usize, frame: &Frame) -> Trail {
        let fixes = self.vessel.track.back_from(time);
        remembered(&self.trail, fixes.len(), || {
            let recent = fixes.len() - self.vessel.track.back_from(time.after(-TRAIL_LASTS)).len();
            let kept = fixes.take(recent).step_by(recent.div_ceil(points.max(1)).max(1));
            let mut positions = Vec::from_iter(kept.map(|fix| frame.project(fix.place)));
            positions.reverse();
            Trail::new(positions)
        })
    }

    pub fn forget_plane(&mut self) {
        (self.contact, self.trail) = Default::default();
    }

    fn age_at(&self, time: UtcTime) -> Option<Seconds> {
        self.vessel.track.back_from(time).next().map(|last| time.since(last.time))
    }
}

fn remembered<T: Clone>(memory: &RefCell<Option<(usize, T)>>, count: usize, make: impl FnOnce() -> T) -> T {
    let mut memory = memory.borrow_mut();
    memory.take_if(|(made_after, _)| *made_after != count);
    memory.get_or_insert_with(|| (count, make())).1.clone()
}
