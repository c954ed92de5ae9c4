//! Manoeuvring figures for a ship of which only the length and the speed are known.

use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};
use crate::vessel::Norrbin;

/// Van Amerongen's 100 m frigate at 6 m/s, with n₃ read as for r in °/s, and the usual 35° of rudder.
const PARENT: Norrbin = Norrbin {
    length: 100.0,
    top_speed: 6.0,
    gain: 0.08,
    time_constant: 20.0,
    cubic: 0.4 * 3282.8,
    max_rudder: Angle::from_degrees(35.0),
    rudder_rate: Angle::from_degrees(10.0),
    // Not published: what a mission assumes when it is not told.
    acceleration: 0.072,
};

/// Any ship can run her length in this time. One that is going slower has speed in hand.
const LONGEST_RUN: Seconds = 30.0;
/// A craft that runs her length sooner would, by similarity, turn faster than the autopilot allows.
const SHORTEST_RUN: Seconds = 2.0;

/// The parent ship made `length` long. Every time is scaled by that in which she runs her length, so her
/// turning circle stays the same number of lengths across.
pub fn similar_ship(length: Metres, speed: MetresPerSecond) -> Norrbin {
    let top_speed = speed.max(length / LONGEST_RUN);
    let time_scale = (length / top_speed).max(SHORTEST_RUN) / (PARENT.length / PARENT.top_speed);
    Norrbin {
        length,
        top_speed,
        gain: PARENT.gain / time_scale,
        time_constant: PARENT.time_constant * time_scale,
        cubic: PARENT.cubic * time_scale * time_scale,
        max_rudder: PARENT.max_rudder,
        rudder_rate: PARENT.rudder_rate * time_scale.recip(),
        acceleration: PARENT.acceleration * (top_speed / PARENT.top_speed) / time_scale,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{KNOT, Point};
    use crate::vessel::{Demand, DynamicState, Dynamics, VesselModel};

    /// Her states while the autopilot turns her from north at the rate that `helm` gives.
    fn trial(
        length: Metres,
        knots: f64,
        helm: impl Fn(&VesselModel, &DynamicState) -> f64,
    ) -> impl Iterator<Item = DynamicState> {
        let speed = knots * KNOT;
        let vessel = VesselModel::new(Dynamics::Custom(similar_ship(length, speed)), speed);
        let next = move |state: &DynamicState| {
            Some(vessel.advance(state, vessel.orders(state, Demand::new(helm(&vessel, state), speed)), 0.1))
        };
        let ticks = 600.0 + 200.0 * length / speed;
        std::iter::successors(Some(DynamicState::steady(Point::ZERO, Angle::ZERO, speed)), next)
            .take(ticks as usize)
    }

    fn tactical_diameter(length: Metres, knots: f64) -> Metres {
        trial(length, knots, |_, _| 1.0).find(|state| state.heading >= Angle::HALF_TURN).unwrap().position.x
    }

    #[test]
    fn she_turns_in_four_to_five_lengths() {
        for (length, knots) in
            [(2.0, 1.5), (8.0, 6.0), (30.0, 20.0), (122.0, 10.0), (122.0, 3.0), (400.0, 8.0), (400.0, 24.0)]
        {
            let lengths = tactical_diameter(length, knots) / length;
            println!("{length} m at {knots} kn: {lengths:.2} lengths");
            assert!((4.0..=5.0).contains(&lengths), "{length} m at {knots} kn: {lengths}");
        }
    }

    #[test]
    fn a_fast_boat_turns_in_the_distance_that_she_runs_in_ten_seconds() {
        for (length, knots) in [(2.0, 6.0), (8.0, 30.0)] {
            let seconds = tactical_diameter(length, knots) / (knots * KNOT);
            println!("{length} m at {knots} kn: {seconds:.2} s");
            assert!((8.0..=10.0).contains(&seconds), "{length} m at {knots} kn: {seconds}");
        }
    }

    #[test]
    fn she_settles_on_a_new_heading_with_little_overshoot() {
        for length in [2.0, 8.0, 30.0, 122.0, 400.0] {
            for knots in [3.0, 6.0, 12.0, 30.0] {
                let helm =
                    |vessel: &VesselModel, state: &DynamicState| vessel.turn_towards(state, Angle::RIGHT);
                let errors: Vec<f64> =
                    trial(length, knots, helm).map(|state| state.heading.degrees() - 90.0).collect();
                let overshoot = errors.iter().copied().fold(0.0, f64::max);
                let settled = errors[errors.len() * 3 / 4..].iter().all(|error| error.abs() < 0.1);
                println!("{length} m at {knots} kn: overshoot {overshoot:.1}°");
                assert!(overshoot < 5.0 && settled, "{length} m at {knots} kn: {overshoot}");
            }
        }
    }
}
