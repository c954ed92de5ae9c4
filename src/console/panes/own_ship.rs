//! Where own ship is, how she is steering, and how far she has to go.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::format;
use crate::console::page::Page;
use crate::console::theme::{self, Theme};
use crate::text;
use crate::vessel::{CourseAndSpeed, FixState};
use crate::view::{OwnShipView, RealShipView, Snapshot, VoyageView};

pub fn draw(page: &mut Page, area: Rect, snapshot: &Snapshot, voyage: &VoyageView) {
    let (theme, frame, own) = (page.theme, voyage.scene.frame, &voyage.own);
    if !own.is_placed() {
        return page.lines(area, [Line::styled("no position yet", theme::ALARM)]);
    }
    let direction = format::bearing(theme, frame, own.position, own.heading);
    let (motion, helm) = match &own.real {
        None => (format!("heading {direction}  {}", format::knots(own.speed)), controls(theme, own).into()),
        Some(real) if real.is_motion_known => {
            (format!("course {direction}  {}", format::knots(own.speed)), advice(theme, voyage, real))
        }
        Some(real) => ("course and speed not known".into(), advice(theme, voyage, real)),
    };
    let lines = [
        format::position(theme, frame.locate(own.position)).into(),
        Line::styled(motion, theme::STRONG),
        helm,
        goal(theme, voyage).unwrap_or_default().into(),
        progress(snapshot, voyage).unwrap_or_default().into(),
    ];
    page.lines(area, lines);
}

fn advice(theme: Theme, voyage: &VoyageView, real: &RealShipView) -> Line<'static> {
    let bearing = |course| format::bearing(theme, voyage.scene.frame, voyage.own.position, course);
    match (real.fix, real.advice) {
        (FixState::Lost(age), _) => Line::styled(format!("!! NO FIX for {}", text::clock(age)), theme::ALARM),
        (_, Some(CourseAndSpeed { speed: 0.0, .. })) => Line::styled(" STOP ", theme::SELECTED),
        (_, Some(CourseAndSpeed { course, speed })) => {
            Line::styled(format!(" STEER {}  {} ", bearing(course), format::knots(speed)), theme::SELECTED)
        }
        (_, None) => Line::default(),
    }
}

fn controls(theme: Theme, own: &OwnShipView) -> String {
    let degrees = own.rudder.degrees().round() as i32;
    let side = if degrees < 0 { "port" } else { "stbd" };
    let rudder = match degrees.abs() {
        0 => "midships".into(),
        degrees => format!("{degrees}{} {side}", theme.pick("°", "")),
    };
    format!("rudder {rudder:<8}  thrust {}%", (own.thrust * 100.0).round() as i32)
}

fn goal(theme: Theme, voyage: &VoyageView) -> Option<String> {
    let offset = |to| format::range_and_bearing(theme, voyage.scene.frame, voyage.own.position, to);
    if let Some(station) = voyage.station {
        return Some(format!("station {}", offset(station.position)));
    }
    let waypoints = &voyage.waypoints;
    let next = waypoints.get(voyage.next_waypoint)?;
    Some(format!("WP{} of {}  {}", voyage.next_waypoint + 1, waypoints.len(), offset(*next)))
}

fn progress(snapshot: &Snapshot, voyage: &VoyageView) -> Option<String> {
    if let Some(station) = voyage.station
        && let Some(held) = station.held_for
    {
        let needed = station.hold.map(|hold| format!(" of {}", text::clock(hold))).unwrap_or_default();
        return Some(format!("on station {}{needed}", text::clock(held)));
    }
    let eta = voyage.eta.filter(|&eta| eta > snapshot.time() && snapshot.ending.is_none());
    let arrival =
        eta.map(|eta| format!("ETA T+{}, in {}", text::clock(eta), text::clock(eta - snapshot.time())));
    arrival.or_else(|| Some(format!("to be kept within {}", text::distance(voyage.station?.tolerance))))
}
