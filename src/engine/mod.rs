//! The autonomy, one tick at a time: inputs in; orders, events and requests for plans out.
//!
//! It does no I/O and reads no clock, and knows of other vessels only what their reports say.

mod event;
mod navigator;

use std::sync::Arc;

pub use event::{Event, Level, Phase};
use navigator::Navigator;

use crate::avoidance::{Machine, Obstacle, Situation, State};
use crate::geometry::{Angle, MetresPerSecond, Seconds};
use crate::intercept::{NoRoute, Plan, Request, StationTrack, Trigger};
use crate::mission::{Autonomy, Objective};
use crate::traffic::{Contact, ContactId, ContactTable, Cpa, Fix, Report};
use crate::vessel::{Demand, Orders, Sample, ShipState};

/// The avoidance machine makes one transition in this many ticks, so each state shows in a track file.
const TICKS_PER_DECISION: u64 = 5;
/// A target slower than this is taken as stopped: waiting for her station to come by would take hours.
const DRIFT: MetresPerSecond = 0.1;
/// A plan takes effect this many ticks after it was asked for, however long it took to make.
pub const PLAN_LATENCY: u64 = 10;

/// A tenth of a second of mission time, counted from the start.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tick(pub u64);

impl Tick {
    pub const PER_SECOND: u64 = 10;
    pub const LENGTH: Seconds = 1.0 / Self::PER_SECOND as f64;

    pub fn time(self) -> Seconds {
        self.0 as f64 / Self::PER_SECOND as f64
    }

    pub fn after(self, ticks: u64) -> Self {
        Self(self.0 + ticks)
    }
}

#[derive(Debug)]
pub struct Inputs {
    pub tick: Tick,
    pub own: ShipState,
    pub reports: Vec<Report>,
    /// The answer to the last request, in the tick at which it takes effect.
    pub answer: Option<Result<Arc<Plan>, NoRoute>>,
}

#[derive(Debug)]
pub struct Outputs {
    pub orders: Orders,
    pub events: Vec<Event>,
    /// To be answered [`PLAN_LATENCY`] ticks from now. There is no other until it has been.
    pub request: Option<Request>,
}

#[derive(Debug)]
pub struct Engine {
    autonomy: Autonomy,
    contacts: ContactTable,
    navigator: Navigator,
    machine: Machine,
    awaiting_plan: bool,
    /// What own ship was making when the present detour began.
    detour_speed: MetresPerSecond,
    detour_over: bool,
}

impl Engine {
    /// An engine that has heard `reports`, and the request that its first step expects an answer to.
    pub fn start(autonomy: Autonomy, own: ShipState, reports: Vec<Report>) -> (Self, Option<Request>) {
        let mut engine = Self {
            contacts: ContactTable::default(),
            navigator: Navigator::new(autonomy.clone()),
            machine: Machine::new(autonomy.avoidance),
            autonomy,
            awaiting_plan: false,
            detour_speed: 0.0,
            detour_over: false,
        };
        reports.into_iter().for_each(|report| engine.contacts.update(report));
        let request = engine.request(Sample { time: 0.0, state: own });
        (engine, request)
    }

    pub fn step(&mut self, Inputs { tick, own, reports, answer }: Inputs) -> Outputs {
        let own = Sample { time: tick.time(), state: own };
        let mut events = Vec::new();
        reports.into_iter().for_each(|report| self.contacts.update(report));
        self.contacts.forget_stale(own.time);
        if let Some(answer) = answer {
            self.awaiting_plan = false;
            self.navigator.adopt(answer, own.time, &mut events);
        }
        let station = self.station();
        let planned = self.navigator.steer(&own, station.as_ref(), &mut events);
        if Self::decides_at(tick) || self.navigator.phase() == Phase::Arrived {
            self.avoid(&own, station.as_ref(), &mut events);
        }
        let orders = self.autonomy.vessel.orders(&own.state, self.detour(&own.state).unwrap_or(planned));
        let trigger = self.replan_trigger(&own, station.as_ref());
        events.extend(trigger.map(Event::Replan));
        let request = trigger.and_then(|_| self.request(self.foresee(&own, planned)));
        Outputs { orders, events, request }
    }

    /// Whether the avoidance machine runs in this tick.
    pub fn decides_at(tick: Tick) -> bool {
        tick.0 > 0 && tick.0.is_multiple_of(TICKS_PER_DECISION)
    }

