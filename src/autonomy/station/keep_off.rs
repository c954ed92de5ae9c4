//! The area round the target that own ship stays out of, and the ways round it.
//!
//! Everything here is in the target's axes: x to starboard and y ahead, from her reported position.

use crate::geometry::{Angle, Capsule, Metres, MetresPerSecond, Point, Seconds, Segment, Vector};
use crate::vessel::Outline;

/// By default the area reaches at least this share of the way from the target's centre line to the station.
const MIN_RADIUS_SHARE: f64 = 0.4;
/// By default own ship also keeps this much clear water from the hull, or a quarter of the gap on station if that is
/// more. It is about two lengths of a pilot boat.
const PASSING_GAP: Metres = 28.0;
/// For a close station, the passing gap is limited to this share of the gap on station.
const MAX_GAP_SHARE: f64 = 0.7;
/// The area reaches ahead of a ship's bow by her run in this time, so that own ship goes round her stern.
const BOW_CROSSING_TIME: Seconds = 90.0;
/// Own ship aims to pass at this multiple of the radius, which leaves room for errors.
const PASSING_FACTOR: f64 = 1.1;
/// Under station keeping she aims further out by this factor, because the control law nears its aim only slowly.
const LANE_FACTOR: f64 = 1.1;
/// A radius of this share of a point's distance leaves that point outside the area.
const JUST_INSIDE: f64 = 0.97;

/// All points within `radius` of a line along the target's keel.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct KeepOff {
    pub radius: Metres,
    /// The clear water between the two hulls on station.
    pub station_gap: Metres,
    stern: Point,
    bow: Point,
    /// The forward end of the line, which is ahead of the bow of a moving ship.
    front: Point,
    hull: Outline,
}

/// The shortest way round the area.
#[derive(Debug, Clone, Copy)]
pub struct WayRound {
    /// The first point to steer for.
    pub aim: Point,
    /// The distance from `aim` to the end.
    pub remaining: Metres,
}

/// A line from a point that touches the circle round one end of the area.
#[derive(Clone, Copy)]
struct Tangent {
    centre: Point,
    direction: Angle,
    length: Metres,
}

impl KeepOff {
    /// The area round `hull`, which never covers `station`. `ordered` is the mission's least distance from the target.
    pub fn new(
        hull: Outline,
        speed: MetresPerSecond,
        own: &Outline,
        station: Point,
        ordered: Option<Metres>,
    ) -> Self {
        let Segment { from: stern, to: bow } = hull.inscribed().centre_line(Point::ZERO);
        let gap = hull.gap(own, station);
        if let Some(radius) = ordered.filter(|&radius| radius >= hull.reach() + own.reach()) {
            return Self {
                radius,
                station_gap: gap,
                stern: Point::ZERO,
                bow: Point::ZERO,
                front: Point::ZERO,
                hull,
            };
        }
        let distance = Segment::new(stern, bow).distance_squared(station).sqrt();
        let passing_gap = PASSING_GAP.max(gap / 4.0).min(MAX_GAP_SHARE * gap);
        let default = (distance - gap + passing_gap).max(MIN_RADIUS_SHARE * distance);
        let radius = ordered.map_or(default, |radius| radius.max(distance - gap).min(JUST_INSIDE * distance));
        let ahead = if hull.half_beam > 0.0 { (speed * BOW_CROSSING_TIME).min(hull.length()) } else { 0.0 };
        Self { radius, station_gap: gap, stern, bow, front: bow + Vector::Y * ahead, hull }
            .leaving_out(station)
    }

    /// The area with its part ahead of the bow cut short, so that it does not cover `point`.
    pub fn leaving_out(self, point: Point) -> Self {
        if (point.x - self.bow.x).abs() >= self.radius {
            return self;
        }
        let limit = point.y - 2.0 * self.radius;
        let front = if point.y > self.bow.y { limit.clamp(self.bow.y, self.front.y) } else { self.front.y };
        Self { front: Point::new(self.front.x, front), ..self }
    }

    /// The distance from `point` to the area's centre line.
    pub fn distance(&self, point: Point) -> Metres {
        self.line().distance_squared(point).sqrt()
    }

    /// The distance from the target's position to the furthest part of the area.
    pub fn reach(&self) -> Metres {
        self.stern.length().max(self.front.length()) + self.radius
    }

    /// Whether own ship at `position` is outside `share` of the radius. Her hull `own`, which points north, must also
    /// be clear of the target's when it lies on `heading`.
    pub fn is_clear(&self, position: Point, heading: Angle, own: &Outline, share: f64) -> bool {
        let distance = self.distance(position);
        let may_touch = distance < self.hull.half_width() + own.length() && !self.hull.is_disc();
        distance >= share * self.radius
            && !(may_touch && self.hull.gap(&own.turned(heading), position) == 0.0)
    }

