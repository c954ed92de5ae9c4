//! A socket that only its owner can open.

use std::fs::{self, DirBuilder};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{DirBuilderExt, FileTypeExt, MetadataExt};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use rustix::fs::Mode;
use rustix::process::{geteuid, umask};

/// The same for a service and for a login, and it outlasts both, which `XDG_RUNTIME_DIR` does not.
pub fn default_socket() -> anyhow::Result<PathBuf> {
    let user = geteuid().as_raw();
    let folder = PathBuf::from(format!("/tmp/consort-{user}"));
    let made = DirBuilder::new().mode(0o700).create(&folder);
    let found = fs::symlink_metadata(&folder).or_else(|error| made.and(Err(error)));
    let found = found.with_context(|| format!("cannot make {}", folder.display()))?;
    ensure!(
        found.is_dir() && found.uid() == user && found.mode() & 0o077 == 0,
        "{} is not a folder that only you can open; remove it, or give --socket",
        folder.display()
    );
    Ok(folder.join("socket"))
}

/// Its file is removed when it is dropped.
pub struct Socket {
    pub(super) listener: UnixListener,
    path: PathBuf,
}

impl Socket {
    /// No other thread may be making files meanwhile.
    pub fn bind(path: &Path) -> anyhow::Result<Self> {
        let bound = clear_away(path).and_then(|()| {
            // The mask, unlike a later change of mode, leaves no moment at which others could connect.
            let mask = umask(Mode::from_raw_mode(0o177));
            let listener = UnixListener::bind(path);
            umask(mask);
            Ok(Self { listener: listener?, path: path.into() })
        });
        bound.with_context(|| format!("cannot serve at {}", path.display()))
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        fs::remove_file(&self.path).ok();
    }
}

/// Removes the socket of a server that was killed, and nothing else.
fn clear_away(path: &Path) -> anyhow::Result<()> {
    let Ok(found) = fs::symlink_metadata(path) else { return Ok(()) };
    ensure!(found.file_type().is_socket(), "there is a file there, which is not a socket");
    match UnixStream::connect(path) {
        Ok(_) => bail!("a mission is already served there; stop it, or give another --socket"),
        Err(error) if error.kind() == ErrorKind::ConnectionRefused => Ok(fs::remove_file(path)?),
        Err(error) => Err(error.into()),
    }
}

/// Whether the other end is this user's. Root can do as it likes anyway.
pub fn is_trusted(stream: &tokio::net::UnixStream) -> io::Result<bool> {
    let (own, other) = (geteuid().as_raw(), stream.peer_cred()?.uid());
    Ok(own == other || own == 0 || other == 0)
}
