//! The room that a vessel or a rock takes up.

use super::Cpa;
use crate::geometry::{Angle, Metres, Point, Segment, Vector};

/// Of a vessel whose size is not known.
pub const DEFAULT_RADIUS: Metres = 12.0;
/// Beyond this many circles on either side of the middle one, they grow instead.
const MAX_LINKS: f64 = 16.0;

/// A circle, or the shape that one sweeps along a line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Outline {
    pub radius: Metres,
    /// From the middle to the centre of either end; zero for a circle.
    pub half_length: Vector,
}

impl Outline {
    /// Of a ship of which at most the length is known. She is taken to be six times as long as she is broad.
    pub fn of_ship(length: Option<Metres>, heading: Angle) -> Self {
        let half = length.map_or(DEFAULT_RADIUS, |length| length / 2.0);
        let radius = (half / 6.0).max(half.min(DEFAULT_RADIUS));
        Self { radius, half_length: heading.unit() * (half - radius) }
    }

    pub fn length(&self) -> Metres {
        2.0 * (self.half_length.length() + self.radius)
    }

    /// The point of the centre line that is nearest to `point`, when the middle is at `middle`.
    pub fn nearest(&self, middle: Point, point: Point) -> Point {
        Segment::new(middle - self.half_length, middle + self.half_length).nearest(point)
    }

    /// The closest approach of her centre line, from her position and velocity, each less our own.
    pub fn cpa(&self, offset: Vector, velocity: Vector) -> Cpa {
        // Either she sweeps over own ship, or the least distance is at an end of hers, or now.
        let across = velocity.perp_dot(self.half_length);
        let (time, share) = (self.half_length.perp_dot(offset) / across, offset.perp_dot(velocity) / across);
        if time > 0.0 && share.abs() <= 1.0 {
            return Cpa { distance: 0.0, time };
        }
        let now = Cpa { distance: self.nearest(offset, Point::ZERO).length(), time: 0.0 };
        let ends = [offset - self.half_length, offset + self.half_length].map(|end| Cpa::new(end, velocity));
        ends.into_iter().fold(now, |least, end| if end.distance < least.distance { end } else { least })
    }

    /// The radius of a chain of circles that covers the whole outline, and their centres from its middle.
    pub fn chain(&self) -> (Metres, impl Iterator<Item = Vector> + use<>) {
        let links = (self.half_length.length() / self.radius.max(1.0)).ceil().min(MAX_LINKS);
        let link = self.half_length / links.max(1.0);
        let radius = (self.radius * self.radius + link.length_squared() / 4.0).sqrt();
        (radius, (-links as i32..=links as i32).map(move |index| link * f64::from(index)))
    }
}

/// The radius of a circle whose edge is at `range` and which subtends `angle`.
pub fn radius_subtending(range: Metres, angle: Angle) -> Metres {
    let sine = (angle * 0.5).sin().clamp(0.0, 0.999);
    range * sine / (1.0 - sine)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_circle_that_subtends_sixty_degrees_is_as_far_off_as_its_radius() {
        assert!((radius_subtending(40.0, Angle::from_degrees(60.0)) - 40.0).abs() < 1e-9);
    }

    #[test]
    fn a_long_obstacles_closest_approach_matches_a_walk() {
        let outline = Outline { radius: 5.0, half_length: Vector::new(80.0, 30.0) };
        for degrees in (0..360).step_by(7) {
            let (offset, velocity) =
                (Vector::new(40.0, 150.0), Angle::from_degrees(f64::from(degrees)).unit());
            let at = |time: f64| outline.nearest(offset + velocity * time, Point::ZERO).length();
            let least = (0..4000).map(|step| at(f64::from(step) / 10.0)).fold(f64::INFINITY, f64::min);
            let cpa = outline.cpa(offset, velocity);
            assert!((cpa.distance - least).abs() < 0.1 && (at(cpa.time) - least).abs() < 0.1, "{degrees}");
        }
    }

    #[test]
    fn a_chain_covers_its_outline() {
        for (radius, half_length) in [(10.0, 0.0), (10.0, 4.0), (10.0, 95.0), (0.0, 30.0), (2.0, 5000.0)] {
            let (wider, centres) = Outline { radius, half_length: Vector::X * half_length }.chain();
            let centres: Vec<Vector> = centres.collect();
            assert!(centres.len() <= 33);
            for step in -100..=100 {
                let side = Point::new(half_length * f64::from(step) / 100.0, radius);
                assert!(centres.iter().any(|centre| centre.distance(side) <= wider + 1e-9));
            }
        }
    }
}
