//! Draws areas and lines at a finer resolution than a cell. Land uses quadrant blocks and lines use Braille
//! dots. In ASCII both use whole cells.

use glam::{DVec2, USizeVec2};
use ratatui::layout::{Position, Rect};

use super::cell::CellContent;
use super::stroke::{Dashes, Stroke};
use crate::chart::Shape;
use crate::console::projection::Projection;
use crate::console::screen::Screen;
use crate::console::theme::Theme;
use crate::geometry::{self, Angle, Metres, Point, Segment};

/// The bit of each dot of a Braille character, by row and column.
const BRAILLE: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

/// The areas and lines of one pane, collected cell by cell before they are drawn.
pub struct Canvas {
    pub projection: Projection,
    theme: Theme,
    cells: Vec<CellContent>,
}

impl Canvas {
    pub fn new(projection: Projection, theme: Theme) -> Self {
        Self {
            projection,
            theme,
            cells: vec![CellContent::Water; projection.cells().element_product() as usize],
        }
    }

    pub fn content(&self, at: Position) -> CellContent {
        self.cells[usize::from(at.y) * usize::from(self.projection.size.width) + usize::from(at.x)]
    }

    /// The content of every cell, row by row.
    pub fn contents(&self) -> &[CellContent] {
        &self.cells
    }

    /// Marks every cell outside `outline` as uncharted, and every cell inside it as water.
    pub fn set_chart_outline(&mut self, outline: &Shape) {
        self.cells.fill(CellContent::Uncharted);
        self.visit_area(outline, 1, |canvas, cell| canvas.update(cell, |_| CellContent::Water));
    }

    /// Whether the bounding box of `shape` overlaps the pane.
    pub fn shows(&self, shape: &Shape) -> bool {
        let min = self.projection.south_west();
        shape.extent().intersects(&geometry::Rect { min, max: min + self.projection.extent() })
    }

    /// Draws `shape` as land, which no line can hide.
    pub fn fill_land(&mut self, shape: &Shape) {
        if self.shows(shape) {
            self.visit_area(shape, 2, Self::set_land_quadrant);
            // The edges are drawn too, because a rock or a breakwater may not cover the centre of any
            // quadrant.
            self.visit_edges(shape, 2, Self::set_land_quadrant);
        }
    }

    /// Fills the water cells in `shape` with `content`.
    pub fn fill_water(&mut self, shape: &Shape, content: CellContent) {
        let cover = move |canvas: &mut Self, cell| {
            canvas.update(cell, |under| {
                if matches!(under, CellContent::Water | CellContent::Shallow) { content } else { under }
            })
        };
        self.visit_area(shape, 1, cover);
        // Only lines and small areas get their edges drawn. The edges of large areas would close the channels
        // between them.
        if !shape.filled || shape.extent().size().cmplt(2.0 * self.projection.cell()).any() {
            self.visit_edges(shape, 1, cover);
        }
    }

    /// Changes the content of the cell that contains `point`.
    pub fn update_at(&mut self, point: Point, change: impl FnOnce(CellContent) -> CellContent) {
        if let Some(at) = self.projection.position(point) {
            self.update(USizeVec2::new(at.x.into(), at.y.into()), change);
        }
    }

    pub fn dot(&mut self, point: Point, stroke: Stroke) {
        self.line([point, point], stroke);
    }

