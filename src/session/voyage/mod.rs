//! The part of a running mission that is at sea: the world, the engine and the planner, joined tick by tick.

mod directing;
mod environment;
mod inspection;
mod view;

use std::io;
use std::sync::Arc;
use std::time::Instant;

use self::environment::{Environment, Measurements};
use super::alarms::AlarmCause;
use super::event_log::EventLog;
use super::planner_thread::{PlannerThread, planner};
use super::timings::Layers;
use crate::autonomy::avoidance::Obstacle;
use crate::autonomy::engine::{Advice, Engine, Inputs, Instruction, PLAN_LATENCY};
use crate::autonomy::failsafe::Failsafe;
use crate::autonomy::route::{PlanOutcome, ReplanTrigger};
use crate::chart::Ground;
use crate::formats::tracks::BEACON;
use crate::geometry::Seconds;
use crate::links::{LiveInputs, OpenLinks, SteeringIntent, is_live};
use crate::mission::{AmendedSource, Mission, MissionSource, Voyage};
use crate::recording::{Decision, EngineStep, PlanSummary, Record};
use crate::sim::evaluation::VoyageEvaluator;
use crate::tick::Tick;
use crate::vessel::{FixState, Orders, Phase};
use crate::view::{Ending, LogEntry, LogTopic, PlanView, RecentEntries, Scene, Trails, VesselView};

pub struct VoyageRunner {
    pub evaluator: VoyageEvaluator,
    pub layers: Layers,
    pub replans: usize,
    /// What own ship does until the next tick.
    pub orders: Orders,
    /// The voyage with its settings as they have been changed. It lists only the vessels that it began with.
    voyage: Arc<Voyage>,
    tick: Tick,
    environment: Environment,
    advice: Option<Advice>,
    is_motion_known: bool,
    /// What the engine was started with, until it has been recorded.
    start: Option<EngineStep>,
    engine: Engine,
    briefing: AmendedSource,
    /// For the engine's next step.
    instructions: Vec<Instruction>,
    /// The cause of the plan that is awaited.
    trigger: Option<ReplanTrigger>,
    scene: Arc<Scene>,
    plan: Option<Arc<PlanView>>,
    transitions: RecentEntries,
    trails: Trails,
    worker: PlannerThread,
    /// The tick at which the plan that has been asked for takes effect, and the plan once it has come.
    awaited: Option<(Tick, Option<PlanOutcome>)>,
}

impl VoyageRunner {
    /// `None` if the mission is only a deck.
    pub fn of(mission: &Mission) -> io::Result<Option<Self>> {
        mission.voyage.as_ref().map(|voyage| Self::new(voyage, &mission.source)).transpose()
    }

    fn new(voyage: &Arc<Voyage>, dossier: &MissionSource) -> io::Result<Self> {
        let mut environment = Environment::new(voyage, dossier.seed);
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
        let worker = PlannerThread::spawn(&voyage.autonomy)?;
        // A simulation's clock starts with the first plan in hand.
        let awaited = request.map(|request| {
            worker.ask(request);
            (Tick::default(), None)
        });
        let mut layers = Layers::default();
        layers.chart.push(voyage.chart_time);
        Ok(Self {
            evaluator: VoyageEvaluator::default(),
            layers,
            replans: 0,
            voyage: voyage.clone(),
            tick: Tick::default(),
            environment,
            advice: None,
            is_motion_known: true,
            start: Some(start),
            engine,
            briefing: AmendedSource::new(dossier, voyage.frame),
            instructions: Vec::new(),
            trigger: None,
            scene: Arc::new(view::scene(voyage)),
            plan: None,
            transitions: RecentEntries::default(),
            trails: Trails::default(),
            orders: Orders::default(),
            worker,
            awaited,
        })
    }

    /// Whether a plan that is due has not been received.
    pub fn lacks_plan(&self) -> bool {
        matches!(self.awaited, Some((due, None)) if due <= self.tick)
    }

