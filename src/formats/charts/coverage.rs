//! The area that a set of charts covers, with polygon union and difference in degrees.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::clip::FloatClip;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::string::clip::ClipRule;

use crate::chart::feature::{Area, Geometry, signed_area};
use crate::geometry::{LatLon, Point, Rect, Segment};

/// The union is widened by this, about half a metre. Otherwise rounding leaves gaps between adjacent cells, and the
/// gaps would block routes.
const SEAM_DEG: f64 = 5e-6;

/// A ring or a line as longitude and latitude pairs, which is the form that `i_overlay` takes.
type Contour = Vec<[f64; 2]>;

/// The union of several areas, which may overlap.
#[derive(Debug, Default)]
pub struct Coverage {
    /// The rings of all the areas. Outer rings run anticlockwise and holes run clockwise.
    contours: Vec<Contour>,
    /// The bounding box of each area.
    extents: Vec<Rect>,
    /// The first longitude that was added. Others are shifted to within 180° of it, so that areas stay continuous
    /// across the antimeridian.
    meridian: Option<f64>,
}

impl Coverage {
    pub fn add(&mut self, area: &Area) {
        self.meridian = self.meridian.or(area.rings().flatten().next().map(|position| position.lon));
        let contours = self.oriented(area);
        self.extents.push(extent(&contours));
        self.contours.extend(contours);
    }

    /// The union of the areas, widened by [`SEAM_DEG`]. Returns `None` if no area was added.
    pub fn union(&self) -> Option<Area> {
        let joined = self.oriented(&self.overlay(&Vec::new(), OverlayRule::Union)?);
        let shifted_copies =
            [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].into_iter().flat_map(|[east, north]| {
                let shift = move |&[lon, lat]: &[f64; 2]| [lon + east * SEAM_DEG, lat + north * SEAM_DEG];
                joined.iter().map(move |contour| contour.iter().map(shift).collect())
            });
        self.overlay(&shifted_copies.collect(), OverlayRule::Union)
    }

    /// The parts of `geometry` that lie outside the coverage.
    pub fn uncovered(&self, geometry: Geometry) -> Vec<Geometry> {
        let contours = match &geometry {
            _ if self.contours.is_empty() => return vec![geometry],
            Geometry::Area(area) => self.oriented(area),
            Geometry::Line(line) => vec![self.contour(line)],
        };
        let geometry_extent = extent(&contours);
        if !self.extents.iter().any(|extent| extent.intersects(&geometry_extent)) {
            return vec![geometry];
        }
        match geometry {
            Geometry::Area(_) => {
                self.overlay(&contours, OverlayRule::Difference).map(Geometry::Area).into_iter().collect()
            }
            Geometry::Line(_) if geometry_extent.min == geometry_extent.max => {
                if self.covers(geometry_extent.min) { Vec::new() } else { vec![geometry] }
            }
            Geometry::Line(_) => {
                let outside = ClipRule { invert: true, boundary_included: true };
                let parts = contours.clip_by(&self.contours, FillRule::NonZero, outside);
                parts.iter().map(|part| Geometry::Line(positions(part))).collect()
            }
        }
    }

    /// Whether `point` is inside the coverage, by the non-zero winding rule.
    fn covers(&self, point: Point) -> bool {
        let sides = self.contours.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let crossed = sides
            .map(|(&from, &to)| Segment::new(from.into(), to.into()))
            .filter(|side| side.east_at(point.y).is_some_and(|east| east > point.x));
        crossed.map(|side| if side.to.y > side.from.y { 1 } else { -1 }).sum::<i32>() != 0
    }

    /// Combines `subject` with the coverage by `rule`. Returns `None` if the result is empty.
    fn overlay(&self, subject: &Vec<Contour>, rule: OverlayRule) -> Option<Area> {
        let mut area = Area::default();
        for polygon in subject.overlay(&self.contours, rule, FillRule::NonZero) {
            for (index, ring) in polygon.iter().enumerate() {
                area.add(positions(ring), index > 0);
            }
        }
        (!area.shells.is_empty()).then_some(area)
    }

    /// The rings of `area`, with outer rings anticlockwise and holes clockwise.
    fn oriented(&self, area: &Area) -> Vec<Contour> {
        let oriented = |(index, ring): (usize, &Vec<LatLon>)| {
            let mut contour = self.contour(ring);
            if (signed_area(&positions(&contour)) > 0.0) != (index < area.shells.len()) {
                contour.reverse();
            }
            contour
        };
        area.rings().enumerate().map(oriented).collect()
    }

    fn contour(&self, line: &[LatLon]) -> Contour {
        let turns = |lon: f64| ((lon - self.meridian.unwrap_or(lon)) / 360.0).round();
        line.iter().map(|position| [position.lon - 360.0 * turns(position.lon), position.lat]).collect()
    }
}

fn extent(contours: &[Contour]) -> Rect {
    Rect::around(contours.iter().flatten().map(|&point| point.into()))
}

fn positions(contour: &[[f64; 2]]) -> Vec<LatLon> {
    contour.iter().map(|&[lon, lat]| LatLon { lat, lon }).collect()
}
