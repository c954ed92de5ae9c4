//! A compact form for lists of points that are only drawn, and so need not be exact.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::Point;

const CENTIMETRES_PER_METRE: f64 = 100.0;

/// Points as pairs of centimetres east and north. Each is relative to the previous point, the first to the origin.
#[derive(Default, Serialize, Deserialize, JsonSchema)]
pub struct PackedLine(Vec<i64>);

impl PackedLine {
    pub fn new(points: &[Point]) -> Self {
        let mut previous = [0_i64; 2];
        let steps = points.iter().flat_map(|point| {
            let [east, north] =
                point.to_array().map(|metres| (metres * CENTIMETRES_PER_METRE).round() as i64);
            let step = [east.wrapping_sub(previous[0]), north.wrapping_sub(previous[1])];
            previous = [east, north];
            step
        });
        Self(steps.collect())
    }

    pub fn points(&self) -> Vec<Point> {
        let mut position = Point::ZERO;
        let points = self.0.chunks_exact(2).map(|step| {
            position += Point::new(step[0] as f64, step[1] as f64);
            position / CENTIMETRES_PER_METRE
        });
        points.collect()
    }
}
