//! The tokio loop that runs a session on its own thread, and the handle to that thread.

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::{Context, anyhow};
use tokio::sync::{mpsc, watch};
use tokio::time::{Instant, sleep_until};

use super::pacer::Pacer;
use crate::mission::{Mission, MissionSource};
use crate::session::{LogTo, OutputFiles, RunSummary, Session, TakeoverReplay};
use crate::view::{Feed, FeedRequest, OperatorRequest, SessionCommand, Snapshot};

/// Displays are given a new snapshot at most this often.
const FRAME_INTERVAL: Duration = Duration::from_millis(50);
/// The capacity of the queue of messages to the loop. Key presses that do not fit are dropped.
const INBOX_CAPACITY: usize = 64;

/// A message from a console or the server to a running mission.
pub enum RunMessage {
    Command(SessionCommand),
    Operator(OperatorRequest),
    /// A line for the log about the operators, such as which console has control.
    Note(String),
}

/// The handle to a mission that is running on its own thread.
pub struct Run {
    /// The newest snapshot. The channel closes when the run is finished or its thread fails.
    pub snapshots: watch::Receiver<Arc<Snapshot>>,
    /// The mission stops when this sender and all its clones are dropped.
    pub(super) inbox: mpsc::Sender<RunMessage>,
    thread: JoinHandle<anyhow::Result<RunSummary>>,
    /// The source to restart from. It is `None` for a live mission, which cannot go back in time, and for a
    /// take-over of a mission with links, which must not open them.
    restart_source: Option<MissionSource>,
}

impl Run {
    /// Starts `mission` at `speed` times real time, or with `None` as fast as possible.
    ///
    /// The recorded part of a take-over always runs as fast as possible.
    pub fn start(
        mission: Mission,
        speed: Option<f64>,
        files: OutputFiles,
        takeover: Option<TakeoverReplay>,
    ) -> anyhow::Result<Self> {
        let fast_forward_until = takeover.as_ref().map(|takeover| takeover.until).unwrap_or_default();
        let links = mission.voyage.as_ref().map(|voyage| &voyage.links);
        let can_restart =
            links.is_none_or(|links| links.is_empty() || (!links.is_live() && takeover.is_none()));
        let restart_source = can_restart.then(|| mission.source.clone());
        let mut session = Session::new(mission, files, takeover)?;
        let pacer = Pacer::new(speed, fast_forward_until, session.is_live());
        let (publisher, snapshots) = watch::channel(Arc::new(session.snapshot(pacer.playback())));
        let (inbox, messages) = mpsc::channel(INBOX_CAPACITY);
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
        let thread = thread::Builder::new()
            .name("engine".into())
            .spawn(move || runtime.block_on(run_loop(session, pacer, messages, publisher)))?;
        Ok(Self { snapshots, inbox, thread, restart_source })
    }

    /// Runs the same mission again from its start, at the same speed. A recorded run is recorded again, in `logs/`.
    ///
    /// A mission that cannot restart logs that, and continues.
    pub fn restart(self) -> anyhow::Result<Self> {
        let Some(source) = &self.restart_source else {
            self.inbox
                .try_send(RunMessage::Note("not restarted: that would open the mission's links".into()))
                .ok();
            return Ok(self);
        };
        let mission = source.load()?;
        let speed = self.snapshots.borrow().playback.speed;
        let log = if self.finish()?.log.is_some() { LogTo::Folder } else { LogTo::Nowhere };
        let files = OutputFiles::open(&mission, log, None)?;
        Self::start(mission, speed.or(Some(1.0)), files, None)
    }

    /// Stops the mission if it is still running, and closes its files.
    pub fn finish(self) -> anyhow::Result<RunSummary> {
        drop(self.inbox);
        self.thread.join().map_err(|_| anyhow!("the engine failed"))?
    }

