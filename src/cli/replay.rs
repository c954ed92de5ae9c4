//! `consort replay`

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use clap::Args;

use super::reading::Reading;
use super::run::{self, Logging};
use super::{Status, open_recording, warn};
use crate::chart::Chart;
use crate::console::{Console, Display, Exit};
use crate::formats::charts::ChartFeatures;
use crate::formats::tracks;
use crate::geometry::Metres;
use crate::mission::Mission;
use crate::recording::{RecordingCursor, has_magic};
use crate::replay::{Player, ReplaySource, TrackReplay};
use crate::runtime::Run;
use crate::session::{OutputFiles, TakeoverReplay};
use crate::text;
use crate::tick::Tick;

/// A track file gives no draught, so shallows are drawn as for a yacht.
const SAFE_DEPTH: Metres = 2.0;

#[derive(Args)]
pub struct Options {
    /// A recording, or a track file: NMEA 0183, CSV or GPX, perhaps gzipped
    file: PathBuf,
    /// A chart to show a track file on
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Mission seconds per second, at the start
    #[arg(long, value_name = "X", value_parser = run::speed, default_value = "1")]
    speed: f64,
    #[command(flatten, next_help_heading = "After taking over")]
    logging: Logging,
    #[command(flatten)]
    reading: Reading,
}

pub fn execute(options: &Options, display: Display) -> anyhow::Result<Status> {
    let name = options.file.display().to_string();
    if has_magic(&options.file) {
        let recording = open_recording(&options.file)?;
        let unused =
            options.chart.as_ref().map(|_| "a recording has its own chart, so --chart is not used".into());
        let shortcoming = recording.shortcoming().map(|cause| text::incomplete(&options.file, cause));
        let warnings = Vec::from_iter(unused.into_iter().chain(shortcoming));
        return play(RecordingCursor::new(recording), options, display, &warnings, |reel, tick| {
            Ok((reel.recording.mission()?, Some(TakeoverReplay::new(&reel.recording, tick)?)))
        });
    }
    let chart = options
        .chart
        .as_deref()
        .map(|path| read_chart(path).with_context(|| path.display().to_string()))
        .transpose()?;
    let tracks = options.reading.run(&options.file, tracks::read)?;
    let warnings = Vec::from_iter(tracks.summary.complaints().iter().map(|fault| format!("{name}: {fault}")));
    let logbook = TrackReplay::new(name.clone(), tracks, chart);
    let logbook = logbook
        .with_context(|| format!("{name}: it has no position to show; consort inspect says what it holds"))?;
    play(logbook, options, display, &warnings, |logbook, tick| Ok((logbook.mission(tick)?, None)))
}

fn read_chart(path: &Path) -> anyhow::Result<(String, Chart)> {
    Ok((path.display().to_string(), ChartFeatures::open(path, None)?.chart(SAFE_DEPTH)?))
}

/// `warnings` are given once the screen has gone.
fn play<F: ReplaySource>(
    footage: F,
    options: &Options,
    display: Display,
    warnings: &[String],
    take_over: impl Fn(&F, Tick) -> anyhow::Result<(Mission, Option<TakeoverReplay>)>,
) -> anyhow::Result<Status> {
    let mut player =
        Player::new(footage, options.speed).with_context(|| options.file.display().to_string())?;
    ensure!(Console::is_available(), "the console needs a terminal; inspect and export work without one");
    let mut console = Console::open(display)?;
    while let Exit::TakeOver(tick) = console.watch(&mut player)? {
        let started = take_over(&player.footage, tick).and_then(|(mission, prelude)| {
            let records = OutputFiles::open(&mission, options.logging.to(), None)?;
            Run::start(mission, Some(1.0), records, prelude)
        });
        match started {
            Ok(run) => {
                drop(player);
                let status = run::conclude(run, Some(console), false);
                warn(warnings);
                return status;
            }
            Err(error) => player.refuse(format!("{error:#}")),
        }
    }
    drop(console);
    warn(warnings);
    Ok(Status::Success)
}