    /// `None` if the planner's thread has died.
    pub async fn receive_plan(&mut self) -> Option<()> {
        let planned = self.worker.answers.recv().await?;
        self.awaited.as_mut()?.1 = Some(planned);
        Some(())
    }

    /// Has the engine give this tick's orders.
    pub fn decide(&mut self, mut heard: LiveInputs, journal: &mut EventLog) {
        let tick = self.tick;
        if let Some(start) = self.start.take() {
            journal.files.add(Record::Step(start));
        }
        match &mut self.environment {
            Environment::Live { .. } => self.is_motion_known = heard.is_own_motion_known,
            Environment::Simulated(world) => {
                for fault in world.faults.expire(tick) {
                    journal.tell(tick, format!("ended: {fault}"));
                }
            }
        }
        let instructions = std::mem::take(&mut self.instructions);
        let Measurements { own, reports } = self.environment.measure(&mut heard, &self.voyage, tick);
        let lost = heard.lost;
        let (answer, effort) = self.take_answer().map(|planned| (planned.result, planned.stats)).unzip();
        let plan = answer.as_ref().map(PlanSummary::of);

        let stepping = Instant::now();
        let outputs = self.engine.step(Inputs {
            tick,
            own,
            reports: &reports,
            lost: &lost,
            instructions: &instructions,
            answer,
        });
        if Engine::decides_at(tick) {
            self.layers.avoid.push(stepping.elapsed());
        }

        let decision = Some(Decision::new(plan, &self.engine, &outputs));
        journal.files.add(Record::Step(EngineStep { tick, own, reports, lost, instructions, decision }));
        (self.orders, self.advice) = (outputs.orders, outputs.advice);

        if let Some(request) = outputs.request {
            self.worker.ask(request);
            let injected = self.environment.simulation().and_then(|world| world.faults.plan_latency());
            let latency = injected.map_or(PLAN_LATENCY, |latency| Tick::at(latency).0);
            self.awaited = Some((tick.after(latency), None));
            self.replans += usize::from(!self.layers.plan.is_empty());
        }
        for event in outputs.events {
            let details = self.details(&event, effort.as_ref());
            let entry = journal.enter(LogEntry { details, ..inspection::log_entry(&event, tick) });
            if entry.topic == LogTopic::Transition {
                self.transitions.push(entry);
            }
        }
    }

    /// Gives the accident that ends the whole mission, if there is one.
    pub fn observe(&mut self, limit: Seconds, journal: &mut EventLog) -> Option<Ending> {
        let first_time = self.evaluator.time_to_station.is_none();
        let now = self.tick.time();
        let live_target = self.engine.contacts().target().filter(|target| is_live(target.id, &self.voyage));
        let truth =
            self.environment.truth(&self.voyage, now, live_target.map(|target| target.motion.at(now)));
        let accident = self.evaluator.observe(&truth, self.engine.navigator().dead_end(), limit);
        if first_time && self.evaluator.time_to_station.is_some() {
            journal.tell(self.tick, "on station".into());
        }
        accident
    }

    pub fn advance(&mut self) {
        self.tick = self.tick.after(1);
        self.environment.advance(self.orders, &self.voyage, self.tick);
    }

    /// Makes a recorded or live own ship a simulated one.
    pub fn take_helm(&mut self) {
        self.environment.take_helm(&self.voyage);
    }

    /// Sends this tick's output to the autopilot and to the `[emit]` link.
    pub fn send_to(&self, links: &mut OpenLinks) {
        let frame = &self.voyage.frame;
        links.emit(frame, self.tick, || self.environment.emission(&self.voyage, self.tick.time()));
        links.steer(self.environment.own(), self.intent(), frame, self.tick);
    }

    /// The avoidance state and the phase, by the names that expectations give them.
    pub fn states(&self) -> [&'static str; 2] {
        [self.engine.avoidance().state.code(), self.engine.navigator().phase().name()]
    }

