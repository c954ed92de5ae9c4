//! The screen, a file to a pane. Panes only read.

mod alarms;
mod contacts;
mod footer;
mod help;
mod log;
pub mod menu;
mod own_ship;
mod state;
mod timing;
mod title;

use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::layout::{self, Layout, Side};
use super::page::Page;
use super::view::{Pane, View};
use super::{chart, keys, theme};
use crate::runtime::Snapshot;

pub fn draw(page: &mut Page, snapshot: &Snapshot, view: &View) {
    let Some(layout) = Layout::new(page.area(), view.pane) else { return too_small(page, snapshot) };
    title::draw(page, layout.title, snapshot);
    chart::draw(page, layout.chart, snapshot, view);
    for at in layout.divider.positions() {
        page.put(at, "│", theme::FAINT);
    }
    let area = side_heading(page, layout.own_ship, vec![Span::styled(" Own ship ", theme::STRONG)]);
    own_ship::draw(page, area, snapshot);
    match layout.side {
        Side::Stacked(panes) => {
            for (pane, area) in panes {
                let area = side_heading(page, area, vec![tab(pane, view)]);
                side_pane(page, area, pane, snapshot);
            }
        }
        Side::Tabbed(area) => {
            let area = side_heading(page, area, Pane::ALL.map(|pane| tab(pane, view)).into());
            side_pane(page, area, view.pane, snapshot);
        }
    }
    log_and_alarms(page, &layout, snapshot, view);
    footer::draw(page, layout.footer, keys::MISSION);
    if view.help {
        help::draw(page, view);
    }
    // Last, so that nothing covers it.
    alarms::banner(page, layout.log, &snapshot.alarms);
}

fn log_and_alarms(page: &mut Page, layout: &Layout, snapshot: &Snapshot, view: &View) {
    let Layout { log: area, divider, own_ship: side, .. } = *layout;
    let junction = Position::new(divider.x, area.y);
    if snapshot.alarms.is_empty() {
        log::draw(page, area, snapshot, view);
        return page.put(junction, "┴", theme::FAINT);
    }
    log::draw(page, Rect { width: divider.x - area.x, ..area }, snapshot, view);
    for at in (Rect { x: divider.x, width: 1, ..area }).positions() {
        page.put(at, if at == junction { "┼" } else { "│" }, theme::FAINT);
    }
    let title = vec![Span::styled(" Alarms ", theme::STRONG)];
    let area = page.heading(Rect { x: side.x, width: side.width, ..area }, title);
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
    };
    Span::styled(if pane == view.pane { format!("[{name}]") } else { format!(" {name} ") }, theme::STRONG)
}

fn side_pane(page: &mut Page, area: Rect, pane: Pane, snapshot: &Snapshot) {
    match pane {
        Pane::State => state::draw(page, area, snapshot),
        Pane::Contacts => contacts::draw(page, area, snapshot),
        Pane::Timing => timing::draw(page, area, snapshot),
    }
}

fn too_small(page: &mut Page, snapshot: &Snapshot) {
    let (area, least) = (page.area(), layout::MINIMUM);
    let message = format!(
        "Terminal too small: {}x{}, needs {}x{}. The mission goes on; q quits.",
        area.width, area.height, least.width, least.height
    );
    page.lines(area, page.theme.wrap(&message, area.width.into()).into_iter().map(Line::from));
    if let Some(bottom) = area.rows().next_back() {
        alarms::banner(page, bottom, &snapshot.alarms);
    }
}
