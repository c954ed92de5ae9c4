//! The cost of a manoeuvre. No part of it is negative, so a manoeuvre is dropped as soon as the parts added so far
//! reach a budget.

use super::guidance::RouteGeometry;
use super::manoeuvre::{Manoeuvre, Order, Pace, Steering, Step};
use super::rollout::Rollout;
use super::threat::{LOOK_AHEAD_HORIZONS, POSTPONED_COST, PassingCost, Threat};
use crate::autonomy::avoidance::Situation;
use crate::autonomy::avoidance::trajectory::{TimedLeg, Trajectory};
use crate::autonomy::sea_room::{CLEARANCE_SHARES, LandMargins};
use crate::geometry::{Angle, MetresPerSecond, Seconds};
use crate::vessel::{CourseAndSpeed, ReducedState};

/// The cost of each degree of turning. A full circle costs about half a horizon of delay.
const TURN_COST_PER_DEGREE: f64 = 0.0015;
/// Heading further than this from the direction of the route has a cost, which grows with the square of the excess.
const FREE_SWING: Angle = Angle::from_degrees(60.0);
/// The same in a harbour or a channel.
const CONFINED_FREE_SWING: Angle = Angle::from_degrees(35.0);
/// The cost of an excess of 90°.
const SWING_COST: f64 = 1.5;
const CONFINED_SWING_COST: f64 = 6.0;
/// An escort should stay in the water that the ship ahead has found safe, so she pays more, and for any swing.
const ESCORT_SWING_COST: f64 = 4.0;
/// The cost for an escort of going to full speed, among vessels that are much slower.
const ESCORT_FULL_SPEED_COST: f64 = 3.0;
/// The cost of each order after the first. Rule 8 warns against a series of small alterations.
const EXTRA_ORDER_COST: f64 = 0.08;
/// The same, during a COLREGs encounter.
const EXTRA_ORDER_COST_IN_ENCOUNTER: f64 = 0.25;
/// The cost of an order to change speed, so that a small alteration of course is preferred.
const SPEED_CHANGE_COST: f64 = 0.05;
/// The cost of an order to stop, which loses steerage way.
const STOPPING_COST: f64 = 0.25;
/// In a channel, slowing costs this times the cube of the share of speed lost, because own ship needs steerage way.
const SLOWING_IN_CHANNEL_COST: f64 = 2.0;
/// In a channel, the cost of holding a course and not a line. A small error in a course soon reaches the bank.
const COURSE_IN_CHANNEL_COST: f64 = 0.5;
/// The cost of an order to port. It breaks a tie in favour of starboard, which other vessels expect.
const PORT_TURN_COST: f64 = 0.004;
/// The same, while a vessel is coming the other way in a narrow channel.
const PORT_TURN_IN_CHANNEL_COST: f64 = 1.5;
/// A delay of a whole horizon or more costs this share extra, so that a long wait is not chosen lightly.
const LONG_DELAY_WEIGHT: f64 = 0.7;
/// Each second of a detour counts as this much delay, so that the shortest of equal manoeuvres is chosen.
const DETOUR_TIME_WEIGHT: f64 = 0.01;
/// Each second away from a held leg counts as this much delay.
const OFF_LINE_WEIGHT: f64 = 0.15;
/// The same, when the mission is to run those lines.
const OFF_SURVEY_LINE_WEIGHT: f64 = 1.0;

/// Rule 8 asks for an action that other vessels can notice. These are Woerner's thresholds, with a small margin.
const NOTICEABLE_TURN: Angle = Angle::from_degrees(31.0);
const NOTICEABLE_SPEED_SHARE: f64 = 0.49;
/// The cost of an action that is too small to notice.
const UNNOTICED_COST: f64 = 1.5;
/// The same in a harbour, where a small alteration is easier to see and a large one may endanger others.
const CONFINED_UNNOTICED_COST: f64 = 0.15;
/// The cost of acting by speed alone. With sea room, Rule 8(c) prefers an alteration of course.
const SPEED_ALONE_COST: f64 = 0.5;

