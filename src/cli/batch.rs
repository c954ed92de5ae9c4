//! `consort batch`

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use clap::{Args, value_parser};
use indicatif::{ProgressBar, ProgressStyle};

use super::draft::Draft;
use super::{Settings, Status, report, warn};
use crate::batch::{Campaign, Junit, Programme, Report, Seeds, Sweep};

#[derive(Args)]
pub struct Options {
    /// Mission files, or the names of bundled missions
    #[arg(required = true, value_name = "MISSION")]
    missions: Vec<PathBuf>,
    /// Run each with the seeds from A to B, both included [default: its own seed]
    #[arg(long, value_name = "A..B")]
    seeds: Option<Seeds>,
    #[command(flatten)]
    settings: Settings,
    /// Try each value of a key, as in own.speed_kn=20,30; repeat for every combination
    #[arg(long = "sweep", value_name = "KEY=VALUE,...")]
    sweeps: Vec<Sweep>,
    /// How many runs to make at a time [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    #[command(flatten)]
    publication: Publication,
}

#[derive(Args)]
pub struct Publication {
    /// Print the results as one JSON object, which `consort merge` can read
    #[arg(long)]
    json: bool,
    /// Write the results as JUnit XML too
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

impl Publication {
    /// A file that cannot be written is refused before `campaign` is made, which may take hours.
    pub fn publish(&self, campaign: impl FnOnce() -> anyhow::Result<Campaign>) -> anyhow::Result<Status> {
        // It is dropped at once, so that an interrupted batch leaves none behind.
        self.junit.as_deref().map(|path| Draft::of(path, true)).transpose()?;
        let campaign = campaign()?;
        report(&Report::of(&campaign), self.json)?;
        if let Some(path) = &self.junit {
            Draft::of(path, true)?.with(Junit(&campaign))?.keep()?;
        }
        Ok(if campaign.passed() { Status::Success } else { Status::Failed })
    }
}

pub fn execute(options: &Options) -> anyhow::Result<Status> {
    let programme =
        Programme::new(&options.missions, &options.settings.overrides, &options.sweeps, options.seeds)?;
    warn(&programme.warnings);
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    options.publication.publish(|| run(&programme, options.jobs.map_or(cores, usize::from)))
}

/// With a progress bar, if standard error is a terminal.
fn run(programme: &Programme, jobs: usize) -> anyhow::Result<Campaign> {
    let style = ProgressStyle::with_template("running [{wide_bar}] {pos}/{len}{msg}, {eta} left")?;
    let (bar, failures) =
        (ProgressBar::new(programme.runs()).with_style(style.progress_chars("=> ")), AtomicU64::new(0));
    bar.tick();
    let campaign = programme.run(jobs, |has_passed| {
        if !has_passed {
            bar.set_message(format!(", {} failed", failures.fetch_add(1, Ordering::Relaxed) + 1));
        }
        bar.inc(1);
    });
    bar.finish_and_clear();
    campaign
}
