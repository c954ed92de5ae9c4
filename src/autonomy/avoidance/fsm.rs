//! The avoidance state machine: the paper's states S0 to S5, and its conditions B1 to B5 for changing state.

use std::fmt;
use std::sync::Arc;

use super::{Decision, Detour, LocalPlanner, NewEncounter, Situation};
use crate::geometry::{Angle, KNOT, Sector};
use crate::vessel::{AvoidanceState, ContactId, Role};

/// The paper's state table. Returns the next state and the reason for it, or `None` if the state does not change.
fn next_state(state: AvoidanceState, conditions: &Conditions) -> Option<(AvoidanceState, TransitionReason)> {
    match (state, &conditions.blocker) {
        (AvoidanceState::Start, _) => Some((AvoidanceState::ToGoal, TransitionReason::Started)),
        (AvoidanceState::ToGoal | AvoidanceState::ToBuffer, _) if conditions.arrived => {
            Some((AvoidanceState::Done, TransitionReason::Arrived))
        }
        (AvoidanceState::ToGoal, Some(name)) => {
            Some((AvoidanceState::NewBuffer, TransitionReason::Blocked(name.clone())))
        }
        (AvoidanceState::ToBuffer, None) => Some((AvoidanceState::Resume, TransitionReason::WayClear)),
        (AvoidanceState::ToBuffer, _) if conditions.at_buffer => {
            Some((AvoidanceState::NewBuffer, TransitionReason::AtBuffer))
        }
        (AvoidanceState::ToBuffer, _) if conditions.best_differs => {
            Some((AvoidanceState::NewBuffer, TransitionReason::BestDiffers))
        }
        (AvoidanceState::ToBuffer, _) if conditions.best_is_nearer_goal => {
            Some((AvoidanceState::NewBuffer, TransitionReason::BestIsNearerGoal))
        }
        (AvoidanceState::Resume, _) => Some((AvoidanceState::ToGoal, TransitionReason::Resumed)),
        (AvoidanceState::NewBuffer, _) => Some((AvoidanceState::ToBuffer, TransitionReason::BufferPlaced)),
        (AvoidanceState::ToGoal | AvoidanceState::ToBuffer | AvoidanceState::Done, _) => None,
    }
}

/// The paper's conditions B1 to B5, in that order. B2 is true when there is no `blocker`.
#[derive(Debug, Clone, Default, PartialEq)]
struct Conditions {
    arrived: bool,
    blocker: Option<Arc<str>>,
    at_buffer: bool,
    best_differs: bool,
    best_is_nearer_goal: bool,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
enum TransitionReason {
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

/// One change of avoidance state, with the conditions that caused it.
#[derive(Debug, Clone, PartialEq)]
pub struct AvoidanceTransition {
    from: AvoidanceState,
    pub to: AvoidanceState,
    reason: TransitionReason,
    conditions: Conditions,
    blocked: Vec<Sector>,
    /// The detour that own ship is on after the transition.
    detour: Option<Detour>,
}

impl AvoidanceTransition {
    /// Describes the conditions and the result for the log's inspector, a line each. `bearing` formats a direction.
    pub fn details(&self, bearing: impl Fn(Angle) -> String) -> Vec<String> {
        let Conditions { arrived, ref blocker, at_buffer, best_differs, best_is_nearer_goal } =
            self.conditions;
        let answer = |is_true| if is_true { "yes" } else { "no" };
        let blocked_arcs = Vec::from_iter(
            self.blocked.iter().map(|arc| format!("{}-{}", bearing(arc.from), bearing(arc.from + arc.width))),
        );
        let describe_detour = |Detour { heading, speed, is_last_resort, .. }| {
            format!(
                "{} at {:.1} kn{}",
                bearing(heading),
                speed / KNOT,
                if is_last_resort { ", the least bad" } else { "" }
            )
        };
        vec![
            format!("B1 goal reached: {}", answer(arrived)),
            format!(
                "B2 way clear: {}",
                blocker.as_ref().map_or("yes".into(), |name| format!("no, {name} blocks it"))
            ),
            format!("B3 buffer reached: {}", answer(at_buffer)),
            format!("B4 best heading has moved: {}", answer(best_differs)),
            format!("B5 best heading is nearer the goal: {}", answer(best_is_nearer_goal)),
            format!(
                "blocked: {}",
                if blocked_arcs.is_empty() { "none".into() } else { blocked_arcs.join(", ") }
            ),
            format!("heading chosen: {}", self.detour.map_or("that of the plan".into(), describe_detour)),
        ]
    }
}

impl fmt::Display for AvoidanceTransition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}>{} {}", self.from.code(), self.to.code(), self.reason)
    }
}

