//! What is done for a vehicle whose wish cannot be granted.

use super::Case;
use crate::deck::control::way::Way;
use crate::deck::control::wish::{Passing, Planner};
use crate::deck::event::DeckEventKind;
use crate::deck::route::Path;
use crate::vessel::flight_deck::{AgentState, StuckReason};

impl Case<'_, '_> {
    /// Does what can be done for a vehicle that cannot go: another route, or moving aside, or giving up.
    pub(super) fn unblock(&mut self) {
        if self.docket.flanking.is_none() && self.docket.rethink.take_turn(self.scene.now) {
            self.rethink();
            if self.try_grant() {
                return;
            }
        }
        if self.give_way() {
            return;
        }
        if self.docket.is_baffled {
            self.agent().enter(AgentState::Stuck(StuckReason::NoRoute));
        } else {
            self.outflank();
        }
    }

    /// Plans afresh, since those in the way may have gone, or come to stay.
    fn rethink(&mut self) {
        let rivals = self.rivals();
        let Some(other) = self.blocker().or(rivals.first().copied()) else { return };
        self.docket.rivals.retain(|known| !rivals.contains(known));
        self.docket.rivals.extend(rivals);
        let news = DeckEventKind::ReplansRound(self.scene.name(other));
        self.agent().news.push(news);
        self.wish();
    }

    /// The first who stands on the vehicle's wish.
    pub(super) fn blocker(&self) -> Option<usize> {
        let index = self.docket.agent;
        self.bookings.standing_on(self.bookings.wishes.get(index)?, index).next().map(|(other, _)| other)
    }

    /// Those who must cross the vehicle's berth, while it must cross theirs.
    fn rivals(&self) -> Vec<usize> {
        let crossers = |owner| {
            self.bookings
                .berths
                .get(owner)
                .into_iter()
                .flat_map(move |berth| self.bookings.wishing_through(berth, owner))
        };
        let index = self.docket.agent;
        crossers(index).filter(|&other| crossers(other).any(|crosser| crosser == index)).collect()
    }

    /// Moves out of the way of others' wishes, if it is in it and can. It keeps a wish for the way back.
    fn give_way(&mut self) -> bool {
        let (index, footprint) = (self.docket.agent, self.scene.crowd[self.docket.agent].footprint());
        let is_due =
            |other: &usize| self.docket.is_baffled || self.scene.agents[*other].state().is_under_way();
        let blocked: Vec<usize> = self.bookings.wishing_through(&footprint, index).filter(is_due).collect();
        let Some(&other) = blocked.first() else { return false };
        if !self.docket.may_move_aside(self.scene.now) {
            return false;
        }
        let planner = Self::planner(self.docket, self.scene, self.bookings);
        let Some(aside) = planner.aside(self.surveyor, &blocked, Passing::Now) else { return false };
        let wish = self.bookings.wishes.get(index).filter(|_| self.docket.flanking.take().is_none());
        let back = wish.map(|wish| aside.retraced().then(&wish.path));
        self.send_aside(aside, back, other);
        true
    }

    /// Neither of two rivals can park until one has driven through both berths and on out of the way, so if
    /// there is no way round, the vehicle wishes for that.
    fn outflank(&mut self) {
        let (index, rivals) = (self.docket.agent, self.rivals());
        let Some(&rival) = rivals.iter().find(|rival| self.docket.rivals.contains(rival)) else { return };
        if self.docket.flanking.is_some()
            || self.blocker().is_some()
            || !self.docket.may_move_aside(self.scene.now)
        {
            return;
        }
        let Some(wish) = self.bookings.wishes.get(index) else { return };
        let planner =
            Planner { start: wish.path.end(), ..Self::planner(self.docket, self.scene, self.bookings) };
        if let Some(beyond) = planner.aside(self.surveyor, &rivals, Passing::Later) {
            self.bookings.wishes.set(index, Way::new(wish.path.then(&beyond), planner.spec.shape));
            self.docket.flanking = Some((rival, beyond.retraced()));
        }
    }

    pub(super) fn send_aside(&mut self, path: Path, back: Option<Path>, other: usize) {
        let shape = self.agent().spec.shape;
        if let Some(back) = back {
            self.bookings.wishes.set(self.docket.agent, Way::new(back, shape));
        }
        (self.docket.asides, self.docket.is_wish_stale) = (self.docket.asides + 1, true);
        self.grant(Way::new(path, shape), false);
        let state = AgentState::GivingWay(self.scene.name(other));
        self.agent().enter(state);
    }
}
