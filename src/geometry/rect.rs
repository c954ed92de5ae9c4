//! Bounding boxes on the plane.

use super::{Metres, Point, Vector};

/// An axis-aligned bounding box. `min` is its south-west corner and `max` is its north-east corner.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    /// The smallest box that contains all of `points`. If there are none, the box intersects nothing.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = Self { min: Point::INFINITY, max: Point::NEG_INFINITY };
        points.into_iter().fold(empty, |rect, point| rect.union(Self::at(point)))
    }

    /// The box of zero size at `point`.
    #[inline]
    pub fn at(point: Point) -> Self {
        Self { min: point, max: point }
    }

    /// The smallest box that contains both boxes.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// This box with each side moved outwards by `margin`.
    #[inline]
    pub fn grown(self, margin: Metres) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// Whether the two boxes overlap or touch.
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        self.min.x <= other.max.x
            && other.min.x <= self.max.x
            && self.min.y <= other.max.y
            && other.min.y <= self.max.y
    }

    pub fn size(&self) -> Vector {
        self.max - self.min
    }

    pub fn centre(&self) -> Point {
        self.min.midpoint(self.max)
    }

    /// The corners, anticlockwise from the south-west.
    pub fn corners(&self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    pub fn area(&self) -> f64 {
        self.size().element_product()
    }
}
