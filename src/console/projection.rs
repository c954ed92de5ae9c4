//! The mapping from positions in metres to the cells of a pane.

use glam::DVec2;
use ratatui::layout::{Position, Size};

use crate::geometry::{Metres, Point, Vector};

/// The fraction of the view by which one key press pans.
const PAN_FRACTION: f64 = 0.2;

/// A direction in which to pan or move the cursor. North is up on the screen.
#[derive(Debug, Clone, Copy)]
pub enum Direction {
    North,
    South,
    East,
    West,
}

impl Direction {
    pub fn unit(self) -> Vector {
        match self {
            Self::North => Vector::Y,
            Self::South => Vector::NEG_Y,
            Self::East => Vector::X,
            Self::West => Vector::NEG_X,
        }
    }
}

/// The centre, scale and size of a pane that shows the chart or the deck.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Projection {
    pub centre: Point,
    /// Metres per column.
    pub scale: Metres,
    pub size: Size,
    /// A cell's height divided by its width. Without it, a circle would be drawn as an ellipse.
    pub cell_aspect: f64,
}

impl Default for Projection {
    fn default() -> Self {
        Self { centre: Point::ZERO, scale: 1.0, size: Size::new(1, 1), cell_aspect: 1.0 }
    }
}

impl Projection {
    /// The pane's columns and rows.
    pub fn cells(&self) -> DVec2 {
        DVec2::new(self.size.width.into(), self.size.height.into())
    }

    /// The width and height of one cell, in metres.
    pub fn cell(&self) -> Vector {
        Vector::new(1.0, self.cell_aspect) * self.scale
    }

    /// The width and height of the pane, in metres.
    pub fn extent(&self) -> Vector {
        self.cells() * self.cell()
    }

    pub fn south_west(&self) -> Point {
        self.centre - self.extent() / 2.0
    }

    /// The scale at which `span` just fills the pane.
    pub fn scale_to_fit(&self, span: Vector) -> Metres {
        (span / Self { scale: 1.0, ..*self }.extent()).max_element()
    }

    /// Pans by a whole number of cells, so that the picture shifts without changing shape.
    pub fn pan(&mut self, direction: Vector) {
        self.centre += direction * (self.cells() * PAN_FRACTION).round() * self.cell();
    }

    /// Whether `point` is within the middle `fraction` of the pane.
    pub fn contains(&self, point: Point, fraction: f64) -> bool {
        (point - self.centre).abs().cmple(self.extent() * fraction / 2.0).all()
    }

    /// The position of `point` in columns and rows from the pane's top left corner.
    pub fn project(&self, point: Point) -> DVec2 {
        (point - self.centre) / self.cell() * DVec2::new(1.0, -1.0) + self.cells() / 2.0
    }

    /// The cell of the pane that holds `point`, if it is in view.
    pub fn position(&self, point: Point) -> Option<Position> {
        // The small offset stops a point on a cell's edge, such as the centre, from flickering between two
        // cells.
        let at = self.project(point) + 1e-6;
        (at.cmpge(DVec2::ZERO).all() && at.cmplt(self.cells()).all())
            .then(|| Position::new(at.x as u16, at.y as u16))
    }

    /// Projects a line and clips it to the pane, by Liang and Barsky's method.
    pub fn clip(&self, from: Point, to: Point) -> Option<[DVec2; 2]> {
        let from = self.project(from);
        let to = self.project(to);
        let span = to - from;
        let cells = self.cells();
        let mut enters = 0.0_f64;
        let mut leaves = 1.0_f64;
        for axis in 0..2 {
            if span[axis] != 0.0 {
                let [near, far] = [0.0, cells[axis]].map(|side| (side - from[axis]) / span[axis]);
                enters = enters.max(near.min(far));
                leaves = leaves.min(near.max(far));
            } else if !(0.0..=cells[axis]).contains(&from[axis]) {
                return None;
            }
        }
        (span.is_finite() && enters <= leaves)
            .then(|| [enters, leaves].map(|fraction| from + span * fraction))
    }
}
