//! Converts between the deck's own frame and the plane that a pane shows.

use super::projection::Projection;
use crate::geometry::{self, Angle, Point, Pose};
use crate::vessel::flight_deck::{self, DeckHost};
use crate::view::{DeckView, VoyageView};

/// On the chart, a deck shows its agents only if it is at least this many columns long.
const MIN_DETAIL_COLUMNS: f64 = 30.0;

/// A deck with a position and heading on the plane that a pane shows.
pub struct PlacedDeck<'a> {
    pub deck: &'a DeckView,
    /// The deck's bounds, in its own frame.
    bounds: geometry::Rect,
    /// The position and heading of the middle of the deck.
    pub pose: Pose,
    /// False while the deck is so small on the chart that its agents would hide its ship.
    pub shows_agents: bool,
}

impl<'a> PlacedDeck<'a> {
    /// Places the deck by itself, at the origin, with the bow to the right.
    pub fn alone(deck: &'a DeckView) -> Self {
        Self::at(deck, Pose { position: Point::ZERO, heading: Angle::QUARTER_TURN })
    }

    /// Places the deck on its ship. Returns `None` if it has no ship, or if that ship has not been reported.
    pub fn on_ship(deck: &'a DeckView, voyage: &VoyageView, projection: &Projection) -> Option<Self> {
        let pose = match deck.host? {
            DeckHost::Own => Pose { position: voyage.own.position, heading: voyage.own.heading },
            DeckHost::Target => voyage
                .target()
                .map(|ship| Pose { position: ship.motion.position, heading: ship.motion.course })?,
        };
        let placed = Self::at(deck, pose);
        Some(Self { shows_agents: placed.length_in_columns(projection) >= MIN_DETAIL_COLUMNS, ..placed })
    }

    fn at(deck: &'a DeckView, pose: Pose) -> Self {
        Self { deck, bounds: deck.layout.bounds(), pose, shows_agents: true }
    }

    /// Converts a point in the deck's frame to the pane's plane.
    pub fn to_plane(&self, point: Point) -> Point {
        let [forward, starboard] = flight_deck::coordinates(point - self.bounds.centre());
        self.pose.position + self.pose.heading.unit() * forward + self.pose.heading.starboard() * starboard
    }

    /// Converts a point on the pane's plane to the deck's frame.
    pub fn to_deck_frame(&self, place: Point) -> Point {
        let offset = place - self.pose.position;
        let heading = self.pose.heading;
        self.bounds.centre() + flight_deck::point(offset.dot(heading.unit()), offset.dot(heading.starboard()))
    }

    /// The length of the deck on the screen, in columns.
    pub fn length_in_columns(&self, projection: &Projection) -> f64 {
        self.bounds.size().max_element() / projection.scale
    }
}