/// The avoidance state machine, with the local planner that it asks.
#[derive(Debug)]
pub struct AvoidanceFsm {
    pub state: AvoidanceState,
    /// The detour that own ship is on, if any.
    pub detour: Option<Detour>,
    /// The headings that were blocked at the last decision, for display.
    pub blocked: Vec<Sector>,
    pub planner: Box<dyn LocalPlanner>,
    new_encounters: Vec<NewEncounter>,
}

impl AvoidanceFsm {
    pub fn new(planner: Box<dyn LocalPlanner>) -> Self {
        Self {
            state: AvoidanceState::Start,
            detour: None,
            blocked: Vec::new(),
            planner,
            new_encounters: Vec::new(),
        }
    }

    /// Asks the local planner, and makes at most one transition. A state's action is taken when the state is
    /// entered.
    pub fn decide(&mut self, situation: &Situation) -> Option<AvoidanceTransition> {
        let Decision { proposal, correction, blocked, new_encounters } =
            self.planner.decide(situation, self.detour.as_ref());
        self.blocked = blocked;
        self.new_encounters = new_encounters;
        self.detour = self.detour.map(|detour| correction.unwrap_or(detour));
        let mut conditions = Conditions { arrived: situation.arrived, ..Conditions::default() };
        if let Some(proposal) = &proposal {
            conditions.blocker = Some(proposal.blocker.clone());
            conditions.at_buffer = proposal.at_buffer;
            conditions.best_differs = proposal.best_differs;
            conditions.best_is_nearer_goal = proposal.best_is_nearer_goal;
        }
        if let Some((detour, proposal)) = self.detour.as_mut().zip(proposal.as_ref()) {
            detour.is_last_resort = proposal.best.is_last_resort;
        }

        let (to, reason) = next_state(self.state, &conditions)?;
        match to {
            AvoidanceState::NewBuffer => {
                self.detour = proposal.map(|proposal| proposal.best);
                self.planner.commit();
            }
            AvoidanceState::ToBuffer => {}
            AvoidanceState::Start | AvoidanceState::ToGoal | AvoidanceState::Resume => self.detour = None,
            AvoidanceState::Done => {
                self.detour = None;
                self.blocked = Vec::new();
            }
        }
        let from = std::mem::replace(&mut self.state, to);
        let blocked = self.blocked.clone();
        Some(AvoidanceTransition { from, to, reason, conditions, blocked, detour: self.detour })
    }

    pub fn has_no_safe_heading(&self) -> bool {
        self.detour.is_some_and(|detour| detour.is_last_resort)
    }

    /// Own ship's COLREGs role towards a contact, while their encounter lasts.
    pub fn role(&self, id: ContactId) -> Option<Role> {
        self.planner.role(id)
    }

    /// The encounters that began in the last decision.
    pub fn new_encounters(&self) -> &[NewEncounter] {
        &self.new_encounters
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each row gives B1 to B5 as `1`, `0`, or `-` for either. The test tries every combination of the five.
    #[test]
    fn every_row_of_the_state_table_holds() {
        use AvoidanceState::*;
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
        for state in AvoidanceState::ALL {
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
                    next_state(state, &conditions).map_or(state, |(to, _)| to),
                    *expected,
                    "{state:?} with {b:?}"
                );
            }
        }
    }
}
