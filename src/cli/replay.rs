//! `consort replay`: plays a recording or a track file in the console.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use clap::Args;

use super::args::open_recording;
use super::output::{ExitStatus, print_warnings};
use super::run::{self, RecordingOptions};
use super::track_options::TrackFileOptions;
use crate::chart::Chart;
use crate::console::{Console, DisplayOptions, Exit};
use crate::formats::charts::ChartFeatures;
use crate::formats::tracks;
use crate::geometry::Metres;
use crate::mission::Mission;
use crate::recording::{RecordingCursor, is_mcap_file};
use crate::replay::{Player, ReplaySource, TrackReplay};
use crate::runtime::Run;
use crate::session::{OutputFiles, TakeoverReplay};
use crate::text;
use crate::tick::Tick;

/// A track file gives no draught, so shallow water is drawn with a safe depth that suits a yacht.
const SAFE_DEPTH: Metres = 2.0;

/// The options of `consort replay`.
#[derive(Args)]
pub struct ReplayOptions {
    /// A recording, or a track file: NMEA 0183, CSV or GPX, perhaps gzipped
    file: PathBuf,
    /// A chart to show a track file on
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Mission seconds per second, at the start
    #[arg(long, value_name = "X", value_parser = run::parse_speed, default_value = "1")]
    speed: f64,
    #[command(flatten, next_help_heading = "After taking over")]
    recording: RecordingOptions,
    #[command(flatten)]
    track_options: TrackFileOptions,
}

pub fn execute(options: &ReplayOptions, display: DisplayOptions) -> anyhow::Result<ExitStatus> {
    let name = options.file.display().to_string();
    if is_mcap_file(&options.file) {
        let recording = open_recording(&options.file)?;
        let mut warnings = Vec::new();
        if options.chart.is_some() {
            warnings.push("a recording has its own chart, so --chart is not used".into());
        }
        if let Some(reason) = recording.incomplete_reason() {
            warnings.push(text::incomplete_warning(&options.file, reason));
        }
        return play(RecordingCursor::new(recording), options, display, &warnings, |cursor, tick| {
            Ok((cursor.recording.mission()?, Some(TakeoverReplay::new(&cursor.recording, tick)?)))
        });
    }
    let chart = options
        .chart
        .as_deref()
        .map(|path| read_chart(path).with_context(|| path.display().to_string()))
        .transpose()?;
    let tracks = options.track_options.read(&options.file, tracks::read)?;
    let warnings =
        Vec::from_iter(tracks.summary.all_warnings().iter().map(|fault| format!("{name}: {fault}")));
    let replay = TrackReplay::new(name.clone(), tracks, chart);
    let replay = replay
        .with_context(|| format!("{name}: it has no position to show; consort inspect says what it holds"))?;
    play(replay, options, display, &warnings, |replay, tick| Ok((replay.takeover_mission(tick)?, None)))
}

fn read_chart(path: &Path) -> anyhow::Result<(String, Chart)> {
    Ok((path.display().to_string(), ChartFeatures::open(path, None)?.into_chart(SAFE_DEPTH)?))
}

/// Plays `source` in the console. `take_over` makes the mission that continues from a tick as a simulation.
/// `warnings` are printed after the console has closed.
fn play<S: ReplaySource>(
    source: S,
    options: &ReplayOptions,
    display: DisplayOptions,
    warnings: &[String],
    take_over: impl Fn(&S, Tick) -> anyhow::Result<(Mission, Option<TakeoverReplay>)>,
) -> anyhow::Result<ExitStatus> {
    let mut player =
        Player::new(source, options.speed).with_context(|| options.file.display().to_string())?;
    ensure!(Console::is_available(), "the console needs a terminal; inspect and export work without one");
    let mut console = Console::open(display)?;
    while let Exit::TakeOver(tick) = console.watch(&mut player)? {
        let started = take_over(&player.source, tick).and_then(|(mission, takeover)| {
            let files = OutputFiles::open(&mission, options.recording.destination(), None)?;
            Run::start(mission, Some(1.0), files, takeover)
        });
        match started {
            Ok(run) => {
                drop(player);
                let status = run::run_to_end(run, Some(console), false);
                print_warnings(warnings);
                return status;
            }
            Err(error) => player.pause_with_notice(format!("{error:#}")),
        }
    }
    drop(console);
    print_warnings(warnings);
    Ok(ExitStatus::Success)
}
