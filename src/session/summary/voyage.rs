//! The voyage's part of a run's summary.

use std::fmt;

use serde::Serialize;

use super::timing::TimingSummary;
use crate::geometry::{Metres, Seconds};
use crate::session::voyage::VoyageRunner;
use crate::sim::evaluation::Encounter;
use crate::text;
use crate::tick::Tick;
use crate::vessel::Role;

/// The text lists only this many of the closest encounters. The JSON lists all.
const MAX_ENCOUNTERS_IN_TEXT: usize = 12;

/// The figures of a voyage. The field names are those of `run --json`.
#[derive(Debug, Default, Serialize)]
pub struct VoyageSummary {
    pub time_to_station_s: Option<Seconds>,
    time_on_station_s: Seconds,
    /// The number of plans after the first.
    replans: usize,
    plan_ms: TimingSummary,
    decision_ms: TimingSummary,
    pub least_land_distance_m: Option<Metres>,
    pub least_target_distance_m: Option<Metres>,
    pub least_contact_distance_m: Option<Metres>,
    pub least_hull_gap_m: Option<Metres>,
    pub distance_m: Metres,
    pub total_turn_deg: f64,
    pub round_turns: u32,
    encounters: Vec<EncounterSummary>,
}

impl From<&VoyageRunner> for VoyageSummary {
    fn from(VoyageRunner { evaluator, timings, replans, .. }: &VoyageRunner) -> Self {
        Self {
            time_to_station_s: evaluator.time_to_station,
            time_on_station_s: Tick(evaluator.ticks_on_station).time(),
            replans: *replans,
            plan_ms: (&timings.plan).into(),
            decision_ms: (&timings.avoid).into(),
            least_land_distance_m: evaluator.min_land_distance,
            least_target_distance_m: evaluator.min_target_distance,
            least_contact_distance_m: evaluator.min_contact_distance,
            least_hull_gap_m: evaluator.min_hull_gap,
            distance_m: evaluator.handling.distance,
            total_turn_deg: evaluator.handling.total_turn.degrees(),
            round_turns: evaluator.handling.round_turns,
            encounters: evaluator.encounters.all.iter().map(Into::into).collect(),
        }
    }
}

impl fmt::Display for VoyageSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(taken) = self.time_to_station_s {
            writeln!(
                f,
                "  on station at {}, and for {} in all",
                text::clock(taken),
                text::clock(self.time_on_station_s)
            )?;
        }
        if self.plan_ms.max > 0.0 {
            let TimingSummary { p50, max, .. } = self.plan_ms;
            writeln!(f, "  replans: {}; a plan took {p50:.1} ms, at most {max:.1} ms", self.replans)?;
        }
        let distance = text::distance(self.distance_m);
        let Self { total_turn_deg, round_turns, .. } = self;
        writeln!(f, "  sailed {distance} and turned {total_turn_deg:.0} deg; round turns: {round_turns}")?;
        let min_distances = [
            ("land", self.least_land_distance_m),
            ("the target", self.least_target_distance_m),
            ("a contact", self.least_contact_distance_m),
            ("another hull", self.least_hull_gap_m),
        ];
        for (what, distance) in min_distances {
            if let Some(distance) = distance {
                writeln!(f, "  nearest to {what}: {}", text::distance(distance))?;
            }
        }
        let mut closest: Vec<_> = self.encounters.iter().collect();
        closest.sort_by(|a, b| a.least_distance_m.total_cmp(&b.least_distance_m));
        for encounter in closest.iter().take(MAX_ENCOUNTERS_IN_TEXT) {
            writeln!(f, "    {encounter}")?;
        }
        if closest.len() > MAX_ENCOUNTERS_IN_TEXT {
            writeln!(
                f,
                "    and {} wider encounters, which --json lists",
                closest.len() - MAX_ENCOUNTERS_IN_TEXT
            )?;
        }
        Ok(())
    }
}

#[derive(Debug, Serialize)]
struct EncounterSummary {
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
            least_distance_m: encounter.min_distance(),
            time_s: encounter.time,
            side: encounter.side(),
            rule_score: encounter.score(),
        }
    }
}

impl fmt::Display for EncounterSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = text::printable(&self.name);
        let time = text::clock(self.time_s);
        write!(f, "{name}: {} to {} at {time}", text::distance(self.least_distance_m), self.side)?;
        if let (Some(role), Some(score)) = (self.role, self.rule_score) {
            write!(f, "; {role}, rule score {score:.2}")?;
        }
        Ok(())
    }
}
