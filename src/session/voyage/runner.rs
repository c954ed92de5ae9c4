//! Steps a voyage: passes measurements to the engine, plan requests to the planner, and orders to own ship.

use std::io;
use std::sync::Arc;
use std::time::Instant;

use super::environment::{Environment, Measurements};
use super::{log_entries, scene};
use crate::autonomy::engine::{Advice, Engine, EngineEvent, EngineInputs, Instruction, PLAN_LATENCY};
use crate::autonomy::route::{PlanOutcome, PlanRequest, PlanStats, ReplanTrigger};
use crate::geometry::{Angle, Seconds};
use crate::links::{LiveInputs, is_live};
use crate::mission::{AmendedSource, Mission, MissionSource, Voyage};
use crate::recording::{EngineDecision, EngineStep, OutputRecord, PlanSummary};
use crate::session::event_log::EventLog;
use crate::session::planner_thread::{PlannerThread, new_planner};
use crate::session::timings::VoyageTimings;
use crate::sim::evaluation::VoyageEvaluator;
use crate::tick::Tick;
use crate::vessel::Orders;
use crate::view::{Ending, LogEntry, LogTopic, PlanView, RecentEntries, TrailHistory, VoyageScene};

/// A running voyage. In each tick the session calls `decide`, `evaluate` and `advance`, in that order.
pub struct VoyageRunner {
    pub evaluator: VoyageEvaluator,
    pub timings: VoyageTimings,
    /// The number of plans requested after the first.
    pub replans: usize,
    /// The rudder and thrust that own ship uses until the next tick.
    pub orders: Orders,

    /// The voyage's current settings. Its vessels are the initial ones; `environment` has the current ones.
    pub(super) voyage: Arc<Voyage>,
    /// The mission's text and the changes made to it so far, from which `voyage` is reloaded.
    pub(super) amended_source: AmendedSource,
    pub(super) tick: Tick,
    pub(super) environment: Environment,
    /// Whether a live own ship's course and speed are known.
    pub(super) is_own_motion_known: bool,

    pub(super) engine: Engine,
    /// The inputs that the engine was started with. The first tick records them.
    unrecorded_start: Option<EngineStep>,
    /// The instructions for the engine's next step.
    pub(super) instructions: Vec<Instruction>,
    /// The course and speed that the engine advises for a real own ship.
    pub(super) advice: Option<Advice>,

    pub(super) planner: PlannerThread,
    pub(super) pending_plan: Option<RequestedPlan>,
    /// Why the latest replan was requested.
    replan_trigger: Option<ReplanTrigger>,

    // The remaining fields are only for displays.
    pub(super) scene: Arc<VoyageScene>,
    pub(super) plan_view: Option<Arc<PlanView>>,
    pub(super) transitions: RecentEntries,
    pub(super) trails: TrailHistory,
}

/// A plan that has been requested and has not taken effect yet.
pub(super) struct RequestedPlan {
    /// The tick at which the plan takes effect.
    due: Tick,
    /// `None` until the planner's answer has been received.
    outcome: Option<PlanOutcome>,
}

impl VoyageRunner {
    /// Returns `None` if the mission is only a deck.
    pub fn for_mission(mission: &Mission) -> io::Result<Option<Self>> {
        mission.voyage.as_ref().map(|voyage| Self::new(voyage, &mission.source)).transpose()
    }

    fn new(voyage: &Arc<Voyage>, source: &MissionSource) -> io::Result<Self> {
        let mut environment = Environment::new(voyage, source.seed);
        let Measurements { own, reports } = environment.first_measurements(voyage);
        let start = EngineStep {
            tick: Tick::default(),
            own,
            reports,
            lost: Vec::new(),
            instructions: Vec::new(),
            decision: None,
        };
        let (engine, request) = Engine::start(voyage.autonomy.clone(), start.own, &start.reports);
        let planner = PlannerThread::spawn(&voyage.autonomy)?;
        let mut pending_plan = None;
        if let Some(request) = request {
            planner.request(request);
            // The first plan is due at once, so a simulation's clock does not start without it.
            pending_plan = Some(RequestedPlan { due: Tick::default(), outcome: None });
        }
        let mut timings = VoyageTimings::default();
        timings.chart.push(voyage.chart_load_time);
        Ok(Self {
            evaluator: VoyageEvaluator::default(),
            timings,
            replans: 0,
            orders: Orders::default(),
            voyage: voyage.clone(),
            amended_source: AmendedSource::new(source, voyage.frame),
            tick: Tick::default(),
            environment,
            is_own_motion_known: true,
            engine,
            unrecorded_start: Some(start),
            instructions: Vec::new(),
            advice: None,
            planner,
            pending_plan,
            replan_trigger: None,
            scene: Arc::new(scene::scene(voyage)),
            plan_view: None,
            transitions: RecentEntries::default(),
            trails: TrailHistory::default(),
        })
    }

    /// Takes this tick's measurements, steps the engine, keeps its orders, and records the step.
    pub fn decide(&mut self, mut live: LiveInputs, log: &mut EventLog) {
        let tick = self.tick;
        if let Some(start) = self.unrecorded_start.take() {
            log.files.add(OutputRecord::Step(start));
        }
        match &mut self.environment {
            Environment::Live { .. } => self.is_own_motion_known = live.is_own_motion_known,
            Environment::Simulated(world) => {
                for fault in world.faults.expire(tick) {
                    log.info(tick, format!("ended: {fault}"));
                }
            }
        }
        let instructions = std::mem::take(&mut self.instructions);
        let Measurements { own, reports } = self.environment.measure(&mut live, &self.voyage, tick);
        let lost = live.lost;
        let (plan_result, plan_stats) =
            self.take_due_plan().map(|outcome| (outcome.result, outcome.stats)).unzip();
        let plan_summary = plan_result.as_ref().map(PlanSummary::from_result);

        let began = Instant::now();
        let outputs = self.engine.step(EngineInputs {
            tick,
            own,
            reports: &reports,
            lost: &lost,
            instructions: &instructions,
            plan_result,
        });
        if Engine::avoidance_runs_at(tick) {
            self.timings.avoid.push(began.elapsed());
        }

        let decision = Some(EngineDecision::new(plan_summary, &self.engine, &outputs));
        log.files.add(OutputRecord::Step(EngineStep { tick, own, reports, lost, instructions, decision }));
        self.orders = outputs.orders;
        self.advice = outputs.advice;
        if let Some(request) = outputs.request {
            self.request_plan(request);
        }
        for event in outputs.events {
            self.log_event(&event, plan_stats.as_ref(), log);
        }
    }

