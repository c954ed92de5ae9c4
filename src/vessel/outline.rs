//! The area that a vessel or a rock occupies.

use super::Cpa;
use crate::geometry::{Angle, ConvexPolygon, Metres, Point, Segment, Vector};

/// The radius of a vessel whose size is unknown.
pub const DEFAULT_RADIUS: Metres = 12.0;
/// The most covering circles on each side of the middle one. A longer outline gets larger circles instead.
const MAX_CIRCLES_PER_SIDE: f64 = 16.0;

/// The shape of a vessel or a rock, relative to its position: a rectangle, grown by `radius` on all sides.
///
/// A hull is the rectangle of its length and beam, as AIS gives them, which contains the real bow and stern. A disc
/// has only a radius. The constructors give a shape that points north, and [`Self::turned`] lays it along a heading.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Outline {
    /// The vector from the position to the middle of the shape. An AIS vessel's position is that of her antenna.
    pub centre: Vector,
    /// The vector from the middle to the forward end of the centre line.
    pub half_length: Vector,
    pub half_beam: Metres,
    pub radius: Metres,
}

impl Outline {
    pub fn disc(radius: Metres) -> Self {
        Self { radius, ..Self::default() }
    }

    /// A shape with round ends, which is `length` from end to end and twice `radius` wide.
    pub fn rounded(length: Metres, radius: Metres) -> Self {
        Self { half_length: Vector::Y * (length / 2.0 - radius), ..Self::disc(radius) }
    }

    /// The hull of a ship. An unknown beam is taken as a sixth of the length. That is too narrow for a small craft,
    /// so such a hull has round ends with a radius of at least [`DEFAULT_RADIUS`] or half the length.
    pub fn hull(length: Metres, beam: Option<Metres>) -> Self {
        match beam {
            Some(beam) => {
                Self { half_length: Vector::Y * length / 2.0, half_beam: beam / 2.0, ..Self::default() }
            }
            None => Self::rounded(length, (length / 12.0).max(DEFAULT_RADIUS.min(length / 2.0))),
        }
    }

    /// The same shape, turned clockwise about the position.
    pub fn turned(self, angle: Angle) -> Self {
        if self.is_disc() {
            return self;
        }
        Self { centre: angle.rotate(self.centre), half_length: angle.rotate(self.half_length), ..self }
    }

    /// The largest shape with round ends that fits inside this one. It leaves out only the corners of a hull.
    pub fn inscribed(self) -> Self {
        let (ahead, half_length) = self.half_length.normalize_and_length();
        let half_length =
            if half_length > self.half_beam { ahead * (half_length - self.half_beam) } else { Vector::ZERO };
        Self { half_length, half_beam: 0.0, radius: self.half_width(), ..self }
    }

    /// Whether the shape is a circle about the position, so that the heading makes no difference.
    pub fn is_disc(&self) -> bool {
        self.half_length == Vector::ZERO && self.centre == Vector::ZERO
    }

    /// The overall length.
    pub fn length(&self) -> Metres {
        2.0 * (self.half_length.length() + self.radius)
    }

    /// The distance from the centre line to either side.
    pub fn half_width(&self) -> Metres {
        self.half_beam + self.radius
    }

    /// The distance from the position to the furthest part of the shape.
    pub fn reach(&self) -> Metres {
        let core = self.core(Point::ZERO);
        core.corners().iter().map(|corner| corner.length()).fold(0.0, f64::max) + self.radius
    }

    /// The centre line, from aft to forward. The whole shape is within [`Self::half_width`] of it.
    pub fn centre_line(&self, position: Point) -> Segment {
        let middle = position + self.centre;
        Segment::new(middle - self.half_length, middle + self.half_length)
    }

    /// The point of the centre line that is nearest to `point`, when the vessel is at `position`.
    pub fn nearest(&self, position: Point, point: Point) -> Point {
        self.centre_line(position).nearest(point)
    }

    /// The width of clear water between this shape and `other`, which is zero if they touch. `offset` is the vector
    /// from this shape's position to the other's.
    pub fn gap(&self, other: &Self, offset: Vector) -> Metres {
        let between_cores = self.core(Point::ZERO).gap(&other.core(offset), f64::INFINITY);
        (between_cores - self.radius - other.radius).max(0.0)
    }

    /// The closest approach of the centre line to own ship. `offset` and `velocity` are the vessel's position and
    /// velocity relative to own ship.
    pub fn cpa(&self, offset: Vector, velocity: Vector) -> Cpa {
        // Either the centre line passes over own ship, or it is nearest now, or it is nearest at the CPA of one of
        // its ends.
        let middle = offset + self.centre;
        let across = velocity.perp_dot(self.half_length);
        let time = self.half_length.perp_dot(middle) / across;
        let fraction = middle.perp_dot(velocity) / across;
        if time > 0.0 && fraction.abs() <= 1.0 {
            return Cpa { distance: 0.0, time };
        }
        let line = self.centre_line(offset);
        let now = Cpa { distance: line.nearest(Point::ZERO).length(), time: 0.0 };
        let ends = [line.from, line.to].map(|end| Cpa::new(end, velocity));
        ends.into_iter().fold(now, |least, end| if end.distance < least.distance { end } else { least })
    }

