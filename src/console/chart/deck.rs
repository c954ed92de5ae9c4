//! Draws a deck, either by itself with the bow to the right, or on the chart at its ship's position.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::canvas::Canvas;
use super::margin;
use super::marker::{MAX_NAME_WIDTH, Marker};
use super::stroke::{Dashes, Stroke};
use super::symbol::Symbol;
use super::text_placer::TextPlacer;
use crate::chart::Shape;
use crate::console::deck_placement::PlacedDeck;
use crate::console::layer::Layer;
use crate::console::projection::Projection;
use crate::console::screen::Screen;
use crate::console::state::ConsoleState;
use crate::console::theme::{self, Theme};
use crate::geometry::{Metres, Point};
use crate::vessel::flight_deck::{self, AgentKind, AgentState, MarkingKind};
use crate::view::{AgentRoute, AgentView, DeckView};

const EDGE: Stroke = Stroke::new(theme::LAND, '=', Dashes::SOLID);
const CATAPULT: Stroke = Stroke::new(theme::FAINT, '-', Dashes::SOLID);
const PAINTED_AREA: Stroke = Stroke::new(theme::FAINT, '.', Dashes::SPARSE);
const ROUTE: Stroke = Layer::Route.stroke();
/// The kinds of line on a deck, with their names for the legend.
pub const LINES: [(Stroke, &str); 4] =
    [(EDGE, "deck edge"), (CATAPULT, "catapult"), (PAINTED_AREA, "painted area"), (ROUTE, "route")];

/// A deck has an outline only if it is at least this many columns long.
const MIN_OUTLINE_COLUMNS: f64 = 5.0;
/// Painted areas and their names are drawn only on a deck this many columns long. They would crowd a smaller
/// one.
const MIN_PAINT_COLUMNS: f64 = 90.0;
/// An agent's outline is drawn only if it is this many columns long. Its symbol would hide a smaller one.
const MIN_FOOTPRINT_COLUMNS: f64 = 3.0;

/// Draws the deck by itself. `camera_mode` is the name to show in the corner, if the view can move.
pub fn draw(
    screen: &mut Screen,
    area: Rect,
    deck: &DeckView,
    projection: Projection,
    state: &ConsoleState,
    camera_mode: Option<&str>,
) {
    let theme = screen.theme;
    let placed = PlacedDeck::alone(deck);
    let mut canvas = Canvas::new(projection, theme);
    paint(&mut canvas, &placed, state);
    canvas.draw(screen, area);

    let markers = markers(theme, &placed, &projection, state);
    let mut placer = TextPlacer::new(screen, &canvas, area);
    let shown = placer.symbols(&markers);
    margin::draw_bottom_row(&mut placer, &projection, camera_mode);
    for (at, marker) in shown {
        placer.label(at, marker);
    }
    if placed.length_in_columns(&projection) >= MIN_PAINT_COLUMNS {
        for marking in &deck.layout.markings {
            let middle = marking.points.iter().sum::<Point>() / marking.points.len() as f64;
            placer.caption(placed.to_plane(middle), &marking.label, theme::FAINT);
        }
    }
}

/// The style of an agent's symbol. A stuck agent is drawn as an alarm.
pub fn style(agent: &AgentView) -> Style {
    if matches!(agent.state, AgentState::Stuck(_)) { theme::ALARM } else { Symbol::Agent(agent.kind).style() }
}

