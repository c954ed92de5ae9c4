//! Draws the whole screen, with one file for each pane. Panes read the snapshot and the console's state, and
//! change neither.

mod agents;
mod alarms;
mod contacts;
mod deck;
mod footer;
mod help;
mod inspector;
mod links;
mod log;
pub mod menu;
mod mission_state;
mod own_ship;
mod timeline;
mod timing;
mod title;

use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::layout::{self, DeckPanes, MainArea, ScreenLayout, SeaPanes, SideArea};
use super::screen::{Screen, title};
use super::side_pane::SidePane;
use super::state::ConsoleState;
use super::{chart, theme};
use crate::view::{DeckView, FeedMode, Snapshot, VoyageView};

/// Draws one frame of a mission or replay.
pub fn draw(screen: &mut Screen, snapshot: &Snapshot, state: &ConsoleState) {
    let Some(layout) = state.layout(screen.area(), snapshot) else {
        return draw_too_small_message(screen, snapshot);
    };
    title::draw(screen, layout.title, snapshot);
    for at in layout.divider.positions() {
        screen.put(at, "│", theme::FAINT);
    }
    match &layout.main {
        MainArea::Sea(voyage, panes) => draw_sea_panes(screen, panes, snapshot, voyage, state),
        MainArea::Deck(deck, panes) => draw_deck_panes(screen, panes, snapshot, deck, state),
    }
    draw_log_and_alarms(screen, &layout, snapshot, state);
    if let FeedMode::Replay(timeline) = &snapshot.mode {
        timeline::draw(screen, layout.timeline, timeline, snapshot.tick, &state.log);
    }
    footer::draw(screen, layout.footer, snapshot, state);
    if let Some(entry) = &state.log.inspected {
        inspector::draw(screen, entry);
    }
    if let Some(index) = state.help_page {
        help::draw(screen, index, &snapshot.mode, state);
    }
    // The alarm banner is drawn last, so that nothing covers it.
    alarms::draw_banner(screen, if state.help_page.is_some() { layout.footer } else { layout.log }, snapshot);
}

fn draw_sea_panes(
    screen: &mut Screen,
    panes: &SeaPanes,
    snapshot: &Snapshot,
    voyage: &VoyageView,
    state: &ConsoleState,
) {
    chart::sea::draw(screen, panes.chart, voyage, snapshot.deck.as_ref(), state);
    let area =
        side_heading(screen, panes.own_ship, vec![title(voyage.own.reference_name().unwrap_or("Own ship"))]);
    own_ship::draw(screen, area, snapshot, voyage);
    let mut draw_side_pane = |area, tabs: &[SidePane], pane| {
        let area = side_heading(screen, area, tabs.iter().map(|&pane| tab(pane, state)).collect());
        match pane {
            SidePane::State => mission_state::draw(screen, area, voyage, snapshot.ending.as_ref()),
            SidePane::Contacts => contacts::draw(screen, area, voyage),
            SidePane::Links => links::draw(screen, area, &snapshot.links),
            SidePane::Timing => timing::draw(screen, area, &snapshot.timings),
        }
    };
    match panes.side {
        SideArea::Stacked(stack) => {
            for (pane, area) in stack {
                draw_side_pane(area, &[pane], pane);
            }
        }
        SideArea::Tabbed(area) => draw_side_pane(area, SidePane::available(snapshot), state.side_pane),
    }
    if let Some((area, deck)) = panes.deck.zip(snapshot.deck.as_ref()) {
        deck::draw_overview(screen, area, deck, state);
    }
}

fn draw_deck_panes(
    screen: &mut Screen,
    panes: &DeckPanes,
    snapshot: &Snapshot,
    deck: &DeckView,
    state: &ConsoleState,
) {
    deck::draw_picture(screen, panes.picture, deck, state);
    agents::draw(screen, panes.agents, deck, state);
    screen.put(Position::new(panes.agents.right(), panes.agents.y), "┬", theme::FAINT);
    let area = screen.heading(panes.progress, vec![title("Deck")]);
    deck::draw_progress(screen, area, snapshot, deck, state);
}

fn draw_log_and_alarms(
    screen: &mut Screen,
    layout: &ScreenLayout,
    snapshot: &Snapshot,
    state: &ConsoleState,
) {
    let ScreenLayout { log: area, divider, .. } = *layout;
    let junction = Position::new(divider.x, area.y);
    if snapshot.alarms.is_empty() {
        log::draw(screen, area, snapshot, state);
        return screen.put(junction, "┴", theme::FAINT);
    }
    // The banner takes the log's top row. A filtered log moves down a row, because its heading says that
    // entries are hidden.
    let is_covered = state.log.is_filtered() && snapshot.sounding_alarms().next().is_some();
    log::draw(
        screen,
        layout::split_top(Rect { width: divider.x - area.x, ..area }, is_covered.into()).1,
        snapshot,
        state,
    );
    for at in (Rect { x: divider.x, width: 1, ..area }).positions() {
        screen.put(at, if at == junction { "┼" } else { "│" }, theme::FAINT);
    }

    let area = screen.heading(
        Rect { x: divider.right(), width: area.right() - divider.right(), ..area },
        vec![title("Alarms")],
    );
    alarms::draw_list(screen, area, &snapshot.alarms);
}

fn side_heading(screen: &mut Screen, area: Rect, title: Vec<Span>) -> Rect {
    screen.put(Position::new(area.x - 1, area.y), "├", theme::FAINT);
    screen.heading(area, title)
}

fn tab(pane: SidePane, state: &ConsoleState) -> Span<'static> {
    let name = pane.name();
    if pane == state.side_pane { Span::styled(format!("[{name}]"), theme::STRONG) } else { title(name) }
}

fn draw_too_small_message(screen: &mut Screen, snapshot: &Snapshot) {
    let area = screen.area();
    let min = layout::MIN_SIZE;
    let message = format!(
        "Terminal too small: {}x{}, needs {}x{}. The mission goes on; q quits.",
        area.width, area.height, min.width, min.height
    );
    screen.lines(area, screen.theme.wrap(&message, area.width.into()).into_iter().map(Line::from));
    if let Some(bottom) = area.rows().next_back() {
        alarms::draw_banner(screen, bottom, snapshot);
    }
}
