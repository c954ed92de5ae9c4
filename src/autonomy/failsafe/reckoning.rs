//! Where own ship is when her fix is missing or not to be believed, and how the water sets her.

use crate::geometry::{Metres, MetresPerSecond, Seconds, Vector};
use crate::tick::Tick;
use crate::vessel::DynamicState;

/// A fix is believed this near to where she should be, and further by so much for each second without one.
const GATE: (Metres, MetresPerSecond) = (15.0, 1.0);
/// The set is a mean over about this long.
const SET_OVER: Seconds = 4.0;
/// Less is the compass's noise.
const LEAST_SET: MetresPerSecond = 0.2;

#[derive(Debug, Default)]
pub struct Reckoning {
    /// Her motion over the ground less that through the water: current, and any error of the compass.
    set: Vector,
    allows_for_set: bool,
    /// Since when there has been no good fix, and whether the last that came was only disbelieved.
    pub blind: Option<(Seconds, bool)>,
}

impl Reckoning {
    /// Own ship now, from her instruments and from where her model has her in still water.
    pub fn reckon(
        &mut self,
        sensed: Option<DynamicState>,
        foreseen: Option<DynamicState>,
        now: Seconds,
    ) -> Option<DynamicState> {
        let Some(foreseen) = foreseen else { return sensed };
        let reckoned = DynamicState { position: foreseen.position + self.set * Tick::LENGTH, ..foreseen };
        let since = self.blind.map_or(now, |(since, _)| since);
        let Some(fix) =
            sensed.filter(|fix| fix.position.distance(reckoned.position) <= GATE.0 + GATE.1 * (now - since))
        else {
            self.blind = Some((since, sensed.is_some()));
            return Some(DynamicState { position: reckoned.position, ..sensed.unwrap_or(reckoned) });
        };
        if self.blind.take().is_none() {
            self.set += (fix.position - reckoned.position) / SET_OVER;
        }
        self.allows_for_set =
            self.set.length() >= if self.allows_for_set { LEAST_SET / 2.0 } else { LEAST_SET };
        Some(fix)
    }

    /// Zero unless it is worth allowing for.
    pub fn set(&self) -> Vector {
        if self.allows_for_set { self.set } else { Vector::ZERO }
    }
}
