//! The picture of a deck: by itself with the bow to the right, or on the chart where its ship is.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::canvas::Canvas;
use super::layer::Stroke;
use super::marks::{Lettering, Mark};
use super::{LONGEST_NAME, Layer, Projection, Symbol, margin};
use crate::chart::Shape;
use crate::console::page::Page;
use crate::console::theme::{self, Theme};
use crate::console::view::View;
use crate::geometry::{self, Angle, Metres, Point, Pose};
use crate::vessel::flight_deck::{self, AgentKind, AgentState, DeckHost, MarkingKind};
use crate::view::{AgentRoute, AgentView, DeckView, VoyageView};

const EDGE: Stroke = Stroke::new(theme::LAND, '=', (1, 1));
const CATAPULT: Stroke = Stroke::new(theme::FAINT, '-', (1, 1));
const PAINT: Stroke = Stroke::new(theme::FAINT, '.', (1, 3));
const ROUTE: Stroke = Layer::Route.stroke();
/// For the legend.
pub const LINES: [(Stroke, &str); 4] =
    [(EDGE, "deck edge"), (CATAPULT, "catapult"), (PAINT, "painted area"), (ROUTE, "route")];

/// From these lengths on the screen, a deck has an outline, and then all that is on it.
const OUTLINE_COLUMNS: f64 = 5.0;
const DETAIL_COLUMNS: f64 = 30.0;
/// Painted areas and their names would crowd a smaller deck.
const PAINT_COLUMNS: f64 = 90.0;
/// A smaller footprint would be hidden by its symbol.
const FOOTPRINT_COLUMNS: f64 = 3.0;

/// Draws the deck by itself. `tracking` tells how the view moves, if it does.
pub fn draw(
    page: &mut Page,
    area: Rect,
    deck: &DeckView,
    projection: Projection,
    view: &View,
    tracking: Option<&str>,
) {
    let (theme, deck) = (page.theme, Placed::alone(deck));
    let mut canvas = Canvas::new(projection, theme);
    deck.paint(&mut canvas, view);
    canvas.draw(page, area);

    let marks = deck.marks(theme, &projection, view);
    let mut lettering = Lettering::new(page, &canvas, area);
    let shown = lettering.symbols(&marks);
    margin::foot(&mut lettering, &projection, tracking);
    for (at, mark) in shown {
        lettering.label(at, mark);
    }
    if deck.columns(&projection) >= PAINT_COLUMNS {
        for marking in &deck.deck.layout.markings {
            let middle = marking.points.iter().sum::<Point>() / marking.points.len() as f64;
            lettering.caption(deck.locate(middle), &marking.label, theme::FAINT);
        }
    }
}

pub fn style(agent: &AgentView) -> Style {
    if matches!(agent.state, AgentState::Stuck(_)) { theme::ALARM } else { Symbol::Agent(agent.kind).style() }
}

/// A deck, laid on the plane that a pane shows.
pub struct Placed<'a> {
    deck: &'a DeckView,
    /// On the deck's own plane.
    bounds: geometry::Rect,
    /// Of its middle.
    pose: Pose,
    /// False while it is so small on a chart that they would hide its ship.
    pub shows_agents: bool,
}

impl<'a> Placed<'a> {
    pub fn alone(deck: &'a DeckView) -> Self {
        Self::at(deck, Pose { position: Point::ZERO, heading: Angle::RIGHT })
    }

    /// `None` while its ship has not been reported.
    pub fn aboard(deck: &'a DeckView, voyage: &VoyageView, projection: &Projection) -> Option<Self> {
        let pose = match deck.host? {
            DeckHost::Own => Pose { position: voyage.own.position, heading: voyage.own.heading },
            DeckHost::Target => voyage
                .target()
                .map(|ship| Pose { position: ship.motion.position, heading: ship.motion.course })?,
        };
        let placed = Self::at(deck, pose);
        Some(Self { shows_agents: placed.columns(projection) >= DETAIL_COLUMNS, ..placed })
    }

    fn at(deck: &'a DeckView, pose: Pose) -> Self {
        Self { deck, bounds: deck.layout.bounds(), pose, shows_agents: true }
    }

    /// Where a point of the deck is.
    pub fn locate(&self, point: Point) -> Point {
        let [forward, starboard] = flight_deck::coordinates(point - self.bounds.centre());
        self.pose.position + self.pose.heading.unit() * forward + self.pose.heading.starboard() * starboard
    }

