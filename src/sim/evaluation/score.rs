//! Scores an encounter against the COLREGs, from 0 to 1, after Woerner's measures. `docs/avoidance.md` has the
//! formulas.

use crate::geometry::{Angle, Metres, Seconds};
use crate::vessel::{Aspect, Role};

/// The length of the ships that the published distances are for.
const REFERENCE_LENGTH: Metres = 160.0;
/// In confined water, a gap of this share of the water's width is acceptable.
const ACCEPTABLE_SHARE_OF_WIDTH: f64 = 0.2;

/// A change of course smaller than this does not count as a manoeuvre.
pub const MIN_COURSE_CHANGE: Angle = Angle::from_degrees(2.0);
/// A change of course of this size is "readily apparent" to another vessel, as Rule 8 requires.
const APPARENT_COURSE_CHANGE: Angle = Angle::from_degrees(30.0);
/// A change of speed of up to this share is only the wander of a vessel that holds her speed.
const SPEED_TOLERANCE: f64 = 0.02;
/// An action is early if it is taken while this share of the first range is left, however short that range was.
const EARLY_SHARE_OF_RANGE: f64 = 0.7;

/// The distances by which an encounter is judged. They depend only on the two vessels and on the water.
#[derive(Debug, Clone, Copy)]
pub struct Yardstick {
    /// The size of the vessels, as a share of [`REFERENCE_LENGTH`].
    scale: f64,
    /// The width of the water. It is infinite at sea.
    width: Metres,
}

impl Yardstick {
    pub fn new(own_length: Metres, other_length: Metres) -> Self {
        let share = own_length.max((own_length * other_length).sqrt()) / REFERENCE_LENGTH;
        // Small craft pass closer than their size alone would suggest.
        Self { scale: share * share.clamp(0.5, 1.0), width: f64::INFINITY }
    }

    /// The same vessels in water of this `width`.
    pub fn in_water(self, width: Metres) -> Self {
        Self { width, ..self }
    }

    /// The range within which the rules apply.
    pub fn rules_apply(self) -> Metres {
        7000.0 * self.scale
    }

    /// The rules also apply this long before the closest approach, which matters for vessels that close quickly.
    pub fn warning_time(self) -> Seconds {
        (2400.0 * self.scale).max(360.0)
    }

    /// The range within which the stand-on vessel may act, and before which the give-way vessel should have.
    pub fn stand_on_may_act(self) -> Metres {
        3000.0 * self.scale
    }

    /// The least acceptable passing distance: half a nautical mile for ships at sea.
    pub fn acceptable(self) -> Metres {
        (926.0 * self.scale).min(ACCEPTABLE_SHARE_OF_WIDTH * self.width)
    }

    /// The least acceptable distance at which to cross ahead.
    pub fn acceptable_ahead(self) -> Metres {
        2.0 * self.acceptable()
    }

    /// Whether there is too little room for the alterations that the rules ask for at sea.
    pub fn is_confined(self) -> bool {
        self.width < 926.0 * self.scale / ACCEPTABLE_SHARE_OF_WIDTH
    }
}

/// Own ship's largest changes from the course and speed that she had when an encounter began.
#[derive(Debug, Clone, Copy, Default)]
pub struct Deviation {
    pub to_starboard: Angle,
    to_port: Angle,
    /// The largest loss of speed, as a fraction of the initial speed.
    pub speed_loss: f64,
    /// The largest gain of speed, as a fraction of the initial speed.
    pub speed_gain: f64,
}

impl Deviation {
    /// Records the present change of course, and the ratio of the present speed to the initial speed.
    pub fn update(&mut self, turn: Angle, speed_ratio: f64) {
        self.to_starboard = Angle::from_radians(self.to_starboard.radians().max(turn.radians()));
        self.to_port = Angle::from_radians(self.to_port.radians().max(-turn.radians()));
        self.speed_loss = self.speed_loss.max(1.0 - speed_ratio);
        self.speed_gain = self.speed_gain.max(speed_ratio - 1.0);
    }

    /// The largest turn to either side, in radians.
    fn turn(&self) -> f64 {
        self.to_starboard.radians().max(self.to_port.radians())
    }
}

/// The measurements of own ship's behaviour in one encounter, from which the score is computed.
#[derive(Debug, Clone, Copy)]
pub struct Conduct {
    pub yardstick: Yardstick,
    /// The range when the rules began to apply.
    pub detection_range: Metres,
    /// The range at own ship's first manoeuvre.
    pub action_range: Option<Metres>,
    /// The range at the closest approach.
    pub min_range: Metres,
    /// The vessels' relative bearings at the closest approach.
    pub aspect: Aspect,
    /// Own ship's manoeuvres up to the closest approach.
    pub deviation: Deviation,
    /// Own ship's manoeuvres while the contact was too far away for a stand-on vessel to act.
    pub early_deviation: Deviation,
    /// Whether own ship's first large turn was to port.
    pub began_to_port: bool,
    /// Whether own ship crossed ahead of the contact at less than the acceptable distance.
    pub crossed_close_ahead: bool,
}

