//! The screen, a file to a pane. Panes only read.

pub mod agents;
pub mod alarms;
mod contacts;
mod deck;
mod footer;
pub mod help;
mod inspector;
mod links;
mod log;
pub mod menu;
mod own_ship;
mod state;
mod timeline;
mod timing;
mod title;

use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::layout::{self, Body, DeckPanes, Layout, SeaPanes, Side};
use super::page::{Page, title};
use super::view::{Pane, View};
use super::{chart, theme};
use crate::view::{DeckView, FeedMode, Snapshot, VoyageView};

pub fn draw(page: &mut Page, snapshot: &Snapshot, view: &View) {
    let Some(layout) = Layout::new(page.area(), snapshot, view) else { return too_small(page, snapshot) };
    title::draw(page, layout.title, snapshot);
    for at in layout.divider.positions() {
        page.put(at, "│", theme::FAINT);
    }
    match &layout.body {
        Body::Sea(voyage, panes) => at_sea(page, panes, snapshot, voyage, view),
        Body::Deck(deck, panes) => on_deck(page, panes, snapshot, deck, view),
    }
    log_and_alarms(page, &layout, snapshot, view);
    if let FeedMode::Replay(timeline) = &snapshot.mode {
        timeline::draw(page, layout.timeline, timeline, snapshot.tick, &view.log);
    }
    footer::draw(page, layout.footer, snapshot, view);
    view.log.inspected.iter().for_each(|entry| inspector::draw(page, entry));
    if let Some(number) = view.help {
        help::draw(page, number, &snapshot.mode, view);
    }
    // Last, so that nothing covers it.
    alarms::banner(page, if view.help.is_some() { layout.footer } else { layout.log }, snapshot);
}

fn at_sea(page: &mut Page, panes: &SeaPanes, snapshot: &Snapshot, voyage: &VoyageView, view: &View) {
    chart::draw(page, panes.chart, voyage, snapshot.deck.as_ref(), view);
    let area = side_heading(page, panes.own_ship, vec![title(voyage.own.stand_in().unwrap_or("Own ship"))]);
    own_ship::draw(page, area, snapshot, voyage);
    let mut side_pane = |area, tabs: &[Pane], pane| {
        let area = side_heading(page, area, tabs.iter().map(|&pane| tab(pane, view)).collect());
        match pane {
            Pane::State => state::draw(page, area, voyage, snapshot.ending.as_ref()),
            Pane::Contacts => contacts::draw(page, area, voyage),
            Pane::Links => links::draw(page, area, &snapshot.links),
            Pane::Timing => timing::draw(page, area, &snapshot.timings),
        }
    };
    match panes.side {
        Side::Stacked(stack) => stack.into_iter().for_each(|(pane, area)| side_pane(area, &[pane], pane)),
        Side::Tabbed(area) => side_pane(area, Pane::offered(snapshot), view.pane),
    }
    if let Some((area, deck)) = panes.deck.zip(snapshot.deck.as_ref()) {
        deck::overview(page, area, deck, view);
    }
}

fn on_deck(page: &mut Page, panes: &DeckPanes, snapshot: &Snapshot, deck: &DeckView, view: &View) {
    deck::picture(page, panes.picture, deck, view);
    agents::draw(page, panes.agents, deck, view);
    page.put(Position::new(panes.agents.right(), panes.agents.y), "┬", theme::FAINT);
    let area = page.heading(panes.progress, vec![title("Deck")]);
    deck::progress(page, area, snapshot, deck, view);
}

fn log_and_alarms(page: &mut Page, layout: &Layout, snapshot: &Snapshot, view: &View) {
    let Layout { log: area, divider, .. } = *layout;
    let junction = Position::new(divider.x, area.y);
    if snapshot.alarms.is_empty() {
        log::draw(page, area, snapshot, view);
        return page.put(junction, "┴", theme::FAINT);
    }
    // The banner covers the log's heading, which must show while it says that entries are hidden.
    let is_covered = view.log.is_narrowed() && alarms::sounding(snapshot).next().is_some();
    log::draw(
        page,
        layout::split_top(Rect { width: divider.x - area.x, ..area }, is_covered.into()).1,
        snapshot,
        view,
    );
    for at in (Rect { x: divider.x, width: 1, ..area }).positions() {
        page.put(at, if at == junction { "┼" } else { "│" }, theme::FAINT);
    }

    let area = page.heading(
        Rect { x: divider.right(), width: area.right() - divider.right(), ..area },
        vec![title("Alarms")],
    );
    alarms::list(page, area, &snapshot.alarms);
}

fn side_heading(page: &mut Page, area: Rect, title: Vec<Span>) -> Rect {
    page.put(Position::new(area.x - 1, area.y), "├", theme::FAINT);
    page.heading(area, title)
}

fn tab(pane: Pane, view: &View) -> Span<'static> {
    let name = match pane {
        Pane::State => "State",
        Pane::Contacts => "Contacts",
        Pane::Timing => "Timing",
        Pane::Links => "Links",
    };
    if pane == view.pane { Span::styled(format!("[{name}]"), theme::STRONG) } else { title(name) }
}

fn too_small(page: &mut Page, snapshot: &Snapshot) {
    let (area, least) = (page.area(), layout::MINIMUM);
    let message = format!(
        "Terminal too small: {}x{}, needs {}x{}. The mission goes on; q quits.",
        area.width, area.height, least.width, least.height
    );
    page.lines(area, page.theme.wrap(&message, area.width.into()).into_iter().map(Line::from));
    if let Some(bottom) = area.rows().next_back() {
        alarms::banner(page, bottom, snapshot);
    }
}
