//! Checks a run against the `[expect]` table of its mission.

use std::fmt;

use serde::Serialize;

use super::VoyageEvaluator;
use crate::geometry::{Metres, Seconds};
use crate::mission::{Expectation, RunMetric};
use crate::text;
use crate::tick::Tick;
use crate::view::{Ending, Outcome};

/// The result of checking one expectation. The field names are those of `run --json`.
#[derive(Debug, Serialize)]
pub struct CheckResult {
    key: &'static str,
    pub met: bool,
    expected: String,
    found: String,
    /// The mission time of what `found` describes. If that never happened, this is the end of the run.
    time_s: Seconds,
}

impl fmt::Display for CheckResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}, found {} at {}", self.expected, self.found, text::clock(self.time_s))
    }
}

/// The results of all the expectations of a run.
#[derive(Debug, Serialize)]
pub struct ExpectationReport {
    /// Whether the run had the expected outcome, which is success by default, and met every expectation.
    pub passed: bool,
    /// The outcome that the run would have had with no expectations.
    pub underlying_outcome: Outcome,
    #[serde(rename = "expectations")]
    pub checks: Vec<CheckResult>,
}

/// The least distance to something so far, and when it occurred.
#[derive(Debug, Clone, Copy)]
struct ClosestApproach {
    distance: Metres,
    time: Seconds,
}

/// Collects what the expectations need during a run, and checks them at its end.
#[derive(Debug, Default)]
pub struct ExpectationChecker {
    expectations: Vec<Expectation>,
    /// Each avoidance state and phase that has occurred, with the time when it first did.
    entered: Vec<(&'static str, Seconds)>,
    land: Option<ClosestApproach>,
    target: Option<ClosestApproach>,
    contact: Option<ClosestApproach>,
    hull: Option<ClosestApproach>,
    round_turns: u32,
    first_round_turn_at: Option<Seconds>,
    time_to_station: Option<Seconds>,
    ticks_on_station: u64,
    /// The number of ticks since own ship was first on station.
    ticks_since_station: u64,
    /// The underlying outcome and the result of each check, once the mission has ended.
    ending: Option<(Outcome, Vec<CheckResult>)>,
}

impl ExpectationChecker {
    pub fn new(expectations: Vec<Expectation>) -> Self {
        Self { expectations, ..Self::default() }
    }

    /// Replaces the expectations. What has been observed so far still counts.
    pub fn replace(&mut self, expectations: Vec<Expectation>) {
        self.expectations = expectations;
    }

    /// Records one tick that `evaluator` has already observed. `states` names the avoidance state and the phase.
    pub fn observe(&mut self, tick: Tick, evaluator: &VoyageEvaluator, states: [&'static str; 2]) {
        for name in states {
            if self.first_entered(name).is_none() {
                self.entered.push((name, tick.time()));
            }
        }
        for (nearest, least) in [
            (&mut self.land, evaluator.min_land_distance),
            (&mut self.target, evaluator.min_target_distance),
            (&mut self.contact, evaluator.min_contact_distance),
            (&mut self.hull, evaluator.min_hull_gap),
        ] {
            if nearest.map(|nearest| nearest.distance) != least {
                *nearest = least.map(|distance| ClosestApproach { distance, time: tick.time() });
            }
        }
        self.round_turns = evaluator.handling.round_turns;
        self.first_round_turn_at = evaluator.handling.first_round_turn_at;
        self.time_to_station = evaluator.time_to_station;
        self.ticks_on_station = evaluator.ticks_on_station;
        self.ticks_since_station += u64::from(self.time_to_station.is_some());
    }

    /// Checks the expectations, and returns `ending` or an `ExpectationFailed` in its place. `deck_success`
    /// is the deck's success rate.
    pub fn conclude(&mut self, ending: Ending, tick: Tick, deck_success: Option<f64>) -> Ending {
        let outcome = ending.outcome;
        // A run that was stopped early has had no chance to meet its expectations.
        let is_checked = outcome != Outcome::Aborted || self.is_expected(outcome);
        let applicable = self.expectations.iter().filter(|_| is_checked);
        let checks = Vec::from_iter(
            applicable.map(|&expected| self.evaluate(expected, outcome, tick.time(), deck_success)),
        );
        let unmet = Vec::from_iter(checks.iter().filter(|check| !check.met).map(CheckResult::to_string));
        self.ending = Some((outcome, checks));
        // If no outcome is expected, a failure such as a collision keeps its own outcome.
        let keeps_outcome = outcome != Outcome::Success && self.expected_outcome().is_none();
        if unmet.is_empty() || keeps_outcome {
            return ending;
        }
        Ending::new(Outcome::ExpectationFailed, format!("{}; {}", unmet.join("; "), ending.reason))
    }

    pub fn into_report(mut self) -> ExpectationReport {
        let (underlying_outcome, checks) = self.ending.take().unwrap_or((Outcome::Aborted, Vec::new()));
        let passed = self.is_expected(underlying_outcome) && checks.iter().all(|check| check.met);
        ExpectationReport { passed, underlying_outcome, checks }
    }

    fn expected_outcome(&self) -> Option<&'static str> {
        self.expectations.iter().find_map(|expected| match expected {
            Expectation::Outcome(name) => Some(*name),
            _ => None,
        })
    }

