//! An SVG page that grows downwards as elements are added. Lengths are in pixels, and y points down.

use std::fmt::Write;

use crate::geometry::{Point, Rect, Vector};
use crate::recording::export::xml::escape_xml;

pub const WIDTH: f64 = 1000.0;
pub const MARGIN: f64 = 30.0;
const LINE_HEIGHT: f64 = 18.0;
/// The approximate size of one character of a label.
const CHARACTER_SIZE: Vector = Vector::new(7.0, 13.0);

/// A page that is being drawn.
#[derive(Default)]
pub struct SvgPage {
    /// The SVG elements that have been added.
    pub body: String,
    /// The y coordinate of the bottom of everything drawn so far.
    pub bottom: f64,
    /// The areas that labels already cover.
    label_boxes: Vec<Rect>,
}

impl SvgPage {
    pub fn add(&mut self, element: impl std::fmt::Display) {
        writeln!(self.body, "{element}").expect("writing to a string cannot fail");
    }

    pub fn text(&mut self, at: Point, class: &str, text: &str) {
        self.add(format_args!(
            r#"<text x="{:.1}" y="{:.1}" class="{class}">{}</text>"#,
            at.x,
            at.y,
            escape_xml(text)
        ));
    }

    /// Moves down one line of text, and returns the point at which that line starts.
    pub fn next_line(&mut self) -> Point {
        self.bottom += LINE_HEIGHT;
        Point::new(MARGIN, self.bottom)
    }

    /// Draws a circle. `title` is its tooltip.
    pub fn dot(&mut self, at: Point, radius: f64, class: &str, title: &str) {
        let Point { x, y } = at;
        let title = escape_xml(title);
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
            // The final `h0` is a stroke of zero length, which makes a single point visible.
            data += &format!("M{}h0", points.join(" "));
        }
        self.add(format_args!(r#"<path class="{class}" d="{data}"/>"#));
    }

    /// Writes `text` beside `at`, inside `bounds` and clear of other labels. Returns false if there is no room.
    pub fn label(&mut self, at: Point, bounds: Rect, class: &str, text: &str) -> bool {
        let size = CHARACTER_SIZE * Vector::new(unicode_width::UnicodeWidthStr::width(text) as f64, 1.0);
        let corners =
            [(7.0, -size.y - 3.0), (7.0, 3.0), (-size.x - 7.0, -size.y - 3.0), (-size.x - 7.0, 3.0)];
        let mut places = corners
            .into_iter()
            .map(|corner| at + Vector::from(corner))
            .map(|min| Rect { min, max: min + size });
        let is_free = |place: &Rect| {
            bounds.union(*place) == bounds && !self.label_boxes.iter().any(|other| other.intersects(place))
        };
        let Some(place) = places.find(is_free) else { return false };
        self.label_boxes.push(place);
        self.text(Point::new(place.min.x, place.max.y - 2.0), &format!("label {class}"), text);
        true
    }
}
