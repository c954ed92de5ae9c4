//! The mission and recording arguments that several commands share.

use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::Args;

use crate::mission::{self, Mission, MissionError};
use crate::recording::Recording;
use crate::view::directive::KeyOverride;

/// A mission and its `--set` options.
#[derive(Args)]
pub struct MissionArgs {
    /// A mission file, or the name of a bundled mission
    mission: PathBuf,
    #[command(flatten)]
    settings: OverrideArgs,
}

/// The `--set` options.
#[derive(Args)]
pub struct OverrideArgs {
    /// Replace a mission key, as in own.speed_mps=15; repeatable
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub overrides: Vec<KeyOverride>,
}

impl MissionArgs {
    pub fn load(&self) -> Result<Mission, MissionError> {
        mission::load(&self.mission, &self.settings.overrides)
    }
}

/// Opens a recording, and adds its path to any error.
pub fn open_recording(path: &Path) -> anyhow::Result<Recording> {
    Recording::open(path).with_context(|| path.display().to_string())
}
