//! The input to the evaluation of a voyage.

use crate::geometry::{Seconds, Vector};
use crate::mission::Voyage;
use crate::sim::Traffic;
use crate::vessel::{Kinematics, OwnShipStatus};

/// The true state of a voyage at one moment. For a live vessel, the latest measurement is used as the truth.
pub struct Truth<'a> {
    pub voyage: &'a Voyage,
    pub now: Seconds,
    pub own: OwnShipStatus,
    /// Only a simulated own ship can end a mission by a collision or a grounding.
    pub is_own_simulated: bool,
    /// The current that carries a simulated own ship. It is zero for a real one, whose motion is over the ground.
    pub current: Vector,
    pub target: Option<Kinematics>,
    /// `None` in a live mission that has no simulated traffic.
    pub traffic: Option<&'a Traffic>,
}
