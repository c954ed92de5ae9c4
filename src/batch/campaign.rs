//! The results of a batch: its cases, and the runs of each case.

use serde::{Deserialize, Serialize};

use crate::geometry::{Metres, Seconds};
use crate::session::RunSummary;
use crate::view::Outcome;

/// The results of one batch, or of several that were merged. It can be read from the output of `batch --json`.
#[derive(Debug, Deserialize)]
pub struct Campaign {
    /// The version of consort that made the runs.
    pub(super) version: String,
    pub(super) cases: Vec<CaseResults>,
}

/// The runs of one case. A case is a mission with one value for each swept key.
#[derive(Debug, Deserialize)]
pub(super) struct CaseResults {
    #[serde(flatten)]
    pub spec: CaseSpec,
    /// The runs, in order of seed.
    pub runs: Vec<RunResult>,
}

/// Everything that identifies a run except its seed.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct CaseSpec {
    /// The path of the mission file, or the name of a bundled mission.
    pub mission: String,
    /// The overridden keys, each as `KEY=VALUE`.
    pub settings: Vec<String>,
    /// A checksum of the mission's text and of the data that it reads from other files.
    pub fingerprint: String,
}

/// The result of one run. The fields have the same names and meanings as in `run --json`.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct RunResult {
    pub seed: u64,
    pub passed: bool,
    pub outcome: Outcome,
    /// The outcome that the run would have had with no expectations.
    pub underlying_outcome: Outcome,
    pub reason: String,
    pub sim_time_s: Seconds,
    #[serde(flatten)]
    pub voyage: VoyageFigures,
}

/// Own ship's figures in one run. They are all `None` for a mission that has only a deck.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct VoyageFigures {
    pub time_to_station_s: Option<Seconds>,
    pub least_land_distance_m: Option<Metres>,
    pub least_target_distance_m: Option<Metres>,
    pub least_contact_distance_m: Option<Metres>,
    pub least_hull_gap_m: Option<Metres>,
    pub total_turn_deg: Option<f64>,
    pub round_turns: Option<u32>,
}

impl Campaign {
    /// Whether every run passed.
    pub fn passed(&self) -> bool {
        self.cases.iter().flat_map(|case| &case.runs).all(|run| run.passed)
    }
}

impl CaseSpec {
    /// The mission and its `--set` options, quoted for a shell.
    pub fn arguments(&self) -> String {
        // A name that begins with a dash would be parsed as an option.
        let mission =
            if self.mission.starts_with('-') { format!("./{}", self.mission) } else { self.mission.clone() };
        let settings = self.settings.iter().flat_map(|setting| ["--set", setting]);
        // Quoting fails only for a NUL character, which a command-line argument cannot contain.
        shlex::try_join([mission.as_str()].into_iter().chain(settings)).unwrap_or_default()
    }

    /// The shell command that repeats one run in the console.
    pub fn command(&self, seed: u64) -> String {
        format!("consort run {} --seed {seed}", self.arguments())
    }
}

impl RunResult {
    pub fn from_summary(summary: RunSummary) -> Self {
        let voyage = summary.voyage.map(|voyage| VoyageFigures {
            time_to_station_s: voyage.time_to_station_s,
            least_land_distance_m: voyage.least_land_distance_m,
            least_target_distance_m: voyage.least_target_distance_m,
            least_contact_distance_m: voyage.least_contact_distance_m,
            least_hull_gap_m: voyage.least_hull_gap_m,
            total_turn_deg: Some(voyage.total_turn_deg),
            round_turns: Some(voyage.round_turns),
        });
        Self {
            seed: summary.seed,
            passed: summary.expectations.passed,
            outcome: summary.outcome,
            underlying_outcome: summary.expectations.underlying_outcome,
            reason: summary.reason,
            sim_time_s: summary.sim_time_s,
            voyage: voyage.unwrap_or_default(),
        }
    }

    /// The result for a seed that could not be run, for example because there was no room for its random rocks.
    /// It counts as a failed run, so that the other seeds still run.
    pub fn from_error(seed: u64, error: &anyhow::Error) -> Self {
        Self {
            seed,
            passed: false,
            outcome: Outcome::Aborted,
            underlying_outcome: Outcome::Aborted,
            reason: format!("it could not be run: {error:#}"),
            sim_time_s: 0.0,
            voyage: VoyageFigures::default(),
        }
    }
}
