//! An obstacle's predicted track, and the cost of passing it.

use super::rules::Duties;
use crate::autonomy::avoidance::confined::ChannelPassage;
use crate::autonomy::avoidance::trajectory::{TimedLeg, Trajectory};
use crate::autonomy::avoidance::{Obstacle, Situation};
use crate::geometry::{Metres, Point, Seconds, Segment, Vector};
use crate::vessel::{Outline, ZoneRadii};

/// Own ship plans to pass this share of the way out through the safe zone, which leaves room for errors.
const PLANNED_SHARE_OF_SAFE_ZONE: f64 = 0.45;
/// The cost of passing at the planned distance. It falls to zero at the safe boundary.
const PLANNED_DISTANCE_COST: f64 = 0.02;
/// Between the planned distance and the forbidden zone, the cost grows by these multiples of the share of the way and
/// of its square.
const WARNING_COST_SLOPE: f64 = 1.2;
const WARNING_COST_CURVE: f64 = 10.8;
/// The cost at the edge of the forbidden zone, and with no gap left between the hulls.
const FORBIDDEN_COST: f64 = 30.0;
const TOUCHING_COST: f64 = 100.0;
const COLLISION_COST: f64 = 300.0;
/// The cost of a conflict that a manoeuvre only postpones. It is more than that of a warning zone or a broken rule, so
/// own ship accepts those to get past. It is less than that of a forbidden zone.
pub const POSTPONED_COST: f64 = 12.0;
/// The weight of the zones that are widened for the age of a report. Most contacts stay near their predicted tracks.
const DEVIATION_CHANCE: f64 = 0.2;
/// The planner looks this many horizons ahead. A later conflict has no cost yet.
pub const LOOK_AHEAD_HORIZONS: f64 = 2.0;
/// The time that own ship is given to leave a zone that she is already in, in horizons.
const RECOVERY_HORIZONS: f64 = 0.2;
/// In a channel own ship keeps this many of her lengths astern of a ship that goes her way, besides that ship's zones.
const FOLLOWING_GAP_IN_LENGTHS: f64 = 1.0;
/// Overtaking in a channel is own ship's choice, so a close pass costs up to this much more.
const CLOSE_OVERTAKING_COST: f64 = 3.0;
/// The gap between the hulls is measured at this many times while own ship is in the forbidden zone on one leg.
const HULL_SAMPLES: u8 = 4;

/// An obstacle that own ship could come near, with her duties towards it.
pub struct Threat<'a> {
    pub obstacle: &'a Obstacle,
    pub duties: Duties,
    /// How long before a conflict with this obstacle own ship acts.
    pub horizon: Seconds,
    /// The horizon before a COLREGs encounter or a held leg changes it.
    pub base_horizon: Seconds,
    /// Half the size of the cluster of fixed obstacles that this one belongs to.
    pub cluster_extent: Metres,
    /// Whether the obstacle blocks the way, or has done so in this detour and is not yet past and clear.
    pub is_engaged: bool,
    /// For a fixed obstacle, the shortest time in which own ship could reach its warning zone. Costs use this time
    /// because the obstacle will not move away, so meeting it later gains nothing.
    time_to_reach: Option<Seconds>,
    /// The predicted track. Its last part has no end.
    track: Vec<TrackPart>,
    /// The distance from the obstacle's middle beyond which own ship is outside all zones.
    reach: Metres,
    own_hull: Outline,
    own_heading: Vector,
}

/// One straight part of an obstacle's track.
struct TrackPart {
    end_time: Seconds,
    /// Where the obstacle would be now, if it had this velocity all along.
    origin: Point,
    velocity: Vector,
    half_length: Vector,
}

/// A part of one of own ship's legs, during which the obstacle's velocity is constant.
pub struct RelativeLeg {
    /// Own ship's motion relative to the middle of the obstacle.
    pub relative: TimedLeg,
    pub own_velocity: Vector,
    pub contact_velocity: Vector,
    centre_line: Segment,
}

impl RelativeLeg {
    /// The least distance from own ship's centre to the obstacle's centre line.
    fn distance(&self) -> Metres {
        match self.centre_line.to == Vector::ZERO {
            true => self.relative.min_distance_squared().sqrt(),
            false => {
                Segment::new(self.relative.from, self.relative.to()).gap_squared(&self.centre_line).sqrt()
            }
        }
    }

