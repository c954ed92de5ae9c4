//! `consort inspect`

mod recording;

use std::path::PathBuf;

use anyhow::Context;
use clap::Args;

use super::{Status, report};

#[derive(Args)]
pub struct Options {
    file: PathBuf,
    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn execute(Options { file, json }: &Options) -> anyhow::Result<Status> {
    report(&recording::Summary::of(file).with_context(|| file.display().to_string())?, *json)?;
    Ok(Status::Success)
}
