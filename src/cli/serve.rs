//! `consort serve`

use std::path::PathBuf;

use clap::Args;

use super::{Status, complain, run, signals};
use crate::runtime::remote::{self, Socket};

#[derive(Args)]
#[group(skip)]
pub struct Options {
    #[command(flatten)]
    run: run::Options,
    #[command(flatten)]
    socket_path: SocketPath,
}

#[derive(Args)]
pub struct SocketPath {
    /// The mission's Unix socket [default: /tmp/consort-UID/socket]
    #[arg(long, value_name = "PATH")]
    socket: Option<PathBuf>,
}

impl SocketPath {
    pub fn path(&self) -> anyhow::Result<PathBuf> {
        self.socket.clone().map_or_else(remote::default_socket, Ok)
    }
}

pub fn execute(options: &Options) -> anyhow::Result<Status> {
    let (mission, path) = (options.run.load()?, options.socket_path.path()?);
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    // The mission outlives the login that started it.
    let stop = runtime.block_on(async { signals::stop(false) })?;
    let socket = Socket::bind(&path)?;
    let news = format!("serving {} at {}", mission.name, path.display());
    let run = options.run.start(mission, true)?;
    complain(news);
    let served = runtime.block_on(remote::serve(&run, &socket, stop));
    drop(socket);
    let summary = run.finish()?;
    served?;
    run::sum_up(&summary, None, options.run.json)
}
