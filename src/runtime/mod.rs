//! The tokio loop that runs a mission, with the planner and the files on threads of their own.

mod alarms;
mod deck_work;
mod history;
mod journal;
mod outbox;
mod pace;
mod records;
mod sailing;
mod session;
mod snapshot;
mod summary;
mod track;
mod worker;

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::{Context, anyhow};
use tokio::sync::{mpsc, watch};
use tokio::time::{Instant, sleep_until};

pub use pace::SPEEDS;
pub use records::{LogTo, Records};
pub use snapshot::*;
pub use summary::{Summary, milliseconds};
pub use worker::plan_once;

use crate::mission::Mission;
use crate::sim::{Ending, Outcome};
use pace::Pace;
use session::Session;

/// Displays are given a new snapshot at most this often.
const FRAME: Duration = Duration::from_millis(50);
/// Keys typed faster than the loop takes them are dropped beyond this many.
const COMMAND_QUEUE: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    TogglePause,
    /// Pause, and advance one second.
    Step,
    Faster,
    Slower,
    /// Quieten the alarms that are sounding.
    Acknowledge,
    Stop,
}

/// A mission running on its own thread.
pub struct Run {
    /// The newest picture. The last has an ending, and after it the channel closes.
    pub snapshots: watch::Receiver<Arc<Snapshot>>,
    commands: mpsc::Sender<Command>,
    thread: JoinHandle<anyhow::Result<Summary>>,
}

impl Run {
    /// Starts `mission` at `speed` times real time, or as fast as it will go.
    pub fn start(mission: Mission, speed: Option<f64>, records: Records) -> anyhow::Result<Self> {
        let pace = Pace::new(speed);
        let session = Session::new(mission, records)?;
        let (publisher, snapshots) = watch::channel(Arc::new(session.snapshot(pace.playback())));
        let (commands, inbox) = mpsc::channel(COMMAND_QUEUE);
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
        let thread = thread::Builder::new()
            .name("engine".into())
            .spawn(move || runtime.block_on(drive(session, pace, inbox, publisher)))?;
        Ok(Self { snapshots, commands, thread })
    }

    /// Never blocks. Once the mission has ended, commands do nothing.
    pub fn send(&self, command: Command) {
        self.commands.try_send(command).ok();
    }

    /// Stops the mission if it is still running, and closes its files.
    pub fn finish(self) -> anyhow::Result<Summary> {
        drop(self.commands);
        self.thread.join().map_err(|_| anyhow!("the engine failed"))?
    }
}

async fn drive(
    mut session: Session,
    mut pace: Pace,
    mut inbox: mpsc::Receiver<Command>,
    publisher: watch::Sender<Arc<Snapshot>>,
) -> anyhow::Result<Summary> {
    while session.ending().is_none() {
        let frame_ends = Instant::now() + FRAME;
        while session.can_tick() && pace.take_tick() {
            session.tick();
            if Instant::now() >= frame_ends {
                break;
            }
        }
        if session.ending().is_some() {
            break;
        }
        // A simulation waits for an overdue plan, since going on without it would change the mission.
        let overdue = !session.can_tick();
        if pace.is_watched() {
            publisher.send_replace(Arc::new(session.snapshot(pace.playback())));
        }
        let next_tick = pace
            .next_tick()
            .filter(|_| !overdue)
            .map(|due| if pace.is_watched() { due.max(frame_ends) } else { due });
        tokio::select! {
            biased;
            command = inbox.recv() => match command.unwrap_or(Command::Stop) {
                Command::Stop => session.end(Ending::new(Outcome::Aborted, "stopped by the operator")),
                Command::Acknowledge => session.acknowledge_alarms(),
                command => pace.obey(command),
            },
            received = session.receive_plan(), if overdue => received.context("the planner failed")?,
            () = wait_until(next_tick) => {}
        }
    }
    publisher.send_replace(Arc::new(session.snapshot(pace.playback())));
    Ok(session.close())
}

async fn wait_until(moment: Option<Instant>) {
    match moment {
        // The timer would round even no wait up to a millisecond.
        Some(moment) if moment <= Instant::now() => {}
        Some(moment) => sleep_until(moment).await,
        None => std::future::pending().await,
    }
}
