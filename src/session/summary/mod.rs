//! The summary of a finished run, as JSON and as text.

mod deck;
mod timing;
mod voyage;

use std::fmt;

use serde::{Serialize, Serializer};

use self::deck::DeckSummary;
use self::timing::TimingSummary;
use self::voyage::VoyageSummary;
use crate::geometry::Seconds;
use crate::sim::evaluation::ExpectationReport;
use crate::text;
use crate::view::Outcome;

/// The result and the figures of a run. The field names are those of `run --json`, which scripts rely on.
#[derive(Debug, Serialize)]
pub struct RunSummary {
    pub mission: String,
    pub seed: u64,
    pub outcome: Outcome,
    pub reason: String,
    #[serde(flatten)]
    pub expectations: ExpectationReport,
    pub sim_time_s: Seconds,
    pub tick_ms: TimingSummary,
    #[serde(flatten, serialize_with = "voyage_or_default")]
    pub voyage: Option<VoyageSummary>,
    pub deck: Option<DeckSummary>,
    /// The path of the recording or the text log.
    pub log: Option<String>,
    pub warnings: Vec<String>,
}

impl fmt::Display for RunSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mission = text::printable(&self.mission);
        let reason = text::printable(&self.reason);
        writeln!(f, "{mission}: {} at {}: {reason}", self.outcome.name(), text::clock(self.sim_time_s))?;
        if let Some(voyage) = &self.voyage {
            voyage.fmt(f)?;
        }
        if let Some(deck) = &self.deck {
            deck.fmt(f)?;
        }
        let checks = &self.expectations.checks;
        if !checks.is_empty() {
            let met = checks.iter().filter(|check| check.met).count();
            writeln!(f, "  expectations: {met} of {} met", checks.len())?;
        }
        // With the outcome `ExpectationFailed`, the reason already lists the unmet expectations.
        if self.outcome != Outcome::ExpectationFailed {
            for unmet in checks.iter().filter(|check| !check.met) {
                writeln!(f, "    {unmet}")?;
            }
        }
        if let Some(log) = &self.log {
            writeln!(f, "  log: {}", text::printable(log))?;
        }
        Ok(())
    }
}

/// Writes nulls and zeros if there is no voyage, so that scripts find the same fields in every summary.
fn voyage_or_default<S: Serializer>(
    voyage: &Option<VoyageSummary>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    voyage.as_ref().unwrap_or(&VoyageSummary::default()).serialize(serializer)
}
