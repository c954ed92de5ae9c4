//! `consort merge`

use std::path::PathBuf;

use clap::Args;

use super::batch::Publication;
use super::{Status, warn};
use crate::batch;

#[derive(Args)]
pub struct Options {
    /// What `consort batch --json` printed for each range of seeds, in any order
    #[arg(required = true, value_name = "FILE")]
    parts: Vec<PathBuf>,
    #[command(flatten)]
    publication: Publication,
}

pub fn execute(options: &Options) -> anyhow::Result<Status> {
    let (campaign, gaps) = batch::merge(&options.parts)?;
    warn(&gaps);
    options.publication.publish(|| Ok(campaign))
}
