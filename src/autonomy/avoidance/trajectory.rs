//! A predicted trajectory as straight legs, and its closest approach to a moving point.

use crate::geometry::{Metres, Point, Seconds, Vector};

/// One part of a trajectory, at constant velocity. `start` is in seconds from now.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TimedLeg {
    pub from: Point,
    pub velocity: Vector,
    pub start_time: Seconds,
    pub duration: Seconds,
}

impl TimedLeg {
    pub fn end_time(&self) -> Seconds {
        self.start_time + self.duration
    }

    pub fn to(&self) -> Point {
        self.from + self.velocity * self.duration
    }

    /// The same leg in the frame of a point that is now at `position` and moves at a constant `velocity`.
    pub fn relative_to(&self, position: Point, velocity: Vector) -> Self {
        Self {
            from: self.from - position - velocity * self.start_time,
            velocity: self.velocity - velocity,
            ..*self
        }
    }

    /// The square of the leg's closest distance to the origin.
    pub fn min_distance_squared(&self) -> f64 {
        let closing = -self.from.dot(self.velocity);
        let closest_after =
            if closing > 0.0 { (closing / self.velocity.length_squared()).min(self.duration) } else { 0.0 };
        (self.from + self.velocity * closest_after).length_squared()
    }

    /// The time at which the leg comes within `radius` of the origin. If it never does, the time of its closest
    /// approach.
    pub fn entry_time(&self, radius: Metres) -> Seconds {
        let closing = -self.from.dot(self.velocity);
        let speed_squared = self.velocity.length_squared();
        if closing <= 0.0 {
            return self.start_time;
        }
        let discriminant = closing * closing - speed_squared * (self.from.length_squared() - radius * radius);
        self.start_time + ((closing - discriminant.max(0.0).sqrt()) / speed_squared).clamp(0.0, self.duration)
    }

    /// Finds where the leg crosses the line segment from the origin to `end`.
    pub fn crossing(&self, end: Vector) -> Option<LineCrossing> {
        let before = end.perp_dot(self.from);
        let after = end.perp_dot(self.to());
        if (before > 0.0) == (after > 0.0) {
            return None;
        }
        let time = self.duration * before / (before - after);
        let share = (self.from + self.velocity * time).dot(end) / end.length_squared();
        (0.0..1.0).contains(&share).then_some(LineCrossing {
            time: self.start_time + time,
            share,
            clockwise: before > 0.0,
        })
    }
}

/// The point at which a leg crosses a line segment that starts at the origin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LineCrossing {
    /// The time of the crossing, in seconds from now.
    pub time: Seconds,
    /// The position along the segment: 0 at the origin and 1 at its end.
    pub share: f64,
    /// Whether the leg goes clockwise round the origin.
    pub clockwise: bool,
}

/// A predicted trajectory, as a chain of straight legs. Times are in seconds from now.
#[derive(Debug, Clone, PartialEq)]
pub struct Trajectory {
    legs: Vec<TimedLeg>,
    /// The position at which the last leg ends.
    pub end_position: Point,
    /// The time at which the last leg ends.
    pub end_time: Seconds,
}

impl Trajectory {
    pub fn new(end_position: Point, end_time: Seconds) -> Self {
        Self { legs: Vec::new(), end_position, end_time }
    }

    pub fn legs(&self) -> &[TimedLeg] {
        &self.legs
    }

    /// Lengthens the last leg to `time` if it would then end within `tolerance` of `position`. Otherwise adds a leg.
    pub fn extend_within(&mut self, position: Point, time: Seconds, tolerance: Metres) {
        match self.legs.last_mut() {
            Some(last)
                if (last.from + last.velocity * (time - last.start_time)).distance(position) < tolerance =>
            {
                last.duration = time - last.start_time;
                self.end_position = last.to();
                self.end_time = time;
            }
            _ => self.extend(position, time),
        }
    }

    /// Adds a leg that ends at `position` at `time`. Does nothing unless `time` is after the trajectory's end.
    pub fn extend(&mut self, position: Point, time: Seconds) {
        let duration = time - self.end_time;
        if duration > 1e-6 {
            let velocity = (position - self.end_position) / duration;
            self.legs.push(TimedLeg {
                from: self.end_position,
                velocity,
                start_time: self.end_time,
                duration,
            });
            self.end_position = position;
            self.end_time = time;
        }
    }

    pub fn position_at(&self, time: Seconds) -> Point {
        let leg = self.legs.iter().find(|leg| time <= leg.end_time());
        leg.map_or(self.end_position, |leg| leg.from + leg.velocity * (time - leg.start_time))
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn closest_approach_and_entry_time_match_samples_of_the_leg() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(5);
        for _ in 0..500 {
            let mut vector = |max: f64| Vector::new(rng.random_range(-max..max), rng.random_range(-max..max));
            let leg =
                TimedLeg { from: vector(300.0), velocity: vector(10.0), start_time: 7.0, duration: 40.0 };
            let position = vector(300.0);
            let velocity = vector(10.0);
            let samples = (700..=4700).map(|step| f64::from(step) / 100.0).map(|time| {
                (time, (leg.from + leg.velocity * (time - 7.0)).distance(position + velocity * time))
            });
            let relative = leg.relative_to(position, velocity);
            let min_distance = samples.clone().map(|(_, distance)| distance).fold(f64::INFINITY, f64::min);
            assert!((relative.min_distance_squared().sqrt() - min_distance).abs() < 0.2);
            if let Some((time, _)) = samples.clone().find(|&(_, distance)| distance < 150.0) {
                assert!((relative.entry_time(150.0) - time).abs() < 0.02);
            }
        }
    }

    #[test]
    fn a_line_is_crossed_only_within_its_length() {
        let leg =
            TimedLeg { from: Point::new(-10.0, 50.0), velocity: Vector::X, start_time: 5.0, duration: 20.0 };
        assert_eq!(
            leg.crossing(Vector::Y * 100.0),
            Some(LineCrossing { time: 15.0, share: 0.5, clockwise: true })
        );
        assert_eq!([leg.crossing(Vector::Y * 40.0), leg.crossing(Vector::Y * -60.0)], [None; 2]);
    }
}
