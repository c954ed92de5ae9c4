use super::{Angle, Metres, Point, Vector};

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

    /// The centres of the turning circles to port and to starboard, each after its side's sign.
    pub fn turning_centres(self, radius: Metres) -> [(f64, Point); 2] {
        let abeam = self.heading.starboard() * radius;
        [(-1.0, self.position - abeam), (1.0, self.position + abeam)]
    }
}

/// A pose whose direction has been worked out, so that running straight on from it takes no trigonometry.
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
    /// As [`Pose::advanced`].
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

    /// How far ahead `point` lies.
    pub fn along(&self, point: Point) -> Metres {
        (point - self.pose.position).dot(self.ahead)
    }

    /// How far to starboard `point` lies.
    pub fn abeam(&self, point: Point) -> Metres {
        (point - self.pose.position).dot(-self.ahead.perp())
    }

    pub fn ahead(&self) -> Vector {
        self.ahead
    }
}
