//! Where own ship would be and when, as straight legs, and how near that brings her to something that moves.

use crate::geometry::{Metres, Point, Seconds, Vector};

/// Times count from now.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Leg {
    pub from: Point,
    pub velocity: Vector,
    pub start: Seconds,
    pub duration: Seconds,
}

impl Leg {
    pub fn end(&self) -> Seconds {
        self.start + self.duration
    }

    pub fn to(&self) -> Point {
        self.from + self.velocity * self.duration
    }

    /// The same leg as seen from something that is now at `position` and holds `velocity`.
    pub fn seen_from(&self, position: Point, velocity: Vector) -> Self {
        Self {
            from: self.from - position - velocity * self.start,
            velocity: self.velocity - velocity,
            ..*self
        }
    }

    /// From the origin.
    pub fn least_distance_squared(&self) -> f64 {
        let closing = -self.from.dot(self.velocity);
        let after =
            if closing > 0.0 { (closing / self.velocity.length_squared()).min(self.duration) } else { 0.0 };
        (self.from + self.velocity * after).length_squared()
    }

    /// When the leg comes within `radius` of the origin or, if it never does, when it comes nearest.
    pub fn entry(&self, radius: Metres) -> Seconds {
        let (closing, speed_squared) = (-self.from.dot(self.velocity), self.velocity.length_squared());
        if closing <= 0.0 {
            return self.start;
        }
        let inside = closing * closing - speed_squared * (self.from.length_squared() - radius * radius);
        self.start + ((closing - inside.max(0.0).sqrt()) / speed_squared).clamp(0.0, self.duration)
    }

    /// Where the leg crosses the line from the origin to `end`.
    pub fn crossing(&self, end: Vector) -> Option<Crossing> {
        let (before, after) = (end.perp_dot(self.from), end.perp_dot(self.to()));
        if (before > 0.0) == (after > 0.0) {
            return None;
        }
        let time = self.duration * before / (before - after);
        let share = (self.from + self.velocity * time).dot(end) / end.length_squared();
        (0.0..1.0).contains(&share).then_some(Crossing {
            time: self.start + time,
            share,
            clockwise: before > 0.0,
        })
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Crossing {
    pub time: Seconds,
    /// Of the way along the line.
    pub share: f64,
    /// About the origin.
    pub clockwise: bool,
}

#[derive(Debug, Clone)]
pub struct Track {
    legs: Vec<Leg>,
    /// Where and when the last leg ends.
    pub position: Point,
    pub time: Seconds,
}

impl Track {
    pub fn new(position: Point, time: Seconds) -> Self {
        Self { legs: Vec::with_capacity(8), position, time }
    }

    pub fn legs(&self) -> &[Leg] {
        &self.legs
    }

    /// Adds a leg, or lengthens the last if its end would be out by less than `tolerance`.
    pub fn extend_within(&mut self, position: Point, time: Seconds, tolerance: Metres) {
        match self.legs.last_mut() {
            Some(last)
                if (last.from + last.velocity * (time - last.start)).distance(position) < tolerance =>
            {
                last.duration = time - last.start;
                (self.position, self.time) = (last.to(), time);
            }
            _ => self.extend(position, time),
        }
    }

    pub fn extend(&mut self, position: Point, time: Seconds) {
        let duration = time - self.time;
        if duration > 1e-6 {
            let velocity = (position - self.position) / duration;
            self.legs.push(Leg { from: self.position, velocity, start: self.time, duration });
            (self.position, self.time) = (position, time);
        }
    }

    pub fn position_at(&self, time: Seconds) -> Point {
        let leg = self.legs.iter().find(|leg| time <= leg.end());
        leg.map_or(self.position, |leg| leg.from + leg.velocity * (time - leg.start))
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn closest_approach_and_entry_match_a_walk_along_the_leg() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(5);
        for _ in 0..500 {
            let mut vector =
                |most: f64| Vector::new(rng.random_range(-most..most), rng.random_range(-most..most));
            let leg = Leg { from: vector(300.0), velocity: vector(10.0), start: 7.0, duration: 40.0 };
            let (position, velocity) = (vector(300.0), vector(10.0));
            let walk = (700..=4700).map(|step| f64::from(step) / 100.0).map(|time| {
                (time, (leg.from + leg.velocity * (time - 7.0)).distance(position + velocity * time))
            });
            let seen = leg.seen_from(position, velocity);
            let least = walk.clone().map(|(_, distance)| distance).fold(f64::INFINITY, f64::min);
            assert!((seen.least_distance_squared().sqrt() - least).abs() < 0.2);
            if let Some((time, _)) = walk.clone().find(|&(_, distance)| distance < 150.0) {
                assert!((seen.entry(150.0) - time).abs() < 0.02);
            }
        }
    }

    #[test]
    fn a_line_is_crossed_only_within_its_length() {
        let leg = Leg { from: Point::new(-10.0, 50.0), velocity: Vector::X, start: 5.0, duration: 20.0 };
        assert_eq!(
            leg.crossing(Vector::Y * 100.0),
            Some(Crossing { time: 15.0, share: 0.5, clockwise: true })
        );
        assert_eq!([leg.crossing(Vector::Y * 40.0), leg.crossing(Vector::Y * -60.0)], [None; 2]);
    }
}
