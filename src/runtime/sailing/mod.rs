//! The part of a running mission that is at sea: the world, the engine and the planner, joined tick by tick.

mod view;

use std::io;
use std::sync::Arc;
use std::time::Instant;

use super::alarms::Cause;
use super::journal::Journal;
use super::timings::Layers;
use super::worker::Worker;
use crate::engine::{Engine, Inputs, PLAN_LATENCY, Phase, Tick};
use crate::geometry::Seconds;
use crate::intercept::Planned;
use crate::mission::Voyage;
use crate::recording::{Answer, Decision, Record, Step};
use crate::sim::{Ending, Judge, World};
use crate::snapshot::{Entries, PlanView, Scene, Topic, Trails};
use crate::vessel::Orders;

pub struct Sailing {
    pub judge: Judge,
    pub layers: Layers,
    pub replans: usize,
    /// What own ship does until the next tick.
    pub orders: Orders,
    world: World,
    engine: Engine,
    scene: Arc<Scene>,
    plan: Option<Arc<PlanView>>,
    transitions: Entries,
    trails: Trails,
    worker: Worker,
    /// The tick at which the plan that has been asked for takes effect, and the plan once it has come.
    awaited: Option<(Tick, Option<Planned>)>,
}

impl Sailing {
    pub fn new(voyage: &Arc<Voyage>, seed: u64, journal: &mut Journal) -> io::Result<Self> {
        let mut world = World::new(voyage.clone(), seed);
        let reports = world.sense();
        let (engine, request) = Engine::start(voyage.autonomy.clone(), world.own, &reports);
        journal.records.add(Record::Step(Step { tick: world.tick, own: world.own, reports, decision: None }));
        let worker = Worker::spawn(&voyage.autonomy)?;
        // The clock starts with the first plan in hand.
        let awaited = request.map(|request| worker.ask(request)).map(|()| (world.tick, None));
        let mut layers = Layers::default();
        layers.chart.push(voyage.chart_time);
        Ok(Self {
            judge: Judge::default(),
            layers,
            replans: 0,
            world,
            engine,
            scene: Arc::new(view::scene(voyage)),
            plan: None,
            transitions: Entries::default(),
            trails: Trails::default(),
            orders: Orders::default(),
            worker,
            awaited,
        })
    }

    /// Whether a plan that is due has not been received.
    pub fn lacks_plan(&self) -> bool {
        matches!(self.awaited, Some((due, None)) if due <= self.world.tick)
    }

    /// `None` if the planner's thread has died.
    pub async fn receive_plan(&mut self) -> Option<()> {
        let planned = self.worker.answers.recv().await?;
        self.awaited.as_mut()?.1 = Some(planned);
        Some(())
    }

    /// Has the engine give this tick's orders.
    pub fn decide(&mut self, journal: &mut Journal) {
        let tick = self.world.tick;
        let planned = self.awaited.take_if(|(due, _)| *due <= tick).and_then(|(_, planned)| planned);
        planned.iter().for_each(|planned| self.note_plan(planned));
        let (own, reports, answer) =
            (self.world.sense_own(), self.world.sense(), planned.map(|planned| planned.result));
        let plan = answer.as_ref().map(Answer::of);

        let stepping = Instant::now();
        let outputs = self.engine.step(Inputs { tick, own, reports: &reports, answer });
        if Engine::decides_at(tick) {
            self.layers.avoid.push(stepping.elapsed());
        }

        let decision = Some(Decision::new(plan, &self.engine, &outputs));
        journal.records.add(Record::Step(Step { tick, own, reports, decision }));
        self.orders = outputs.orders;
        if let Some(request) = outputs.request {
            self.worker.ask(request);
            self.awaited = Some((tick.after(PLAN_LATENCY), None));
            self.replans += 1;
        }
        for event in outputs.events {
            let entry = journal.log(tick, event.level(), Topic::of(&event), event.to_string());
            if entry.topic == Topic::Transition {
                self.transitions.push(entry);
            }
        }
    }

    /// Gives the accident that ends the whole mission, if there is one.
    pub fn observe(&mut self, limit: Seconds, journal: &mut Journal) -> Option<Ending> {
        let first_time = self.judge.time_to_station.is_none();
        let accident = self.judge.observe(&self.world, self.engine.navigator().dead_end(), limit);
        if first_time && self.judge.time_to_station.is_some() {
            journal.tell(self.world.tick, "on station".into());
        }
        accident
    }

    pub fn advance(&mut self) {
        self.world.advance(self.orders);
    }

    pub fn alarm_causes(&self) -> impl Iterator<Item = Cause> {
        let faults = [
            self.engine.machine().is_cornered().then_some(Cause::NoSafeHeading),
            self.engine.navigator().hindrance.map(Cause::NoRoute),
        ];
        let is_approaching = self.engine.navigator().phase() == Phase::Approach;
        let contacts =
            (self.engine.contacts()).map(move |contact| Cause::contact(self.vessel(contact), is_approaching));
        contacts.chain(faults).flatten()
    }

    fn note_plan(&mut self, Planned { result, effort }: &Planned) {
        self.layers.search.push(effort.search);
        self.layers.iterate.push(effort.iterate);
        self.layers.refine.push(effort.refine);
        self.layers.plan.push(effort.total());
        if let Ok(plan) = result {
            self.plan = Some(Arc::new(view::plan(plan, self.world.tick)));
        }
    }
}
