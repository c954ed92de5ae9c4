//! `consort completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Cli, Status, say};

#[derive(Args)]
pub struct Options {
    shell: Shell,
}

pub fn execute(options: &Options) -> anyhow::Result<Status> {
    // The generator panics if it cannot write, as to a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(options.shell, &mut Cli::command(), "consort", &mut script);
    say(String::from_utf8(script)?);
    Ok(Status::Success)
}
