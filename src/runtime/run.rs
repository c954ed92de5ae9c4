//! The tokio loop that runs a mission, with the planner and the files on threads of their own.

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::{Context, anyhow};
use tokio::sync::{mpsc, watch};
use tokio::time::{Instant, sleep_until};

use super::pace::Pace;
use crate::mission::{Mission, MissionSource};
use crate::session::{LogTo, OutputFiles, RunSummary, Session, TakeoverReplay};
use crate::view::{Command, Feed, OperatorRequest, Request, Snapshot};

/// Displays are given a new snapshot at most this often.
const FRAME: Duration = Duration::from_millis(50);
/// Keys typed faster than the loop takes them are dropped beyond this many.
const INBOX: usize = 64;

pub enum RunMessage {
    Command(Command),
    Edict(OperatorRequest),
    /// Something about the operators, for the log.
    Note(String),
}

/// A mission running on its own thread.
pub struct Run {
    /// The newest picture. The channel closes when the run is finished, or breaks down.
    pub snapshots: watch::Receiver<Arc<Snapshot>>,
    /// The mission stops when the last of these is dropped.
    pub(super) inbox: mpsc::Sender<RunMessage>,
    thread: JoinHandle<anyhow::Result<RunSummary>>,
    /// What to restart from. A live mission cannot go back, and one that was taken over may not open the links it had.
    dossier: Option<MissionSource>,
}

impl Run {
    /// Starts `mission` at `speed` times real time, or as fast as it will go. A prelude always goes that fast.
    pub fn start(
        mission: Mission,
        speed: Option<f64>,
        records: OutputFiles,
        prelude: Option<TakeoverReplay>,
    ) -> anyhow::Result<Self> {
        let rush_until = prelude.as_ref().map(|prelude| prelude.until).unwrap_or_default();
        let links = mission.voyage.as_ref().map(|voyage| &voyage.links);
        let can_restart =
            links.is_none_or(|links| links.is_empty() || (!links.is_live() && prelude.is_none()));
        let dossier = can_restart.then(|| mission.source.clone());
        let mut session = Session::new(mission, records, prelude)?;
        let pace = Pace::new(speed, rush_until, session.is_live());
        let (publisher, snapshots) = watch::channel(Arc::new(session.snapshot(pace.playback())));
        let (inbox, words) = mpsc::channel(INBOX);
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
        let thread = thread::Builder::new()
            .name("engine".into())
            .spawn(move || runtime.block_on(drive(session, pace, words, publisher)))?;
        Ok(Self { snapshots, inbox, thread, dossier })
    }

    /// The same mission from its start, at the same speed. If it was recorded, it is again, in `logs/`.
    /// One that cannot restart says so in its log, and goes on.
    pub fn restart(self) -> anyhow::Result<Self> {
        let Some(dossier) = &self.dossier else {
            self.inbox
                .try_send(RunMessage::Note("not restarted: that would open the mission's links".into()))
                .ok();
            return Ok(self);
        };
        let (mission, speed) = (dossier.load()?, self.snapshots.borrow().playback.speed);
        let log = if self.finish()?.log.is_some() { LogTo::Folder } else { LogTo::Nowhere };
        let records = OutputFiles::open(&mission, log, None)?;
        Self::start(mission, speed.or(Some(1.0)), records, None)
    }

    /// Stops the mission if it is still running, and closes its files.
    pub fn finish(self) -> anyhow::Result<RunSummary> {
        drop(self.inbox);
        self.thread.join().map_err(|_| anyhow!("the engine failed"))?
    }

    /// Waits for the mission to end by itself.
    pub fn complete(mut self) -> anyhow::Result<RunSummary> {
        let ended = self.snapshots.wait_for(|snapshot| snapshot.ending.is_some());
        // If it has broken down instead, its thread has the reason.
        tokio::runtime::Builder::new_current_thread().build()?.block_on(ended).ok();
        self.finish()
    }
}

impl Feed for Run {
    fn latest(&mut self) -> Option<Arc<Snapshot>> {
        // Asked first, so that the snapshot read below is the last if the mission has gone.
        let is_gone = self.snapshots.has_changed().is_err();
        Some(Arc::clone(&self.snapshots.borrow())).filter(|latest| !is_gone || latest.ending.is_some())
    }

    fn send(&mut self, request: Request) {
        let word = match request {
            Request::Command(command) => RunMessage::Command(command),
            Request::Operator(edict) => RunMessage::Edict(edict),
            Request::Seek(_) | Request::Control(_) => return,
        };
        self.inbox.try_send(word).ok();
    }
}

async fn drive(
    mut session: Session,
    mut pace: Pace,
    mut words: mpsc::Receiver<RunMessage>,
    publisher: watch::Sender<Arc<Snapshot>>,
) -> anyhow::Result<RunSummary> {
    while session.ending().is_none() {
        let (frame_ends, awaits_origin) = (Instant::now() + FRAME, session.seek_origin()?);
        while session.can_tick() && pace.take_tick() {
            session.tick(pace.pacing());
            if session.take_break() {
                pace.pause();
            }
            if Instant::now() >= frame_ends {
                break;
            }
        }
        if session.ending().is_some() {
            break;
        }
        // A simulation waits for an overdue plan, since going on without it would change the mission.
        let overdue = !session.can_tick() && !awaits_origin;
        if pace.is_watched() {
            publisher.send_replace(Arc::new(session.snapshot(pace.playback())));
        }
        let next_tick = if awaits_origin {
            Some(frame_ends + FRAME)
        } else {
            pace.next_tick(frame_ends).filter(|_| !overdue)
        };
        tokio::select! {
            biased;
            word = words.recv() => match word.unwrap_or(RunMessage::Command(Command::Stop)) {
                RunMessage::Command(command) => {
                    pace.obey(command);
                    session.obey(command, pace.pacing());
                }
                RunMessage::Edict(edict) => session.decree(edict, pace.pacing()),
                RunMessage::Note(note) => session.note(note, pace.pacing()),
            },
            received = session.receive_plan(), if overdue => received.context("the planner failed")?,
            () = wait_until(next_tick) => {}
        }
    }
    publisher.send_replace(Arc::new(session.snapshot(pace.playback())));
    let summary = session.close(pace.pacing());
    // What broke is most worth saving once it has ended the mission.
    while let Some(word) = words.recv().await {
        match word {
            RunMessage::Edict(save @ OperatorRequest::Save(_)) => session.decree(save, pace.pacing()),
            RunMessage::Note(note) => session.note(note, pace.pacing()),
            RunMessage::Edict(_) | RunMessage::Command(_) => continue,
        }
        publisher.send_replace(Arc::new(session.snapshot(pace.playback())));
    }
    Ok(summary)
}

async fn wait_until(moment: Option<Instant>) {
    match moment {
        // The timer would round even no wait up to a millisecond.
        Some(moment) if moment <= Instant::now() => {}
        Some(moment) => sleep_until(moment).await,
        None => std::future::pending().await,
    }
}
