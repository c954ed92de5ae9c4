//! The difference between the simulated own ship and the model that the autonomy has of her.

use rand::RngExt;

use crate::geometry::Angle;
use crate::mission::RandomStream;
use crate::tick::Tick;
use crate::vessel::{BodyVelocity, DynamicState, Orders, VesselModel};

/// How the real vessel differs from her model. Each value is from -1 to 1, and is scaled by `own.model_error`.
#[derive(Debug, Clone, Copy)]
pub struct ModelError {
    /// The error in the rate of turn that a rudder angle gives.
    turning: f64,
    /// The error in the time that the steering gear, and then the rate of turn, take to respond.
    lag: f64,
    /// The error in the rate at which she gains and loses speed.
    acceleration: f64,
}

impl ModelError {
    pub fn draw(seed: u64) -> Self {
        let mut rng = RandomStream::ModelError.rng(seed);
        let [turning, lag, acceleration] = [(); 3].map(|()| rng.random_range(-1.0..=1.0));
        Self { turning, lag, acceleration }
    }

    /// The real vessel's state one tick later, if she differs from `model` by up to `share`.
    pub fn advance(
        &self,
        model: &VesselModel,
        share: f64,
        state: &DynamicState,
        orders: Orders,
    ) -> DynamicState {
        if share == 0.0 {
            return model.advance(state, orders, Tick::LENGTH);
        }
        let [turning, lag, acceleration] =
            [self.turning, self.lag, self.acceleration].map(|error| 1.0 + share * error);
        // The model is stepped at the rate of turn that it would have, and each change is then scaled.
        let before = BodyVelocity { yaw_rate: state.body_velocity.yaw_rate / turning, ..state.body_velocity };
        let modelled = model.advance(&DynamicState { body_velocity: before, ..*state }, orders, Tick::LENGTH);
        let after = modelled.body_velocity;
        let yaw_rate = turning * (before.yaw_rate + (after.yaw_rate - before.yaw_rate) / lag);
        DynamicState {
            position: modelled.position,
            heading: state.heading
                + Angle::from_radians(state.body_velocity.yaw_rate.midpoint(yaw_rate) * Tick::LENGTH),
            body_velocity: BodyVelocity {
                surge: (before.surge + (after.surge - before.surge) * acceleration).max(0.0),
                sway: after.sway,
                yaw_rate,
            },
            rudder: state.rudder + (modelled.rudder - state.rudder) * (1.0 / lag),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;
    use crate::vessel::Dynamics;

    #[test]
    fn turning_and_acceleration_differ_from_the_model_by_the_drawn_share() {
        for dynamics in [Dynamics::Patrol, Dynamics::Boat, Dynamics::Cargo, Dynamics::Kinematic] {
            let model = VesselModel::new(dynamics, 5.0);
            let after = |error: ModelError, speed, ticks, orders: &dyn Fn(&DynamicState) -> Orders| {
                let start = DynamicState::steady(Point::ZERO, Angle::ZERO, speed);
                (0..ticks)
                    .fold(start, |state, _| error.advance(&model, 0.3, &state, orders(&state)))
                    .body_velocity
            };
            let turn = |state: &DynamicState| Orders {
                rudder: Angle::from_degrees(10.0),
                thrust: model.thrust_for(state, 3.0),
            };
            let full_ahead = |_: &DynamicState| Orders { rudder: Angle::ZERO, thrust: 1.0 };
            let exact = ModelError { turning: 0.0, lag: 0.0, acceleration: 0.0 };
            let wrong = ModelError { turning: -1.0, lag: 1.0, acceleration: 1.0 };
            let rate = after(wrong, 3.0, 9000, &turn).yaw_rate / after(exact, 3.0, 9000, &turn).yaw_rate;
            let speed = after(wrong, 0.0, 2, &full_ahead).surge / after(exact, 0.0, 2, &full_ahead).surge;
            assert!((rate - 0.7).abs() < 0.02 && (speed - 1.3).abs() < 0.02, "{dynamics:?}: {rate}, {speed}");
        }
    }
}
