//! What the paper lacks: right of way, waiting, making way and planning again, so that nothing deadlocks.
//!
//! A vehicle first *wishes* for a route. The wish is *granted* once nothing stands on it, and once parking at its
//! end would not block another's wish. Routes granted earlier have right of way. Crew book no routes: they keep
//! out of the *lane* just ahead of each vehicle.

mod berths;
mod bookings;
mod dispatch;
mod marshal;
mod outlook;
mod passages;
mod register;
mod way;
mod wish;

pub use passages::{LANE, Passages};

use self::bookings::Bookings;
use self::dispatch::Dispatcher;
use self::marshal::Marshal;
use super::agent::Agent;
use super::crowd::Crowd;
use super::walls::Walls;
use crate::geometry::{Metres, Rect, Seconds, Vector};
use crate::vessel::flight_deck::AgentState;

/// The deck in one tick, as its controllers find it.
pub struct Scene<'a> {
    pub now: Seconds,
    pub agents: &'a mut [Agent],
    pub crowd: &'a Crowd,
    pub walls: &'a Walls,
}

impl Scene<'_> {
    fn name(&self, agent: usize) -> std::sync::Arc<str> {
        self.agents[agent].spec.name.clone()
    }

    /// The searching that one tick may do, in expansions of a cell. More is put off to later ticks.
    fn allowance(&self) -> usize {
        10_000 + self.agents.len()
    }
}

#[derive(Debug)]
pub struct Control {
    bookings: Bookings,
    dispatcher: Dispatcher,
    marshal: Marshal,
}

impl Control {
    pub fn new(scene: &Scene, area: Rect, cell: Metres) -> Self {
        Self {
            bookings: Bookings::new(scene),
            dispatcher: Dispatcher::new(scene, area, cell),
            marshal: Marshal::new(scene, area, cell),
        }
    }

    pub fn step(&mut self, scene: &mut Scene) {
        // Vehicles wish first, so that crew plan round the berths that they really want.
        self.dispatcher.step(scene, &mut self.bookings);
        self.marshal.step(scene, &mut self.bookings);
    }

    pub fn passages(&self) -> &Passages {
        &self.bookings.passages
    }

    pub fn passages_mut(&mut self) -> &mut Passages {
        &mut self.bookings.passages
    }

    /// The velocity that a crew member would like.
    pub fn preferred_velocity(&self, agent: usize) -> Vector {
        self.marshal.preferred_velocity(agent)
    }

    /// Lets one vehicle park although that blocks another, when nothing else will move. False if none is waiting to.
    pub fn break_tie(&mut self, agents: &[Agent]) -> bool {
        self.dispatcher.waive_one(agents)
    }

    /// Frees what an agent that has left, or is stuck, had booked.
    pub fn retire(&mut self, agent: usize, state: &AgentState, crowd: &Crowd) {
        self.bookings.retire(agent, (*state != AgentState::Left).then_some(crowd[agent].footprint()));
    }
}
