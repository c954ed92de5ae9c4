//! `consort inspect` for a track file.

use std::collections::BTreeMap;
use std::fmt::{self, Formatter};
use std::path::Path;

use anyhow::Context;
use serde::Serialize;

use crate::cli::output::{print_report, print_warnings};
use crate::cli::track_options::TrackFileOptions;
use crate::formats::tracks;
use crate::formats::tracks::{
    FixExtent, RejectCount, TimeBasis, TrackError, TrackFormat, TrackSummary, VesselSummary,
};
use crate::geometry::{KNOT, LatLon, Metres, Seconds};
use crate::text;

/// The most ships, beacons or routes that are listed.
const MAX_LISTED: usize = 20;

/// The output of `consort inspect` for a track file. Scripts rely on the field names in its JSON, which
/// `docs/tracks.md` describes.
#[derive(Serialize)]
struct InspectTracksReport {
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
    whole: Coverage,
    traffic: Coverage,
    own: Coverage,
    kept_vessels: usize,
    kept_reports: u64,
    rejected_lines: u64,
    rejected: Vec<LineCountRow>,
    skipped: Vec<LineCountRow>,
    worth_following: Vec<VesselRow>,
    beacons: Vec<VesselRow>,
    warnings: Vec<String>,
}

/// The period and the area that a set of fixes covers.
#[derive(Serialize)]
struct Coverage {
    first_time: Option<String>,
    last_time: Option<String>,
    duration_s: Option<Seconds>,
    /// West, south, east and north, in degrees.
    bounds: Option<[f64; 4]>,
}

/// The number of lines that were rejected or skipped for one reason.
#[derive(Serialize)]
struct LineCountRow {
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
struct VesselRow {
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

pub fn inspect(path: &Path, track_options: &TrackFileOptions, json: bool) -> anyhow::Result<()> {
    let summary = track_options.read(path, tracks::read_summary)?;
    if let Some(count) = summary.fault_if_unreadable() {
        return Err(TrackError::Unreadable(count)).with_context(|| path.display().to_string());
    }
    print_warnings(&summary.warnings);
    print_report(&InspectTracksReport::new(&summary), json)
}

impl InspectTracksReport {
    fn new(summary: &TrackSummary) -> Self {
        let basis = summary.time_basis;
        let traffic = summary.reports.union(summary.radar);
        let is_only_routes = summary.format == TrackFormat::Gpx && summary.own.count == 0;
        let beacons = summary.kept_vessels.iter().filter(|vessel| vessel.id.is_beacon());
        let vessel_rows = |vessels: Vec<&VesselSummary>| {
            vessels.iter().take(MAX_LISTED).map(|vessel| VesselRow::new(vessel, basis)).collect()
        };
        Self {
            kind: "tracks",
            format: summary.format.to_string(),
            records: summary.records,
            vessels: summary.vessel_count,
            position_reports: summary.reports.count,
            radar_targets: summary.radar_target_count,
            own_fixes: summary.own.count,
            own_mmsi: summary.own_mmsi,
            own_positions_by_sentence: summary.own_positions.clone(),
            route_points: summary.route_points.count,
            routes: summary
                .routes
                .iter()
                .take(MAX_LISTED)
                .map(|route| RouteRow { name: route.name.clone(), points: route.points.len() })
                .collect(),
            time_basis: match basis {
                _ if is_only_routes => "drawn",
                TimeBasis::Dated => "utc",
                TimeBasis::TimeOfDay => "time_of_day",
                TimeBasis::Elapsed => "elapsed",
                TimeBasis::Estimated => "estimated",
            },
            whole: if is_only_routes {
                Coverage::new(summary.route_points, TimeBasis::Dated)
            } else {
                Coverage::new(traffic.union(summary.own), basis)
            },
            traffic: Coverage::new(traffic, basis),
            own: Coverage::new(summary.own, basis),
            kept_vessels: summary.kept_vessels.len(),
            kept_reports: summary.kept_vessels.iter().map(|vessel| vessel.reports).sum(),
            rejected_lines: summary.rejects.rejected().map(|count| count.lines).sum(),
            rejected: summary.rejects.rejected().map(LineCountRow::new).collect(),
            skipped: summary.rejects.skipped().map(LineCountRow::new).collect(),
            worth_following: vessel_rows(summary.worth_following()),
            beacons: vessel_rows(beacons.collect()),
            warnings: summary.warnings.clone(),
        }
    }
}

impl Coverage {
    fn new(extent: FixExtent, basis: TimeBasis) -> Self {
        Self {
            first_time: extent.times.and_then(|[first, _]| first.label(basis)),
            last_time: extent.times.and_then(|[_, last]| last.label(basis)),
            duration_s: extent.times.map(|[first, last]| last.since(first)),
            bounds: extent.bounds(),
        }
    }
}

impl LineCountRow {
    fn new(RejectCount { reason, lines, first_line }: RejectCount) -> Self {
        Self { reason: reason.to_string(), lines, first_line }
    }
}

impl VesselRow {
    fn new(vessel: &VesselSummary, basis: TimeBasis) -> Self {
        Self {
            id: vessel.id.to_string(),
            mmsi: vessel.id.mmsi(),
            name: vessel.info.known_name().map(String::from),
            destination: vessel.info.destination.clone(),
            length_m: vessel.info.length,
            beam_m: vessel.info.beam,
            reports: vessel.reports,
            first_time: vessel.first.time.label(basis),
            duration_s: vessel.duration(),
            mean_speed_kn: (vessel.mean_speed() / KNOT * 10.0).round() / 10.0,
            first_position: vessel.first.place,
            last_position: vessel.last.place,
        }
    }
}

impl fmt::Display for InspectTracksReport {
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
        for VesselRow { id, last_position: LatLon { lat, lon }, .. } in &self.beacons {
            row("DISTRESS", format!("beacon {id}, last at {lat:.5}, {lon:.5}"))?;
        }
        if self.rejected.is_empty() {
            row("rejected", "0".into())?;
        }
        for (label, counts) in [("rejected", &self.rejected), ("skipped", &self.skipped)] {
            for LineCountRow { reason, lines, first_line } in counts {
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
        for vessel in &self.worth_following {
            writeln!(f, "{}", text::printable(vessel.to_string().trim_end()))?;
        }
        Ok(())
    }
}

impl fmt::Display for VesselRow {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { id, reports, mean_speed_kn, .. } = self;
        let length = self.length_m.map_or(String::new(), |length| format!("{length:.0} m"));
        let duration = text::clock(self.duration_s);
        let name = self.name.as_deref().unwrap_or_default();
        // An id that is too long for its column is a name, so it is shown in the name column.
        let (id, name) = if id.len() < 12 { (id.as_str(), name) } else { ("", id.as_str()) };
        write!(f, "{id:<12}{reports:>8}{duration:>10}{mean_speed_kn:>7.1}{length:>8}  {name}")
    }
}
