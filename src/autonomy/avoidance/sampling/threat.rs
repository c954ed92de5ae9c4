//! The cost of a trajectory with respect to one obstacle.
//!
//! Costs are measured as delay: a cost of 1 equals arriving one horizon later.
//! [`AvoidanceSettings::horizon`](crate::autonomy::avoidance::AvoidanceSettings::horizon) defines the horizon.

use crate::autonomy::avoidance::trajectory::{TimedLeg, Trajectory};
use crate::autonomy::avoidance::{Obstacle, Situation};
use crate::geometry::{Angle, Metres, Point, Seconds, Vector};
use crate::vessel::{Role, ZoneRadii};

/// The cost of a closest approach at each edge of one zone. The cost is linear between the edges.
#[derive(Clone, Copy)]
struct ZoneCost {
    outer_edge: f64,
    inner_edge: f64,
}

// The cost jumps from one zone to the next, so that one very close approach costs more than several slight ones.
const SAFE_ZONE_COST: ZoneCost = ZoneCost { outer_edge: 0.0, inner_edge: 0.3 };
const WARNING_ZONE_COST: ZoneCost = ZoneCost { outer_edge: 2.0, inner_edge: 10.0 };
const FORBIDDEN_ZONE_COST: ZoneCost = ZoneCost { outer_edge: 30.0, inner_edge: 100.0 };
/// The cost of a collision, from just touching to centre on centre.
const COLLISION_COST: ZoneCost = ZoneCost { outer_edge: 300.0, inner_edge: 400.0 };
/// The cost of crossing ahead as the give-way vessel, passing starboard to starboard when head-on, or turning to
/// port against Rule 17(c).
const WRONG_SIDE_COST: f64 = 4.0;
/// The cost of crossing just ahead of a vessel in any other case. It falls to zero with distance.
const CLOSE_AHEAD_COST: f64 = 1.0;
/// The distance from the contact within which a pass on the wrong side has a cost, in safe radii.
const WRONG_SIDE_REACH: f64 = 4.0;
/// The distance ahead of the contact within which crossing has a cost, in safe radii.
const CLOSE_AHEAD_REACH: f64 = 1.8;
/// A turn to port of up to this angle does not count as breaking Rule 17(c).
const PORT_TURN_TOLERANCE: Angle = Angle::from_degrees(4.0);
/// The cost of a return path that is blocked. It is more than the cost of a warning zone or a broken rule, so own
/// ship accepts those to get past. It is less than the cost of a forbidden zone.
pub const BLOCKED_RETURN_COST: f64 = 12.0;
/// The planner looks this many horizons ahead. A later conflict has no cost yet.
pub const LOOK_AHEAD_HORIZONS: f64 = 2.0;
/// Own ship crosses a contact's no-cross line about this many horizons after she would enter its zones. The crossing
/// is costed as if it were this much earlier, so that she acts equally early for both.
const ABEAM_AFTER_HORIZONS: f64 = 0.4;
/// The time that own ship is given to leave a zone that she is already in, in horizons.
const RECOVERY_HORIZONS: f64 = 0.2;

/// An obstacle that own ship could come near, with the COLREGs rule that applies to it.
pub struct Threat<'a> {
    pub obstacle: &'a Obstacle,
    /// Own ship's role, if a COLREGs encounter with this obstacle has begun.
    pub role: Option<Role>,
    /// How long before a conflict with this obstacle own ship acts.
    pub horizon: Seconds,
    /// The horizon before a COLREGs encounter lengthens it.
    pub base_horizon: Seconds,
    /// Whether the obstacle blocks the way, or has done so in this detour and is not yet past and clear.
    pub is_engaged: bool,
    /// For a fixed obstacle, the shortest time in which own ship could reach its warning zone. Costs use this time
    /// because the obstacle will not move away, so meeting it later gains nothing.
    time_to_reach: Option<Seconds>,
    /// The centres of the obstacle's circles.
    circles: Vec<Point>,
    /// A line from the obstacle's centre that own ship should not cross.
    no_cross_line: Option<Vector>,
    /// Own ship must not turn to port beyond this direction. It is set when she is the stand-on vessel and has had
    /// to act.
    port_limit: Option<Vector>,
}

/// The distance from an obstacle that counts as a conflict.
///
/// Action is optional in the safe zone. A detour begins just outside the warning boundary and ends further out. This
/// hysteresis stops a detour from ending as soon as it begins.
#[derive(Debug, Clone, Copy)]
pub enum ConflictThreshold {
    Forbidden,
    BeginDetour,
    EndDetour,
}

