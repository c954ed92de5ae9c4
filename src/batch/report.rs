//! What a campaign adds up to, as JSON and as text.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::rate::Rate;
use super::{Campaign, Case, Seeds, Subject, Trial};
use crate::text;
use crate::view::Outcome;

const WORST_SHOWN: usize = 5;
/// That there were none is the news, so they always have a rate.
const ACCIDENTS: [Outcome; 2] = [Outcome::Collision, Outcome::Grounding];

type Reading = fn(&Trial) -> Option<f64>;
const FIGURES: [(&str, Reading); 5] = [
    ("sim_time_s", |trial| Some(trial.sim_time_s)),
    ("time_to_station_s", |trial| trial.at_sea.time_to_station_s),
    ("least_land_distance_m", |trial| trial.at_sea.least_land_distance_m),
    ("least_target_distance_m", |trial| trial.at_sea.least_target_distance_m),
    ("least_contact_distance_m", |trial| trial.at_sea.least_contact_distance_m),
];

/// The names of the fields are those of `batch --json`, which scripts and `merge` rely on.
#[derive(Serialize)]
pub struct Report<'a> {
    version: &'a str,
    passed: Rate,
    cases: Vec<CaseReport<'a>>,
}

#[derive(Serialize)]
struct CaseReport<'a> {
    #[serde(flatten)]
    subject: &'a Subject,
    seeds: Vec<String>,
    passed: Rate,
    /// The underlying ones, so that a failed expectation hides no collision.
    outcomes: BTreeMap<&'static str, Rate>,
    figures: BTreeMap<&'static str, Spread>,
    worst: Vec<Worst<'a>>,
    runs: &'a [Trial],
}

/// Over the runs that have the figure.
#[derive(Serialize)]
struct Spread {
    min: f64,
    p50: f64,
    max: f64,
}

#[derive(Serialize)]
struct Worst<'a> {
    #[serde(flatten)]
    trial: &'a Trial,
    command: String,
}

impl<'a> Report<'a> {
    pub fn of(campaign: &'a Campaign) -> Self {
        let cases = Vec::from_iter(campaign.cases.iter().map(CaseReport::of));
        let sum = |part: fn(&Rate) -> usize| cases.iter().map(|case| part(&case.passed)).sum();
        Self {
            version: &campaign.version,
            passed: Rate::new(sum(|rate| rate.count), sum(|rate| rate.of)),
            cases,
        }
    }
}

impl<'a> CaseReport<'a> {
    fn of(Case { subject, runs }: &'a Case) -> Self {
        let mut outcomes = BTreeMap::from(ACCIDENTS.map(|outcome| (outcome.name(), 0)));
        runs.iter().for_each(|trial| *outcomes.entry(trial.underlying_outcome.name()).or_default() += 1);
        let spread = |(name, reading): (_, Reading)| {
            Some((name, Spread::of(runs.iter().filter_map(reading).collect())?))
        };
        let mut ranked = Vec::from_iter(runs);
        ranked.sort_by(|a, b| worse_first(a, b));
        let worst = |trial: &'a Trial| Worst { trial, command: subject.command(trial.seed) };
        Self {
            subject,
            seeds: Seeds::covering(runs.iter().map(|trial| trial.seed))
                .iter()
                .map(Seeds::to_string)
                .collect(),
            passed: Rate::new(runs.iter().filter(|trial| trial.passed).count(), runs.len()),
            outcomes: outcomes
                .into_iter()
                .map(|(name, count)| (name, Rate::new(count, runs.len())))
                .collect(),
            figures: FIGURES.into_iter().filter_map(spread).collect(),
            worst: ranked.into_iter().take(WORST_SHOWN).map(worst).collect(),
            runs,
        }
    }
}

impl Spread {
    fn of(mut values: Vec<f64>) -> Option<Self> {
        values.sort_by(f64::total_cmp);
        Some(Self { min: *values.first()?, p50: values[(values.len() - 1) / 2], max: *values.last()? })
    }
}

/// Failures, with accidents ahead of the rest; then the nearest to a contact; then the longest.
fn worse_first(a: &Trial, b: &Trial) -> Ordering {
    let class = |trial: &Trial| (trial.passed, !ACCIDENTS.contains(&trial.underlying_outcome));
    let nearest = |trial: &Trial| trial.at_sea.least_contact_distance_m.unwrap_or(f64::INFINITY);
    class(a)
        .cmp(&class(b))
        .then(nearest(a).total_cmp(&nearest(b)))
        .then(b.sim_time_s.total_cmp(&a.sim_time_s))
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cases.iter().try_for_each(|case| case.fmt(f))?;
        writeln!(f, "{} of {} runs passed", self.passed.count, self.passed.of)
    }
}

impl fmt::Display for CaseReport<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arguments = self.subject.arguments();
        let title = text::printable(&arguments);
        // One run has no statistics, and needs no second look if it passed.
        if let [only] = &self.worst[..] {
            writeln!(f, "{title}: {}", only.trial)?;
            return if only.trial.passed {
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
        for (name, Spread { min, p50, max }) in &self.figures {
            writeln!(f, "  {name:<24} {min:>6.0} {p50:>8.0} {max:>8.0}")?;
        }
        writeln!(f, "  worst:")?;
        self.worst.iter().try_for_each(|Worst { trial, command }| {
            writeln!(f, "    {trial}\n      {}", text::printable(command))
        })
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (verdict, time) = (if self.passed { "passed" } else { "FAILED" }, text::clock(self.sim_time_s));
        write!(f, "{verdict}, {} at {time}", self.outcome.name())?;
        match self.at_sea.least_contact_distance_m {
            _ if !self.passed => write!(f, ": {}", text::printable(&self.reason)),
            Some(least) => write!(f, ", {} from a contact", text::distance(least)),
            None => Ok(()),
        }
    }
}
