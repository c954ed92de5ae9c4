//! The error for a bad mission.

/// An error in a mission, as a message for the user.
#[derive(Debug, thiserror::Error)]
#[error("{place}: {problem}")]
pub struct MissionError {
    /// The file and line, or the command-line option, that has the error.
    pub(super) place: String,
    pub problem: String,
}

/// The result of reading a part of a mission.
pub type Result<T> = std::result::Result<T, MissionError>;
