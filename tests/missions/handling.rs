//! Measures ship handling from a track file: turning, and the gaps between hulls.

use geo::{Distance, Euclidean, LineString, Polygon};

use crate::coast::unit;
use crate::harness::{MissionRun, Row, signed};

pub struct Turning {
    pub total_deg: f64,
    /// Whether the heading swung by over 270° within three minutes.
    pub has_round_turn: bool,
}

impl Turning {
    /// `headings` are in degrees, and `interval` seconds apart.
    pub fn of(headings: impl Iterator<Item = f64>, interval: f64) -> Self {
        let unwrapped = unwrapped(headings);
        let swings_round = |start: usize| {
            let mut later = unwrapped[start..].iter().take((180.0 / interval) as usize + 1);
            later.any(|heading| (heading - unwrapped[start]).abs() > 270.0)
        };
        Self {
            total_deg: unwrapped.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum(),
            has_round_turn: (0..unwrapped.len()).any(swings_round),
        }
    }
}

/// The headings without their jumps between 360° and 0°.
fn unwrapped(headings: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut unwrapped: Vec<f64> = Vec::new();
    for heading in headings {
        unwrapped.push(unwrapped.last().map_or(heading, |last| last + signed(heading - last)));
    }
    unwrapped
}

/// The angle between the heading that is furthest to port and the one that is furthest to starboard.
pub fn swing_deg(headings: impl Iterator<Item = f64>) -> f64 {
    let unwrapped = unwrapped(headings);
    percentile(unwrapped.iter().copied(), 1.0) - percentile(unwrapped.into_iter(), 0.0)
}

/// A rectangle that is centred on a vessel's position.
#[derive(Clone, Copy)]
pub struct Hull {
    pub length: f64,
    pub beam: f64,
}

impl Hull {
    pub fn polygon(self, row: &Row) -> Polygon {
        let ahead = unit(row.heading_deg);
        let corner = |(along, across): (f64, f64)| {
            (row.position() + (ahead * along * self.length + ahead.perp() * across * self.beam) / 2.0)
                .to_array()
        };
        Polygon::new(
            LineString::from_iter([(1.0, 1.0), (1.0, -1.0), (-1.0, -1.0), (-1.0, 1.0)].map(corner)),
            Vec::new(),
        )
    }
}

impl MissionRun {
    pub fn turning(&self) -> Turning {
        Turning::of(self.of("own").map(|row| row.heading_deg), 0.5)
    }

    pub fn swing_deg(&self) -> f64 {
        swing_deg(self.of("own").map(|row| row.heading_deg))
    }

    pub fn duration(&self) -> f64 {
        self.summary["sim_time_s"].as_f64().unwrap()
    }

    /// The least gap between own ship's hull and that of the vessel `id`.
    pub fn least_hull_gap(&self, own: Hull, id: &str, other: Hull) -> f64 {
        let gap = |(a, b)| Euclidean.distance(&own.polygon(a), &other.polygon(b));
        self.of("own").zip(self.of(id)).map(gap).fold(f64::INFINITY, f64::min)
    }

    /// Each row's time, and own ship's distance then from the point at `range` and `bearing` from the target.
    pub fn station_errors(&self, range: f64, bearing: f64) -> impl Iterator<Item = (f64, f64)> {
        self.of("own").zip(self.of("target")).map(move |(own, target)| {
            (own.t_s, own.position().distance(target.position() + unit(target.heading_deg + bearing) * range))
        })
    }
}

/// The value that has `share` of the values below it.
pub fn percentile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[((values.len() - 1) as f64 * share).round() as usize]
}
