//! The paper's metrics, measured on the tracks that the agents actually follow.

use super::walls::Walls;
use crate::geometry::{Angle, Convex, Metres, Point, Seconds, Vector};

/// A track is measured in chords of this length under every method. It is the paper's cell size.
const CHORD_LENGTH: Metres = 3.0;
/// A bend of less than this between chords is not a turn.
const MIN_TURN: Angle = Angle::from_degrees(5.0);

/// The paper's metrics for a run, as means over the agents that have goals.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct DeckMetrics {
    pub path_length: Metres,
    /// The sum of the angles between successive chords.
    pub turning: Angle,
    pub turning_points: f64,
    /// The sum of e^(λ − d) over the chords whose distance d from a wall is under the safe radius λ. Lower is
    /// safer.
    pub safety_degree: f64,
    /// The fraction of agents that have arrived without touching anything.
    pub success_rate: f64,
    /// When the last agent arrived, if all have arrived.
    pub finish_time: Option<Seconds>,
}

/// The running totals for one agent's track.
#[derive(Debug, Clone)]
pub struct TrackMetrics {
    last: Point,
    /// Where the current chord began.
    chord_start: Point,
    /// The length of the track when the current chord began.
    length_at_chord_start: Metres,
    last_chord: Option<Vector>,
    last_bend: Angle,
    pub length: Metres,
    turning: Angle,
    turning_points: u32,
    safety_degree: f64,
    pub has_touched: bool,
}

impl TrackMetrics {
    pub fn new(start: Point) -> Self {
        Self {
            last: start,
            chord_start: start,
            length_at_chord_start: 0.0,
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
        let from = self.chord_start;
        if self.length - self.length_at_chord_start < CHORD_LENGTH {
            return;
        }
        self.chord_start = position;
        self.length_at_chord_start = self.length;
        let gap = walls.gap(&Convex::segment(from, position), safe_radius);
        if gap < safe_radius {
            self.safety_degree += libm::exp(safe_radius - gap);
        }
        if let Some(before) = self.last_chord.replace(position - from) {
            let bend = Angle::of(before).turn_to(Angle::of(position - from));
            // One curve is one turning point, however many chords it spans.
            let continues =
                self.last_bend.abs() >= MIN_TURN && self.last_bend.radians() * bend.radians() > 0.0;
            self.turning_points += u32::from(bend.abs() >= MIN_TURN && !continues);
            self.turning += bend.abs();
            self.last_bend = bend;
        }
    }
}

impl DeckMetrics {
    /// Averages the agents' totals. Each is paired with whether that agent has arrived.
    pub(super) fn of(tracks: &[(&TrackMetrics, bool)], finish_time: Option<Seconds>) -> Self {
        let mean = |value: fn(&TrackMetrics) -> f64| {
            tracks.iter().map(|(track_metrics, _)| value(track_metrics)).sum::<f64>()
                / tracks.len().max(1) as f64
        };
        let failures = tracks
            .iter()
            .filter(|(track_metrics, has_arrived)| track_metrics.has_touched || !has_arrived)
            .count();
        Self {
            path_length: mean(|track_metrics| track_metrics.length),
            turning: Angle::from_radians(mean(|track_metrics| track_metrics.turning.radians())),
            turning_points: mean(|track_metrics| track_metrics.turning_points.into()),
            safety_degree: mean(|track_metrics| track_metrics.safety_degree),
            success_rate: 1.0 - failures as f64 / tracks.len().max(1) as f64,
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
        let mut track_metrics = TrackMetrics::new(Point::ZERO);
        for [x, y] in [[3.0, 0.0], [6.0, 0.0], [6.0, 3.0], [6.0, 6.0]] {
            track_metrics.extend(point(x, y), 4.0, &walls);
        }
        let metrics = DeckMetrics::of(&[(&track_metrics, true), (&track_metrics, false)], None);
        assert_eq!((metrics.path_length, metrics.turning_points, metrics.success_rate), (12.0, 1.0, 0.5));
        assert_eq!(metrics.turning, Angle::QUARTER_TURN);
        assert!((metrics.safety_degree - 3.0 * libm::exp(2.0)).abs() < 1e-9);
    }
}
