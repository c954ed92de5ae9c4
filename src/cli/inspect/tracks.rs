//! The summary of a track file.

use std::collections::BTreeMap;
use std::fmt::{self, Formatter};
use std::path::Path;

use anyhow::Context;
use serde::Serialize;

use crate::cli::reading::Reading;
use crate::cli::{report, warn};
use crate::formats::tracks;
use crate::formats::tracks::{
    Count, Extent, TimeBasis, TrackError, TrackFormat, TrackSummary, VesselSummary,
};
use crate::geometry::{KNOT, LatLon, Metres, Seconds};
use crate::text;

/// The most ships, beacons or routes that are listed.
const MAX_LISTED: usize = 20;

#[derive(Serialize)]
struct Report {
    kind: &'static str,
    format: String,
    records: u64,
    vessels: usize,
    position_reports: u64,
    radar_targets: usize,
    own_fixes: u64,
    own_mmsi: Option<u32>,
    own_positions_by_sentence: BTreeMap<String, u64>,
    route_points: u64,
    routes: Vec<RouteRow>,
    time_basis: &'static str,
    #[serde(flatten)]
    whole: Span,
    traffic: Span,
    own: Span,
    kept_vessels: usize,
    kept_reports: u64,
    rejected_lines: u64,
    rejected: Vec<Lines>,
    skipped: Vec<Lines>,
    worth_following: Vec<Ship>,
    beacons: Vec<Ship>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Span {
    first_time: Option<String>,
    last_time: Option<String>,
    duration_s: Option<Seconds>,
    bounds: Option<[f64; 4]>,
}

#[derive(Serialize)]
struct Lines {
    reason: String,
    lines: u64,
    first_line: u64,
}

#[derive(Serialize)]
struct RouteRow {
    name: Option<String>,
    points: usize,
}

#[derive(Serialize)]
struct Ship {
    id: String,
    mmsi: Option<u32>,
    name: Option<String>,
    destination: Option<String>,
    length_m: Option<Metres>,
    beam_m: Option<Metres>,
    reports: u64,
    first_time: Option<String>,
    duration_s: Seconds,
    mean_speed_kn: f64,
    first_position: LatLon,
    last_position: LatLon,
}

pub fn inspect(path: &Path, reading: &Reading, json: bool) -> anyhow::Result<()> {
    let summary = reading.run(path, tracks::survey)?;
    if let Some(count) = summary.unreadable() {
        return Err(TrackError::Unreadable(count)).with_context(|| path.display().to_string());
    }
    warn(&summary.warnings);
    report(&Report::new(&summary), json)
}

impl Report {
    fn new(summary: &TrackSummary) -> Self {
        let basis = summary.basis;
        let traffic = summary.reports.with(summary.radar);
        let is_only_routes = summary.format == TrackFormat::Gpx && summary.own.count == 0;
        let beacons = summary.kept.iter().filter(|ship| ship.id.is_beacon());
        let ships = |ships: Vec<&VesselSummary>| {
            ships.iter().take(MAX_LISTED).map(|ship| Ship::new(ship, basis)).collect()
        };
        Self {
            kind: "tracks",
            format: summary.format.to_string(),
            records: summary.records,
            vessels: summary.vessels,
            position_reports: summary.reports.count,
            radar_targets: summary.radar_targets,
            own_fixes: summary.own.count,
            own_mmsi: summary.own_mmsi,
            own_positions_by_sentence: summary.own_positions.clone(),
            route_points: summary.drawn.count,
            routes: (summary.routes.iter().take(MAX_LISTED))
                .map(|route| RouteRow { name: route.name.clone(), points: route.points.len() })
                .collect(),
            time_basis: match basis {
                _ if is_only_routes => "drawn",
                TimeBasis::Dated => "utc",
                TimeBasis::TimeOfDay => "time_of_day",
                TimeBasis::Elapsed => "elapsed",
                TimeBasis::Estimated => "estimated",
            },
            whole: match is_only_routes {
                true => Span::new(summary.drawn, TimeBasis::Dated),
                false => Span::new(traffic.with(summary.own), basis),
            },
            traffic: Span::new(traffic, basis),
            own: Span::new(summary.own, basis),
            kept_vessels: summary.kept.len(),
            kept_reports: summary.kept.iter().map(|ship| ship.reports).sum(),
            rejected_lines: summary.tally.rejected().map(|count| count.lines).sum(),
            rejected: summary.tally.rejected().map(Lines::new).collect(),
            skipped: summary.tally.skipped().map(Lines::new).collect(),
            worth_following: ships(summary.worth_following()),
            beacons: ships(beacons.collect()),
            warnings: summary.warnings.clone(),
        }
    }
}

impl Span {
    fn new(extent: Extent, basis: TimeBasis) -> Self {
        let [first_time, last_time] = [0, 1].map(|end| extent.times?[end].label(basis));
        let duration_s = extent.times.map(|[first, last]| last.since(first));
        Self { first_time, last_time, duration_s, bounds: extent.bounds() }
    }
}

impl Lines {
    fn new(Count { reason, lines, first_line }: Count) -> Self {
        Self { reason: reason.to_string(), lines, first_line }
    }
}

impl Ship {
    fn new(ship: &VesselSummary, basis: TimeBasis) -> Self {
        Self {
            id: ship.id.to_string(),
            mmsi: ship.id.mmsi(),
            name: ship.info.known_name().map(String::from),
            destination: ship.info.destination.clone(),
            length_m: ship.info.length,
            beam_m: ship.info.beam,
            reports: ship.reports,
            first_time: ship.first.time.label(basis),
            duration_s: ship.duration(),
            mean_speed_kn: (ship.mean_speed() / KNOT * 10.0).round() / 10.0,
            first_position: ship.first.place,
            last_position: ship.last.place,
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut row = |label: &str, value: String| writeln!(f, "{label:<10}{}", text::printable(&value));
        row("format", format!("{}; records: {}", self.format, self.records))?;
        let duration = self.whole.duration_s.map(text::clock);
        match (&self.whole.first_time, &self.whole.last_time, duration) {
            (Some(first), Some(last), _) if self.time_basis == "drawn" => {
                row("drawn", format!("{first} to {last}"))?
            }
            (Some(first), Some(last), Some(duration)) => {
                row("time", format!("{first} to {last} ({duration})"))?
            }
            (_, _, Some(duration)) => row("time", format!("{duration}, {}", self.time_basis))?,
            _ => {}
        }
        if let Some(bounds) = self.whole.bounds {
            row("bounds", format!("{bounds:.4?}"))?;
        }
        let mmsi = self.own_mmsi.map_or(String::new(), |mmsi| format!("; MMSI {mmsi}"));
        row("own ship", format!("fixes: {}{mmsi}", self.own_fixes))?;
        row("traffic", format!("vessels: {}; position reports: {}", self.vessels, self.position_reports))?;
        if self.radar_targets > 0 {
            row("radar", format!("targets: {}", self.radar_targets))?;
        }
        if self.kept_reports < self.position_reports {
            row("kept", format!("vessels: {}; position reports: {}", self.kept_vessels, self.kept_reports))?;
        }
        for RouteRow { name, points } in &self.routes {
            row("route", format!("{}; points: {points}", name.as_deref().unwrap_or("no name")))?;
        }
        for Ship { id, last_position: LatLon { lat, lon }, .. } in &self.beacons {
            row("DISTRESS", format!("beacon {id}, last at {lat:.5}, {lon:.5}"))?;
        }
        if self.rejected.is_empty() {
            row("rejected", "0".into())?;
        }
        for (label, counts) in [("rejected", &self.rejected), ("skipped", &self.skipped)] {
            for Lines { reason, lines, first_line } in counts {
                row(label, format!("{lines}: {reason} (first at line {first_line})"))?;
            }
        }
        if !self.worth_following.is_empty() {
            writeln!(
                f,
                "\nWorth following\n{:<12}{:>8}{:>10}{:>7}{:>8}  name",
                "id", "reports", "for", "kn", "length"
            )?;
        }
        self.worth_following
            .iter()
            .try_for_each(|ship| writeln!(f, "{}", text::printable(ship.to_string().trim_end())))
    }
}

impl fmt::Display for Ship {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { id, reports, mean_speed_kn, .. } = self;
        let length = self.length_m.map_or(String::new(), |length| format!("{length:.0} m"));
        let (duration, name) = (text::clock(self.duration_s), self.name.as_deref().unwrap_or_default());
        // An identity that is too long for its column is a name.
        let (id, name) = if id.len() < 12 { (id.as_str(), name) } else { ("", id.as_str()) };
        write!(f, "{id:<12}{reports:>8}{duration:>10}{mean_speed_kn:>7.1}{length:>8}  {name}")
    }
}
