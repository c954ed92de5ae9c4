//! `consort new`

use std::io::Write;
use std::path::PathBuf;

use anyhow::Context;
use clap::Args;

use super::draft::Draft;
use super::{Status, say};
use crate::mission::STARTER;
use crate::text;

#[derive(Args)]
pub struct Options {
    /// The mission file to write
    #[arg(default_value = "mission.toml")]
    file: PathBuf,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

pub fn execute(Options { file, force }: &Options) -> anyhow::Result<Status> {
    let write = || {
        let mut draft = Draft::of(file, *force)?;
        draft.file.write_all(STARTER.as_bytes())?;
        draft.keep()
    };
    write().with_context(|| format!("cannot write {}", file.display()))?;
    say(format!("wrote {}; its comments say what to do next\n", text::printable(&file.to_string_lossy())));
    Ok(Status::Success)
}
