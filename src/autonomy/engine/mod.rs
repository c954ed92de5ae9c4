//! The autonomy, one tick at a time: inputs in; orders, events and requests for plans out.
//!
//! It does no I/O and reads no clock, and knows of other vessels only what their reports say.

mod advice;
mod event;
mod instruction;
mod marks;
mod navigator;

use std::sync::Arc;

use super::failsafe::FailsafeInputs;
use super::failsafe::health::Health;
use super::failsafe::reckoning::Reckoning;
pub use advice::Advice;
pub use event::EngineEvent;
pub use instruction::{Amendment, Instruction, KeepOut};
use navigator::Navigator;

use super::avoidance::{AvoidanceFsm, Obstacle, Situation};
use super::failsafe::Failsafe;
use super::route::{NoRoute, Plan, PlanRequest, ReplanTrigger};
use super::station::StationTrack;
use super::tracking::{Contact, ContactTable};
use super::{AutonomySettings, Objective};
use crate::geometry::{Angle, MetresPerSecond, Seconds, Vector};
use crate::tick::Tick;
use crate::vessel::{AvoidanceState, ContactId, Demand, DynamicState, Orders, Phase, Report, TimedState};

/// The avoidance machine makes one transition in this many ticks, so each state shows in a track file.
const TICKS_PER_DECISION: u64 = 5;
/// A plan takes effect this many ticks after it was asked for, however long it took to make.
pub const PLAN_LATENCY: u64 = 10;

#[derive(Debug)]
pub struct Inputs<'a> {
    pub tick: Tick,
    /// `None` while she has no fix.
    pub own: Option<DynamicState>,
    pub reports: &'a [Report],
    /// Those that a sensor has given up.
    pub lost: &'a [ContactId],
    pub instructions: &'a [Instruction],
    /// The answer to the last request, in the tick at which it takes effect.
    pub answer: Option<Result<Arc<Plan>, NoRoute>>,
}

#[derive(Debug, Default)]
pub struct Outputs {
    pub orders: Orders,
    /// Only if the mission advises, and there is something to say.
    pub advice: Option<Advice>,
    pub events: Vec<EngineEvent>,
    /// To be answered [`PLAN_LATENCY`] ticks from now. There is no other until it has been.
    pub request: Option<PlanRequest>,
}

#[derive(Debug)]
pub struct Engine {
    autonomy: AutonomySettings,
    contacts: ContactTable,
    navigator: Navigator,
    avoidance: AvoidanceFsm,
    /// When the plan that is awaited was asked for.
    asked_at: Option<Seconds>,
    /// Own ship in the last tick, and her orders.
    last: Option<(DynamicState, Orders)>,
    reckoning: Reckoning,
    health: Health,
    failsafes: Vec<Failsafe>,
    is_aborted: bool,
    /// The heading and the speed that an operator at the helm wants.
    helm: Option<(Angle, MetresPerSecond)>,
    /// What own ship was making when the present detour began.
    pace: MetresPerSecond,
}

impl Engine {
    /// An engine that has heard `reports`, and the request that its first step expects an answer to.
    pub fn start(
        autonomy: AutonomySettings,
        own: Option<DynamicState>,
        reports: &[Report],
    ) -> (Self, Option<PlanRequest>) {
        let mut engine = Self {
            contacts: ContactTable::default(),
            navigator: Navigator::new(autonomy.clone()),
            avoidance: AvoidanceFsm::new(autonomy.profile.local_planner()),
            autonomy,
            asked_at: None,
            last: None,
            reckoning: Reckoning::default(),
            health: Health::default(),
            failsafes: Vec::new(),
            is_aborted: false,
            helm: None,
            pace: 0.0,
        };
        reports.iter().for_each(|report| engine.contacts.update(report));
        let request = own.and_then(|state| engine.request(TimedState { time: 0.0, state }, 0.0));
        (engine, request)
    }

    pub fn step(&mut self, Inputs { tick, own, reports, lost, instructions, answer }: Inputs) -> Outputs {
        let (time, mut events) = (tick.time(), Vec::new());
        instructions.iter().for_each(|instruction| self.obey(instruction));
        reports.iter().for_each(|report| self.contacts.update(report));
        self.contacts.age(time, lost);
        if let Some(answer) = answer {
            self.asked_at = None;
            self.navigator.adopt(answer, time, &mut events);
        }
        let Some(afloat) = self.place_own(own, time) else { return Outputs { events, ..Outputs::default() } };
        self.respond(time, &mut events);
        // Plans and traffic are over the ground, so everything but the autopilot sees her so.
        let own = TimedState { time, state: afloat.carried_by(self.reckoning.set()) };
        let station = self.station();
        self.navigator.count_waypoints(own.state.position, &mut events);
        if self.can_avoid() && (Self::decides_at(tick) || self.navigator.phase() == Phase::Arrived) {
            self.avoid(&own, station.as_ref(), &mut events);
        }
        let demand = self.demand(&own, &afloat, station.as_ref(), &mut events);
        let through_water = demand.faster_by(if demand.speed > 0.0 && self.helm.is_none() {
            afloat.speed() - own.state.speed()
        } else {
            0.0
        });
        let orders = self.health.probing(self.autonomy.vessel.orders(&afloat, through_water), &afloat);
        self.last = Some((afloat, orders));

        let trigger =
            self.asked_at.is_none().then(|| self.navigator.trigger(&own, station.as_ref())).flatten();
        let request = trigger.and_then(|_| self.request(self.foresee(&own, demand), time));
        events.extend(trigger.filter(|_| request.is_some()).map(EngineEvent::Replan));
        let advice = match self.avoidance.detour {
            _ if !self.autonomy.advises => None,
            Some(detour) => Some(Advice::straight(detour.heading, detour.speed, &self.autonomy)),
            None => self.navigator.advise(&own.state, demand),
        };
        Outputs { orders, advice, events, request }
    }

