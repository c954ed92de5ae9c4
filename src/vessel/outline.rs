//! The area that a vessel or a rock occupies.

use super::Cpa;
use crate::geometry::{Angle, Metres, Point, Segment, Vector};

/// The radius of a vessel whose size is unknown.
pub const DEFAULT_RADIUS: Metres = 12.0;
/// The most covering circles on each side of the middle one. A longer outline gets larger circles instead.
const MAX_CIRCLES_PER_SIDE: f64 = 16.0;

/// The shape of a vessel or a rock: a circle, or a circle swept along a centre line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Outline {
    pub radius: Metres,
    /// The vector from the middle to one end of the centre line. It is zero for a circle.
    pub half_length: Vector,
}

impl Outline {
    /// The outline of a ship whose beam is unknown. The beam is taken as a sixth of the length, but the radius is
    /// at least [`DEFAULT_RADIUS`] or half the length, whichever is less.
    pub fn of_ship(length: Option<Metres>, heading: Angle) -> Self {
        let half = length.map_or(DEFAULT_RADIUS, |length| length / 2.0);
        let radius = (half / 6.0).max(half.min(DEFAULT_RADIUS));
        Self { radius, half_length: heading.unit() * (half - radius) }
    }

    /// The overall length, including the round ends.
    pub fn length(&self) -> Metres {
        2.0 * (self.half_length.length() + self.radius)
    }

    /// The point of the centre line that is nearest to `point`, when the middle is at `middle`.
    pub fn nearest(&self, middle: Point, point: Point) -> Point {
        Segment::new(middle - self.half_length, middle + self.half_length).nearest(point)
    }

    /// The closest approach of the centre line to own ship. `offset` and `velocity` are the outline's position and
    /// velocity relative to own ship.
    pub fn cpa(&self, offset: Vector, velocity: Vector) -> Cpa {
        // Either the centre line passes over own ship, or it is nearest now, or it is nearest at the CPA of one of
        // its ends.
        let across = velocity.perp_dot(self.half_length);
        let time = self.half_length.perp_dot(offset) / across;
        let fraction = offset.perp_dot(velocity) / across;
        if time > 0.0 && fraction.abs() <= 1.0 {
            return Cpa { distance: 0.0, time };
        }
        let now = Cpa { distance: self.nearest(offset, Point::ZERO).length(), time: 0.0 };
        let ends = [offset - self.half_length, offset + self.half_length].map(|end| Cpa::new(end, velocity));
        ends.into_iter().fold(now, |least, end| if end.distance < least.distance { end } else { least })
    }

    /// A row of equal circles that covers the whole outline. Returns their radius, and their centres relative to
    /// the middle.
    pub fn covering_circles(&self) -> (Metres, impl Iterator<Item = Vector> + use<>) {
        let per_side = (self.half_length.length() / self.radius.max(1.0)).ceil().min(MAX_CIRCLES_PER_SIDE);
        let spacing = self.half_length / per_side.max(1.0);
        let radius = (self.radius * self.radius + spacing.length_squared() / 4.0).sqrt();
        (radius, (-per_side as i32..=per_side as i32).map(move |index| spacing * f64::from(index)))
    }
}

/// The radius of a circle whose nearest point is at `range` and which subtends `angle`.
pub fn radius_subtending(range: Metres, angle: Angle) -> Metres {
    let sine = (angle * 0.5).sin().clamp(0.0, 0.999);
    range * sine / (1.0 - sine)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_circle_that_subtends_sixty_degrees_has_a_radius_equal_to_its_range() {
        assert!((radius_subtending(40.0, Angle::from_degrees(60.0)) - 40.0).abs() < 1e-9);
    }

    #[test]
    fn the_cpa_of_a_long_outline_matches_stepping_through_time() {
        let outline = Outline { radius: 5.0, half_length: Vector::new(80.0, 30.0) };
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
        for (radius, half_length) in [(10.0, 0.0), (10.0, 4.0), (10.0, 95.0), (0.0, 30.0), (2.0, 5000.0)] {
            let (circle_radius, centres) =
                Outline { radius, half_length: Vector::X * half_length }.covering_circles();
            let centres: Vec<Vector> = centres.collect();
            assert!(centres.len() <= 33);
            for step in -100..=100 {
                let side = Point::new(half_length * f64::from(step) / 100.0, radius);
                assert!(centres.iter().any(|centre| centre.distance(side) <= circle_radius + 1e-9));
            }
        }
    }
}
