//! The search for the cheapest manoeuvre: a heading and a speed, held for a time, followed by a return to the goal.
//!
//! The unit of cost is defined in [`super::threat`]. No part of a cost is negative, so the search drops a manoeuvre
//! as soon as the parts added so far reach the cost of the best one.

use super::order::{ManoeuvreOrder, SpeedOrder};
use super::threat::{BLOCKED_RETURN_COST, LOOK_AHEAD_HORIZONS, Threat};
use crate::autonomy::avoidance::Situation;
use crate::autonomy::avoidance::goal::ReturnPath;
use crate::autonomy::avoidance::planner::MIN_HEADING_CHANGE;
use crate::autonomy::avoidance::rollout::{CLEARANCE_SHARES, ManoeuvreRollout, SeaRoom};
use crate::autonomy::avoidance::trajectory::TimedLeg;
use crate::geometry::{Angle, MetresPerSecond, Point, Pose, Seconds};
use crate::vessel::Role;

/// The headings that the search tries, in degrees either side of the goal's bearing.
const ALTERATIONS_DEG: [f64; 21] = [
    3.0, 6.0, 9.0, 12.0, 16.0, 21.0, 26.0, 32.0, 38.0, 45.0, 52.0, 60.0, 70.0, 80.0, 92.0, 105.0, 120.0,
    135.0, 150.0, 165.0, 179.0,
];
/// The lengths of straight run that the search tries after each turn, in horizons.
const RUN_HORIZONS: [f64; 9] = [0.03, 0.1, 0.2, 0.32, 0.46, 0.62, 0.8, 1.05, 1.4];
/// Slow speed, as a share of the nominal speed. It is under a half, so that other vessels can notice the change.
const SLOW_SPEED_SHARE: f64 = 0.45;
/// The clear distance that own ship needs beyond the end of a run in order to turn, in turning radii.
const ROOM_TO_TURN_RADII: f64 = 2.0;

/// A violation cost of this much means that a manoeuvre enters a warning zone or breaks a rule. The search tries
/// slowing and stopping only if its best manoeuvre does so.
const VIOLATION_THRESHOLD: f64 = 2.0;
/// A cost above this during the turn and the straight run means that own ship goes well into a warning zone, which
/// raises an alarm.
const ALARM_THRESHOLD: f64 = 5.0;
/// Each second of a detour counts as this much delay, so that the shortest of equal manoeuvres is chosen.
const OFF_PLAN_WEIGHT: f64 = 0.01;
/// The cost of having land between the end of the run and the goal, which makes the return longer than estimated.
const HIDDEN_GOAL_COST: f64 = 0.6;
/// The cost of keeping each of [`CLEARANCE_SHARES`]. The last two cost more than a warning zone and less than a
/// forbidden zone.
const NEAR_LAND_COSTS: [f64; CLEARANCE_SHARES.len()] = [0.0, 0.8, 15.0, 25.0];
/// The cost of ending with no room to turn. Own ship cannot go astern, so she may never get out.
const DEAD_END_COST: f64 = 60.0;
/// The cost of running aground, which is more than that of any collision.
const GROUNDING_COST: f64 = 10_000.0;
/// The cost of switching from the current manoeuvre to another. It stops sensor noise from causing switches.
const SWITCH_COST: f64 = 0.04;
/// The cost of switching during a COLREGs encounter, when a switch could confuse the other vessel.
const SWITCH_COST_IN_ENCOUNTER: f64 = 0.2;
/// The extra cost of switching to the other side of the goal's bearing.
const SWITCH_SIDE_COST: f64 = 0.8;
/// Switching before the turn is finished adds this multiple of the cost of switching.
const SWITCH_IN_TURN_FACTOR: f64 = 5.0;
/// Switching also costs this share of the current manoeuvre's cost, not counting its return path. This matters when
/// every manoeuvre has a high cost.
const SWITCH_COST_SHARE: f64 = 0.3;

