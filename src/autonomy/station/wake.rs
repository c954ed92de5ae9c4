//! The target's wake: the track that she has made, for a station astern to follow.

use crate::autonomy::tracking::Contact;
use crate::chart::Waters;
use crate::geometry::{Metres, Point, Polyline, Seconds, Segment};

/// The wake is kept for this many station ranges astern of the target.
const LENGTH_IN_RANGES: f64 = 4.0;
/// The wake's points are at least this share of the station's range apart, which smooths the noise of reports.
const SPACING_SHARE: f64 = 0.08;

/// The target's track up to her dead-reckoned position.
#[derive(Debug, Clone)]
pub struct Wake {
    line: Polyline,
}

impl Wake {
    /// Before her first report, the target is assumed to have come along her first leg.
    pub fn new(target: &Contact, range: Metres, now: Seconds) -> Self {
        let reckoned = target.predicted_motion(now).at(now).position;
        let mut points = vec![reckoned];
        let mut length = 0.0;
        for point in target.past_positions() {
            let leg = points[points.len() - 1].distance(point);
            if length < LENGTH_IN_RANGES * range && leg >= SPACING_SHARE * range {
                points.push(point);
                length += leg;
            }
        }
        let (oldest, backwards) = match points[..] {
            [.., later, oldest] => (oldest, (oldest - later).normalize()),
            _ => (reckoned, -target.motion.heading().unit()),
        };
        let start = oldest + backwards * (LENGTH_IN_RANGES * range - length).max(1.0);
        Self { line: Polyline::new(start, points.into_iter().rev()) }
    }

    /// The point of the wake that is `look_ahead` further on than `from`. Beyond the wake's end it is on the line
    /// to `target`, which is where the target is by then.
    pub fn point_ahead(&self, from: Point, look_ahead: Metres, target: Point) -> Point {
        let (backwards, run) = (self.line.end() - target).normalize_and_length();
        match self.distance_astern(from, target) - look_ahead {
            ..=0.0 => target,
            astern if astern < run => target + backwards * astern,
            astern => self.line.pose_at(self.line.length() + run - astern).position,
        }
    }

    /// How far `point` is astern of `target`, along the wake and the line from its end to `target`.
    pub fn distance_astern(&self, point: Point, target: Point) -> Metres {
        let (along, off) = self.project(point);
        let last_leg = Segment::new(self.line.end(), target);
        if last_leg.distance_squared(point) < off * off {
            last_leg.nearest(point).distance(target)
        } else {
            self.line.length() - along + self.line.end().distance(target)
        }
    }

    /// Whether own ship could follow the wake from `from` for `distance`, or to its end, and keep `margin` from land.
    pub fn is_clear_ahead(&self, from: Point, distance: Metres, waters: &Waters, margin: Metres) -> bool {
        let (along, off) = self.project(from);
        let distance = distance.min(self.line.length() - along);
        let is_ahead = |&(_, &at): &(&Point, &Metres)| along + off < at && at < along + distance;
        let corners = self.line.points().iter().zip(self.line.distances()).filter(is_ahead);
        let end = self.line.pose_at(along + distance).position;
        let mut here = from;
        (corners.map(|(&corner, _)| corner).chain([end]))
            .all(|next| waters.is_leg_clear(std::mem::replace(&mut here, next), next, margin))
    }

    /// The distance along the wake to its nearest point to `point`, and the distance between those two.
    fn project(&self, point: Point) -> (Metres, Metres) {
        let legs = self.line.points().windows(2).zip(self.line.distances().windows(2));
        let projections = legs.map(|(ends, distances)| {
            let leg = Segment::new(ends[0], ends[1]);
            let fraction = leg.nearest_fraction(point);
            let along = distances[0] + fraction * (distances[1] - distances[0]);
            (along, leg.from.lerp(leg.to, fraction).distance_squared(point))
        });
        let (along, squared) = projections.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        (along, squared.sqrt())
    }
}
