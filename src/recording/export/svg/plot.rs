//! Draws a part of the mission's plane to scale on an SVG page.

use super::page::{MARGIN, SvgPage, WIDTH};
use crate::geometry::{NAUTICAL_MILE, Point, Rect, Vector};

const PLOT_WIDTH: f64 = WIDTH - 2.0 * MARGIN;

/// A rectangle of the page that shows a part of a plane, with the plane's y axis pointing up.
pub struct Plot {
    /// The rectangle on the page, in pixels.
    pub bounds: Rect,
    /// The point of the plane that is at the centre of the rectangle.
    centre: Point,
    pixels_per_metre: f64,
}

impl Plot {
    /// Starts a plot of `area` at the bottom of the page. Elements are clipped to the plot until [`Self::end`].
    pub fn begin(page: &mut SvgPage, area: Rect, max_height: f64) -> Self {
        let extent = area.size().max(Vector::splat(20.0)) * 1.2;
        let pixels_per_metre = (Vector::new(PLOT_WIDTH, max_height) / extent).min_element();
        let height = (extent.y * pixels_per_metre + 60.0).clamp(max_height / 2.0, max_height).round();
        let min = Point::new(MARGIN, page.bottom + 12.0);
        page.bottom = min.y + height + 4.0;
        let plot = Self {
            bounds: Rect { min, max: min + Vector::new(PLOT_WIDTH, height) },
            centre: area.min.midpoint(area.max),
            pixels_per_metre,
        };
        page.add(format_args!(
            r#"<clipPath id="at{0}">{1}</clipPath><g clip-path="url(#at{0})">"#,
            min.y,
            plot.rect_element("")
        ));
        plot
    }

    /// Converts a point of the plane to pixels on the page.
    pub fn to_page(&self, point: Point) -> Point {
        self.bounds.min.midpoint(self.bounds.max)
            + (point - self.centre) * Vector::new(1.0, -1.0) * self.pixels_per_metre
    }

    /// Whether any part of `area`, which is on the plane, is visible.
    pub fn shows(&self, area: Rect) -> bool {
        Rect::around([area.min, area.max].map(|corner| self.to_page(corner))).intersects(&self.bounds)
    }

    /// An SVG `rect` element that covers the plot.
    pub fn rect_element(&self, class: &str) -> String {
        let Point { x, y } = self.bounds.min;
        let size = self.bounds.size();
        format!(r#"<rect class="{class}" x="{x}" y="{y}" width="{}" height="{}"/>"#, size.x, size.y)
    }

    /// Adds the scale bar and the border, and ends the clipping.
    pub fn end(&self, page: &mut SvgPage) {
        let max_bar_metres = PLOT_WIDTH / 5.0 / self.pixels_per_metre;
        let (unit, unit_name) =
            if max_bar_metres < NAUTICAL_MILE { (1.0, "m") } else { (NAUTICAL_MILE, "NM") };
        let count = crate::text::round_number_at_most(max_bar_metres / unit);
        let start = Point::new(self.bounds.min.x + 16.0, self.bounds.max.y - 14.0);
        let end = start + Vector::X * count * unit * self.pixels_per_metre;
        page.path("rule", [[start - Vector::Y * 5.0, start, end, end - Vector::Y * 5.0]]);
        page.text(end + Vector::X * 6.0, "label", &format!("{count} {unit_name}"));
        page.add(format_args!("</g>{}", self.rect_element("rule")));
    }
}