/// A heading and a speed, and the time for which own ship holds them before she turns back to her goal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Manoeuvre {
    pub heading: Angle,
    pub speed: MetresPerSecond,
    order: ManoeuvreOrder,
    /// The mission time at which own ship will be steady on the heading and speed.
    pub steady_at: Seconds,
    /// The mission time at which own ship will turn back.
    pub turn_back_at: Seconds,
    /// The mission time of the next full search. An earlier one is made only if this manoeuvre becomes unacceptable.
    review_at: Seconds,
    pub turn_back_point: Point,
    /// Whether the manoeuvre needs less than the nominal speed, or comes dangerously near a contact or land.
    pub is_last_resort: bool,
}

/// Finds the cheapest manoeuvre. Returns `None` if no threat is engaged.
///
/// The `threats` that block the way should come first, because they rule out the most manoeuvres. `is_committed` is
/// true if the `current` manoeuvre was chosen to avoid one of them. A change of side then costs more.
pub fn cheapest_manoeuvre(
    situation: &Situation,
    threats: &[Threat],
    current: Option<Manoeuvre>,
    is_committed: bool,
) -> Option<Manoeuvre> {
    let Situation { own, goal, nominal_speed, vessel, settings, .. } = *situation;
    let engaged = || threats.iter().filter(|threat| threat.is_engaged);
    let is_inside =
        |threat: &&Threat| threat.distance_at(own.state.position, 0.0) < threat.obstacle.zones.safe;
    let mut search = ManoeuvreSearch {
        situation,
        threats,
        already_inside: threats.iter().filter(is_inside).collect(),
        roles: threats.iter().filter_map(|threat| threat.role).collect(),
        must_be_noticeable: engaged().any(|threat| threat.role.is_some()),
        current,
        is_committed,
        goal_bearing: situation.goal_bearing(),
        direct_arrival: goal
            .return_path(own, own.state.pose(), vessel.cruise_speed, 0.0..0.0, vessel)
            .arrival,
        horizon: engaged().map(|threat| threat.horizon).reduce(f64::max)?,
        delay_per_unit_cost: engaged().map(|threat| threat.base_horizon).reduce(f64::max)?,
        switch_cost: 0.0,
        best: None,
    };
    if let Some(current) = current {
        search.consider(current.heading, current.order.speed);
        let is_acceptable = search.best.is_some_and(|best| best.violation_cost < VIOLATION_THRESHOLD);
        if is_acceptable && own.time < current.review_at {
            return search.best.map(|best| Manoeuvre { review_at: current.review_at, ..best.manoeuvre });
        }
        let base = if search.must_be_noticeable { SWITCH_COST_IN_ENCOUNTER } else { SWITCH_COST };
        let mid_turn_cost = if own.time < current.steady_at { SWITCH_IN_TURN_FACTOR * base } else { 0.0 };
        search.switch_cost = base
            + mid_turn_cost
            + SWITCH_COST_SHARE * search.best.map_or(0.0, |best| best.cost - best.return_cost);
    }
    search.consider_headings(SpeedOrder::Nominal);
    if !settings.hold_speed && vessel.cruise_speed > nominal_speed {
        search.consider_headings(SpeedOrder::Full);
    }
    let may_slow =
        situation.is_escorting || search.best.is_none_or(|best| best.violation_cost >= VIOLATION_THRESHOLD);
    if !settings.hold_speed && may_slow {
        search.consider_headings(SpeedOrder::Slow);
        for degrees in [0.0, 45.0, -45.0, 120.0, -120.0] {
            search.consider(own.state.heading + Angle::from_degrees(degrees), SpeedOrder::Stop);
        }
    }
    search.best.map(|best| best.manoeuvre)
}

/// A manoeuvre with its cost.
#[derive(Clone, Copy)]
struct ScoredManoeuvre {
    manoeuvre: Manoeuvre,
    cost: f64,
    /// The part of the cost that is for contacts, land and turns to port.
    violation_cost: f64,
    /// The part of the cost that is for contacts on the return path.
    return_cost: f64,
}

/// The state of one search.
struct ManoeuvreSearch<'a> {
    situation: &'a Situation<'a>,
    threats: &'a [Threat<'a>],
    /// The threats whose zones own ship is already in.
    already_inside: Vec<&'a Threat<'a>>,
    /// Own ship's role in each of her encounters.
    roles: Vec<Role>,
    /// Whether the detour is for a COLREGs encounter, in which the other vessel must be able to notice it.
    must_be_noticeable: bool,
    current: Option<Manoeuvre>,
    is_committed: bool,
    goal_bearing: Angle,
    /// The time that own ship would take to reach her goal with no detour.
    direct_arrival: Seconds,
    /// The longest horizon of the engaged threats.
    horizon: Seconds,
    /// The delay that has a cost of 1.
    delay_per_unit_cost: Seconds,
    /// The cost of switching from the current manoeuvre.
    switch_cost: f64,
    best: Option<ScoredManoeuvre>,
}

