//! Creates a Unix socket that only its owner can open.

use std::fs::{self, DirBuilder};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{DirBuilderExt, FileTypeExt, MetadataExt};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use rustix::fs::Mode;
use rustix::process::{geteuid, umask};

/// The user's default socket path, in a private folder in `/tmp`. Unlike `XDG_RUNTIME_DIR`, that folder is
/// the same for a service and for a login, and is not removed when they end.
pub fn default_socket() -> anyhow::Result<PathBuf> {
    let user = geteuid().as_raw();
    let folder = PathBuf::from(format!("/tmp/consort-{user}"));
    let created = DirBuilder::new().mode(0o700).create(&folder);
    let metadata = fs::symlink_metadata(&folder).or_else(|error| created.and(Err(error)));
    let metadata = metadata.with_context(|| format!("cannot make {}", folder.display()))?;
    ensure!(
        metadata.is_dir() && metadata.uid() == user && metadata.mode() & 0o077 == 0,
        "{} is not a folder that only you can open; remove it, or give --socket",
        folder.display()
    );
    Ok(folder.join("socket"))
}

/// A listening socket. Its file is removed when it is dropped.
pub struct Socket {
    pub(super) listener: UnixListener,
    path: PathBuf,
}

impl Socket {
    /// Binds the socket. This briefly changes the process's umask, so no other thread may be creating files.
    pub fn bind(path: &Path) -> anyhow::Result<Self> {
        let bound = remove_stale_socket(path).and_then(|()| {
            // Setting the mode after binding would leave a moment in which other users could connect.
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

/// Removes a socket that a killed server left behind. Any other file at `path` is an error.
fn remove_stale_socket(path: &Path) -> anyhow::Result<()> {
    let Ok(metadata) = fs::symlink_metadata(path) else { return Ok(()) };
    ensure!(metadata.file_type().is_socket(), "there is a file there, which is not a socket");
    match UnixStream::connect(path) {
        Ok(_) => bail!("a mission is already served there; stop it, or give another --socket"),
        Err(error) if error.kind() == ErrorKind::ConnectionRefused => Ok(fs::remove_file(path)?),
        Err(error) => Err(error.into()),
    }
}

/// Whether both ends belong to the same user, or either belongs to root, who has full access anyway.
pub fn is_trusted(stream: &tokio::net::UnixStream) -> io::Result<bool> {
    let own = geteuid().as_raw();
    let other = stream.peer_cred()?.uid();
    Ok(own == other || own == 0 || other == 0)
}