/// The cost of coming as near to land as each of [`CLEARANCE_SHARES`]. The third and the fourth cost more than a
/// warning zone and less than a forbidden zone. The last costs more than that, and less than a collision.
const NEAR_LAND_COSTS: [f64; CLEARANCE_SHARES.len()] = [0.0, 0.8, 15.0, 25.0, 150.0];
/// The cost of a return that runs aground. Own ship cannot go astern, so she may never get out.
const DEAD_END_COST: f64 = 60.0;
/// The least cost of running aground, which is more than that of any collision.
const GROUNDING_COST: f64 = 10_000.0;
/// After own ship has resumed, land and the target are checked for this many turning radii. The route planner then
/// has room to take over.
const RUN_OUT_RADII: f64 = 2.0;
/// An order that has no end is costed for this many horizons.
const ENDLESS_HORIZONS: f64 = 3.0;
/// The cost of stopping until the way clears. With the delay, it is a little less than that of a postponed conflict,
/// so that own ship stops while she has room, and does not creep on.
pub const WAITING_COST: f64 = 5.0;
/// A cost of land and contacts above this during the orders raises an alarm.
const ALARM_COST: f64 = 5.0;

/// Own ship's course and speed before a detour, from which other vessels judge her action.
#[derive(Debug, Clone, Copy)]
pub struct Baseline(pub CourseAndSpeed);

impl Baseline {
    pub fn is_noticeably_turned(self, heading: Angle) -> bool {
        self.0.course.abs_diff(heading) >= NOTICEABLE_TURN
    }

    pub fn is_noticeably_slowed(self, speed: MetresPerSecond) -> bool {
        speed <= NOTICEABLE_SPEED_SHARE * self.0.speed
    }
}

/// The cost of a whole manoeuvre.
#[derive(Debug, Clone, Copy)]
pub struct Cost {
    pub total: f64,
    /// The part that is for coming near contacts or land, or for breaching a rule.
    pub risk: f64,
    /// About what the manoeuvre would cost if a further order kept its return within the rules.
    pub prospect: f64,
    /// Whether the orders take own ship dangerously near a contact or land, or leave her no way to return.
    pub is_dangerous: bool,
}

/// A manoeuvre whose orders have been simulated, with their cost so far.
#[derive(Clone)]
pub struct Prefix<'a> {
    pub manoeuvre: Manoeuvre,
    pub rollout: Rollout<'a>,
    /// The cost of the orders themselves, and of switching to them.
    order_cost: f64,
    /// The cost of each threat, in their order.
    passing: Vec<PassingCost>,
    /// The cost of land on the first `legs_checked_for_land` legs.
    land_cost: f64,
    legs_checked_for_land: usize,
    has_turned: bool,
    has_slowed: bool,
}

/// Simulates manoeuvres in one situation, and gives their costs.
pub struct CostModel<'a> {
    pub situation: &'a Situation<'a>,
    pub threats: &'a [Threat<'a>],
    /// The longest horizon of the engaged threats.
    pub horizon: Seconds,
    /// The delay that costs 1.
    unit_delay: Seconds,
    /// Given while own ship still owes an action that can be noticed.
    baseline: Option<Baseline>,
    /// Whether every engaged threat is in open water.
    has_sea_room: bool,
    /// Whether every engaged threat is following a narrow channel.
    is_in_channel: bool,
    margins: LandMargins<'a>,
    root: Prefix<'a>,
    /// The time to the goal if own ship could steer straight for it.
    direct_time: Seconds,
}

