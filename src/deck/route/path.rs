//! Paths made of arcs and straight lines, driven forwards or in reverse, and their clearance from obstacles.

use crate::geometry::{Angle, Convex, DubinsCurve, Metres, Point, Pose};
use crate::vessel::flight_deck::Footprint;

/// Close to an obstacle, no point of a footprint moves further than this between two clearance tests. A gap can
/// therefore be wrong by half of it.
const MIN_TEST_STEP: Metres = 0.08;
/// The step between tests for a vehicle that starts inside its margin, where that error would be too large.
const IN_MARGIN_TEST_STEP: Metres = 0.01;
/// On a curve, clearance is measured up to this far beyond the limit, because a larger clearance allows fewer
/// tests.
pub const CURVE_TEST_RANGE: Metres = 4.0;
/// A straight leg is tested in pieces of this length, so that each piece has few obstacles near it.
const MAX_TEST_LENGTH: Metres = 25.0;

/// One arc or straight line of a path.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PathLeg {
    pub start: Pose,
    /// The length, which is negative in reverse.
    pub distance: Metres,
    /// The curvature in 1/m, which is zero for a straight line.
    pub curvature: f64,
}

impl PathLeg {
    pub fn length(&self) -> Metres {
        self.distance.abs()
    }

    /// The direction of travel: 1 forwards, −1 in reverse.
    pub fn gear(&self) -> f64 {
        self.distance.signum()
    }

    pub fn pose_at(&self, along: Metres) -> Pose {
        self.start.advanced(along * self.gear(), self.curvature)
    }

    pub fn end(&self) -> Pose {
        self.pose_at(self.length())
    }

    /// This leg, driven from its end to its start in the opposite gear.
    pub fn reversed(&self) -> Self {
        Self { start: self.end(), distance: -self.distance, ..*self }
    }

    /// The Dubins curves in one `gear` from `start` to `position`, and to `heading` if it is given. The
    /// shortest is first.
    pub fn curves_to(
        start: Pose,
        position: Point,
        heading: Option<Angle>,
        gear: f64,
        radius: Metres,
    ) -> impl Iterator<Item = Vec<Self>> {
        let flip = if gear < 0.0 { Angle::HALF_TURN } else { Angle::ZERO };
        let from = Pose { heading: start.heading + flip, ..start };
        let curves = match heading {
            Some(heading) => DubinsCurve::between(from, Pose { position, heading: heading + flip }, radius),
            None => DubinsCurve::towards(from, position, radius),
        };
        curves.into_iter().map(move |curve| {
            let pieces = curve.pieces().into_iter().filter(|&(length, _)| length > 1e-6);
            let legs = pieces.scan(start, |pose, (length, curvature)| {
                let leg = Self { start: *pose, distance: length * gear, curvature: curvature * gear };
                *pose = leg.end();
                Some(leg)
            });
            legs.collect()
        })
    }
}

/// The smallest clearance of `shape` along `leg`, as measured by `gap`, up to `limit`. It is `None` if the
/// shape touches an obstacle, or moves towards one that is within `margin`. A shape that starts within the
/// margin may move away.
pub fn min_clearance(
    leg: &PathLeg,
    shape: &Footprint,
    margin: Metres,
    limit: Metres,
    gap: impl Fn(&Convex, Metres) -> Metres,
) -> Option<Metres> {
    // The furthest corner moves at most this far for each metre that the centre moves.
    let corner_ratio = 1.0 + leg.curvature.abs() * shape.outer_radius();
    let mut along = 0.0;
    let mut smallest = limit;
    let mut last = None;
    loop {
        let pose = leg.pose_at(along);
        let remaining = leg.length() - along;
        let clearance;
        let step;
        if leg.curvature == 0.0 {
            clearance = gap(&shape.swept(&pose.into(), remaining.min(MAX_TEST_LENGTH) * leg.gear()), limit);
            step = MAX_TEST_LENGTH;
        } else {
            let range = limit.max(margin + remaining * corner_ratio).min(limit + CURVE_TEST_RANGE);
            clearance = gap(&shape.at(pose), range);
            let corner_step =
                if clearance < margin { IN_MARGIN_TEST_STEP } else { clearance - margin + MIN_TEST_STEP };
            step = corner_step / corner_ratio;
        }
        let before = last.replace(clearance);
        if clearance <= 0.0
            || (clearance < margin
                && clearance < before.unwrap_or_else(|| gap(&shape.at(leg.start), margin)) - 1e-10)
        {
            return None;
        }
        smallest = smallest.min(clearance);
        if remaining <= 0.0
            || (step > remaining && (leg.curvature == 0.0 || clearance - remaining * corner_ratio >= margin))
        {
            return Some(smallest);
        }
        along = (along + step).min(leg.length());
    }
}

