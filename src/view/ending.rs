//! How a mission, or a part of one, ends.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The way in which a mission ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Success,
    Timeout,
    Collision,
    Grounding,
    NoRoute,
    Aborted,
    ExpectationFailed,
}

impl Outcome {
    pub fn name(self) -> &'static str {
        match self {
            Self::Success => "success",
            Self::Timeout => "timeout",
            Self::Collision => "collision",
            Self::Grounding => "grounding",
            Self::NoRoute => "no_route",
            Self::Aborted => "aborted",
            Self::ExpectationFailed => "expectation_failed",
        }
    }
}

/// The outcome of a mission, with the reason for it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Ending {
    pub outcome: Outcome,
    /// One line of text. It may contain names from user input, which are not yet safe to print.
    pub reason: String,
}

impl Ending {
    pub fn new(outcome: Outcome, reason: impl Into<String>) -> Self {
        Self { outcome, reason: reason.into() }
    }

    /// Combines the endings of two parts of a mission. The result has the first failure, if any, and both
    /// reasons.
    pub fn combine(self, other: Self) -> Self {
        let outcome = if self.outcome == Outcome::Success { other.outcome } else { self.outcome };
        Self::new(outcome, format!("{}; {}", self.reason, other.reason))
    }
}