    /// Draws a line through `points`, over earlier lines.
    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, stroke: Stroke) {
        let dashes = self.theme.pick(stroke.dashes, Dashes::SOLID);
        let dots_per_cell = self.theme.pick(DVec2::new(2.0, 4.0), DVec2::ONE);
        let mut points = points.into_iter().peekable();
        let Some(mut from) = points.next() else { return };
        while let Some(to) = points.next() {
            // Legs shorter than a dot would thicken the line into a staircase.
            let dots = ((to - from) / self.projection.cell() * dots_per_cell).abs().max_element();
            if dots < 1.0 && points.peek().is_some() {
                continue;
            }
            for (dot, along) in trace(&self.projection, from, to, dots_per_cell) {
                if dashes.is_drawn(along) {
                    self.plot(dot, dots_per_cell.as_usizevec2(), stroke);
                }
            }
            from = to;
        }
    }

    /// Draws the part of a circle from the direction `from` clockwise through `width`.
    pub fn arc(&mut self, centre: Point, radius: Metres, from: Angle, width: Angle, stroke: Stroke) {
        self.line(arc_points(centre, radius, from, width), stroke);
    }

    /// Draws the outline of the area within `radius` of `axis`. This is a circle if `axis` has no length.
    pub fn ring(&mut self, axis: Segment, radius: Metres, stroke: Stroke) {
        let abeam = Angle::of(axis.to - axis.from) + Angle::QUARTER_TURN;
        let end = |centre, from| arc_points(centre, radius, from, Angle::HALF_TURN);
        let outline = end(axis.from, abeam).chain(end(axis.to, abeam + Angle::HALF_TURN));
        self.line(outline.chain([axis.from + abeam.unit() * radius]), stroke);
    }

    pub fn draw(&self, screen: &mut Screen, area: Rect) {
        let mut previous = CellContent::Water;
        for (at, content) in area.positions().zip(&self.cells) {
            // Hatching leaves every second cell blank. The first cell of a run of forbidden water is always
            // drawn, so that a single cell cannot vanish.
            let continues_run = std::mem::replace(&mut previous, *content) == *content;
            let is_hatched = *content == CellContent::Forbidden && continues_run
                || *content == CellContent::Uncharted && !self.theme.unicode;
            let is_gap = is_hatched && (at.x + at.y) % 2 == 1;
            if *content != CellContent::Water && !is_gap {
                let (glyph, style) = content.appearance(self.theme);
                screen.put(at, glyph.encode_utf8(&mut [0; 4]), style);
            }
        }
    }

    /// Divides each cell into `parts` by `parts`, and calls `visit` for each part that an edge of `shape`
    /// passes through.
    fn visit_edges(&mut self, shape: &Shape, parts: usize, visit: impl Fn(&mut Self, USizeVec2)) {
        for edge in &shape.edges {
            for (part, _) in trace(&self.projection, edge.from, edge.to, DVec2::splat(parts as f64)) {
                visit(self, part);
            }
        }
    }

    /// Divides each cell into `parts` by `parts`, and calls `visit` for each part that `shape` covers.
    fn visit_area(&mut self, shape: &Shape, parts: usize, visit: impl Fn(&mut Self, USizeVec2)) {
        let size = self.projection.cells().as_usizevec2() * parts;
        let part = self.projection.cell() / parts as f64;
        shape.rasterise(self.projection.south_west(), part, size.into(), |row, columns| {
            for column in columns {
                visit(self, USizeVec2::new(column, size.y - 1 - row));
            }
        });
    }

    fn set_land_quadrant(&mut self, quadrant: USizeVec2) {
        let bit = 1 << (quadrant.y % 2 * 2 + quadrant.x % 2);
        self.update(quadrant / 2, |content| match content {
            CellContent::Land(quadrants) => CellContent::Land(quadrants | bit),
            _ => CellContent::Land(bit),
        });
    }

    fn plot(&mut self, dot: USizeVec2, dots_per_cell: USizeVec2, stroke: Stroke) {
        let bit = BRAILLE[dot.y % dots_per_cell.y][dot.x % dots_per_cell.x];
        self.update(dot / dots_per_cell, |content| match content {
            // Lines are not drawn over land or hazards, which must never be hidden.
            CellContent::Land(_) | CellContent::Islet | CellContent::PointFeature(_) => content,
            CellContent::Line(drawn, dots) if drawn == stroke => CellContent::Line(stroke, dots | bit),
            _ => CellContent::Line(stroke, bit),
        });
    }

    fn update(&mut self, cell: USizeVec2, change: impl FnOnce(CellContent) -> CellContent) {
        let size = self.projection.cells().as_usizevec2();
        if cell.cmplt(size).all() {
            let content = &mut self.cells[cell.y * size.x + cell.x];
            *content = change(*content);
        }
    }
}

fn arc_points(centre: Point, radius: Metres, from: Angle, width: Angle) -> impl Iterator<Item = Point> {
    const STEPS: u8 = 36;
    (0..=STEPS)
        .map(move |step| centre + (from + width * (f64::from(step) / f64::from(STEPS))).unit() * radius)
}

/// The visible dots of a line, each with its x coordinate, or its y if the line is steep. Dashes are counted from that
/// coordinate, so that they stay still when the line's ends move.
fn trace(
    projection: &Projection,
    from: Point,
    to: Point,
    dots_per_cell: DVec2,
) -> impl Iterator<Item = (USizeVec2, usize)> + use<> {
    projection.clip(from, to).into_iter().flat_map(move |ends| {
        let [from, to] = ends.map(|end| (end * dots_per_cell).floor());
        let span = (to - from).abs();
        let steps = span.max_element();
        let axis = span.max_position();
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
    use crate::console::chart::features;
    use crate::console::fixture;
    use crate::console::layer::Layer;

    fn canvas(centre: Point, scale: Metres, unicode: bool) -> Canvas {
        let projection = Projection { centre, scale, size: Size::new(41, 21), cell_aspect: 2.0 };
        Canvas::new(projection, Theme { unicode, colour: true })
    }

    fn drawn_cells(canvas: &Canvas) -> Vec<Position> {
        Rect::new(0, 0, 41, 21).positions().filter(|&at| canvas.content(at) != CellContent::Water).collect()
    }

    #[test]
    fn the_visible_part_of_a_line_is_drawn() {
        for unicode in [false, true] {
            for (west, cells) in [(0.0, 21), (-1e9, 41)] {
                let mut canvas = canvas(Point::ZERO, 1.0, unicode);
                canvas.line([Point::new(west, 0.0), Point::new(1e9, 0.0)], Layer::Path.stroke());
                canvas.line([Point::new(-1e9, 99.0), Point::new(1e9, 98.0)], Layer::Path.stroke());
                assert_eq!(drawn_cells(&canvas).len(), cells);
            }
        }
    }

    fn extent(canvas: &Canvas) -> Option<Rect> {
        drawn_cells(canvas).into_iter().map(|at| Rect::new(at.x, at.y, 1, 1)).reduce(Rect::union)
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
            let rows: Vec<u16> = drawn_cells(&canvas).iter().filter(|at| at.x == x).map(|at| at.y).collect();
            assert_eq!(rows, [7, 13]);
        }
    }

    #[test]
    fn a_rock_smaller_than_a_cell_shows_even_under_a_line() {
        let chart = fixture::chart();
        let rock = chart.frame().project(fixture::ROCK);
        let mut canvas = canvas(rock, 200.0, true);
        features::paint(&mut canvas, &chart);
        canvas.dot(rock, Layer::Path.stroke());
        assert!(matches!(canvas.content(Position::new(20, 10)), CellContent::Land(_)));
    }
}
