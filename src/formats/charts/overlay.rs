//! Areas joined and cut, in degrees.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::clip::FloatClip;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::string::clip::ClipRule;

use crate::chart::feature::{Area, Geometry, square_degrees};
use crate::geometry::{LatLon, Point, Rect, Segment};

/// Half a metre, by which the whole is widened: rounding leaves cracks between cells, which would bar the way.
const SEAM_DEG: f64 = 5e-6;

type Contour = Vec<[f64; 2]>;

/// All the water that some areas cover. They may overlap.
#[derive(Debug, Default)]
pub struct Patchwork {
    /// Shells run anticlockwise and holes clockwise.
    contours: Vec<Contour>,
    extents: Vec<Rect>,
    /// Longitudes are taken on the turn of the globe nearest this one, so that the antimeridian is no seam.
    meridian: Option<f64>,
}

impl Patchwork {
    pub fn add(&mut self, area: &Area) {
        self.meridian = self.meridian.or(area.rings().flatten().next().map(|place| place.lon));
        let contours = self.oriented(area);
        self.extents.push(extent(&contours));
        self.contours.extend(contours);
    }

    /// `None` if nothing was added.
    pub fn whole(&self) -> Option<Area> {
        let joined = self.oriented(&self.overlay(&Vec::new(), OverlayRule::Union)?);
        let nudged =
            [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].into_iter().flat_map(|[east, north]| {
                let nudge = move |&[lon, lat]: &[f64; 2]| [lon + east * SEAM_DEG, lat + north * SEAM_DEG];
                joined.iter().map(move |contour| contour.iter().map(nudge).collect())
            });
        self.overlay(&nudged.collect(), OverlayRule::Union)
    }

    /// The parts of `geometry` that are not covered.
    pub fn uncovered(&self, geometry: Geometry) -> Vec<Geometry> {
        let contours = match &geometry {
            _ if self.contours.is_empty() => return vec![geometry],
            Geometry::Area(area) => self.oriented(area),
            Geometry::Line(line) => vec![self.contour(line)],
        };
        let reach = extent(&contours);
        if !self.extents.iter().any(|extent| extent.meets(&reach)) {
            return vec![geometry];
        }
        match geometry {
            Geometry::Area(_) => {
                self.overlay(&contours, OverlayRule::Difference).map(Geometry::Area).into_iter().collect()
            }
            Geometry::Line(_) if reach.min == reach.max => {
                (!self.covers(reach.min)).then_some(geometry).into_iter().collect()
            }
            Geometry::Line(_) => {
                let outside = ClipRule { invert: true, boundary_included: true };
                let parts = contours.clip_by(&self.contours, FillRule::NonZero, outside);
                parts.iter().map(|part| Geometry::Line(places(part))).collect()
            }
        }
    }

    fn covers(&self, point: Point) -> bool {
        let sides = self.contours.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let crossed = sides
            .map(|(&from, &to)| Segment::new(from.into(), to.into()))
            .filter(|side| side.east_at(point.y).is_some_and(|east| east > point.x));
        crossed.map(|side| if side.to.y > side.from.y { 1 } else { -1 }).sum::<i32>() != 0
    }

    fn overlay(&self, subject: &Vec<Contour>, rule: OverlayRule) -> Option<Area> {
        let mut area = Area::default();
        for polygon in subject.overlay(&self.contours, rule, FillRule::NonZero) {
            polygon.iter().enumerate().for_each(|(index, ring)| area.add(places(ring), index > 0));
        }
        (!area.shells.is_empty()).then_some(area)
    }

    fn oriented(&self, area: &Area) -> Vec<Contour> {
        let oriented = |(index, ring): (usize, &Vec<LatLon>)| {
            let mut contour = self.contour(ring);
            if (square_degrees(&places(&contour)) > 0.0) != (index < area.shells.len()) {
                contour.reverse();
            }
            contour
        };
        area.rings().enumerate().map(oriented).collect()
    }

    fn contour(&self, line: &[LatLon]) -> Contour {
        let turns = |lon: f64| ((lon - self.meridian.unwrap_or(lon)) / 360.0).round();
        line.iter().map(|place| [place.lon - 360.0 * turns(place.lon), place.lat]).collect()
    }
}

fn extent(contours: &[Contour]) -> Rect {
    Rect::around(contours.iter().flatten().map(|&point| point.into()))
}

fn places(contour: &[[f64; 2]]) -> Vec<LatLon> {
    contour.iter().map(|&[lon, lat]| LatLon { lat, lon }).collect()
}
