//! Scores an encounter against the COLREGs, from 0 to 1, by Woerner's measures. `docs/methods.md` has the formulas.

use crate::geometry::{Angle, Metres};
use crate::vessel::{Aspect, Role};

// These passing distances are for full-size ships, and are multiplied by `Conduct::scale`.
const ACCEPTABLE_DISTANCE: Metres = 1000.0;
const NEAR_MISS_DISTANCE: Metres = 800.0;
const COLLISION_DISTANCE: Metres = 200.0;

/// A change of course smaller than this does not count as a manoeuvre.
pub const MIN_COURSE_CHANGE: Angle = Angle::from_degrees(2.0);
/// A change of course of this size is "readily apparent" to another vessel, as Rule 8 requires.
const APPARENT_COURSE_CHANGE: Angle = Angle::from_degrees(30.0);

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
    /// The size of the vessels, as a fraction of the size that the published distances are for.
    pub scale: f64,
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
}

impl Conduct {
    pub fn score(&self, role: Role) -> f64 {
        let alpha = self.aspect.bearing_of_own_ship.degrees();
        let score = match role {
            Role::Overtaking => self.give_way_score() - if alpha.abs() < 45.0 { 0.3 } else { 0.0 },
            Role::GiveWay => self.give_way_score() - if (-25.0..165.0).contains(&alpha) { 0.5 } else { 0.0 },
            Role::HeadOn => {
                let to_port = |angle: Angle| ((1.0 - angle.sin()) / 2.0).powi(2);
                let starboard_passing =
                    1.0 - to_port(self.aspect.bearing_of_own_ship) * to_port(self.aspect.bearing_of_contact);
                let no_starboard_turn = f64::from(self.deviation.to_starboard.degrees() < 10.0);
                (1.0 - 0.6 * starboard_passing - 0.4 * no_starboard_turn) * self.promptness()
            }
            Role::StandOn | Role::Overtaken => {
                let early = self.early_deviation;
                let turned =
                    0.5 * ramp(early.turn(), MIN_COURSE_CHANGE.radians(), APPARENT_COURSE_CHANGE.radians());
                let to_port = if role == Role::StandOn && self.began_to_port { 0.7 } else { 0.0 };
                (self.safety_score() - turned) / (1.0 + early.speed_gain).powi(2)
                    - 0.5 * early.speed_loss
                    - to_port
            }
        };
        score.clamp(0.0, 1.0)
    }

    /// The score for a give-way vessel under Rule 16.
    fn give_way_score(&self) -> f64 {
        self.safety_score() * self.promptness()
    }

    /// The mean of the scores for range and for pose. Pose is best when the vessels pass beam to beam.
    fn safety_score(&self) -> f64 {
        let acceptable = ACCEPTABLE_DISTANCE * self.scale;
        let near_miss = NEAR_MISS_DISTANCE * self.scale;
        let collision = COLLISION_DISTANCE * self.scale;
        let range = 0.6 * ramp(self.min_range, collision, near_miss)
            + 0.4 * ramp(self.min_range, near_miss, acceptable);
        let broadside = |angle: Angle| 1.0 - libm::cos(angle.clamped(Angle::QUARTER_TURN).radians());
        range.midpoint(broadside(self.aspect.bearing_of_own_ship) * broadside(self.aspect.bearing_of_contact))
    }

    /// The score under Rule 8, which requires an action to be early and large enough to be noticed.
    fn promptness(&self) -> f64 {
        let action_range = self.action_range.unwrap_or(self.min_range);
        let delay =
            ramp(self.detection_range - action_range, 0.0, (self.detection_range - self.min_range).max(1e-9));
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
            scale: 1.0,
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
        }
    }

    #[test]
    fn each_fault_costs_what_the_published_formulas_say() {
        let good = passing(-90.0, -90.0);
        for (conduct, role, expected) in [
            (good, Role::HeadOn, 1.0),
            (good, Role::GiveWay, 1.0),
            (good, Role::StandOn, 1.0),
            (passing(90.0, 90.0), Role::HeadOn, 0.4),
            (Conduct { deviation: turned(-30.0), ..passing(90.0, 90.0) }, Role::HeadOn, 0.0),
            (passing(90.0, 90.0), Role::GiveWay, 0.5),
            (passing(0.0, 180.0), Role::Overtaking, 0.2),
            (Conduct { min_range: 800.0, ..good }, Role::Overtaking, 0.8),
            (Conduct { min_range: 100.0, scale: 0.5, ..good }, Role::Overtaking, 0.5),
            (Conduct { action_range: Some(4000.0), ..good }, Role::GiveWay, 0.5),
            (Conduct { deviation: turned(15.0), ..good }, Role::GiveWay, 0.625),
            (Conduct { early_deviation: turned(16.0), ..good }, Role::StandOn, 0.75),
            (Conduct { began_to_port: true, ..good }, Role::StandOn, 0.3),
        ] {
            assert!((conduct.score(role) - expected).abs() < 1e-9, "{role:?} {conduct:?}");
        }
    }
}
