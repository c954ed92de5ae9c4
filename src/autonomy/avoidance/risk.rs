//! What a track would cost on account of one obstacle.
//!
//! Costs are delays, in horizons: own ship would as soon arrive one horizon later as do something that costs 1.

use super::track::{Leg, Track};
use super::{Obstacle, Situation};
use crate::geometry::{Angle, Metres, Point, Seconds, Vector};
use crate::vessel::{Role, ZoneRadii};

/// The cost of a closest approach at the outer and the inner edge of the safe, warning and forbidden zones, and
/// of a collision from a graze to a ramming. The steps between zones keep a deep fault from hiding among slight ones.
const ZONE_COSTS: [[f64; 2]; 4] = [[0.0, 0.3], [2.0, 10.0], [30.0, 100.0], [300.0, 400.0]];
/// Crossing ahead as the give-way ship, or passing starboard to starboard when head-on.
const WRONG_SIDE: f64 = 4.0;
/// Crossing under the bow of any other vessel. It falls to nothing with distance.
const CLOSE_AHEAD: f64 = 1.0;
/// How far out those count, in radii of the safe boundary.
const WRONG_SIDE_REACH: f64 = 4.0;
const CLOSE_AHEAD_REACH: f64 = 1.8;
/// Rule 17(c) is not broken by this little.
const PORT_ALLOWED: Angle = Angle::from_degrees(4.0);
/// The cost of a way back that is barred. Own ship will squeeze through a warning zone or break a rule to get
/// past, but would sooner stay away than come nearer.
pub const WAY_BARRED: f64 = 12.0;
/// What lies this many horizons ahead costs nothing yet.
pub const FORESIGHT: f64 = 2.0;
/// A barrier is crossed about this many horizons after the zones would be entered, and must be heeded as soon.
const ABEAM_AFTER: f64 = 0.4;
/// By then she should be out of any zone that she is in now, in horizons.
const RECOVERY: f64 = 0.2;

/// An obstacle that own ship could come near, with the rules that hold between them.
pub struct Threat<'a> {
    pub obstacle: &'a Obstacle,
    pub role: Option<Role>,
    pub horizon: Seconds,
    /// What her horizon is without a rule to lengthen it.
    pub usual_horizon: Seconds,
    /// She is in the way, or has been in this detour and is not yet past and clear.
    pub is_engaged: bool,
    /// For a fixed obstacle, how soon own ship could be at it. Since it will not go away, nothing is gained by
    /// meeting it later.
    reach: Option<Seconds>,
    circles: Vec<Point>,
    /// A line from her middle that own ship should not cross.
    barrier: Option<Vector>,
    /// For a stand-on ship that has had to act, the direction that she must not go to port of.
    port_limit: Option<Vector>,
}

/// How near is too near. Action is optional in the safe zone, so a detour begins just outside the warning
/// boundary and ends further out, which keeps it from being undone at once.
#[derive(Debug, Clone, Copy)]
pub enum Caution {
    Least,
    ToBegin,
    ToEnd,
}

/// Where a track first comes too near.
#[derive(Debug, Clone, Copy)]
pub struct Conflict {
    pub time: Seconds,
    /// Own ship's leg at the time.
    pub leg: Leg,
}

impl<'a> Threat<'a> {
    pub fn new(situation: &Situation, obstacle: &'a Obstacle, horizon: Seconds) -> Self {
        let ahead = obstacle.velocity.normalize_or_zero();
        let length = CLOSE_AHEAD_REACH * obstacle.safe_radius();
        let barrier = situation.rules_hold_with(obstacle).then_some(ahead * length);
        let own = situation.own.state.position;
        let gap = obstacle.outline.nearest(obstacle.position, own).distance(own) - obstacle.warning_radius();
        let reach = (!obstacle.is_under_way()).then(|| gap / situation.vessel.cruise);
        Self {
            obstacle,
            reach,
            role: None,
            horizon,
            usual_horizon: horizon,
            is_engaged: false,
            circles: obstacle.centres().collect(),
            barrier,
            port_limit: None,
        }
    }

    /// Puts the rule for `role` in force.
    pub fn enter(&mut self, role: Role, horizon: Seconds) {
        let ahead =
            self.obstacle.velocity.normalize_or_zero() * WRONG_SIDE_REACH * self.obstacle.safe_radius();
        (self.role, self.horizon) = (Some(role), horizon);
        match role {
            Role::HeadOn => self.barrier = Some(-ahead.perp()),
            Role::GiveWay => self.barrier = Some(ahead),
            Role::StandOn | Role::Overtaking | Role::Overtaken => {}
        }
    }

    /// Rule 17(c): own ship is not to go to port of `course` while the other closes on that side.
    pub fn forbid_port_of(&mut self, course: Angle) {
        self.port_limit = Some((course - PORT_ALLOWED).unit());
    }

    pub fn distance_at(&self, position: Point, time: Seconds) -> Metres {
        let position = position - self.obstacle.velocity * time;
        self.circles
            .iter()
            .map(|centre| centre.distance_squared(position))
            .fold(f64::INFINITY, f64::min)
            .sqrt()
    }

