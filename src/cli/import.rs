//! `consort import`

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use clap::Args;

use super::draft::Draft;
use super::{Status, say, warn};
use crate::mission::{self, Mission, import};
use crate::text;

#[derive(Args)]
pub struct Options {
    /// A maritime-schema traffic situation, in JSON, or a GPX route
    file: PathBuf,
    /// The mission file to write
    #[arg(long, value_name = "MISSION")]
    to: PathBuf,
    /// Replace the mission file if it exists
    #[arg(long)]
    force: bool,
}

pub fn execute(Options { file, to, force }: &Options) -> anyhow::Result<Status> {
    let passage = import::read(file).with_context(|| file.display().to_string())?;
    let draft = Draft::of(to, *force)?.with(&passage)?;
    let mission = check(draft.file.path())
        .with_context(|| format!("{}: it makes no usable mission", file.display()))?;
    draft.keep()?;

    warn(&passage.warnings);
    warn(&mission.warnings);
    let contacts = mission.voyage.map_or(0, |voyage| voyage.contacts.len());
    let summary = format!("wrote {}: {}; contacts: {contacts}", to.display(), mission.name);
    say(format!("{}\n", text::printable(&summary)));
    Ok(Status::Success)
}

/// An error leaves out the draft's name and line, which the user will never see.
fn check(draft: &Path) -> anyhow::Result<Mission> {
    mission::load(draft, &[]).map_err(|error| anyhow!(error.problem))
}