    fn is_expected(&self, outcome: Outcome) -> bool {
        self.expected_outcome().unwrap_or(Outcome::Success.name()) == outcome.name()
    }

    fn first_entered(&self, state: &str) -> Option<Seconds> {
        self.entered.iter().find(|(name, _)| *name == state).map(|&(_, time)| time)
    }

    fn evaluate(
        &self,
        expectation: Expectation,
        outcome: Outcome,
        end: Seconds,
        deck: Option<f64>,
    ) -> CheckResult {
        let check = |met, expected, found, time_s| CheckResult {
            key: expectation.key(),
            met,
            expected,
            found,
            time_s,
        };
        let occurrence = |state, must_occur: bool, expected| match self.first_entered(state) {
            Some(time) => check(must_occur, expected, state.into(), time),
            None => check(!must_occur, expected, format!("no {state} by the end"), end),
        };
        let distance = |nearest: Option<ClosestApproach>, bound: Metres, what: &str| {
            let expected = format!("at least {bound} m from {what}");
            match nearest {
                Some(ClosestApproach { distance: least, time }) => {
                    check(least >= bound, expected, format!("{} m", round_down(least, 1)), time)
                }
                None => check(true, expected, "none by the end".into(), end),
            }
        };
        let share = |share: f64, bound: f64, what: &str| {
            check(
                share >= bound,
                format!("{what} of at least {bound}"),
                round_down(share, 3).to_string(),
                end,
            )
        };
        match expectation {
            Expectation::Outcome(name) => {
                check(self.is_expected(outcome), format!("the outcome {name}"), outcome.name().into(), end)
            }
            Expectation::Occurs(state) => occurrence(state, true, format!("{state} to occur")),
            Expectation::NeverOccurs(state) => occurrence(state, false, format!("{state} never to occur")),
            Expectation::MaxRoundTurns(limit) => check(
                self.round_turns <= limit,
                format!("at most {limit} round turns"),
                self.round_turns.to_string(),
                self.first_round_turn_at.unwrap_or(end),
            ),
            Expectation::Bound(figure, bound) => match figure {
                RunMetric::Time => {
                    check(end <= bound, format!("an end within {bound} s"), format!("{end} s"), end)
                }
                RunMetric::TimeToStation => {
                    let expected = format!("station within {bound} s");
                    match self.time_to_station {
                        Some(time) => check(time <= bound, expected, format!("{time} s"), time),
                        None => check(false, expected, "none by the end".into(), end),
                    }
                }
                RunMetric::ShareOnStation => {
                    let kept = self.ticks_on_station as f64 / self.ticks_since_station.max(1) as f64;
                    share(kept, bound, "a share of time on station")
                }
                RunMetric::LandDistance => distance(self.land, bound, "land"),
                RunMetric::TargetDistance => distance(self.target, bound, "the target"),
                RunMetric::ContactDistance => distance(self.contact, bound, "any contact"),
                RunMetric::HullGap => distance(self.hull, bound, "any other hull"),
                RunMetric::DeckSuccess => share(deck.unwrap_or(0.0), bound, "a deck success rate"),
            },
        }
    }
}

/// Rounds down, so that a figure just below its bound is never printed as equal to it.
fn round_down(figure: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (figure * scale).floor() / scale
}

#[cfg(test)]
mod tests {
    use schemars::{JsonSchema, schema_for};

    use super::*;
    use crate::mission::schema;
    use crate::vessel::{AvoidanceState, Phase};

    /// Lists the variants of an enum without fields. The schema has a different shape if some have doc comments.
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
        let schema = schema::document();
        let advice = "update the lists in mission/expect.rs";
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
    fn a_stopped_run_is_checked_only_if_the_stop_was_expected() {
        let stop = |expectations| {
            let mut checker = ExpectationChecker::new(expectations);
            let ending = checker.conclude(Ending::new(Outcome::Aborted, "stopped"), Tick(50), None);
            let report = checker.into_report();
            (ending.outcome, report.passed, report.checks.len())
        };
        let aborted = Expectation::Outcome("aborted");
        let unmet = Expectation::Occurs("S5");
        assert_eq!(stop(vec![Expectation::Outcome("success"), unmet]), (Outcome::Aborted, false, 0));
        assert_eq!(stop(vec![aborted]), (Outcome::Aborted, true, 1));
        assert_eq!(stop(vec![aborted, unmet]), (Outcome::ExpectationFailed, false, 2));
    }
}