    /// The point of the deck that is at `place`.
    pub fn point_at(&self, place: Point) -> Point {
        let (offset, heading) = (place - self.pose.position, self.pose.heading);
        self.bounds.centre() + flight_deck::point(offset.dot(heading.unit()), offset.dot(heading.starboard()))
    }

    fn columns(&self, projection: &Projection) -> f64 {
        self.bounds.size().max_element() / projection.scale
    }

    pub(super) fn paint(&self, canvas: &mut Canvas, view: &View) {
        let (projection, layout) = (canvas.projection, &self.deck.layout);
        if self.columns(&projection) >= OUTLINE_COLUMNS {
            self.paint_markings(canvas);
            canvas.line(self.ring(&layout.outline), EDGE);
        }
        if !self.shows_agents {
            return;
        }
        for obstacle in &layout.obstacles {
            let corners: Vec<Point> = obstacle.iter().map(|&corner| self.locate(corner)).collect();
            canvas.solid(&Shape::new(flight_deck::edges(&corners).collect(), true));
        }
        for route in self.errands(&projection, view).map(|errand| &errand.route) {
            canvas.line(route.iter().map(|&point| self.locate(point)), ROUTE);
        }
        for agent in self.present().filter(|agent| agent.shape.length >= FOOTPRINT_COLUMNS * projection.scale)
        {
            let stroke = Stroke::new(style(agent).not_bold(), 'o', (1, 1));
            canvas.line(self.ring(agent.shape.at(agent.pose).corners()), stroke);
            // Neither a square nor its symbol tells which way it faces.
            if agent.kind == AgentKind::Crew {
                let ahead = agent.pose.position + agent.pose.heading.unit() * agent.shape.length;
                canvas.line([agent.pose.position, ahead].map(|point| self.locate(point)), stroke);
            }
        }
    }

    fn paint_markings(&self, canvas: &mut Canvas) {
        let columns = self.columns(&canvas.projection);
        for marking in &self.deck.layout.markings {
            match marking.feature {
                MarkingKind::Catapult if self.shows_agents => {
                    canvas.line(self.ring(&marking.points), CATAPULT)
                }
                _ if columns >= PAINT_COLUMNS => canvas.line(self.ring(&marking.points), PAINT),
                _ => {}
            }
        }
    }

    /// The agents in view, the largest first, and then goals.
    pub(super) fn marks(&self, theme: Theme, projection: &Projection, view: &View) -> Vec<Mark> {
        if !self.shows_agents {
            return Vec::new();
        }
        let of_kind = |kind| self.present().filter(move |agent| agent.kind == kind);
        let agents = AgentKind::ALL.into_iter().flat_map(of_kind).filter_map(|agent| {
            let position = self.locate(agent.pose.position);
            let label = match agent.state {
                AgentState::Stuck(_) => format!("!{}", agent.name),
                _ if is_legible(agent.kind, projection) => agent.name.to_string(),
                _ => String::new(),
            };
            projection.holds(position, 1.0).then(|| Mark {
                symbol: Symbol::Agent(agent.kind),
                position,
                heading: self.pose.heading + agent.pose.heading,
                label: theme.cut(&label, LONGEST_NAME),
                style: style(agent),
            })
        });
        let goals =
            self.errands(projection, view).map(|errand| Mark::at(Symbol::Goal, self.locate(errand.goal), ""));
        agents.chain(goals).collect()
    }

    fn present(&self) -> impl Iterator<Item = &AgentView> {
        self.deck.agents.iter().filter(|agent| agent.state != AgentState::Left)
    }

    fn errands(&self, projection: &Projection, view: &View) -> impl Iterator<Item = &AgentRoute> {
        let is_shown = view.shows(Layer::Route);
        self.deck
            .routes
            .iter()
            .filter(move |errand| is_shown && is_legible(self.deck.agents[errand.agent].kind, projection))
    }

    fn ring(&self, corners: &[Point]) -> impl Iterator<Item = Point> {
        corners.iter().chain(corners.first()).map(|&corner| self.locate(corner))
    }
}

/// Whether the view is close enough for the names and routes of this kind not to bury the picture.
fn is_legible(kind: AgentKind, projection: &Projection) -> bool {
    let widest_column: Metres = match kind {
        AgentKind::Aircraft => 6.0,
        AgentKind::Tractor => 3.5,
        AgentKind::Crew => 1.5,
    };
    projection.scale <= widest_column
}
