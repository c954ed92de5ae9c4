//! The deck's shape, and what is painted on it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::{Metres, Point, Rect, Segment, encloses};

/// The point `forward` of the stern and to `starboard` of the centreline.
///
/// The bow is the plane's north, so that an [`Angle`](crate::geometry::Angle) is clockwise from the bow.
pub const fn point(forward: Metres, starboard: Metres) -> Point {
    Point::new(starboard, forward)
}

/// The inverse of [`point`]. It gives `[forward, starboard]`, which are x and y in mission and track files.
pub const fn coordinates(point: Point) -> [Metres; 2] {
    [point.y, point.x]
}

/// The fixed geometry of a deck. Polygons may be concave, clockwise or anticlockwise, and are closed
/// implicitly.
#[derive(Debug, Clone, PartialEq)]
pub struct DeckLayout {
    pub outline: Vec<Point>,
    pub obstacles: Vec<Vec<Point>>,
    pub markings: Vec<Marking>,
}

/// A line or area that a display draws on the deck. It has no effect on agents.
#[derive(Debug, Clone, PartialEq)]
pub struct Marking {
    pub kind: MarkingKind,
    pub label: String,
    /// Two points for a line, and more for an area.
    pub points: Vec<Point>,
}

/// What a marking on the deck shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum MarkingKind {
    Island,
    Catapult,
    Elevator,
    Parking,
    LandingArea,
    Centreline,
}

impl DeckLayout {
    pub fn bounds(&self) -> Rect {
        Rect::around(self.outline.iter().copied())
    }

    pub fn is_on_deck(&self, point: Point) -> bool {
        encloses(edges(&self.outline), point)
    }

    pub fn is_in_obstacle(&self, point: Point) -> bool {
        self.obstacles.iter().any(|obstacle| encloses(edges(obstacle), point))
    }
}

/// The sides of a polygon, including the one from its last corner to its first.
pub fn edges(ring: &[Point]) -> impl Iterator<Item = Segment> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| Segment::new(from, to))
}

/// The four corners of a rectangle aligned with the deck, given two opposite corners.
pub fn rectangle([aft, port]: [Metres; 2], [fore, starboard]: [Metres; 2]) -> Vec<Point> {
    vec![point(aft, port), point(fore, port), point(fore, starboard), point(aft, starboard)]
}
