//! `consort run`: runs a mission, in the console or without a screen.

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::ensure;
use clap::Args;

use super::args::OverrideArgs;
use super::output::{ExitStatus, print_error, print_report, print_text, print_warnings};
use super::signals;
use crate::console::{Console, DisplayOptions, Exit, Theme};
use crate::mission::{Endpoint, Mission, MissionError, load_seeded, load_watch};
use crate::runtime::{Run, SPEED_RANGE};
use crate::session::{LogTo, OutputFiles, RunSummary};
use crate::view::directive::KeyOverride;

/// The options of `consort run`, which `consort serve` also takes.
#[derive(Args)]
pub struct RunOptions {
    /// A mission file, or the name of a bundled mission. With --source it may be left out, to only watch the traffic
    #[arg(required_unless_present = "sources")]
    mission: Option<PathBuf>,
    #[command(flatten)]
    settings: OverrideArgs,
    /// Run without a screen, as fast as possible unless --speed is given
    #[arg(long)]
    headless: bool,
    /// Print the summary as one JSON object; implies --headless
    #[arg(long)]
    pub json: bool,
    /// Write the true track of every vessel and deck agent
    #[arg(long, value_name = "FILE.csv")]
    track: Option<PathBuf>,
    /// Replace the mission's seed
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Mission seconds per second
    #[arg(long, value_name = "X", value_parser = parse_speed)]
    speed: Option<f64>,
    #[command(flatten)]
    recording: RecordingOptions,
    /// Receive NMEA 0183 from tcp://HOST:PORT, udp://[HOST]:PORT, gpsd://[HOST][:PORT] or serial:PATH[@BAUD]; repeatable
    #[arg(long = "source", value_name = "FROM", help_heading = "Live data")]
    sources: Vec<Endpoint>,
    /// Send APB, RMB and XTE to this endpoint, after the operator has armed the autopilot
    #[arg(long, value_name = "TO", help_heading = "Live data")]
    autopilot: Option<Endpoint>,
    /// Send the simulated world as NMEA and AIS to this endpoint, or to each client of listen://[HOST]:PORT
    #[arg(long, value_name = "TO", help_heading = "Live data")]
    emit: Option<Endpoint>,
}

/// The options that say where a run is recorded.
#[derive(Args)]
pub struct RecordingOptions {
    /// Record to this new file instead of logs/. A FILE.log or FILE.txt gets only the events, as text
    #[arg(long, value_name = "FILE", conflicts_with = "no_log")]
    log: Option<PathBuf>,
    /// Make no recording
    #[arg(long)]
    no_log: bool,
}

impl RecordingOptions {
    pub fn destination(&self) -> LogTo<'_> {
        match &self.log {
            Some(path) => LogTo::File(path),
            None if self.no_log => LogTo::Nowhere,
            None => LogTo::Folder,
        }
    }
}

impl RunOptions {
    /// Loads the mission. The live-data options become overrides, which are applied before those of `--set`.
    pub fn load(&self) -> Result<Mission, MissionError> {
        let mut overrides = Vec::new();
        if !self.sources.is_empty() {
            let sources = Vec::from_iter(self.sources.iter().map(Endpoint::to_string));
            overrides.push(KeyOverride::new("live.sources", sources));
        }
        if let Some(endpoint) = &self.autopilot {
            overrides.push(KeyOverride::new("autopilot.to", endpoint.to_string()));
        }
        if let Some(endpoint) = &self.emit {
            overrides.push(KeyOverride::new("emit.to", endpoint.to_string()));
        }
        overrides.extend_from_slice(&self.settings.overrides);
        match &self.mission {
            Some(mission) => load_seeded(mission, &overrides, self.seed),
            None => load_watch(&overrides, self.seed),
        }
    }

    /// Starts the mission. Without `--speed`, it runs in real time if it can be watched or has live links, and
    /// otherwise as fast as possible.
    pub fn start(&self, mut mission: Mission, can_be_watched: bool) -> anyhow::Result<Run> {
        let has_autopilot = mission.voyage.as_ref().is_some_and(|voyage| voyage.links.autopilot.is_some());
        if let Some(speed) = self.speed
            && has_autopilot
            && speed != 1.0
        {
            ensure!(
                speed > 1.0,
                "with an autopilot, --speed may not be below 1: an old fix would be treated as current"
            );
            mission
                .warnings
                .push(format!("the autopilot is sent orders {speed} times a second: for a test bench only"));
        }
        let files = OutputFiles::open(&mission, self.recording.destination(), self.track.as_deref())?;
        let is_real_time =
            can_be_watched || mission.voyage.as_ref().is_some_and(|voyage| !voyage.links.is_empty());
        Run::start(mission, self.speed.or(is_real_time.then_some(1.0)), files, None)
    }
}

pub fn parse_speed(text: &str) -> Result<f64, String> {
    text.parse().ok().filter(|speed| SPEED_RANGE.contains(speed)).ok_or(format!(
        "expected a number from {} to {}",
        SPEED_RANGE.start(),
        SPEED_RANGE.end()
    ))
}

pub fn execute(options: &RunOptions, display: DisplayOptions) -> anyhow::Result<ExitStatus> {
    let mission = options.load()?;
    let headless = options.headless || options.json;
    ensure!(
        headless || Console::is_available(),
        "the console needs a terminal; add --headless to run without one"
    );
    let console = (!headless).then(|| Console::open(display)).transpose()?;
    run_to_end(options.start(mission, !headless)?, console, options.json)
}

/// Waits until `run` ends or the operator quits, restores the terminal, and then prints the summary.
pub fn run_to_end(mut run: Run, mut console: Option<Console>, json: bool) -> anyhow::Result<ExitStatus> {
    let theme = console.as_ref().map(Console::theme);
    let watch_result = loop {
        match console.as_mut().map(|console| console.watch(&mut run)) {
            Some(Ok(Exit::Restart)) => run = run.restart()?,
            Some(exit) => break exit.map(drop),
            None => break wait_for_end(&mut run),
        }
    };
    drop(console);
    let summary = run.finish()?;
    watch_result?;
    print_summary(&summary, theme, json)
}

/// Prints the summary of a run, and returns its exit status. `theme` is given if the run had a console.
pub fn print_summary(summary: &RunSummary, theme: Option<Theme>, json: bool) -> anyhow::Result<ExitStatus> {
    if let Some(theme) = theme {
        // The theme converts the text, because the terminal may be able to show only ASCII.
        for warning in &summary.warnings {
            print_warnings(&[theme.text(warning)]);
        }
        for line in summary.to_string().lines() {
            print_text(theme.text(line) + "\n");
        }
    } else {
        print_warnings(&summary.warnings);
        print_report(summary, json)?;
    }
    if summary.expectations.passed {
        return Ok(ExitStatus::Success);
    }
    if json {
        print_error(format!("{}: {}", summary.outcome.name(), summary.reason));
    }
    Ok(ExitStatus::Failed)
}

/// Blocks until the mission ends or a stop signal arrives.
fn wait_for_end(run: &mut Run) -> anyhow::Result<()> {
    tokio::runtime::Builder::new_current_thread().enable_io().build()?.block_on(async {
        // If the output is redirected, as under nohup, the mission continues after the terminal hangs up.
        let stop = signals::stop_signal(std::io::stdout().is_terminal())?;
        tokio::select! {
            _ = run.snapshots.wait_for(|snapshot| snapshot.ending.is_some()) => {}
            () = stop => {}
        }
        Ok(())
    })
}
