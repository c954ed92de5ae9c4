//! The one mapping from the sea to the pane.

use glam::DVec2;
use ratatui::layout::{Position, Size};

use crate::geometry::{Metres, Point, Vector};

/// The share of the view by which a key moves it.
const PAN_SHARE: f64 = 0.2;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Projection {
    pub centre: Point,
    /// Metres per column.
    pub scale: Metres,
    pub size: Size,
    /// A cell's height over its width, which is what keeps a circle round.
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

    /// The sea that one cell covers.
    pub fn cell(&self) -> Vector {
        Vector::new(1.0, self.cell_aspect) * self.scale
    }

    /// The sea that the pane covers.
    pub fn extent(&self) -> Vector {
        self.cells() * self.cell()
    }

    pub fn south_west(&self) -> Point {
        self.centre - self.extent() / 2.0
    }

    /// The scale at which `span` just fills the pane.
    pub fn scale_to_hold(&self, span: Vector) -> Metres {
        (span / Self { scale: 1.0, ..*self }.extent()).max_element()
    }

    /// Moves by whole cells, so that the picture keeps its look.
    pub fn pan(&mut self, direction: Vector) {
        self.centre += direction * (self.cells() * PAN_SHARE).round() * self.cell();
    }

    /// Whether `point` is within the middle `share` of the pane.
    pub fn holds(&self, point: Point, share: f64) -> bool {
        (point - self.centre).abs().cmple(self.extent() * share / 2.0).all()
    }

    /// Columns right of and rows below the pane's top left corner.
    pub fn project(&self, point: Point) -> DVec2 {
        (point - self.centre) / self.cell() * DVec2::new(1.0, -1.0) + self.cells() / 2.0
    }

    /// The cell of the pane that holds `point`, if it is in view.
    pub fn position(&self, point: Point) -> Option<Position> {
        // The allowance keeps a point on a cell's edge, as the centre is, from wavering between two cells.
        let at = self.project(point) + 1e-6;
        (at.cmpge(DVec2::ZERO).all() && at.cmplt(self.cells()).all())
            .then(|| Position::new(at.x as u16, at.y as u16))
    }

    /// The visible part of a line, projected (Liang and Barsky's method).
    pub fn clip(&self, from: Point, to: Point) -> Option<[DVec2; 2]> {
        let (from, to) = (self.project(from), self.project(to));
        let (span, cells) = (to - from, self.cells());
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for axis in 0..2 {
            if span[axis] != 0.0 {
                let [near, far] = [0.0, cells[axis]].map(|side| (side - from[axis]) / span[axis]);
                enters = enters.max(near.min(far));
                leaves = leaves.min(near.max(far));
            } else if !(0.0..=cells[axis]).contains(&from[axis]) {
                return None;
            }
        }
        (span.is_finite() && enters <= leaves).then(|| [enters, leaves].map(|share| from + span * share))
    }
}
