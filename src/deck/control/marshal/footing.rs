//! The deck as a crew member sees it when planning a walk.

use crate::deck::body::Reaction;
use crate::deck::control::Scene;
use crate::deck::control::bookings::Bookings;
use crate::deck::route::Terrain;
use crate::deck::walls::Walls;
use crate::geometry::{Convex, Metres};
use crate::vessel::flight_deck::AgentKind;

/// Whom a walk goes round.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Regard {
    /// Those who will never move again.
    Parked,
    Standing,
    /// Those standing, and where vehicles will park.
    Berths,
    /// Those standing, and moving vehicles where they are now.
    Vehicles,
}

pub struct Footing<'a, 'b> {
    pub scene: &'a Scene<'b>,
    pub bookings: &'a Bookings,
    pub index: usize,
    pub regard: Regard,
    /// GAMMA takes a walker round one who stands alone, so crew count only once it has failed to.
    pub minds_crew: bool,
}

impl Footing<'_, '_> {
    /// The nearest of those regarded, and the gap to it, if that is less than `limit`.
    pub fn nearest_agent(&self, shape: &Convex, mut limit: Metres) -> Option<(usize, Metres)> {
        if !self.minds_crew && !self.bookings.has_vehicles {
            return None;
        }
        let mut nearest = None;
        self.scene.crowd.visit(shape.bounds().grown(limit), self.index, |other, body| {
            let is_regarded = match (self.regard, body.reaction) {
                _ if body.kind == AgentKind::Crew && !self.minds_crew => false,
                (Regard::Parked, _) => self.scene.agents[other].state().is_final(),
                (_, Reaction::Steers) => false,
                (Regard::Vehicles, _) | (_, Reaction::Stands) => true,
                (_, Reaction::Brakes) => body.speed == 0.0,
            };
            if is_regarded
                && let gap = body.footprint().gap(shape, limit)
                && gap < limit
            {
                (nearest, limit) = (Some((other, gap)), gap);
            }
        });
        nearest
    }
}

impl Terrain for Footing<'_, '_> {
    fn walls(&self) -> &Walls {
        self.scene.walls
    }

    fn gap(&self, shape: &Convex, limit: Metres) -> Metres {
        let to_wall = self.scene.walls.gap(shape, limit);
        let mut gap = self.nearest_agent(shape, to_wall).map_or(to_wall, |(_, gap)| gap);
        if self.regard == Regard::Berths && self.bookings.has_vehicles {
            let here = &self.scene.crowd[self.index].footprint();
            for (other, berth, _) in self.bookings.berths.near(shape.bounds().grown(gap), self.index) {
                if self.scene.crowd[other].kind != AgentKind::Crew && berth.link(here).is_some() {
                    gap = berth.gap(shape, gap);
                }
            }
        }
        gap
    }
}
