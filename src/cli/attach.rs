//! `consort attach`: opens the console on a mission that `consort serve` is running.

use anyhow::ensure;
use clap::Args;

use super::output::{ExitStatus, print_text};
use super::serve::SocketOptions;
use crate::console::{Console, DisplayOptions};
use crate::runtime::remote::Client;
use crate::text;
use crate::view::{Attachment, Feed, FeedMode};

/// The options of `consort attach`.
#[derive(Args)]
pub struct AttachOptions {
    #[command(flatten)]
    socket: SocketOptions,
    /// Only watch: never take control or acknowledge an alarm
    #[arg(long)]
    read_only: bool,
}

pub fn execute(options: &AttachOptions, display: DisplayOptions) -> anyhow::Result<ExitStatus> {
    let mut client = Client::attach(&options.socket.path()?, options.read_only)?;
    ensure!(Console::is_available(), "the console needs a terminal; over SSH, give ssh -t");
    let mut console = Console::open(display)?;
    console.watch(&mut client)?;
    let theme = console.theme();
    drop(console);
    if let Some(last) = client.latest() {
        let status = match (&last.ending, &last.mode) {
            (Some(ending), _) => format!("it has ended: {}: {}", ending.outcome.name(), ending.reason),
            (_, FeedMode::Attached(Attachment { silent_for: Some(_), .. })) => {
                "the server was not responding".into()
            }
            _ if last.playback.paused => "it is paused".into(),
            _ => "it is still running".into(),
        };
        let line = format!("detached from {} at {}; {status}", last.name, text::clock(last.time()));
        print_text(theme.text(&line) + "\n");
    }
    Ok(ExitStatus::Success)
}
