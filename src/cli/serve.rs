//! `consort serve`: runs a mission without a screen, for consoles to attach to.

use std::path::PathBuf;

use clap::Args;

use super::output::{ExitStatus, print_error};
use super::{run, signals};
use crate::runtime::remote::{self, Socket};

/// The options of `consort serve`.
#[derive(Args)]
pub struct ServeOptions {
    #[command(flatten)]
    run: run::RunOptions,
    #[command(flatten)]
    socket: SocketOptions,
}

/// The socket option that `consort serve` and `consort attach` share.
#[derive(Args)]
pub struct SocketOptions {
    /// The mission's Unix socket [default: /tmp/consort-UID/socket]
    #[arg(long, value_name = "PATH")]
    socket: Option<PathBuf>,
}

impl SocketOptions {
    pub fn path(&self) -> anyhow::Result<PathBuf> {
        self.socket.clone().map_or_else(remote::default_socket, Ok)
    }
}

pub fn execute(options: &ServeOptions) -> anyhow::Result<ExitStatus> {
    let mission = options.run.load()?;
    let path = options.socket.path()?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    // SIGHUP is ignored, so that the mission continues after the user logs out.
    let stop = runtime.block_on(async { signals::stop_signal(false) })?;
    let socket = Socket::bind(&path)?;
    let announcement = format!("serving {} at {}", mission.name, path.display());
    let run = options.run.start(mission, true)?;
    print_error(announcement);
    let served = runtime.block_on(remote::serve(&run, &socket, stop));
    drop(socket);
    let summary = run.finish()?;
    served?;
    run::print_summary(&summary, None, options.run.json)
}
