//! `consort batch`: runs many missions and seeds, and reports the results.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use clap::{Args, value_parser};
use indicatif::{ProgressBar, ProgressStyle};

use super::args::OverrideArgs;
use super::atomic_file::AtomicFile;
use super::output::{ExitStatus, print_report, print_warnings};
use crate::batch::{BatchReport, BatchRunner, Campaign, JunitReport, SeedRange, Sweep};

/// The options of `consort batch`.
#[derive(Args)]
pub struct BatchOptions {
    /// Mission files, or the names of bundled missions
    #[arg(required = true, value_name = "MISSION")]
    missions: Vec<PathBuf>,
    /// Run each mission with the seeds from A to B, both included [default: the mission's own seed]
    #[arg(long, value_name = "A..B")]
    seeds: Option<SeedRange>,
    #[command(flatten)]
    settings: OverrideArgs,
    /// Try each value of a key, as in own.speed_kn=20,30; with several sweeps, every combination is run
    #[arg(long = "sweep", value_name = "KEY=VALUE,...")]
    sweeps: Vec<Sweep>,
    /// How many runs to make at a time [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    #[command(flatten)]
    results: ResultOptions,
}

/// The output options that `consort batch` and `consort merge` share.
#[derive(Args)]
pub struct ResultOptions {
    /// Print the results as one JSON object, which `consort merge` can read
    #[arg(long)]
    json: bool,
    /// Write the results as JUnit XML too
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

impl ResultOptions {
    /// Calls `make_campaign`, and writes its results. The JUnit path is checked first, since the call may take hours.
    pub fn run_and_report(
        &self,
        make_campaign: impl FnOnce() -> anyhow::Result<Campaign>,
    ) -> anyhow::Result<ExitStatus> {
        if let Some(path) = &self.junit {
            // The temporary file is dropped at once, so that an interrupted batch does not leave it behind.
            drop(AtomicFile::create(path, true)?);
        }
        let campaign = make_campaign()?;
        print_report(&BatchReport::new(&campaign), self.json)?;
        if let Some(path) = &self.junit {
            AtomicFile::create(path, true)?.with_content(JunitReport(&campaign))?.commit()?;
        }
        Ok(if campaign.passed() { ExitStatus::Success } else { ExitStatus::Failed })
    }
}

pub fn execute(options: &BatchOptions) -> anyhow::Result<ExitStatus> {
    let runner =
        BatchRunner::new(&options.missions, &options.settings.overrides, &options.sweeps, options.seeds)?;
    print_warnings(&runner.warnings);
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    options.results.run_and_report(|| run_with_progress(&runner, options.jobs.map_or(cores, usize::from)))
}

/// Runs the batch, and shows a progress bar if standard error is a terminal.
fn run_with_progress(runner: &BatchRunner, jobs: usize) -> anyhow::Result<Campaign> {
    let style = ProgressStyle::with_template("running [{wide_bar}] {pos}/{len}{msg}, {eta} left")?;
    let bar = ProgressBar::new(runner.run_count()).with_style(style.progress_chars("=> "));
    let failures = AtomicU64::new(0);
    bar.tick();
    let campaign = runner.run(jobs, |has_passed| {
        if !has_passed {
            bar.set_message(format!(", {} failed", failures.fetch_add(1, Ordering::Relaxed) + 1));
        }
        bar.inc(1);
    });
    bar.finish_and_clear();
    campaign
}
