//! Areas and lines, finer than a cell: land in quadrant blocks and lines in Braille dots, or both in ASCII.

use glam::{DVec2, USizeVec2};
use ratatui::layout::{Position, Rect};

use super::Projection;
use super::ink::Ink;
use super::layer::Stroke;
use crate::chart::Shape;
use crate::console::page::Page;
use crate::console::theme::Theme;
use crate::geometry::{self, Angle, Metres, Point, Segment};

/// The bit of each dot of a Braille character, by row and column.
const BRAILLE: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

pub struct Canvas {
    pub projection: Projection,
    theme: Theme,
    cells: Vec<Ink>,
}

impl Canvas {
    pub fn new(projection: Projection, theme: Theme) -> Self {
        Self { projection, theme, cells: vec![Ink::Water; projection.cells().element_product() as usize] }
    }

    pub fn ink(&self, at: Position) -> Ink {
        self.cells[usize::from(at.y) * usize::from(self.projection.size.width) + usize::from(at.x)]
    }

    /// The ink of each cell.
    pub fn inks(&self) -> &[Ink] {
        &self.cells
    }

    /// Leaves as water only what is within `outline`.
    pub fn bound(&mut self, outline: &Shape) {
        self.cells.fill(Ink::Uncharted);
        self.fill(outline, 1, |canvas, cell| canvas.update(cell, |_| Ink::Water));
    }

    pub fn shows(&self, shape: &Shape) -> bool {
        let min = self.projection.south_west();
        shape.extent().meets(&geometry::Rect { min, max: min + self.projection.extent() })
    }

    /// Draws `shape` as land, which no line can hide.
    pub fn solid(&mut self, shape: &Shape) {
        if self.shows(shape) {
            self.fill(shape, 2, Self::land);
            // A rock or a breakwater may enclose no quadrant's centre.
            self.edge(shape, 2, Self::land);
        }
    }

    /// Covers the water in `shape` with `ink`.
    pub fn wash(&mut self, shape: &Shape, ink: Ink) {
        let cover = move |canvas: &mut Self, cell| {
            canvas.update(cell, |under| if matches!(under, Ink::Water | Ink::Shallow) { ink } else { under })
        };
        self.fill(shape, 1, cover);
        // Edging every area would close the channels between them.
        if !shape.filled || shape.extent().size().cmplt(2.0 * self.projection.cell()).any() {
            self.edge(shape, 1, cover);
        }
    }

    /// Changes the ink of the cell that holds `point`.
    pub fn stamp(&mut self, point: Point, change: impl FnOnce(Ink) -> Ink) {
        if let Some(at) = self.projection.position(point) {
            self.update(USizeVec2::new(at.x.into(), at.y.into()), change);
        }
    }

    pub fn dot(&mut self, point: Point, stroke: Stroke) {
        self.line([point, point], stroke);
    }

    /// Draws a line through `points`, over earlier lines.
    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, stroke: Stroke) {
        let (inked, period) = self.theme.pick(stroke.dashes, (1, 1));
        let grain = self.theme.pick(DVec2::new(2.0, 4.0), DVec2::ONE);
        let mut points = points.into_iter().peekable();
        let Some(mut from) = points.next() else { return };
        while let Some(to) = points.next() {
            // Legs shorter than a dot would thicken the line into a staircase.
            let dots = ((to - from) / self.projection.cell() * grain).abs().max_element();
            if dots < 1.0 && points.peek().is_some() {
                continue;
            }
            for (dot, along) in trace(&self.projection, from, to, grain) {
                if along % period < inked {
                    self.plot(dot, grain.as_usizevec2(), stroke);
                }
            }
            from = to;
        }
    }

    /// Draws the part of a circle from the direction `from` clockwise through `width`.
    pub fn arc(&mut self, centre: Point, radius: Metres, from: Angle, width: Angle, stroke: Stroke) {
        self.line(arc_points(centre, radius, from, width), stroke);
    }

    /// Draws the outline of all that is within `radius` of `axis`: a circle, if that has no length.
    pub fn ring(&mut self, axis: Segment, radius: Metres, stroke: Stroke) {
        let abeam = Angle::of(axis.to - axis.from) + Angle::RIGHT;
        let end = |centre, from| arc_points(centre, radius, from, Angle::HALF_TURN);
        let outline = end(axis.from, abeam).chain(end(axis.to, abeam + Angle::HALF_TURN));
        self.line(outline.chain([axis.from + abeam.unit() * radius]), stroke);
    }

    pub fn draw(&self, page: &mut Page, area: Rect) {
        let mut before = Ink::Water;
        for (at, ink) in area.positions().zip(&self.cells) {
            // Forbidden water begins with a stroke, or a single cell of it could fall in a gap.
            let is_run = std::mem::replace(&mut before, *ink) == *ink;
            let is_hatched =
                *ink == Ink::Forbidden && is_run || *ink == Ink::Uncharted && !self.theme.unicode;
            let is_gap = is_hatched && (at.x + at.y) % 2 == 1;
            if *ink != Ink::Water && !is_gap {
                let (glyph, style) = ink.look(self.theme);
                page.put(at, glyph.encode_utf8(&mut [0; 4]), style);
            }
        }
    }

    /// Calls `mark` for each part of a cell that an edge of `shape` passes through.
    fn edge(&mut self, shape: &Shape, parts: usize, mark: impl Fn(&mut Self, USizeVec2)) {
        for edge in &shape.edges {
            trace(&self.projection, edge.from, edge.to, DVec2::splat(parts as f64))
                .for_each(|(part, _)| mark(self, part));
        }
    }

    /// Calls `mark` for each part of a cell that `shape` covers, with `parts` of them to a side.
    fn fill(&mut self, shape: &Shape, parts: usize, mark: impl Fn(&mut Self, USizeVec2)) {
        let size = self.projection.cells().as_usizevec2() * parts;
        let part = self.projection.cell() / parts as f64;
        shape.scan(self.projection.south_west(), part, size.into(), |row, columns| {
            for column in columns {
                mark(self, USizeVec2::new(column, size.y - 1 - row));
            }
        });
    }

    fn land(&mut self, quadrant: USizeVec2) {
        let bit = 1 << (quadrant.y % 2 * 2 + quadrant.x % 2);
        self.update(quadrant / 2, |ink| match ink {
            Ink::Land(quadrants) => Ink::Land(quadrants | bit),
            _ => Ink::Land(bit),
        });
    }

    fn plot(&mut self, dot: USizeVec2, grain: USizeVec2, stroke: Stroke) {
        let bit = BRAILLE[dot.y % grain.y][dot.x % grain.x];
        self.update(dot / grain, |ink| match ink {
            // A line may have a gap, but a hazard must never be hidden by one.
            Ink::Land(_) | Ink::Speck | Ink::Spot(_) => ink,
            Ink::Line(drawn, dots) if drawn == stroke => Ink::Line(stroke, dots | bit),
            _ => Ink::Line(stroke, bit),
        });
    }

    fn update(&mut self, cell: USizeVec2, change: impl FnOnce(Ink) -> Ink) {
        let size = self.projection.cells().as_usizevec2();
        if cell.cmplt(size).all() {
            let ink = &mut self.cells[cell.y * size.x + cell.x];
            *ink = change(*ink);
        }
    }
}

