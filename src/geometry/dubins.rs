//! Curves of bounded turning radius (Dubins, 1957): arc, straight, arc, or three arcs.

use std::f64::consts::TAU;

use super::{Angle, Metres, Point, Pose, Ray};

#[derive(Debug, Clone, Copy, PartialEq)]
struct Piece {
    length: Metres,
    curvature: f64,
}

impl Piece {
    const fn straight(length: Metres) -> Self {
        Self { length, curvature: 0.0 }
    }

    fn arc(from: Angle, to: Angle, side: f64, radius: Metres) -> Self {
        let turn = ((to - from) * side).positive().radians();
        // Rounding must not make a full circle of no turn at all.
        Self { length: if turn > TAU - 1e-6 { 0.0 } else { turn * radius }, curvature: side / radius }
    }
}

/// Three pieces of constant curvature, after which the curve runs straight on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Curve {
    start: Pose,
    pieces: [Piece; 3],
}

impl Curve {
    pub fn straight(start: Pose, length: Metres) -> Self {
        Self { start, pieces: [length, 0.0, 0.0].map(Piece::straight) }
    }

    /// Every Dubins curve from `start` to `end`, shortest first.
    pub fn between(start: Pose, end: Pose, radius: Metres) -> Vec<Self> {
        let mut curves = Vec::with_capacity(6);
        let ends = end.turning_centres(radius);
        for (first, from) in start.turning_centres(radius) {
            for (last, to) in ends {
                let mut add = |leave, middle, join| {
                    let pieces = [
                        Piece::arc(start.heading, leave, first, radius),
                        middle,
                        Piece::arc(join, end.heading, last, radius),
                    ];
                    curves.push(Self { start, pieces });
                };
                if let Some((heading, length)) = tangent(from, to, (first - last) * radius) {
                    add(heading, Piece::straight(length), heading);
                }
                let apart = from.distance(to);
                if first == last && apart < 4.0 * radius {
                    let swing =
                        (Angle::from_radians(libm::acos(apart / (4.0 * radius))) + Angle::RIGHT) * first;
                    let across = Angle::of(to - from);
                    let (leave, join) = (across + swing, across - swing);
                    add(leave, Piece::arc(leave, join, -first, radius), join);
                }
            }
        }
        shortest_first(curves)
    }

    /// The turns either way, each followed by a straight, that reach `end` on any heading; shortest first.
    pub fn towards(start: Pose, end: Point, radius: Metres) -> Vec<Self> {
        let curves = start.turning_centres(radius).into_iter().filter_map(|(side, centre)| {
            let (heading, length) = tangent(centre, end, side * radius)?;
            let turn = Piece::arc(start.heading, heading, side, radius);
            Some(Self { start, pieces: [turn, Piece::straight(length), Piece::straight(0.0)] })
        });
        shortest_first(curves.collect())
    }

    pub fn length(&self) -> Metres {
        self.pieces.iter().map(|piece| piece.length).sum()
    }

    /// The length and curvature of each piece.
    pub fn pieces(&self) -> [(Metres, f64); 3] {
        self.pieces.map(|piece| (piece.length, piece.curvature))
    }

    pub fn traced(&self) -> Trace {
        let mut joints = [self.start.into(); 4];
        for (index, piece) in self.pieces.iter().enumerate() {
            joints[index + 1] = Ray::advanced(&joints[index], piece.length, piece.curvature);
        }
        Trace { pieces: self.pieces, joints }
    }

    /// The turn made between two distances along the curve.
    pub fn turn_between(&self, from: Metres, to: Metres) -> Angle {
        let mut begins = 0.0;
        let turns = self.pieces.iter().map(|piece| {
            let overlap = to.min(begins + piece.length) - from.max(begins);
            begins += piece.length;
            overlap.max(0.0) * piece.curvature
        });
        Angle::from_radians(turns.sum())
    }
}

/// A curve whose joints have been worked out, to be asked for many places along it.
#[derive(Debug, Clone, Copy)]
pub struct Trace {
    pieces: [Piece; 3],
    /// Where each piece starts, and then the end.
    joints: [Ray; 4],
}

impl Trace {
    pub fn pose_at(&self, distance: Metres) -> Pose {
        let (from, beyond, curvature) = self.stretch_to(distance);
        from.pose_after(beyond, curvature)
    }

    pub fn ray_at(&self, distance: Metres) -> Ray {
        let (from, beyond, curvature) = self.stretch_to(distance);
        from.advanced(beyond, curvature)
    }

    /// The last joint before `distance`, and the length and curvature from there.
    ///
    /// Before its start the curve is its first arc again, so one that begins with no turn is straight there.
    fn stretch_to(&self, mut distance: Metres) -> (Ray, Metres, f64) {
        let Piece { length, curvature } = self.pieces[0];
        if distance < -length {
            return (self.joints[0].advanced(-length, curvature), distance + length, 0.0);
        }
        for (piece, &joint) in self.pieces.iter().zip(&self.joints) {
            if distance <= piece.length {
                return (joint, distance, piece.curvature);
            }
            distance -= piece.length;
        }
        (self.joints[3], distance, 0.0)
    }
}

/// The heading and length of the line that has `from` lying `offset` further to starboard than `to`.
fn tangent(from: Point, to: Point, offset: Metres) -> Option<(Angle, Metres)> {
    let length_squared = from.distance_squared(to) - offset * offset;
    (length_squared >= 0.0).then(|| {
        let length = length_squared.sqrt();
        (Angle::of(to - from) + Angle::from_radians(libm::atan2(offset, length)), length)
    })
}

fn shortest_first(mut curves: Vec<Curve>) -> Vec<Curve> {
    curves.sort_by(|a, b| a.length().total_cmp(&b.length()));
    curves
}

#[cfg(test)]
mod tests {
    use dubins_paths::f64::{DubinsPath, PosRot};
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn every_curve_ends_on_its_goal_and_the_shortest_matches_a_peer() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(2);
        for _ in 0..2000 {
            let [start, end] = [(); 2].map(|()| Pose {
                position: Point::new(rng.random_range(0.0..60.0), rng.random_range(0.0..60.0)),
                heading: Angle::from_degrees(rng.random_range(0.0..360.0)),
            });
            let curves = Curve::between(start, end, 10.0);
            for curve in &curves {
                assert!(curve.traced().pose_at(curve.length()).heading.apart(end.heading).radians() < 1e-5);
            }
            for curve in curves.iter().chain(&Curve::towards(start, end.position, 10.0)) {
                assert!(curve.traced().pose_at(curve.length()).position.distance(end.position) < 1e-4);
            }
            let [from, to] = [start, end].map(|pose| {
                PosRot::from_floats(pose.position.x, pose.position.y, (Angle::RIGHT - pose.heading).radians())
            });
            let peer = DubinsPath::shortest_from(from, to, 10.0).unwrap().length();
            assert!((curves[0].length() - peer).abs() < 1e-6);
        }
    }
}
