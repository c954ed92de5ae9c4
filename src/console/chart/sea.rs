//! Draws the chart pane: first the chart's features, then the lines, then the symbols and text.

use ratatui::layout::Rect;

use super::canvas::Canvas;
use super::marker::{MAX_NAME_WIDTH, Marker};
use super::symbol::Symbol;
use super::text_placer::TextPlacer;
use super::{deck, features, hulls, legend, margin};
use crate::console::deck_placement::PlacedDeck;
use crate::console::format;
use crate::console::layer::Layer;
use crate::console::screen::Screen;
use crate::console::state::ConsoleState;
use crate::console::theme::{self, Theme};
use crate::geometry::Metres;
use crate::view::{DeckView, TrackStatus, VesselView, VoyageView};

/// The order in which the layers are drawn. Later layers cover earlier ones.
const DRAW_ORDER: [Layer; 7] =
    [Layer::Searched, Layer::Trails, Layer::Zones, Layer::Raw, Layer::Route, Layer::Path, Layer::Blocked];

/// Blocked headings are directions, so their arc has the same size at every zoom.
const BLOCKED_RADIUS_COLUMNS: f64 = 5.0;
/// The minimum gap between a zone's ring and its symbol or the next ring. Closer rings would merge on the
/// screen.
const RING_GAP_COLUMNS: f64 = 2.0;
/// Only this many vessels have their zones drawn, so that rings do not fill the chart in heavy traffic.
const MAX_VESSELS_WITH_ZONES: usize = 12;
/// A contact's label gives the age of its report only if dead reckoning has moved it further than this. Age alone would
/// mark most contacts, because AIS reports are often a minute old.
const MAX_UNLABELLED_RECKONING: Metres = 200.0;

pub fn draw(
    screen: &mut Screen,
    area: Rect,
    voyage: &VoyageView,
    deck: Option<&DeckView>,
    state: &ConsoleState,
) {
    let theme = screen.theme;
    let projection = state.camera.projection;
    let mut canvas = Canvas::new(projection, theme);
    if let Some(chart) = &voyage.scene.chart {
        features::paint(&mut canvas, chart);
    }
    for layer in DRAW_ORDER.into_iter().filter(|&layer| state.shows(layer)) {
        draw_layer(&mut canvas, layer, voyage);
    }
    hulls::paint(&mut canvas, voyage);
    let placed = deck.and_then(|deck| PlacedDeck::on_ship(deck, voyage, &projection));
    if let Some(placed) = &placed {
        deck::paint(&mut canvas, placed, state);
    }
    canvas.draw(screen, area);

    let mut markers = markers(theme, voyage);
    if let Some(placed) = &placed {
        markers.extend(deck::markers(theme, placed, &projection, state));
    }
    let cursor = state.cursor.and_then(|cursor| projection.position(cursor));
    for marker in markers.iter_mut().filter(|marker| projection.position(marker.position) == cursor) {
        marker.style = marker.style.patch(theme::SELECTED);
    }
    let mut placer = TextPlacer::new(screen, &canvas, area);
    margin::draw(&mut placer, theme, voyage, state);
    let shown = placer.symbols(&markers);
    if let Some(cursor) = cursor {
        placer.write(cursor, theme.pick("┼", "X"), theme::SELECTED);
    }
    for (at, marker) in shown {
        placer.label(at, marker);
    }
    if let Some(chart) = &voyage.scene.chart {
        legend::draw(&mut placer, theme, &canvas, chart.safe_depth());
        features::label_buoys_and_beacons(&mut placer, theme, &projection, chart);
    }
}

