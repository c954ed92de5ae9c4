//! Holds a run to its mission's expectations.

use std::fmt;

use serde::Serialize;

use super::VoyageEvaluator;
use crate::view::{Ending, Outcome};

use crate::geometry::{Metres, Seconds};
use crate::mission::{Expectation, Figure};
use crate::text;
use crate::tick::Tick;

/// The names of the fields are those of `run --json`.
#[derive(Debug, Serialize)]
pub struct Finding {
    key: &'static str,
    pub met: bool,
    expected: String,
    found: String,
    /// When it happened; the end, for what never did.
    time_s: Seconds,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}, found {} at {}", self.expected, self.found, text::clock(self.time_s))
    }
}

/// How a run stands with its expectations.
#[derive(Debug, Serialize)]
pub struct ExpectationReport {
    /// It ended as expected, which is in success unless the mission says otherwise, and met every expectation.
    pub passed: bool,
    /// The outcome that it would have had with no expectations.
    pub underlying_outcome: Outcome,
    #[serde(rename = "expectations")]
    pub findings: Vec<Finding>,
}

/// A least distance, and when it was.
type Nearest = Option<(Metres, Seconds)>;

#[derive(Debug, Default)]
pub struct ExpectationChecker {
    expectations: Vec<Expectation>,
    /// Each state and phase that has occurred, and when it first did.
    entered: Vec<(&'static str, Seconds)>,
    land: Nearest,
    target: Nearest,
    contact: Nearest,
    station_taken: Option<Seconds>,
    /// Both count from when station was first taken.
    ticks_on_station: u64,
    ticks_since_station: u64,
    /// The underlying outcome and the findings, once the mission has ended.
    ending: Option<(Outcome, Vec<Finding>)>,
}

impl ExpectationChecker {
    pub fn new(expectations: Vec<Expectation>) -> Self {
        Self { expectations, ..Self::default() }
    }

    /// In place of those that it had. What it has seen so far still counts.
    pub fn expect(&mut self, expectations: Vec<Expectation>) {
        self.expectations = expectations;
    }

    /// Takes in one tick at sea, after the judge has. `states` are the names of the avoidance state and the phase.
    pub fn observe(&mut self, tick: Tick, judge: &VoyageEvaluator, states: [&'static str; 2]) {
        for name in states {
            if self.entry(name).is_none() {
                self.entered.push((name, tick.time()));
            }
        }
        for (nearest, least) in [
            (&mut self.land, judge.least_land_distance),
            (&mut self.target, judge.least_target_distance),
            (&mut self.contact, judge.least_contact_distance),
        ] {
            if nearest.map(|(distance, _)| distance) != least {
                *nearest = least.map(|least| (least, tick.time()));
            }
        }
        (self.station_taken, self.ticks_on_station) = (judge.time_to_station, judge.ticks_on_station);
        self.ticks_since_station += u64::from(self.station_taken.is_some());
    }

    /// The ending in the light of the expectations. `deck_success` is the deck's success rate.
    pub fn conclude(&mut self, ending: Ending, tick: Tick, deck_success: Option<f64>) -> Ending {
        let outcome = ending.outcome;
        // A run that is cut short has had no chance to meet them.
        let is_judged = outcome != Outcome::Aborted || self.foresees(outcome);
        let binding = self.expectations.iter().filter(|_| is_judged);
        let findings = Vec::from_iter(
            binding.map(|&expected| self.examine(expected, outcome, tick.time(), deck_success)),
        );
        let unmet = Vec::from_iter(findings.iter().filter(|finding| !finding.met).map(Finding::to_string));
        self.ending = Some((outcome, findings));
        // A collision that the expectations say nothing of is best reported as a collision.
        let is_own_failure = outcome != Outcome::Success && self.named_outcome().is_none();
        if unmet.is_empty() || is_own_failure {
            return ending;
        }
        Ending::new(Outcome::ExpectationFailed, format!("{}; {}", unmet.join("; "), ending.reason))
    }

    pub fn appraisal(mut self) -> ExpectationReport {
        let (underlying_outcome, findings) = self.ending.take().unwrap_or((Outcome::Aborted, Vec::new()));
        let passed = self.foresees(underlying_outcome) && findings.iter().all(|finding| finding.met);
        ExpectationReport { passed, underlying_outcome, findings }
    }

    fn named_outcome(&self) -> Option<&'static str> {
        self.expectations.iter().find_map(|expected| match expected {
            Expectation::Outcome(name) => Some(*name),
            _ => None,
        })
    }

    fn foresees(&self, outcome: Outcome) -> bool {
        self.named_outcome().unwrap_or(Outcome::Success.name()) == outcome.name()
    }

    fn entry(&self, state: &str) -> Option<Seconds> {
        self.entered.iter().find(|(name, _)| *name == state).map(|&(_, time)| time)
    }

