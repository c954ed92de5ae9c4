//! `consort merge`: joins the results of a batch that was split by seed.

use std::path::PathBuf;

use clap::Args;

use super::batch::ResultOptions;
use super::output::{ExitStatus, print_warnings};
use crate::batch;

/// The options of `consort merge`.
#[derive(Args)]
pub struct MergeOptions {
    /// Files that hold the output of `consort batch --json` for each range of seeds, in any order
    #[arg(required = true, value_name = "FILE")]
    parts: Vec<PathBuf>,
    #[command(flatten)]
    results: ResultOptions,
}

pub fn execute(options: &MergeOptions) -> anyhow::Result<ExitStatus> {
    let merged = batch::merge(&options.parts)?;
    print_warnings(&merged.warnings);
    options.results.run_and_report(|| Ok(merged.campaign))
}
