//! Many runs of missions, over seeds and swept keys, and what they add up to.
//!
//! A [`Campaign`] holds only what each run gave, and nothing that was timed. All else is worked out from that, so
//! neither the number of threads nor the way a campaign was split can show in a report.

mod fingerprint;
mod junit;
mod merge;
mod programme;
mod rate;
mod report;
mod seeds;
mod sweep;

use serde::{Deserialize, Serialize};

pub use junit::Junit;
pub use merge::merge;
pub use programme::Programme;
pub use report::Report;
pub use seeds::Seeds;
pub use sweep::Sweep;

use crate::geometry::{Metres, Seconds};
use crate::session::RunSummary;
use crate::view::Outcome;

/// It can be read from the JSON of its [`Report`].
#[derive(Debug, Deserialize)]
pub struct Campaign {
    /// Of the program that ran it.
    version: String,
    cases: Vec<Case>,
}

/// A mission with one value for each swept key.
#[derive(Debug, Deserialize)]
struct Case {
    #[serde(flatten)]
    subject: Subject,
    /// In order of seed.
    runs: Vec<Trial>,
}

/// What was run, but for the seed.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Subject {
    /// The path or bundled name.
    mission: String,
    /// Each as for `--set`.
    settings: Vec<String>,
    /// A checksum of the mission's text and of what it takes from other files.
    fingerprint: String,
}

/// One run. The fields are those of `run --json`.
#[derive(Debug, Serialize, Deserialize)]
struct Trial {
    seed: u64,
    passed: bool,
    outcome: Outcome,
    underlying_outcome: Outcome,
    reason: String,
    sim_time_s: Seconds,
    #[serde(flatten)]
    at_sea: VoyageFigures,
}

#[derive(Debug, Default, Serialize, Deserialize)]
struct VoyageFigures {
    time_to_station_s: Option<Seconds>,
    least_land_distance_m: Option<Metres>,
    least_target_distance_m: Option<Metres>,
    least_contact_distance_m: Option<Metres>,
}

impl Campaign {
    pub fn passed(&self) -> bool {
        self.cases.iter().flat_map(|case| &case.runs).all(|trial| trial.passed)
    }
}

impl Subject {
    /// The mission and its settings, as a shell needs them.
    fn arguments(&self) -> String {
        // A name that begins with a dash would be taken for an option.
        let mission =
            if self.mission.starts_with('-') { format!("./{}", self.mission) } else { self.mission.clone() };
        let settings = self.settings.iter().flat_map(|setting| ["--set", setting]);
        // Only a NUL cannot be quoted, and no argument can have held one.
        shlex::try_join([mission.as_str()].into_iter().chain(settings)).unwrap_or_default()
    }

    /// It opens the run in the console.
    fn command(&self, seed: u64) -> String {
        format!("consort run {} --seed {seed}", self.arguments())
    }
}

impl Trial {
    fn of(summary: RunSummary) -> Self {
        let at_sea = summary.voyage.map(|voyage| VoyageFigures {
            time_to_station_s: voyage.time_to_station_s,
            least_land_distance_m: voyage.least_land_distance_m,
            least_target_distance_m: voyage.least_target_distance_m,
            least_contact_distance_m: voyage.least_contact_distance_m,
        });
        Self {
            seed: summary.seed,
            passed: summary.appraisal.passed,
            outcome: summary.outcome,
            underlying_outcome: summary.appraisal.underlying_outcome,
            reason: summary.reason,
            sim_time_s: summary.sim_time_s,
            at_sea: at_sea.unwrap_or_default(),
        }
    }

    /// One seed that makes no mission, as when its rocks find no room, must not cost the campaign the others.
    fn broken(seed: u64, error: &anyhow::Error) -> Self {
        Self {
            seed,
            passed: false,
            outcome: Outcome::Aborted,
            underlying_outcome: Outcome::Aborted,
            reason: format!("it could not be run: {error:#}"),
            sim_time_s: 0.0,
            at_sea: VoyageFigures::default(),
        }
    }
}