/// The first point at which a trajectory comes too near an obstacle.
#[derive(Debug, Clone, Copy)]
pub struct Conflict {
    pub time: Seconds,
    /// The leg that own ship is on at that time.
    pub leg: TimedLeg,
}

/// A pass or a turn on a side that the COLREGs forbid or discourage.
struct SideViolation {
    time: Seconds,
    cost: f64,
}

impl<'a> Threat<'a> {
    pub fn new(situation: &Situation, obstacle: &'a Obstacle, horizon: Seconds) -> Self {
        let ahead = obstacle.velocity.normalize_or_zero();
        let length = CLOSE_AHEAD_REACH * obstacle.zones.safe;
        let no_cross_line = situation.colregs_apply_to(obstacle).then_some(ahead * length);
        let own = situation.own.state.position;
        let gap = obstacle.outline.nearest(obstacle.position, own).distance(own) - obstacle.zones.warning;
        let time_to_reach = (!obstacle.is_moving()).then(|| gap / situation.vessel.cruise_speed);
        Self {
            obstacle,
            time_to_reach,
            role: None,
            horizon,
            base_horizon: horizon,
            is_engaged: false,
            circles: obstacle.centres().collect(),
            no_cross_line,
            port_limit: None,
        }
    }

    /// Applies the COLREGs rule for own ship's `role`.
    pub fn apply_rule(&mut self, role: Role, horizon: Seconds) {
        let ahead = self.obstacle.velocity.normalize_or_zero() * WRONG_SIDE_REACH * self.obstacle.zones.safe;
        self.role = Some(role);
        self.horizon = horizon;
        match role {
            Role::HeadOn => self.no_cross_line = Some(-ahead.perp()),
            Role::GiveWay => self.no_cross_line = Some(ahead),
            Role::StandOn | Role::Overtaking | Role::Overtaken => {}
        }
    }

    /// Applies Rule 17(c): own ship must not turn to port of `course` while the contact closes on her port side.
    pub fn forbid_port_of(&mut self, course: Angle) {
        self.port_limit = Some((course - PORT_TURN_TOLERANCE).unit());
    }

    /// The distance from `position` to the nearest of the obstacle's circle centres, `time` seconds from now.
    pub fn distance_at(&self, position: Point, time: Seconds) -> Metres {
        let position = position - self.obstacle.velocity * time;
        self.circles
            .iter()
            .map(|centre| centre.distance_squared(position))
            .fold(f64::INFINITY, f64::min)
            .sqrt()
    }

    pub fn radius(&self, threshold: ConflictThreshold) -> Metres {
        let ZoneRadii { forbidden, warning, safe, .. } = self.obstacle.zones;
        match threshold {
            ConflictThreshold::Forbidden => forbidden,
            ConflictThreshold::BeginDetour => warning + 0.1 * (safe - warning),
            ConflictThreshold::EndDetour => warning + 0.6 * (safe - warning),
        }
    }

    /// Finds where `trajectory` first comes too near the obstacle. If own ship is already too near, the conflict is
    /// now, unless the trajectory takes her out within the recovery time.
    pub fn conflict(&self, trajectory: &Trajectory, threshold: ConflictThreshold) -> Option<Conflict> {
        let first = *trajectory.legs().first()?;
        let radius = self.radius(threshold);
        let distance = self.distance_at(first.from, 0.0);
        let recovery = RECOVERY_HORIZONS * self.horizon;
        if distance < radius
            && recovery < trajectory.end_time
            && self.distance_at(trajectory.position_at(recovery), recovery) < radius
        {
            return Some(Conflict { time: 0.0, leg: first });
        }
        let radius = radius.min(0.98 * distance);
        trajectory.legs().iter().find_map(|&leg| {
            let relative = self.circles.iter().map(|&centre| leg.relative_to(centre, self.obstacle.velocity));
            let entries = relative
                .filter(|relative| relative.min_distance_squared() < radius * radius)
                .map(|relative| relative.entry_time(radius));
            entries.reduce(f64::min).map(|time| Conflict { time, leg })
        })
    }

    /// The first time at which `trajectory` comes too near the obstacle, or passes or turns on a side that the
    /// COLREGs forbid.
    pub fn first_violation(&self, trajectory: &Trajectory, threshold: ConflictThreshold) -> Option<Seconds> {
        let wrong_side = trajectory
            .legs()
            .iter()
            .filter_map(|leg| self.side_violation(leg))
            .find(|violation| violation.cost >= WRONG_SIDE_COST);
        let times = [
            self.conflict(trajectory, threshold).map(|conflict| conflict.time),
            wrong_side.map(|violation| violation.time),
        ];
        times.into_iter().flatten().reduce(f64::min)
    }

