//! Runs of points that are only drawn.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::Point;

const PER_METRE: f64 = 100.0;

/// Points as centimetres east and north, in turn, of the point before; the first, of the origin.
#[derive(Default, Serialize, Deserialize, JsonSchema)]
pub struct Line(Vec<i64>);

impl Line {
    pub fn of(points: &[Point]) -> Self {
        let mut before = [0_i64; 2];
        let steps = points.iter().flat_map(|point| {
            let [east, north] = point.to_array().map(|metres| (metres * PER_METRE).round() as i64);
            let step = [east.wrapping_sub(before[0]), north.wrapping_sub(before[1])];
            before = [east, north];
            step
        });
        Self(steps.collect())
    }

    pub fn points(&self) -> Vec<Point> {
        let mut reached = Point::ZERO;
        let points = self.0.chunks_exact(2).map(|step| {
            reached += Point::new(step[0] as f64, step[1] as f64);
            reached / PER_METRE
        });
        points.collect()
    }
}
