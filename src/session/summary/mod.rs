//! How a mission went, as JSON and as text.

mod deck;
mod voyage;

use std::fmt;
use std::time::Duration;

use serde::{Serialize, Serializer};

use self::deck::DeckSummary;
use self::voyage::VoyageSummary;
use super::timings::Timings;
use crate::geometry::Seconds;
use crate::sim::evaluation::ExpectationReport;
use crate::text;
use crate::view::Outcome;

/// The names of the fields are those of `run --json`, which scripts rely on.
#[derive(Debug, Serialize)]
pub struct RunSummary {
    pub mission: String,
    pub seed: u64,
    pub outcome: Outcome,
    pub reason: String,
    #[serde(flatten)]
    pub appraisal: ExpectationReport,
    pub sim_time_s: Seconds,
    pub tick_ms: Times,
    #[serde(flatten, serialize_with = "or_blank")]
    pub voyage: Option<VoyageSummary>,
    pub deck: Option<DeckSummary>,
    pub log: Option<String>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Default, Serialize)]
pub struct Times {
    p50: f64,
    p90: f64,
    p99: f64,
    max: f64,
}

impl From<&Timings> for Times {
    fn from(timings: &Timings) -> Self {
        let [p50, p90, p99] = timings.percentiles([50, 90, 99]).map(milliseconds);
        Self { p50, p90, p99, max: milliseconds(timings.longest) }
    }
}

impl fmt::Display for RunSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mission, reason) = (text::printable(&self.mission), text::printable(&self.reason));
        writeln!(f, "{mission}: {} at {}: {reason}", self.outcome.name(), text::clock(self.sim_time_s))?;
        self.voyage.iter().try_for_each(|voyage| voyage.fmt(f))?;
        self.deck.iter().try_for_each(|deck| deck.fmt(f))?;
        let findings = &self.appraisal.findings;
        if !findings.is_empty() {
            let met = findings.iter().filter(|finding| finding.met).count();
            writeln!(f, "  expectations: {met} of {} met", findings.len())?;
        }
        // Otherwise the reason has listed them.
        if self.outcome != Outcome::ExpectationFailed {
            findings.iter().filter(|each| !each.met).try_for_each(|unmet| writeln!(f, "    {unmet}"))?;
        }
        self.log.as_ref().map_or(Ok(()), |log| writeln!(f, "  log: {}", text::printable(log)))
    }
}

/// To the microsecond.
pub fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}

/// Scripts find a voyage's fields in every summary, as nulls and zeros if there was none.
fn or_blank<S: Serializer>(voyage: &Option<VoyageSummary>, serializer: S) -> Result<S::Ok, S::Error> {
    voyage.as_ref().unwrap_or(&VoyageSummary::default()).serialize(serializer)
}