    /// The cost of `legs`: that of their worst approach, plus that of their worst pass or turn on the wrong side.
    pub fn cost(&self, legs: &[TimedLeg]) -> f64 {
        let ZoneRadii { warning, safe, .. } = self.obstacle.zones;
        let mut proximity_cost = 0.0_f64;
        let mut side_cost = 0.0_f64;
        for leg in legs {
            for &centre in &self.circles {
                let relative = leg.relative_to(centre, self.obstacle.velocity);
                let squared = relative.min_distance_squared();
                if squared < safe * safe {
                    let time = self.time_to_reach.unwrap_or_else(|| relative.entry_time(warning));
                    proximity_cost =
                        proximity_cost.max(self.zone_cost(squared.sqrt()).min(self.max_cost_at(time)));
                }
            }
            if let Some(SideViolation { time, cost }) = self.side_violation(leg) {
                side_cost =
                    side_cost.max(cost.min(self.max_cost_at(time - ABEAM_AFTER_HORIZONS * self.horizon)));
            }
        }
        proximity_cost + side_cost
    }

    /// The cost of staying in the obstacle's zones, when own ship is already in them. It is the mean of the costs at
    /// a quarter of the recovery time and at its end.
    pub fn lingering_cost(&self, position_at: impl Fn(Seconds) -> Point) -> f64 {
        let cost_at = |time| self.zone_cost(self.distance_at(position_at(time), time));
        cost_at(RECOVERY_HORIZONS * self.horizon / 4.0).midpoint(cost_at(RECOVERY_HORIZONS * self.horizon))
    }

    /// Checks whether `leg` heads further to port than `port_limit`, or crosses `no_cross_line`.
    fn side_violation(&self, leg: &TimedLeg) -> Option<SideViolation> {
        let no_cross_line = self.no_cross_line?;
        let relative = leg.relative_to(self.obstacle.position, self.obstacle.velocity);
        if let Some(limit) = self.port_limit {
            let is_closing_to_port =
                relative.from.dot(relative.velocity) < 0.0 && leg.velocity.perp_dot(-relative.from) > 0.0;
            if is_closing_to_port && limit.perp_dot(leg.velocity) > 0.0 && limit.dot(leg.velocity) > 0.0 {
                return Some(SideViolation { time: leg.start_time, cost: WRONG_SIDE_COST });
            }
        }
        let crossing = relative.crossing(no_cross_line)?;
        match self.role {
            // Going clockwise round the contact leaves it on own ship's starboard side.
            Some(Role::HeadOn | Role::GiveWay) => {
                crossing.clockwise.then_some(SideViolation { time: crossing.time, cost: WRONG_SIDE_COST })
            }
            _ => Some(SideViolation { time: crossing.time, cost: CLOSE_AHEAD_COST * (1.0 - crossing.share) }),
        }
    }

    /// The cost of passing at `distance` from the centre of one of the obstacle's circles.
    fn zone_cost(&self, distance: Metres) -> f64 {
        let ZoneRadii { obstacle: touching, forbidden, warning, safe } = self.obstacle.zones;
        let zones = [
            (warning..safe, SAFE_ZONE_COST),
            (forbidden..warning, WARNING_ZONE_COST),
            (touching..forbidden, FORBIDDEN_ZONE_COST),
            (0.0..touching, COLLISION_COST),
        ];
        let zone = zones.into_iter().find(|(radii, _)| radii.contains(&distance));
        zone.map_or(0.0, |(radii, ZoneCost { outer_edge, inner_edge })| {
            outer_edge + (inner_edge - outer_edge) * (radii.end - distance) / (radii.end - radii.start)
        })
    }

    /// The upper limit on the cost of a conflict at `time`. The limit falls with time, because a later detour can
    /// avoid a distant conflict. It has a floor for an engaged threat, so that own ship gains nothing by postponing
    /// it.
    fn max_cost_at(&self, time: Seconds) -> f64 {
        let remaining = (1.0 - time / (LOOK_AHEAD_HORIZONS * self.horizon)).clamp(0.0, 1.0);
        let discounted =
            COLLISION_COST.inner_edge * (remaining * remaining) * (remaining * remaining) * remaining;
        if self.is_engaged { discounted.max(BLOCKED_RETURN_COST) } else { discounted }
    }
}
