//! The deck edge and the sides of the obstacles, indexed for distance queries.

use crate::geometry::{Angle, BucketIndex, Convex, Metres, Point, Rect};
use crate::vessel::flight_deck::{DeckLayout, edges};

/// A longer side is cut into pieces, so that a diagonal side does not fill many buckets of the index.
const MAX_WALL_LENGTH: Metres = 60.0;
const BUCKET_SIZE: Metres = 12.0;

/// A straight piece of the deck edge or of an obstacle's side.
#[derive(Debug)]
pub struct Wall {
    pub line: Convex,
    pub is_deck_edge: bool,
}

/// All the walls of a deck. They are lines with no inside. That is enough, because an agent that starts on the
/// open deck and never touches a wall stays on the open deck.
#[derive(Debug)]
pub struct Walls {
    walls: Vec<Wall>,
    index: BucketIndex,
}

impl Walls {
    pub fn new(layout: &DeckLayout) -> Self {
        let obstacles = layout.obstacles.iter().flat_map(|ring| edges(ring)).map(|side| (side, false));
        let sides = edges(&layout.outline).map(|side| (side, true)).chain(obstacles);
        let pieces = sides.flat_map(|(side, is_deck_edge)| {
            let count = (side.from.distance(side.to) / MAX_WALL_LENGTH).ceil();
            let at = move |piece: u32| side.from.lerp(side.to, f64::from(piece) / count);
            (0..count as u32)
                .map(move |piece| Wall { line: Convex::segment(at(piece), at(piece + 1)), is_deck_edge })
        });
        let walls: Vec<Wall> = pieces.collect();
        let mut index = BucketIndex::new(layout.bounds(), BUCKET_SIZE);
        index.fill(walls.iter().map(|wall| Some(wall.line.bounds())));
        Self { walls, index }
    }

    /// Visits every wall that may be in `area`.
    #[inline]
    pub fn visit<'a>(&'a self, area: Rect, mut visit: impl FnMut(&'a Wall)) {
        self.index.visit(area, |number| visit(&self.walls[number]));
    }

    /// The direction of the wall nearest to `point`, if there is one within `range`.
    pub fn direction_near(&self, point: Point, mut range: Metres) -> Option<Angle> {
        let point = Convex::point(point);
        let mut side = None;
        self.visit(point.bounds().grown(range), |wall| {
            let gap = wall.line.gap(&point, range);
            if gap < range
                && let &[from, to] = wall.line.corners()
            {
                range = gap;
                side = Some(to - from);
            }
        });
        side.map(Angle::of)
    }

    /// The distance from `shape` to the nearest wall, up to `limit`.
    pub fn gap(&self, shape: &Convex, limit: Metres) -> Metres {
        let mut gap = limit;
        self.visit(shape.bounds().grown(limit), |wall| gap = wall.line.gap(shape, gap));
        gap
    }
}