    /// The shortest way from `from` to `to`, or `None` if the straight line between them is clear.
    pub fn way_round(&self, from: Point, to: Point) -> Option<WayRound> {
        if !self.blocks(from, to, self.radius) {
            return None;
        }
        let radius = PASSING_FACTOR * self.radius;
        let round = |side: f64| {
            let entry = self.tangent(from, radius, side);
            let exit = self.tangent(to, radius, -side);
            let turn = ((entry.direction - exit.direction + Angle::HALF_TURN) * side + Angle::QUARTER_TURN)
                .positive()
                - Angle::QUARTER_TURN;
            let sides_passed =
                if entry.centre != exit.centre { 1.0 } else { 2.0 * f64::from(turn > Angle::HALF_TURN) };
            let length = entry.length
                + turn.radians().max(0.0) * radius
                + sides_passed * self.stern.distance(self.front)
                + exit.length;
            // A very near aim point would give no steady direction.
            let ahead = entry.length.max(0.2 * radius);
            (
                length,
                WayRound { aim: from + entry.direction.unit() * ahead, remaining: (length - ahead).max(0.0) },
            )
        };
        let (left, right) = (round(-1.0), round(1.0));
        Some(if left.0 < right.0 { left.1 } else { right.1 })
    }

    /// The tangent from `point` to the area grown to `radius`. It passes to the left if `side` is -1, and to the right
    /// if it is 1.
    fn tangent(&self, point: Point, radius: Metres, side: f64) -> Tangent {
        let to_end = |centre: Point| {
            let distance = point.distance(centre).max(radius);
            let direction =
                Angle::of(centre - point) + Angle::from_radians(side * libm::asin(radius / distance));
            Tangent { centre, direction, length: (distance * distance - radius * radius).sqrt() }
        };
        let aft = to_end(self.stern);
        let forward = if self.front == self.stern { aft } else { to_end(self.front) };
        if aft.direction.turn_to(forward.direction).radians() * side > 0.0 { forward } else { aft }
    }

    /// A point from which to close `station` under control, and the area to keep out of on the way there. The point is
    /// `extra` further out and, for a station beside the hull, level with the stern.
    pub fn entry_point(&self, station: Point, extra: Metres, speed: MetresPerSecond) -> (Point, Self) {
        let nearest = Segment::new(self.stern, self.bow).nearest(station);
        let is_beside = self.stern.y < station.y && station.y < self.bow.y;
        let outer = station + (station - nearest).normalize_or_zero() * extra;
        let point = if is_beside { Point::new(outer.x, self.stern.y) } else { outer };
        let front = self.bow + Vector::Y * speed * BOW_CROSSING_TIME;
        (point, Self { radius: self.radius + MAX_GAP_SHARE * extra, front, ..*self }.leaving_out(point))
    }

    /// A point abaft the area, from which own ship can run straight up to `station` or beside it.
    pub fn quarter(&self, station: Point) -> Point {
        Point::new(station.x, station.y.min(self.stern.y - 2.0 * self.radius))
    }

    /// The next move from `from` towards `station` for a vessel that is on the target's course. She moves along the
    /// target's side, and changes sides astern of her. Neither component of the move enters the area.
    pub fn next_move(&self, from: Point, station: Point) -> Vector {
        let radius = self.passing_radius(station);
        let abeam = from.x - self.stern.x;
        let side = if abeam < 0.0 { -1.0 } else { 1.0 };
        let station_abeam = side * (station.x - self.stern.x);
        let lane = |distance: Metres| self.stern.x + side * distance.max(LANE_FACTOR * radius);
        let astern = self.stern.y - LANE_FACTOR * radius;
        // From inside the area, any way that leads no deeper into it is clear.
        let is_way_clear = !self.blocks(from, station, self.radius.min(JUST_INSIDE * self.distance(from)));
        let is_station_on_far_side = station_abeam <= -radius / 2.0;
        let aim = if is_way_clear {
            station
        } else if !is_station_on_far_side {
            Point::new(lane(station_abeam), station.y)
        } else if from.y > astern {
            Point::new(lane(abeam.abs()), astern - radius / 2.0)
        } else {
            Point::new(station.x, astern)
        };
        let mut offset = aim - from;
        let half_chord =
            |across: Metres| (across.abs() < radius).then(|| (radius * radius - across * across).sqrt());
        let beyond_end = from.y - from.y.clamp(self.stern.y, self.front.y);
        match half_chord(abeam) {
            Some(half_chord) if beyond_end < 0.0 => offset.y = offset.y.min(-half_chord - beyond_end),
            // Ahead of the target, own ship keeps her distance until she is nearly out of the way.
            Some(half_chord) if beyond_end > 0.0 => {
                let keeps_distance = aim != station && half_chord > radius / 2.0;
                offset.y =
                    offset.y.max(half_chord - beyond_end).max(if keeps_distance { 0.0 } else { f64::MIN });
            }
            _ => {}
        }
        if let Some(half_chord) = half_chord(beyond_end) {
            offset.x = side * (side * offset.x).max(half_chord - abeam.abs());
        }
        offset
    }

    /// The distance at which to pass. It is less than that of `end`, so that `end` can be reached.
    fn passing_radius(&self, end: Point) -> Metres {
        (PASSING_FACTOR * self.radius).min(self.radius.midpoint(self.distance(end)))
    }

    fn blocks(&self, from: Point, to: Point, radius: Metres) -> bool {
        Capsule::new(Segment::new(from, to), radius).touches(&self.line())
    }

    fn line(&self) -> Segment {
        Segment::new(self.stern, self.front)
    }
}