    /// Evaluates this tick on the true positions. Returns a collision or a grounding, if there is one.
    pub fn evaluate(&mut self, time_limit: Seconds, log: &mut EventLog) -> Option<Ending> {
        let had_reached_station = self.evaluator.time_to_station.is_some();
        let now = self.tick.time();
        let live_target = self.engine.contacts().target().filter(|target| is_live(target.id, &self.voyage));
        let truth =
            self.environment.truth(&self.voyage, now, live_target.map(|target| target.motion.at(now)));
        let accident =
            self.evaluator.observe(&truth, self.engine.navigator().confirmed_no_route(), time_limit);
        if !had_reached_station && self.evaluator.time_to_station.is_some() {
            log.info(self.tick, "on station".into());
        }
        accident
    }

    /// Moves the clock and a simulated or recorded own ship to the next tick.
    pub fn advance(&mut self) {
        self.tick = self.tick.after(1);
        self.environment.advance(self.orders, &self.voyage, self.tick);
    }

    /// Makes a recorded or live own ship a simulated one, which obeys the engine's orders.
    pub fn simulate_own_ship(&mut self) {
        self.environment.simulate_own_ship(&self.voyage);
    }

    /// The current avoidance state and phase, by the names that `[expect]` uses.
    pub fn state_names(&self) -> [&'static str; 2] {
        [self.engine.avoidance().state.code(), self.engine.navigator().phase().name()]
    }

    /// Whether a plan is due and has not been received.
    pub fn is_plan_overdue(&self) -> bool {
        self.pending_plan
            .as_ref()
            .is_some_and(|pending| pending.outcome.is_none() && pending.due <= self.tick)
    }

    /// Waits for the pending plan. Returns `None` if the planner's thread has died.
    pub async fn receive_plan(&mut self) -> Option<()> {
        let outcome = self.planner.outcomes.recv().await?;
        self.pending_plan.as_mut()?.outcome = Some(outcome);
        Some(())
    }

    /// Requests a plan. It is due a fixed number of ticks later, so that the computer's speed cannot change a run.
    fn request_plan(&mut self, request: PlanRequest) {
        self.planner.request(request);
        let injected_latency = self.environment.simulation().and_then(|world| world.faults.plan_latency());
        let latency = injected_latency.map_or(PLAN_LATENCY, |latency| Tick::at(latency).0);
        self.pending_plan = Some(RequestedPlan { due: self.tick.after(latency), outcome: None });
        let has_planned_before = !self.timings.plan.is_empty();
        self.replans += usize::from(has_planned_before);
    }

    /// The plan that takes effect in this tick. A live mission takes a late plan as soon as it arrives.
    fn take_due_plan(&mut self) -> Option<PlanOutcome> {
        let pending = self.pending_plan.as_mut().filter(|pending| pending.due <= self.tick)?;
        let outcome = pending.outcome.take().or_else(|| self.planner.outcomes.try_recv().ok())?;
        self.pending_plan = None;
        self.timings.add_plan(&outcome.stats);
        if let Ok(plan) = &outcome.result {
            self.plan_view = Some(Arc::new(scene::plan_view(plan, self.tick)));
        }
        Some(outcome)
    }

    /// Logs an event of the engine, with its details for the inspector.
    ///
    /// `plan_stats` belongs to the plan that has taken effect in this tick, if one has.
    fn log_event(&mut self, event: &EngineEvent, plan_stats: Option<&PlanStats>, log: &mut EventLog) {
        let details = match (event, plan_stats) {
            (EngineEvent::Avoidance(transition), _) => {
                transition.details(|direction| self.format_bearing(direction))
            }
            (EngineEvent::Replan(trigger), _) => {
                self.replan_trigger = Some(*trigger);
                log_entries::replan_details(*trigger)
            }
            (EngineEvent::Planned { .. }, Some(stats)) => {
                log_entries::plan_details(self.replan_trigger, stats)
            }
            _ => Vec::new(),
        };
        let entry = log.add_entry(LogEntry { details, ..log_entries::entry(event, self.tick) });
        if entry.topic == LogTopic::Transition {
            self.transitions.push(entry);
        }
    }

    /// Formats a direction at own ship's position as whole true degrees, such as `045`.
    pub(super) fn format_bearing(&self, direction: Angle) -> String {
        let degrees = self.voyage.frame.true_degrees(self.environment.own().state.position, direction);
        format!("{:03}", degrees.round() as u32 % 360)
    }
}

/// The first plan of `voyage`. Returns `None` if own ship or the target has not been reported at time zero.
pub fn plan_once(voyage: &Voyage, seed: u64) -> Option<PlanOutcome> {
    let Measurements { own, reports } = Environment::new(voyage, seed).first_measurements(voyage);
    let (_, request) = Engine::start(voyage.autonomy.clone(), own, &reports);
    Some(new_planner(&voyage.autonomy).plan(&request?))
}
