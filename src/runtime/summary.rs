//! How a mission went, as JSON and as text.

use std::fmt;
use std::time::Duration;

use serde::{Serialize, Serializer};

use super::history::{History, Timings};
use crate::avoidance::Role;
use crate::engine::Tick;
use crate::geometry::{Metres, Seconds};
use crate::sim::{Encounter, Judge, Outcome, World};
use crate::text;

const ENCOUNTERS_IN_TEXT: usize = 12;

/// The names of the fields are those of `run --json`, which scripts rely on.
#[derive(Debug, Serialize)]
pub struct Summary {
    pub mission: String,
    pub seed: u64,
    #[serde(serialize_with = "by_name")]
    pub outcome: Outcome,
    pub reason: String,
    pub sim_time_s: Seconds,
    pub time_to_station_s: Option<Seconds>,
    pub time_on_station_s: Seconds,
    /// The first plan does not count.
    pub replans: usize,
    pub plan_ms: Times,
    pub decision_ms: Times,
    pub least_land_distance_m: Option<Metres>,
    pub least_target_distance_m: Option<Metres>,
    pub least_contact_distance_m: Option<Metres>,
    pub encounters: Vec<EncounterSummary>,
    pub log: Option<String>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct Times {
    p50: f64,
    p90: f64,
    max: f64,
}

impl From<&Timings> for Times {
    fn from(timings: &Timings) -> Self {
        let [p50, p90, max] =
            [timings.percentile(50), timings.percentile(90), timings.longest].map(milliseconds);
        Self { p50, p90, max }
    }
}

#[derive(Debug, Serialize)]
pub struct EncounterSummary {
    name: String,
    role: Option<&'static str>,
    least_distance_m: Metres,
    time_s: Seconds,
    side: &'static str,
    rule_score: Option<f64>,
}

impl From<&Encounter> for EncounterSummary {
    fn from(encounter: &Encounter) -> Self {
        Self {
            name: encounter.name.to_string(),
            role: encounter.role.map(Role::name),
            least_distance_m: encounter.least_distance(),
            time_s: encounter.time,
            side: encounter.side(),
            rule_score: encounter.score(),
        }
    }
}

impl fmt::Display for EncounterSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, time) = (text::printable(&self.name), text::clock(self.time_s));
        write!(f, "{name}: {} to {} at {time}", text::distance(self.least_distance_m), self.side)?;
        self.role
            .zip(self.rule_score)
            .map_or(Ok(()), |(role, score)| write!(f, "; {role}, rule score {score:.2}"))
    }
}

impl Summary {
    pub(super) fn new(
        world: &World,
        judge: &Judge,
        history: &History,
        (outcome, reason): (Outcome, String),
        replans: usize,
    ) -> Self {
        Self {
            mission: world.mission.name.clone(),
            seed: world.mission.seed,
            outcome,
            reason,
            sim_time_s: world.tick.time(),
            time_to_station_s: judge.time_to_station,
            time_on_station_s: Tick(judge.ticks_on_station).time(),
            replans,
            plan_ms: (&history.plan).into(),
            decision_ms: (&history.avoid).into(),
            least_land_distance_m: judge.least_land_distance,
            least_target_distance_m: judge.least_target_distance,
            least_contact_distance_m: judge.least_contact_distance,
            encounters: judge.encounters.all.iter().map(Into::into).collect(),
            log: None,
            warnings: world.mission.warnings.clone(),
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mission, reason) = (text::printable(&self.mission), text::printable(&self.reason));
        writeln!(f, "{mission}: {} at {}: {reason}", self.outcome.name(), text::clock(self.sim_time_s))?;
        if let Some(taken) = self.time_to_station_s {
            writeln!(
                f,
                "  on station at {}, and for {} in all",
                text::clock(taken),
                text::clock(self.time_on_station_s)
            )?;
        }
        writeln!(
            f,
            "  replans: {}; a plan took {:.1} ms, at most {:.1} ms",
            self.replans, self.plan_ms.p50, self.plan_ms.max
        )?;
        let least = [
            ("land", self.least_land_distance_m),
            ("the target", self.least_target_distance_m),
            ("a contact", self.least_contact_distance_m),
        ];
        for (what, distance) in least {
            distance.map_or(Ok(()), |distance| {
                writeln!(f, "  nearest to {what}: {}", text::distance(distance))
            })?;
        }
        let mut closest: Vec<_> = self.encounters.iter().collect();
        closest.sort_by(|a, b| a.least_distance_m.total_cmp(&b.least_distance_m));
        closest.iter().take(ENCOUNTERS_IN_TEXT).try_for_each(|encounter| writeln!(f, "    {encounter}"))?;
        if closest.len() > ENCOUNTERS_IN_TEXT {
            writeln!(
                f,
                "    and {} wider encounters, which --json lists",
                closest.len() - ENCOUNTERS_IN_TEXT
            )?;
        }
        self.log.as_ref().map_or(Ok(()), |log| writeln!(f, "  log: {}", text::printable(log)))
    }
}

/// To the microsecond.
pub fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}

fn by_name<S: Serializer>(outcome: &Outcome, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(outcome.name())
}
