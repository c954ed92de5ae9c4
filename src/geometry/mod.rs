//! Vectors, angles, shapes, grids and the mission's plane.
//!
//! Inside the program everything is in SI units on one plane, with x east, y north and angles clockwise from the
//! plane's north. [`Frame`] converts to and from WGS84 and true bearings when data is read or written.

mod angle;
mod bisection;
mod bounds;
mod buckets;
mod convex;
mod dubins;
mod frame;
mod grid;
mod lattice;
mod polyline;
mod pose;
mod rect;
mod sector;
mod segment;

pub use angle::Angle;
pub use bisection::greatest_where;
pub use bounds::GeoBounds;
pub use buckets::BucketIndex;
pub use convex::{Convex, ConvexHull, ConvexPolygon};
pub use dubins::DubinsCurve;
pub use frame::{Frame, LatLon, MAX_FROM_ORIGIN};
pub use grid::{Grid, GridStep, octile_distance};
pub use lattice::{Cell, GridPoint, Lattice};
pub use polyline::Polyline;
pub use pose::{Pose, Ray};
pub use rect::Rect;
pub use sector::Sector;
pub use segment::{Capsule, Segment, encloses};

/// A position on the plane, in metres east and north of the frame's origin.
pub type Point = glam::DVec2;
/// A displacement or a velocity, east and north.
pub type Vector = glam::DVec2;
/// A length or a distance.
pub type Metres = f64;
/// A duration, or a time since the start of the mission.
pub type Seconds = f64;
/// A speed.
pub type MetresPerSecond = f64;

pub const NAUTICAL_MILE: Metres = 1852.0;
pub const KNOT: MetresPerSecond = NAUTICAL_MILE / 3600.0;
