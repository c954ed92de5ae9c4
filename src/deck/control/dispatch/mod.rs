//! Takes each vehicle from a wish to a granted route.

mod backoff;
mod unblock;

use self::backoff::Backoff;
use super::Scene;
use super::bookings::{Bookings, Stand};
use super::way::Way;
use super::wish::Planner;
use crate::deck::agent::Agent;
use crate::deck::event::DeckEventKind;
use crate::deck::route::{Path, Surveyor};
use crate::deck::scenario::Wheels;
use crate::geometry::{Metres, Rect, Seconds};
use crate::vessel::flight_deck::{AgentState, WaitReason};

/// How often waiting vehicles are looked at.
const ROUND: Seconds = 0.5;
/// A vehicle that is free to go but cannot move gives up its route after this long.
const STALL: Seconds = 20.0;
/// How often a vehicle moves aside on the way to one goal, so that two cannot take turns for ever.
const MOST_ASIDES: u32 = 8;

/// Granting a slice takes about as long as this many expansions of a cell.
const GRANT_WORK: usize = 3;

/// What the dispatcher keeps for a vehicle.
#[derive(Debug)]
struct Docket {
    agent: usize,
    wheels: Wheels,
    /// Whether its granted route, if it has one, ends at its goal.
    is_bound_for_goal: bool,
    /// Whether a wish has been sought in vain from where it stands.
    is_baffled: bool,
    /// Whether its wish is only a stopgap, to be planned afresh.
    is_wish_stale: bool,
    may_block_others: bool,
    /// Those whose berths it tries to go round, since they must cross its own.
    rivals: Vec<usize>,
    /// If its wish runs on past its goal: the rival for whom it does, and the way back.
    flanking: Option<(usize, Path)>,
    asides: u32,
    rethink: Backoff,
    aside: Backoff,
    last_moved: Seconds,
}

impl Docket {
    fn may_move_aside(&mut self, now: Seconds) -> bool {
        self.asides < MOST_ASIDES && self.aside.take_turn(now)
    }
}

#[derive(Debug)]
pub struct Dispatcher {
    dockets: Vec<Docket>,
    surveyor: Surveyor,
    next_round: Seconds,
}

impl Dispatcher {
    pub fn new(scene: &Scene, area: Rect, cell: Metres) -> Self {
        let dockets = scene.agents.iter().enumerate().filter_map(|(agent, Agent { spec, .. })| {
            Some(Docket {
                agent,
                wheels: spec.wheels()?,
                is_bound_for_goal: false,
                is_baffled: false,
                is_wish_stale: false,
                may_block_others: false,
                rivals: Vec::new(),
                flanking: None,
                asides: 0,
                rethink: Backoff::READY,
                aside: Backoff::READY,
                last_moved: 0.0,
            })
        });
        Self { dockets: dockets.collect(), surveyor: Surveyor::new(area, cell), next_round: ROUND }
    }

    pub fn step(&mut self, scene: &mut Scene, bookings: &mut Bookings) {
        self.surveyor.rest(scene.allowance());
        let mut all_have_wished = true;
        for docket in &mut self.dockets {
            let mut case = Case { docket, scene, bookings, surveyor: &mut self.surveyor };
            case.follow();
            all_have_wished &= case.ensure_wish();
        }
        // Until all have wished, none can know whom it would block.
        if !all_have_wished || scene.now < self.next_round {
            return;
        }

        // All who can go are sent first, since that may spare others from moving aside.
        for may_yield in [false, true] {
            for docket in &mut self.dockets {
                let mut case = Case { docket, scene, bookings, surveyor: &mut self.surveyor };
                if case.is_ready()
                    && case.surveyor.is_ready(case.scene.allowance())
                    && !case.try_grant()
                    && may_yield
                {
                    case.unblock();
                }
            }
        }
        // A round that ran out of time goes on in the next tick.
        if self.surveyor.is_ready(scene.allowance()) {
            self.next_round = scene.now + ROUND;
        }
    }

    pub fn waive_one(&mut self, agents: &[Agent]) -> bool {
        let defers = |docket: &&mut Docket| {
            matches!(agents[docket.agent].state(), AgentState::Waiting(WaitReason::WouldBlock(_)))
        };
        self.dockets.iter_mut().find(defers).map(|docket| docket.may_block_others = true).is_some()
    }
}

/// One vehicle, with all that is needed to deal with it.
struct Case<'a, 'b> {
    docket: &'a mut Docket,
    scene: &'a mut Scene<'b>,
    bookings: &'a mut Bookings,
    surveyor: &'a mut Surveyor,
}

impl Case<'_, '_> {
    fn agent(&mut self) -> &mut Agent {
        &mut self.scene.agents[self.docket.agent]
    }

    /// The index of the goal that a wish is for.
    fn wished_goal(&self) -> usize {
        self.scene.agents[self.docket.agent].goal + usize::from(self.docket.is_bound_for_goal)
    }

    fn is_ready(&self) -> bool {
        self.scene.agents[self.docket.agent].state().is_under_way()
            && self.bookings.passages.get(self.docket.agent).is_none()
    }

