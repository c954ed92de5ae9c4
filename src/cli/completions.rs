//! `consort completions`: prints a shell's completion script.

use clap::Args;
use clap_complete::Shell;

use super::output::{ExitStatus, print_text};

/// The options of `consort completions`.
#[derive(Args)]
pub struct CompletionsOptions {
    shell: Shell,
}

pub fn execute(options: &CompletionsOptions, mut cli: clap::Command) -> anyhow::Result<ExitStatus> {
    // The script goes to memory first, because the generator panics if a write fails, as it does on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(options.shell, &mut cli, "consort", &mut script);
    print_text(String::from_utf8(script)?);
    Ok(ExitStatus::Success)
}
