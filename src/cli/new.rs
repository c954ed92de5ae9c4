//! `consort new`: writes a commented mission file to start from.

use std::path::PathBuf;

use clap::Args;

use super::atomic_file::AtomicFile;
use super::output::{ExitStatus, print_text};
use crate::mission::STARTER_MISSION;
use crate::text;

/// The options of `consort new`.
#[derive(Args)]
pub struct NewOptions {
    /// The mission file to write
    #[arg(default_value = "mission.toml")]
    file: PathBuf,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

pub fn execute(NewOptions { file, force }: &NewOptions) -> anyhow::Result<ExitStatus> {
    AtomicFile::create(file, *force)?.with_content(STARTER_MISSION)?.commit()?;
    print_text(format!(
        "wrote {}; its comments say what to do next\n",
        text::printable(&file.to_string_lossy())
    ));
    Ok(ExitStatus::Success)
}