fn draw_layer(canvas: &mut Canvas, layer: Layer, voyage: &VoyageView) {
    let scale = canvas.projection.scale;
    let own = &voyage.own;
    let stroke = layer.stroke();
    match (layer, voyage.active_plan()) {
        (Layer::Searched, Some(plan)) => {
            for &cell in &plan.searched {
                canvas.dot(cell, stroke);
            }
        }
        (Layer::Raw, Some(plan)) => canvas.line(plan.raw.iter().copied(), stroke),
        (Layer::Route, plan) => {
            if let Some(plan) = plan {
                canvas.line(plan.route_ahead(own.position), stroke);
            }
            canvas.line([own.position].into_iter().chain(voyage.avoidance.buffer), stroke);
        }
        (Layer::Path, Some(plan)) => canvas.line(plan.path_ahead(own.position), stroke),
        (Layer::Searched | Layer::Raw | Layer::Path, None) => {}
        (Layer::Trails, _) => {
            let others = voyage.vessels.iter().map(|vessel| (&vessel.trail, vessel.motion.position));
            for (trail, position) in others.chain([(&own.trail, own.position)]) {
                canvas.line(trail.points().iter().copied().chain([position]), stroke);
            }
        }
        (Layer::Zones, _) => {
            for vessel in voyage.vessels_by_risk().into_iter().take(MAX_VESSELS_WITH_ZONES) {
                draw_zones(canvas, vessel);
            }
        }
        (Layer::Blocked, _) => {
            for arc in &voyage.avoidance.blocked {
                canvas.arc(own.position, BLOCKED_RADIUS_COLUMNS * scale, arc.from, arc.width, stroke);
            }
        }
    }
}

/// Draws the boundaries of a vessel's zones, leaving out any that are too close together to tell apart.
fn draw_zones(canvas: &mut Canvas, vessel: &VesselView) {
    let gap = RING_GAP_COLUMNS * canvas.projection.scale;
    let centre_line = vessel.centre_line();
    let mut largest = f64::INFINITY;
    let zones = vessel.zones;
    for radius in [zones.safe, zones.warning, zones.forbidden, zones.obstacle] {
        if (gap..=largest).contains(&radius) {
            canvas.ring(centre_line, radius, Layer::Zones.stroke());
            largest = radius - gap;
        }
    }
    // A long obstacle may be too narrow for any ring at this zoom, but still long enough to show as a line.
    if largest.is_infinite() && vessel.outline.half_length.length() >= gap {
        canvas.line([centre_line.from, centre_line.to], Layer::Zones.stroke());
    }
}

/// The markers of everything that has a symbol, with the most important first.
fn markers(theme: Theme, voyage: &VoyageView) -> Vec<Marker> {
    let own = &voyage.own;
    let name = own.reference_name().map_or("own".into(), |name| theme.cut(name, MAX_NAME_WIDTH));
    let label = if own.has_fix() { name } else { format!("{name} (no fix)") };
    let own_marker = Marker { heading: own.heading, ..Marker::at(Symbol::OwnShip, own.position, &label) };
    let mut markers = Vec::from_iter(own.has_position().then_some(own_marker));
    markers.extend(voyage.vessels_by_risk().into_iter().map(|vessel| vessel_marker(theme, vessel)));
    markers.extend(voyage.station.map(|station| Marker::at(Symbol::Station, station.position, "station")));
    markers.extend(voyage.rendezvous().map(|end| Marker::at(Symbol::Rendezvous, end, "rendezvous")));
    markers.extend(voyage.avoidance.buffer.map(|buffer| Marker::at(Symbol::Buffer, buffer, "buffer")));
    let waypoints = voyage.waypoints.iter().enumerate().map(|(index, &waypoint)| {
        let marker = Marker::at(Symbol::Waypoint, waypoint, &format!("WP{}", index + 1));
        if index < voyage.next_waypoint { Marker { style: theme::FAINT, ..marker } } else { marker }
    });
    markers.extend(waypoints);
    markers
}

fn vessel_marker(theme: Theme, vessel: &VesselView) -> Marker {
    let symbol = match vessel {
        _ if vessel.is_target() => Symbol::Target,
        _ if vessel.is_under_way() => Symbol::Contact,
        _ => Symbol::Stopped,
    };
    let style = match vessel.status {
        TrackStatus::Lost => theme::FAINT,
        _ if vessel.is_dangerous() => theme::ALARM,
        _ => symbol.style(),
    };
    let shows_age = vessel.is_target()
        || vessel.status == TrackStatus::Lost
        || vessel.motion.speed * vessel.report_age > MAX_UNLABELLED_RECKONING;
    let age =
        format::staleness(vessel).filter(|_| shows_age).map(|age| format!(" ({age})")).unwrap_or_default();
    let label = theme.cut(&format::flagged_name(vessel), MAX_NAME_WIDTH) + &age;
    Marker { symbol, position: vessel.motion.position, heading: vessel.motion.course, label, style }
}