    /// About when own ship comes within `radius` of the centre line.
    fn entry_time(&self, radius: Metres) -> Seconds {
        let path = Segment::new(self.relative.from, self.relative.to());
        let start = self.centre_line.nearest(path.from);
        let closest = self.centre_line.nearest(path.nearest(start));
        let from_point = |point| TimedLeg { from: self.relative.from - point, ..self.relative };
        let entries = [start, closest]
            .map(from_point)
            .into_iter()
            .filter(|leg| leg.min_distance_squared() < radius * radius);
        entries
            .map(|leg| leg.entry_time(radius))
            .reduce(f64::min)
            .unwrap_or_else(|| from_point(closest).entry_time(radius))
    }
}

/// The distance from an obstacle that counts as a conflict.
#[derive(Debug, Clone, Copy)]
pub enum ConflictThreshold {
    Forbidden,
    /// Well inside the warning boundary. A stand-on vessel acts only if the other is plainly not keeping clear.
    StandOn,
    /// Just outside the warning boundary. Action is optional in the safe zone.
    Warning,
}

/// The first point at which a trajectory comes too near an obstacle.
#[derive(Debug, Clone, Copy)]
pub struct Conflict {
    pub time: Seconds,
    /// The leg that own ship is on at that time.
    pub leg: TimedLeg,
}

impl<'a> Threat<'a> {
    pub fn new(
        situation: &Situation,
        obstacle: &'a Obstacle,
        horizon: Seconds,
        cluster_extent: Metres,
    ) -> Self {
        let own = &situation.own.state;
        let gap = obstacle.outline.nearest(obstacle.position, own.position).distance(own.position)
            - obstacle.zones.warning;
        let overhang = Overhang::of(obstacle, situation.vessel.outline.length());
        Self {
            obstacle,
            duties: Duties::general(situation, obstacle),
            horizon,
            base_horizon: horizon,
            cluster_extent,
            is_engaged: false,
            time_to_reach: (!obstacle.is_moving()).then(|| gap / situation.vessel.cruise_speed),
            track: predicted_track(obstacle, overhang),
            reach: obstacle.zones.safe
                + obstacle.outline.half_length.length()
                + overhang.ahead.midpoint(overhang.astern),
            own_hull: situation.vessel.outline,
            own_heading: own.heading.unit(),
        }
    }

    /// The point of the obstacle's centre line that is nearest to `position`, `time` seconds from now.
    pub fn nearest_point(&self, position: Point, time: Seconds) -> Point {
        self.centre_line_at(time).nearest(position)
    }

    pub fn centre_line_at(&self, time: Seconds) -> Segment {
        let part = &self.track[self.track.partition_point(|part| part.end_time < time)];
        let middle = part.origin + part.velocity * time;
        Segment::new(middle - part.half_length, middle + part.half_length)
    }

    pub fn distance_at(&self, position: Point, time: Seconds) -> Metres {
        self.nearest_point(position, time).distance(position)
    }

    pub fn radius(&self, threshold: ConflictThreshold) -> Metres {
        let ZoneRadii { forbidden, warning, safe, .. } = self.obstacle.zones;
        match threshold {
            ConflictThreshold::Forbidden => forbidden,
            ConflictThreshold::StandOn => forbidden + 0.75 * (warning - forbidden),
            ConflictThreshold::Warning => warning + 0.1 * (safe - warning),
        }
    }

    /// The distance at which own ship plans to pass, if she has room.
    pub fn planned_distance(&self) -> Metres {
        planned_distance(self.obstacle.zones)
    }

    /// Splits `leg` where the obstacle's velocity changes.
    fn relative_legs(&self, leg: &TimedLeg) -> impl Iterator<Item = RelativeLeg> {
        let mut start_time = leg.start_time;
        let parts = self.track.iter().skip_while(|part| part.end_time <= leg.start_time);
        parts.map_while(move |part| {
            let from = leg.from + leg.velocity * (start_time - leg.start_time);
            let duration = part.end_time.min(leg.end_time()) - start_time;
            let own = TimedLeg { from, velocity: leg.velocity, start_time, duration };
            start_time = part.end_time;
            (duration > 0.0).then(|| RelativeLeg {
                relative: own.relative_to(part.origin, part.velocity),
                own_velocity: leg.velocity,
                contact_velocity: part.velocity,
                centre_line: Segment::new(-part.half_length, part.half_length),
            })
        })
    }

