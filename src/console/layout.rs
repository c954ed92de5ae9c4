//! Where the panes go, at sea and on deck.
//!
//! ```text
//! title                                               title
//! chart           │ own ship                          deck
//!                 │ state, contacts and timing:
//! deck, if tall   │ stacked, or else as tabs          agents     │ progress and timing
//! log             │ alarms, while there are any       log        │ alarms
//! timeline, in a replay                               timeline
//! footer                                              footer
//! ```

use ratatui::layout::{Rect, Size};

use super::view::{Pane, View};
use crate::view::{DeckView, FeedMode, Snapshot, VoyageView};

pub const MINIMUM: Size = Size::new(80, 24);

/// From this height on there is room to stack the side panes, and for a deck below the chart.
const STACKING_HEIGHT: u16 = 36;

/// This includes the pane's heading.
const OWN_SHIP_HEIGHT: u16 = 6;

pub struct Layout<'a> {
    pub title: Rect,
    pub body: Body<'a>,
    pub divider: Rect,
    pub log: Rect,
    pub timeline: Rect,
    pub footer: Rect,
}

/// What fills the screen, and its panes.
pub enum Body<'a> {
    Sea(&'a VoyageView, SeaPanes),
    Deck(&'a DeckView, DeckPanes),
}

pub struct SeaPanes {
    pub chart: Rect,
    pub deck: Option<Rect>,
    pub own_ship: Rect,
    pub side: Side,
}

pub enum Side {
    Stacked([(Pane, Rect); 3]),
    Tabbed(Rect),
}

pub struct DeckPanes {
    pub picture: Rect,
    pub agents: Rect,
    pub progress: Rect,
}

impl<'a> Layout<'a> {
    /// `None` if the screen is too small.
    pub fn new(screen: Rect, snapshot: &'a Snapshot, view: &View) -> Option<Self> {
        if screen.width < MINIMUM.width || screen.height < MINIMUM.height {
            return None;
        }
        let is_tall = screen.height >= STACKING_HEIGHT;
        let log_height = if is_tall { screen.height / 8 + 1 } else { 4 };
        let side_width = (screen.width / 3).clamp(34, 48);

        let (title, rest) = split_top(screen, 1);
        let timeline_height = u16::from(matches!(snapshot.mode, FeedMode::Replay(_)));
        let (area, rest) = split_top(rest, rest.height - log_height - timeline_height - 1);
        let (log, rest) = split_top(rest, log_height);
        let (timeline, footer) = split_top(rest, timeline_height);
        let (body, divider) = if view.on_deck {
            let (picture, lists) = split_top(area, (3 * area.height).div_ceil(5));
            let [agents, divider, progress] = split_right(lists, side_width);
            (Body::Deck(snapshot.deck.as_ref()?, DeckPanes { picture, agents, progress }), divider)
        } else {
            let [main, divider, side] = split_right(area, side_width);
            let deck_height = if is_tall && snapshot.deck.is_some() { 3 * main.height / 8 } else { 0 };
            let (chart, deck) = split_top(main, main.height - deck_height);
            let (own_ship, rest) = split_top(side, OWN_SHIP_HEIGHT);
            let side = if is_tall && Pane::offered(snapshot).len() > 1 {
                stack(rest, view.pane, snapshot)
            } else {
                Side::Tabbed(rest)
            };
            let panes = SeaPanes { chart, deck: (!deck.is_empty()).then_some(deck), own_ship, side };
            (Body::Sea(snapshot.voyage.as_ref()?, panes), divider)
        };
        Some(Self { title, body, divider, log, timeline, footer })
    }
}

/// The `selected` pane gets more of the room. Links have the place of the timings, unless those are selected.
fn stack(area: Rect, selected: Pane, snapshot: &Snapshot) -> Side {
    // The layers come below a heading and the columns' names.
    let (last, rows) = match snapshot.links.len() {
        links @ 1.. if selected != Pane::Timing => {
            (Pane::Links, (2 * links + 1).min(usize::from(area.height / 2)))
        }
        _ => (Pane::Timing, snapshot.timings.len() + 2),
    };
    let (shared, bottom) = split_top(area, area.height - rows as u16);
    let state_height = if selected == Pane::Contacts { 4 } else { shared.height / 2 - 1 };
    let (state, contacts) = split_top(shared, state_height);
    Side::Stacked([(Pane::State, state), (Pane::Contacts, contacts), (last, bottom)])
}

pub fn split_top(area: Rect, height: u16) -> (Rect, Rect) {
    (Rect { height, ..area }, Rect { y: area.y + height, height: area.height - height, ..area })
}

/// What is left of `area`, a divider, and a pane of `width`.
fn split_right(area: Rect, width: u16) -> [Rect; 3] {
    let left = Rect { width: area.width - width - 1, ..area };
    [left, Rect { x: left.right(), width: 1, ..area }, Rect { x: left.right() + 1, width, ..area }]
}
