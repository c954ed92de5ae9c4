//! Lines made of straight legs.

use super::{Angle, Metres, Point, Pose, Segment};

/// Points joined by straight legs. Distances along the line are measured from the first point.
#[derive(Debug, Clone, PartialEq)]
pub struct Polyline {
    points: Vec<Point>,
    distances: Vec<Metres>,
}

impl Polyline {
    /// The line from `start` through `rest`. Repeated points are dropped, so that every leg has a direction.
    pub fn new(start: Point, rest: impl IntoIterator<Item = Point>) -> Self {
        let mut line = Self { points: vec![start], distances: vec![0.0] };
        for point in rest {
            let leg = line.end().distance(point);
            if leg > 1e-6 {
                line.distances.push(line.length() + leg);
                line.points.push(point);
            }
        }
        line
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The distance along the line to each of its points.
    pub fn distances(&self) -> &[Metres] {
        &self.distances
    }

    pub fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    pub fn length(&self) -> Metres {
        self.distances[self.distances.len() - 1]
    }

    /// The position and direction at `distance` along the line. Beyond the ends, the first or last leg is extended.
    pub fn pose_at(&self, distance: Metres) -> Pose {
        if self.points.len() == 1 {
            return Pose { position: self.end(), heading: Angle::ZERO };
        }
        let next = self.distances.partition_point(|&d| d <= distance).clamp(1, self.points.len() - 1);
        let leg = self.points[next] - self.points[next - 1];
        let position = self.points[next - 1] + leg.normalize() * (distance - self.distances[next - 1]);
        Pose { position, heading: Angle::of(leg) }
    }

    /// The distance along the line of its nearest point to `point`. Beyond the ends, the first or last leg is extended.
    pub fn project(&self, point: Point) -> Metres {
        let legs = self.points.windows(2).map(|ends| Segment::new(ends[0], ends[1])).enumerate();
        let nearest = legs
            .map(|(index, leg)| (leg.distance_squared(point), index, leg))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, index, leg)) = nearest else { return 0.0 };
        let along = self.distances[index] + (point - leg.from).dot((leg.to - leg.from).normalize());
        let low = if index == 0 { f64::NEG_INFINITY } else { self.distances[index] };
        let high = if index + 2 == self.points.len() { f64::INFINITY } else { self.distances[index + 1] };
        along.clamp(low, high)
    }

    /// The same line with points added so that none is more than `spacing` from the next.
    pub fn subdivided(&self, spacing: Metres) -> Self {
        let added = self.points.windows(2).flat_map(|leg| {
            let pieces = (leg[0].distance(leg[1]) / spacing).ceil() as usize;
            (1..=pieces).map(move |piece| leg[0].lerp(leg[1], piece as f64 / pieces as f64))
        });
        Self::new(self.points[0], added)
    }
}
