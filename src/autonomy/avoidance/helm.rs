//! What the rules and good practice hold against a heading and a speed, wherever they lead.
//!
//! Costs are those of [`super::risk`].

use crate::geometry::Angle;
use crate::vessel::Role;

/// Rule 8: a smaller alteration may go unnoticed.
const NOTICEABLE: Angle = Angle::from_degrees(30.0);
const UNNOTICEABLE: f64 = 0.7;
/// A turn to port that Rule 14 or 17 forbids, and one that Rule 15 only discourages.
const PORT_FORBIDDEN: f64 = 4.0;
const PORT_DISCOURAGED: f64 = 0.6;
/// Settles a tie, as with a rock dead ahead, the way that other vessels expect.
const PORT: f64 = 0.004;
const SPEEDING_UP: f64 = 0.1;
const SLOWING: f64 = 1.0;
const STOPPING: f64 = 1.3;

/// The speed ordered, beside the one that she was making when the detour began.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bell {
    Stop,
    Slow,
    Same,
    Full,
}

/// An order as it stood when it was given, which is how others saw it and how it goes on being judged.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Helm {
    /// From her heading, and from the goal's bearing.
    pub turn: Angle,
    pub from_goal: Angle,
    pub bell: Bell,
}

impl Helm {
    /// Going right round to starboard is no turn to port, and nor is coming back towards the goal.
    pub fn port_cost(self, roles: &[Role]) -> f64 {
        if self.from_goal.degrees() > -1.0 || self.turn.degrees() > 1.0 {
            return 0.0;
        }
        let cost = |role: &Role| match role {
            Role::HeadOn | Role::StandOn => PORT_FORBIDDEN,
            Role::GiveWay => PORT_DISCOURAGED,
            Role::Overtaking | Role::Overtaken => PORT,
        };
        roles.iter().map(cost).fold(PORT, f64::max)
    }

    pub fn style_cost(self, is_watched: bool) -> f64 {
        let timid = UNNOTICEABLE * f64::from(self.from_goal.abs() < NOTICEABLE && is_watched);
        match self.bell {
            Bell::Stop => STOPPING,
            Bell::Slow => SLOWING,
            Bell::Same => timid,
            Bell::Full => timid + SPEEDING_UP,
        }
    }

    /// Whether this turns back across the goal's bearing from the side that `held` took.
    pub fn changes_side(self, held: Self) -> bool {
        [self.from_goal, self.turn].iter().all(|angle| angle.radians() * held.from_goal.radians() < 0.0)
    }
}
