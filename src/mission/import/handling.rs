//! Estimates a manoeuvring model for a ship from only its length and its speed.

use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};
use crate::vessel::Norrbin;

/// Van Amerongen's 100 m frigate at 6 m/s, with the common rudder limit of 35°. The published n₃ is taken to be
/// for r in °/s, and is converted to rad/s.
const REFERENCE_SHIP: Norrbin = Norrbin {
    length: 100.0,
    top_speed: 6.0,
    gain: 0.08,
    time_constant: 20.0,
    cubic: 0.4 * 3282.8,
    max_rudder: Angle::from_degrees(35.0),
    rudder_rate: Angle::from_degrees(10.0),
    // The acceleration is not published. This is the default of `own.model.acceleration_mps2` for this ship.
    acceleration: 0.072,
};

/// At top speed, every ship is assumed to travel its own length within this time.
const MAX_LENGTH_TIME: Seconds = 30.0;
/// If a craft travels its own length in less than this time, its scaled model would turn faster than the autopilot
/// allows.
const MIN_LENGTH_TIME: Seconds = 2.0;

/// Scales the reference ship to `length`. All times are scaled by the time that the ship takes to travel its own
/// length, so the diameter of the turning circle stays the same number of ship lengths.
pub fn scaled_model(length: Metres, speed: MetresPerSecond) -> Norrbin {
    let top_speed = speed.max(length / MAX_LENGTH_TIME);
    let time_scale =
        (length / top_speed).max(MIN_LENGTH_TIME) / (REFERENCE_SHIP.length / REFERENCE_SHIP.top_speed);
    Norrbin {
        length,
        top_speed,
        gain: REFERENCE_SHIP.gain / time_scale,
        time_constant: REFERENCE_SHIP.time_constant * time_scale,
        cubic: REFERENCE_SHIP.cubic * time_scale * time_scale,
        max_rudder: REFERENCE_SHIP.max_rudder,
        rudder_rate: REFERENCE_SHIP.rudder_rate * time_scale.recip(),
        acceleration: REFERENCE_SHIP.acceleration * (top_speed / REFERENCE_SHIP.top_speed) / time_scale,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{KNOT, Point};
    use crate::vessel::{Demand, DynamicState, Dynamics, VesselModel};

    /// The ship's states while the autopilot turns it from north at the rate that `turn_rate` returns.
    fn simulate_turn(
        length: Metres,
        knots: f64,
        turn_rate: impl Fn(&VesselModel, &DynamicState) -> f64,
    ) -> impl Iterator<Item = DynamicState> {
        let speed = knots * KNOT;
        let vessel = VesselModel::new(Dynamics::Custom(scaled_model(length, speed)), speed);
        let next = move |state: &DynamicState| {
            Some(vessel.advance(
                state,
                vessel.orders(state, Demand::new(turn_rate(&vessel, state), speed)),
                0.1,
            ))
        };
        let ticks = 600.0 + 200.0 * length / speed;
        std::iter::successors(Some(DynamicState::steady(Point::ZERO, Angle::ZERO, speed)), next)
            .take(ticks as usize)
    }

    fn tactical_diameter(length: Metres, knots: f64) -> Metres {
        simulate_turn(length, knots, |_, _| 1.0)
            .find(|state| state.heading >= Angle::HALF_TURN)
            .unwrap()
            .position
            .x
    }

    #[test]
    fn the_tactical_diameter_is_four_to_five_lengths() {
        for (length, knots) in
            [(2.0, 1.5), (8.0, 6.0), (30.0, 20.0), (122.0, 10.0), (122.0, 3.0), (400.0, 8.0), (400.0, 24.0)]
        {
            let lengths = tactical_diameter(length, knots) / length;
            println!("{length} m at {knots} kn: {lengths:.2} lengths");
            assert!((4.0..=5.0).contains(&lengths), "{length} m at {knots} kn: {lengths}");
        }
    }

    #[test]
    fn a_fast_boats_tactical_diameter_is_what_it_travels_in_eight_to_ten_seconds() {
        for (length, knots) in [(2.0, 6.0), (8.0, 30.0)] {
            let seconds = tactical_diameter(length, knots) / (knots * KNOT);
            println!("{length} m at {knots} kn: {seconds:.2} s");
            assert!((8.0..=10.0).contains(&seconds), "{length} m at {knots} kn: {seconds}");
        }
    }

    #[test]
    fn the_ship_settles_on_a_new_heading_with_little_overshoot() {
        for length in [2.0, 8.0, 30.0, 122.0, 400.0] {
            for knots in [3.0, 6.0, 12.0, 30.0] {
                let turn_rate = |vessel: &VesselModel, state: &DynamicState| {
                    vessel.yaw_rate_towards(state, Angle::QUARTER_TURN)
                };
                let errors: Vec<f64> = simulate_turn(length, knots, turn_rate)
                    .map(|state| state.heading.degrees() - 90.0)
                    .collect();
                let overshoot = errors.iter().copied().fold(0.0, f64::max);
                let settled = errors[errors.len() * 3 / 4..].iter().all(|error| error.abs() < 0.1);
                println!("{length} m at {knots} kn: overshoot {overshoot:.1}°");
                assert!(overshoot < 5.0 && settled, "{length} m at {knots} kn: {overshoot}");
            }
        }
    }
}
