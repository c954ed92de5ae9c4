//! Notices when the rudder or the engine does not do what own ship's model says that it should.

use crate::geometry::{Angle, Seconds};
use crate::tick::Tick;
use crate::vessel::{DynamicState, Orders};

/// How far the rudder must have fallen behind its orders.
const LAG: Angle = Angle::from_degrees(2.0);
/// A rudder that makes less than this share of its travel is jammed, and more than the next is sound.
const JAMMED_BELOW: f64 = 0.02;
const SOUND_ABOVE: f64 = 0.9;
/// In m/s², and how long such a shortfall must last.
const LOST_ACCELERATION: f64 = 0.002;
const THRUST_CONFIRMED: Seconds = 1.0;
const PROBE: Angle = Angle::from_degrees(5.0);

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Rudder {
    #[default]
    Sound,
    Slow,
    Jammed,
}

#[derive(Debug, Default)]
pub struct Health {
    pub rudder: Rudder,
    pub has_lost_thrust: bool,
    /// The travel that was ordered of the rudder since it was last judged, and how much of it was made.
    ordered: f64,
    made: f64,
    thrust_amiss_for: Seconds,
}

impl Health {
    /// She was `before`, and under `orders` should now be `foreseen`.
    pub fn observe(
        &mut self,
        before: &DynamicState,
        orders: Orders,
        foreseen: &DynamicState,
        now: &DynamicState,
    ) {
        let (ordered, made) =
            ((foreseen.rudder - before.rudder).radians(), (now.rudder - before.rudder).radians());
        self.ordered += ordered.abs();
        self.made += made * ordered.signum();
        if self.ordered >= LAG.radians() {
            self.rudder = match std::mem::take(&mut self.made) / std::mem::take(&mut self.ordered) {
                ..JAMMED_BELOW => Rudder::Jammed,
                share if (SOUND_ABOVE..=2.0 - SOUND_ABOVE).contains(&share) => Rudder::Sound,
                _ => Rudder::Slow,
            };
        }
        // A rudder that is not where it should be has a drag of its own, but far less than the engine's push.
        let shortfall = (foreseen.motion.surge - now.motion.surge) * orders.thrust.signum() / Tick::LENGTH;
        let is_amiss =
            shortfall > LOST_ACCELERATION && (self.has_lost_thrust || now.rudder == foreseen.rudder);
        self.thrust_amiss_for = if is_amiss { self.thrust_amiss_for + Tick::LENGTH } else { 0.0 };
        self.has_lost_thrust = self.thrust_amiss_for >= THRUST_CONFIRMED
            || (self.has_lost_thrust && (is_amiss || orders.thrust < 0.1));
    }

    /// `orders`, changed so as to show when what has failed works again.
    pub fn probing(&self, mut orders: Orders, own: &DynamicState) -> Orders {
        if self.rudder == Rudder::Jammed {
            orders.rudder = own.rudder - PROBE * if own.rudder.radians() < 0.0 { -1.0 } else { 1.0 };
        }
        if self.has_lost_thrust {
            orders.thrust = orders.thrust.max(0.2);
        }
        orders
    }
}
