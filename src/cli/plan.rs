//! `consort plan`

use std::fmt;

use anyhow::Context;
use clap::Args;
use serde::Serialize;

use super::{Source, Status, complain, report, warn};
use crate::autonomy::engine::EngineEvent;
use crate::autonomy::route::PlanOutcome;
use crate::geometry::{LatLon, Metres, Seconds};
use crate::mission::Voyage;
use crate::session::{milliseconds, plan_once};
use crate::text;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn execute(options: &Options) -> anyhow::Result<Status> {
    let mission = options.source.load()?;
    let voyage = (mission.voyage.as_ref()).context(
        "the mission is only a deck, with no own ship to plan for; use `consort run` to move its agents",
    )?;
    let planned = plan_once(voyage, mission.source.seed)
        .context("there is nothing to plan at the mission's start: it has no goal, or own ship or the target is yet to be heard")?;
    let plan = Report::new(voyage, &mission.warnings, &planned);
    warn(&plan.warnings);
    if options.json || !plan.route.is_empty() {
        report(&plan, options.json)?;
    }
    plan.no_route.iter().for_each(|cause| complain(format!("no route: {cause}")));
    Ok(if plan.no_route.is_some() { Status::Failed } else { Status::Success })
}

/// The names of the fields are those of `plan --json`, which scripts rely on.
#[derive(Serialize)]
struct Report {
    /// With a route, it leads only to the nearest point of the station's track.
    no_route: Option<String>,
    route_length_m: Option<Metres>,
    eta_s: Option<Seconds>,
    timing_ms: Timing,
    work: Work,
    warnings: Vec<String>,
    route: Vec<LatLon>,
    path: Vec<LatLon>,
}

#[derive(Serialize)]
struct Timing {
    chart: f64,
    search: f64,
    iterate: f64,
    refine: f64,
}

#[derive(Serialize)]
struct Work {
    rounds: usize,
    grid_expansions: usize,
    hybrid_expansions: usize,
}

impl Report {
    fn new(
        voyage: &Voyage,
        warnings: &[String],
        PlanOutcome { result, stats: effort }: &PlanOutcome,
    ) -> Self {
        let plan = result.as_deref().ok();
        let locate = |point| voyage.frame.locate(point);
        let cautions = plan.into_iter().flat_map(EngineEvent::cautions).map(|event| event.to_string());
        Self {
            no_route: result
                .as_ref()
                .map_or_else(|&cause| Some(cause), |plan| plan.shortfall)
                .map(|cause| cause.to_string()),
            route_length_m: plan.map(|plan| plan.route.length()),
            eta_s: plan.map(|plan| plan.end().time),
            timing_ms: Timing {
                chart: milliseconds(voyage.chart_time),
                search: milliseconds(effort.search),
                iterate: milliseconds(effort.iterate),
                refine: milliseconds(effort.refine),
            },
            work: Work {
                rounds: effort.rounds.len(),
                grid_expansions: effort.grid_expansions,
                hybrid_expansions: effort.hybrid_expansions,
            },
            warnings: warnings.iter().cloned().chain(cautions).collect(),
            route: plan.iter().flat_map(|plan| plan.route.points()).copied().map(locate).collect(),
            path: plan.iter().flat_map(|plan| plan.outline()).map(locate).collect(),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (Some(length), Some(eta)) = (self.route_length_m, self.eta_s) {
            writeln!(f, "Route of {length:.0} m, arriving at {}", text::clock(eta))?;
            writeln!(f, "  {:>10} {:>11}", "latitude", "longitude")?;
        }
        for place in &self.route {
            writeln!(f, "  {:10.5} {:11.5}", place.lat, place.lon)?;
        }
        let Timing { chart, search, iterate, refine } = self.timing_ms;
        writeln!(
            f,
            "Time in ms: chart {chart:.2}, search {search:.2}, iterate {iterate:.2}, refine {refine:.2}"
        )
    }
}
