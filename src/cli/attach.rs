//! `consort attach`

use anyhow::ensure;
use clap::Args;

use super::serve::SocketPath;
use super::{Status, say};
use crate::console::{Console, Display};
use crate::runtime::remote::Client;
use crate::text;
use crate::view::{Attachment, Feed, FeedMode};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    socket_path: SocketPath,
    /// Only watch: never take control or acknowledge an alarm
    #[arg(long)]
    read_only: bool,
}

pub fn execute(options: &Options, display: Display) -> anyhow::Result<Status> {
    let mut client = Client::attach(&options.socket_path.path()?, options.read_only)?;
    ensure!(Console::is_available(), "the console needs a terminal; over SSH, give ssh -t");
    let mut console = Console::open(display)?;
    console.watch(&mut client)?;
    let theme = console.theme();
    drop(console);
    if let Some(last) = client.latest() {
        let standing = match (&last.ending, &last.mode) {
            (Some(ending), _) => format!("it has ended: {}: {}", ending.outcome.name(), ending.reason),
            (_, FeedMode::Attached(Attachment { silent_for: Some(_), .. })) => {
                "it was not being heard".into()
            }
            _ if last.playback.paused => "it is paused".into(),
            _ => "it goes on".into(),
        };
        say(theme.text(&format!("detached from {} at {}; {standing}", last.name, text::clock(last.time())))
            + "\n");
    }
    Ok(Status::Success)
}
