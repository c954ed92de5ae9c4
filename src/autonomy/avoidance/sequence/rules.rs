//! Own ship's duties towards one vessel under the COLREGs, and the cost of breaching them.

use super::threat::RelativeLeg;
use crate::autonomy::avoidance::{Obstacle, Situation};
use crate::geometry::{Angle, Metres, Seconds};
use crate::vessel::Role;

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
/// A turn of up to this angle does not count as an alteration.
const TURN_TOLERANCE: Angle = Angle::from_degrees(3.0);

/// The rule that decides an encounter.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Basis {
    /// Rules 13 to 17: two power-driven vessels are in sight of each other.
    InSight,
    /// Rule 9: both vessels are following a narrow channel.
    NarrowChannel,
    /// Rule 18: the contact is sailing, fishing or hampered.
    Precedence,
    /// Rule 19: the contact is not in sight. It holds her bearing from own ship's bow.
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
    /// Crossing ahead is forbidden, from either side.
    Ahead,
    /// Crossing ahead from the contact's port side is forbidden.
    AheadFromPort,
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
            (Role::GiveWay, Basis::InSight) => line(Crossing::AheadFromPort, FORBIDDEN_SIDE_REACH),
            (Role::GiveWay, Basis::Precedence) | (Role::Overtaking, _) => {
                line(Crossing::Ahead, CLOSE_AHEAD_REACH)
            }
            _ => line(Crossing::CloseAhead, CLOSE_AHEAD_REACH),
        };
        let turn_limit = course_to_keep.and_then(|course| {
            let limit = |side, sector, cost| Some(TurnLimit { course, side, sector, cost });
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
        let cost = match self.kind {
            Crossing::CloseAhead => CLOSE_AHEAD_COST * (1.0 - crossing.share),
            Crossing::Ahead => FORBIDDEN_SIDE_COST,
            // Going clockwise round the contact leaves it on own ship's starboard side.
            Crossing::AheadFromPort | Crossing::StarboardToStarboard if crossing.clockwise => {
                FORBIDDEN_SIDE_COST
            }
            Crossing::AheadFromPort if crossing.share < CLOSE_AHEAD_REACH / FORBIDDEN_SIDE_REACH => {
                FORBIDDEN_SIDE_COST
            }
            Crossing::AheadFromPort | Crossing::StarboardToStarboard => return None,
        };
        Some(Breach { time: crossing.time, cost })
    }
}

impl TurnLimit {
    fn breach(self, leg: &RelativeLeg) -> Option<Breach> {
        let to_contact = -leg.relative.from;
        let is_closing = to_contact.dot(leg.relative.velocity) > 0.0;
        let is_in_sector = match self.sector {
            ContactSector::Port => leg.own_velocity.perp_dot(to_contact) > 0.0,
            ContactSector::Starboard => leg.own_velocity.perp_dot(to_contact) < 0.0,
            ContactSector::Any => true,
        };
        if !is_closing || !is_in_sector {
            return None;
        }
        let limit = (self.course + TURN_TOLERANCE * self.side).unit();
        // A heading in the after half is left alone, so that a round turn the other way does not count.
        let is_beyond =
            self.side * limit.perp_dot(leg.own_velocity) < 0.0 && limit.dot(leg.own_velocity) > 0.0;
        is_beyond.then_some(Breach { time: leg.relative.start_time, cost: self.cost })
    }
}