impl Conduct {
    pub fn score(&self, role: Role) -> f64 {
        let passed_to_starboard = self.aspect.bearing_of_contact > Angle::ZERO;
        let crossed_ahead = f64::from(self.crossed_close_ahead);
        let score = match role {
            // In a channel the bends decide own ship's course, so only the passing is judged.
            _ if self.yardstick.is_confined() => {
                let is_meeting = passed_to_starboard == (self.aspect.bearing_of_own_ship > Angle::ZERO);
                self.safety_score() - 0.6 * f64::from(is_meeting && passed_to_starboard)
            }
            Role::Overtaking => self.safety_score() * self.promptness() - 0.3 * crossed_ahead,
            Role::GiveWay => self.safety_score() * self.promptness() - 0.5 * crossed_ahead,
            Role::HeadOn => {
                let no_starboard_turn = f64::from(self.deviation.to_starboard.degrees() < 10.0);
                (self.safety_score() - 0.6 * f64::from(passed_to_starboard) - 0.4 * no_starboard_turn)
                    * self.promptness()
            }
            Role::StandOn | Role::Overtaken => {
                let early = self.early_deviation;
                let turned =
                    0.5 * ramp(early.turn(), MIN_COURSE_CHANGE.radians(), APPARENT_COURSE_CHANGE.radians());
                let to_port = if role == Role::StandOn && self.began_to_port { 0.7 } else { 0.0 };
                let [gain, loss] =
                    [early.speed_gain, early.speed_loss].map(|change| (change - SPEED_TOLERANCE).max(0.0));
                (self.safety_score() - turned) / (1.0 + gain).powi(2) - 0.5 * loss - to_port
            }
        };
        score.clamp(0.0, 1.0)
    }

    /// The score for the passing distance. Passing beam to beam makes up for part of a distance that is too short.
    fn safety_score(&self) -> f64 {
        let share = self.min_range / self.yardstick.acceptable();
        let range = 0.6 * ramp(share, 0.2, 0.8) + 0.4 * ramp(share, 0.8, 1.0);
        let broadside = |angle: Angle| 1.0 - libm::cos(angle.clamped(Angle::QUARTER_TURN).radians());
        let pose = broadside(self.aspect.bearing_of_own_ship) * broadside(self.aspect.bearing_of_contact);
        range + (1.0 - range) * range * pose
    }

    /// The score under Rule 8, which requires an action to be early and large enough to be noticed.
    fn promptness(&self) -> f64 {
        let early = self.yardstick.stand_on_may_act().min(EARLY_SHARE_OF_RANGE * self.detection_range);
        let action_range = self.action_range.unwrap_or(self.min_range);
        let delay = ramp(early - action_range, 0.0, (early - self.min_range).max(1e-9));
        let noticed = (self.deviation.turn() / APPARENT_COURSE_CHANGE.radians()).powi(2).min(1.0);
        let too_small = if self.deviation.speed_loss >= 0.5 { 0.0 } else { 0.5 * (1.0 - noticed) };
        (1.0 - delay) * (1.0 - too_small)
    }
}

/// Rises linearly from 0 when `value` is `low` to 1 when it is `high`, and is clamped to that range.
fn ramp(value: f64, low: f64, high: f64) -> f64 {
    ((value - low) / (high - low)).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn turned(degrees: f64) -> Deviation {
        let mut deviation = Deviation::default();
        deviation.update(Angle::from_degrees(degrees), 1.0);
        deviation
    }

    fn passing(alpha: f64, beta: f64) -> Conduct {
        Conduct {
            yardstick: Yardstick::new(160.0, 160.0),
            detection_range: 7000.0,
            action_range: Some(7000.0),
            min_range: 1000.0,
            aspect: Aspect {
                bearing_of_own_ship: Angle::from_degrees(alpha),
                bearing_of_contact: Angle::from_degrees(beta),
            },
            deviation: turned(30.0),
            early_deviation: Deviation::default(),
            began_to_port: false,
            crossed_close_ahead: false,
        }
    }

    #[test]
    fn a_faultless_passing_has_full_marks_and_each_fault_has_its_cost() {
        let good = passing(-90.0, -90.0);
        let channel = Yardstick { width: 600.0, ..good.yardstick };
        for (conduct, role, expected) in [
            (good, Role::HeadOn, 1.0),
            (good, Role::GiveWay, 1.0),
            (good, Role::StandOn, 1.0),
            (passing(90.0, 90.0), Role::HeadOn, 0.4),
            (Conduct { deviation: turned(-30.0), ..passing(90.0, 90.0) }, Role::HeadOn, 0.0),
            (passing(-170.0, -10.0), Role::GiveWay, 1.0),
            (Conduct { crossed_close_ahead: true, ..good }, Role::GiveWay, 0.5),
            (Conduct { crossed_close_ahead: true, ..good }, Role::Overtaking, 0.7),
            (Conduct { min_range: 740.8, ..passing(0.0, 180.0) }, Role::Overtaking, 0.6),
            (Conduct { min_range: 740.8, ..good }, Role::Overtaking, 0.84),
            (Conduct { min_range: 100.0, ..good }, Role::Overtaking, 0.0),
            (Conduct { action_range: Some(4000.0), ..good }, Role::GiveWay, 1.0),
            (Conduct { action_range: Some(2000.0), ..good }, Role::GiveWay, 0.5),
            (
                Conduct { yardstick: channel, min_range: 250.0, deviation: turned(0.0), ..good },
                Role::HeadOn,
                1.0,
            ),
            (Conduct { yardstick: channel, ..passing(90.0, 90.0) }, Role::HeadOn, 0.4),
            (Conduct { deviation: turned(15.0), ..good }, Role::GiveWay, 0.625),
            (Conduct { early_deviation: turned(16.0), ..good }, Role::StandOn, 0.75),
            (Conduct { began_to_port: true, ..good }, Role::StandOn, 0.3),
        ] {
            assert!((conduct.score(role) - expected).abs() < 1e-9, "{role:?} {conduct:?}");
        }
    }
}
