//! The deck's picture, small or large, and how its work is going.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{state, timing};
use crate::console::chart::{self, Projection};
use crate::console::page::{Page, title};
use crate::console::view::View;
use crate::console::{deck_camera, layout, theme};
use crate::vessel::flight_deck::AgentState;
use crate::view::{DeckView, Snapshot};

/// The last of the timed layers are the deck's step and the whole tick.
const TIMED_LAYERS: usize = 2;

/// The whole deck under a heading, below the chart.
pub fn overview(page: &mut Page, area: Rect, deck: &DeckView, view: &View) {
    let heading = vec![title("Deck"), format!("{} ", tally(deck)).into()];
    let area = page.heading(area, heading);
    let pane = Projection { size: area.as_size(), ..view.camera.projection };
    chart::deck::draw(page, area, deck, deck_camera::whole(deck, pane), view, None);
}

pub fn picture(page: &mut Page, area: Rect, deck: &DeckView, view: &View) {
    let camera = &view.deck_camera;

    chart::deck::draw(page, area, deck, camera.projection, view, Some(camera.tracking.name()));
}

pub fn progress(page: &mut Page, area: Rect, snapshot: &Snapshot, deck: &DeckView, view: &View) {
    let theme = page.theme;
    let mut lines: Vec<Line> = theme.paragraph(&tally(deck), area.width, theme::PLAIN);
    lines.extend(snapshot.ending.iter().flat_map(|ending| state::reason(theme, ending, area.width)));
    if let Some(agent) = view.deck_camera.followed(deck) {
        lines.extend(theme.paragraph(&format!("{} {}", agent.name, agent.state), area.width, theme::STRONG));
    }
    // Timing keeps to the bottom, and gives way to the words.
    let room =
        area.height.checked_sub(TIMED_LAYERS as u16 + 1).filter(|&room| usize::from(room) >= lines.len());
    if let Some((room, timings)) = room.zip(snapshot.timings.last_chunk::<TIMED_LAYERS>()) {
        timing::draw(page, layout::split_top(area, room).1, timings);
    }
    page.lines(area, lines);
}

fn tally(deck: &DeckView) -> String {
    let count = |is_counted: fn(&AgentState) -> bool| {
        deck.agents.iter().filter(|agent| is_counted(&agent.state)).count()
    };
    let arrived = format!("{} of {} arrived", count(AgentState::has_arrived), deck.agents.len());
    let others = [
        (count(AgentState::is_under_way), "under way"),
        (count(|state| matches!(state, AgentState::Stuck(_))), "stuck"),
    ];
    let others = others.into_iter().filter(|&(count, _)| count > 0);
    others.fold(arrived, |tally, (count, what)| format!("{tally}, {count} {what}"))
}