    /// A row of equal circles that covers the whole outline. Returns their radius, and their centres relative to
    /// the position.
    pub fn covering_circles(&self) -> (Metres, impl Iterator<Item = Vector> + use<>) {
        let Self { centre, half_length, half_beam, .. } = *self;
        let half_width = self.half_width();
        // One circle is close enough for the hull of a small craft, and much quicker to plan round.
        let (radius, per_side, spacing) = if half_beam > 0.0 && half_length.length() <= DEFAULT_RADIUS {
            (Self { centre: Vector::ZERO, ..*self }.reach(), 0.0, Vector::ZERO)
        } else {
            let per_side = (half_length.length() / half_width.max(1.0)).ceil().min(MAX_CIRCLES_PER_SIDE);
            let spacing = half_length / per_side.max(1.0);
            ((half_width * half_width + spacing.length_squared() / 4.0).sqrt(), per_side, spacing)
        };
        (radius, (-per_side as i32..=per_side as i32).map(move |index| centre + spacing * f64::from(index)))
    }

    /// The rectangle, line or point that `radius` is added to.
    fn core(&self, position: Point) -> ConvexPolygon<4> {
        let Segment { from: stern, to: bow } = self.centre_line(position);
        let to_port = self.half_length.normalize_or_zero().perp() * self.half_beam;
        if to_port == Vector::ZERO {
            ConvexPolygon::segment(stern, bow)
        } else {
            ConvexPolygon::new(&[stern - to_port, bow - to_port, bow + to_port, stern + to_port])
        }
    }
}

/// The radius of a circle whose nearest point is at `range` and which subtends `angle`.
pub fn radius_subtending(range: Metres, angle: Angle) -> Metres {
    let sine = (angle * 0.5).sin().clamp(0.0, 0.999);
    range * sine / (1.0 - sine)
}

#[cfg(test)]
mod tests {
    use geo::{Distance, Euclidean, LineString, Polygon};
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn a_circle_that_subtends_sixty_degrees_has_a_radius_equal_to_its_range() {
        assert!((radius_subtending(40.0, Angle::from_degrees(60.0)) - 40.0).abs() < 1e-9);
    }

    #[test]
    fn the_cpa_of_a_long_outline_matches_stepping_through_time() {
        let outline = Outline { centre: Vector::new(3.0, 50.0), ..Outline::hull(170.0, Some(10.0)) }
            .turned(Angle::from_degrees(70.0));
        for degrees in (0..360).step_by(7) {
            let offset = Vector::new(40.0, 150.0);
            let velocity = Angle::from_degrees(f64::from(degrees)).unit();
            let at = |time: f64| outline.nearest(offset + velocity * time, Point::ZERO).length();
            let least = (0..4000).map(|step| at(f64::from(step) / 10.0)).fold(f64::INFINITY, f64::min);
            let cpa = outline.cpa(offset, velocity);
            assert!((cpa.distance - least).abs() < 0.1 && (at(cpa.time) - least).abs() < 0.1, "{degrees}");
        }
    }

    #[test]
    fn the_covering_circles_cover_the_whole_outline() {
        let rounded = [(20.0, 10.0), (28.0, 10.0), (210.0, 10.0), (60.0, 0.0), (10_004.0, 2.0)];
        let hulls = [(9.0, 3.0), (24.0, 12.0), (25.0, 4.0), (400.0, 60.0)];
        let rounded = rounded.map(|(length, radius)| Outline::rounded(length, radius));
        for outline in
            rounded.into_iter().chain(hulls.map(|(length, beam)| Outline::hull(length, Some(beam))))
        {
            let outline = Outline { centre: Vector::new(1.0, 4.0), ..outline };
            let (circle_radius, centres) = outline.covering_circles();
            let centres: Vec<Vector> = centres.collect();
            assert!(centres.len() <= 33);
            for step in -100..=100 {
                let along = outline.half_length * f64::from(step) / 100.0;
                let side = outline.centre + along + Vector::X * outline.half_width();
                assert!(centres.iter().any(|centre| centre.distance(side) <= circle_radius + 1e-9));
            }
        }
    }

    #[test]
    fn the_gap_between_hulls_is_the_distance_between_their_polygons() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..2000 {
            let [(own, at, polygon), (other, other_at, other_polygon)] = [(); 2].map(|()| {
                let [bow, stern] = [(); 2].map(|()| rng.random_range(1.0..200.0));
                let [port, starboard] = [(); 2].map(|()| rng.random_range(1.0..25.0));
                let position = Point::from([(); 2].map(|()| rng.random_range(-200.0..200.0)));
                let heading = Angle::from_degrees(rng.random_range(0.0..360.0));
                let corners = [(bow, starboard), (bow, -port), (-stern, -port), (-stern, starboard)]
                    .map(|(ahead, abeam)| position + heading.unit() * ahead + heading.starboard() * abeam);
                let outline = Outline {
                    centre: Vector::new(starboard - port, bow - stern) / 2.0,
                    ..Outline::hull(bow + stern, Some(port + starboard))
                };
                let ring = LineString::from_iter(corners.map(|corner| corner.to_array()));
                (outline.turned(heading), position, Polygon::new(ring, Vec::new()))
            });
            let expected = Euclidean.distance(&polygon, &other_polygon);
            assert!((own.gap(&other, other_at - at) - expected).abs() < 1e-3);
        }
    }
}
