//! The chart pane: land, then lines, then symbols and words.

mod canvas;
mod layer;
mod margin;
mod marks;
mod projection;
mod symbol;

use ratatui::layout::Rect;

use self::canvas::Canvas;
pub use self::layer::Layer;
use self::marks::{Lettering, Mark};
pub use self::projection::Projection;
pub use self::symbol::Symbol;
use super::format;
use super::page::Page;
use super::theme::{self, Theme};
use super::view::View;
use crate::avoidance::Zone;
use crate::geometry::{Angle, MetresPerSecond, Point};
use crate::runtime::{Snapshot, VesselView};

/// Lines from the bottom up.
const STACKING: [Layer; 7] =
    [Layer::Searched, Layer::Trails, Layer::Zones, Layer::Raw, Layer::Route, Layer::Path, Layer::Blocked];

/// Blocked headings are directions, so their arc has the same size at every zoom.
const BLOCKED_RADIUS_COLUMNS: f64 = 6.0;
/// A smaller ring would only smudge the symbol in it.
const SMALLEST_RING_COLUMNS: f64 = 1.5;
const LONGEST_NAME: usize = 16;
/// Below this a reported course means little.
const STOPPED: MetresPerSecond = 0.1;

pub fn draw(page: &mut Page, area: Rect, snapshot: &Snapshot, view: &View) {
    let (theme, projection) = (page.theme, view.camera.projection);
    let mut canvas = Canvas::new(projection, theme);
    if let Some(chart) = &snapshot.scene.chart {
        canvas.chart(chart);
    }
    for layer in STACKING.into_iter().filter(|&layer| view.shows(layer)) {
        draw_layer(&mut canvas, layer, snapshot);
    }
    canvas.draw(page, area);

    let mut marks = marks(theme, snapshot);
    let cursor = view.cursor.and_then(|cursor| projection.position(cursor));
    for mark in marks.iter_mut().filter(|mark| projection.position(mark.position) == cursor) {
        mark.style = mark.style.patch(theme::SELECTED);
    }
    let mut lettering = Lettering::new(page, &canvas, area);
    margin::draw(&mut lettering, theme, snapshot, view);
    let shown = lettering.symbols(&marks);
    if let Some(cursor) = cursor {
        lettering.write(cursor, theme.pick("┼", "X"), theme::SELECTED);
    }
    for (at, mark) in shown {
        lettering.label(at, mark);
    }
}

fn draw_layer(canvas: &mut Canvas, layer: Layer, snapshot: &Snapshot) {
    let scale = canvas.projection.scale;
    let own = &snapshot.own;
    match (layer, &snapshot.plan) {
        (Layer::Searched, Some(plan)) => plan.searched.iter().for_each(|&cell| canvas.dot(cell, layer)),
        (Layer::Raw, Some(plan)) => canvas.line(plan.raw.iter().copied(), layer),
        (Layer::Route, Some(plan)) => canvas.line(plan.route.iter().copied(), layer),
        (Layer::Path, Some(plan)) => canvas.line(plan.path.iter().copied(), layer),
        (Layer::Searched | Layer::Raw | Layer::Route | Layer::Path, None) => {}
        (Layer::Trails, _) => {
            let others = snapshot.vessels.iter().map(|vessel| (&vessel.trail, vessel.position));
            for (trail, position) in others.chain([(&own.trail, own.position)]) {
                canvas.line(trail.iter().copied().chain([position]), layer);
            }
        }
        (Layer::Zones, _) => {
            for vessel in &snapshot.vessels {
                for radius in
                    vessel.boundaries.into_iter().filter(|radius| radius / scale >= SMALLEST_RING_COLUMNS)
                {
                    canvas.arc(vessel.position, radius, Angle::ZERO, Angle::HALF_TURN * 2.0, layer);
                }
            }
        }
        (Layer::Blocked, _) => {
            for arc in &snapshot.avoidance.blocked {
                canvas.arc(own.position, BLOCKED_RADIUS_COLUMNS * scale, arc.from, arc.width, layer);
            }
        }
    }
}

/// Everything that has a symbol, the most important first.
fn marks(theme: Theme, snapshot: &Snapshot) -> Vec<Mark> {
    let place = |symbol: Symbol, position: Point, label: &str| Mark {
        symbol,
        position,
        heading: Angle::ZERO,
        label: label.into(),
        style: symbol.style(),
    };
    let own = &snapshot.own;
    let mut marks = vec![Mark { heading: own.heading, ..place(Symbol::OwnShip, own.position, "own") }];
    let mut vessels: Vec<&VesselView> = snapshot.vessels.iter().collect();
    vessels.sort_by_key(|vessel| std::cmp::Reverse((vessel.is_target, vessel.zone)));
    marks.extend(vessels.into_iter().map(|vessel| vessel_mark(theme, vessel)));
    marks.extend(snapshot.station.map(|station| place(Symbol::Station, station.position, "station")));
    marks.extend(snapshot.avoidance.buffer.map(|buffer| place(Symbol::Buffer, buffer, "buffer")));
    let waypoints = snapshot.scene.waypoints.iter().enumerate().map(|(index, &waypoint)| {
        let mark = place(Symbol::Waypoint, waypoint, &format!("WP{}", index + 1));
        if index < snapshot.next_waypoint { Mark { style: theme::FAINT, ..mark } } else { mark }
    });
    marks.extend(waypoints);
    marks
}

fn vessel_mark(theme: Theme, vessel: &VesselView) -> Mark {
    let symbol = match vessel {
        VesselView { is_target: true, .. } => Symbol::Target,
        _ if vessel.speed < STOPPED => Symbol::Stopped,
        _ => Symbol::Contact,
    };
    let (flag, style) = if vessel.zone >= Zone::Warning { ("!", theme::ALARM) } else { ("", symbol.style()) };
    let age = format::staleness(vessel).map(|age| format!(" ({age})")).unwrap_or_default();
    let label = format!("{flag}{}{age}", theme.cut(&vessel.name, LONGEST_NAME));
    Mark { symbol, position: vessel.position, heading: vessel.course, label, style }
}
