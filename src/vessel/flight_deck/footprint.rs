//! Footprints.

use crate::geometry::{Convex, Metres, Pose, Ray};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Footprint {
    pub length: Metres,
    pub width: Metres,
    /// A rectangle, unless its front half tapers to a nose.
    pub has_nose: bool,
}

impl Footprint {
    pub fn at(&self, pose: Pose) -> Convex {
        self.swept(&pose.into(), 0.0)
    }

    /// The ground covered in going `distance` straight on along `ray`, or back if it is negative.
    #[inline(always)]
    pub fn swept(&self, ray: &Ray, distance: Metres) -> Convex {
        let (position, ahead) = (ray.pose.position, ray.ahead());
        let (half_length, port) = (ahead * (self.length / 2.0), ahead.perp() * (self.width / 2.0));
        let middle = position + ahead * distance.max(0.0);
        let (front, back) = (middle + half_length, position + ahead * distance.min(0.0) - half_length);
        if self.has_nose {
            Convex::new(&[front, middle + port, back + port, back - port, middle - port])
        } else {
            Convex::new(&[front + port, back + port, back - port, front - port])
        }
    }

    /// The radius that holds the footprint on any heading.
    pub fn outer_radius(&self) -> Metres {
        (self.length * self.length + self.width * self.width).sqrt() / 2.0
    }

    /// Half the width of the narrowest lane that the footprint can pass along.
    pub fn half_breadth(&self) -> Metres {
        self.length.min(self.width) / 2.0
    }

    /// The radius that the footprint covers on any heading.
    pub fn inner_radius(&self) -> Metres {
        if self.has_nose {
            self.length * self.width / (4.0 * self.outer_radius())
        } else {
            self.half_breadth()
        }
    }
}