fn arc_points(centre: Point, radius: Metres, from: Angle, width: Angle) -> impl Iterator<Item = Point> {
    const STEPS: u8 = 36;
    (0..=STEPS)
        .map(move |step| centre + (from + width * (f64::from(step) / f64::from(STEPS))).unit() * radius)
}

/// The visible dots of a line, with `grain` of them to a cell. Each comes with its place along the nearer axis
/// of the pane, so that dashes keep still while the line's ends move.
fn trace(
    projection: &Projection,
    from: Point,
    to: Point,
    grain: DVec2,
) -> impl Iterator<Item = (USizeVec2, usize)> + use<> {
    projection.clip(from, to).into_iter().flat_map(move |ends| {
        let [from, to] = ends.map(|end| (end * grain).floor());
        let span = (to - from).abs();
        let (steps, axis) = (span.max_element(), span.max_position());
        (0..=steps as usize).map(move |step| {
            let dot = from.lerp(to, step as f64 / steps.max(1.0)).round().as_usizevec2();
            (dot, dot[axis])
        })
    })
}

#[cfg(test)]
mod tests {
    use ratatui::layout::Size;

    use super::*;
    use crate::console::chart::{Layer, ground};
    use crate::console::fixture;

    fn canvas(centre: Point, scale: Metres, unicode: bool) -> Canvas {
        let projection = Projection { centre, scale, size: Size::new(41, 21), cell_aspect: 2.0 };
        Canvas::new(projection, Theme { unicode, colour: true })
    }

    fn inked(canvas: &Canvas) -> Vec<Position> {
        Rect::new(0, 0, 41, 21).positions().filter(|&at| canvas.ink(at) != Ink::Water).collect()
    }

    #[test]
    fn the_visible_part_of_a_line_is_drawn() {
        for unicode in [false, true] {
            for (west, cells) in [(0.0, 21), (-1e9, 41)] {
                let mut canvas = canvas(Point::ZERO, 1.0, unicode);
                canvas.line([Point::new(west, 0.0), Point::new(1e9, 0.0)], Layer::Path.stroke());
                canvas.line([Point::new(-1e9, 99.0), Point::new(1e9, 98.0)], Layer::Path.stroke());
                assert_eq!(inked(&canvas).len(), cells);
            }
        }
    }

    fn extent(canvas: &Canvas) -> Option<Rect> {
        inked(canvas).into_iter().map(|at| Rect::new(at.x, at.y, 1, 1)).reduce(Rect::union)
    }

    #[test]
    fn a_ring_is_round_at_every_zoom() {
        for scale in [0.25, 94.0, 50_000.0] {
            let mut canvas = canvas(Point::ZERO, scale, true);
            canvas.ring(Segment::new(Point::ZERO, Point::ZERO), 16.0 * scale, Layer::Path.stroke());
            assert_eq!(extent(&canvas), Some(Rect::new(4, 2, 33, 17)));
        }
    }

    #[test]
    fn a_ring_round_a_chain_has_straight_sides_and_is_hollow() {
        let mut canvas = canvas(Point::ZERO, 1.0, true);
        canvas.ring(Segment::new(Point::X * -10.0, Point::X * 10.0), 6.0, Layer::Path.stroke());
        assert_eq!(extent(&canvas), Some(Rect::new(4, 7, 33, 7)));
        for x in 12..=28 {
            let rows: Vec<u16> = inked(&canvas).iter().filter(|at| at.x == x).map(|at| at.y).collect();
            assert_eq!(rows, [7, 13]);
        }
    }

    #[test]
    fn a_rock_smaller_than_a_cell_shows_even_under_a_line() {
        let chart = fixture::chart();
        let rock = chart.frame().project(fixture::ROCK);
        let mut canvas = canvas(rock, 200.0, true);
        ground::paint(&mut canvas, &chart);
        canvas.dot(rock, Layer::Path.stroke());
        assert!(matches!(canvas.ink(Position::new(20, 10)), Ink::Land(_)));
    }
}
