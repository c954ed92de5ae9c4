//! The chart pane: land, then lines, then symbols and words.

mod canvas;
pub mod deck;
mod ground;
mod ink;
mod layer;
mod legend;
mod margin;
mod marks;
mod projection;
mod symbol;

use ratatui::layout::Rect;

use self::canvas::Canvas;
use self::deck::Placed;
pub use self::layer::Layer;
use self::marks::{Lettering, Mark};
pub use self::projection::Projection;
pub use self::symbol::Symbol;
use super::page::Page;
use super::theme::{self, Theme};
use super::view::View;
use super::{format, outlook};
use crate::geometry::Metres;
use crate::view::{DeckView, TrackStatus, VesselView, VoyageView};

/// Lines from the bottom up.
const STACKING: [Layer; 7] =
    [Layer::Searched, Layer::Trails, Layer::Zones, Layer::Raw, Layer::Route, Layer::Path, Layer::Blocked];

/// Blocked headings are directions, so their arc has the same size at every zoom.
const BLOCKED_RADIUS_COLUMNS: f64 = 5.0;
/// A ring any nearer to its symbol, or to another ring, would only smudge it.
const RING_GAP_COLUMNS: f64 = 2.0;
/// In a crowd only so many vessels have rings, which would otherwise fill the chart.
const RINGED: usize = 12;
/// AIS reports are often a minute old, so a label gives the age only once she has been reckoned this far.
const RECKONED_UNMARKED: Metres = 200.0;
const LONGEST_NAME: usize = 16;

pub fn draw(page: &mut Page, area: Rect, voyage: &VoyageView, deck: Option<&DeckView>, view: &View) {
    let (theme, projection) = (page.theme, view.camera.projection);
    let mut canvas = Canvas::new(projection, theme);
    if let Some(chart) = &voyage.scene.chart {
        ground::paint(&mut canvas, chart);
    }
    for layer in STACKING.into_iter().filter(|&layer| view.shows(layer)) {
        draw_layer(&mut canvas, layer, voyage);
    }
    let deck = deck.and_then(|deck| Placed::aboard(deck, voyage, &projection));
    deck.iter().for_each(|deck| deck.paint(&mut canvas, view));
    canvas.draw(page, area);

    let mut marks = marks(theme, voyage);
    marks.extend(deck.iter().flat_map(|deck| deck.marks(theme, &projection, view)));
    let cursor = view.cursor.and_then(|cursor| projection.position(cursor));
    for mark in marks.iter_mut().filter(|mark| projection.position(mark.position) == cursor) {
        mark.style = mark.style.patch(theme::SELECTED);
    }
    let mut lettering = Lettering::new(page, &canvas, area);
    margin::draw(&mut lettering, theme, voyage, view);
    let shown = lettering.symbols(&marks);
    if let Some(cursor) = cursor {
        lettering.write(cursor, theme.pick("┼", "X"), theme::SELECTED);
    }
    for (at, mark) in shown {
        lettering.label(at, mark);
    }
    if let Some(chart) = &voyage.scene.chart {
        legend::draw(&mut lettering, theme, &canvas, chart.safe_depth());
        ground::name_marks(&mut lettering, theme, &projection, chart);
    }
}

