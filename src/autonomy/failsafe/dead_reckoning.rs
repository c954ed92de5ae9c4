//! Estimates own ship's position by dead reckoning when her fix is missing or rejected, and estimates the current.

use crate::geometry::{Metres, MetresPerSecond, Seconds, Vector};
use crate::tick::Tick;
use crate::vessel::DynamicState;

/// The validation gate: a fix is accepted if it is within this distance of the dead-reckoned position.
const GATE_RADIUS: Metres = 15.0;
/// The gate widens at this rate while there is no good fix.
const GATE_GROWTH: MetresPerSecond = 1.0;
/// The gate is also wider by this many standard deviations of the fix.
const GATE_SIGMAS: f64 = 5.0;
/// The time constant of the estimate of the current, with an exact fix.
const CURRENT_TIME_CONSTANT: Seconds = 4.0;
/// For each metre of noise in the fix, the position is smoothed over this time.
const POSITION_SMOOTHING_PER_METRE: Seconds = 3.0;
/// For each metre of noise in the fix, the time constant of the current is this much longer. The noise then moves
/// the estimate by about 0.05 m/s.
const CURRENT_SMOOTHING_PER_METRE: Seconds = 20.0;
/// A current weaker than this is ignored, because it may be only noise.
const MIN_CURRENT: MetresPerSecond = 0.2;

/// A period in which own ship has no good position fix.
#[derive(Debug, Clone, Copy)]
pub struct FixOutage {
    /// The mission time at which the outage began.
    pub since: Seconds,
    /// Whether the latest fix was rejected by the gate. If false, there was no fix at all.
    pub has_jumped: bool,
}

/// Checks each fix against own ship's dead-reckoned position, and uses that position when the fix is bad.
#[derive(Debug, Default)]
pub struct PositionEstimator {
    /// Own ship's velocity over the ground less her velocity through the water. It includes any compass error.
    current: Vector,
    /// Whether the current is strong enough to allow for.
    is_current_significant: bool,
    pub outage: Option<FixOutage>,
}

impl PositionEstimator {
    /// Estimates own ship's state from the `measured` one, and from the one that her model `predicted` for still
    /// water. `sigma` is the standard deviation of the fix. Returns `None` only if there is neither state.
    pub fn update(
        &mut self,
        measured: Option<DynamicState>,
        predicted: Option<DynamicState>,
        sigma: Metres,
        now: Seconds,
    ) -> Option<DynamicState> {
        let Some(predicted) = predicted else { return measured };
        let reckoned =
            DynamicState { position: predicted.position + self.current * Tick::LENGTH, ..predicted };
        let since = self.outage.map_or(now, |outage| outage.since);
        let gate = GATE_RADIUS + GATE_SIGMAS * sigma + GATE_GROWTH * (now - since);
        let Some(accepted) = measured.filter(|state| state.position.distance(reckoned.position) <= gate)
        else {
            self.outage = Some(FixOutage { since, has_jumped: measured.is_some() });
            return Some(DynamicState { position: reckoned.position, ..measured.unwrap_or(reckoned) });
        };
        // The first fix after an outage includes the error of the whole outage, so it does not update the current.
        if self.outage.take().is_some() {
            return Some(accepted);
        }
        // The filter starts quick and slows down, so that it finds the current soon after the start.
        let position_time = (POSITION_SMOOTHING_PER_METRE * sigma).min(now / 4.0);
        let current_time = CURRENT_TIME_CONSTANT + (CURRENT_SMOOTHING_PER_METRE * sigma).min(now);
        let innovation = accepted.position - reckoned.position;
        let ignored = innovation * position_time / (position_time + Tick::LENGTH);
        self.current += (innovation - ignored) / current_time;
        let threshold = if self.is_current_significant { MIN_CURRENT / 2.0 } else { MIN_CURRENT };
        self.is_current_significant = self.current.length() >= threshold;
        Some(DynamicState { position: accepted.position - ignored, ..accepted })
    }

    /// The estimated current, or zero if it is too weak to allow for.
    pub fn current(&self) -> Vector {
        if self.is_current_significant { self.current } else { Vector::ZERO }
    }
}
