//! A page that grows downwards, and plots to one scale on it.

use std::fmt::Write;

use crate::geometry::{NAUTICAL_MILE, Point, Rect, Vector};
use crate::recording::export::xml_text;

pub const WIDTH: f64 = 1000.0;
pub const MARGIN: f64 = 30.0;
const INNER_WIDTH: f64 = WIDTH - 2.0 * MARGIN;
const LINE_HEIGHT: f64 = 18.0;
/// Of a character of a label, roughly.
const LETTER: Vector = Vector::new(7.0, 13.0);

#[derive(Default)]
pub struct Sheet {
    pub body: String,
    /// Of all that is drawn so far.
    pub bottom: f64,
    /// What a label must not cover.
    taken: Vec<Rect>,
}

impl Sheet {
    pub fn add(&mut self, element: impl std::fmt::Display) {
        writeln!(self.body, "{element}").expect("a string takes every write");
    }

    pub fn text(&mut self, at: Point, class: &str, text: &str) {
        self.add(format_args!(
            r#"<text x="{:.1}" y="{:.1}" class="{class}">{}</text>"#,
            at.x,
            at.y,
            xml_text(text)
        ));
    }

    /// Moves down a line, and gives where it begins.
    pub fn next_line(&mut self) -> Point {
        self.bottom += LINE_HEIGHT;
        Point::new(MARGIN, self.bottom)
    }

    /// `title` shows when the pointer rests on it.
    pub fn dot(&mut self, at: Point, radius: f64, class: &str, title: &str) {
        let (x, y, title) = (at.x, at.y, xml_text(title));
        self.add(format_args!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" class="{class}"><title>{title}</title></circle>"#
        ));
    }

    pub fn path(&mut self, class: &str, lines: impl IntoIterator<Item = impl IntoIterator<Item = Point>>) {
        let mut data = String::new();
        for line in lines {
            let mut points: Vec<_> =
                line.into_iter().map(|point| format!("{:.1} {:.1}", point.x, point.y)).collect();
            points.dedup();
            // The empty stroke at the end lets a lone point show.
            data += &format!("M{}h0", points.join(" "));
        }
        self.add(format_args!(r#"<path class="{class}" d="{data}"/>"#));
    }

    /// Writes `text` beside `at`, within `frame`, if there is a side on which it covers no other label.
    pub fn label(&mut self, at: Point, frame: Rect, class: &str, text: &str) -> bool {
        let size = LETTER * Vector::new(unicode_width::UnicodeWidthStr::width(text) as f64, 1.0);
        let corners =
            [(7.0, -size.y - 3.0), (7.0, 3.0), (-size.x - 7.0, -size.y - 3.0), (-size.x - 7.0, 3.0)];
        let mut places = corners
            .into_iter()
            .map(|corner| at + Vector::from(corner))
            .map(|min| Rect { min, max: min + size });
        let is_free = |place: &Rect| {
            frame.joined(*place) == frame && !self.taken.iter().any(|taken| taken.meets(place))
        };
        let Some(place) = places.find(is_free) else { return false };
        self.taken.push(place);
        self.text(Point::new(place.min.x, place.max.y - 2.0), &format!("label {class}"), text);
        true
    }
}

/// A frame on the sheet that shows a part of a plane, with the plane's y upwards.
pub struct Plot {
    pub frame: Rect,
    centre: Point,
    pixels_per_metre: f64,
}

impl Plot {
    /// Begins a plot below all else, no taller than `tallest`, that shows all of `subject`. What follows is cut to it.
    pub fn begin(sheet: &mut Sheet, subject: Rect, tallest: f64) -> Self {
        let extent = subject.size().max(Vector::splat(20.0)) * 1.2;
        let pixels_per_metre = (Vector::new(INNER_WIDTH, tallest) / extent).min_element();
        let size = Vector::new(
            INNER_WIDTH,
            (extent.y * pixels_per_metre + 60.0).clamp(tallest / 2.0, tallest).round(),
        );
        let min = Point::new(MARGIN, sheet.bottom + 12.0);
        sheet.bottom = min.y + size.y + 4.0;
        let plot = Self {
            frame: Rect { min, max: min + size },
            centre: subject.min.midpoint(subject.max),
            pixels_per_metre,
        };
        sheet.add(format_args!(
            r#"<clipPath id="at{0}">{1}</clipPath><g clip-path="url(#at{0})">"#,
            min.y,
            plot.outline("")
        ));
        plot
    }

    pub fn locate(&self, point: Point) -> Point {
        self.frame.min.midpoint(self.frame.max)
            + (point - self.centre) * Vector::new(1.0, -1.0) * self.pixels_per_metre
    }

    pub fn shows(&self, area: Rect) -> bool {
        Rect::around([area.min, area.max].map(|corner| self.locate(corner))).meets(&self.frame)
    }

    pub fn outline(&self, class: &str) -> String {
        let (Point { x, y }, size) = (self.frame.min, self.frame.size());
        format!(r#"<rect class="{class}" x="{x}" y="{y}" width="{}" height="{}"/>"#, size.x, size.y)
    }

    /// Adds the scale bar and the border.
    pub fn end(&self, sheet: &mut Sheet) {
        let longest = INNER_WIDTH / 5.0 / self.pixels_per_metre;
        let (unit, name) = if longest < NAUTICAL_MILE { (1.0, "m") } else { (NAUTICAL_MILE, "NM") };
        let count = crate::text::round_number_within(longest / unit);
        let start = Point::new(self.frame.min.x + 16.0, self.frame.max.y - 14.0);
        let end = start + Vector::X * count * unit * self.pixels_per_metre;
        sheet.path("rule", [[start - Vector::Y * 5.0, start, end, end - Vector::Y * 5.0]]);
        sheet.text(end + Vector::X * 6.0, "label", &format!("{count} {name}"));
        sheet.add(format_args!("</g>{}", self.outline("rule")));
    }
}
