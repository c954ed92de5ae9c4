//! The engine's state, and the order of work in one step.

use super::navigator::Navigator;
use super::{Advice, EngineEvent, EngineInputs, EngineOutputs, Instruction, PLAN_LATENCY};
use crate::autonomy::avoidance::AvoidanceFsm;
use crate::autonomy::failsafe::{ActuatorMonitor, Failsafe, PositionEstimator};
use crate::autonomy::route::{PlanRequest, ReplanTrigger};
use crate::autonomy::station::StationTrack;
use crate::autonomy::tracking::ContactTable;
use crate::autonomy::{AutonomySettings, Objective};
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Seconds, Vector};
use crate::tick::Tick;
use crate::vessel::{ContactId, CourseAndSpeed, Demand, DynamicState, Orders, Phase, Report, TimedState};

/// The avoidance state machine runs once in this many ticks, which is also the interval between recorded snapshots.
/// So each of its states appears in a `--track` file.
const TICKS_PER_DECISION: u64 = 5;

/// Own ship's state through the water in one tick, and the orders that she was given.
#[derive(Debug, Clone, Copy)]
pub(super) struct PreviousStep {
    pub state: DynamicState,
    pub orders: Orders,
}

/// The whole autonomy of own ship: tracker, navigator, collision avoidance and failsafes.
#[derive(Debug)]
pub struct Engine {
    pub(super) settings: AutonomySettings,
    pub(super) contacts: ContactTable,
    /// The station's motion as it was predicted in the last step.
    pub(super) station: Option<StationTrack>,
    pub(super) navigator: Navigator,
    pub(super) avoidance: AvoidanceFsm,
    /// The time of the plan request that is pending, if any.
    pub(super) plan_requested_at: Option<Seconds>,
    pub(super) previous_step: Option<PreviousStep>,
    pub(super) position_estimator: PositionEstimator,
    pub(super) actuators: ActuatorMonitor,
    pub(super) failsafes: Vec<Failsafe>,
    pub(super) is_aborted: bool,
    /// The operator's order, while the operator has the helm. Its course is a heading, with no allowance for current.
    pub(super) helm_order: Option<CourseAndSpeed>,
    /// The normal speed for the present detour, which is set when the detour begins.
    pub(super) nominal_speed: MetresPerSecond,
    /// The width of the water round own ship, at the last check.
    pub(super) width_of_water: Metres,
}

impl Engine {
    /// Creates an engine that has received `reports`. The first step expects the result of the returned request.
    pub fn start(
        settings: AutonomySettings,
        own: Option<DynamicState>,
        reports: &[Report],
    ) -> (Self, Option<PlanRequest>) {
        let mut engine = Self {
            contacts: ContactTable::default(),
            station: None,
            navigator: Navigator::new(settings.clone()),
            avoidance: AvoidanceFsm::new(settings.profile.local_planner()),
            settings,
            plan_requested_at: None,
            previous_step: None,
            position_estimator: PositionEstimator::default(),
            actuators: ActuatorMonitor::default(),
            failsafes: Vec::new(),
            is_aborted: false,
            helm_order: None,
            nominal_speed: 0.0,
            width_of_water: f64::INFINITY,
        };
        for report in reports {
            engine.contacts.update(report);
        }
        if let Some(own) = own {
            engine.measure_width_of_water(own.position);
        }
        engine.predict_station(own.map(|own| own.position), 0.0);
        let request = own.and_then(|state| engine.request_plan(TimedState { time: 0.0, state }, 0.0));
        (engine, request)
    }

    /// Runs one tick.
    pub fn step(&mut self, inputs: EngineInputs) -> EngineOutputs {
        let time = inputs.tick.time();
        let mut events = Vec::new();
        for instruction in inputs.instructions {
            self.apply_instruction(instruction);
        }
        for report in inputs.reports {
            self.contacts.update(report);
        }
        self.contacts.expire(time, inputs.lost);
        if let Some(result) = inputs.plan_result {
            self.plan_requested_at = None;
            self.navigator.adopt_plan(result, time, &mut events);
        }

        let through_water = self.estimate_own_state(inputs.own, time);
        self.predict_station(through_water.map(|own| own.position), time);
        let Some(through_water) = through_water else {
            return EngineOutputs { events, ..EngineOutputs::default() };
        };
        self.update_failsafes(time, &mut events);
        // Plans and contacts are over the ground, so only station keeping and the autopilot use the state through the water.
        let own = TimedState { time, state: through_water.over_ground(self.estimated_current()) };
        let station = self.station;
        if let Some((track, target)) = station.as_ref().zip(self.contacts.target()) {
            self.navigator.review_station(
                TimedState { time, state: through_water },
                track,
                target,
                &mut events,
            );
        }

        self.navigator.advance_waypoint(own.state.position, &mut events);
        if self.can_avoid()
            && (Self::avoidance_runs_at(inputs.tick) || self.navigator.phase() == Phase::Arrived)
        {
            self.avoid(&own, &through_water, station.as_ref(), &mut events);
        }

        let demand = self.demand(&own, &through_water, station.as_ref(), &mut events);
        let orders = self.orders(demand, &own.state, &through_water);
        self.previous_step = Some(PreviousStep { state: through_water, orders });

        let request = self.replan_if_needed(&own, station.as_ref(), demand, &mut events);
        EngineOutputs { orders, advice: self.advice(&own, demand), events, request }
    }

    /// Replaces the settings. Call it before the step whose inputs have the [`Instruction::Amend`].
    pub fn change_settings(&mut self, settings: AutonomySettings) {
        self.navigator.change_settings(settings.clone());
        if settings.profile != self.settings.profile {
            self.avoidance.planner = settings.profile.local_planner();
        }
        self.settings = settings;
        self.plan_requested_at = None;
    }

