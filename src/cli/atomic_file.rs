//! Writes an output file so that it appears complete or not at all.

use std::fmt::Display;
use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use tempfile::NamedTempFile;

use crate::recording;
use crate::text::cannot_write;

/// A temporary file that replaces its destination in one step when it is committed, and is otherwise deleted.
/// Its errors name the destination.
pub struct AtomicFile {
    pub file: NamedTempFile,
    /// The destination as the user wrote it, for error messages.
    path: PathBuf,
    /// The absolute destination, with symbolic links resolved if it exists.
    destination: PathBuf,
}

impl AtomicFile {
    /// Fails if `path` is a recording, or if it is a file with content and `may_replace` is false.
    pub fn create(path: &Path, may_replace: bool) -> anyhow::Result<Self> {
        let create = || {
            let destination = check_destination(path, may_replace)?;
            let folder =
                destination.parent().filter(|folder| folder.is_dir()).context("there is no such folder")?;
            // The umask reduces these permissions, as it does for any new file.
            let file =
                tempfile::Builder::new().permissions(Permissions::from_mode(0o666)).tempfile_in(folder)?;
            anyhow::Ok(Self { file, path: path.into(), destination })
        };
        create().with_context(|| cannot_write(path))
    }

    pub fn with_content(mut self, content: impl Display) -> anyhow::Result<Self> {
        self.file.write_all(content.to_string().as_bytes()).with_context(|| cannot_write(&self.path))?;
        Ok(self)
    }

    pub fn commit(self) -> anyhow::Result<()> {
        let persisted = self.file.persist(&self.destination).map_err(|failure| failure.error);
        persisted.map(drop).with_context(|| cannot_write(&self.path))
    }
}

/// Checks that any existing file at `path` may be replaced, and returns the absolute path.
fn check_destination(path: &Path, may_replace: bool) -> anyhow::Result<PathBuf> {
    let Ok(existing) = fs::metadata(path) else { return Ok(std::path::absolute(path)?) };
    ensure!(existing.is_file(), "it is not an ordinary file");
    recording::ensure_not_recording(path)?;
    ensure!(may_replace || existing.len() == 0, "it exists; add --force to replace it");
    Ok(path.canonicalize()?)
}
