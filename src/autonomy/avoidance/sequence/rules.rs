//! Own ship's duties towards one vessel under the COLREGs, and the cost of breaching them.

use super::threat::RelativeLeg;
use crate::autonomy::avoidance::{Obstacle, Situation};
use crate::geometry::{Angle, Metres, Seconds};
use crate::vessel::{Cpa, Role};

/// The cost of passing or turning on a side that the rules forbid.
const FORBIDDEN_SIDE_COST: f64 = 4.0;
/// The cost of a turn to port by the give-way vessel, which the rules only discourage.
const DISCOURAGED_TURN_COST: f64 = 0.6;
/// The cost of crossing just ahead of a vessel, where no rule forbids it. It falls to zero with distance.
const CLOSE_AHEAD_COST: f64 = 1.0;
/// The distance from the contact within which a side is forbidden, in safe radii.
const FORBIDDEN_SIDE_REACH: f64 = 4.0;
/// The distance ahead of the contact within which crossing is close, in safe radii. For two ships of 160 m it is a
/// little over the 1 NM that Sawada and others ask for.
const CLOSE_AHEAD_REACH: f64 = 1.6;
/// In confined water, a turn is limited only if its CPA would be within this many safe radii.
const CONFINED_TURN_LIMIT_REACH: f64 = 1.5;
/// A turn of up to this angle does not count as an alteration.
const TURN_TOLERANCE: Angle = Angle::from_degrees(1.0);
/// The sine of the angle, 8°, by which a turn must be wrong to have its full cost.
const FULL_BREACH_SINE: f64 = 0.14;

/// The rule that decides an encounter.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Basis {
    /// Rules 13 to 17: two power-driven vessels are in sight of each other.
    InSight,
    /// Rule 9: both vessels are following a narrow channel.
    NarrowChannel,
    /// Rule 18: the contact is sailing, fishing or hampered.
    Precedence,
    /// Rule 19: the contact is not in sight. The angle is her bearing from own ship's bow.
    RestrictedVisibility(Angle),
}

/// What the rules ask of own ship towards one contact.
#[derive(Debug, Clone, Copy, Default)]
pub struct Duties {
    /// Own ship's role, if an encounter has begun.
    pub role: Option<Role>,
    /// Whether an action must be large enough to be noticed, as Rule 8 asks where there is sea room.
    pub must_be_noticeable: bool,
    no_cross_line: Option<NoCrossLine>,
    turn_limit: Option<TurnLimit>,
}

/// A line from the middle of the contact that own ship should not cross.
#[derive(Debug, Clone, Copy)]
struct NoCrossLine {
    kind: Crossing,
    length: Metres,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Crossing {
    /// Crossing ahead is allowed, but is poor seamanship.
    CloseAhead,
    /// Crossing close ahead is forbidden.
    Ahead,
    /// Crossing ahead is forbidden by Rule 15, and has a cost even at a long distance.
    AheadUnderRule15,
    /// Passing starboard to starboard is forbidden.
    StarboardToStarboard,
}

/// Own ship should not turn beyond `course`, while the range is closing and the contact is in `sector`.
#[derive(Debug, Clone, Copy)]
struct TurnLimit {
    course: Angle,
    /// −1 if the limit is on turning to port, and 1 if it is on turning to starboard.
    side: f64,
    sector: ContactSector,
    /// The limit applies to a turn that would give a CPA of less than this.
    reach: Metres,
    cost: f64,
}

#[derive(Debug, Clone, Copy)]
enum ContactSector {
    Port,
    Starboard,
    Any,
}

/// A pass or a turn on a side that the rules forbid or discourage.
pub struct Breach {
    pub time: Seconds,
    pub cost: f64,
}

impl Duties {
    /// The duties towards a contact with which no encounter has begun.
    pub fn general(situation: &Situation, obstacle: &Obstacle) -> Self {
        let close_ahead =
            NoCrossLine { kind: Crossing::CloseAhead, length: CLOSE_AHEAD_REACH * obstacle.zones.safe };
        Self { no_cross_line: situation.colregs_apply_to(obstacle).then_some(close_ahead), ..Self::default() }
    }

