//! Symbols and words over the canvas. Each takes cells that nothing placed later may use.

use std::collections::HashSet;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::Symbol;
use super::canvas::Canvas;
use super::ink::Ink;
use crate::console::page::Page;
use crate::geometry::{Angle, Point};
use crate::vessel::flight_deck::AgentKind;

/// Something to show on the chart.
pub struct Mark {
    pub symbol: Symbol,
    pub position: Point,
    pub heading: Angle,
    /// Empty if it has none.
    pub label: String,
    pub style: Style,
}

impl Mark {
    /// A mark that points nowhere, in its symbol's own style.
    pub fn at(symbol: Symbol, position: Point, label: &str) -> Self {
        Self { symbol, position, heading: Angle::ZERO, label: label.into(), style: symbol.style() }
    }
}

/// Positions here are from the pane's top left corner.
pub struct Lettering<'a, 'p> {
    page: &'a mut Page<'p>,
    canvas: &'a Canvas,
    area: Rect,
    taken: HashSet<Position>,
}

impl<'a, 'p> Lettering<'a, 'p> {
    pub fn new(page: &'a mut Page<'p>, canvas: &'a Canvas, area: Rect) -> Self {
        Self { page, canvas, area, taken: HashSet::new() }
    }

    /// Writes `text` if all its cells are free, and says whether they were.
    pub fn write(&mut self, at: Position, text: &str, style: Style) -> bool {
        let text = self.page.theme.text(text);
        let cells = Rect::new(at.x, at.y, text.width() as u16, 1);
        let free = self.is_free(cells);
        if free {
            self.taken.extend(cells.positions());
            self.page.put(Position::new(self.area.x + at.x, self.area.y + at.y), &text, style);
        }
        free
    }

    /// Draws the symbols of `marks`, of which the earlier win a shared cell, and returns those that show.
    pub fn symbols<'m>(&mut self, marks: &'m [Mark]) -> Vec<(Position, &'m Mark)> {
        let (theme, projection) = (self.page.theme, self.canvas.projection);
        let shown: Vec<_> = (marks.iter())
            .filter_map(|mark| Some((projection.position(mark.position)?, mark)))
            .filter(|(at, mark)| self.write(*at, mark.symbol.glyph(theme, mark.heading), mark.style))
            .collect();
        for (at, mark) in &shown {
            if let Some((step, bow)) = mark.symbol.bow(theme, mark.heading)
                && let Some(ahead) = offset(*at, step)
            {
                self.write(ahead, bow, mark.style);
            }
        }
        shown
    }

    /// Puts a label beside its symbol where it hides least, or nowhere if other words are in the way.
    pub fn label(&mut self, symbol: Position, mark: &Mark) {
        let text = self.page.theme.text(&mark.label);
        let width = text.width() as i16;
        if width == 0 {
            return;
        }
        let (right, left, centred) = (2, -width - 1, -width / 2);
        let places =
            [(right, 0), (left, 0), (1, -1), (1, 1), (-width, -1), (-width, 1), (centred, -1), (centred, 1)];
        // Aircraft park side by side, so a name beside one would lie on the next.
        let is_aircraft = mark.symbol == Symbol::Agent(AgentKind::Aircraft);
        let best = (places.into_iter())
            .filter(|&(columns, _)| !is_aircraft || columns == centred)
            .filter_map(|step| offset(symbol, step))
            // With a space each side, so that it does not run into a line or another label.
            .filter_map(|at| Some(Rect::new(at.x.checked_sub(1)?, at.y, width as u16 + 2, 1)))
            .filter(|&cells| self.is_free(cells))
            .min_by_key(|cells| cells.positions().map(|at| self.worth(at)).sum::<u32>());
        if let Some(cells) = best {
            self.write(Position::new(cells.x + 1, cells.y), &text, mark.style.not_bold());
        }
    }

    /// Centres `text` on `point`, if it would hide little there.
    pub fn caption(&mut self, point: Point, text: &str, style: Style) {
        let width = text.width() as u16;
        let start =
            self.canvas.projection.position(point).and_then(|at| offset(at, (-(width as i16) / 2, 0)));
        if let Some(cells) = start.map(|at| Rect::new(at.x, at.y, width, 1))
            && self.is_free(cells)
            && cells.positions().all(|at| self.worth(at) <= 1)
        {
            self.write(cells.as_position(), text, style);
        }
    }

    /// How much is lost by writing over a cell.
    fn worth(&self, at: Position) -> u32 {
        match self.canvas.ink(at) {
            Ink::Water | Ink::Uncharted | Ink::Forbidden | Ink::Deep => 0,
            Ink::Line(..) | Ink::Shallow | Ink::Land(0b1111) => 1,
            // A coast or a rock.
            Ink::Land(_) | Ink::Speck | Ink::Spot(_) => 3,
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