    pub fn navigator(&self) -> &Navigator {
        &self.navigator
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub fn contacts(&self) -> impl Iterator<Item = &Contact> {
        self.contacts.iter()
    }

    /// The station's motion, from the target's last report.
    pub fn station(&self) -> Option<StationTrack> {
        let Objective::Station(station) = self.autonomy.objective else { return None };
        let fix = self.contacts.target()?.fix;
        Some(station.track(if fix.speed < DRIFT { Fix { speed: 0.0, ..fix } } else { fix }))
    }

    /// `contact` at `now`, with her zones. The target's end short of the station, so that they cannot drive own ship off it.
    pub fn obstacle(&self, contact: &Contact, now: Seconds) -> Obstacle {
        let mut boundaries =
            Obstacle::boundaries(contact.radius + self.autonomy.radius, self.autonomy.avoidance.margins);
        if let (ContactId::Target, Objective::Station(station)) = (contact.id, &self.autonomy.objective) {
            boundaries = [
                boundaries[0],
                boundaries[1].min(station.keep_off),
                boundaries[2].min(station.keep_off),
                station.keep_off,
            ];
        }
        Obstacle {
            name: contact.name.clone(),
            position: contact.fix.at(now).position,
            velocity: contact.fix.velocity(),
            boundaries,
            allowed_for: false,
        }
    }

    fn avoid(&mut self, own: &Sample, station: Option<&StationTrack>, events: &mut Vec<Event>) {
        let phase = self.navigator.phase();
        if self.machine.buffer.is_none() {
            self.detour_speed = own.state.speed().max(0.3 * self.autonomy.vessel.cruise);
        }
        let obstacles: Vec<Obstacle> = (self.contacts.iter())
            .map(|contact| {
                let obstacle = self.obstacle(contact, own.time);
                let planned_round = contact.id == ContactId::Target && phase != Phase::Waiting;
                Obstacle { allowed_for: planned_round || self.stays_clear(own, &obstacle), ..obstacle }
            })
            .collect();
        let was_cornered = self.machine.last_resort.is_some();
        let transition = self.machine.decide(&Situation {
            own: &own.state,
            speed: self.detour_speed,
            goal: self.navigator.goal(own, station),
            arrived: phase == Phase::Arrived,
            obstacles: &obstacles,
            vessel: &self.autonomy.vessel,
            waters: &self.autonomy.waters,
        });
        let resumes = transition.as_ref().is_some_and(|transition| transition.to == State::Resume);
        events.extend(transition.map(Event::Avoidance));
        events.extend((self.machine.last_resort.is_some() && !was_cornered).then_some(Event::Cornered));
        if resumes && phase != Phase::Keeping {
            self.detour_over = true;
            self.navigator.abandon_path(events);
        }
    }

    /// Whether what own ship means to do keeps her out of the obstacle's zones. The paper knows only headings.
    fn stays_clear(&self, own: &Sample, obstacle: &Obstacle) -> bool {
        let settings = &self.autonomy.avoidance;
        if settings.published || self.machine.buffer.is_some() {
            return false;
        }
        let horizon = settings.horizon(self.detour_speed);
        // Between the warning boundary and the safe one action is optional, which keeps a detour from being undone at once.
        let radius = obstacle.boundaries[2].midpoint(obstacle.safe_radius());
        let path = self.navigator.path_ahead();
        let began = path.first().map_or(0.0, |first| first.time);
        let offset = |state: &ShipState, after: Seconds| {
            obstacle.position + obstacle.velocity * after - state.position
        };
        let mut soon = path.iter().take_while(|sample| sample.time - began < horizon);
        // Where her path ends she keeps station, unless the mission ends there too.
        let (last, after) = path.last().map_or((&own.state, 0.0), |last| (&last.state, last.time - began));
        let beyond = Cpa::new(offset(last, after), obstacle.velocity - last.velocity());
        soon.all(|sample| offset(&sample.state, sample.time - began).length() > radius)
            && (beyond.distance > radius
                || after + beyond.time > horizon
                || self.navigator.phase() == Phase::Transit)
    }

    fn detour(&self, own: &ShipState) -> Option<Demand> {
        let heading = Angle::of(self.machine.buffer? - own.position);
        let speed = self.machine.last_resort.unwrap_or(self.detour_speed);
        Some(Demand::new(self.autonomy.vessel.turn_towards(own, heading), speed))
    }

    /// Why a replan is due, if one is. None is made during a detour, whose end will call for its own.
    fn replan_trigger(&mut self, own: &Sample, station: Option<&StationTrack>) -> Option<Trigger> {
        if self.awaiting_plan || self.machine.buffer.is_some() {
            return None;
        }
        if std::mem::take(&mut self.detour_over) {
            return Some(Trigger::DetourOver);
        }
        self.navigator.trigger(own, station)
    }

    fn request(&mut self, start: Sample) -> Option<Request> {
        let task = self.navigator.task(self.station())?;
        self.awaiting_plan = true;
        Some(Request { start, task })
    }

    /// Own ship when a plan asked for now takes effect.
    fn foresee(&self, own: &Sample, demand: Demand) -> Sample {
        let vessel = &self.autonomy.vessel;
        let state = (0..PLAN_LATENCY)
            .fold(own.state, |state, _| vessel.advance(&state, vessel.orders(&state, demand), Tick::LENGTH));
        Sample { time: own.time + Tick(PLAN_LATENCY).time(), state }
    }
}
