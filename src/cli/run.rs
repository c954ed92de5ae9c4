//! `consort run`

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::ensure;
use clap::Args;

use super::{Settings, Status, complain, report, say, signals, warn};
use crate::console::{Console, Display, Exit, Theme};
use crate::mission::{Endpoint, Mission, MissionError, load_seeded, load_watch};
use crate::runtime::{Run, SPEEDS};
use crate::session::{LogTo, OutputFiles, RunSummary};
use crate::view::directive::Override;

#[derive(Args)]
pub struct Options {
    /// A mission file, or the name of a bundled mission. With --source and none, it only keeps watch
    #[arg(required_unless_present = "sources")]
    mission: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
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
    #[arg(long, value_name = "X", value_parser = speed)]
    speed: Option<f64>,
    #[command(flatten)]
    logging: Logging,
    /// Hear NMEA 0183 from tcp://HOST:PORT, udp://[HOST]:PORT, gpsd://[HOST][:PORT] or serial:PATH[@BAUD]; repeatable
    #[arg(long = "source", value_name = "FROM", help_heading = "Live data")]
    sources: Vec<Endpoint>,
    /// Send APB, RMB and XTE there, once the operator has armed it
    #[arg(long, value_name = "TO", help_heading = "Live data")]
    autopilot: Option<Endpoint>,
    /// Send the simulated world as NMEA and AIS there, or to whoever connects to listen://[HOST]:PORT
    #[arg(long, value_name = "TO", help_heading = "Live data")]
    emit: Option<Endpoint>,
}

#[derive(Args)]
pub struct Logging {
    /// Record to this new file, and not to logs/. A FILE.log or FILE.txt gets only the events, as text
    #[arg(long, value_name = "FILE", conflicts_with = "no_log")]
    log: Option<PathBuf>,
    /// Make no recording
    #[arg(long)]
    no_log: bool,
}

impl Logging {
    pub fn to(&self) -> LogTo<'_> {
        match &self.log {
            Some(path) => LogTo::File(path),
            None if self.no_log => LogTo::Nowhere,
            None => LogTo::Folder,
        }
    }
}

impl Options {
    pub fn load(&self) -> Result<Mission, MissionError> {
        let sources = Vec::from_iter(self.sources.iter().map(Endpoint::to_string));
        let outputs = [("autopilot.to", &self.autopilot), ("emit.to", &self.emit)];
        let outputs =
            outputs.into_iter().filter_map(|(key, to)| Some(Override::new(key, to.as_ref()?.to_string())));
        let live = (!sources.is_empty()).then(|| Override::new("live.sources", sources));
        let overrides =
            Vec::from_iter(live.into_iter().chain(outputs).chain(self.settings.overrides.iter().cloned()));
        match &self.mission {
            Some(mission) => load_seeded(mission, &overrides, self.seed),
            None => load_watch(&overrides, self.seed),
        }
    }

    /// Unless a speed was asked for, a mission keeps real time only if it can be watched or has links.
    pub fn start(&self, mut mission: Mission, can_be_watched: bool) -> anyhow::Result<Run> {
        let steers = mission.voyage.as_ref().is_some_and(|voyage| voyage.links.autopilot.is_some());
        if let Some(speed) = self.speed.filter(|&speed| steers && speed != 1.0) {
            ensure!(
                speed > 1.0,
                "with an autopilot, --speed may not be below 1: an old fix would pass as fresh"
            );
            mission
                .warnings
                .push(format!("the autopilot is told {speed} times a second: for a test bench only"));
        }
        let records = OutputFiles::open(&mission, self.logging.to(), self.track.as_deref())?;
        let is_timed =
            can_be_watched || mission.voyage.as_ref().is_some_and(|voyage| !voyage.links.is_empty());
        Run::start(mission, self.speed.or(is_timed.then_some(1.0)), records, None)
    }
}

pub fn speed(text: &str) -> Result<f64, String> {
    text.parse().ok().filter(|speed| SPEEDS.contains(speed)).ok_or(format!(
        "expected a number from {} to {}",
        SPEEDS.start(),
        SPEEDS.end()
    ))
}

pub fn execute(options: &Options, display: Display) -> anyhow::Result<Status> {
    let mission = options.load()?;
    let headless = options.headless || options.json;
    ensure!(
        headless || Console::is_available(),
        "the console needs a terminal; add --headless to run without one"
    );
    let console = (!headless).then(|| Console::open(display)).transpose()?;
    conclude(options.start(mission, !headless)?, console, options.json)
}

/// Sees `run` to its end, and reports once the terminal has been restored.
pub fn conclude(mut run: Run, mut console: Option<Console>, json: bool) -> anyhow::Result<Status> {
    let theme = console.as_ref().map(Console::theme);
    let watched = loop {
        match console.as_mut().map(|console| console.watch(&mut run)) {
            Some(Ok(Exit::Restart)) => run = run.restart()?,
            Some(left) => break left.map(drop),
            None => break wait(&mut run),
        }
    };
    drop(console);
    let summary = run.finish()?;
    watched?;
    sum_up(&summary, theme, json)
}

/// `theme` is that of the console in which the mission was watched.
pub fn sum_up(summary: &RunSummary, theme: Option<Theme>, json: bool) -> anyhow::Result<Status> {
    if let Some(theme) = theme {
        // The terminal that could show only ASCII a moment ago still can.
        summary.warnings.iter().for_each(|warning| warn(&[theme.text(warning)]));
        summary.to_string().lines().for_each(|line| say(theme.text(line) + "\n"));
    } else {
        warn(&summary.warnings);
        report(summary, json)?;
    }
    if summary.appraisal.passed {
        return Ok(Status::Success);
    }
    if json {
        complain(format!("{}: {}", summary.outcome.name(), summary.reason));
    }
    Ok(Status::Failed)
}

/// Returns when the mission ends or a signal asks for it to.
fn wait(run: &mut Run) -> anyhow::Result<()> {
    tokio::runtime::Builder::new_current_thread().enable_io().build()?.block_on(async {
        // With its output elsewhere, as under nohup, the mission has no need of the terminal.
        let stop = signals::stop(std::io::stdout().is_terminal())?;
        tokio::select! {
            _ = run.snapshots.wait_for(|snapshot| snapshot.ending.is_some()) => {}
            () = stop => {}
        }
        Ok(())
    })
}
