//! The sequence planner's decision: when to search, when to keep the present manoeuvre, and when a detour ends.

use std::sync::Arc;

use super::assessment::ThreatAssessment;
use super::cost::{Baseline, Cost, CostModel, WAITING_COST};
use super::encounters::EncounterTable;
use super::guidance::RouteGeometry;
use super::manoeuvre::{Manoeuvre, Order};
use super::options::Options;
use super::search::{Candidate, cheapest_manoeuvre, tuned};
use super::threat::{ConflictThreshold, Threat};
use crate::autonomy::avoidance::trajectory::Trajectory;
use crate::autonomy::avoidance::{Decision, Detour, LocalPlanner, Proposal, Situation};
use crate::autonomy::sea_room::{CLEARANCE_SHARES, has_room_to_turn};
use crate::geometry::{Angle, Seconds};
use crate::vessel::{ContactId, CourseAndSpeed, Role};

/// While the risk does not grow, the search is repeated at this interval, in horizons.
const SEARCH_INTERVAL: f64 = 0.15;
/// The durations of the present orders are tuned at this interval, in horizons.
const TUNING_INTERVAL: f64 = 0.02;
/// A detour must also resolve the encounters whose conflicts come within this many horizons.
const ENGAGEMENT_HORIZONS: f64 = 1.5;
/// The search is repeated early if the risk has grown by this much, plus this share.
const RISK_GROWTH: f64 = 0.2;
const RISK_GROWTH_SHARE: f64 = 0.15;
/// The cost of switching from the present order to another. It stops sensor noise from causing switches.
const SWITCH_COST: f64 = 0.06;
/// The cost of switching during a COLREGs encounter, when a switch could confuse the other vessel.
const SWITCH_COST_IN_ENCOUNTER: f64 = 0.2;
/// Switching before own ship has had time to turn multiplies that cost by this.
const SWITCH_IN_TURN_FACTOR: f64 = 3.0;
/// The extra cost of switching to the other side of the way to the goal.
const SWITCH_SIDE_COST: f64 = 0.5;
/// Switching also costs this share of the present risk. This matters when every manoeuvre has a high cost.
const SWITCH_RISK_SHARE: f64 = 0.15;
/// An order within this angle of the way to the goal is on neither side of it.
const NO_SIDE: Angle = Angle::from_degrees(3.0);

/// The last search, and the risk of what it chose.
#[derive(Debug, Clone, Copy)]
struct Review {
    time: Seconds,
    risk: f64,
}

impl Review {
    fn is_due(self, model: &CostModel, cost: Cost) -> bool {
        let age = model.situation.own.time - self.time;
        let has_risk_grown = cost.risk > RISK_GROWTH + (1.0 + RISK_GROWTH_SHARE) * self.risk;
        age >= SEARCH_INTERVAL * model.horizon
            || (has_risk_grown && age >= model.situation.vessel.characteristics.response_time / 4.0)
    }
}

/// The detour that own ship is on.
#[derive(Debug)]
struct ActiveDetour {
    manoeuvre: Manoeuvre,
    /// The contact that the detour avoids.
    cause: Arc<str>,
    /// Given until own ship's action has become noticeable.
    baseline: Option<Baseline>,
    /// The order that the state machine was last given, and the mission time of that.
    announced: Option<(Order, Seconds)>,
    tuned_at: Seconds,
    /// The mission time before which the detour does not end.
    earliest_end: Seconds,
}

/// The default local planner.
#[derive(Debug, Default)]
pub struct SequencePlanner {
    encounters: EncounterTable,
    active: Option<ActiveDetour>,
    review: Option<Review>,
    /// The mission time of the present decision.
    now: Seconds,
    /// The mission time at which the last detour ended, and the least duration that it had.
    last_detour: Option<(Seconds, Seconds)>,
}

impl LocalPlanner for SequencePlanner {
    fn decide(&mut self, situation: &Situation, detour: Option<&Detour>) -> Decision {
        self.now = situation.own.time;
        if detour.is_none() && self.active.take().is_some() {
            self.review = None;
        }
        let route = RouteGeometry::new(&situation.goal.points);
        let assessment = ThreatAssessment::new(situation, &route, &mut self.encounters, detour.is_some());
        let blocked = assessment.blocked_arcs(situation);
        let proposal = self.propose(situation, &route, assessment, detour);
        Decision {
            correction: proposal.as_ref().map(|proposal| proposal.best),
            proposal,
            blocked,
            new_encounters: std::mem::take(&mut self.encounters.begun),
        }
    }

    fn commit(&mut self) {
        if let Some(active) = &mut self.active {
            active.announced = Some((active.manoeuvre.order(), self.now));
        }
    }

    fn role(&self, id: ContactId) -> Option<Role> {
        self.encounters.role(id)
    }

