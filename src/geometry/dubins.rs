//! Dubins curves (Dubins, 1957): paths with a minimum turning radius, made of two arcs joined by a straight line or
//! by a third arc.

use std::f64::consts::TAU;

use super::{Angle, Metres, Point, Pose, Ray};

/// An arc or a straight line.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Piece {
    length: Metres,
    /// The curvature in 1/m, positive to starboard.
    curvature: f64,
}

impl Piece {
    const fn straight(length: Metres) -> Self {
        Self { length, curvature: 0.0 }
    }

    /// The arc that turns from one heading to another. `side` is -1 for a turn to port and 1 for starboard.
    fn arc(from: Angle, to: Angle, side: f64, radius: Metres) -> Self {
        let turn = ((to - from) * side).positive().radians();
        // Rounding can make a turn of zero slightly negative, which must not become a full circle.
        Self { length: if turn > TAU - 1e-6 { 0.0 } else { turn * radius }, curvature: side / radius }
    }
}

/// A path of three pieces, each of constant curvature. Beyond its end it continues in a straight line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DubinsCurve {
    start: Pose,
    pieces: [Piece; 3],
}

impl DubinsCurve {
    pub fn straight(start: Pose, length: Metres) -> Self {
        Self { start, pieces: [length, 0.0, 0.0].map(Piece::straight) }
    }

    /// Every Dubins curve from `start` to `end`, shortest first.
    pub fn between(start: Pose, end: Pose, radius: Metres) -> Vec<Self> {
        let mut curves = Vec::with_capacity(6);
        let end_centres = end.turning_centres(radius);
        for (first_side, from) in start.turning_centres(radius) {
            for (last_side, to) in end_centres {
                let mut add = |exit_heading, middle, entry_heading| {
                    let pieces = [
                        Piece::arc(start.heading, exit_heading, first_side, radius),
                        middle,
                        Piece::arc(entry_heading, end.heading, last_side, radius),
                    ];
                    curves.push(Self { start, pieces });
                };
                if let Some((heading, length)) = tangent(from, to, (first_side - last_side) * radius) {
                    add(heading, Piece::straight(length), heading);
                }
                let centre_distance = from.distance(to);
                if first_side == last_side && centre_distance < 4.0 * radius {
                    let swing = (Angle::from_radians(libm::acos(centre_distance / (4.0 * radius)))
                        + Angle::QUARTER_TURN)
                        * first_side;
                    let across = Angle::of(to - from);
                    let exit_heading = across + swing;
                    let entry_heading = across - swing;
                    add(
                        exit_heading,
                        Piece::arc(exit_heading, entry_heading, -first_side, radius),
                        entry_heading,
                    );
                }
            }
        }
        shortest_first(curves)
    }

    /// The curves that reach `end` on any heading, shortest first. Each is one turn followed by a straight line.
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

    /// Computes the poses at the joints, so that looking up many poses along the curve is fast.
    pub fn traced(&self) -> TracedCurve {
        let mut joints = [self.start.into(); 4];
        for (index, piece) in self.pieces.iter().enumerate() {
            joints[index + 1] = Ray::advanced(&joints[index], piece.length, piece.curvature);
        }
        TracedCurve { pieces: self.pieces, joints }
    }

    /// The change of heading between two distances along the curve.
    pub fn turn_between(&self, from: Metres, to: Metres) -> Angle {
        let mut piece_start = 0.0;
        let turns = self.pieces.iter().map(|piece| {
            let overlap = to.min(piece_start + piece.length) - from.max(piece_start);
            piece_start += piece.length;
            overlap.max(0.0) * piece.curvature
        });
        Angle::from_radians(turns.sum())
    }
}

/// A curve with the poses at its joints computed in advance.
#[derive(Debug, Clone, Copy)]
pub struct TracedCurve {
    pieces: [Piece; 3],
    /// The start of each piece, followed by the end of the curve.
    joints: [Ray; 4],
}

impl TracedCurve {
    pub fn pose_at(&self, distance: Metres) -> Pose {
        let (from, remaining, curvature) = self.last_joint_before(distance);
        from.pose_after(remaining, curvature)
    }

    pub fn ray_at(&self, distance: Metres) -> Ray {
        let (from, remaining, curvature) = self.last_joint_before(distance);
        from.advanced(remaining, curvature)
    }

    /// The last joint before `distance`, with the remaining distance and the curvature from that joint.
    ///
    /// A negative distance extends the first piece backwards by at most its own length, and then runs straight. So
    /// a curve that begins with no turn is straight before its start.
    fn last_joint_before(&self, mut distance: Metres) -> (Ray, Metres, f64) {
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

/// The heading and length of the tangent between the circles centred on `from` and `to`. `offset` is how much
/// further `from` lies to starboard of the tangent than `to` does.
fn tangent(from: Point, to: Point, offset: Metres) -> Option<(Angle, Metres)> {
    let length_squared = from.distance_squared(to) - offset * offset;
    (length_squared >= 0.0).then(|| {
        let length = length_squared.sqrt();
        (Angle::of(to - from) + Angle::from_radians(libm::atan2(offset, length)), length)
    })
}

fn shortest_first(mut curves: Vec<DubinsCurve>) -> Vec<DubinsCurve> {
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
            let curves = DubinsCurve::between(start, end, 10.0);
            for curve in &curves {
                assert!(
                    curve.traced().pose_at(curve.length()).heading.abs_diff(end.heading).radians() < 1e-5
                );
            }
            for curve in curves.iter().chain(&DubinsCurve::towards(start, end.position, 10.0)) {
                assert!(curve.traced().pose_at(curve.length()).position.distance(end.position) < 1e-4);
            }
            let [from, to] = [start, end].map(|pose| {
                PosRot::from_floats(
                    pose.position.x,
                    pose.position.y,
                    (Angle::QUARTER_TURN - pose.heading).radians(),
                )
            });
            let peer = DubinsPath::shortest_from(from, to, 10.0).unwrap().length();
            assert!((curves[0].length() - peer).abs() < 1e-6);
        }
    }
}
