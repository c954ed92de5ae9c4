//! The deck's part of a run's summary.

use std::fmt;

use serde::Serialize;

use super::timing::TimingSummary;
use crate::geometry::{Metres, Seconds};
use crate::session::deck::DeckRunner;
use crate::text;

/// The figures of a deck. The field names are those of `deck` in `run --json`.
#[derive(Debug, Serialize)]
pub struct DeckSummary {
    method: &'static str,
    arrived: usize,
    finish_time_s: Option<Seconds>,
    path_length_m: Metres,
    turning_deg: f64,
    turning_points: f64,
    safety_degree: f64,
    success_rate: f64,
    step_ms: TimingSummary,
    agents: Vec<AgentSummary>,
}

#[derive(Debug, Serialize)]
struct AgentSummary {
    name: String,
    kind: &'static str,
    state: &'static str,
    touched: bool,
    energy_j: Option<f64>,
}

impl From<&DeckRunner> for DeckSummary {
    fn from(DeckRunner { deck, method, step_times, .. }: &DeckRunner) -> Self {
        let metrics = deck.metrics();
        let agents = deck.agents().map(|agent| AgentSummary {
            name: agent.name.to_string(),
            kind: agent.kind.name(),
            state: agent.state.name(),
            touched: agent.has_touched,
            energy_j: agent.fatigue.map(|fatigue| fatigue.energy_spent),
        });
        Self {
            method: method.name(),
            arrived: deck.agents().filter(|agent| agent.state.has_arrived()).count(),
            finish_time_s: metrics.finish_time,
            path_length_m: metrics.path_length,
            turning_deg: metrics.turning.degrees(),
            turning_points: metrics.turning_points,
            safety_degree: metrics.safety_degree,
            success_rate: metrics.success_rate,
            step_ms: step_times.into(),
            agents: agents.collect(),
        }
    }
}

impl fmt::Display for DeckSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { method, arrived, path_length_m, turning_deg, turning_points, safety_degree, .. } = self;
        let finish = self.finish_time_s.map(|time| format!(" by {}", text::clock(time))).unwrap_or_default();
        writeln!(
            f,
            "  deck ({method}): {arrived} of {} arrived{finish}; success {:.0}%",
            self.agents.len(),
            100.0 * self.success_rate
        )?;
        writeln!(
            f,
            "    mean path {path_length_m:.1} m, turning {turning_deg:.0} deg at {turning_points:.1} points, \
             safety degree {safety_degree:.2}"
        )
    }
}
