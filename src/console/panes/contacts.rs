//! Other vessels: the target, then the greatest risk first.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::avoidance::Zone;
use crate::console::format;
use crate::console::outlook::risk;
use crate::console::page::Page;
use crate::console::theme::{self, Theme};
use crate::runtime::{Snapshot, VesselView};
use crate::text;

pub fn draw(page: &mut Page, area: Rect, snapshot: &Snapshot) {
    if snapshot.vessels.is_empty() {
        return page.lines(area, ["none in sight".into()]);
    }
    let range = |vessel: &VesselView| vessel.position.distance(snapshot.own.position);
    let mut vessels: Vec<&VesselView> = snapshot.vessels.iter().collect();
    vessels.sort_by(|a, b| {
        (b.is_target, risk(b)).cmp(&(a.is_target, risk(a))).then(range(a).total_cmp(&range(b)))
    });

    let (theme, width, rows) = (page.theme, usize::from(area.width), usize::from(area.height));
    let mut lines = vec![Line::styled(row(theme, width, "", ["range", "CPA", "in"]), theme::FAINT)];
    // Course and speed take a second line, so they are given only if every vessel can have one.
    let detailed = 2 * vessels.len() < rows;
    let listed = if vessels.len() < rows { vessels.len() } else { rows.saturating_sub(2) };
    for vessel in &vessels[..listed] {
        let (flag, style) = match vessel {
            _ if risk(vessel) >= Zone::Warning => ("!", theme::ALARM),
            VesselView { is_target: true, .. } => ("", theme::TARGET),
            _ => ("", theme::PLAIN),
        };
        let (cpa, tcpa) = if vessel.tcpa > 0.0 {
            (text::distance(vessel.cpa), text::clock(vessel.tcpa))
        } else {
            ("opening".into(), "-".into())
        };
        let name = format!("{flag}{}", vessel.name);
        lines.push(Line::styled(
            row(theme, width, &name, [&text::distance(range(vessel)), &cpa, &tcpa]),
            style,
        ));
        if detailed {
            lines.push(details(theme, snapshot, vessel).into());
        }
    }
    if listed < vessels.len() {
        lines.push(Line::styled(format!("and {} more", vessels.len() - listed), theme::FAINT));
    }
    page.lines(area, lines);
}

fn row(theme: Theme, width: usize, name: &str, [range, cpa, tcpa]: [&str; 3]) -> String {
    let figures = format!(" {range:>7} {cpa:>7} {tcpa:>5}");
    theme.fit(name, width.saturating_sub(figures.len())) + &figures
}

fn details(theme: Theme, snapshot: &Snapshot, vessel: &VesselView) -> String {
    let course = format::bearing(theme, snapshot.scene.frame, vessel.position, vessel.course);
    let zone = (risk(vessel) > Zone::Clear).then(|| vessel.zone.name().to_owned());
    let words = [Some(course), Some(format::knots(vessel.speed)), zone, format::staleness(vessel)];
    words.into_iter().flatten().fold(String::new(), |line, word| line + " " + &word)
}