impl ManoeuvreSearch<'_> {
    /// The cost that a manoeuvre must be under to become the best.
    fn budget(&self) -> f64 {
        self.best.map_or(f64::INFINITY, |best| best.cost)
    }

    fn consider_headings(&mut self, speed_order: SpeedOrder) {
        for degrees in
            [0.0].into_iter().chain(ALTERATIONS_DEG.into_iter().flat_map(|degrees| [degrees, -degrees]))
        {
            self.consider(self.goal_bearing + Angle::from_degrees(degrees), speed_order);
        }
    }

    /// Rolls out one heading and speed, and costs each length of run. Keeps the result if it is the best so far.
    fn consider(&mut self, heading: Angle, speed_order: SpeedOrder) {
        let Situation { own, goal, vessel, waters, nominal_speed, .. } = *self.situation;
        let speed = match speed_order {
            SpeedOrder::Stop => 0.0,
            SpeedOrder::Slow => SLOW_SPEED_SHARE * nominal_speed,
            SpeedOrder::Nominal => nominal_speed,
            SpeedOrder::Full => vessel.cruise_speed,
        };
        let new_order = ManoeuvreOrder {
            turn: own.state.heading.turn_to(heading),
            from_goal: self.goal_bearing.turn_to(heading),
            speed: speed_order,
        };
        let continued = self.current.filter(|current| {
            current.order.speed == speed_order && current.heading.abs_diff(heading) < MIN_HEADING_CHANGE
        });
        // A heading that differs only slightly from the current one is not worth a switch.
        if continued.is_some_and(|current| current.heading != heading) {
            return;
        }
        let order = continued.map_or(new_order, |current| current.order);
        let switch_cost = match self.current {
            _ if continued.is_some() => 0.0,
            Some(current) if self.is_committed && new_order.changes_side(current.order) => {
                self.switch_cost + SWITCH_SIDE_COST
            }
            _ => self.switch_cost,
        };
        let port_cost = order.port_turn_cost(&self.roles);
        let is_escorting = self.situation.is_escorting;
        let alteration_cost =
            if is_escorting { order.escort_cost() } else { order.alteration_cost(self.must_be_noticeable) };
        let mut order_cost = port_cost + alteration_cost + switch_cost;
        if order_cost >= self.budget() {
            return;
        }
        let is_over_budget = |&leg: &TimedLeg| {
            self.traffic_cost(self.budget() - order_cost, |threat| threat.cost(&[leg])).is_none()
        };
        let Some(rollout) = ManoeuvreRollout::simulate(self.situation, heading, speed, is_over_budget) else {
            return;
        };
        order_cost += self
            .already_inside
            .iter()
            .map(|threat| threat.lingering_cost(|time| rollout.position_at(time)))
            .sum::<f64>();

        // The rest of the current run is always tried, so that a manoeuvre that was safe when chosen stays
        // available.
        let remaining_run = continued
            .map(|current| current.turn_back_at - own.time - rollout.turn.end_time)
            .filter(|&remaining_run| remaining_run > 0.0);
        let mut runs: Vec<Seconds> =
            RUN_HORIZONS.iter().map(|run| run * self.horizon).chain(remaining_run).collect();
        runs.sort_by(f64::total_cmp);
        let mut outbound_legs = rollout.turn.legs().to_vec();
        for run in runs.into_iter().map(|duration| rollout.straight_run(duration)) {
            outbound_legs.truncate(rollout.turn.legs().len());
            outbound_legs.push(run);
            // The runs are in order of length, and a longer one cannot have a lower outbound cost.
            let Some(outbound_cost) =
                self.traffic_cost(self.budget() - order_cost, |threat| threat.cost(&outbound_legs))
            else {
                return;
            };
            let pose = Pose { position: run.to(), heading: rollout.heading };
            // The return path must be long enough to come back to the obstacles that are ahead now. Otherwise
            // running away from them would seem to avoid them.
            let span = run.end_time()..3.0 * run.end_time() + LOOK_AHEAD_HORIZONS * self.horizon;
            let return_path = goal.return_path(own, pose, speed, span, vessel);
            let cost_so_far = order_cost
                + outbound_cost
                + ((return_path.arrival - self.direct_arrival).max(0.0) + OFF_PLAN_WEIGHT * run.end_time())
                    / self.delay_per_unit_cost;
            let Some(return_cost) = self.return_path_cost(self.budget() - cost_so_far, &return_path, run)
            else {
                continue;
            };
            let room = rollout.sea_room(self.situation, run.to());
            let land_cost = match room {
                SeaRoom::KeepsClearance(index) => {
                    let is_clear =
                        |from, to, share| waters.is_leg_clear(from, to, share * waters.clearance());
                    // A return path is blocked if its turn comes too near land.
                    let is_blocked = !return_path
                        .turn()
                        .iter()
                        .all(|leg| is_clear(leg.from, leg.to(), CLEARANCE_SHARES[2]));
                    NEAR_LAND_COSTS[index]
                        + HIDDEN_GOAL_COST * f64::from(!is_clear(run.to(), return_path.aim, 0.5))
                        + BLOCKED_RETURN_COST * f64::from(is_blocked)
                }
                SeaRoom::DeadEnd => DEAD_END_COST,
                // If every manoeuvre runs aground, the slowest is best.
                SeaRoom::Grounding => GROUNDING_COST * (1.0 + speed),
            };
            let cost = cost_so_far + return_cost + land_cost;
            if cost < self.budget() {
                let manoeuvre = Manoeuvre {
                    heading,
                    speed,
                    order,
                    steady_at: continued
                        .map_or(own.time + rollout.turn.end_time, |current| current.steady_at),
                    turn_back_at: own.time + run.end_time(),
                    review_at: own.time + vessel.characteristics.response_time / 2.0,
                    turn_back_point: run.to(),
                    is_last_resort: (speed_order < SpeedOrder::Nominal && !is_escorting)
                        || outbound_cost > ALARM_THRESHOLD
                        || !matches!(room, SeaRoom::KeepsClearance(0 | 1)),
                };
                self.best = Some(ScoredManoeuvre {
                    manoeuvre,
                    cost,
                    violation_cost: port_cost + outbound_cost + return_cost + land_cost,
                    return_cost,
                });
            }
        }
    }

    /// The cost of the contacts along `return_path`, which begins at the end of `run`. Returns `None` if it reaches
    /// `budget`.
    fn return_path_cost(&self, budget: f64, return_path: &ReturnPath, run: TimedLeg) -> Option<f64> {
        let Situation { vessel, nominal_speed, .. } = *self.situation;
        // The return path does not steer round obstacles, so the run must end with enough room ahead to turn.
        let duration = ROOM_TO_TURN_RADII * vessel.turn_radius / run.velocity.length().max(nominal_speed);
        let run_on = [TimedLeg { from: run.to(), start_time: run.end_time(), duration, ..run }];
        // Fixed obstacles on the return path cost at most `BLOCKED_RETURN_COST` in total, however many there are.
        let mut fixed_obstacle_cost = 0.0;
        self.traffic_cost(budget, |threat| match threat.obstacle {
            // The route planner will find a way round the target.
            obstacle if obstacle.is_avoided_by_plan => threat.cost(&run_on),
            obstacle if obstacle.is_moving() => threat.cost(return_path.trajectory.legs()),
            _ => match threat.cost(return_path.trajectory.legs()) {
                0.0 => 0.0,
                cost => {
                    let counted = cost.min(BLOCKED_RETURN_COST - fixed_obstacle_cost);
                    fixed_obstacle_cost += counted;
                    counted + threat.cost(&run_on)
                }
            },
        })
    }

    /// Sums `cost` over the threats. Returns `None` as soon as the sum reaches `budget`.
    fn traffic_cost(&self, budget: f64, mut cost: impl FnMut(&Threat) -> f64) -> Option<f64> {
        let within = |sum: f64| (sum < budget).then_some(sum);
        self.threats.iter().try_fold(within(0.0)?, |sum, threat| within(sum + cost(threat)))
    }
}
