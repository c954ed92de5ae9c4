//! A file written on its own thread, so that a slow or full disk cannot hold up a mission.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::sink::Sink;
use crate::recording::Record;
use crate::text;

/// Batches come about twice a mission second.
const QUEUE: usize = 160;
/// A mission that can wait does so at this many, which leaves room for when it slows to real time and cannot.
const BACKLOG: usize = 32;
/// Less than the time between states, so that at real time each is written as it comes.
const FLUSH_EVERY: Duration = Duration::from_millis(400);
const BRIEF_WAIT: Duration = Duration::from_secs(1);
const GLANCE: Duration = Duration::from_millis(1);

/// How long a mission waits for a file that is behind, before it gives up some of what was to go in it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WriteWait {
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

#[derive(Default)]
struct Progress {
    queued: AtomicUsize,
    /// The last write failed.
    is_failing: AtomicBool,
}

pub struct Outbox {
    pub path: PathBuf,
    queue: SyncSender<Batch>,
    thread: JoinHandle<io::Result<()>>,
    progress: Arc<Progress>,
    /// It was behind even after the last wait.
    is_stuck: bool,
    /// The last batch was dropped.
    is_dropping: bool,
    has_dropped: bool,
}

impl Outbox {
    pub fn new(path: PathBuf, sink: impl Sink) -> io::Result<Self> {
        let (queue, batches) = mpsc::sync_channel(QUEUE);
        let progress = Arc::<Progress>::default();
        let shared = progress.clone();
        let thread =
            thread::Builder::new().name("writer".into()).spawn(move || write(sink, &batches, &shared))?;
        Ok(Self { path, queue, thread, progress, is_stuck: false, is_dropping: false, has_dropped: false })
    }

    pub fn send(&mut self, records: Arc<[Record]>, patience: WriteWait) {
        let is_behind = || self.progress.queued.load(Relaxed) >= BACKLOG;
        if patience == WriteWait::Endless || (patience == WriteWait::Brief && !self.is_stuck) {
            wait_while(patience, || is_behind() && !self.thread.is_finished());
        }
        self.is_stuck = is_behind();
        self.progress.queued.fetch_add(1, Relaxed);
        self.is_dropping = self.queue.try_send(Batch { records, follows_loss: self.is_dropping }).is_err();
        self.progress.queued.fetch_sub(self.is_dropping.into(), Relaxed);
        self.has_dropped |= self.is_dropping;
    }

    pub fn is_losing_data(&self) -> bool {
        self.is_dropping || self.progress.is_failing.load(Relaxed)
    }

    /// Finishes the file, and says what went wrong with it if anything did.
    pub fn close(self, patience: WriteWait) -> Option<String> {
        drop(self.queue);
        wait_while(patience, || !self.thread.is_finished());
        let cause = match self.thread.is_finished().then(|| self.thread.join()) {
            Some(Ok(Ok(()))) if !self.has_dropped => return None,
            Some(Ok(Err(error))) => error.to_string(),
            _ => "the disk did not keep up".into(),
        };
        Some(text::incomplete(&self.path, cause))
    }
}

fn wait_while(patience: WriteWait, is_busy: impl Fn() -> bool) {
    let began = Instant::now();
    while is_busy() && (patience == WriteWait::Endless || began.elapsed() < BRIEF_WAIT) {
        thread::sleep(GLANCE);
    }
}

/// Goes on after a failure, since a full disk may be cleared, and gives the first.
fn write(mut sink: impl Sink, batches: &Receiver<Batch>, progress: &Progress) -> io::Result<()> {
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
                progress.queued.fetch_sub(1, Relaxed);
                is_waiting = true;
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return outcome.and(sink.finish()),
        }
        if sink.is_full() || Instant::now() >= next_flush {
            (next_flush, is_waiting) = (Instant::now() + FLUSH_EVERY, false);
            let flushed = sink.flush();
            progress.is_failing.store(flushed.is_err(), Relaxed);
            outcome = outcome.and(flushed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// It flushes only while it is let, and tells of each loss.
    struct Gated(Receiver<()>, mpsc::Sender<()>);

    impl Sink for Gated {
        fn take(&mut self, _: &Record) {}

        fn miss(&mut self) {
            self.1.send(()).unwrap();
        }

        fn is_full(&self) -> bool {
            true
        }

        fn flush(&mut self) -> io::Result<()> {
            self.0.recv().ok();
            Ok(())
        }
    }

    #[test]
    fn a_stuck_file_loses_records_and_is_told_so_when_it_recovers() {
        let ((gate, gated), (losses, lost)) = (mpsc::channel(), mpsc::channel());
        let mut outbox = Outbox::new("f".into(), Gated(gated, losses)).unwrap();
        // Were each to wait its second, this would take three hours.
        (0..10_000).for_each(|_| outbox.send(Arc::default(), WriteWait::Brief));
        assert!(outbox.is_losing_data());
        drop(gate);
        outbox.send(Arc::default(), WriteWait::Endless);
        assert!(!outbox.is_losing_data());
        assert_eq!(outbox.close(WriteWait::Endless).unwrap(), "f is incomplete: the disk did not keep up");
        assert_eq!(lost.iter().count(), 1);
    }
}
