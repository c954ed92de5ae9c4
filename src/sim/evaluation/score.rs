//! How well a finished encounter kept the rules, from 0 to 1: Woerner's measures, as `docs/methods.md` gives them.

use crate::geometry::{Angle, Metres};
use crate::vessel::{Aspect, Role};

/// Between ships: the least acceptable distance, a near miss and a collision.
const SHIP_DISTANCES: [Metres; 3] = [1000.0, 800.0, 200.0];
/// A smaller change of course is none at all, and a larger one than the other is plain to see.
pub const NO_CHANGE: Angle = Angle::from_degrees(2.0);
const PLAIN_CHANGE: Angle = Angle::from_degrees(30.0);

/// How far own ship has left the course and speed that she had when an encounter began.
#[derive(Debug, Clone, Copy, Default)]
pub struct Departure {
    pub to_starboard: Angle,
    to_port: Angle,
    /// As shares of that speed.
    pub slower: f64,
    pub faster: f64,
}

impl Departure {
    pub fn note(&mut self, turn: Angle, speed_share: f64) {
        self.to_starboard = Angle::from_radians(self.to_starboard.radians().max(turn.radians()));
        self.to_port = Angle::from_radians(self.to_port.radians().max(-turn.radians()));
        self.slower = self.slower.max(1.0 - speed_share);
        self.faster = self.faster.max(speed_share - 1.0);
    }

    fn turn(&self) -> f64 {
        self.to_starboard.radians().max(self.to_port.radians())
    }
}

/// What the score rests on.
#[derive(Debug, Clone, Copy)]
pub struct Conduct {
    /// The size of the ships, as a share of those that the published distances are for.
    pub scale: f64,
    /// The ranges when the rules began to apply, at own ship's first manoeuvre, and at the closest approach.
    pub detected_at: Metres,
    pub acted_at: Option<Metres>,
    pub least: Metres,
    /// At the closest approach.
    pub aspect: Aspect,
    /// Up to the closest approach.
    pub departure: Departure,
    /// While the other was too far off for a stand-on ship to act.
    pub early_departure: Departure,
    /// Whether her first large turn was to port.
    pub began_to_port: bool,
}

impl Conduct {
    pub fn score(&self, role: Role) -> f64 {
        let alpha = self.aspect.alpha.degrees();
        let score = match role {
            Role::Overtaking => self.giving_way() - if alpha.abs() < 45.0 { 0.3 } else { 0.0 },
            Role::GiveWay => self.giving_way() - if (-25.0..165.0).contains(&alpha) { 0.5 } else { 0.0 },
            Role::HeadOn => {
                let to_port = |angle: Angle| ((1.0 - angle.sin()) / 2.0).powi(2);
                let starboard_passing = 1.0 - to_port(self.aspect.alpha) * to_port(self.aspect.beta);
                let no_starboard_turn = f64::from(self.departure.to_starboard.degrees() < 10.0);
                (1.0 - 0.6 * starboard_passing - 0.4 * no_starboard_turn) * self.promptness()
            }
            Role::StandOn | Role::Overtaken => {
                let early = self.early_departure;
                let turned = 0.5 * share(early.turn(), NO_CHANGE.radians(), PLAIN_CHANGE.radians());
                let to_port = if role == Role::StandOn && self.began_to_port { 0.7 } else { 0.0 };
                (self.safety() - turned) / (1.0 + early.faster).powi(2) - 0.5 * early.slower - to_port
            }
        };
        score.clamp(0.0, 1.0)
    }

    /// Rule 16.
    fn giving_way(&self) -> f64 {
        self.safety() * self.promptness()
    }

    /// The mean of the scores for range and for pose.
    fn safety(&self) -> f64 {
        let [acceptable, near_miss, collision] = SHIP_DISTANCES.map(|distance| distance * self.scale);
        let range =
            0.6 * share(self.least, collision, near_miss) + 0.4 * share(self.least, near_miss, acceptable);
        let broadside = |angle: Angle| 1.0 - libm::cos(angle.limited(Angle::RIGHT).radians());
        range.midpoint(broadside(self.aspect.alpha) * broadside(self.aspect.beta))
    }

    /// Rule 8: early, and by enough to be noticed.
    fn promptness(&self) -> f64 {
        let acted_at = self.acted_at.unwrap_or(self.least);
        let delay = share(self.detected_at - acted_at, 0.0, (self.detected_at - self.least).max(1e-9));
        let noticed = (self.departure.turn() / PLAIN_CHANGE.radians()).powi(2).min(1.0);
        let too_small = if self.departure.slower >= 0.5 { 0.0 } else { 0.5 * (1.0 - noticed) };
        (1.0 - delay) * (1.0 - too_small)
    }
}

/// How far `value` is along the way from `low` to `high`, from 0 to 1.
fn share(value: f64, low: f64, high: f64) -> f64 {
    ((value - low) / (high - low)).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn turned(degrees: f64) -> Departure {
        let mut departure = Departure::default();
        departure.note(Angle::from_degrees(degrees), 1.0);
        departure
    }

    fn passing(alpha: f64, beta: f64) -> Conduct {
        Conduct {
            scale: 1.0,
            detected_at: 7000.0,
            acted_at: Some(7000.0),
            least: 1000.0,
            aspect: Aspect { alpha: Angle::from_degrees(alpha), beta: Angle::from_degrees(beta) },
            departure: turned(30.0),
            early_departure: Departure::default(),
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
            (Conduct { departure: turned(-30.0), ..passing(90.0, 90.0) }, Role::HeadOn, 0.0),
            (passing(90.0, 90.0), Role::GiveWay, 0.5),
            (passing(0.0, 180.0), Role::Overtaking, 0.2),
            (Conduct { least: 800.0, ..good }, Role::Overtaking, 0.8),
            (Conduct { least: 100.0, scale: 0.5, ..good }, Role::Overtaking, 0.5),
            (Conduct { acted_at: Some(4000.0), ..good }, Role::GiveWay, 0.5),
            (Conduct { departure: turned(15.0), ..good }, Role::GiveWay, 0.625),
            (Conduct { early_departure: turned(16.0), ..good }, Role::StandOn, 0.75),
            (Conduct { began_to_port: true, ..good }, Role::StandOn, 0.3),
        ] {
            assert!((conduct.score(role) - expected).abs() < 1e-9, "{role:?} {conduct:?}");
        }
    }
}
