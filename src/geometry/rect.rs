use super::{Metres, Point, Vector};

/// A box with its sides along the axes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    /// The smallest box that holds all of `points`. With none, it meets nothing.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = Self { min: Point::INFINITY, max: Point::NEG_INFINITY };
        points.into_iter().fold(empty, |rect, point| rect.joined(Self::at(point)))
    }

    #[inline]
    pub fn at(point: Point) -> Self {
        Self { min: point, max: point }
    }

    #[inline]
    pub fn joined(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    #[inline]
    pub fn grown(self, by: Metres) -> Self {
        Self { min: self.min - by, max: self.max + by }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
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

    pub fn corners(&self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    pub fn area(&self) -> f64 {
        self.size().element_product()
    }
}