    /// Keeps up with a vehicle that has a granted route.
    fn follow(&mut self) {
        let (index, now) = (self.docket.agent, self.scene.now);
        self.bookings.passages.review(index);
        let Some(passage) = self.bookings.passages.get(index) else { return };
        let (held_by, is_stopped) = (passage.held_by(), self.scene.crowd[index].speed == 0.0);
        if held_by.is_some() || !is_stopped {
            self.docket.last_moved = now;
        }
        if passage.is_complete() && is_stopped {
            self.bookings.passages.register.take(index);
            if std::mem::take(&mut self.docket.is_bound_for_goal) {
                self.docket.asides = 0;
                self.agent().reach_goal(now);
            } else {
                self.agent().enter(AgentState::Planning);
            }
        } else if now - self.docket.last_moved > STALL {
            self.bookings.passages.register.take(index);
            self.bookings.wishes.take(index);
            self.bookings
                .stands
                .set(index, Stand { footprint: self.scene.crowd[index].footprint(), is_for_good: false });
            self.docket.is_bound_for_goal = false;
            self.agent().news.push(DeckEventKind::Stalled);
            self.agent().enter(AgentState::Planning);
        } else if self.docket.is_bound_for_goal {
            let state = held_by.map_or(AgentState::Moving, |other| {
                AgentState::Waiting(WaitReason::RightOfWay(self.scene.name(other)))
            });
            self.agent().enter(state);
        }
    }

    /// Plans a wish if the vehicle lacks one. False if that has had to be put off.
    fn ensure_wish(&mut self) -> bool {
        let agent = &self.scene.agents[self.docket.agent];
        let has_goal = !agent.state().is_final() && self.wished_goal() < agent.spec.goals.len();
        let lacks_wish = self.docket.is_wish_stale || self.bookings.wishes.get(self.docket.agent).is_none();
        if has_goal && lacks_wish && !self.docket.is_baffled {
            if !self.surveyor.is_ready(self.scene.allowance()) {
                return false;
            }
            self.wish();
        }
        true
    }

    fn planner<'a>(docket: &Docket, scene: &'a Scene, bookings: &'a Bookings) -> Planner<'a> {
        let Docket { agent, wheels, .. } = *docket;
        let start =
            bookings.passages.get(agent).map_or(scene.crowd[agent].ray.pose, |passage| passage.path().end());
        Planner { walls: scene.walls, bookings, agent, spec: &scene.agents[agent].spec, wheels, start }
    }

    fn wish(&mut self) {
        let (index, goal) = (self.docket.agent, self.wished_goal());
        let planner = Self::planner(self.docket, self.scene, self.bookings);
        let parks = planner.spec.parks_at(goal);
        let wish = planner.wish(self.surveyor, (planner.spec.goals[goal], parks), &self.docket.rivals);
        // A search can miss what an earlier one found, so the old wish stands unless it is blocked for good.
        let old = self.bookings.wishes.take(index);
        let wish = wish
            .or(old.filter(|way| !self.bookings.standing_on(way, index).any(|(_, stand)| stand.is_for_good)));
        (self.docket.is_baffled, self.docket.is_wish_stale) = (wish.is_none(), false);
        if let Some(way) = wish {
            if parks {
                self.bookings.berths.set(index, way.last_footprint());
            }
            self.bookings.wishes.set(index, way);
        }
    }

    /// Grants the vehicle's wish, or says what it waits for.
    fn try_grant(&mut self) -> bool {
        let index = self.docket.agent;
        let Some(way) = self.bookings.wishes.get(index) else { return false };
        let parks = self.scene.agents[index].spec.parks_at(self.wished_goal());
        let (berth, defers) =
            (way.last_footprint(), parks && !self.docket.may_block_others && self.docket.flanking.is_none());
        let blocker = self.blocker().map(|other| WaitReason::BlockedBy(self.scene.name(other)));
        let blocked = || self.bookings.wishing_through(&berth, index).next().filter(|_| defers);
        if let Some(wait) = blocker.or_else(|| Some(WaitReason::WouldBlock(self.scene.name(blocked()?)))) {
            self.agent().enter(AgentState::Waiting(wait));
            return false;
        }
        let Some(way) = self.bookings.wishes.take(index) else { return false };
        if let Some((rival, back)) = self.docket.flanking.take() {
            self.send_aside(way.path, Some(back), rival);
        } else {
            self.grant(way, parks);
            self.docket.is_bound_for_goal = true;
            self.agent().enter(AgentState::Moving);
        }
        true
    }

    fn grant(&mut self, way: Way, parks: bool) {
        let docket = &mut *self.docket;
        (docket.rethink, docket.aside, docket.last_moved) = (Backoff::READY, Backoff::READY, self.scene.now);
        docket.is_baffled = false;
        self.bookings.stands.set(docket.agent, Stand { footprint: way.last_footprint(), is_for_good: parks });
        self.surveyor.charge(GRANT_WORK * way.slices().len());
        self.bookings.passages.grant(docket.agent, way);
    }
}
