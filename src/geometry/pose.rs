//! A position with a heading, and motion from it along arcs and straight lines.

use super::{Angle, Metres, Point, Vector};

/// A position and a heading on the plane.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pose {
    pub position: Point,
    pub heading: Angle,
}

impl Pose {
    /// The pose after `distance` at a constant `curvature` (1/m, positive to starboard).
    pub fn advanced(self, distance: Metres, curvature: f64) -> Self {
        let half_turn = Angle::from_radians(distance * curvature / 2.0);
        let chord = if curvature == 0.0 { distance } else { 2.0 * half_turn.sin() / curvature };
        Self {
            position: self.position + (self.heading + half_turn).unit() * chord,
            heading: self.heading + half_turn * 2.0,
        }
    }

    /// The centres of the port and starboard turning circles. Each is paired with its side: -1 for port and 1 for
    /// starboard.
    pub fn turning_centres(self, radius: Metres) -> [(f64, Point); 2] {
        let abeam = self.heading.starboard() * radius;
        [(-1.0, self.position - abeam), (1.0, self.position + abeam)]
    }
}

/// A pose with the unit vector of its heading, so that moving straight ahead needs no trigonometry.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ray {
    pub pose: Pose,
    ahead: Vector,
}

impl From<Pose> for Ray {
    fn from(pose: Pose) -> Self {
        Self { pose, ahead: pose.heading.unit() }
    }
}

impl Ray {
    /// The same result as [`Pose::advanced`], but faster on a straight line.
    pub fn pose_after(&self, distance: Metres, curvature: f64) -> Pose {
        if curvature == 0.0 {
            Pose { position: self.pose.position + self.ahead * distance, ..self.pose }
        } else {
            self.pose.advanced(distance, curvature)
        }
    }

    pub fn advanced(&self, distance: Metres, curvature: f64) -> Self {
        let pose = self.pose_after(distance, curvature);
        if curvature == 0.0 { Self { pose, ..*self } } else { pose.into() }
    }

    /// The distance of `point` ahead of the pose. It is negative astern.
    pub fn along(&self, point: Point) -> Metres {
        (point - self.pose.position).dot(self.ahead)
    }

    /// The distance of `point` to starboard of the pose. It is negative to port.
    pub fn abeam(&self, point: Point) -> Metres {
        (point - self.pose.position).dot(-self.ahead.perp())
    }

    /// `point` in the pose's own axes: x to starboard and y ahead.
    pub fn to_local(self, point: Point) -> Point {
        Point::new(self.abeam(point), self.along(point))
    }

    /// The same heading from another position.
    pub fn moved_to(self, position: Point) -> Self {
        Self { pose: Pose { position, ..self.pose }, ..self }
    }

    /// The unit vector of the heading.
    pub fn ahead(&self) -> Vector {
        self.ahead
    }
}