impl<'a> CostModel<'a> {
    pub fn new(
        situation: &'a Situation<'a>,
        route: &'a RouteGeometry,
        threats: &'a [Threat<'a>],
        baseline: Option<Baseline>,
    ) -> Self {
        let engaged = || threats.iter().filter(|threat| threat.is_engaged);
        let longest = |horizon: fn(&Threat) -> Seconds| {
            engaged().map(horizon).reduce(f64::max).unwrap_or(situation.settings.horizon(0.0))
        };
        let rollout = Rollout::new(situation, route, threats);
        let at_full_speed = ReducedState { speed: situation.vessel.cruise_speed, ..rollout.state };
        Self {
            situation,
            threats,
            horizon: longest(|threat| threat.horizon),
            unit_delay: longest(|threat| threat.base_horizon),
            baseline,
            has_sea_room: engaged().all(|threat| threat.obstacle.has_sea_room()),
            is_in_channel: engaged().next().is_some()
                && engaged().all(|threat| threat.obstacle.passage().is_some()),
            margins: LandMargins::new(situation.own.state.position, situation.waters, situation.vessel),
            direct_time: rollout.guidance.time_to_go(&at_full_speed, 0.0),
            root: Prefix {
                manoeuvre: Manoeuvre::default(),
                rollout,
                order_cost: 0.0,
                passing: vec![PassingCost::default(); threats.len()],
                land_cost: 0.0,
                legs_checked_for_land: 0,
                has_turned: false,
                has_slowed: false,
            },
        }
    }

    /// Whether own ship is avoiding a vessel under the COLREGs, outside a narrow channel.
    pub fn is_in_encounter(&self) -> bool {
        self.threats.iter().any(|threat| threat.is_engaged && threat.duties.must_be_noticeable)
    }

    /// The course that own ship held when the first of her encounters began. To come back to it is no new action.
    pub fn base_course(&self) -> Option<Angle> {
        self.threats.iter().find_map(|threat| threat.duties.course_to_keep())
    }

    /// The manoeuvre with no orders.
    pub fn root(&self) -> &Prefix<'a> {
        &self.root
    }

    /// The cost of `manoeuvre` plus `extra_cost`. Returns `None` if it reaches `budget`.
    pub fn evaluate(&self, manoeuvre: &Manoeuvre, extra_cost: f64, budget: f64) -> Option<Cost> {
        self.finish(&self.simulate(manoeuvre, extra_cost, budget)?, budget).filter(|cost| cost.total < budget)
    }

    /// Simulates the orders of `manoeuvre`. Returns `None` if their cost plus `extra_cost` reaches `budget`.
    pub fn simulate(&self, manoeuvre: &Manoeuvre, extra_cost: f64, budget: f64) -> Option<Prefix<'a>> {
        let mut prefix = self.root.clone();
        prefix.order_cost = extra_cost;
        for step in &manoeuvre.steps {
            self.begin_order(&mut prefix, step.order, 0.0);
            self.hold_order(&mut prefix, step.until, budget)?;
        }
        Some(prefix)
    }

    /// The cost of making no detour, and following the `intended` trajectory.
    pub fn of_holding_on(&self, intended: &Trajectory) -> Cost {
        let mut rollout = self.root.rollout.clone();
        rollout.resume(LOOK_AHEAD_HORIZONS * self.horizon);
        let cost = |threat: &Threat| match threat.obstacle.is_avoided_by_plan && !threat.is_engaged {
            true => 0.0,
            false => threat.cost(intended.legs()).total() + threat.lingering_cost(intended),
        };
        let risk: f64 = self.threats.iter().map(cost).sum();
        let total = risk + self.handling_cost(&rollout);
        Cost { total, risk, prospect: total, is_dangerous: false }
    }

    /// Adds `order` to `prefix`, with no duration yet.
    pub fn begin_order(&self, prefix: &mut Prefix<'a>, order: Order, extra_cost: f64) {
        let rollout = &mut prefix.rollout;
        let wanted = rollout.command_for(Order::RESUME).course;
        let swing = wanted.turn_to(rollout.command_for(order).course);
        let is_base_course =
            matches!(order.steering, Steering::Course(course) if Some(course) == self.base_course());
        let extra_order_cost = if self.is_in_encounter() && !is_base_course {
            EXTRA_ORDER_COST_IN_ENCOUNTER
        } else {
            EXTRA_ORDER_COST
        };
        prefix.order_cost += extra_cost
            + self.port_turn_cost(swing)
            + self.pace_cost(order)
            + self.channel_cost(order)
            + extra_order_cost * f64::from(!prefix.manoeuvre.steps.is_empty());
        prefix.manoeuvre.steps.push(Step { order, until: self.situation.own.time + rollout.time() });
        rollout.begin(order);
    }

    /// The cost of an order that is `swing` from the way to the goal.
    fn port_turn_cost(&self, swing: Angle) -> f64 {
        // In a channel the bends turn own ship both ways, so Rule 14 is applied to her orders and not to her track.
        let is_meeting = |threat: &Threat| {
            threat.is_engaged
                && threat.obstacle.passage().is_some_and(|passage| passage.is_oncoming && passage.is_ahead)
        };
        match swing.degrees() {
            0.0.. => 0.0,
            ..-5.0 if self.threats.iter().any(is_meeting) => PORT_TURN_IN_CHANNEL_COST,
            _ => PORT_TURN_COST,
        }
    }

    /// The extra cost of `order` if every engaged contact is following a narrow channel.
    fn channel_cost(&self, Order { steering, pace }: Order) -> f64 {
        if !self.is_in_channel {
            return 0.0;
        }
        let slowing = match pace {
            Pace::Speed(speed) => 1.0 - speed / self.situation.vessel.cruise_speed,
            Pace::Route | Pace::Behind(_) => 0.0,
        };
        SLOWING_IN_CHANNEL_COST * slowing.powi(3)
            + COURSE_IN_CHANNEL_COST * f64::from(matches!(steering, Steering::Course(_)))
    }

    fn pace_cost(&self, Order { steering, pace }: Order) -> f64 {
        match pace {
            Pace::Route if self.situation.is_escorting && matches!(steering, Steering::Course(_)) => {
                ESCORT_FULL_SPEED_COST
            }
            _ if self.situation.is_escorting => 0.0,
            Pace::Route => 0.0,
            Pace::Speed(0.0) => STOPPING_COST,
            Pace::Speed(_) | Pace::Behind(_) => SPEED_CHANGE_COST,
        }
    }

    /// Holds the last order of `prefix` until the mission time `until`. Returns `None` if no manoeuvre that begins
    /// like this can cost less than `budget`.
    pub fn hold_order(&self, prefix: &mut Prefix<'a>, until: Seconds, budget: f64) -> Option<()> {
        prefix.manoeuvre.steps.last_mut()?.until = until;
        let now = self.situation.own.time;
        let began = prefix.manoeuvre.steps.iter().nth_back(1).map_or(0.0, |previous| previous.until - now);
        let rollout = &mut prefix.rollout;
        let first_new_leg = rollout.legs().len();
        let end = if until.is_finite() { until - now } else { began + ENDLESS_HORIZONS * self.horizon };
        rollout.run_until(end);
        if let (Some(baseline), [_]) = (self.baseline, &prefix.manoeuvre.steps[..]) {
            prefix.has_turned |= baseline.is_noticeably_turned(rollout.state.heading);
            prefix.has_slowed |= baseline.is_noticeably_slowed(rollout.state.speed);
        }
        let mut total = prefix.order_cost + prefix.land_cost + self.handling_cost(rollout);
        for (threat, passing) in self.threats.iter().zip(&mut prefix.passing) {
            if total >= budget {
                return None;
            }
            *passing = passing.max(threat.cost(&rollout.legs()[first_new_leg..]));
            total += passing.total();
        }
        total += self.check_land(prefix);
        (total < budget).then_some(())
    }

    /// Checks the legs that are new since the last call, and returns the increase in the cost of land.
    fn check_land(&self, prefix: &mut Prefix) -> f64 {
        let legs = &prefix.rollout.legs()[prefix.legs_checked_for_land..];
        // If every manoeuvre runs aground, the slowest is best.
        let cost = self.land_cost(legs, |leg| GROUNDING_COST * (1.0 + leg.velocity.length()));
        prefix.legs_checked_for_land += legs.len();
        let increase = (cost - prefix.land_cost).max(0.0);
        prefix.land_cost += increase;
        increase
    }

    fn land_cost(&self, legs: &[TimedLeg], grounding_cost: impl Fn(&TimedLeg) -> f64) -> f64 {
        let mut level = 0;
        for leg in legs {
            match self.margins.level_kept(leg.from, leg.to(), level) {
                Some(kept) => level = kept,
                None => return grounding_cost(leg),
            }
        }
        NEAR_LAND_COSTS[level]
    }

    /// Simulates the return after the orders of `prefix`, and gives the cost if its prospect is under `budget`.
    pub fn finish(&self, prefix: &Prefix<'a>, budget: f64) -> Option<Cost> {
        let vessel = self.situation.vessel;
        let mut rollout = prefix.rollout.clone();
        let outbound_count = rollout.legs().len();
        let outbound_risk = prefix.land_cost + prefix.passing.iter().map(|cost| cost.total()).sum::<f64>();
        // The return must be long enough to come back to the obstacles that are ahead now. Otherwise running away
        // from them would seem to avoid them.
        let end = 2.5 * rollout.time() + LOOK_AHEAD_HORIZONS * self.horizon;
        let returns = prefix.manoeuvre.end_time(0.0).is_finite();
        if returns {
            rollout.resume(end);
        }
        let mut total = prefix.order_cost + self.notice_cost(prefix) + self.handling_cost(&rollout);
        let handling = total;
        if !returns && prefix.manoeuvre.ends_with_stop() {
            total += WAITING_COST + self.getting_under_way_cost(&rollout);
        }
        total += outbound_risk;
        if total >= budget {
            return None;
        }
        if returns {
            rollout.run_until(
                end.min(rollout.time() + RUN_OUT_RADII * vessel.turn_radius / vessel.cruise_speed),
            );
        }
        let run_out_count = rollout.legs().len();
        if returns {
            rollout.run_until(end);
        }
        let run_out = &rollout.legs()[outbound_count..run_out_count];
        let later = &rollout.legs()[run_out_count..];
        // A later detour can go round fixed obstacles, so together they cost no more than one postponed conflict.
        let mut fixed_cost = 0.0;
        let mut return_breaches = 0.0;
        for (threat, outbound) in self.threats.iter().zip(&prefix.passing) {
            let near = outbound.max(threat.cost(run_out));
            let whole = if threat.obstacle.is_avoided_by_plan { near } else { near.max(threat.cost(later)) };
            let mut added_later = whole.proximity - near.proximity;
            if !threat.obstacle.is_moving() {
                added_later = added_later.min(POSTPONED_COST - fixed_cost);
                fixed_cost += added_later;
            }
            return_breaches += whole.rules - outbound.rules;
            total += near.proximity - outbound.proximity
                + added_later
                + threat.lingering_cost(&rollout.trajectory);
            if total >= budget {
                return None;
            }
        }
        let return_land_cost = self.land_cost(run_out, |_| self.dead_end_cost(&prefix.rollout.state));
        total += (return_land_cost - prefix.land_cost).max(0.0);
        let is_dangerous = return_land_cost >= DEAD_END_COST
            || prefix.land_cost + prefix.passing.iter().map(|cost| cost.proximity).fold(0.0, f64::max)
                > ALARM_COST;
        let prospect = total + return_breaches.min(EXTRA_ORDER_COST_IN_ENCOUNTER);
        total += return_breaches;
        (prospect < budget).then_some(Cost { total, risk: total - handling, prospect, is_dangerous })
    }

    /// The cost of land when own ship goes on after a wait. Land does not clear, so waiting for it gains nothing.
    fn getting_under_way_cost(&self, waiting: &Rollout) -> f64 {
        let vessel = self.situation.vessel;
        let mut rollout = waiting.clone();
        rollout.resume(waiting.time() + self.horizon);
        rollout.run_until(rollout.time() + RUN_OUT_RADII * vessel.turn_radius / vessel.cruise_speed);
        self.land_cost(&rollout.legs()[waiting.legs().len()..], |_| DEAD_END_COST)
    }

    /// The cost of ending the orders in `state`, from which own ship cannot return. She must at least be able to stop.
    fn dead_end_cost(&self, state: &ReducedState) -> f64 {
        let stop =
            state.position + state.course.unit() * self.situation.vessel.stopping_distance(state.speed);
        if self.margins.level_kept(state.position, stop, 0).is_some() {
            DEAD_END_COST
        } else {
            GROUNDING_COST
        }
    }

    /// The cost of the swing, the delay and the turning so far.
    fn handling_cost(&self, rollout: &Rollout) -> f64 {
        let time = rollout.time();
        let off_line_weight =
            if self.situation.follows_legs { OFF_SURVEY_LINE_WEIGHT } else { OFF_LINE_WEIGHT };
        let delay = (time + rollout.guidance.time_to_go(&rollout.state, time) - self.direct_time).max(0.0);
        let (free_swing, swing_cost) = match (self.situation.is_escorting, self.has_sea_room) {
            (true, _) => (Angle::ZERO, ESCORT_SWING_COST),
            (false, false) => (CONFINED_FREE_SWING, CONFINED_SWING_COST),
            (false, true) => (FREE_SWING, SWING_COST),
        };
        let cost_of = |swing: Angle| {
            swing_cost * ((swing - free_swing).radians().max(0.0) / Angle::QUARTER_TURN.radians()).powi(2)
        };
        cost_of(rollout.greatest_swing) - cost_of(self.root.rollout.greatest_swing)
            + (delay * (1.0 + LONG_DELAY_WEIGHT * delay.min(self.unit_delay) / self.unit_delay)
                + DETOUR_TIME_WEIGHT * time
                + off_line_weight * rollout.time_off_line)
                / self.unit_delay
            + TURN_COST_PER_DEGREE * rollout.extra_turning().degrees()
    }

    fn notice_cost(&self, prefix: &Prefix) -> f64 {
        match self.baseline {
            Some(_) if !prefix.has_turned => match prefix.has_slowed {
                true => SPEED_ALONE_COST * f64::from(self.has_sea_room),
                false => {
                    if self.has_sea_room {
                        UNNOTICED_COST
                    } else {
                        CONFINED_UNNOTICED_COST
                    }
                }
            },
            _ => 0.0,
        }
    }
}