    /// The failsafes that are in force.
    pub fn failsafes(&self) -> &[Failsafe] {
        &self.failsafes
    }

    /// The estimated current, or zero if it is too weak to allow for.
    pub fn estimated_current(&self) -> Vector {
        self.position_estimator.current()
    }

    /// The heading and speed that the operator has ordered, while the operator has the helm.
    pub fn helm_order(&self) -> Option<CourseAndSpeed> {
        self.helm_order
    }

    /// Whether the avoidance state machine runs in this tick.
    pub fn avoidance_runs_at(tick: Tick) -> bool {
        tick.0 > 0 && tick.0.is_multiple_of(TICKS_PER_DECISION)
    }

    pub fn navigator(&self) -> &Navigator {
        &self.navigator
    }

    pub fn avoidance(&self) -> &AvoidanceFsm {
        &self.avoidance
    }

    pub fn contacts(&self) -> &ContactTable {
        &self.contacts
    }

    /// The station's motion, predicted from the tracker's estimate of the target.
    pub fn station(&self) -> Option<&StationTrack> {
        self.station.as_ref()
    }

    fn predict_station(&mut self, own: Option<Point>, now: Seconds) {
        self.station = match (&self.settings.objective, self.contacts.target()) {
            (&Objective::Station(station), Some(target)) => {
                Some(StationTrack::new(station, target, own, self.estimated_current(), &self.settings, now))
            }
            _ => None,
        };
    }

    fn apply_instruction(&mut self, instruction: &Instruction) {
        match *instruction {
            Instruction::Helm { heading_rad, speed_mps } => {
                self.helm_order =
                    Some(CourseAndSpeed { course: Angle::from_radians(heading_rad), speed: speed_mps });
                self.is_aborted = false;
            }
            Instruction::Abort => {
                self.helm_order = None;
                self.is_aborted = true;
            }
            Instruction::Auto => {
                self.helm_order = None;
                self.is_aborted = false;
            }
            Instruction::Replan => self.navigator.request_replan(ReplanTrigger::OperatorRequest),
            Instruction::Forget(number) => self.contacts.forget(ContactId::from_number(number)),
            Instruction::Amend(_) => {}
        }
    }

    /// The rate of turn and the speed to make. A helm order overrides a detour, which overrides the navigator.
    fn demand(
        &mut self,
        own: &TimedState,
        through_water: &DynamicState,
        station: Option<&StationTrack>,
        events: &mut Vec<EngineEvent>,
    ) -> Demand {
        let vessel = self.settings.vessel;
        if let Some(order) = self.helm_order {
            return Demand::new(vessel.yaw_rate_towards(through_water, order.course), order.speed);
        }
        let demand = match self.avoidance.detour {
            Some(detour) => Demand::new(vessel.yaw_rate_towards(&own.state, detour.heading), detour.speed),
            None if self.failsafes.contains(&Failsafe::NoPlan) => Demand::default(),
            None => self.navigator.steer(own, through_water, station, events),
        };
        let is_rudder_slow = self.failsafes.contains(&Failsafe::RudderSlow);
        demand.with_speed_limit(if is_rudder_slow { vessel.cruise_speed / 2.0 } else { f64::INFINITY })
    }

    /// The autopilot's rudder and thrust for `demand`.
    fn orders(&self, demand: Demand, over_ground: &DynamicState, through_water: &DynamicState) -> Orders {
        // The autopilot holds a speed through the water. A helm order, a stop and station keeping need no allowance
        // for current.
        let allowance =
            if demand.speed > 0.0 && self.helm_order.is_none() && self.navigator.keeper().is_none() {
                through_water.speed() - over_ground.speed()
            } else {
                0.0
            };
        let orders = self.settings.vessel.orders(through_water, demand.faster_by(allowance));
        self.actuators.with_recovery_test(orders, &self.settings.vessel, through_water)
    }

    fn advice(&self, own: &TimedState, demand: Demand) -> Option<Advice> {
        if !self.settings.is_advisory {
            return None;
        }
        match self.avoidance.detour {
            Some(detour) => Some(Advice::straight(detour.heading, detour.speed, &self.settings)),
            None => self.navigator.advise(own, demand),
        }
    }

    /// Requests a plan if the navigator needs one and no request is pending.
    fn replan_if_needed(
        &mut self,
        own: &TimedState,
        station: Option<&StationTrack>,
        demand: Demand,
        events: &mut Vec<EngineEvent>,
    ) -> Option<PlanRequest> {
        if self.plan_requested_at.is_some() {
            return None;
        }
        let trigger = self.navigator.replan_trigger(own, station)?;
        let request = self.request_plan(self.predict_plan_start(own, demand), own.time)?;
        events.push(EngineEvent::Replan(trigger));
        Some(request)
    }

    fn request_plan(&mut self, start: TimedState, now: Seconds) -> Option<PlanRequest> {
        let task = self.navigator.next_task(&start, self.station)?;
        self.plan_requested_at = Some(now);
        Some(PlanRequest {
            start,
            task,
            stopped: self.stopped_contacts(),
            keeps_to_starboard: self.settings.avoidance.colregs,
        })
    }

    /// Predicts own ship's state at the time when a plan that is requested now will take effect.
    fn predict_plan_start(&self, own: &TimedState, demand: Demand) -> TimedState {
        let vessel = &self.settings.vessel;
        let mut state = own.state;
        for _ in 0..PLAN_LATENCY {
            state = vessel.advance(&state, vessel.orders(&state, demand), Tick::LENGTH);
        }
        TimedState { time: own.time + Tick(PLAN_LATENCY).time(), state }
    }
}
