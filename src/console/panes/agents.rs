//! The list of the deck's agents, one on each line, with those that need attention first.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::chart::{self, Symbol};
use crate::console::layout::{AGENT_COLUMN_WIDTH, AgentGrid};
use crate::console::screen::{Screen, title};
use crate::console::state::ConsoleState;
use crate::console::theme::{self, Theme};
use crate::geometry::Angle;
use crate::vessel::flight_deck::AgentState;
use crate::view::{AgentView, DeckView};

const NAME_WIDTH: usize = 12;

pub fn draw(screen: &mut Screen, area: Rect, deck: &DeckView, state: &ConsoleState) {
    let theme = screen.theme;
    let grid = AgentGrid::new(area);
    let AgentGrid { columns, rows } = grid;
    let name = match grid.page_count(deck) {
        1 => "Agents".into(),
        pages => format!("Agents, page {} of {pages}", state.agent_page + 1),
    };
    let area = screen.heading(area, vec![title(&name)]);

    let mut agents: Vec<&AgentView> = deck.agents.iter().collect();
    agents.sort_by_key(|agent| rank(&agent.state));
    let followed = state.deck_camera.followed(deck).map(|agent| &agent.name);
    let column_starts = (area.left()..).step_by(AGENT_COLUMN_WIDTH.into());
    for (x, agents) in column_starts.zip(agents.chunks(rows).skip(state.agent_page * columns).take(columns)) {
        let header = Line::styled(row(theme, " ", ["name", "state", "m/s", "fatigue"]), theme::FAINT);
        let entries = agents.iter().map(|agent| match entry(theme, agent) {
            line if followed == Some(&agent.name) => line.patch_style(theme::SELECTED),
            line => line,
        });
        screen.lines(Rect { x, width: AGENT_COLUMN_WIDTH - 1, ..area }, [header].into_iter().chain(entries));
    }
}

/// The sort key of an agent. All working states share one rank, so that a line keeps its place while its
/// agent stops and starts.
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
    let glyph = Symbol::Agent(agent.kind).glyph(theme, Angle::QUARTER_TURN + agent.pose.heading);
    let speed = if agent.state.is_final() { String::new() } else { format!("{:.1}", agent.speed) };
    let fatigue =
        agent.speed_factor.map(|factor| format!("{:.0}%", 100.0 * (1.0 - factor))).unwrap_or_default();
    let style = if agent.state.has_arrived() { theme::FAINT } else { chart::deck::style(agent).not_bold() };
    Line::styled(row(theme, glyph, [&agent.name, agent.state.name(), &speed, &fatigue]), style)
}

fn row(theme: Theme, glyph: &str, [name, state, speed, fatigue]: [&str; 4]) -> String {
    format!("{glyph} {} {state:<9} {speed:>4} {fatigue:>7}", theme.fit(name, NAME_WIDTH))
}
