//! The paper's metrics, taken from the tracks that agents really make.

use super::walls::Walls;
use crate::geometry::{Angle, Convex, Metres, Point, Seconds, Vector};

/// A track is measured as chords of the paper's cell, whatever the method.
const CHORD: Metres = 3.0;
/// A bend of less than this between chords is not a turn.
const LEAST_TURN: Angle = Angle::from_degrees(5.0);

/// Means over the agents that have somewhere to go.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Metrics {
    pub path_length: Metres,
    pub turning: Angle,
    pub turning_points: f64,
    /// Lower is safer.
    pub safety_degree: f64,
    /// The share that have arrived without touching anything.
    pub success: f64,
    /// When the last arrived, if all have.
    pub finish_time: Option<Seconds>,
}

/// One agent's track, summed as it is made.
#[derive(Debug, Clone)]
pub struct Trail {
    last: Point,
    /// Where the chord that is being made began, and the length of the track there.
    chord_start: (Point, Metres),
    last_chord: Option<Vector>,
    last_bend: Angle,
    pub length: Metres,
    turning: Angle,
    turning_points: u32,
    safety_degree: f64,
    pub has_touched: bool,
}

impl Trail {
    pub fn new(start: Point) -> Self {
        Self {
            last: start,
            chord_start: (start, 0.0),
            last_chord: None,
            last_bend: Angle::ZERO,
            length: 0.0,
            turning: Angle::ZERO,
            turning_points: 0,
            safety_degree: 0.0,
            has_touched: false,
        }
    }

    pub fn extend(&mut self, position: Point, safe_radius: Metres, walls: &Walls) {
        self.length += std::mem::replace(&mut self.last, position).distance(position);
        let (from, begun) = self.chord_start;
        if self.length - begun < CHORD {
            return;
        }
        self.chord_start = (position, self.length);
        let gap = walls.gap(&Convex::segment(from, position), safe_radius);
        if gap < safe_radius {
            self.safety_degree += libm::exp(safe_radius - gap);
        }
        if let Some(before) = self.last_chord.replace(position - from) {
            let bend = Angle::of(before).turn_to(Angle::of(position - from));
            // One curve is one turning point, however many chords it spans.
            let continues =
                self.last_bend.abs() >= LEAST_TURN && self.last_bend.radians() * bend.radians() > 0.0;
            self.turning_points += u32::from(bend.abs() >= LEAST_TURN && !continues);
            (self.turning, self.last_bend) = (self.turning + bend.abs(), bend);
        }
    }
}

impl Metrics {
    /// Each trail comes with whether its agent has arrived.
    pub(super) fn of(trails: &[(&Trail, bool)], finish_time: Option<Seconds>) -> Self {
        let mean = |value: fn(&Trail) -> f64| {
            trails.iter().map(|(trail, _)| value(trail)).sum::<f64>() / trails.len().max(1) as f64
        };
        let failures = trails.iter().filter(|(trail, has_arrived)| trail.has_touched || !has_arrived).count();
        Self {
            path_length: mean(|trail| trail.length),
            turning: Angle::from_radians(mean(|trail| trail.turning.radians())),
            turning_points: mean(|trail| trail.turning_points.into()),
            safety_degree: mean(|trail| trail.safety_degree),
            success: 1.0 - failures as f64 / trails.len().max(1) as f64,
            finish_time,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vessel::flight_deck::{DeckLayout, point, rectangle};

    #[test]
    fn a_right_angle_beside_the_edge_is_measured_as_worked_by_hand() {
        let outline = rectangle([-50.0, -2.0], [50.0, 50.0]);
        let walls = Walls::new(&DeckLayout { outline, obstacles: vec![], markings: vec![] });
        let mut trail = Trail::new(Point::ZERO);
        for [x, y] in [[3.0, 0.0], [6.0, 0.0], [6.0, 3.0], [6.0, 6.0]] {
            trail.extend(point(x, y), 4.0, &walls);
        }
        let metrics = Metrics::of(&[(&trail, true), (&trail, false)], None);
        assert_eq!((metrics.path_length, metrics.turning_points, metrics.success), (12.0, 1.0, 0.5));
        assert_eq!(metrics.turning, Angle::RIGHT);
        assert!((metrics.safety_degree - 3.0 * libm::exp(2.0)).abs() < 1e-9);
    }
}
