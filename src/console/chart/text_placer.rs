//! Places symbols and labels over the canvas so that they do not overlap. Whatever is placed first keeps its
//! cells.

use std::collections::HashSet;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::canvas::Canvas;
use super::cell::CellContent;
use super::marker::Marker;
use super::symbol::Symbol;
use crate::console::screen::Screen;
use crate::geometry::Point;
use crate::vessel::flight_deck::AgentKind;

/// Writes text to a pane, and remembers which cells are taken. Positions are relative to the pane's top left
/// corner.
pub struct TextPlacer<'a, 'p> {
    screen: &'a mut Screen<'p>,
    canvas: &'a Canvas,
    area: Rect,
    taken: HashSet<Position>,
}

impl<'a, 'p> TextPlacer<'a, 'p> {
    pub fn new(screen: &'a mut Screen<'p>, canvas: &'a Canvas, area: Rect) -> Self {
        Self { screen, canvas, area, taken: HashSet::new() }
    }

    /// Writes `text` if all its cells are free, and says whether they were.
    pub fn write(&mut self, at: Position, text: &str, style: Style) -> bool {
        let text = self.screen.theme.text(text);
        let cells = Rect::new(at.x, at.y, text.width() as u16, 1);
        let free = self.is_free(cells);
        if free {
            self.taken.extend(cells.positions());
            self.screen.put(Position::new(self.area.x + at.x, self.area.y + at.y), &text, style);
        }
        free
    }

    /// Draws the symbols of `markers`, and returns the markers that were drawn. If two share a cell, the
    /// earlier is drawn.
    pub fn symbols<'m>(&mut self, markers: &'m [Marker]) -> Vec<(Position, &'m Marker)> {
        let theme = self.screen.theme;
        let projection = self.canvas.projection;
        let shown: Vec<_> = (markers.iter())
            .filter_map(|marker| Some((projection.position(marker.position)?, marker)))
            .filter(|(at, marker)| self.write(*at, marker.symbol.glyph(theme, marker.heading), marker.style))
            .collect();
        for (at, marker) in &shown {
            if let Some((step, bow)) = marker.symbol.bow(theme, marker.heading)
                && let Some(ahead) = offset(*at, step)
            {
                self.write(ahead, bow, marker.style);
            }
        }
        shown
    }

    /// Puts a label beside its symbol, where it hides the least. The label is left out if other text is in
    /// the way.
    pub fn label(&mut self, symbol: Position, marker: &Marker) {
        let text = self.screen.theme.text(&marker.label);
        let width = text.width() as i16;
        if width == 0 {
            return;
        }
        let right = 2;
        let left = -width - 1;
        let centred = -width / 2;
        let places =
            [(right, 0), (left, 0), (1, -1), (1, 1), (-width, -1), (-width, 1), (centred, -1), (centred, 1)];
        // Aircraft park side by side, so a label to one side would cover the next aircraft.
        let is_aircraft = marker.symbol == Symbol::Agent(AgentKind::Aircraft);
        let best = (places.into_iter())
            .filter(|&(columns, _)| !is_aircraft || columns == centred)
            .filter_map(|step| offset(symbol, step))
            // A label needs a space on each side, so that it does not run into a line or another label.
            .filter_map(|at| Some(Rect::new(at.x.checked_sub(1)?, at.y, width as u16 + 2, 1)))
            .filter(|&cells| self.is_free(cells))
            .min_by_key(|cells| cells.positions().map(|at| self.cover_cost(at)).sum::<u32>());
        if let Some(cells) = best {
            self.write(Position::new(cells.x + 1, cells.y), &text, marker.style.not_bold());
        }
    }

    /// Centres `text` on `point`, if it would hide little there.
    pub fn caption(&mut self, point: Point, text: &str, style: Style) {
        let width = text.width() as u16;
        let start =
            self.canvas.projection.position(point).and_then(|at| offset(at, (-(width as i16) / 2, 0)));
        if let Some(cells) = start.map(|at| Rect::new(at.x, at.y, width, 1))
            && self.is_free(cells)
            && cells.positions().all(|at| self.cover_cost(at) <= 1)
        {
            self.write(cells.as_position(), text, style);
        }
    }

    /// The cost of hiding a cell with text.
    fn cover_cost(&self, at: Position) -> u32 {
        match self.canvas.content(at) {
            CellContent::Water
            | CellContent::Uncharted
            | CellContent::Forbidden
            | CellContent::DeepDanger => 0,
            CellContent::Line(..) | CellContent::Shallow | CellContent::Land(0b1111) => 1,
            // These cells show a coastline or a hazard.
            CellContent::Land(_) | CellContent::Islet | CellContent::PointFeature(_) => 3,
        }
    }

    fn is_free(&self, cells: Rect) -> bool {
        cells.right() <= self.area.width
            && cells.bottom() <= self.area.height
            && cells.positions().all(|at| !self.taken.contains(&at))
    }
}

fn offset(at: Position, (columns, rows): (i16, i16)) -> Option<Position> {
    Some(Position::new(at.x.checked_add_signed(columns)?, at.y.checked_add_signed(rows)?))
}
