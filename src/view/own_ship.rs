//! Own ship as a display shows it.

use std::sync::Arc;

use super::Trail;
use crate::geometry::{Angle, MetresPerSecond, Point};
use crate::vessel::{CourseAndSpeed, DynamicState, FixState, Outline};

/// The state of own ship at one tick.
#[derive(Debug, Clone)]
pub struct OwnShipView {
    pub position: Point,
    pub heading: Angle,
    pub speed: MetresPerSecond,
    /// The rudder angle, positive to starboard.
    pub rudder: Angle,
    /// The thrust as a fraction of full ahead. It is negative when going astern.
    pub thrust: f64,
    /// Own ship's hull, pointing north. It has no size if that is unknown, or if she is a disc.
    pub outline: Outline,
    pub trail: Trail,
    /// Extra data if own ship is live or recorded. `heading` then holds the course, and the rudder and thrust
    /// are unknown.
    pub real: Option<RealShipView>,
}

impl OwnShipView {
    pub fn new(
        state: &DynamicState,
        thrust: f64,
        outline: Outline,
        trail: Trail,
        real: Option<RealShipView>,
    ) -> Self {
        let DynamicState { position, heading, rudder, .. } = *state;
        let outline = if outline.is_disc() { Outline::default() } else { outline };
        Self { position, heading, speed: state.speed(), rudder, thrust, outline, trail, real }
    }

    /// Whether own ship has ever had a fix. If not, `position` only tells a display where to look.
    pub fn has_position(&self) -> bool {
        self.real.as_ref().is_none_or(|real| real.fix != FixState::Never)
    }

    pub fn has_fix(&self) -> bool {
        self.real.as_ref().is_none_or(|real| real.fix == FixState::Good)
    }

    /// The name of the reference vessel that is shown in place of own ship, if there is one.
    pub fn reference_name(&self) -> Option<&str> {
        self.real.as_ref()?.reference_name.as_deref()
    }
}

/// Extra data about an own ship that is live or recorded, and not simulated.
#[derive(Debug, Clone)]
pub struct RealShipView {
    pub fix: FixState,
    /// The course and speed that the autonomy advises.
    pub advice: Option<CourseAndSpeed>,
    /// The name of the reference vessel, from which ranges are measured when a track file has no own ship.
    pub reference_name: Option<Arc<str>>,
    /// Whether the course and speed are known.
    pub is_motion_known: bool,
}
