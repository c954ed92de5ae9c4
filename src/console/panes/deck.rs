//! The deck's panes: the small overview, the full picture, and the progress of its agents.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{mission_state, timing};
use crate::console::projection::Projection;
use crate::console::screen::{Screen, title};
use crate::console::state::{ConsoleState, whole_deck_projection};
use crate::console::{chart, layout, theme};
use crate::vessel::flight_deck::AgentState;
use crate::view::{DeckView, Snapshot};

/// The deck's pane shows the last two timings: the deck's step and the whole tick.
const SHOWN_TIMINGS: usize = 2;

/// Draws the whole deck, with a heading, in the pane below the chart.
pub fn draw_overview(screen: &mut Screen, area: Rect, deck: &DeckView, state: &ConsoleState) {
    let heading = vec![title("Deck"), format!("{} ", progress_text(deck)).into()];
    let area = screen.heading(area, heading);
    let pane = Projection { size: area.as_size(), ..state.camera.projection };
    chart::deck::draw(screen, area, deck, whole_deck_projection(deck, pane), state, None);
}

pub fn draw_picture(screen: &mut Screen, area: Rect, deck: &DeckView, state: &ConsoleState) {
    let camera = &state.deck_camera;

    chart::deck::draw(screen, area, deck, camera.projection, state, Some(camera.mode.name()));
}

pub fn draw_progress(
    screen: &mut Screen,
    area: Rect,
    snapshot: &Snapshot,
    deck: &DeckView,
    state: &ConsoleState,
) {
    let theme = screen.theme;
    let mut lines: Vec<Line> = theme.paragraph(&progress_text(deck), area.width, theme::PLAIN);
    lines.extend(
        snapshot.ending.iter().flat_map(|ending| mission_state::ending_lines(theme, ending, area.width)),
    );
    if let Some(agent) = state.deck_camera.followed(deck) {
        lines.extend(theme.paragraph(&format!("{} {}", agent.name, agent.state), area.width, theme::STRONG));
    }
    // The timings go at the bottom, and are left out if the text needs the room.
    let room =
        area.height.checked_sub(SHOWN_TIMINGS as u16 + 1).filter(|&room| usize::from(room) >= lines.len());
    if let Some((room, timings)) = room.zip(snapshot.timings.last_chunk::<SHOWN_TIMINGS>()) {
        timing::draw(screen, layout::split_top(area, room).1, timings);
    }
    screen.lines(area, lines);
}

/// Says how many agents have arrived, are under way and are stuck.
fn progress_text(deck: &DeckView) -> String {
    let count = |is_counted: fn(&AgentState) -> bool| {
        deck.agents.iter().filter(|agent| is_counted(&agent.state)).count()
    };
    let arrived = format!("{} of {} arrived", count(AgentState::has_arrived), deck.agents.len());
    let others = [
        (count(AgentState::is_under_way), "under way"),
        (count(|state| matches!(state, AgentState::Stuck(_))), "stuck"),
    ];
    let others = others.into_iter().filter(|&(count, _)| count > 0);
    others.fold(arrived, |text, (count, what)| format!("{text}, {count} {what}"))
}
