//! The deck's camera, which decides what part of the deck is in view when it fills the screen.

use ratatui::layout::Size;

use super::camera::FOLLOW_FRACTION;
use crate::console::deck_placement::PlacedDeck;
use crate::console::projection::{Direction, Projection};
use crate::geometry::{Metres, Vector};
use crate::vessel::flight_deck;
use crate::view::{AgentView, DeckView};

/// The closest scale, in metres per column. A crew member is then several columns wide.
const MIN_SCALE: Metres = 0.05;
/// The fraction of the view that the whole deck fills.
const FIT_FILL: f64 = 0.97;

/// How the deck's camera moves.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum DeckCameraMode {
    #[default]
    Fit,
    /// Follows the agent with this index in [`DeckView::agents`].
    FollowAgent(usize),
    Free,
}

impl DeckCameraMode {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fit => "fit",
            Self::FollowAgent(_) => "follow",
            Self::Free => "free",
        }
    }
}

/// The view of the deck, and how that view moves.
#[derive(Debug, Default)]
pub struct DeckCamera {
    pub projection: Projection,
    pub mode: DeckCameraMode,
}

impl DeckCamera {
    /// Moves the camera as its mode requires, for a pane of `size`.
    pub fn track(&mut self, deck: &DeckView, size: Size, cell_aspect: f64) {
        self.projection = Projection { size, cell_aspect, ..self.projection };
        if self.mode == DeckCameraMode::Fit {
            self.projection = whole_deck_projection(deck, self.projection);
        } else if let Some(agent) = self.followed(deck) {
            let position = PlacedDeck::alone(deck).to_plane(agent.pose.position);
            if !self.projection.contains(position, FOLLOW_FRACTION) {
                self.projection.centre = position;
            }
        }
    }

    pub fn fit(&mut self) {
        self.mode = DeckCameraMode::Fit;
    }

    pub fn followed<'a>(&self, deck: &'a DeckView) -> Option<&'a AgentView> {
        let DeckCameraMode::FollowAgent(index) = self.mode else { return None };
        deck.agents.get(index)
    }

    /// Follows the next agent that is under way or stuck. After the last agent comes the first.
    pub fn follow_next(&mut self, deck: &DeckView) {
        let first = if let DeckCameraMode::FollowAgent(index) = self.mode { index + 1 } else { 0 };
        let mut candidates = (first..deck.agents.len()).chain(0..first);
        let next = candidates.find(|&index| deck.agents[index].state.is_bound_for_goal());
        self.mode = next.map_or(self.mode, DeckCameraMode::FollowAgent);
    }

    /// Zooms, but no further out than the whole deck. On zooming in from the whole deck, the camera follows an agent,
    /// because the middle of the deck may be empty.
    pub fn zoom(&mut self, factor: f64, deck: &DeckView) {
        self.projection.scale = (self.projection.scale * factor).max(MIN_SCALE);
        if self.projection.scale >= whole_deck_projection(deck, self.projection).scale {
            self.mode = DeckCameraMode::Fit;
        } else if self.mode == DeckCameraMode::Fit {
            self.mode = DeckCameraMode::Free;
            self.follow_next(deck);
        }
    }

    pub fn pan(&mut self, direction: Direction) {
        self.projection.pan(direction.unit());
        self.mode = DeckCameraMode::Free;
    }
}

/// The projection that shows all of `deck`, in a pane of the same size as that of `projection`.
pub fn whole_deck_projection(deck: &DeckView, projection: Projection) -> Projection {
    let span = flight_deck::coordinates(deck.layout.bounds().size()).into();
    // The bottom row is reserved for the scale bar.
    let size = Size { height: projection.size.height.saturating_sub(1).max(1), ..projection.size };
    let scale = (Projection { size, ..projection }.scale_to_fit(span) / FIT_FILL).max(MIN_SCALE);
    Projection { centre: Vector::NEG_Y * scale * projection.cell_aspect / 2.0, scale, ..projection }
}
