//! Finds own ship's encounters in the true tracks, and measures her behaviour in each.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::score::{Conduct, Deviation, MIN_COURSE_CHANGE, Yardstick};
use super::truth::Truth;
use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds, Vector};
use crate::vessel::{
    Aspect, ContactId, CourseAndSpeed, Cpa, Kinematics, NavStatus, Outline, Role, VesselState,
    has_precedence, is_making_way,
};

/// Encounters after this many are not listed, which limits the memory of a very long mission.
const MAX_ENCOUNTERS: usize = 10_000;
/// A change of speed smaller than this does not count as a manoeuvre.
const MIN_SPEED_CHANGE: MetresPerSecond = 0.2;
/// The first turn of this size decides whether own ship turned to port or to starboard.
const LARGE_TURN: Angle = Angle::from_degrees(10.0);

/// A meeting with one contact. It begins when own ship is on course to pass too near her, and
/// ends when the contact is far away again.
#[derive(Debug, Clone)]
pub struct Encounter {
    pub name: Arc<str>,
    /// Own ship's role under the COLREGs. It is `None` unless both vessels were making way.
    pub role: Option<Role>,
    /// The time of the closest approach.
    pub time: Seconds,
    /// Own ship's conduct up to the closest approach.
    conduct: Conduct,
}

impl Encounter {
    pub fn min_distance(&self) -> Metres {
        self.conduct.min_range
    }

    /// The side of own ship that the contact was on at the closest approach.
    pub fn side(&self) -> &'static str {
        self.conduct.aspect.bearing_of_contact.side()
    }

    /// The rule score, from 0 to 1. It is `None` if own ship had no role.
    pub fn score(&self) -> Option<f64> {
        self.role.map(|role| self.conduct.score(role))
    }
}

/// The working state of an encounter that has not ended.
#[derive(Debug)]
struct ActiveEncounter {
    /// The encounter's index in [`Encounters::all`].
    index: usize,
    /// Own ship's heading and speed when the encounter began.
    initial: CourseAndSpeed,
    /// The course and speed that a stand-on vessel should keep. `None` once another encounter has made own ship act.
    held: Option<CourseAndSpeed>,
    /// Own ship's conduct up to now, which may be after the closest approach.
    so_far: Conduct,
    /// Whether own ship was to starboard of the contact's heading in the last tick.
    was_to_starboard: bool,
    /// Whether the range was closing in the last tick.
    is_closing: bool,
}

/// The encounters of a voyage.
#[derive(Debug, Default)]
pub struct Encounters {
    /// Every encounter, in the order in which they began.
    pub all: Vec<Encounter>,
    active: BTreeMap<ContactId, ActiveEncounter>,
}

impl Encounters {
    /// Updates the encounter with one contact for one tick. `offset` is the vector from own ship to the contact's
    /// nearest part.
    pub fn observe(
        &mut self,
        truth: &Truth,
        contact: &VesselState,
        status: Option<NavStatus>,
        outline: Outline,
        offset: Vector,
    ) {
        let VesselState { id, motion, .. } = *contact;
        if !self.active.contains_key(&id) {
            self.begin_if_at_risk(truth, contact, status, outline, offset);
        }
        let own = &truth.own.state;
        let must_keep_clear = |active: &ActiveEncounter| {
            active.is_closing && self.all[active.index].role.is_none_or(|role| !role.stands_on())
        };
        // Own ship cannot stand on for one vessel while she has to keep clear of another.
        let has_other_duty = self.active.contains_key(&id) && self.active.values().any(must_keep_clear);
        let Some(active) = self.active.get_mut(&id) else { return };
        let encounter = &mut self.all[active.index];
        let yardstick = encounter.conduct.yardstick;
        let range = offset.length();
        let cpa = Cpa::new(offset, motion.velocity() - own.velocity());
        let is_early = range.min(encounter.conduct.min_range) > yardstick.stand_on_may_act()
            && cpa.time > yardstick.warning_time() / 6.0;
        if is_early && has_other_duty {
            active.held = None;
        }
        active.update(CourseAndSpeed { course: own.heading, speed: own.speed() }, range, is_early);

        let is_to_starboard = offset.dot(motion.course.starboard()) < 0.0;
        let is_close_ahead = offset.dot(motion.course.unit()) < 0.0 && range < yardstick.acceptable_ahead();
        active.so_far.crossed_close_ahead |= is_close_ahead && is_to_starboard != active.was_to_starboard;
        encounter.conduct.crossed_close_ahead = active.so_far.crossed_close_ahead;
        active.was_to_starboard = is_to_starboard;
        active.is_closing = cpa.time > 0.0;
        if range < encounter.conduct.min_range {
            let aspect = Aspect::new(offset, own.heading, motion.course);
            let yardstick = yardstick.in_water(width_of_water(truth, motion));
            encounter.conduct = Conduct { min_range: range, aspect, yardstick, ..active.so_far };
            encounter.time = motion.time;
        }
        if range > yardstick.rules_apply().max(encounter.conduct.detection_range)
            && range > 2.0 * encounter.conduct.min_range
            && !active.is_closing
        {
            self.active.remove(&id);
        }
    }

