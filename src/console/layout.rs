//! Where the panes go.
//!
//! ```text
//! title
//! chart              │ own ship
//!                    │ state, contacts and timing: stacked, or as tabs when there is little room
//! log                │ alarms, while there are any
//! footer
//! ```

use ratatui::layout::{Rect, Size};

use super::view::Pane;

pub const MINIMUM: Size = Size::new(80, 24);

/// From this height on there is room to stack the side panes.
const STACKING_HEIGHT: u16 = 36;

/// These heights include the pane's heading.
const OWN_SHIP_HEIGHT: u16 = 6;
const TIMING_HEIGHT: u16 = 8;

pub struct Layout {
    pub title: Rect,
    pub chart: Rect,
    pub divider: Rect,
    pub own_ship: Rect,
    pub side: Side,
    pub log: Rect,
    pub footer: Rect,
}

pub enum Side {
    Stacked([(Pane, Rect); 3]),
    Tabbed(Rect),
}

impl Layout {
    /// `None` if the screen is too small. In a stack, the `selected` pane gets more of the room.
    pub fn new(screen: Rect, selected: Pane) -> Option<Self> {
        if screen.width < MINIMUM.width || screen.height < MINIMUM.height {
            return None;
        }
        let stacked = screen.height >= STACKING_HEIGHT;
        let log_height = if stacked { screen.height / 8 + 1 } else { 4 };
        let side_width = (screen.width / 3).clamp(34, 48);

        let (title, rest) = split_top(screen, 1);
        let (body, rest) = split_top(rest, rest.height - log_height - 1);
        let (log, footer) = split_top(rest, log_height);
        let chart = Rect { width: body.width - side_width - 1, ..body };
        let divider = Rect { x: chart.right(), width: 1, ..body };
        let (own_ship, rest) =
            split_top(Rect { x: divider.right(), width: side_width, ..body }, OWN_SHIP_HEIGHT);
        let side = if stacked { Side::Stacked(stack(rest, selected)) } else { Side::Tabbed(rest) };
        Some(Self { title, chart, divider, own_ship, side, log, footer })
    }
}

fn stack(area: Rect, selected: Pane) -> [(Pane, Rect); 3] {
    let (shared, timing) = split_top(area, area.height - TIMING_HEIGHT);
    let state_height = if selected == Pane::Contacts { 4 } else { shared.height / 2 - 1 };
    let (state, contacts) = split_top(shared, state_height);
    [(Pane::State, state), (Pane::Contacts, contacts), (Pane::Timing, timing)]
}

fn split_top(area: Rect, height: u16) -> (Rect, Rect) {
    (Rect { height, ..area }, Rect { y: area.y + height, height: area.height - height, ..area })
}
