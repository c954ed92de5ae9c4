//! Traffic control: right of way, waiting, moving aside and replanning. The paper has none of these, and its
//! agents can deadlock.
//!
//! In each step the dispatcher handles the vehicles, and then the crew router handles the crew:
//!
//! 1. A vehicle with a goal gets a *route request*: a planned route that it may not drive yet.
//! 2. The request is *granted* when no agent stands on it, and parking at its end would block no other request.
//!    Where granted routes overlap, the newer one waits at a *hold point*.
//! 3. A vehicle whose request is refused plans again, moves aside for others, or gives up.
//! 4. Crew need no grant. They walk round stationary agents, and stay out of the *keep-clear zone* just ahead of
//!    each vehicle.
//!
//! | Module | Job |
//! |---|---|
//! | `dispatch` | Requests, grants and monitors the vehicles' routes |
//! | `vehicle_planner`, `vehicle_cost_map` | Plan one vehicle's route round the reservations |
//! | `crew` | Plans crew routes, and gives each crew member a preferred velocity |
//! | `reservations` | Holds all stop positions, parking spots, requests and granted routes |
//! | `granted_routes` | Places and removes hold points |
//! | `parking` | Predicts where each agent will park |
//! | `corridor` | Gives the area swept along a route |
//! | `spatial_table` | Finds reservations by agent or by area |
//! | `context` | Passes the state of the deck to the other modules |

mod context;
mod corridor;
mod crew;
mod dispatch;
mod granted_routes;
mod parking;
mod reservations;
mod spatial_table;
mod vehicle_cost_map;
mod vehicle_planner;

pub use context::TickContext;
pub use granted_routes::{GrantedRoutes, KEEP_CLEAR_LENGTH};

use self::crew::CrewRouter;
use self::dispatch::Dispatcher;
use self::reservations::Reservations;
use super::agent::Agent;
use super::bodies::Bodies;
use crate::geometry::{Metres, Rect, Vector};
use crate::vessel::flight_deck::AgentState;

/// Decides where every agent goes and who waits, under the `coordinated` method.
#[derive(Debug)]
pub struct TrafficControl {
    reservations: Reservations,
    dispatcher: Dispatcher,
    crew_router: CrewRouter,
}

impl TrafficControl {
    pub fn new(context: &TickContext, area: Rect, cell_size: Metres) -> Self {
        Self {
            reservations: Reservations::new(context),
            dispatcher: Dispatcher::new(context, area, cell_size),
            crew_router: CrewRouter::new(context, area, cell_size),
        }
    }

    pub fn step(&mut self, context: &mut TickContext) {
        // Vehicles plan first, so that crew see the parking spots that the vehicles have actually chosen.
        self.dispatcher.step(context, &mut self.reservations);
        self.crew_router.step(context, &mut self.reservations);
    }

    pub fn granted_routes(&self) -> &GrantedRoutes {
        &self.reservations.granted_routes
    }

    pub fn granted_routes_mut(&mut self) -> &mut GrantedRoutes {
        &mut self.reservations.granted_routes
    }

    /// A crew member's preferred velocity in this tick.
    pub fn preferred_velocity(&self, agent: usize) -> Vector {
        self.crew_router.preferred_velocity(agent)
    }

    /// Lets one waiting vehicle park although that blocks another agent. Returns false if no vehicle is waiting
    /// to park.
    pub fn allow_blocking_park(&mut self, agents: &[Agent]) -> bool {
        self.dispatcher.allow_blocking_park(agents)
    }

    /// Releases the reservations of an agent that has left the deck or is stuck.
    pub fn release(&mut self, agent: usize, state: &AgentState, bodies: &Bodies) {
        self.reservations.release(agent, (*state != AgentState::Left).then_some(bodies[agent].footprint()));
    }
}