    fn makes_distinct_alterations(&self) -> bool {
        true
    }
}

impl SequencePlanner {
    /// Proposes the order to carry out. Returns `None` if own ship should follow her plan.
    fn propose(
        &mut self,
        situation: &Situation,
        route: &RouteGeometry,
        assessment: ThreatAssessment,
        detour: Option<&Detour>,
    ) -> Option<Proposal> {
        let ThreatAssessment { mut threats, blocker_count, intended } = assessment;
        if blocker_count == 0 && self.active.is_none() {
            self.review = None;
            return None;
        }
        // One manoeuvre must suit the encounters that come soon after, in which own ship need not act yet.
        for (index, threat) in threats.iter_mut().enumerate() {
            let is_soon = |time| time < ENGAGEMENT_HORIZONS * threat.horizon;
            if index < blocker_count
                || self.is_cause_without_rules(situation, threat)
                || (threat.duties.role.is_some()
                    && threat.first_violation(&intended, ConflictThreshold::Warning).is_some_and(is_soon))
            {
                self.encounters.engage(threat);
            }
        }
        let blockers = &threats[..blocker_count];
        let own = &situation.own.state;
        let baseline = match &mut self.active {
            Some(active) => {
                active.baseline.take_if(|before| {
                    before.is_noticeably_turned(own.heading) || before.is_noticeably_slowed(own.speed())
                });
                active.baseline
            }
            None => (!situation.is_escorting
                && blockers.iter().any(|threat| threat.duties.must_be_noticeable))
            .then(|| Baseline(CourseAndSpeed { course: own.heading, speed: own.speed() })),
        };
        let model = CostModel::new(situation, route, &threats, baseline);
        let blocker = blockers.first().map(|threat| threat.obstacle.name.clone());
        let (cost, has_step_ended) = match self.active.take() {
            Some(active) => self.continue_detour(&model, &intended, active, blocker)?,
            None => (self.begin_detour(&model, &intended, blocker?, baseline)?, false),
        };

        let active = self.active.as_ref()?;
        let best = detour_for(&model, &active.manoeuvre, cost);
        let order = active.manoeuvre.order();
        let is_new =
            order != Order::RESUME && active.announced.is_some_and(|(announced, _)| announced != order);
        let goal = situation.goal_bearing();
        let is_nearer_goal =
            detour.is_some_and(|detour| best.heading.abs_diff(goal) < detour.heading.abs_diff(goal));
        Some(Proposal {
            blocker: active.cause.clone(),
            best,
            at_buffer: is_new && has_step_ended,
            best_differs: is_new && !has_step_ended && !is_nearer_goal,
            best_is_nearer_goal: is_new && !has_step_ended && is_nearer_goal,
        })
    }

    /// Whether the present detour is for this moving contact, and no COLREGs encounter keeps track of her.
    fn is_cause_without_rules(&self, situation: &Situation, threat: &Threat) -> bool {
        let obstacle = threat.obstacle;
        !situation.settings.colregs
            && obstacle.is_moving()
            && !obstacle.is_avoided_by_plan
            && self.active.as_ref().is_some_and(|active| active.cause == obstacle.name)
    }

    /// Begins a detour if one is cheaper than holding on, and returns its cost.
    fn begin_detour(
        &mut self,
        model: &CostModel,
        intended: &Trajectory,
        cause: Arc<str>,
        baseline: Option<Baseline>,
    ) -> Option<Cost> {
        let holding_on = model.of_holding_on(intended);
        if self.review.is_some_and(|review| !review.is_due(model, holding_on)) {
            return None;
        }
        let found = cheapest_manoeuvre(
            model,
            &Options::new(model, intended, Order::RESUME),
            |_| 0.0,
            holding_on.total,
        );
        self.review =
            Some(Review { time: self.now, risk: found.as_ref().map_or(holding_on, |found| found.cost).risk });
        let Candidate { manoeuvre, cost } = found?;
        // If the plan made after the last detour is blocked at once, it differs from the simulated return. This detour
        // then lasts longer, so that the next plan starts from a better position.
        let default_duration = 2.0 * model.situation.vessel.characteristics.response_time;
        let min_duration = match self.last_detour {
            Some((end, duration)) if self.now - end < default_duration => {
                (2.0 * duration).min(model.horizon / 2.0)
            }
            _ => default_duration,
        };
        self.last_detour = Some((self.now, min_duration));
        self.active = Some(ActiveDetour {
            manoeuvre,
            cause,
            baseline,
            announced: None,
            tuned_at: self.now,
            earliest_end: self.now + min_duration,
        });
        Some(cost)
    }

