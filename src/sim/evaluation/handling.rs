//! Measures how own ship was handled: how far she sailed, and how much she turned.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use crate::geometry::{Angle, Metres, Pose, Seconds};
use crate::vessel::{ROUND_TURN, ROUND_TURN_TIME, VesselModel};

/// The heading is checked for round turns at this interval.
const SAMPLE_INTERVAL: Seconds = 1.0;

/// The figures of own ship's track over the ground.
#[derive(Debug, Default)]
pub struct Handling {
    pub distance: Metres,
    /// The sum of all changes of heading, to either side.
    pub total_turn: Angle,
    pub round_turns: u32,
    /// When the first round turn was complete.
    pub first_round_turn_at: Option<Seconds>,
    previous: Option<Pose>,
    /// The net turn since the start, which counts whole circles.
    net_turn: Angle,
    /// The time and the net turn of each recent sample since the last round turn, oldest first.
    recent: VecDeque<(Seconds, Angle)>,
}

impl Handling {
    pub fn observe(&mut self, pose: Pose, now: Seconds, vessel: &VesselModel) {
        if let Some(previous) = self.previous.replace(pose) {
            let turn = previous.heading.turn_to(pose.heading);
            self.distance += previous.position.distance(pose.position);
            self.total_turn += turn.abs();
            self.net_turn += turn;
        }
        if self.recent.back().is_some_and(|&(time, _)| now - time < SAMPLE_INTERVAL - 1e-6) {
            return;
        }
        let window = ROUND_TURN_TIME.max(TAU * vessel.turn_radius / vessel.cruise_speed);
        while self.recent.pop_front_if(|&mut (time, _)| now - time > window).is_some() {}
        if self.recent.iter().any(|&(_, earlier)| (self.net_turn - earlier).abs() > ROUND_TURN) {
            self.round_turns += 1;
            self.first_round_turn_at.get_or_insert(now);
            self.recent.clear();
        }
        self.recent.push_back((now, self.net_turn));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;
    use crate::tick::Tick;
    use crate::vessel::Dynamics;

    fn measure(dynamics: Dynamics, duration: u64, heading_deg: impl Fn(Seconds) -> f64) -> Handling {
        let vessel = VesselModel::new(dynamics, 7.0);
        let mut handling = Handling::default();
        for now in (0..=duration * Tick::PER_SECOND).map(|tick| Tick(tick).time()) {
            let heading = Angle::from_degrees(heading_deg(now)).positive();
            handling.observe(Pose { position: Point::X * now, heading }, now, &vessel);
        }
        handling
    }

    #[test]
    fn only_a_quick_swing_to_one_side_is_a_round_turn() {
        assert_eq!(measure(Dynamics::Boat, 120, |time| -3.0 * time).round_turns, 1);
        assert_eq!(measure(Dynamics::Boat, 240, |time| 3.0 * time).round_turns, 2);
        assert_eq!(measure(Dynamics::Boat, 400, |time| time).round_turns, 0);
        assert_eq!(measure(Dynamics::Cargo, 400, |time| time).round_turns, 1);
        let weaving = measure(Dynamics::Boat, 200, |time| 100.0 * (time * TAU / 100.0).sin());
        assert_eq!(weaving.round_turns, 0);
        assert!(
            (weaving.total_turn.degrees() - 800.0).abs() < 0.1 && (weaving.distance - 200.0).abs() < 1e-6
        );
    }
}
