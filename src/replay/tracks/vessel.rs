//! One vessel of a track file. Its fixes are projected onto the plane only when they are shown.

use std::cell::RefCell;
use std::sync::Arc;

use crate::autonomy::tracking::{CONTACT_LOST_AFTER, Contact, LOST_CONTACT_SHOWN_FOR};
use crate::formats::tracks::{UtcTime, VesselId, VesselTrack};
use crate::geometry::{Angle, Frame, Seconds};
use crate::vessel::{ContactId, VesselInfo};
use crate::view::Trail;

/// If a fix has no course or speed, they are computed from an earlier fix that is at least this much older.
const MIN_VELOCITY_BASELINE: Seconds = 5.0;
const TRAIL_DURATION: Seconds = 3600.0;

/// A vessel's track, with caches of what was last computed from it.
pub struct ReplayVessel {
    /// The vessel's id and fixes, as they were read from the file.
    pub recorded: VesselTrack,
    /// The vessel's static data, with a name to show.
    pub info: Arc<VesselInfo>,
    contact: FixCache<Contact>,
    trail: FixCache<Trail>,
}

impl ReplayVessel {
    pub fn new(recorded: VesselTrack) -> Self {
        Self {
            info: recorded.id.labelled(&recorded.info).into(),
            recorded,
            contact: FixCache::empty(),
            trail: FixCache::empty(),
        }
    }

    /// The time of the vessel's last fix or last reported loss, whichever is later.
    pub fn last_report_time(&self) -> UtcTime {
        let times = self.recorded.track.fixes().next_back().map(|fix| fix.time).into_iter();
        times.chain(self.recorded.loss_times.last().copied()).max().unwrap_or_default()
    }

    pub fn is_shown_at(&self, time: UtcTime) -> bool {
        self.age_at(time).is_some_and(|age| age < LOST_CONTACT_SHOWN_FOR)
    }

    pub fn is_lost_at(&self, time: UtcTime) -> bool {
        let is_dropped_by_radar = matches!(self.recorded.id, VesselId::Radar(_))
            && self.recorded.loss_times.first().is_some_and(|&loss| loss <= time);
        is_dropped_by_radar || self.age_at(time).is_none_or(|age| age >= CONTACT_LOST_AFTER)
    }

    /// The vessel as a contact, from its last fix at or before `time`. `start` is time zero of the mission's clock.
    pub fn contact(&self, id: ContactId, time: UtcTime, start: UtcTime, frame: &Frame) -> Option<Contact> {
        let mut fixes = self.recorded.track.fixes_back_from(time);
        let fix_count = fixes.len();
        let last = fixes.next()?;
        let mut contact = self.contact.get_or_compute(fix_count, || {
            let mut report =
                last.report(&self.recorded.id, id, self.info.clone(), last.time.since(start), frame);
            let earlier = fixes
                .map(|fix| (last.time.since(fix.time), fix.place))
                .find(|&(age, _)| age >= MIN_VELOCITY_BASELINE);
            if let Some((age, place)) =
                earlier.filter(|&(age, _)| age < CONTACT_LOST_AFTER && report.fix.velocity().is_none())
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

    /// The vessel's recent trail at `time`, thinned to at most `max_points` points.
    pub fn trail(&self, time: UtcTime, max_points: usize, frame: &Frame) -> Trail {
        let fixes = self.recorded.track.fixes_back_from(time);
        self.trail.get_or_compute(fixes.len(), || {
            let recent = fixes.len() - self.recorded.track.fixes_back_from(time.after(-TRAIL_DURATION)).len();
            let kept = fixes.take(recent).step_by(recent.div_ceil(max_points.max(1)).max(1));
            let mut positions = Vec::from_iter(kept.map(|fix| frame.project(fix.place)));
            positions.reverse();
            Trail::new(positions)
        })
    }

    /// Clears the projected positions. Call this when the frame changes.
    pub fn clear_caches(&mut self) {
        self.contact = FixCache::empty();
        self.trail = FixCache::empty();
    }

    fn age_at(&self, time: UtcTime) -> Option<Seconds> {
        self.recorded.track.fixes_back_from(time).next().map(|last| time.since(last.time))
    }
}

/// A value computed from a vessel's fixes up to some time, stored with the number of those fixes.
struct FixCache<T>(RefCell<Option<(usize, T)>>);

impl<T: Clone> FixCache<T> {
    fn empty() -> Self {
        Self(RefCell::new(None))
    }

    /// Returns the stored value if it was computed from `fix_count` fixes. Otherwise computes and stores a new one.
    fn get_or_compute(&self, fix_count: usize, compute: impl FnOnce() -> T) -> T {
        let mut cached = self.0.borrow_mut();
        cached.take_if(|(cached_count, _)| *cached_count != fix_count);
        let (_, value) = cached.get_or_insert_with(|| (fix_count, compute()));
        value.clone()
    }
}
