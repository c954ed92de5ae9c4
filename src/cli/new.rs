//! `consort new`

use std::path::PathBuf;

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
    Draft::of(file, *force)?.with(STARTER)?.keep()?;
    say(format!("wrote {}; its comments say what to do next\n", text::printable(&file.to_string_lossy())));
    Ok(Status::Success)
}
