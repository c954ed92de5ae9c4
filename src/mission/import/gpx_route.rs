//! Imports a GPX route as a transit.

use std::io::Cursor;

use anyhow::{bail, ensure};

use super::transit::{ImportedShip, ImportedTransit};
use crate::autonomy::route::MAX_PLAN_DURATION;
use crate::formats::tracks;
use crate::formats::tracks::ReadOptions;
use crate::geometry::{Frame, KNOT, Metres};

/// A GPX route does not describe the vessel. Most routes are drawn for yachts and small craft.
const ASSUMED_LENGTH: Metres = 12.0;

pub fn read(gpx: &[u8], file_stem: &str) -> anyhow::Result<ImportedTransit> {
    let summary = tracks::read_summary(Cursor::new(gpx), &ReadOptions::default(), |_| {})?;
    // An unreadable point is an error. Skipping it would cut a corner, which may be there to clear a hazard.
    if let Some(fault) = summary.rejects.rejected().next() {
        bail!("line {}: {}", fault.first_line, fault.reason);
    }
    let Some(route) = summary.routes.first() else {
        bail!("it has no route (<rte>); a recorded track is used with track = {{ file }} in a mission")
    };
    let mut points = route.points.clone();
    points.dedup();
    ensure!(points.len() > 1, "its route has only one point");

    let mut warnings = summary.warnings.clone();
    if summary.routes.len() > 1 {
        warnings.push(format!("it has {} routes, and only the first is taken", summary.routes.len()));
    }
    if route.planned_speed.is_none() {
        warnings.push(format!("the route has no planned speed, so {:.0} kn is taken", route.speed() / KNOT));
    }
    let length: Metres = points.windows(2).map(|leg| Frame::about(leg[0]).project(leg[1]).length()).sum();
    if length / route.speed() > MAX_PLAN_DURATION {
        let hours = length / route.speed() / 3600.0;
        let knots = length / MAX_PLAN_DURATION / KNOT;
        warnings.push(format!(
            "the route takes {hours:.0} hours, and no plan is longer than a day; leave out waypoints, or raise own \
             ship's speed and top speed above {knots:.1} kn"
        ));
    }
    warnings.push(format!("own ship is taken to be {ASSUMED_LENGTH} m long, and there is no chart"));
    let own = ImportedShip {
        name: None,
        length: ASSUMED_LENGTH,
        start: points.remove(0),
        true_heading_deg: None,
        true_course_deg: None,
        speed: route.speed(),
        route: points,
    };
    let name = route.name.clone().unwrap_or_else(|| file_stem.into());
    Ok(ImportedTransit {
        name,
        description: Some("A transit along a GPX route".into()),
        own,
        contacts: Vec::new(),
        warnings,
    })
}