    /// Waits for the mission to end by itself.
    pub fn wait_for_end(mut self) -> anyhow::Result<RunSummary> {
        let ended = self.snapshots.wait_for(|snapshot| snapshot.ending.is_some());
        // If the thread has failed instead, `finish` returns the reason.
        tokio::runtime::Builder::new_current_thread().build()?.block_on(ended).ok();
        self.finish()
    }
}

impl Feed for Run {
    fn latest(&mut self) -> Option<Arc<Snapshot>> {
        // This is checked first, so that if the thread has ended, the snapshot read below is its last.
        let has_thread_ended = self.snapshots.has_changed().is_err();
        Some(Arc::clone(&self.snapshots.borrow()))
            .filter(|latest| !has_thread_ended || latest.ending.is_some())
    }

    fn send(&mut self, request: FeedRequest) {
        let message = match request {
            FeedRequest::Command(command) => RunMessage::Command(command),
            FeedRequest::Operator(request) => RunMessage::Operator(request),
            FeedRequest::Seek(_) | FeedRequest::Control(_) => return,
        };
        self.inbox.try_send(message).ok();
    }
}

/// The main loop. Each pass runs the ticks that are due, for at most one frame, and publishes a snapshot. It
/// then waits for a message, an overdue plan or the next tick.
async fn run_loop(
    mut session: Session,
    mut pacer: Pacer,
    mut messages: mpsc::Receiver<RunMessage>,
    publisher: watch::Sender<Arc<Snapshot>>,
) -> anyhow::Result<RunSummary> {
    while session.ending().is_none() {
        let frame_ends = Instant::now() + FRAME_INTERVAL;
        session.poll_origin()?;
        let awaits_origin = session.awaits_origin();
        while session.can_tick() && pacer.take_tick() {
            session.tick(pacer.pacing());
            if session.take_breakpoint_hit() {
                pacer.pause();
            }
            if Instant::now() >= frame_ends {
                break;
            }
        }
        if session.ending().is_some() {
            break;
        }
        // A simulation waits for an overdue plan, because continuing without it would change the run.
        let is_plan_overdue = !session.can_tick() && !awaits_origin;
        if pacer.is_watched() {
            publisher.send_replace(Arc::new(session.snapshot(pacer.playback())));
        }
        let next_tick = if awaits_origin {
            Some(frame_ends + FRAME_INTERVAL)
        } else {
            pacer.next_tick(frame_ends).filter(|_| !is_plan_overdue)
        };
        tokio::select! {
            biased;
            message = messages.recv() => match message.unwrap_or(RunMessage::Command(SessionCommand::Stop)) {
                RunMessage::Command(command) => {
                    pacer.handle_command(command);
                    session.handle_command(command, pacer.pacing());
                }
                RunMessage::Operator(request) => session.handle_request(request, pacer.pacing()),
                RunMessage::Note(note) => session.log_note(note, pacer.pacing()),
            },
            received = session.receive_plan(), if is_plan_overdue => received.context("the planner failed")?,
            () = wait_until(next_tick) => {}
        }
    }
    publisher.send_replace(Arc::new(session.snapshot(pacer.playback())));
    let summary = session.close(pacer.pacing());
    // A mission can still be saved after its end, because a failure is what a tester most wants to keep.
    while let Some(message) = messages.recv().await {
        match message {
            RunMessage::Operator(save @ OperatorRequest::Save(_)) => {
                session.handle_request(save, pacer.pacing())
            }
            RunMessage::Note(note) => session.log_note(note, pacer.pacing()),
            RunMessage::Operator(_) | RunMessage::Command(_) => continue,
        }
        publisher.send_replace(Arc::new(session.snapshot(pacer.playback())));
    }
    Ok(summary)
}

async fn wait_until(moment: Option<Instant>) {
    match moment {
        // The timer is skipped here, because it would round a wait of zero up to a millisecond.
        Some(moment) if moment <= Instant::now() => {}
        Some(moment) => sleep_until(moment).await,
        None => std::future::pending().await,
    }
}