    fn is_within_reach(&self, leg: &RelativeLeg) -> bool {
        leg.relative.min_distance_squared() < self.reach * self.reach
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
        trajectory.legs().iter().find_map(|leg| {
            let part = self
                .relative_legs(leg)
                .find(|part| self.is_within_reach(part) && part.distance() < radius)?;
            Some(Conflict { time: part.entry_time(radius), leg: *leg })
        })
    }

    /// The first time at which `trajectory` comes too near the obstacle, or passes on a side that the COLREGs forbid.
    pub fn first_violation(&self, trajectory: &Trajectory, threshold: ConflictThreshold) -> Option<Seconds> {
        let mut parts = trajectory.legs().iter().flat_map(|leg| self.relative_legs(leg));
        let wrong_side =
            self.duties.role.and_then(|_| parts.find_map(|part| self.duties.wrong_side_time(&part)));
        let conflict = self.conflict(trajectory, threshold).map(|conflict| conflict.time);
        [conflict, wrong_side].into_iter().flatten().reduce(f64::min)
    }

    /// The costs of the worst approach and of the worst breach of a rule on `legs`.
    pub fn cost(&self, legs: &[TimedLeg]) -> PassingCost {
        let mut cost = PassingCost::default();
        for part in legs.iter().flat_map(|leg| self.relative_legs(leg)) {
            if self.is_within_reach(&part) {
                let proximity = self.proximity_cost(&part);
                if proximity > cost.proximity {
                    let time =
                        self.time_to_reach.unwrap_or_else(|| part.entry_time(self.obstacle.zones.warning));
                    cost.proximity = cost.proximity.max(proximity.min(self.max_cost_at(time)));
                }
            }
            if let Some(breach) = self.duties.breach(&part) {
                cost.rules = cost.rules.max(breach.cost.min(self.max_cost_at(breach.time)));
            }
        }
        cost
    }

    /// The cost of staying in the obstacle's zones, when own ship is already in them. It is the mean of the costs at
    /// a quarter of the recovery time and at its end.
    pub fn lingering_cost(&self, trajectory: &Trajectory) -> f64 {
        let cost_at = |time: Seconds| match time <= trajectory.end_time {
            true => self.zone_cost(self.distance_at(trajectory.position_at(time), time)),
            false => 0.0,
        };
        let recovery = RECOVERY_HORIZONS * self.horizon;
        if cost_at(0.0) == 0.0 { 0.0 } else { cost_at(recovery / 4.0).midpoint(cost_at(recovery)) }
    }

    /// The cost of the closest approach on `leg`. In the forbidden zone it depends on the gap between the true hulls.
    fn proximity_cost(&self, leg: &RelativeLeg) -> f64 {
        let distance = leg.distance();
        let forbidden = self.obstacle.unwidened_zones.unwrap_or(self.obstacle.zones).forbidden;
        if distance >= forbidden {
            return self.zone_cost(distance);
        }
        let half_widths = self.own_hull.half_width() + self.obstacle.outline.half_width();
        let to_bow = leg.own_velocity.normalize_or(self.own_heading) * self.own_hull.half_length.length();
        let entry = leg.entry_time(forbidden) - leg.relative.start_time;
        let inside =
            (2.0 * self.reach / leg.relative.velocity.length().max(1e-3)).min(leg.relative.duration - entry);
        let position_at = |sample: u8| {
            leg.relative.from
                + leg.relative.velocity * (entry + inside * f64::from(sample) / f64::from(HULL_SAMPLES))
        };
        let between_keels = |sample: u8| {
            Segment::new(position_at(sample) - to_bow, position_at(sample) + to_bow)
                .gap_squared(&leg.centre_line)
        };
        let gap =
            (0..=HULL_SAMPLES).map(between_keels).fold(distance * distance, f64::min).sqrt() - half_widths;
        if gap > 0.0 {
            TOUCHING_COST - (TOUCHING_COST - FORBIDDEN_COST) * gap / (forbidden - half_widths).max(gap)
        } else {
            COLLISION_COST + self.zone_cost(distance)
        }
    }

