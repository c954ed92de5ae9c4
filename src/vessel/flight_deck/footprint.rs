//! The outline of an agent, seen from above.

use crate::geometry::{Convex, Metres, Pose, Ray};

/// The size and shape of an agent, centred on its position.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Footprint {
    pub length: Metres,
    pub width: Metres,
    /// Whether the front half tapers to a point, as for an aircraft. Otherwise the shape is a rectangle.
    pub has_nose: bool,
}

impl Footprint {
    /// The footprint as a polygon at `pose`.
    pub fn at(&self, pose: Pose) -> Convex {
        self.swept(&pose.into(), 0.0)
    }

    /// The area that the footprint sweeps in moving `distance` straight along `ray`. A negative distance is in
    /// reverse.
    #[inline(always)]
    pub fn swept(&self, ray: &Ray, distance: Metres) -> Convex {
        let position = ray.pose.position;
        let ahead = ray.ahead();
        let half_length = ahead * (self.length / 2.0);
        let port = ahead.perp() * (self.width / 2.0);
        let middle = position + ahead * distance.max(0.0);
        let front = middle + half_length;
        let back = position + ahead * distance.min(0.0) - half_length;
        if self.has_nose {
            Convex::new(&[front, middle + port, back + port, back - port, middle - port])
        } else {
            Convex::new(&[front + port, back + port, back - port, front - port])
        }
    }

    /// The radius of the circle that contains the footprint on any heading.
    pub fn outer_radius(&self) -> Metres {
        (self.length * self.length + self.width * self.width).sqrt() / 2.0
    }

    /// Half the width of the narrowest lane that the footprint can pass along.
    pub fn half_lane_width(&self) -> Metres {
        self.length.min(self.width) / 2.0
    }

    /// The radius of the circle that lies inside the footprint on any heading.
    pub fn inner_radius(&self) -> Metres {
        if self.has_nose {
            self.length * self.width / (4.0 * self.outer_radius())
        } else {
            self.half_lane_width()
        }
    }
}
