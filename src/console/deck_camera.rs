//! Which part of the deck is in view, when it is drawn by itself.

use ratatui::layout::Size;

use super::camera::{Direction, FOLLOW_WITHIN};
use super::chart::Projection;
use super::chart::deck::Placed;
use crate::geometry::{Metres, Vector};
use crate::vessel::flight_deck;
use crate::view::{AgentView, DeckView};

/// Metres per column at which a crew member is several columns wide.
const CLOSEST: Metres = 0.05;
/// The share of the view that the whole deck fills.
const FIT_FILL: f64 = 0.97;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum DeckTracking {
    #[default]
    Fit,
    /// By its place in the mission's order.
    Agent(usize),
    Free,
}

impl DeckTracking {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fit => "fit",
            Self::Agent(_) => "follow",
            Self::Free => "free",
        }
    }
}

#[derive(Debug, Default)]
pub struct DeckCamera {
    pub projection: Projection,
    pub tracking: DeckTracking,
}

impl DeckCamera {
    /// Keeps what is being tracked in a pane of `size`.
    pub fn track(&mut self, deck: &DeckView, size: Size, cell_aspect: f64) {
        self.projection = Projection { size, cell_aspect, ..self.projection };
        if self.tracking == DeckTracking::Fit {
            self.projection = whole(deck, self.projection);
        } else if let Some(agent) = self.followed(deck) {
            let position = Placed::alone(deck).locate(agent.pose.position);
            if !self.projection.holds(position, FOLLOW_WITHIN) {
                self.projection.centre = position;
            }
        }
    }

    pub fn fit(&mut self) {
        self.tracking = DeckTracking::Fit;
    }

    pub fn followed<'a>(&self, deck: &'a DeckView) -> Option<&'a AgentView> {
        let DeckTracking::Agent(index) = self.tracking else { return None };
        deck.agents.get(index)
    }

    /// Follows the next agent that is under way or stuck, going round to the first.
    pub fn follow_next(&mut self, deck: &DeckView) {
        let first = if let DeckTracking::Agent(index) = self.tracking { index + 1 } else { 0 };
        let mut in_turn = (first..deck.agents.len()).chain(0..first);
        let next = in_turn.find(|&index| deck.agents[index].state.is_bound_for_goal());
        self.tracking = next.map_or(self.tracking, DeckTracking::Agent);
    }

    /// Goes no further out than the whole deck, and from there closes in on an agent: its middle may be bare.
    pub fn zoom(&mut self, factor: f64, deck: &DeckView) {
        self.projection.scale = (self.projection.scale * factor).max(CLOSEST);
        if self.projection.scale >= whole(deck, self.projection).scale {
            self.tracking = DeckTracking::Fit;
        } else if self.tracking == DeckTracking::Fit {
            self.tracking = DeckTracking::Free;
            self.follow_next(deck);
        }
    }

    pub fn pan(&mut self, direction: Direction) {
        self.projection.pan(direction.unit());
        self.tracking = DeckTracking::Free;
    }
}

/// The view of all of `deck`, in the same pane as `projection`.
pub fn whole(deck: &DeckView, projection: Projection) -> Projection {
    let span = flight_deck::coordinates(deck.layout.bounds().size()).into();
    // The bottom row is the scale bar's.
    let size = Size { height: projection.size.height.saturating_sub(1).max(1), ..projection.size };
    let scale = (Projection { size, ..projection }.scale_to_hold(span) / FIT_FILL).max(CLOSEST);
    Projection { centre: Vector::NEG_Y * scale * projection.cell_aspect / 2.0, scale, ..projection }
}
