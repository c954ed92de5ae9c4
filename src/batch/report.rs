//! The statistics of a campaign, as JSON and as text.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::campaign::{Campaign, CaseResults, CaseSpec, RunResult};
use super::rate::Rate;
use super::seeds::SeedRange;
use crate::text;
use crate::view::Outcome;

const MAX_WORST_RUNS: usize = 5;
/// The outcomes whose rates are always reported, because a rate of zero is an important result.
const ACCIDENTS: [Outcome; 2] = [Outcome::Collision, Outcome::Grounding];

type FigureGetter = fn(&RunResult) -> Option<f64>;
/// The figures for which statistics are reported, by their names in the JSON.
const FIGURES: [(&str, FigureGetter); 8] = [
    ("sim_time_s", |run| Some(run.sim_time_s)),
    ("time_to_station_s", |run| run.voyage.time_to_station_s),
    ("least_land_distance_m", |run| run.voyage.least_land_distance_m),
    ("least_target_distance_m", |run| run.voyage.least_target_distance_m),
    ("least_contact_distance_m", |run| run.voyage.least_contact_distance_m),
    ("least_hull_gap_m", |run| run.voyage.least_hull_gap_m),
    ("total_turn_deg", |run| run.voyage.total_turn_deg),
    ("round_turns", |run| run.voyage.round_turns.map(f64::from)),
];

/// The output of `consort batch` and `consort merge`. Scripts and `merge` rely on the field names in its JSON.
#[derive(Serialize)]
pub struct BatchReport<'a> {
    version: &'a str,
    passed: Rate,
    cases: Vec<CaseReport<'a>>,
}

#[derive(Serialize)]
struct CaseReport<'a> {
    #[serde(flatten)]
    spec: &'a CaseSpec,
    seeds: Vec<String>,
    passed: Rate,
    /// The rate of each underlying outcome, so that a failed expectation does not hide a collision.
    outcomes: BTreeMap<&'static str, Rate>,
    figures: BTreeMap<&'static str, FigureStats>,
    worst: Vec<WorstRun<'a>>,
    runs: &'a [RunResult],
}

/// The minimum, median and maximum of a figure, over the runs that have it.
#[derive(Serialize)]
struct FigureStats {
    min: f64,
    p50: f64,
    max: f64,
}

/// One of the worst runs of a case, with the command that repeats it.
#[derive(Serialize)]
struct WorstRun<'a> {
    #[serde(flatten)]
    run: &'a RunResult,
    command: String,
}

impl<'a> BatchReport<'a> {
    pub fn new(campaign: &'a Campaign) -> Self {
        let cases = Vec::from_iter(campaign.cases.iter().map(CaseReport::new));
        let sum = |part: fn(&Rate) -> usize| cases.iter().map(|case| part(&case.passed)).sum();
        Self {
            version: &campaign.version,
            passed: Rate::new(sum(|rate| rate.count), sum(|rate| rate.total)),
            cases,
        }
    }
}

impl<'a> CaseReport<'a> {
    fn new(CaseResults { spec, runs }: &'a CaseResults) -> Self {
        let mut outcomes = BTreeMap::from(ACCIDENTS.map(|outcome| (outcome.name(), 0)));
        for run in runs {
            *outcomes.entry(run.underlying_outcome.name()).or_default() += 1;
        }
        let stats = |(name, getter): (_, FigureGetter)| {
            Some((name, FigureStats::new(runs.iter().filter_map(getter).collect())?))
        };
        let mut ranked = Vec::from_iter(runs);
        ranked.sort_by(|a, b| worse_first(a, b));
        let worst = |run: &'a RunResult| WorstRun { run, command: spec.command(run.seed) };
        Self {
            spec,
            seeds: SeedRange::covering(runs.iter().map(|run| run.seed))
                .iter()
                .map(SeedRange::to_string)
                .collect(),
            passed: Rate::new(runs.iter().filter(|run| run.passed).count(), runs.len()),
            outcomes: outcomes
                .into_iter()
                .map(|(name, count)| (name, Rate::new(count, runs.len())))
                .collect(),
            figures: FIGURES.into_iter().filter_map(stats).collect(),
            worst: ranked.into_iter().take(MAX_WORST_RUNS).map(worst).collect(),
            runs,
        }
    }
}

impl FigureStats {
    fn new(mut values: Vec<f64>) -> Option<Self> {
        values.sort_by(f64::total_cmp);
        Some(Self { min: *values.first()?, p50: values[(values.len() - 1) / 2], max: *values.last()? })
    }
}

/// Sorts failures first, and accidents before other outcomes. Among equals, the run that came nearest to a contact is
/// first, and then the longest run.
fn worse_first(a: &RunResult, b: &RunResult) -> Ordering {
    let class = |run: &RunResult| (run.passed, !ACCIDENTS.contains(&run.underlying_outcome));
    let nearest = |run: &RunResult| run.voyage.least_contact_distance_m.unwrap_or(f64::INFINITY);
    class(a)
        .cmp(&class(b))
        .then(nearest(a).total_cmp(&nearest(b)))
        .then(b.sim_time_s.total_cmp(&a.sim_time_s))
}

impl fmt::Display for BatchReport<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for case in &self.cases {
            case.fmt(f)?;
        }
        writeln!(f, "{} of {} runs passed", self.passed.count, self.passed.total)
    }
}

impl fmt::Display for CaseReport<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arguments = self.spec.arguments();
        let title = text::printable(&arguments);
        // A single run has no statistics, and the command to repeat it is shown only if it failed.
        if let [only] = &self.worst[..] {
            writeln!(f, "{title}: {}", only.run)?;
            return if only.run.passed {
                Ok(())
            } else {
                writeln!(f, "  {}", text::printable(&only.command))
            };
        }
        writeln!(f, "{title}: seeds {}", self.seeds.join(", "))?;
        writeln!(f, "  {:<24} {:>6} {:>8}  (95% interval)", "", "runs", "rate")?;
        for (name, rate) in [(&"passed", &self.passed)].into_iter().chain(&self.outcomes) {
            writeln!(f, "  {name:<24} {rate}")?;
        }
        writeln!(f, "  {:<24} {:>6} {:>8} {:>8}", "", "least", "median", "most")?;
        for (name, FigureStats { min, p50, max }) in &self.figures {
            writeln!(f, "  {name:<24} {min:>6.0} {p50:>8.0} {max:>8.0}")?;
        }
        writeln!(f, "  worst:")?;
        for WorstRun { run, command } in &self.worst {
            writeln!(f, "    {run}\n      {}", text::printable(command))?;
        }
        Ok(())
    }
}

impl fmt::Display for RunResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.passed { "passed" } else { "FAILED" };
        let time = text::clock(self.sim_time_s);
        write!(f, "{verdict}, {} at {time}", self.outcome.name())?;
        match self.voyage.least_contact_distance_m {
            _ if !self.passed => write!(f, ": {}", text::printable(&self.reason)),
            Some(least) => write!(f, ", {} from a contact", text::distance(least)),
            None => Ok(()),
        }
    }
}