/// Draws the deck's outline, markings, obstacles, routes and the outlines of its agents.
pub(super) fn paint(canvas: &mut Canvas, placed: &PlacedDeck, state: &ConsoleState) {
    let projection = canvas.projection;
    let layout = &placed.deck.layout;
    if placed.length_in_columns(&projection) >= MIN_OUTLINE_COLUMNS {
        paint_markings(canvas, placed);
        canvas.line(closed_outline(placed, &layout.outline), EDGE);
    }
    if !placed.shows_agents {
        return;
    }
    for obstacle in &layout.obstacles {
        let corners: Vec<Point> = obstacle.iter().map(|&corner| placed.to_plane(corner)).collect();
        canvas.fill_land(&Shape::new(flight_deck::edges(&corners).collect(), true));
    }
    for route in shown_routes(placed.deck, &projection, state) {
        canvas.line(route.points.iter().map(|&point| placed.to_plane(point)), ROUTE);
    }
    for agent in agents_on_deck(placed.deck)
        .filter(|agent| agent.footprint.length >= MIN_FOOTPRINT_COLUMNS * projection.scale)
    {
        let stroke = Stroke::new(style(agent).not_bold(), 'o', Dashes::SOLID);
        canvas.line(closed_outline(placed, agent.footprint.at(agent.pose).corners()), stroke);
        // A crew member's outline and symbol do not show a heading, so a line points ahead.
        if agent.kind == AgentKind::Crew {
            let ahead = agent.pose.position + agent.pose.heading.unit() * agent.footprint.length;
            canvas.line([agent.pose.position, ahead].map(|point| placed.to_plane(point)), stroke);
        }
    }
}

fn paint_markings(canvas: &mut Canvas, placed: &PlacedDeck) {
    let columns = placed.length_in_columns(&canvas.projection);
    for marking in &placed.deck.layout.markings {
        match marking.kind {
            MarkingKind::Catapult if placed.shows_agents => {
                canvas.line(closed_outline(placed, &marking.points), CATAPULT)
            }
            _ if columns >= MIN_PAINT_COLUMNS => {
                canvas.line(closed_outline(placed, &marking.points), PAINTED_AREA)
            }
            _ => {}
        }
    }
}

/// The markers of the agents in view, with the largest kind first, followed by those of their goals.
pub(super) fn markers(
    theme: Theme,
    placed: &PlacedDeck,
    projection: &Projection,
    state: &ConsoleState,
) -> Vec<Marker> {
    if !placed.shows_agents {
        return Vec::new();
    }
    let of_kind = |kind| agents_on_deck(placed.deck).filter(move |agent| agent.kind == kind);
    let agents = AgentKind::ALL.into_iter().flat_map(of_kind).filter_map(|agent| {
        let position = placed.to_plane(agent.pose.position);
        let label = match agent.state {
            AgentState::Stuck(_) => format!("!{}", agent.name),
            _ if is_legible(agent.kind, projection) => agent.name.to_string(),
            _ => String::new(),
        };
        projection.contains(position, 1.0).then(|| Marker {
            symbol: Symbol::Agent(agent.kind),
            position,
            heading: placed.pose.heading + agent.pose.heading,
            label: theme.cut(&label, MAX_NAME_WIDTH),
            style: style(agent),
        })
    });
    let goals = shown_routes(placed.deck, projection, state)
        .map(|route| Marker::at(Symbol::Goal, placed.to_plane(route.goal), ""));
    agents.chain(goals).collect()
}

fn agents_on_deck(deck: &DeckView) -> impl Iterator<Item = &AgentView> {
    deck.agents.iter().filter(|agent| agent.state != AgentState::Left)
}

fn shown_routes<'a>(
    deck: &'a DeckView,
    projection: &Projection,
    state: &ConsoleState,
) -> impl Iterator<Item = &'a AgentRoute> {
    let is_shown = state.shows(Layer::Route);
    deck.routes.iter().filter(move |route| is_shown && is_legible(deck.agents[route.agent].kind, projection))
}

/// The corners of a polygon on the pane's plane, with the first repeated at the end.
fn closed_outline(placed: &PlacedDeck, corners: &[Point]) -> impl Iterator<Item = Point> {
    corners.iter().chain(corners.first()).map(|&corner| placed.to_plane(corner))
}

/// Whether the view is close enough to show the names and routes of this kind of agent without hiding the
/// deck.
fn is_legible(kind: AgentKind, projection: &Projection) -> bool {
    let max_scale: Metres = match kind {
        AgentKind::Aircraft => 6.0,
        AgentKind::Tractor => 3.5,
        AgentKind::Crew => 1.5,
    };
    projection.scale <= max_scale
}
