//! The list of contacts, with two lines for each and the greatest risk first.

use ratatui::layout::Rect;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::console::format;
use crate::console::screen::Screen;
use crate::console::theme::{self, Theme};
use crate::geometry::Seconds;
use crate::text;
use crate::vessel::{NavStatus, Role, ShipType, Zone};
use crate::view::{TrackStatus, VesselView, VoyageView};

/// A name is never cut shorter than this to make room for the details that follow it.
const MIN_NAME_WIDTH: usize = 10;
const HOUR: Seconds = 3600.0;

pub fn draw(screen: &mut Screen, area: Rect, voyage: &VoyageView) {
    if voyage.vessels.is_empty() {
        return screen.lines(area, ["none in sight".into()]);
    }
    let theme = screen.theme;
    let width = usize::from(area.width);
    let vessels = voyage.vessels_by_risk();
    let room = usize::from(area.height.saturating_sub(1) / 2);
    let count = if vessels.len() > room { format!("{room}/{}", vessels.len()) } else { String::new() };
    let header = row(theme, width, &count, ["range", "brg", "CPA", "TCPA"]);
    let entries = vessels.into_iter().take(room).flat_map(|vessel| {
        let style = match vessel {
            _ if vessel.is_dangerous() => theme::ALARM,
            _ if vessel.is_target() => theme::TARGET,
            _ => theme::STRONG,
        };
        [
            Line::styled(name_line(theme, width, voyage, vessel), style),
            Line::styled(range_line(theme, width, voyage, vessel), style.not_bold()),
        ]
    });
    screen.lines(area, [Line::styled(header, theme::FAINT)].into_iter().chain(entries));
}

/// The first line: the contact's name, and as many details as fit. The most important is on the right, and is
/// dropped last.
fn name_line(theme: Theme, width: usize, voyage: &VoyageView, vessel: &VesselView) -> String {
    let name = theme.text(&format::flagged_name(vessel));
    let motion = vessel.is_under_way().then(|| {
        let course = format::bearing(theme, voyage.scene.frame, vessel.motion.position, vessel.motion.course);
        format!("{course} {}", format::knots(vessel.motion.speed))
    });
    let motion = match vessel.status {
        TrackStatus::Tracked => motion,
        TrackStatus::PositionOnly => Some("motion unknown".into()),
        TrackStatus::Lost => None,
    };
    let role = vessel.role.map(Role::name).map(String::from);
    let zone = (vessel.cpa_zone > Zone::Clear).then(|| vessel.cpa_zone.name().into());
    // Nearly every vessel is under power, so that status is not worth the room.
    let nav_status = vessel.nav_status.filter(|&status| status != NavStatus::Power).map(NavStatus::name);
    let ship_type = vessel.info.ship_type.map(ShipType::name);
    let room = width.saturating_sub(name.width().min(MIN_NAME_WIDTH));
    let mut details = String::new();
    for detail in [zone, role, format::staleness(vessel), motion].into_iter().flatten() {
        if 1 + detail.width() + details.width() <= room {
            details = format!(" {detail}{details}");
        }
    }
    // These matter less than the name, so they never shorten it.
    for detail in [nav_status, ship_type].into_iter().flatten() {
        if name.width() + 1 + detail.width() + details.width() <= width {
            details = format!(" {detail}{details}");
        }
    }
    theme.fit(&name, width - details.width()) + &details
}

/// The second line: range, bearing, CPA and TCPA. Until own ship has a position, it gives the contact's
/// position instead.
fn range_line(theme: Theme, width: usize, voyage: &VoyageView, vessel: &VesselView) -> String {
    if !voyage.own.has_position() {
        return format!(" {}", format::position(theme, voyage.scene.frame.unproject(vessel.motion.position)));
    }
    let own = voyage.own.position;
    let nearest = vessel.centre_line().nearest(own);
    let range = text::distance(own.distance(nearest));
    let bearing = format::bearing_of(theme, voyage.scene.frame, own, nearest).unwrap_or_default();
    let (cpa, tcpa) = match vessel.cpa.time {
        _ if vessel.status != TrackStatus::Tracked || !voyage.own.has_fix() => ("-".into(), "-".into()),
        _ if vessel.has_same_velocity_as(&voyage.own) => (range.clone(), "-".into()),
        ..=0.0 => ("opening".into(), "-".into()),
        HOUR.. => (text::distance(vessel.cpa.distance), ">1 h".into()),
        tcpa => (text::distance(vessel.cpa.distance), text::clock(tcpa)),
    };
    row(theme, width, "", [&range, &bearing, &cpa, &tcpa])
}

fn row(theme: Theme, width: usize, prefix: &str, [range, bearing, cpa, tcpa]: [&str; 4]) -> String {
    let figures = format!("{range:>7} {bearing:>4} {cpa:>7} {tcpa:>5}");
    theme.fit(prefix, width.saturating_sub(figures.width())) + &figures
}
