//! `consort replay`

use std::path::PathBuf;

use anyhow::{Context, ensure};
use clap::Args;

use super::run::{self, Logging};
use super::{Status, open_recording, warn};
use crate::console::{Console, Display, Exit};
use crate::runtime::{Player, Prelude, Records, Run};

#[derive(Args)]
pub struct Options {
    /// A recording
    file: PathBuf,
    /// Mission seconds per second, at the start
    #[arg(long, value_name = "X", value_parser = run::speed, default_value = "1")]
    speed: f64,
    #[command(flatten, next_help_heading = "After taking over")]
    logging: Logging,
}

pub fn execute(options: &Options, display: Display) -> anyhow::Result<Status> {
    let in_file = || options.file.display().to_string();
    let recording = open_recording(&options.file)?;
    let mut player = Player::new(&recording, options.speed).with_context(in_file)?;
    ensure!(Console::is_available(), "the console needs a terminal; inspect and export work without one");
    let mut console = Console::open(display)?;
    let Exit::TakeOver(tick) = console.watch(&mut player)? else {
        drop(console);
        warn(recording.shortcoming().map(|cause| format!("{} is incomplete: {cause}", in_file())).as_slice());
        return Ok(Status::Success);
    };
    let mission = recording.mission().with_context(in_file)?;
    let prelude = Prelude::new(&recording, tick).with_context(in_file)?;
    let records = Records::open(&mission, options.logging.to(), None)?;
    run::conclude(Run::start(mission, Some(1.0), records, Some(prelude))?, Some(console), false)
}
