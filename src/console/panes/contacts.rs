//! Other vessels, two lines each, the greatest risk first.

use ratatui::layout::Rect;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::console::page::Page;
use crate::console::theme::{self, Theme};
use crate::console::{format, outlook};
use crate::geometry::Seconds;
use crate::text;
use crate::vessel::{Role, Zone};
use crate::view::{TrackStatus, VesselView, VoyageView};

/// A name is cut no shorter than this to make room for what follows it.
const NAME_COLUMNS: usize = 10;
const HOUR: Seconds = 3600.0;

pub fn draw(page: &mut Page, area: Rect, voyage: &VoyageView) {
    if voyage.vessels.is_empty() {
        return page.lines(area, ["none in sight".into()]);
    }
    let (theme, width) = (page.theme, usize::from(area.width));
    let vessels = outlook::by_risk(voyage);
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
            Line::styled(summary(theme, width, voyage, vessel), style),
            Line::styled(figures(theme, width, voyage, vessel), style.not_bold()),
        ]
    });
    page.lines(area, [Line::styled(header, theme::FAINT)].into_iter().chain(entries));
}

/// Her name, and as much else as fits. What matters most is furthest right, and the last to go.
fn summary(theme: Theme, width: usize, voyage: &VoyageView, vessel: &VesselView) -> String {
    let name = theme.text(&format::flagged_name(vessel));
    let motion = outlook::is_under_way(vessel).then(|| {
        let course = format::bearing(theme, voyage.scene.frame, vessel.motion.position, vessel.motion.course);
        format!("{course} {}", format::knots(vessel.motion.speed))
    });
    let motion = match vessel.status {
        TrackStatus::Whole => motion,
        TrackStatus::PositionOnly => Some("motion unknown".into()),
        TrackStatus::Lost => None,
    };
    let role = vessel.role.map(Role::name).map(String::from);
    let zone = (vessel.cpa_zone > Zone::Clear).then(|| vessel.cpa_zone.name().into());
    let room = width.saturating_sub(name.width().min(NAME_COLUMNS));
    let mut remarks = String::new();
    for remark in [zone, role, format::staleness(vessel), motion].into_iter().flatten() {
        if 1 + remark.width() + remarks.width() <= room {
            remarks = format!(" {remark}{remarks}");
        }
    }
    theme.fit(&name, width - remarks.width()) + &remarks
}

fn figures(theme: Theme, width: usize, voyage: &VoyageView, vessel: &VesselView) -> String {
    if !voyage.own.is_placed() {
        return format!(" {}", format::position(theme, voyage.scene.frame.locate(vessel.motion.position)));
    }
    let own = voyage.own.position;
    let nearest = outlook::axis(vessel).nearest(own);
    let range = text::distance(own.distance(nearest));
    let bearing = format::bearing_of(theme, voyage.scene.frame, own, nearest).unwrap_or_default();
    let (cpa, tcpa) = match vessel.cpa.time {
        _ if vessel.status != TrackStatus::Whole || !voyage.own.has_fix() => ("-".into(), "-".into()),
        _ if vessel.keeps_pace_with(&voyage.own) => (range.clone(), "-".into()),
        ..=0.0 => ("opening".into(), "-".into()),
        HOUR.. => (text::distance(vessel.cpa.distance), ">1 h".into()),
        tcpa => (text::distance(vessel.cpa.distance), text::clock(tcpa)),
    };
    row(theme, width, "", [&range, &bearing, &cpa, &tcpa])
}

fn row(theme: Theme, width: usize, margin: &str, [range, bearing, cpa, tcpa]: [&str; 4]) -> String {
    let figures = format!("{range:>7} {bearing:>4} {cpa:>7} {tcpa:>5}");
    theme.fit(margin, width.saturating_sub(figures.width())) + &figures
}
