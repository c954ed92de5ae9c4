//! Paths of arcs and straights, forwards and in reverse.

use crate::geometry::{Angle, Convex, Curve, Metres, Point, Pose};
use crate::vessel::flight_deck::Footprint;

/// No point of a footprint moves further than this between two tests where room is short, so a gap can be
/// misjudged by half of it.
const FINEST_TEST: Metres = 0.08;
/// The same for a vehicle that starts inside its margin, and has no room for such an error.
const ESCAPE_TEST: Metres = 0.01;
/// On a curve, room is measured up to this far beyond the limit, since with more of it fewer tests will do.
pub const LOOK_AHEAD: Metres = 4.0;
/// A straight is tested in pieces, each of which has few things near it.
const LONGEST_TEST: Metres = 25.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Leg {
    pub start: Pose,
    /// Negative in reverse.
    pub distance: Metres,
    pub curvature: f64,
}

impl Leg {
    pub fn length(&self) -> Metres {
        self.distance.abs()
    }

    /// 1 forwards, and −1 in reverse.
    pub fn gear(&self) -> f64 {
        self.distance.signum()
    }

    pub fn pose_at(&self, along: Metres) -> Pose {
        self.start.advanced(along * self.gear(), self.curvature)
    }

    pub fn end(&self) -> Pose {
        self.pose_at(self.length())
    }

    /// The same ground, covered the other way.
    pub fn retraced(&self) -> Self {
        Self { start: self.end(), distance: -self.distance, ..*self }
    }

    /// The curves from `start` in one `gear` to `position`, and to `heading` if there is one; shortest first.
    pub fn joining(
        start: Pose,
        (position, heading): (Point, Option<Angle>),
        gear: f64,
        radius: Metres,
    ) -> impl Iterator<Item = Vec<Self>> {
        let about = if gear < 0.0 { Angle::HALF_TURN } else { Angle::ZERO };
        let from = Pose { heading: start.heading + about, ..start };
        let curves = match heading {
            Some(heading) => Curve::between(from, Pose { position, heading: heading + about }, radius),
            None => Curve::towards(from, position, radius),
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

/// The least of `gap` that `shape` has along `leg`, up to `limit`. `None` if it closes on something that
/// is nearer than `margin`. One that begins so near may draw away.
pub fn least_gap(
    leg: &Leg,
    shape: &Footprint,
    (margin, limit): (Metres, Metres),
    gap: impl Fn(&Convex, Metres) -> Metres,
) -> Option<Metres> {
    // How fast the furthest corner moves, for each metre that the centre does.
    let swing = 1.0 + leg.curvature.abs() * shape.outer_radius();
    let (mut along, mut least, mut last) = (0.0, limit, None);
    loop {
        let (pose, left) = (leg.pose_at(along), leg.length() - along);
        let (room, step) = if leg.curvature == 0.0 {
            (gap(&shape.swept(&pose.into(), left.min(LONGEST_TEST) * leg.gear()), limit), LONGEST_TEST)
        } else {
            let room = gap(&shape.at(pose), limit.max(margin + left * swing).min(limit + LOOK_AHEAD));
            (room, if room < margin { ESCAPE_TEST } else { room - margin + FINEST_TEST } / swing)
        };
        let before = last.replace(room);
        if room <= 0.0
            || (room < margin && room < before.unwrap_or_else(|| gap(&shape.at(leg.start), margin)) - 1e-10)
        {
            return None;
        }
        least = least.min(room);
        if left <= 0.0 || (step > left && (leg.curvature == 0.0 || room - left * swing >= margin)) {
            return Some(least);
        }
        along = (along + step).min(leg.length());
    }
}

/// Legs one after another, measured from the start whatever their gear.
#[derive(Debug, Clone, PartialEq)]
pub struct Path {
    /// Each with the distance at which it begins.
    legs: Vec<(Metres, Leg)>,
    length: Metres,
    end: Pose,
}

impl Path {
    /// Each leg is moved to start exactly where the last ended, since curves meet only to within rounding.
    pub fn new(start: Pose, legs: impl IntoIterator<Item = Leg>) -> Self {
        let chained = legs.into_iter().scan(start, |pose, leg| {
            let leg = Leg { start: *pose, ..leg };
            *pose = leg.end();
            Some(leg)
        });
        Self::measured(start, chained)
    }

    fn measured(start: Pose, legs: impl Iterator<Item = Leg>) -> Self {
        let mut path = Self { legs: Vec::new(), length: 0.0, end: start };
        for leg in legs {
            path.legs.push((path.length, leg));
            (path.length, path.end) = (path.length + leg.length(), leg.end());
        }
        path
    }

    /// The path of someone who turns on the spot at each of `waypoints`.
    pub fn through(start: Pose, waypoints: &[Point]) -> Self {
        let legs = waypoints.iter().scan(start.position, |from, &to| {
            let position = std::mem::replace(from, to);
            let start = Pose { position, heading: Angle::of(to - position) };
            Some(Leg { start, distance: position.distance(to), curvature: 0.0 })
        });
        Self::measured(start, legs)
    }

    /// The same ground, covered the other way.
    pub fn retraced(&self) -> Self {
        Self::new(self.end, self.legs.iter().rev().map(|(_, leg)| leg.retraced()))
    }

    /// This path, and then one that starts where it ends.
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
        self.legs_from(along).next().map_or(self.end, |(begins, leg)| leg.pose_at(along - begins))
    }

    /// The legs that end beyond `along`, each with the distance at which it begins.
    pub fn legs_from(&self, along: Metres) -> impl Iterator<Item = (Metres, Leg)> {
        let first = self.legs.partition_point(|(begins, leg)| begins + leg.length() <= along);
        self.legs[first..].iter().copied()
    }

    /// The legs between two distances, cut to fit.
    pub fn between(&self, from: Metres, to: Metres) -> impl Iterator<Item = Leg> {
        self.legs_from(from).take_while(move |&(begins, _)| begins < to).map(move |(begins, leg)| {
            let (first, last) = ((from - begins).max(0.0), (to - begins).min(leg.length()));
            Leg { start: leg.pose_at(first), distance: (last - first) * leg.gear(), ..leg }
        })
    }
}