    fn examine(
        &self,
        expectation: Expectation,
        outcome: Outcome,
        end: Seconds,
        deck: Option<f64>,
    ) -> Finding {
        let finding =
            |met, expected, found, time_s| Finding { key: expectation.key(), met, expected, found, time_s };
        let occurrence = |state, is_wanted: bool, expected| match self.entry(state) {
            Some(time) => finding(is_wanted, expected, state.into(), time),
            None => finding(!is_wanted, expected, format!("no {state} by the end"), end),
        };
        let distance = |nearest: Nearest, bound: Metres, what: &str| {
            let expected = format!("at least {bound} m from {what}");
            match nearest {
                Some((least, time)) => {
                    finding(least >= bound, expected, format!("{} m", floor(least, 1)), time)
                }
                None => finding(true, expected, "none by the end".into(), end),
            }
        };
        let share = |share: f64, bound: f64, what: &str| {
            finding(share >= bound, format!("{what} of at least {bound}"), floor(share, 3).to_string(), end)
        };
        match expectation {
            Expectation::Outcome(name) => {
                finding(self.foresees(outcome), format!("the outcome {name}"), outcome.name().into(), end)
            }
            Expectation::Occurs(state) => occurrence(state, true, format!("{state} to occur")),
            Expectation::NeverOccurs(state) => occurrence(state, false, format!("{state} never to occur")),
            Expectation::Bound(figure, bound) => match figure {
                Figure::Time => {
                    finding(end <= bound, format!("an end within {bound} s"), format!("{end} s"), end)
                }
                Figure::TimeToStation => {
                    let expected = format!("station within {bound} s");
                    match self.station_taken {
                        Some(time) => finding(time <= bound, expected, format!("{time} s"), time),
                        None => finding(false, expected, "none by the end".into(), end),
                    }
                }
                Figure::ShareOnStation => {
                    let kept = self.ticks_on_station as f64 / self.ticks_since_station.max(1) as f64;
                    share(kept, bound, "a share of time on station")
                }
                Figure::LandDistance => distance(self.land, bound, "land"),
                Figure::TargetDistance => distance(self.target, bound, "the target"),
                Figure::ContactDistance => distance(self.contact, bound, "any contact"),
                Figure::DeckSuccess => share(deck.unwrap_or(0.0), bound, "a deck success rate"),
            },
        }
    }
}

/// Rounded down, so that a figure that falls short never seems to reach its bound.
fn floor(figure: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (figure * scale).floor() / scale
}

#[cfg(test)]
mod tests {
    use schemars::{JsonSchema, schema_for};

    use super::*;
    use crate::mission::schema;
    use crate::vessel::{AvoidanceState, Phase};

    /// Of an enum without fields, whether or not some of them have comments.
    fn variants<T: JsonSchema + serde::de::DeserializeOwned>() -> Vec<T> {
        let schema = schema_for!(T).to_value();
        let groups = schema["oneOf"].as_array().cloned().unwrap_or(vec![schema]);
        let names = groups
            .iter()
            .flat_map(|group| group["enum"].as_array().cloned().unwrap_or(vec![group["const"].clone()]));
        names.map(|name| serde_json::from_value(name).unwrap()).collect()
    }

    #[test]
    fn every_state_phase_and_outcome_can_be_expected() {
        let (schema, advice) = (schema::document(), "bring the lists in mission/expect.rs into step");
        let keys = &schema["properties"]["expect"]["properties"];
        let states = AvoidanceState::ALL
            .map(AvoidanceState::code)
            .into_iter()
            .chain(variants().into_iter().map(Phase::name));
        assert_eq!(keys["states"]["items"]["enum"], serde_json::json!(Vec::from_iter(states)), "{advice}");
        let outcomes = variants().into_iter().filter(|&outcome| outcome != Outcome::ExpectationFailed);
        let outcomes = Vec::from_iter(outcomes.map(Outcome::name));
        assert_eq!(keys["outcome"]["enum"], serde_json::json!(outcomes), "{advice}");
    }

    #[test]
    fn a_run_that_is_stopped_is_not_judged_unless_it_was_meant_to_be() {
        let stop = |expectations| {
            let mut examiner = ExpectationChecker::new(expectations);
            let ending = examiner.conclude(Ending::new(Outcome::Aborted, "stopped"), Tick(50), None);
            let appraisal = examiner.appraisal();
            (ending.outcome, appraisal.passed, appraisal.findings.len())
        };
        let (aborted, unmet) = (Expectation::Outcome("aborted"), Expectation::Occurs("S5"));
        assert_eq!(stop(vec![Expectation::Outcome("success"), unmet]), (Outcome::Aborted, false, 0));
        assert_eq!(stop(vec![aborted]), (Outcome::Aborted, true, 1));
        assert_eq!(stop(vec![aborted, unmet]), (Outcome::ExpectationFailed, false, 2));
    }
}