    /// The duties in an encounter. `course_to_keep` is own ship's course at its start. It is given only once she has
    /// left her route, because the route itself may turn either way.
    pub fn in_encounter(
        obstacle: &Obstacle,
        role: Role,
        basis: Basis,
        course_to_keep: Option<Angle>,
    ) -> Self {
        let line = |kind, reach: f64| NoCrossLine { kind, length: reach * obstacle.zones.safe };
        let no_cross_line = match (role, basis) {
            (Role::HeadOn, _) => line(Crossing::StarboardToStarboard, FORBIDDEN_SIDE_REACH),
            (Role::GiveWay, Basis::InSight) => line(Crossing::AheadUnderRule15, FORBIDDEN_SIDE_REACH),
            (Role::GiveWay, Basis::Precedence) | (Role::Overtaking, _) => {
                line(Crossing::Ahead, 1.25 * CLOSE_AHEAD_REACH)
            }
            _ => line(Crossing::CloseAhead, CLOSE_AHEAD_REACH),
        };
        let turn_limit = course_to_keep.and_then(|course| {
            // In a harbour own ship must often turn for other reasons, so the limit applies only near the contact.
            let reach = obstacle.zones.safe
                * if obstacle.has_sea_room() { FORBIDDEN_SIDE_REACH } else { CONFINED_TURN_LIMIT_REACH };
            let limit = |side, sector, cost| Some(TurnLimit { course, side, sector, reach, cost });
            match (role, basis) {
                (Role::Overtaking, _) | (_, Basis::NarrowChannel | Basis::Precedence) => None,
                // Rule 19(d): no turn to port for a vessel forward of the beam, and none towards any other.
                (_, Basis::RestrictedVisibility(bearing)) => {
                    let is_on_starboard_quarter = bearing >= Angle::QUARTER_TURN;
                    limit(
                        if is_on_starboard_quarter { 1.0 } else { -1.0 },
                        ContactSector::Any,
                        FORBIDDEN_SIDE_COST,
                    )
                }
                // Rule 17(c).
                (Role::StandOn, _) => limit(-1.0, ContactSector::Port, FORBIDDEN_SIDE_COST),
                (Role::HeadOn, _) => limit(-1.0, ContactSector::Starboard, FORBIDDEN_SIDE_COST),
                (Role::GiveWay, _) => limit(-1.0, ContactSector::Starboard, DISCOURAGED_TURN_COST),
                (Role::Overtaken, _) => None,
            }
        });
        Self {
            role: Some(role),
            must_be_noticeable: obstacle.confinement.is_none(),
            no_cross_line: Some(no_cross_line),
            turn_limit,
        }
    }

    /// The course beyond which own ship should not turn, if there is one.
    pub fn course_to_keep(&self) -> Option<Angle> {
        self.turn_limit.map(|limit| limit.course)
    }

    /// The time at which `leg` passes the contact on a forbidden side, if it does.
    pub fn wrong_side_time(&self, leg: &RelativeLeg) -> Option<Seconds> {
        self.no_cross_line?
            .breach(leg)
            .filter(|breach| breach.cost >= FORBIDDEN_SIDE_COST)
            .map(|breach| breach.time)
    }

    /// The worse of the breaches on `leg`.
    pub fn breach(&self, leg: &RelativeLeg) -> Option<Breach> {
        let crossing = self.no_cross_line?.breach(leg);
        let turn = self.turn_limit.and_then(|limit| limit.breach(leg));
        [crossing, turn].into_iter().flatten().max_by(|a, b| a.cost.total_cmp(&b.cost))
    }
}

impl NoCrossLine {
    fn breach(self, leg: &RelativeLeg) -> Option<Breach> {
        if leg.relative.min_distance_squared() > self.length * self.length {
            return None;
        }
        let ahead = leg.contact_velocity.normalize_or_zero() * self.length;
        let crossing = leg.relative.crossing(if self.kind == Crossing::StarboardToStarboard {
            -ahead.perp()
        } else {
            ahead
        })?;
        // Beyond the distance that is close, the cost of a forbidden side falls to zero.
        let tapered = FORBIDDEN_SIDE_COST
            * ((1.0 - crossing.share) / (1.0 - CLOSE_AHEAD_REACH / FORBIDDEN_SIDE_REACH)).min(1.0);
        let cost = match self.kind {
            Crossing::CloseAhead => CLOSE_AHEAD_COST * (1.0 - crossing.share),
            Crossing::Ahead => FORBIDDEN_SIDE_COST * (5.0 * (1.0 - crossing.share)).min(1.0),
            Crossing::AheadUnderRule15 => tapered,
            // Going clockwise round the contact leaves it on own ship's starboard side.
            Crossing::StarboardToStarboard => tapered * f64::from(crossing.clockwise),
        };
        Some(Breach { time: crossing.time, cost })
    }
}

impl TurnLimit {
    fn breach(self, leg: &RelativeLeg) -> Option<Breach> {
        let to_contact = -leg.relative.from;
        let course = leg.own_velocity.try_normalize()?;
        let direction = to_contact.try_normalize()?;
        let limit = (self.course + TURN_TOLERANCE * self.side).unit();
        let beyond = -self.side * limit.perp_dot(course);
        // A heading in the after half is left alone, so that a round turn the other way does not count.
        if beyond <= 0.0 || limit.dot(course) <= 0.0 {
            return None;
        }
        // The limit lasts until a little after the contact has left the port side, or has passed her closest approach.
        let in_sector = match self.sector {
            ContactSector::Port => 2.0 * FULL_BREACH_SINE + course.perp_dot(direction),
            ContactSector::Starboard => -course.perp_dot(direction),
            ContactSector::Any => 1.0,
        };
        let closing = 2.0 * FULL_BREACH_SINE + direction.dot(leg.relative.velocity.try_normalize()?);
        // The cost rises gradually, so that a small error of steering does not make the planner change its manoeuvre.
        let cpa = Cpa::new(to_contact, -leg.relative.velocity).distance;
        let nearness = (2.0 * (1.0 - cpa / self.reach)).clamp(0.0, 1.0);
        let share: f64 = [beyond, in_sector, closing]
            .map(|sine| (sine / FULL_BREACH_SINE).clamp(0.0, 1.0))
            .iter()
            .product();
        Some(Breach { time: leg.relative.start_time, cost: share * nearness * self.cost })
            .filter(|breach| breach.cost > 0.0)
    }
}
