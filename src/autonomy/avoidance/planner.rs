//! The interface of a local planner, and what it answers.

use std::fmt;
use std::sync::Arc;

use super::Situation;
use crate::geometry::{Angle, MetresPerSecond, Point, Sector};
use crate::vessel::{ContactId, Role};

/// Chooses how own ship keeps clear of contacts. The state machine asks it twice a second, and acts on its answer.
pub trait LocalPlanner: fmt::Debug + Send {
    /// Decides whether the way is blocked, and proposes a detour if it is. `detour` is the detour that own ship is
    /// on, if any.
    fn decide(&mut self, situation: &Situation, detour: Option<&Detour>) -> Decision;

    /// Tells the planner that the detour it last proposed has been taken.
    fn commit(&mut self) {}

    /// Own ship's role in her encounter with a contact, for a planner that follows the rules of the road.
    fn role(&self, _: ContactId) -> Option<Role> {
        None
    }

    /// Whether each detour is a deliberate alteration of course or speed, and so is worth an entry in the log.
    fn makes_distinct_alterations(&self) -> bool;
}

/// A local planner's answer to one situation.
#[derive(Debug, Default)]
pub struct Decision {
    /// `None` if the way to the goal is clear, which is the paper's condition B2.
    pub proposal: Option<Proposal>,
    /// The detour that own ship is on, with its heading and speed brought up to date.
    pub correction: Option<Detour>,
    /// The headings that lead into a contact's zones, for display.
    pub blocked: Vec<Sector>,
    pub new_encounters: Vec<NewEncounter>,
}

/// A risk of collision that has just begun.
#[derive(Debug, Clone, PartialEq)]
pub struct NewEncounter {
    /// The contact's name.
    pub name: Arc<str>,
    pub role: Role,
    /// The reason for the role, unless it is only the vessels' bearings from each other.
    pub rule: Option<&'static str>,
}

/// The best detour while the way is blocked, with the reasons to take it in place of the present one.
#[derive(Debug)]
pub struct Proposal {
    /// The name of the contact that is in the way.
    pub blocker: Arc<str>,
    pub best: Detour,
    /// B3: own ship has reached the buffer waypoint of the present detour.
    pub at_buffer: bool,
    /// B4: the best heading is no longer the present one.
    pub best_differs: bool,
    /// B5: the best heading is nearer the goal than the present one.
    pub best_is_nearer_goal: bool,
}

/// The heading and speed that own ship holds to avoid a contact, instead of steering for her goal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Detour {
    /// The buffer waypoint: a temporary waypoint ahead on `heading`.
    pub buffer: Point,
    pub heading: Angle,
    pub speed: MetresPerSecond,
    /// Whether no heading is safe, so that this detour is only the least dangerous one.
    pub is_last_resort: bool,
}
