//! Checks the manoeuvring models against reference turning circles, and checks that the autopilot settles.

use super::*;
use crate::geometry::{Angle, Metres, Point, Pose};

/// Sails a turning circle. Returns the advance, transfer, tactical diameter and steady diameter.
fn turning_circle(model: Dynamics, mut state: DynamicState, orders: Orders) -> [Metres; 4] {
    let vessel = VesselModel::new(model, state.speed());
    let mut turn_through = |degrees: f64| {
        while state.heading.abs().degrees() < degrees {
            state = vessel.advance(&state, orders, 0.02);
        }
        state
    };
    let quarter = turn_through(90.0);
    let half = turn_through(180.0);
    let settled = turn_through(1440.0);
    [
        quarter.position.y,
        quarter.position.x,
        half.position.x,
        2.0 * settled.speed() / settled.body_velocity.yaw_rate,
    ]
    .map(f64::abs)
}

#[test]
fn turning_circles_match_the_reference_figures_within_one_percent() {
    let frigate = Dynamics::Custom(Norrbin {
        length: 100.0,
        top_speed: 9.0,
        gain: 0.18,
        time_constant: 27.0,
        cubic: 0.6,
        max_rudder: Angle::from_degrees(30.0),
        rudder_rate: Angle::from_degrees(10.0),
        acceleration: 0.2,
    });
    let boat_rudder = |moment: f64| 30.0 * moment / 2580.0;
    for (model, speed, rudder, expected) in [
        (Dynamics::Patrol, 20.58, 5.0, [398.8, 294.2, 632.4, 627.4]),
        (Dynamics::Patrol, 20.58, 10.0, [277.1, 187.0, 419.6, 416.1]),
        (Dynamics::Patrol, 20.58, 15.0, [229.0, 144.0, 334.6, 332.1]),
        (Dynamics::Patrol, 20.58, 23.0, [193.6, 109.5, 266.5, 264.9]),
        (Dynamics::Patrol, 8.0, 10.0, [266.1, 186.4, 418.9, 416.1]),
        (Dynamics::Patrol, 8.0, 23.0, [179.3, 108.4, 265.4, 264.9]),
        (Dynamics::Cargo, 7.7175, 35.0, [570.2, 420.2, 1029.2, 1111.4]),
        (Dynamics::Cargo, 7.7175, -35.0, [596.7, 439.6, 1070.3, 1151.3]),
        (Dynamics::Cargo, 7.7175, 20.0, [674.5, 494.0, 1159.9, 1226.4]),
        (Dynamics::Boat, 5.0, boat_rudder(250.0), [78.4, 34.5, 72.8, 50.0]),
        (Dynamics::Boat, 9.0, boat_rudder(250.0), [138.9, 67.2, 136.2, 96.0]),
        (Dynamics::Boat, 9.0, boat_rudder(645.0), [82.7, 34.7, 71.6, 42.1]),
        (frigate, 9.0, 30.0, [262.9, 158.6, 277.8, 192.0]),
    ] {
        let mut start = DynamicState::steady(Point::ZERO, Angle::ZERO, speed);
        let orders = Orders {
            rudder: Angle::from_degrees(rudder),
            thrust: VesselModel::new(model, speed).thrust_for(&start, speed),
        };
        if model == Dynamics::Boat {
            // The boat's reference figures apply the steering moment at once, with no rudder lag.
            start.rudder = orders.rudder;
        }
        let sailed = turning_circle(model, start, orders);
        let close =
            sailed.iter().zip(expected).all(|(sailed, expected)| (sailed / expected - 1.0).abs() < 0.01);
        assert!(close, "{model:?} at {speed} m/s and {rudder}°: {sailed:?}, not {expected:?}");
    }
}

#[test]
fn the_kinematic_model_keeps_its_limits_and_its_speed() {
    let vessel = VesselModel::new(Dynamics::Kinematic, 6.0);
    let mut state = DynamicState::steady(Point::ZERO, Angle::ZERO, 6.0);
    for tick in 0..400 {
        let rudder = Angle::from_degrees(if tick < 200 { 90.0 } else { -90.0 });
        let next = vessel.advance(&state, Orders { rudder, thrust: 0.0 }, 0.1);
        assert!(next.body_velocity.yaw_rate.abs().to_degrees() <= 10.0 + 1e-9);
        assert!(
            (next.body_velocity.yaw_rate - state.body_velocity.yaw_rate).abs().to_degrees() <= 0.5 + 1e-9
        );
        state = next;
    }
    assert!((state.body_velocity.yaw_rate.to_degrees() + 10.0).abs() < 0.01);
    assert_eq!(state.speed(), 6.0);
}

#[test]
fn every_model_settles_on_a_line_at_the_speed_asked() {
    for (model, cruise_speed) in
        [(Dynamics::Kinematic, 6.0), (Dynamics::Patrol, 20.58), (Dynamics::Boat, 9.0), (Dynamics::Cargo, 7.7)]
    {
        let vessel = VesselModel::new(model, cruise_speed);
        let line = Pose { position: Point::ZERO, heading: Angle::ZERO };
        let mut state =
            DynamicState::steady(Point::X * vessel.turn_radius, Angle::QUARTER_TURN, cruise_speed);
        for _ in 0..30_000 {
            let demand = Demand::new(vessel.yaw_rate_onto(&state, &line.into()), cruise_speed / 2.0);
            state = vessel.advance(&state, vessel.orders(&state, demand), 0.1);
        }
        assert!(
            state.position.x.abs() < 2.0 && (state.speed() - cruise_speed / 2.0).abs() < 0.1,
            "{model:?}: {state:?}"
        );
    }
}
