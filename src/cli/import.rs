//! `consort import`: makes a mission file from a traffic situation or a route.

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use clap::Args;

use super::atomic_file::AtomicFile;
use super::output::{ExitStatus, print_text, print_warnings};
use crate::mission::{self, Mission, import};
use crate::text;

/// The options of `consort import`.
#[derive(Args)]
pub struct ImportOptions {
    /// A maritime-schema traffic situation, in JSON, or a GPX route
    file: PathBuf,
    /// The mission file to write
    #[arg(long, value_name = "MISSION")]
    to: PathBuf,
    /// Replace the mission file if it exists
    #[arg(long)]
    force: bool,
}

pub fn execute(ImportOptions { file, to, force }: &ImportOptions) -> anyhow::Result<ExitStatus> {
    let passage = import::read(file).with_context(|| file.display().to_string())?;
    let output = AtomicFile::create(to, *force)?.with_content(&passage)?;
    let mission = check(output.file.path())
        .with_context(|| format!("{}: it makes no usable mission", file.display()))?;
    output.commit()?;

    print_warnings(&passage.warnings);
    print_warnings(&mission.warnings);
    let contacts = mission.voyage.map_or(0, |voyage| voyage.contacts.len());
    let summary = format!("wrote {}: {}; contacts: {contacts}", to.display(), mission.name);
    print_text(format!("{}\n", text::printable(&summary)));
    Ok(ExitStatus::Success)
}

/// Loads the new mission. An error omits the temporary file's name and line, since the user never sees that file.
fn check(path: &Path) -> anyhow::Result<Mission> {
    mission::load(path, &[]).map_err(|error| anyhow!(error.problem))
}