/// A sequence of legs. Distance along the path increases in both gears.
#[derive(Debug, Clone, PartialEq)]
pub struct DeckPath {
    /// Each leg, with the distance along the path at which it begins.
    legs: Vec<(Metres, PathLeg)>,
    length: Metres,
    end: Pose,
}

impl DeckPath {
    /// Joins `legs` into a path. Each is moved to start exactly where the previous one ends, which removes
    /// rounding errors.
    pub fn new(start: Pose, legs: impl IntoIterator<Item = PathLeg>) -> Self {
        let chained = legs.into_iter().scan(start, |pose, leg| {
            let leg = PathLeg { start: *pose, ..leg };
            *pose = leg.end();
            Some(leg)
        });
        Self::from_legs(start, chained)
    }

    fn from_legs(start: Pose, legs: impl Iterator<Item = PathLeg>) -> Self {
        let mut path = Self { legs: Vec::new(), length: 0.0, end: start };
        for leg in legs {
            path.legs.push((path.length, leg));
            path.length += leg.length();
            path.end = leg.end();
        }
        path
    }

    /// The path of an agent that turns on the spot at each of `waypoints`.
    pub fn through(start: Pose, waypoints: &[Point]) -> Self {
        let legs = waypoints.iter().scan(start.position, |from, &to| {
            let position = std::mem::replace(from, to);
            let start = Pose { position, heading: Angle::of(to - position) };
            Some(PathLeg { start, distance: position.distance(to), curvature: 0.0 })
        });
        Self::from_legs(start, legs)
    }

    /// This path, driven from its end to its start in the opposite gears.
    pub fn reversed(&self) -> Self {
        Self::new(self.end, self.legs.iter().rev().map(|(_, leg)| leg.reversed()))
    }

    /// This path followed by `onward`, which must start where this path ends.
    pub fn then(&self, onward: &Self) -> Self {
        Self::new(self.pose_at(0.0), self.legs.iter().chain(&onward.legs).map(|&(_, leg)| leg))
    }

    pub fn length(&self) -> Metres {
        self.length
    }

    pub fn end(&self) -> Pose {
        self.end
    }

    pub fn pose_at(&self, along: Metres) -> Pose {
        self.legs_from(along).next().map_or(self.end, |(leg_start, leg)| leg.pose_at(along - leg_start))
    }

    /// The legs that end beyond `along`, each with the distance at which it begins.
    pub fn legs_from(&self, along: Metres) -> impl Iterator<Item = (Metres, PathLeg)> {
        let first = self.legs.partition_point(|(leg_start, leg)| leg_start + leg.length() <= along);
        self.legs[first..].iter().copied()
    }

    /// The legs between two distances along the path, with the first and last trimmed to fit.
    pub fn between(&self, from: Metres, to: Metres) -> impl Iterator<Item = PathLeg> {
        self.legs_from(from).take_while(move |&(leg_start, _)| leg_start < to).map(move |(leg_start, leg)| {
            let first = (from - leg_start).max(0.0);
            let last = (to - leg_start).min(leg.length());
            PathLeg { start: leg.pose_at(first), distance: (last - first) * leg.gear(), ..leg }
        })
    }
}
