//! `consort import`

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use clap::Args;
use tempfile::NamedTempFile;

use super::{Status, say, warn};
use crate::mission::{self, Mission};
use crate::{import, text};

#[derive(Args)]
pub struct Options {
    /// A maritime-schema traffic situation, in JSON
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
    let cannot_write = || format!("cannot write {}", to.display());
    let destination = destination(to, *force).with_context(cannot_write)?;
    let draft = draft_beside(&destination, &passage.to_string()).with_context(cannot_write)?;
    let mission =
        check(draft.path()).with_context(|| format!("{}: it makes no usable mission", file.display()))?;
    draft.persist(&destination).map_err(|failure| failure.error).with_context(cannot_write)?;

    warn(&passage.warnings);
    warn(&mission.warnings);
    let contacts = mission.voyage.map_or(0, |voyage| voyage.contacts.len());
    let summary = format!("wrote {}: {}; contacts: {contacts}", to.display(), mission.name);
    say(format!("{}\n", text::printable(&summary)));
    Ok(Status::Success)
}

/// Where `path` leads, if what is there may be replaced.
fn destination(path: &Path, force: bool) -> anyhow::Result<PathBuf> {
    let Ok(existing) = fs::metadata(path) else { return Ok(std::path::absolute(path)?) };
    ensure!(existing.is_file(), "it is not an ordinary file");
    ensure!(force || existing.len() == 0, "it exists; add --force to replace it");
    Ok(path.canonicalize()?)
}

/// A file that can take the place of `destination` in one step, and is removed if it does not.
fn draft_beside(destination: &Path, content: &str) -> anyhow::Result<NamedTempFile> {
    let folder = destination.parent().filter(|folder| folder.is_dir()).context("there is no such folder")?;
    // As for any new file, the umask narrows these.
    let mut draft =
        tempfile::Builder::new().permissions(Permissions::from_mode(0o666)).tempfile_in(folder)?;
    draft.write_all(content.as_bytes())?;
    Ok(draft)
}

/// An error leaves out the draft's name and line, which the user will never see.
fn check(draft: &Path) -> anyhow::Result<Mission> {
    mission::load(draft, &[]).map_err(|error| anyhow!(error.problem))
}