    /// Goes with an [`Instruction::Amend`], before the step that has it.
    pub fn retask(&mut self, autonomy: AutonomySettings) {
        self.navigator.retask(autonomy.clone());
        if autonomy.profile != self.autonomy.profile {
            self.avoidance.planner = autonomy.profile.local_planner();
        }
        (self.autonomy, self.asked_at) = (autonomy, None);
    }

    /// What she is doing about whatever is wrong.
    pub fn failsafes(&self) -> &[Failsafe] {
        &self.failsafes
    }

    /// That which she is allowing for; zero if none.
    pub fn estimated_current(&self) -> Vector {
        self.reckoning.set()
    }

    pub fn helm(&self) -> Option<(Angle, MetresPerSecond)> {
        self.helm
    }

    /// Whether the avoidance machine runs in this tick.
    pub fn decides_at(tick: Tick) -> bool {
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

    /// The station's motion, from what is believed of the target.
    pub fn station(&self) -> Option<StationTrack> {
        let Objective::Station(station) = self.autonomy.objective else { return None };
        self.contacts.target().map(|target| station.track(target.motion, target.uncertainty().velocity))
    }

    /// `contact` at `now`, with her zones. The target's end short of the station, so that they cannot drive own ship off it.
    pub fn obstacle(&self, contact: &Contact, now: Seconds) -> Obstacle {
        let mut obstacle = Obstacle::new(contact, now, &self.autonomy.avoidance);
        if let (ContactId::Target, Objective::Station(station)) = (contact.id, &self.autonomy.objective) {
            obstacle.confine(station.keep_off);
            obstacle.planned_round = self.navigator.phase() != Phase::Waiting;
        }
        obstacle
    }

    fn obey(&mut self, instruction: &Instruction) {
        match *instruction {
            Instruction::Helm { heading_rad, speed_mps } => {
                (self.helm, self.is_aborted) = (Some((Angle::from_radians(heading_rad), speed_mps)), false)
            }
            Instruction::Abort => (self.helm, self.is_aborted) = (None, true),
            Instruction::Auto => (self.helm, self.is_aborted) = (None, false),
            Instruction::Replan => self.navigator.wanted = Some(ReplanTrigger::Asked),
            Instruction::Forget(number) => self.contacts.forget(ContactId::numbered(number)),
            Instruction::Amend(_) => {}
        }
    }

    /// Through the water. A ship that somebody else steers cannot be reckoned from the engine's orders.
    fn place_own(&mut self, sensed: Option<DynamicState>, now: Seconds) -> Option<DynamicState> {
        let last = self.last.filter(|_| !self.autonomy.advises);
        let foreseen =
            last.map(|(before, orders)| self.autonomy.vessel.advance(&before, orders, Tick::LENGTH));
        if let (Some((before, orders)), Some(foreseen), Some(sensed)) =
            (last, foreseen, sensed.filter(|_| self.reckoning.blind.is_none()))
        {
            self.health.observe(&before, orders, &foreseen, &sensed);
        }
        self.reckoning.reckon(sensed, foreseen, now)
    }

    fn respond(&mut self, now: Seconds, events: &mut Vec<EngineEvent>) {
        let signs = FailsafeInputs {
            now,
            is_aborted: self.is_aborted,
            health: &self.health,
            reckoning: &self.reckoning,
            target_heard_at: self.contacts.target().map(|target| target.motion.time),
            awaited: self.asked_at.map(|asked_at| (asked_at, self.navigator.phase() == Phase::Planning)),
        };
        let before = std::mem::replace(&mut self.failsafes, signs.responses());
        events.extend(
            before.into_iter().filter(|was| !self.failsafes.contains(was)).map(EngineEvent::Recovered),
        );
        let halt = self
            .failsafes
            .iter()
            .find(|response| response.halts())
            .map(|response| (Phase::Halted, response.to_string()));
        self.navigator
            .suspend(self.helm.map(|_| (Phase::Manual, "the operator has the helm".into())).or(halt), events);
        if !self.can_avoid() && self.avoidance.state != AvoidanceState::Start {
            self.avoidance = AvoidanceFsm::new(self.autonomy.profile.local_planner());
        }
    }

    /// A ship that has only been told to stop still gets out of the way.
    fn can_avoid(&self) -> bool {
        let is_disabled = |response: &Failsafe| {
            matches!(response, Failsafe::RudderJammed | Failsafe::ThrustLost | Failsafe::Blind)
        };
        self.helm.is_none() && !self.failsafes.iter().any(is_disabled)
    }

    fn demand(
        &mut self,
        own: &TimedState,
        afloat: &DynamicState,
        station: Option<&StationTrack>,
        events: &mut Vec<EngineEvent>,
    ) -> Demand {
        let vessel = self.autonomy.vessel;
        if let Some((heading, speed)) = self.helm {
            return Demand::new(vessel.turn_towards(afloat, heading), speed);
        }
        match self.avoidance.detour {
            Some(detour) => Demand::new(vessel.turn_towards(&own.state, detour.heading), detour.speed),
            None if self.failsafes.contains(&Failsafe::NoPlan) => Demand::default(),
            None => self.navigator.steer(own, station, events),
        }
        .at_most(if self.failsafes.contains(&Failsafe::RudderSlow) {
            vessel.cruise / 2.0
        } else {
            f64::INFINITY
        })
    }

    fn avoid(&mut self, own: &TimedState, station: Option<&StationTrack>, events: &mut Vec<EngineEvent>) {
        let before = self.avoidance.detour;
        if before.is_none() {
            self.pace = self.pace(&own.state);
        }
        let mut vessel = self.autonomy.vessel;
        if self.navigator.phase() == Phase::Watching {
            // Her way is whatever she was making, and with none on she can be advised nothing.
            if before.is_none() && !Obstacle::is_making_way(own.state.speed()) {
                return;
            }
            self.pace = before.map_or(own.state.speed(), |_| self.pace);
            vessel.cruise = self.pace;
        }
        self.navigator.check_waypoint(self.contacts.iter(), events);
        let goal = self.navigator.goal(own, station);
        let fixture = goal.fixture(own.time);
        let obstacle = |contact| {
            let mut obstacle = self.obstacle(contact, own.time);
            fixture.into_iter().for_each(|(position, velocity)| {
                obstacle.leave_room_for(position, velocity, &self.autonomy.avoidance)
            });
            obstacle
        };
        let obstacles: Vec<Obstacle> = self.contacts.iter().map(obstacle).collect();
        let transition = self.avoidance.decide(&Situation {
            own,
            pace: self.pace,
            path: self.navigator.path_ahead(),
            goal: &goal,
            arrived: self.navigator.phase() == Phase::Arrived,
            obstacles: &obstacles,
            vessel: &vessel,
            waters: &self.autonomy.waters,
            settings: &self.autonomy.avoidance,
        });
        let encounters = self.avoidance.new_encounters().iter();
        events.extend(encounters.map(|(name, role)| EngineEvent::Encounter(name.clone(), *role)));
        let entered = transition.as_ref().map(|transition| transition.to);
        events.extend(transition.map(EngineEvent::Avoidance));
        match (entered, self.avoidance.detour) {
            (Some(AvoidanceState::NewBuffer), Some(detour)) => {
                self.navigator.begin_detour();
                let (heading, speed) =
                    before.map_or((own.state.heading, self.pace), |was| (was.heading, was.speed));
                if self.avoidance.planner.makes_distinct_alterations()
                    && (heading, speed) != (detour.heading, detour.speed)
                {
                    let speed = Some(detour.speed).filter(|&new| new != speed);
                    events
                        .push(EngineEvent::Detour { turn: own.state.heading.turn_to(detour.heading), speed });
                }
            }
            (Some(AvoidanceState::Resume), _) => self.navigator.end_detour(own, station, events),
            _ => {}
        }
    }

    /// The speed for a detour that begins now: what she is making, with at least steerage way.
    fn pace(&self, own: &DynamicState) -> MetresPerSecond {
        let cruise = self.autonomy.vessel.cruise;
        // What she has lost in a turn she will soon have back.
        if own.speed() > 0.75 * cruise { cruise } else { own.speed().max(0.3 * cruise) }
    }

    fn request(&mut self, start: TimedState, now: Seconds) -> Option<PlanRequest> {
        let task = self.navigator.task(self.station())?;
        self.asked_at = Some(now);
        Some(PlanRequest { start, task })
    }

    /// Own ship when a plan asked for now takes effect.
    fn foresee(&self, own: &TimedState, demand: Demand) -> TimedState {
        let vessel = &self.autonomy.vessel;
        let state = (0..PLAN_LATENCY)
            .fold(own.state, |state, _| vessel.advance(&state, vessel.orders(&state, demand), Tick::LENGTH));
        TimedState { time: own.time + Tick(PLAN_LATENCY).time(), state }
    }
}