    /// The cost of having own ship's centre at `distance` from the obstacle's centre line.
    fn zone_cost(&self, distance: Metres) -> f64 {
        let mut cost = zone_cost(self.obstacle.zones, distance);
        if self.obstacle.passage().is_some_and(ChannelPassage::is_leading) {
            cost += (2.0 * cost).min(CLOSE_OVERTAKING_COST);
        }
        self.obstacle.unwidened_zones.map_or(cost, |zones| {
            let chance = DEVIATION_CHANCE;
            chance * cost + (1.0 - chance) * zone_cost(zones, distance)
        })
    }

    /// The upper limit on the cost of a conflict at `time`. The limit falls with time, because a later detour can
    /// avoid a distant conflict. It has a floor for an engaged threat, so that own ship gains nothing by postponing
    /// it.
    fn max_cost_at(&self, time: Seconds) -> f64 {
        let remaining = (1.0 - time / (LOOK_AHEAD_HORIZONS * self.horizon)).clamp(0.0, 1.0);
        let discounted = (COLLISION_COST + TOUCHING_COST) * remaining.powi(5);
        if self.is_engaged { discounted.max(POSTPONED_COST) } else { discounted }
    }
}

fn planned_distance(ZoneRadii { warning, safe, .. }: ZoneRadii) -> Metres {
    warning + PLANNED_SHARE_OF_SAFE_ZONE * (safe - warning)
}

fn zone_cost(zones: ZoneRadii, distance: Metres) -> f64 {
    let ZoneRadii { forbidden, safe, .. } = zones;
    let planned = planned_distance(zones);
    match distance {
        _ if distance >= safe => 0.0,
        _ if distance >= planned => PLANNED_DISTANCE_COST * (safe - distance) / (safe - planned),
        _ if distance >= forbidden => {
            let depth = (planned - distance) / (planned - forbidden);
            PLANNED_DISTANCE_COST + depth * (WARNING_COST_SLOPE + WARNING_COST_CURVE * depth)
        }
        _ => TOUCHING_COST - (TOUCHING_COST - FORBIDDEN_COST) * distance / forbidden,
    }
}

/// The two parts of the cost of passing one obstacle.
#[derive(Debug, Clone, Copy, Default)]
pub struct PassingCost {
    pub proximity: f64,
    pub rules: f64,
}

impl PassingCost {
    pub fn total(self) -> f64 {
        self.proximity + self.rules
    }

    /// The worse of each part.
    pub fn max(self, other: Self) -> Self {
        Self { proximity: self.proximity.max(other.proximity), rules: self.rules.max(other.rules) }
    }
}

/// The lengths that are added to a contact's centre line. In a channel her zones allow only for the beams.
#[derive(Debug, Clone, Copy, Default)]
struct Overhang {
    ahead: Metres,
    astern: Metres,
}

impl Overhang {
    fn of(obstacle: &Obstacle, own_length: Metres) -> Self {
        obstacle.passage().map_or_else(Self::default, |passage| {
            let following_gap =
                if passage.is_leading() { FOLLOWING_GAP_IN_LENGTHS * own_length } else { 0.0 };
            Self { ahead: own_length / 2.0, astern: own_length / 2.0 + following_gap }
        })
    }
}

/// The obstacle follows her channel to its end, if she is in one, and otherwise holds her course and speed.
fn predicted_track(obstacle: &Obstacle, Overhang { ahead, astern }: Overhang) -> Vec<TrackPart> {
    let half_length = obstacle.outline.half_length;
    let part = |leg: &TimedLeg| {
        let direction = leg.velocity.normalize_or_zero();
        TrackPart {
            end_time: leg.end_time(),
            origin: leg.from - leg.velocity * leg.start_time + direction * (ahead - astern) / 2.0,
            velocity: leg.velocity,
            half_length: direction * (half_length.length() + ahead.midpoint(astern)),
        }
    };
    let mut track =
        Vec::from_iter(obstacle.passage().iter().flat_map(|passage| passage.track.legs()).map(part));
    match track.last_mut() {
        Some(last) => last.end_time = f64::INFINITY,
        None => track.push(TrackPart {
            end_time: f64::INFINITY,
            origin: obstacle.position,
            velocity: obstacle.velocity,
            half_length,
        }),
    }
    track
}
