//! The costs of the ordered turn and speed, under the COLREGs and good seamanship. They ignore the trajectory.
//!
//! The unit of cost is defined in [`super::threat`].

use crate::geometry::Angle;
use crate::vessel::Role;

/// Rule 8 asks for an alteration that other vessels can notice. The rule scores use the same 30°.
const MIN_NOTICEABLE_TURN: Angle = Angle::from_degrees(30.0);
/// The cost of a turn that is too small to notice.
const SMALL_TURN_COST: f64 = 0.7;
/// The cost of a turn to port that Rule 14 or Rule 17 forbids.
const FORBIDDEN_PORT_TURN_COST: f64 = 4.0;
/// The cost of a turn to port by the give-way vessel, which Rule 15 only discourages.
const DISCOURAGED_PORT_TURN_COST: f64 = 0.6;
/// The cost of any other turn to port. It breaks a tie, as with a rock dead ahead, in favour of starboard, which
/// other vessels expect.
const PORT_TURN_COST: f64 = 0.004;
const SPEEDING_UP_COST: f64 = 0.1;
const SLOWING_COST: f64 = 1.0;
const STOPPING_COST: f64 = 1.3;
/// For an escort, the cost of steering at a right angle to the way to her station. It is about that of a warning zone.
const ESCORT_TURN_COST: f64 = 4.0;
const ESCORT_SPEEDING_UP_COST: f64 = 1.5;

/// The speed of a manoeuvre, from the slowest to the fastest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SpeedOrder {
    Stop,
    Slow,
    /// The speed that was set when the detour began.
    Nominal,
    /// Cruising speed.
    Full,
}

/// A change of heading and speed, measured at the moment when it was ordered. That is the change that other vessels
/// see, so its cost stays the same while own ship makes the turn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ManoeuvreOrder {
    /// The turn from own ship's heading, positive to starboard.
    pub turn: Angle,
    /// The angle from the goal's bearing to the ordered heading, positive to starboard.
    pub from_goal: Angle,
    pub speed: SpeedOrder,
}

impl ManoeuvreOrder {
    /// The cost of turning to port, given own ship's `roles` in her encounters. A round turn to starboard does not
    /// count as a turn to port, and neither does a turn back towards the goal.
    pub fn port_turn_cost(self, roles: &[Role]) -> f64 {
        if self.from_goal.degrees() > -1.0 || self.turn.degrees() > 1.0 {
            return 0.0;
        }
        let cost = |role: &Role| match role {
            Role::HeadOn | Role::StandOn => FORBIDDEN_PORT_TURN_COST,
            Role::GiveWay => DISCOURAGED_PORT_TURN_COST,
            Role::Overtaking | Role::Overtaken => PORT_TURN_COST,
        };
        roles.iter().map(cost).fold(PORT_TURN_COST, f64::max)
    }

    /// The cost of changing speed and, if the manoeuvre `must_be_noticeable`, of turning too little.
    pub fn alteration_cost(self, must_be_noticeable: bool) -> f64 {
        let small_turn_cost =
            SMALL_TURN_COST * f64::from(self.from_goal.abs() < MIN_NOTICEABLE_TURN && must_be_noticeable);
        match self.speed {
            SpeedOrder::Stop => STOPPING_COST,
            SpeedOrder::Slow => SLOWING_COST,
            SpeedOrder::Nominal => small_turn_cost,
            SpeedOrder::Full => small_turn_cost + SPEEDING_UP_COST,
        }
    }

    /// The cost of the same order for an escort, who slows or stops in preference to a wide turn.
    pub fn escort_cost(self) -> f64 {
        let turn_cost = ESCORT_TURN_COST * (self.from_goal.radians() / Angle::QUARTER_TURN.radians()).powi(2);
        turn_cost + if self.speed == SpeedOrder::Full { ESCORT_SPEEDING_UP_COST } else { 0.0 }
    }

    /// Whether this order crosses the goal's bearing to the side opposite the `current` order.
    pub fn changes_side(self, current: Self) -> bool {
        [self.from_goal, self.turn].iter().all(|angle| angle.radians() * current.from_goal.radians() < 0.0)
    }
}
