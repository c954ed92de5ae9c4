//! The states S0 to S5, and the conditions B1 to B5 that move between them.

use std::fmt;
use std::sync::Arc;

use super::{BlockedArc, Settings, Situation};
use crate::geometry::{Angle, MetresPerSecond, Point};

/// B4's threshold, for which the paper gives no value.
const HEADING_CHANGE: Angle = Angle::from_degrees(5.0);
/// B3's arrival distance, as a share of the buffer's.
const BUFFER_ARRIVAL: f64 = 0.3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum State {
    Start,
    ToGoal,
    ToBuffer,
    Resume,
    NewBuffer,
    Done,
}

impl State {
    pub const ALL: [Self; 6] =
        [Self::Start, Self::ToGoal, Self::ToBuffer, Self::Resume, Self::NewBuffer, Self::Done];

    pub fn code(self) -> &'static str {
        ["S0", "S1", "S2", "S3", "S4", "S5"][self as usize]
    }

    pub fn meaning(self) -> &'static str {
        ["start", "to goal", "to buffer", "resume", "new buffer", "done"][self as usize]
    }

    /// The paper's state table: the next state and the reason, or `None` to stay.
    fn next(self, conditions: &Conditions) -> Option<(Self, Reason)> {
        match (self, &conditions.blocker) {
            (Self::Start, _) => Some((Self::ToGoal, Reason::Started)),
            (Self::ToGoal | Self::ToBuffer, _) if conditions.arrived => Some((Self::Done, Reason::Arrived)),
            (Self::ToGoal, Some(name)) => Some((Self::NewBuffer, Reason::Blocked(name.clone()))),
            (Self::ToBuffer, None) => Some((Self::Resume, Reason::WayClear)),
            (Self::ToBuffer, _) if conditions.at_buffer => Some((Self::NewBuffer, Reason::AtBuffer)),
            (Self::ToBuffer, _) if conditions.best_differs => Some((Self::NewBuffer, Reason::BestDiffers)),
            (Self::ToBuffer, _) if conditions.best_is_nearer_goal => {
                Some((Self::NewBuffer, Reason::BestIsNearerGoal))
            }
            (Self::Resume, _) => Some((Self::ToGoal, Reason::Resumed)),
            (Self::NewBuffer, _) => Some((Self::ToBuffer, Reason::BufferPlaced)),
            (Self::ToGoal | Self::ToBuffer | Self::Done, _) => None,
        }
    }
}

/// B1 to B5, in order. B2 is true when there is no `blocker`.
#[derive(Debug, Clone, Default)]
struct Conditions {
    arrived: bool,
    blocker: Option<Arc<str>>,
    at_buffer: bool,
    best_differs: bool,
    best_is_nearer_goal: bool,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
enum Reason {
    #[error("under way")]
    Started,
    #[error("goal reached (B1)")]
    Arrived,
    #[error("{0} blocks the way (not B2)")]
    Blocked(Arc<str>),
    #[error("way is clear (B2)")]
    WayClear,
    #[error("buffer reached (B3)")]
    AtBuffer,
    #[error("best heading moved (B4)")]
    BestDiffers,
    #[error("heading nearer goal (B5)")]
    BestIsNearerGoal,
    #[error("making for the goal")]
    Resumed,
    #[error("buffer placed")]
    BufferPlaced,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Transition {
    from: State,
    pub to: State,
    reason: Reason,
}

impl fmt::Display for Transition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}>{} {}", self.from.code(), self.to.code(), self.reason)
    }
}

#[derive(Debug)]
pub struct Machine {
    settings: Settings,
    pub state: State,
    /// The point to steer for in place of the goal, during a detour.
    pub buffer: Option<Point>,
    pub blocked: Vec<BlockedArc>,
    /// The speed to make while no heading is safe and the buffer lies on the least bad.
    pub last_resort: Option<MetresPerSecond>,
}

impl Machine {
    pub fn new(settings: Settings) -> Self {
        Self { settings, state: State::Start, buffer: None, blocked: Vec::new(), last_resort: None }
    }

    /// Makes at most one transition. A state's action is taken as it is entered.
    pub fn decide(&mut self, situation: &Situation) -> Option<Transition> {
        let (own, published) = (situation.own, self.settings.published);
        let goal = situation.bearing_of(situation.goal);
        let blockages = situation.blockages(&self.settings);
        self.blocked = blockages.iter().map(|blockage| blockage.arc).collect();
        let blocker = blockages
            .iter()
            .find(|blockage| !blockage.by.allowed_for && blockage.arc.meets_turn(own.heading, goal));
        let mut conditions = Conditions {
            arrived: situation.arrived,
            blocker: blocker.map(|blockage| blockage.by.name.clone()),
            ..Conditions::default()
        };

        let steered = self.buffer.map(|buffer| situation.bearing_of(buffer));
        let best = blocker.map(|_| situation.best_heading(&self.settings, &blockages, steered));
        self.last_resort = best.filter(|best| !best.is_free).map(|best| best.speed);
        if let (Some(buffer), Some(steered), Some(best)) = (self.buffer, steered, best) {
            let hysteresis = if published { Angle::ZERO } else { HEADING_CHANGE * 0.6 };
            conditions.at_buffer = own.position.distance(buffer) < BUFFER_ARRIVAL * self.settings.buffer;
            conditions.best_differs = best.heading.apart(steered) > HEADING_CHANGE;
            conditions.best_is_nearer_goal = best.heading.apart(goal) + hysteresis < steered.apart(goal);
        }

        let (to, reason) = self.state.next(&conditions)?;
        match to {
            State::NewBuffer => {
                self.buffer = best.map(|best| own.position + best.heading.unit() * self.settings.buffer)
            }
            State::ToBuffer => {}
            State::Start | State::ToGoal | State::Resume => self.buffer = None,
            State::Done => (self.buffer, self.blocked) = (None, Vec::new()),
        }
        Some(Transition { from: std::mem::replace(&mut self.state, to), to, reason })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each row gives B1 to B5 as `1`, `0` or `-` for either, and every filling of the dashes is tried.
    #[test]
    fn every_row_of_the_state_table_holds() {
        use State::*;
        let table = [
            (Start, "-----", ToGoal),
            (ToGoal, "1----", Done),
            (ToGoal, "01---", ToGoal),
            (ToGoal, "00---", NewBuffer),
            (ToBuffer, "1----", Done),
            (ToBuffer, "01---", Resume),
            (ToBuffer, "001--", NewBuffer),
            (ToBuffer, "0001-", NewBuffer),
            (ToBuffer, "00001", NewBuffer),
            (ToBuffer, "00000", ToBuffer),
            (Resume, "-----", ToGoal),
            (NewBuffer, "-----", ToBuffer),
            (Done, "-----", Done),
        ];
        for state in State::ALL {
            for bits in 0..32 {
                let b = [0, 1, 2, 3, 4].map(|bit| bits >> bit & 1 == 1);
                let fits = |pattern: &str| {
                    pattern.chars().zip(b).all(|(want, is)| want == '-' || (want == '1') == is)
                };
                let (_, _, expected) =
                    table.iter().find(|(from, pattern, _)| *from == state && fits(pattern)).unwrap();
                let conditions = Conditions {
                    arrived: b[0],
                    blocker: (!b[1]).then(|| "rock".into()),
                    at_buffer: b[2],
                    best_differs: b[3],
                    best_is_nearer_goal: b[4],
                };
                assert_eq!(
                    state.next(&conditions).map_or(state, |(to, _)| to),
                    *expected,
                    "{state:?} with {b:?}"
                );
            }
        }
    }
}
