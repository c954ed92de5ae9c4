//! A file that takes the place of another in one step, and is removed if it does not.

use std::fmt::Display;
use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use tempfile::NamedTempFile;

use crate::recording;
use crate::text::cannot_write;

/// Its errors name the file that it is to replace.
pub struct Draft {
    pub file: NamedTempFile,
    /// As the user gave it.
    path: PathBuf,
    destination: PathBuf,
}

impl Draft {
    pub fn of(path: &Path, may_replace: bool) -> anyhow::Result<Self> {
        let begin = || {
            let destination = destination(path, may_replace)?;
            let folder =
                destination.parent().filter(|folder| folder.is_dir()).context("there is no such folder")?;
            // As for any new file, the umask narrows these.
            let file =
                tempfile::Builder::new().permissions(Permissions::from_mode(0o666)).tempfile_in(folder)?;
            anyhow::Ok(Self { file, path: path.into(), destination })
        };
        begin().with_context(|| cannot_write(path))
    }

    pub fn with(mut self, content: impl Display) -> anyhow::Result<Self> {
        self.file.write_all(content.to_string().as_bytes()).with_context(|| cannot_write(&self.path))?;
        Ok(self)
    }

    pub fn keep(self) -> anyhow::Result<()> {
        let kept = self.file.persist(&self.destination).map_err(|failure| failure.error);
        kept.map(drop).with_context(|| cannot_write(&self.path))
    }
}

/// Where `path` leads, if what is there may be replaced.
fn destination(path: &Path, may_replace: bool) -> anyhow::Result<PathBuf> {
    let Ok(existing) = fs::metadata(path) else { return Ok(std::path::absolute(path)?) };
    ensure!(existing.is_file(), "it is not an ordinary file");
    recording::protect(path)?;
    ensure!(may_replace || existing.len() == 0, "it exists; add --force to replace it");
    Ok(path.canonicalize()?)
}