fn draw_layer(canvas: &mut Canvas, layer: Layer, voyage: &VoyageView) {
    let scale = canvas.projection.scale;
    let (own, stroke) = (&voyage.own, layer.stroke());
    match (layer, outlook::plan(voyage)) {
        (Layer::Searched, Some(plan)) => plan.searched.iter().for_each(|&cell| canvas.dot(cell, stroke)),
        (Layer::Raw, Some(plan)) => canvas.line(plan.raw.iter().copied(), stroke),
        (Layer::Route, plan) => {
            canvas.line(
                plan.into_iter().flat_map(|plan| outlook::remaining(&plan.route, own.position)),
                stroke,
            );
            canvas.line([own.position].into_iter().chain(voyage.avoidance.buffer), stroke);
        }
        (Layer::Path, Some(plan)) => canvas.line(outlook::remaining(&plan.path, own.position), stroke),
        (Layer::Searched | Layer::Raw | Layer::Path, None) => {}
        (Layer::Trails, _) => {
            let others = voyage.vessels.iter().map(|vessel| (&vessel.trail, vessel.motion.position));
            for (trail, position) in others.chain([(&own.trail, own.position)]) {
                canvas.line(trail.points().iter().copied().chain([position]), stroke);
            }
        }
        (Layer::Zones, _) => {
            outlook::by_risk(voyage).into_iter().take(RINGED).for_each(|vessel| draw_zones(canvas, vessel))
        }
        (Layer::Blocked, _) => {
            for arc in &voyage.avoidance.blocked {
                canvas.arc(own.position, BLOCKED_RADIUS_COLUMNS * scale, arc.from, arc.width, stroke);
            }
        }
    }
}

/// Her boundaries, leaving out those too close together to tell apart.
fn draw_zones(canvas: &mut Canvas, vessel: &VesselView) {
    let gap = RING_GAP_COLUMNS * canvas.projection.scale;
    let axis = outlook::axis(vessel);
    let mut largest = f64::INFINITY;
    let zones = vessel.zones;
    for radius in [zones.safe, zones.warning, zones.forbidden, zones.obstacle] {
        if (gap..=largest).contains(&radius) {
            canvas.ring(axis, radius, Layer::Zones.stroke());
            largest = radius - gap;
        }
    }
    // Her length can show at a zoom at which her breadth does not.
    if largest.is_infinite() && vessel.half_length.length() >= gap {
        canvas.line([axis.from, axis.to], Layer::Zones.stroke());
    }
}

/// Everything that has a symbol, the most important first.
fn marks(theme: Theme, voyage: &VoyageView) -> Vec<Mark> {
    let own = &voyage.own;
    let name = own.stand_in().map_or("own".into(), |name| theme.cut(name, LONGEST_NAME));
    let label = if own.has_fix() { name } else { format!("{name} (no fix)") };
    let own_mark = Mark { heading: own.heading, ..Mark::at(Symbol::OwnShip, own.position, &label) };
    let mut marks = Vec::from_iter(own.is_placed().then_some(own_mark));
    marks.extend(outlook::by_risk(voyage).into_iter().map(|vessel| vessel_mark(theme, vessel)));
    marks.extend(voyage.station.map(|station| Mark::at(Symbol::Station, station.position, "station")));
    marks.extend(outlook::rendezvous(voyage).map(|end| Mark::at(Symbol::Rendezvous, end, "rendezvous")));
    marks.extend(voyage.avoidance.buffer.map(|buffer| Mark::at(Symbol::Buffer, buffer, "buffer")));
    let waypoints = voyage.waypoints.iter().enumerate().map(|(index, &waypoint)| {
        let mark = Mark::at(Symbol::Waypoint, waypoint, &format!("WP{}", index + 1));
        if index < voyage.next_waypoint { Mark { style: theme::FAINT, ..mark } } else { mark }
    });
    marks.extend(waypoints);
    marks
}

fn vessel_mark(theme: Theme, vessel: &VesselView) -> Mark {
    let symbol = match vessel {
        _ if vessel.is_target() => Symbol::Target,
        _ if outlook::is_under_way(vessel) => Symbol::Contact,
        _ => Symbol::Stopped,
    };
    let style = match vessel.status {
        TrackStatus::Lost => theme::FAINT,
        _ if vessel.is_dangerous() => theme::ALARM,
        _ => symbol.style(),
    };
    let is_in_doubt = vessel.is_target()
        || vessel.status == TrackStatus::Lost
        || vessel.motion.speed * vessel.report_age > RECKONED_UNMARKED;
    let age =
        format::staleness(vessel).filter(|_| is_in_doubt).map(|age| format!(" ({age})")).unwrap_or_default();
    let label = theme.cut(&format::flagged_name(vessel), LONGEST_NAME) + &age;
    Mark { symbol, position: vessel.motion.position, heading: vessel.motion.course, label, style }
}