    fn intent(&self) -> SteeringIntent {
        let navigator = self.engine.navigator();
        let cause = match (self.advice, navigator.no_route) {
            (_, Some(hindrance)) => hindrance.to_string(),
            _ if self.engine.avoidance().has_no_safe_heading() => "no heading is safe".into(),
            _ if let Some(halt) = self.engine.failsafes().iter().find(|response| response.halts()) => {
                halt.to_string()
            }
            _ if navigator.phase() == Phase::Watching => "the mission has no goal".into(),
            (None, _) => "none has been made".into(),
            _ if navigator.phase() == Phase::Arrived => return SteeringIntent::Arrived,
            _ if navigator.phase() == Phase::Waiting => "she must stop".into(),
            _ if self.engine.avoidance().detour.is_some_and(|detour| detour.speed == 0.0) => {
                "she must stop".into()
            }
            (Some(advice), _) if navigator.phase() == Phase::Planning => return SteeringIntent::Wait(advice),
            (Some(advice), _) => return SteeringIntent::Steer(advice),
        };
        SteeringIntent::Unsafe(cause)
    }

    pub fn alarm_causes(&self) -> impl Iterator<Item = AlarmCause> {
        let own = self.environment.own();
        let is_simulated = self.environment.is_own_simulated();
        let waters = &self.voyage.autonomy.waters;
        let faults = [
            self.engine.avoidance().has_no_safe_heading().then_some(AlarmCause::NoSafeHeading),
            self.engine.navigator().no_route.map(AlarmCause::NoRoute),
            matches!(own.fix, FixState::Lost(_)).then_some(AlarmCause::NoFix),
            own.known().filter(|_| !is_simulated).and_then(|own| match waters.ground(own.position) {
                Ground::Water => None,
                Ground::Hazard(kind) => Some(AlarmCause::InHazard(kind)),
                Ground::OffChart => Some(AlarmCause::OffChart),
            }),
        ];
        let responses =
            self.engine.failsafes().iter().copied().filter(|&response| response != Failsafe::Aborted);
        let is_approaching = self.engine.navigator().phase() == Phase::Approach;
        // A real ship lies alongside others for days, and is in no danger from them.
        let is_stirring = move |vessel: &VesselView| {
            is_simulated
                || vessel.info.name.starts_with(BEACON)
                || Obstacle::is_making_way(vessel.motion.speed.max(own.state.speed()))
        };
        let vessels = self.engine.contacts().iter().map(|contact| self.vessel(contact)).filter(is_stirring);
        vessels
            .map(move |vessel| AlarmCause::contact(vessel, is_approaching))
            .chain(faults)
            .flatten()
            .chain(responses.map(AlarmCause::Response))
    }

    /// The plan that takes effect in this tick. A live mission takes one that is late as soon as it comes.
    fn take_answer(&mut self) -> Option<PlanOutcome> {
        let (_, planned) = self.awaited.as_mut().filter(|(due, _)| *due <= self.tick)?;
        let planned = planned.take().or_else(|| self.worker.answers.try_recv().ok())?;
        self.awaited = None;
        self.note_plan(&planned);
        Some(planned)
    }

    fn note_plan(&mut self, PlanOutcome { result, stats: effort }: &PlanOutcome) {
        self.layers.search.push(effort.search);
        self.layers.iterate.push(effort.iterate);
        self.layers.refine.push(effort.refine);
        self.layers.plan.push(effort.total());
        if let Ok(plan) = result {
            self.plan = Some(Arc::new(view::plan(plan, self.tick)));
        }
    }
}

/// The plan with which `voyage` would begin. `None` if own ship or the target has not been reported by then.
pub fn plan_once(voyage: &Voyage, seed: u64) -> Option<PlanOutcome> {
    let Measurements { own, reports } = Environment::new(voyage, seed).first_measurements(voyage);
    let (_, request) = Engine::start(voyage.autonomy.clone(), own, &reports);
    Some(planner(&voyage.autonomy).plan(&request?))
}
