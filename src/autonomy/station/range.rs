//! The range at which own ship keeps station. It is more than the ordered one when that would not be safe.

use super::Station;
use crate::autonomy::tracking::Contact;
use crate::chart::Waters;
use crate::geometry::{Metres, Seconds};
use crate::vessel::Outline;

/// A station must leave at least this share of its range as clear water between the two hulls.
const MIN_GAP_SHARE: f64 = 1.0 / 11.0;
/// The gap between the hulls that own ship takes if the ordered station leaves too little.
const FALLBACK_GAP: Metres = 30.0;
/// This share of the gap between the hulls may be lost if the target manoeuvres between two reports.
const SPARE_GAP_SHARE: f64 = 0.55;
/// Less may be lost when the shore is ahead of the target, because a manoeuvre is then certain.
const SPARE_GAP_SHARE_NEAR_SHORE: f64 = 0.3;
/// In open water and with regular reports, the range is opened by no more than this share. The operator has chosen
/// the range, knowing how often the target reports.
const MAX_ROUTINE_OPENING: f64 = 0.2;
/// The range is opened by up to this further share for a target that is seen to be slowing.
const MAX_SHORTFALL: f64 = 0.1;
/// A report is overdue after this many of the target's usual intervals, since AIS often loses one or two.
const OVERDUE_INTERVALS: f64 = 3.0;
/// While a report is overdue, the range is opened by up to this further share.
const MAX_OVERDUE_OPENING: f64 = 0.1;
/// A target that has been silent for this long has missed even the slowest AIS report by half. Own ship then stops
/// following the dead-reckoned position.
const SILENT_AGE: Seconds = 270.0;
/// No report is overdue before this age.
const MIN_OVERDUE_AGE: Seconds = 60.0;

impl Station {
    /// Whether the station leaves enough water between the hulls. Both outlines point north.
    pub fn has_room(&self, target: &Outline, own: &Outline) -> bool {
        self.gap(self.range, target, own) > MIN_GAP_SHARE * self.range
    }

    /// The shortest range on the station's bearing that leaves `gap` between the hulls.
    pub fn range_for_gap(&self, gap: Metres, target: &Outline, own: &Outline) -> Metres {
        let (mut too_near, mut enough) = (0.0, target.reach() + own.reach() + gap);
        for _ in 0..20 {
            let middle = f64::midpoint(too_near, enough);
            if self.gap(middle, target, own) > gap {
                enough = middle;
            } else {
                too_near = middle;
            }
        }
        enough
    }

    /// The range to keep at `now`. `hull` is the target's outline, pointing north.
    pub(super) fn safe_range(
        &self,
        target: &Contact,
        hull: &Outline,
        own: &Outline,
        waters: &Waters,
        now: Seconds,
    ) -> Metres {
        // A mission's station is checked when it is read, but a live target's hull is known only later.
        let range = if self.has_room(hull, own) {
            self.range
        } else {
            self.range_for_gap(FALLBACK_GAP, hull, own).max(self.range)
        };
        let age = target.age_to_allow_for(now);
        if age <= 1.0 {
            return range;
        }
        let room_ahead = target.room_ahead(waters);
        let spare_share = if room_ahead.is_some() { SPARE_GAP_SHARE_NEAR_SHORE } else { SPARE_GAP_SHARE };
        let spare = spare_share * self.gap(range, hull, own);
        let margin = (target.possible_deviation(age, room_ahead) - spare).max(0.0);
        let shortfall = target.expected_shortfall(age).min(MAX_SHORTFALL * range);
        if room_ahead.is_some() {
            return range + margin.max(shortfall);
        }
        let run_since = |since: Seconds| target.motion.speed * (now - target.motion.time - since).max(0.0);
        let overdue = run_since(MIN_OVERDUE_AGE.max(OVERDUE_INTERVALS * target.report_interval));
        let limit = MAX_ROUTINE_OPENING * range
            + overdue.min(MAX_OVERDUE_OPENING * range)
            + run_since(SILENT_AGE.max(target.report_interval));
        range + (margin.min(limit) + shortfall).max(0.0)
    }

    /// The clear water between the hulls when own ship lies parallel to the target at `range`.
    fn gap(&self, range: Metres, target: &Outline, own: &Outline) -> Metres {
        target.gap(own, self.bearing.unit() * range)
    }
}
