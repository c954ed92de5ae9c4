//! `consort plan`: plans once from the start of a mission, and prints the route.

use std::fmt;

use anyhow::Context;
use clap::Args;
use serde::Serialize;

use super::args::MissionArgs;
use super::output::{ExitStatus, print_error, print_report, print_warnings};
use crate::autonomy::engine::EngineEvent;
use crate::autonomy::route::PlanOutcome;
use crate::geometry::{LatLon, Metres, Seconds};
use crate::mission::Voyage;
use crate::session::{milliseconds, plan_once};
use crate::text;

/// The options of `consort plan`.
#[derive(Args)]
pub struct PlanOptions {
    #[command(flatten)]
    mission: MissionArgs,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn execute(options: &PlanOptions) -> anyhow::Result<ExitStatus> {
    let mission = options.mission.load()?;
    let voyage = mission.voyage.as_ref().context(
        "the mission is only a deck, with no own ship to plan for; use `consort run` to move its agents",
    )?;
    let outcome = plan_once(voyage, mission.source.seed)
.context("there is nothing to plan at the mission's start: it has no goal, or own ship or the target has no position yet")?;
    let report = PlanReport::new(voyage, &mission.warnings, &outcome);
    print_warnings(&report.warnings);
    if options.json || !report.route.is_empty() {
        print_report(&report, options.json)?;
    }
    if let Some(cause) = &report.no_route {
        print_error(format!("no route: {cause}"));
        return Ok(ExitStatus::Failed);
    }
    Ok(ExitStatus::Success)
}

/// The output of `consort plan`. Scripts rely on the field names in its JSON.
#[derive(Serialize)]
struct PlanReport {
    /// Why the goal cannot be reached. If there is also a route, it ends at the nearest point of the station's track.
    no_route: Option<String>,
    route_length_m: Option<Metres>,
    eta_s: Option<Seconds>,
    timing_ms: StageTimes,
    work: SearchWork,
    warnings: Vec<String>,
    route: Vec<LatLon>,
    path: Vec<LatLon>,
}

/// The computing time of each stage of planning, in milliseconds.
#[derive(Serialize)]
struct StageTimes {
    chart: f64,
    search: f64,
    iterate: f64,
    refine: f64,
}

/// The work that the searches did. Unlike the times, it is the same on every machine.
#[derive(Serialize)]
struct SearchWork {
    rounds: usize,
    grid_expansions: usize,
    hybrid_expansions: usize,
}

impl PlanReport {
    fn new(voyage: &Voyage, warnings: &[String], PlanOutcome { result, stats }: &PlanOutcome) -> Self {
        let plan = result.as_deref().ok();
        let locate = |point| voyage.frame.unproject(point);
        let cautions = plan.into_iter().flat_map(EngineEvent::plan_warnings).map(|event| event.to_string());
        let no_route = match result {
            Ok(plan) => plan.unreachable_reason,
            Err(cause) => Some(*cause),
        };
        Self {
            no_route: no_route.map(|cause| cause.to_string()),
            route_length_m: plan.map(|plan| plan.route.length()),
            eta_s: plan.map(|plan| plan.end().time),
            timing_ms: StageTimes {
                chart: milliseconds(voyage.chart_load_time),
                search: milliseconds(stats.search),
                iterate: milliseconds(stats.iterate),
                refine: milliseconds(stats.refine),
            },
            work: SearchWork {
                rounds: stats.rounds.len(),
                grid_expansions: stats.grid_expansions,
                hybrid_expansions: stats.hybrid_expansions,
            },
            warnings: warnings.iter().cloned().chain(cautions).collect(),
            route: plan.iter().flat_map(|plan| plan.route.points()).copied().map(locate).collect(),
            path: plan.iter().flat_map(|plan| plan.display_points()).map(locate).collect(),
        }
    }
}

impl fmt::Display for PlanReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (Some(length), Some(eta)) = (self.route_length_m, self.eta_s) {
            writeln!(f, "Route of {length:.0} m, arriving at {}", text::clock(eta))?;
            writeln!(f, "  {:>10} {:>11}", "latitude", "longitude")?;
        }
        for place in &self.route {
            writeln!(f, "  {:10.5} {:11.5}", place.lat, place.lon)?;
        }
        let StageTimes { chart, search, iterate, refine } = self.timing_ms;
        writeln!(
            f,
            "Time in ms: chart {chart:.2}, search {search:.2}, iterate {iterate:.2}, refine {refine:.2}"
        )
    }
}
