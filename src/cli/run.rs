//! `consort run`

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::ensure;
use clap::Args;
use tokio::signal::unix::{SignalKind, signal};

use super::{Source, Status, complain, report, say, warn};
use crate::console::Console;
use crate::mission::load_seeded;
use crate::runtime::{LogTo, Records, Run, SPEEDS};
use crate::sim::Outcome;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    /// Run without a screen, as fast as possible unless --speed is given
    #[arg(long)]
    headless: bool,
    /// Print the summary as one JSON object; implies --headless
    #[arg(long)]
    json: bool,
    /// Write the true track of every vessel and deck agent
    #[arg(long, value_name = "FILE.csv")]
    track: Option<PathBuf>,
    /// Replace the mission's seed
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Mission seconds per second
    #[arg(long, value_name = "X", value_parser = speed)]
    speed: Option<f64>,
    /// Write the event log here, and not to logs/
    #[arg(long, value_name = "FILE", conflicts_with = "no_log")]
    log: Option<PathBuf>,
    /// Write no event log
    #[arg(long)]
    no_log: bool,
}

fn speed(text: &str) -> Result<f64, String> {
    text.parse().ok().filter(|speed| SPEEDS.contains(speed)).ok_or(format!(
        "expected a number from {} to {}",
        SPEEDS.start(),
        SPEEDS.end()
    ))
}

pub fn execute(options: &Options, ascii: bool) -> anyhow::Result<Status> {
    let mission = load_seeded(&options.source.mission, &options.source.overrides, options.seed)?;
    let headless = options.headless || options.json;
    ensure!(
        headless || Console::is_available(),
        "the console needs a terminal; add --headless to run without one"
    );
    let log = match &options.log {
        Some(path) => LogTo::File(path),
        None if options.no_log => LogTo::Nowhere,
        None => LogTo::Folder(&mission.name),
    };
    let speed = options.speed.or((!headless).then_some(1.0));
    let records = Records::open(log, options.track.as_deref(), speed.is_none())?;
    let console = (!headless).then(|| Console::open(ascii)).transpose()?;
    conclude(Run::start(mission, speed, records)?, console, options.json)
}

/// Sees `run` to its end, and reports once the terminal has been restored.
pub fn conclude(mut run: Run, console: Option<Console>, json: bool) -> anyhow::Result<Status> {
    let theme = console.as_ref().map(Console::theme);
    let watched = match console {
        Some(mut console) => console.watch(&run),
        None => wait(&mut run),
    };
    let summary = run.finish()?;
    watched?;
    if let Some(theme) = theme {
        // The terminal that could show only ASCII a moment ago still can.
        summary.warnings.iter().for_each(|warning| warn(&[theme.text(warning)]));
        summary.to_string().lines().for_each(|line| say(theme.text(line) + "\n"));
    } else {
        warn(&summary.warnings);
        report(&summary, json)?;
    }
    if summary.outcome == Outcome::Success {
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
        let mut interrupt = signal(SignalKind::interrupt())?;
        let mut terminate = signal(SignalKind::terminate())?;
        let mut hang_up = signal(SignalKind::hangup())?;
        let on_terminal = std::io::stdout().is_terminal();
        tokio::select! {
            _ = run.snapshots.wait_for(|snapshot| snapshot.ending.is_some()) => {}
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
            // With its output elsewhere, as under nohup, the mission has no need of the terminal.
            _ = hang_up.recv(), if on_terminal => {}
        }
        Ok(())
    })
}
