//! A file written on its own thread, so that a slow or full disk cannot hold up a mission.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender, TrySendError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::sink::Sink;
use crate::recording::Record;

/// Batches come about twice a mission second.
const QUEUE: usize = 128;
/// Less than the time between states, so that at real time each is written as it comes.
const FLUSH_EVERY: Duration = Duration::from_millis(400);
const BRIEF_WAIT: Duration = Duration::from_secs(1);
const GLANCE: Duration = Duration::from_millis(1);

/// How long a mission waits for a file that is behind, before it gives up some of what was to go in it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Patience {
    /// It keeps to real time.
    None,
    /// It runs faster than real time, perhaps faster than its files can be made. It waits once for one that is stuck.
    Brief,
    /// It keeps no time, and has none to lose.
    Endless,
}

struct Batch {
    records: Arc<[Record]>,
    follows_loss: bool,
}

pub struct Outbox {
    pub path: PathBuf,
    queue: SyncSender<Batch>,
    thread: JoinHandle<io::Result<()>>,
    /// The last write failed.
    is_failing: Arc<AtomicBool>,
    /// The last batch was dropped.
    is_dropping: bool,
    has_dropped: bool,
}

impl Outbox {
    pub fn new(path: PathBuf, sink: impl Sink) -> io::Result<Self> {
        let (queue, batches) = mpsc::sync_channel(QUEUE);
        let is_failing = Arc::<AtomicBool>::default();
        let flag = is_failing.clone();
        let thread =
            thread::Builder::new().name("writer".into()).spawn(move || write(sink, &batches, &flag))?;
        Ok(Self { path, queue, thread, is_failing, is_dropping: false, has_dropped: false })
    }

    pub fn send(&mut self, records: Arc<[Record]>, patience: Patience) {
        let mut batch = Batch { records, follows_loss: self.is_dropping };
        let began = Instant::now();
        self.is_dropping = loop {
            match (self.queue.try_send(batch), patience) {
                (Err(TrySendError::Full(unsent)), Patience::Endless) => {
                    break self.queue.send(unsent).is_err();
                }
                (Err(TrySendError::Full(unsent)), Patience::Brief)
                    if !self.has_dropped && began.elapsed() < BRIEF_WAIT =>
                {
                    batch = unsent
                }
                (sent, _) => break sent.is_err(),
            }
            thread::sleep(GLANCE);
        };
        self.has_dropped |= self.is_dropping;
    }

    pub fn is_losing_data(&self) -> bool {
        self.is_dropping || self.is_failing.load(Ordering::Relaxed)
    }

    /// Finishes the file, and says what went wrong with it if anything did.
    pub fn close(self, patience: Patience) -> Option<String> {
        drop(self.queue);
        let began = Instant::now();
        while !self.thread.is_finished() && (patience == Patience::Endless || began.elapsed() < BRIEF_WAIT) {
            thread::sleep(GLANCE);
        }
        let cause = match self.thread.is_finished().then(|| self.thread.join()) {
            Some(Ok(Ok(()))) if !self.has_dropped => return None,
            Some(Ok(Err(error))) => error.to_string(),
            _ => "the disk did not keep up".into(),
        };
        Some(format!("{} is incomplete: {cause}", self.path.display()))
    }
}

/// Goes on after a failure, since a full disk may be cleared, and gives the first.
fn write(mut sink: impl Sink, batches: &Receiver<Batch>, is_failing: &AtomicBool) -> io::Result<()> {
    let (mut outcome, mut next_flush, mut is_waiting) = (Ok(()), Instant::now(), false);
    loop {
        let received = if is_waiting {
            batches.recv_timeout(next_flush.saturating_duration_since(Instant::now()))
        } else {
            batches.recv().map_err(Into::into)
        };
        match received {
            Ok(Batch { records, follows_loss }) => {
                if follows_loss {
                    sink.miss();
                }
                records.iter().for_each(|record| sink.take(record));
                is_waiting = true;
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return outcome.and(sink.finish()),
        }
        if sink.is_full() || Instant::now() >= next_flush {
            (next_flush, is_waiting) = (Instant::now() + FLUSH_EVERY, false);
            let flushed = sink.flush();
            is_failing.store(flushed.is_err(), Ordering::Relaxed);
            outcome = outcome.and(flushed);
        }
    }
}
