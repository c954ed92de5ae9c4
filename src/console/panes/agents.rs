//! The deck's agents, a line each, those that need watching first.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::chart::{self, Symbol};
use crate::console::page::{Page, title};
use crate::console::theme::{self, Theme};
use crate::console::view::View;
use crate::geometry::Angle;
use crate::vessel::flight_deck::AgentState;
use crate::view::{AgentView, DeckView};

/// With a gap before the next.
const COLUMN_WIDTH: u16 = 39;
const NAME_WIDTH: usize = 12;

/// How many pages the list takes in `area`: at least one.
pub fn pages(deck: &DeckView, area: Rect) -> usize {
    let (columns, rows) = grid(area);
    deck.agents.len().div_ceil(columns * rows).max(1)
}

pub fn draw(page: &mut Page, area: Rect, deck: &DeckView, view: &View) {
    let (theme, (columns, rows)) = (page.theme, grid(area));
    let name = match pages(deck, area) {
        1 => "Agents".into(),
        pages => format!("Agents, page {} of {pages}", view.agent_page + 1),
    };
    let area = page.heading(area, vec![title(&name)]);

    let mut agents: Vec<&AgentView> = deck.agents.iter().collect();
    agents.sort_by_key(|agent| rank(&agent.state));
    let followed = view.deck_camera.followed(deck).map(|agent| &agent.name);
    let lefts = (area.left()..).step_by(COLUMN_WIDTH.into());
    for (x, agents) in lefts.zip(agents.chunks(rows).skip(view.agent_page * columns).take(columns)) {
        let header = Line::styled(row(theme, " ", ["name", "state", "m/s", "fatigue"]), theme::FAINT);
        let entries = agents.iter().map(|agent| match entry(theme, agent) {
            line if followed == Some(&agent.name) => line.patch_style(theme::SELECTED),
            line => line,
        });
        page.lines(Rect { x, width: COLUMN_WIDTH - 1, ..area }, [header].into_iter().chain(entries));
    }
}

/// Columns and rows of agents, below the heading and the columns' names.
fn grid(area: Rect) -> (usize, usize) {
    ((area.width / COLUMN_WIDTH).max(1).into(), area.height.saturating_sub(2).max(1).into())
}

/// It is coarse, so that a line keeps its place while its agent stops and starts.
fn rank(state: &AgentState) -> u8 {
    match state {
        AgentState::Stuck(_) => 0,
        AgentState::Scheduled => 2,
        AgentState::Arrived => 3,
        AgentState::Left => 4,
        _ => 1,
    }
}

fn entry(theme: Theme, agent: &AgentView) -> Line<'static> {
    let glyph = Symbol::Agent(agent.kind).glyph(theme, Angle::RIGHT + agent.pose.heading);
    let speed = if agent.state.is_final() { String::new() } else { format!("{:.1}", agent.speed) };
    let fatigue = agent.vigour.map(|vigour| format!("{:.0}%", 100.0 * (1.0 - vigour))).unwrap_or_default();
    let style = if agent.state.has_arrived() { theme::FAINT } else { chart::deck::style(agent).not_bold() };
    Line::styled(row(theme, glyph, [&agent.name, agent.state.name(), &speed, &fatigue]), style)
}

fn row(theme: Theme, glyph: &str, [name, state, speed, fatigue]: [&str; 4]) -> String {
    format!("{glyph} {} {state:<9} {speed:>4} {fatigue:>7}", theme.fit(name, NAME_WIDTH))
}
