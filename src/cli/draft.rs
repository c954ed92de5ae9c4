//! A file that takes the place of another in one step, and is removed if it does not.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use tempfile::NamedTempFile;

use crate::recording;

pub struct Draft {
    pub file: NamedTempFile,
    destination: PathBuf,
}

impl Draft {
    pub fn of(path: &Path, may_replace: bool) -> anyhow::Result<Self> {
        let destination = destination(path, may_replace)?;
        let folder =
            destination.parent().filter(|folder| folder.is_dir()).context("there is no such folder")?;
        // As for any new file, the umask narrows these.
        let file = tempfile::Builder::new().permissions(Permissions::from_mode(0o666)).tempfile_in(folder)?;
        Ok(Self { file, destination })
    }

    pub fn keep(self) -> anyhow::Result<()> {
        self.file.persist(&self.destination).map(drop).map_err(|failure| failure.error.into())
    }
}

/// Where `path` leads, if what is there may be replaced.
fn destination(path: &Path, may_replace: bool) -> anyhow::Result<PathBuf> {
    let Ok(existing) = fs::metadata(path) else { return Ok(std::path::absolute(path)?) };
    ensure!(existing.is_file(), "it is not an ordinary file");
    ensure!(!recording::has_magic(path), "it is a recording, which is never overwritten");
    ensure!(may_replace || existing.len() == 0, "it exists; add --force to replace it");
    Ok(path.canonicalize()?)
}
