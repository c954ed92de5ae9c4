//! One simulated mission: the world, the engine and the planner, joined tick by tick.

use std::io;
use std::sync::Arc;
use std::time::Instant;

use super::alarms::{Alarms, Cause};
use super::history::History;
use super::summary::Summary;
use super::worker::Worker;
use super::{LogEntry, PlanView, Records, Scene, view};
use crate::engine::{Engine, Inputs, Level, PLAN_LATENCY, Phase, Tick};
use crate::intercept::Planned;
use crate::mission::Mission;
use crate::sim::{Judge, Outcome, World};
use crate::vessel::Orders;

const TICKS_PER_TRACK_ROW: u64 = Tick::PER_SECOND / 2;

pub struct Session {
    pub(super) world: World,
    pub(super) engine: Engine,
    pub(super) judge: Judge,
    pub(super) history: History,
    pub(super) alarms: Alarms,
    pub(super) scene: Arc<Scene>,
    pub(super) plan: Option<Arc<PlanView>>,
    pub(super) orders: Orders,
    pub(super) replans: usize,
    ending: Option<(Outcome, String)>,
    worker: Worker,
    /// The tick at which the plan that has been asked for takes effect, and the plan once it has come.
    awaited: Option<(Tick, Option<Planned>)>,
    records: Records,
}

impl Session {
    pub fn new(mission: Arc<Mission>, records: Records) -> io::Result<Self> {
        let mut world = World::new(mission.clone());
        let (engine, request) = Engine::start(mission.autonomy.clone(), world.own, world.sense());
        let worker = Worker::spawn(&mission.autonomy)?;
        // The clock starts with the first plan in hand.
        let awaited = request.map(|request| worker.ask(request)).map(|()| (world.tick, None));
        let mut session = Self {
            world,
            engine,
            judge: Judge::default(),
            history: History::default(),
            alarms: Alarms::default(),
            scene: Arc::new(view::scene(&mission)),
            plan: None,
            orders: Orders::default(),
            replans: 0,
            ending: None,
            worker,
            awaited,
            records,
        };
        session.history.chart.push(mission.chart_time);
        session.log(Level::Info, format!("mission started: {}", mission.name));
        for warning in mission.warnings.iter().cloned().chain(session.records.warning.clone()) {
            session.log(Level::Warning, warning);
        }
        Ok(session)
    }

    pub fn ending(&self) -> Option<&(Outcome, String)> {
        self.ending.as_ref()
    }

    /// False once the mission has ended, and while a plan that is due has not been received.
    pub fn can_tick(&self) -> bool {
        self.ending.is_none() && !matches!(self.awaited, Some((due, None)) if due <= self.world.tick)
    }

    /// `None` if the planner's thread has died.
    pub async fn receive_plan(&mut self) -> Option<()> {
        let planned = self.worker.answers.recv().await?;
        self.awaited.as_mut()?.1 = Some(planned);
        Some(())
    }

    pub fn tick(&mut self) {
        let began = Instant::now();
        let tick = self.world.tick;
        let planned = self.awaited.take_if(|(due, _)| *due <= tick).and_then(|(_, planned)| planned);
        planned.iter().for_each(|planned| self.note_plan(planned));
        let inputs = Inputs {
            tick,
            own: self.world.sense_own(),
            reports: self.world.sense(),
            answer: planned.map(|planned| planned.result),
        };

        let stepping = Instant::now();
        let outputs = self.engine.step(inputs);
        if Engine::decides_at(tick) {
            self.history.avoid.push(stepping.elapsed());
        }

        self.orders = outputs.orders;
        if let Some(request) = outputs.request {
            self.worker.ask(request);
            self.awaited = Some((tick.after(PLAN_LATENCY), None));
            self.replans += 1;
        }
        for event in outputs.events {
            let entry = self.log(event.level(), event.to_string());
            if event.is_transition() {
                self.history.transitions.push(entry);
            }
        }
        if tick.0 == 0 || Engine::decides_at(tick) {
            self.update_alarms();
        }
        self.judge_and_record();
        if self.ending.is_none() {
            self.world.advance(self.orders);
        }
        self.history.tick.push(began.elapsed());
    }

    pub fn acknowledge_alarms(&mut self) {
        for line in self.alarms.acknowledge() {
            self.log(Level::Info, line);
        }
    }

    pub fn end(&mut self, outcome: Outcome, reason: String) {
        let level =
            if matches!(outcome, Outcome::Success | Outcome::Aborted) { Level::Info } else { Level::Alarm };
        self.log(level, format!("mission ended: {}: {reason}", outcome.name()));
        self.ending = Some((outcome, reason));
    }

    pub fn close(self) -> Summary {
        let (outcome, reason) = self.ending.unwrap_or((Outcome::Aborted, String::new()));
        let summary = Summary::new(&self.world, &self.judge, &self.history, (outcome, reason), self.replans);
        let log = self.records.log_path().map(|path| path.display().to_string());
        let warnings = summary
            .warnings
            .iter()
            .cloned()
            .chain(self.records.warning.clone())
            .chain(self.records.close())
            .collect();
        Summary { log, warnings, ..summary }
    }

    fn update_alarms(&mut self) {
        let faults = [
            self.engine.machine().is_cornered().then_some(Cause::NoSafeHeading),
            self.engine.navigator().hindrance.map(Cause::NoRoute),
            self.records.failing().map(|path| Cause::FailingFile(path.into())),
        ];
        let is_approaching = self.engine.navigator().phase() == Phase::Approach;
        let contacts = (self.engine.contacts())
            .map(|contact| Cause::contact(contact.id, self.vessel(contact), is_approaching));
        let causes: Vec<Cause> = contacts.chain(faults).flatten().collect();
        for line in self.alarms.update(self.world.tick.time(), causes) {
            self.log(Level::Alarm, line);
        }
    }

    fn judge_and_record(&mut self) {
        let first_time = self.judge.time_to_station.is_none();
        let ending = self.judge.observe(&self.world, self.engine.navigator().dead_end());
        if first_time && self.judge.time_to_station.is_some() {
            self.log(Level::Info, "on station".into());
        }
        if self.world.tick.0.is_multiple_of(TICKS_PER_TRACK_ROW) || ending.is_some() {
            self.records.track(&self.world, self.engine.machine().state);
            let spacing = self.world.mission.autonomy.vessel.turn_radius / 4.0;
            self.history.own_trail.extend(self.world.own.position, spacing);
            for contact in self.engine.contacts() {
                self.history.trails.entry(contact.id).or_default().extend(contact.fix.position, spacing);
            }
        }
        if let Some((outcome, reason)) = ending {
            self.end(outcome, reason);
        }
    }

    fn note_plan(&mut self, Planned { result, effort }: &Planned) {
        self.history.search.push(effort.search);
        self.history.iterate.push(effort.iterate);
        self.history.refine.push(effort.refine);
        self.history.plan.push(effort.total());
        if let Ok(plan) = result {
            self.plan = Some(Arc::new(view::plan(plan)));
        }
    }

    fn log(&mut self, level: Level, text: String) -> Arc<LogEntry> {
        let entry = Arc::new(LogEntry { time: self.world.tick.time(), level, text });
        self.records.log(&entry);
        self.history.log.push(entry.clone());
        entry
    }
}
