//! Finds own ship's encounters in the true tracks, and measures her behaviour in each.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::score::{Conduct, Deviation, MIN_COURSE_CHANGE};
use super::truth::Truth;
use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds, Vector};
use crate::vessel::{Aspect, ContactId, CourseAndSpeed, Kinematics, Outline, Role, ZoneRadii, is_making_way};

/// Encounters after this many are not listed, which limits the memory of a very long mission.
const MAX_ENCOUNTERS: usize = 10_000;
/// A change of speed smaller than this does not count as a manoeuvre.
const MIN_SPEED_CHANGE: MetresPerSecond = 0.2;
/// The first turn of this size decides whether own ship turned to port or to starboard.
const LARGE_TURN: Angle = Angle::from_degrees(10.0);

/// A meeting with one contact. It begins when own ship is on course to enter the contact's warning zone, and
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
    /// Own ship's conduct up to now, which may be after the closest approach.
    so_far: Conduct,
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
        id: ContactId,
        name: &Arc<str>,
        outline: Outline,
        motion: Kinematics,
        offset: Vector,
    ) {
        let own = &truth.own.state;
        let settings = &truth.voyage.autonomy.avoidance;
        let range = offset.length();
        let cpa = outline.cpa(motion.position - own.position, motion.velocity() - own.velocity());
        let ranges = settings.colregs_ranges(outline.length());
        let is_moving = is_making_way(motion.speed);
        let ZoneRadii { warning, safe, .. } =
            settings.zones(outline.half_width(), is_moving.then(|| outline.length()));
        let aspect = || Aspect::new(offset, own.heading, motion.course);

        let is_risk =
            cpa.distance < warning && (range < ranges.rules_apply || cpa.time < 1.5 * settings.horizon(safe));
        if is_risk && !self.active.contains_key(&id) && self.all.len() < MAX_ENCOUNTERS {
            let conduct = Conduct {
                scale: settings.scale(outline.length()),
                detection_range: range.min(ranges.rules_apply),
                action_range: None,
                min_range: f64::INFINITY,
                aspect: aspect(),
                deviation: Deviation::default(),
                early_deviation: Deviation::default(),
                began_to_port: false,
            };
            let role = (is_moving && is_making_way(own.speed())).then(|| aspect().role());
            let initial = CourseAndSpeed { course: own.heading, speed: own.speed() };
            self.active.insert(id, ActiveEncounter { index: self.all.len(), initial, so_far: conduct });
            self.all.push(Encounter { name: name.clone(), role, time: motion.time, conduct });
        }
        let Some(active) = self.active.get_mut(&id) else { return };
        let encounter = &mut self.all[active.index];
        active.update(
            own.heading,
            own.speed(),
            range,
            range.min(encounter.conduct.min_range) > ranges.stand_on_may_act,
        );
        if range < encounter.conduct.min_range {
            encounter.conduct = Conduct { min_range: range, aspect: aspect(), ..active.so_far };
            encounter.time = motion.time;
        }
        if range > ranges.rules_apply.max(2.0 * safe) && range > 2.0 * encounter.conduct.min_range {
            self.active.remove(&id);
        }
    }
}

impl ActiveEncounter {
    /// Records own ship's heading and speed. `is_early` means that a stand-on vessel may not act yet.
    fn update(&mut self, heading: Angle, speed: MetresPerSecond, range: Metres, is_early: bool) {
        let turn = self.initial.course.turn_to(heading);
        let conduct = &mut self.so_far;
        if turn.abs() > MIN_COURSE_CHANGE || (speed - self.initial.speed).abs() > MIN_SPEED_CHANGE {
            conduct.action_range.get_or_insert(range);
        }
        conduct.began_to_port |= turn < -LARGE_TURN && conduct.deviation.to_starboard < LARGE_TURN;
        let speed_ratio = speed / self.initial.speed.max(MIN_SPEED_CHANGE);
        conduct.deviation.update(turn, speed_ratio);
        if is_early {
            conduct.early_deviation.update(turn, speed_ratio);
        }
    }
}
