//! How a mission, or a part of one, ends.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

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

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Ending {
    pub outcome: Outcome,
    /// One line. It may hold users' names as they wrote them.
    pub reason: String,
}

impl Ending {
    pub fn new(outcome: Outcome, reason: impl Into<String>) -> Self {
        Self { outcome, reason: reason.into() }
    }

    /// The ending of two parts together: the first failure, with both reasons.
    pub fn and(self, other: Self) -> Self {
        let outcome = if self.outcome == Outcome::Success { other.outcome } else { self.outcome };
        Self::new(outcome, format!("{}; {}", self.reason, other.reason))
    }
}