    fn begin_if_at_risk(
        &mut self,
        truth: &Truth,
        contact: &VesselState,
        status: Option<NavStatus>,
        outline: Outline,
        offset: Vector,
    ) {
        let VesselState { id, motion, .. } = *contact;
        let own = &truth.own.state;
        let own_hull = &truth.voyage.autonomy.vessel.outline;
        let range = offset.length();
        let cpa = outline.cpa(motion.position - own.position, motion.velocity() - own.velocity());
        let yardstick = Yardstick::new(own_hull.length(), outline.length());
        let is_moving = is_making_way(motion.speed);
        let gap = cpa.distance - outline.half_width() - own_hull.half_width();
        let is_risk =
            |yardstick: Yardstick| gap < if is_moving { yardstick.acceptable() } else { own_hull.length() };
        let is_near = range < yardstick.rules_apply() || cpa.time < yardstick.warning_time();
        if !is_near || !is_risk(yardstick) || self.all.len() == MAX_ENCOUNTERS {
            return;
        }
        if is_moving && !is_risk(yardstick.in_water(width_of_water(truth, motion))) {
            return;
        }
        let aspect = Aspect::new(offset, own.heading, motion.course);
        let conduct = Conduct {
            yardstick,
            detection_range: range,
            action_range: None,
            min_range: f64::INFINITY,
            aspect,
            deviation: Deviation::default(),
            early_deviation: Deviation::default(),
            began_to_port: false,
            crossed_close_ahead: false,
        };
        let is_in_sight =
            range.min(yardstick.stand_on_may_act()) <= truth.voyage.autonomy.avoidance.visibility;
        let role = (is_moving && is_making_way(own.speed())).then(|| match aspect.role() {
            Role::StandOn | Role::HeadOn if has_precedence(status, contact.info.ship_type, motion.speed) => {
                Role::GiveWay
            }
            role if role.stands_on() && !is_in_sight => Role::GiveWay,
            role => role,
        });
        let initial = CourseAndSpeed { course: own.heading, speed: own.speed() };
        let was_to_starboard = aspect.bearing_of_own_ship > Angle::ZERO;
        let index = self.all.len();
        self.active.insert(
            id,
            ActiveEncounter {
                index,
                initial,
                held: Some(initial),
                so_far: conduct,
                was_to_starboard,
                is_closing: true,
            },
        );
        self.all.push(Encounter { name: contact.info.name.clone(), role, time: motion.time, conduct });
    }
}

/// An estimate of the width of the water. It is exact for two vessels in the middles of their own halves of a channel.
fn width_of_water(truth: &Truth, contact: Kinematics) -> Metres {
    let waters = &truth.voyage.autonomy.waters;
    2.0 * (waters.distance_to_hazard(truth.own.state.position) + waters.distance_to_hazard(contact.position))
}

impl ActiveEncounter {
    /// Records own ship's heading and speed. `is_early` means that a stand-on vessel may not act yet.
    fn update(&mut self, now: CourseAndSpeed, range: Metres, is_early: bool) {
        let change_from = |before: CourseAndSpeed| {
            (before.course.turn_to(now.course), now.speed / before.speed.max(MIN_SPEED_CHANGE))
        };
        let (turn, speed_ratio) = change_from(self.initial);
        let conduct = &mut self.so_far;
        if turn.abs() > MIN_COURSE_CHANGE || (now.speed - self.initial.speed).abs() > MIN_SPEED_CHANGE {
            conduct.action_range.get_or_insert(range);
        }
        conduct.began_to_port |= turn < -LARGE_TURN && conduct.deviation.to_starboard < LARGE_TURN;
        conduct.deviation.update(turn, speed_ratio);
        if let Some((turn, speed_ratio)) = self.held.filter(|_| is_early).map(change_from) {
            conduct.early_deviation.update(turn, speed_ratio);
        }
    }
}
