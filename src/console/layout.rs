//! Divides the terminal into panes. The sketch shows the chart's screen on the left, and the deck's on the right.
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

use super::side_pane::SidePane;
use crate::view::{DeckView, FeedMode, Snapshot, VoyageView};

/// The smallest terminal on which the panes are drawn.
pub const MIN_SIZE: Size = Size::new(80, 24);

/// The number of rows needed to stack the side panes, and to show a deck below the chart.
const MIN_STACKING_HEIGHT: u16 = 36;

/// The height of the own-ship pane, including its heading.
const OWN_SHIP_HEIGHT: u16 = 6;

/// The width of one column of the list of agents, including the gap before the next column.
pub const AGENT_COLUMN_WIDTH: u16 = 39;

/// The position of every pane in one frame.
pub struct ScreenLayout<'a> {
    pub title: Rect,
    pub main: MainArea<'a>,
    /// The vertical line to the left of the side panes.
    pub divider: Rect,
    pub log: Rect,
    pub timeline: Rect,
    pub footer: Rect,
}

/// The area between the title and the log: the data that it shows, and its panes.
pub enum MainArea<'a> {
    Sea(&'a VoyageView, SeaPanes),
    Deck(&'a DeckView, DeckPanes),
}

/// The panes of the main area when it shows the chart.
pub struct SeaPanes {
    pub chart: Rect,
    /// The small picture of the deck below the chart, if there is a deck and room for it.
    pub deck: Option<Rect>,
    pub own_ship: Rect,
    pub side: SideArea,
}

/// The arrangement of the side panes below the own-ship pane.
pub enum SideArea {
    Stacked([(SidePane, Rect); 3]),
    Tabbed(Rect),
}

/// The panes of the main area when it shows the deck.
pub struct DeckPanes {
    pub picture: Rect,
    pub agents: Rect,
    pub progress: Rect,
}

impl<'a> ScreenLayout<'a> {
    /// Returns `None` if the terminal is too small.
    pub fn new(window: Rect, snapshot: &'a Snapshot, shows_deck: bool, selected: SidePane) -> Option<Self> {
        if window.width < MIN_SIZE.width || window.height < MIN_SIZE.height {
            return None;
        }
        let is_tall = window.height >= MIN_STACKING_HEIGHT;
        let log_height = if is_tall { window.height / 8 + 1 } else { 4 };
        let side_width = (window.width / 3).clamp(34, 48);

        let (title, rest) = split_top(window, 1);
        let timeline_height = u16::from(matches!(snapshot.mode, FeedMode::Replay(_)));
        let (area, rest) = split_top(rest, rest.height - log_height - timeline_height - 1);
        let (log, rest) = split_top(rest, log_height);
        let (timeline, footer) = split_top(rest, timeline_height);
        let (main, divider) = if shows_deck {
            let (picture, lists) = split_top(area, (3 * area.height).div_ceil(5));
            let [agents, divider, progress] = split_right(lists, side_width);
            (MainArea::Deck(snapshot.deck.as_ref()?, DeckPanes { picture, agents, progress }), divider)
        } else {
            let [left, divider, side] = split_right(area, side_width);
            let deck_height = if is_tall && snapshot.deck.is_some() { 3 * left.height / 8 } else { 0 };
            let (chart, deck) = split_top(left, left.height - deck_height);
            let (own_ship, rest) = split_top(side, OWN_SHIP_HEIGHT);
            let side = if is_tall && SidePane::available(snapshot).len() > 1 {
                stack(rest, selected, snapshot)
            } else {
                SideArea::Tabbed(rest)
            };
            let panes = SeaPanes { chart, deck: (!deck.is_empty()).then_some(deck), own_ship, side };
            (MainArea::Sea(snapshot.voyage.as_ref()?, panes), divider)
        };
        Some(Self { title, main, divider, log, timeline, footer })
    }
}

/// Stacks three side panes, and gives the `selected` one more room. If the mission has links, the Links pane replaces
/// the Timing pane, unless Timing is selected.
fn stack(area: Rect, selected: SidePane, snapshot: &Snapshot) -> SideArea {
    // Timing needs a row for each layer, one for the heading and one for the column names.
    let (last, rows) = match snapshot.links.len() {
        links @ 1.. if selected != SidePane::Timing => {
            (SidePane::Links, (2 * links + 1).min(usize::from(area.height / 2)))
        }
        _ => (SidePane::Timing, snapshot.timings.len() + 2),
    };
    let (shared, bottom) = split_top(area, area.height - rows as u16);
    let state_height = if selected == SidePane::Contacts { 4 } else { shared.height / 2 - 1 };
    let (state, contacts) = split_top(shared, state_height);
    SideArea::Stacked([(SidePane::State, state), (SidePane::Contacts, contacts), (last, bottom)])
}

/// The columns and rows of the list of agents.
pub struct AgentGrid {
    pub columns: usize,
    pub rows: usize,
}

impl AgentGrid {
    /// The grid that fits in `area`, below the heading and the column names.
    pub fn new(area: Rect) -> Self {
        Self {
            columns: (area.width / AGENT_COLUMN_WIDTH).max(1).into(),
            rows: area.height.saturating_sub(2).max(1).into(),
        }
    }

    /// The number of pages needed to list the agents of `deck`, which is at least one.
    pub fn page_count(&self, deck: &DeckView) -> usize {
        deck.agents.len().div_ceil(self.columns * self.rows).max(1)
    }
}

/// Splits `area` into its top `height` rows and the rest.
pub fn split_top(area: Rect, height: u16) -> (Rect, Rect) {
    (Rect { height, ..area }, Rect { y: area.y + height, height: area.height - height, ..area })
}

/// Splits `area` into three, from the left: the remainder, a divider, and a pane of `width` columns.
fn split_right(area: Rect, width: u16) -> [Rect; 3] {
    let left = Rect { width: area.width - width - 1, ..area };
    [left, Rect { x: left.right(), width: 1, ..area }, Rect { x: left.right() + 1, width, ..area }]
}
