//! Where own ship is, how she is steering, and how far she has to go.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::format;
use crate::console::page::Page;
use crate::console::theme::{self, Theme};
use crate::runtime::{OwnShip, Snapshot};
use crate::text;

pub fn draw(page: &mut Page, area: Rect, snapshot: &Snapshot) {
    let (theme, frame, own) = (page.theme, snapshot.scene.frame, &snapshot.own);
    let heading = format::bearing(theme, frame, own.position, own.heading);
    let lines = [
        format::position(theme, frame.locate(own.position)).into(),
        Line::styled(format!("heading {heading}  {}", format::knots(own.speed)), theme::STRONG),
        controls(theme, own).into(),
        goal(theme, snapshot).unwrap_or_default().into(),
        progress(snapshot).unwrap_or_default().into(),
    ];
    page.lines(area, lines);
}

fn controls(theme: Theme, own: &OwnShip) -> String {
    let degrees = own.rudder.degrees().round() as i32;
    let side = if degrees < 0 { "port" } else { "stbd" };
    let rudder = match degrees.abs() {
        0 => "midships".into(),
        degrees => format!("{degrees}{} {side}", theme.pick("°", "")),
    };
    format!("rudder {rudder:<8}  thrust {}%", (own.thrust * 100.0).round() as i32)
}

fn goal(theme: Theme, snapshot: &Snapshot) -> Option<String> {
    let offset = |to| format::range_and_bearing(theme, snapshot.scene.frame, snapshot.own.position, to);
    if let Some(station) = snapshot.station {
        return Some(format!("station {}", offset(station.position)));
    }
    let waypoints = &snapshot.scene.waypoints;
    let next = waypoints.get(snapshot.next_waypoint)?;
    Some(format!("WP{} of {}  {}", snapshot.next_waypoint + 1, waypoints.len(), offset(*next)))
}

fn progress(snapshot: &Snapshot) -> Option<String> {
    if let Some(station) = snapshot.station
        && let Some(held) = station.held_for
    {
        let needed = station.hold.map(|hold| format!(" of {}", text::clock(hold))).unwrap_or_default();
        return Some(format!("on station {}{needed}", text::clock(held)));
    }
    let eta = snapshot.eta.filter(|&eta| eta > snapshot.time && snapshot.ending.is_none());
    let arrival =
        eta.map(|eta| format!("ETA T+{}, in {}", text::clock(eta), text::clock(eta - snapshot.time)));
    arrival.or_else(|| Some(format!("to be kept within {}", text::distance(snapshot.station?.tolerance))))
}
