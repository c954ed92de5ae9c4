//! The error of an export.

use std::io;

use crate::recording::RecordingError;

/// Why an export failed.
#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error(transparent)]
    Read(#[from] RecordingError),
    #[error(transparent)]
    Write(#[from] io::Error),
    #[error("the mission is only a deck, which has no place on the Earth; export it as .csv or .svg")]
    NoVoyage,
}