    pub fn radius(&self, caution: Caution) -> Metres {
        let ZoneRadii { forbidden, warning, safe, .. } = self.obstacle.zones;
        match caution {
            Caution::Least => forbidden,
            Caution::ToBegin => warning + 0.1 * (safe - warning),
            Caution::ToEnd => warning + 0.6 * (safe - warning),
        }
    }

    /// The first place where `track` comes too near. If own ship already is, that is now, unless she is getting out.
    pub fn conflict(&self, track: &Track, caution: Caution) -> Option<Conflict> {
        let (first, radius) = (*track.legs().first()?, self.radius(caution));
        let (distance, recovery) = (self.distance_at(first.from, 0.0), RECOVERY * self.horizon);
        if distance < radius
            && recovery < track.time
            && self.distance_at(track.position_at(recovery), recovery) < radius
        {
            return Some(Conflict { time: 0.0, leg: first });
        }
        let radius = radius.min(0.98 * distance);
        track.legs().iter().find_map(|&leg| {
            let seen = self.circles.iter().map(|&centre| leg.seen_from(centre, self.obstacle.velocity));
            let entries = seen
                .filter(|seen| seen.least_distance_squared() < radius * radius)
                .map(|seen| seen.entry(radius));
            entries.reduce(f64::min).map(|time| Conflict { time, leg })
        })
    }

    /// When `track` first comes too near her, or passes or turns on the side that her rule forbids.
    pub fn objection(&self, track: &Track, caution: Caution) -> Option<Seconds> {
        let wrong_side =
            track.legs().iter().filter_map(|leg| self.side_fault(leg)).find(|&(_, cost)| cost >= WRONG_SIDE);
        let times =
            [self.conflict(track, caution).map(|conflict| conflict.time), wrong_side.map(|(time, _)| time)];
        times.into_iter().flatten().reduce(f64::min)
    }

    /// The worst that any of `legs` does.
    pub fn cost(&self, legs: &[Leg]) -> f64 {
        let ZoneRadii { warning, safe, .. } = self.obstacle.zones;
        let (mut nearness, mut side) = (0.0_f64, 0.0_f64);
        for leg in legs {
            for &centre in &self.circles {
                let seen = leg.seen_from(centre, self.obstacle.velocity);
                let squared = seen.least_distance_squared();
                if squared < safe * safe {
                    let time = self.reach.unwrap_or_else(|| seen.entry(warning));
                    nearness = nearness.max(self.zone_cost(squared.sqrt()).min(self.ceiling(time)));
                }
            }
            if let Some((time, cost)) = self.side_fault(leg) {
                side = side.max(cost.min(self.ceiling(time - ABEAM_AFTER * self.horizon)));
            }
        }
        nearness + side
    }

    /// For an obstacle whose zones own ship is in, the cost of being in them still once she has had time to leave.
    pub fn lingering(&self, position_at: impl Fn(Seconds) -> Point) -> f64 {
        let cost_at = |time| self.zone_cost(self.distance_at(position_at(time), time));
        cost_at(RECOVERY * self.horizon / 4.0).midpoint(cost_at(RECOVERY * self.horizon))
    }

    /// When `leg` goes to port of its limit or crosses the barrier, and the cost of that.
    fn side_fault(&self, leg: &Leg) -> Option<(Seconds, f64)> {
        let (barrier, seen) = (self.barrier?, leg.seen_from(self.obstacle.position, self.obstacle.velocity));
        if let Some(limit) = self.port_limit {
            let is_closing_to_port =
                seen.from.dot(seen.velocity) < 0.0 && leg.velocity.perp_dot(-seen.from) > 0.0;
            if is_closing_to_port && limit.perp_dot(leg.velocity) > 0.0 && limit.dot(leg.velocity) > 0.0 {
                return Some((leg.start, WRONG_SIDE));
            }
        }
        let crossing = seen.crossing(barrier)?;
        match self.role {
            // Going clockwise round her leaves her on the starboard side.
            Some(Role::HeadOn | Role::GiveWay) => crossing.clockwise.then_some((crossing.time, WRONG_SIDE)),
            _ => Some((crossing.time, CLOSE_AHEAD * (1.0 - crossing.share))),
        }
    }

    fn zone_cost(&self, distance: Metres) -> f64 {
        let ZoneRadii { obstacle: touching, forbidden, warning, safe } = self.obstacle.zones;
        let zones = [[safe, warning], [warning, forbidden], [forbidden, touching], [touching, 0.0]];
        let zone = zones
            .into_iter()
            .zip(ZONE_COSTS)
            .find(|&([outer, inner], _)| inner <= distance && distance < outer);
        zone.map_or(0.0, |([outer, inner], [least, most])| {
            least + (most - least) * (outer - distance) / (outer - inner)
        })
    }

    /// The most that anything at `time` can cost. What is far off can be mended later, at the price of a detour;
    /// but nothing is gained by putting off the vessel that this detour is for.
    fn ceiling(&self, time: Seconds) -> f64 {
        let left = (1.0 - time / (FORESIGHT * self.horizon)).clamp(0.0, 1.0);
        let fading = ZONE_COSTS[3][1] * (left * left) * (left * left) * left;
        if self.is_engaged { fading.max(WAY_BARRED) } else { fading }
    }
}