    /// Reviews the present manoeuvre. Returns its cost and whether one of its steps has just ended, or `None` if the
    /// detour is over.
    fn continue_detour(
        &mut self,
        model: &CostModel,
        intended: &Trajectory,
        mut active: ActiveDetour,
        blocker: Option<Arc<str>>,
    ) -> Option<(Cost, bool)> {
        let now = self.now;
        let order_before = active.manoeuvre.order();
        active.manoeuvre.drop_finished_steps(now);
        let mut best = Candidate {
            cost: model.evaluate(&active.manoeuvre, 0.0, f64::INFINITY)?,
            manoeuvre: active.manoeuvre.clone(),
        };
        let vessel = model.situation.vessel;
        let is_in_turn = active.announced.is_none_or(|(order, time)| {
            order == active.manoeuvre.order() && now - time < vessel.turn_radius / vessel.cruise_speed
        });
        let is_search_due = |cost| self.review.is_none_or(|review| review.is_due(model, cost));
        if now - active.tuned_at >= TUNING_INTERVAL * model.horizon || is_search_due(best.cost) {
            // An order that is cut short before own ship has turned would only confuse other vessels.
            best = tuned(model, best, 0.0, usize::from(is_in_turn));
            active.tuned_at = now;
        }
        let mut has_step_ended = best.manoeuvre.order() != order_before;
        if is_search_due(best.cost) {
            let switch_cost = switch_cost(model, &best, is_in_turn);
            if let Some(found) = cheapest_manoeuvre(
                model,
                &Options::new(model, intended, best.manoeuvre.order()),
                switch_cost,
                best.cost.total,
            ) {
                best = found;
                has_step_ended = false;
                active.cause = blocker.unwrap_or(active.cause);
            }
            self.review = Some(Review { time: now, risk: best.cost.risk });
        }
        if let Some(review) = &mut self.review {
            review.risk = review.risk.min(best.cost.risk);
        }
        if let Some((end, _)) = &mut self.last_detour {
            *end = now;
        }
        if best.manoeuvre.steps.is_empty() && now >= active.earliest_end && can_hand_back(model) {
            return None;
        }
        self.active = Some(ActiveDetour { manoeuvre: best.manoeuvre, ..active });
        Some((best.cost, has_step_ended))
    }
}

/// The cost of switching from the `present` manoeuvre to another first order.
fn switch_cost<'a>(
    model: &'a CostModel,
    present: &Candidate,
    is_in_turn: bool,
) -> impl Fn(Order) -> f64 + use<'a> {
    let start = &model.root().rollout;
    let wanted = start.command_for(Order::RESUME).course;
    let side = move |order| {
        let swing = wanted.turn_to(start.command_for(order).course);
        if swing.abs() < NO_SIDE { 0.0 } else { swing.radians().signum() }
    };
    let present_order = present.manoeuvre.order();
    let present_side = side(present_order);
    let cost = if model.is_in_encounter() { SWITCH_COST_IN_ENCOUNTER } else { SWITCH_COST }
        * if is_in_turn { SWITCH_IN_TURN_FACTOR } else { 1.0 }
        + SWITCH_RISK_SHARE * present.cost.risk;
    move |order| match order == present_order {
        true => 0.0,
        false => cost + SWITCH_SIDE_COST * f64::from(side(order) * present_side < 0.0),
    }
}

/// Whether the navigator can take over: own ship has resumed, and is clear enough of land for the route planner.
fn can_hand_back(model: &CostModel) -> bool {
    let Situation { own, waters, vessel, is_escorting, .. } = *model.situation;
    let mut rollout = model.root().rollout.clone();
    rollout.resume(model.horizon);
    let margin = CLEARANCE_SHARES[1] * waters.clearance();
    // A new plan that begins in a turn may overshoot, and so break a rule against turning to port.
    let is_steady = model.base_course().is_none() || model.root().rollout.is_steady_on(Order::RESUME);
    // Station keeping steers better than the simulated return does, but cannot find a way past land.
    (is_escorting && has_room_to_turn(own.state.pose(), waters, vessel, margin))
        || (rollout.legs().is_empty() && is_steady && waters.is_clear(own.state.position, margin))
}

/// The course and speed that carry out the first order now. The buffer waypoint is where that order ends.
fn detour_for(model: &CostModel, manoeuvre: &Manoeuvre, cost: Cost) -> Detour {
    let Situation { own, settings, .. } = *model.situation;
    let mut rollout = model.root().rollout.clone();
    let order = manoeuvre.order();
    let command = rollout.command_for(order);
    let buffer = match manoeuvre.steps.first() {
        Some(step) => {
            rollout.carry_out(step, model.horizon);
            rollout.state.position
        }
        None => own.state.position + command.course.unit() * settings.buffer_distance,
    };
    let is_waiting = order == Order::STOP && cost.risk >= WAITING_COST;
    Detour {
        buffer,
        heading: command.course,
        speed: command.speed,
        is_last_resort: cost.is_dangerous || is_waiting,
    }
}
