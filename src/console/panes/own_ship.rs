//! The own-ship pane: position, motion, steering, and the distance and time to the goal.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::format;
use crate::console::screen::Screen;
use crate::console::theme::{self, Theme};
use crate::text;
use crate::vessel::{CourseAndSpeed, FixState};
use crate::view::{OwnShipView, RealShipView, Snapshot, VoyageView};

pub fn draw(screen: &mut Screen, area: Rect, snapshot: &Snapshot, voyage: &VoyageView) {
    let theme = screen.theme;
    let frame = voyage.scene.frame;
    let own = &voyage.own;
    if !own.has_position() {
        return screen.lines(area, [Line::styled("no position yet", theme::ALARM)]);
    }
    let direction = format::bearing(theme, frame, own.position, own.heading);
    let (motion, steering) = match &own.real {
        None => (
            format!("heading {direction}  {}", format::knots(own.speed)),
            rudder_and_thrust(theme, own).into(),
        ),
        Some(real) if real.is_motion_known => {
            (format!("course {direction}  {}", format::knots(own.speed)), advice(theme, voyage, real))
        }
        Some(real) => ("course and speed not known".into(), advice(theme, voyage, real)),
    };
    let lines = [
        format::position(theme, frame.unproject(own.position)).into(),
        Line::styled(motion, theme::STRONG),
        steering,
        goal(theme, voyage).unwrap_or_default().into(),
        progress(snapshot, voyage).unwrap_or_default().into(),
    ];
    screen.lines(area, lines);
}

/// The course and speed that a real ship is advised to make, or a warning if its fix is lost.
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

fn rudder_and_thrust(theme: Theme, own: &OwnShipView) -> String {
    let degrees = own.rudder.degrees().round() as i32;
    let side = if degrees < 0 { "port" } else { "stbd" };
    let rudder = match degrees.abs() {
        0 => "midships".into(),
        degrees => format!("{degrees}{} {side}", theme.pick("°", "")),
    };
    format!("rudder {rudder:<8}  thrust {}%", (own.thrust * 100.0).round() as i32)
}

/// The range and bearing of the station or the next waypoint.
fn goal(theme: Theme, voyage: &VoyageView) -> Option<String> {
    let offset = |to| format::range_and_bearing(theme, voyage.scene.frame, voyage.own.position, to);
    if let Some(station) = voyage.station {
        return Some(format!("station {}", offset(station.position)));
    }
    let waypoints = &voyage.waypoints;
    let next = waypoints.get(voyage.next_waypoint)?;
    Some(format!("WP{} of {}  {}", voyage.next_waypoint + 1, waypoints.len(), offset(*next)))
}

/// The time on station, or else the ETA, or else the station's tolerance.
fn progress(snapshot: &Snapshot, voyage: &VoyageView) -> Option<String> {
    if let Some(station) = voyage.station
        && let Some(held) = station.held_for
    {
        let needed =
            station.required_hold.map(|hold| format!(" of {}", text::clock(hold))).unwrap_or_default();
        return Some(format!("on station {}{needed}", text::clock(held)));
    }
    let eta = voyage.eta.filter(|&eta| eta > snapshot.time() && snapshot.ending.is_none());
    let arrival =
        eta.map(|eta| format!("ETA T+{}, in {}", text::clock(eta), text::clock(eta - snapshot.time())));
    arrival.or_else(|| Some(format!("to be kept within {}", text::distance(voyage.station?.tolerance))))
}
