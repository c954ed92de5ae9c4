//! Writes a file on its own thread, so that a slow or full disk cannot stall a mission.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::sink::Sink;
use crate::recording::OutputRecord;
use crate::text;

/// The capacity of the queue, in batches. There are about two batches per mission second.
const QUEUE_CAPACITY: usize = 160;
/// A mission that is faster than real time waits for the writer at this queue length. The rest of the queue is left
/// free in case the mission slows to real time, when it must not wait.
const WAIT_THRESHOLD: usize = 32;
/// The time between flushes. It is less than the time between snapshots, so at real time each is written on arrival.
const FLUSH_INTERVAL: Duration = Duration::from_millis(400);
const BRIEF_WAIT: Duration = Duration::from_secs(1);
const POLL_INTERVAL: Duration = Duration::from_millis(1);

/// How long a mission waits for a writer that is behind. Records that then do not fit in the queue are dropped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WriteWait {
    /// The mission never waits, because it must keep to real time.
    None,
    /// The mission is faster than real time, and may outrun the disk. It waits up to a second, but only once
    /// for a writer that is stuck.
    Brief,
    /// The mission runs as fast as possible, and waits as long as needed so that it loses no records.
    Endless,
}

struct RecordBatch {
    records: Arc<[OutputRecord]>,
    /// Whether the batch before this one was dropped.
    follows_gap: bool,
}

/// The state that the mission's thread and the writer thread share.
#[derive(Default)]
struct WriterStatus {
    /// The number of batches that are not processed yet.
    queued: AtomicUsize,
    /// Whether the last write failed.
    is_failing: AtomicBool,
}

/// The mission's end of a bounded queue to a thread that writes one file.
pub struct BackgroundWriter {
    pub path: PathBuf,
    queue: SyncSender<RecordBatch>,
    thread: JoinHandle<io::Result<()>>,
    status: Arc<WriterStatus>,
    /// Whether the writer was still behind after the last wait.
    is_stuck: bool,
    /// Whether the last batch was dropped.
    is_dropping: bool,
    has_dropped: bool,
}

impl BackgroundWriter {
    pub fn new(path: PathBuf, sink: impl Sink) -> io::Result<Self> {
        let (queue, batches) = mpsc::sync_channel(QUEUE_CAPACITY);
        let status = Arc::<WriterStatus>::default();
        let shared = status.clone();
        let thread = thread::Builder::new()
            .name("writer".into())
            .spawn(move || write_batches(sink, &batches, &shared))?;
        Ok(Self { path, queue, thread, status, is_stuck: false, is_dropping: false, has_dropped: false })
    }

    /// Queues a batch of records, or drops it if the queue is still full after `wait`.
    pub fn send(&mut self, records: Arc<[OutputRecord]>, wait: WriteWait) {
        let is_behind = || self.status.queued.load(Relaxed) >= WAIT_THRESHOLD;
        if wait == WriteWait::Endless || (wait == WriteWait::Brief && !self.is_stuck) {
            wait_while(wait, || is_behind() && !self.thread.is_finished());
        }
        self.is_stuck = is_behind();
        self.status.queued.fetch_add(1, Relaxed);
        self.is_dropping =
            self.queue.try_send(RecordBatch { records, follows_gap: self.is_dropping }).is_err();
        self.status.queued.fetch_sub(self.is_dropping.into(), Relaxed);
        self.has_dropped |= self.is_dropping;
    }

    pub fn is_losing_data(&self) -> bool {
        self.is_dropping || self.status.is_failing.load(Relaxed)
    }

    /// Closes the file, and returns a warning if it is incomplete.
    pub fn close(self, wait: WriteWait) -> Option<String> {
        drop(self.queue);
        wait_while(wait, || !self.thread.is_finished());
        let cause = match self.thread.is_finished().then(|| self.thread.join()) {
            Some(Ok(Ok(()))) if !self.has_dropped => return None,
            Some(Ok(Err(error))) => error.to_string(),
            _ => "the disk did not keep up".into(),
        };
        Some(text::incomplete_warning(&self.path, cause))
    }
}

fn wait_while(wait: WriteWait, is_busy: impl Fn() -> bool) {
    let began = Instant::now();
    while is_busy() && (wait == WriteWait::Endless || began.elapsed() < BRIEF_WAIT) {
        thread::sleep(POLL_INTERVAL);
    }
}

/// The writer thread's loop. It continues after an error, because a full disk may be cleared, and returns the
/// first error at the end.
fn write_batches(
    mut sink: impl Sink,
    batches: &Receiver<RecordBatch>,
    status: &WriterStatus,
) -> io::Result<()> {
    let mut result = Ok(());
    let mut next_flush = Instant::now();
    let mut has_unflushed = false;
    loop {
        let received = if has_unflushed {
            batches.recv_timeout(next_flush.saturating_duration_since(Instant::now()))
        } else {
            batches.recv().map_err(Into::into)
        };
        match received {
            Ok(RecordBatch { records, follows_gap }) => {
                if follows_gap {
                    sink.mark_gap();
                }
                for record in records.iter() {
                    sink.add(record);
                }
                status.queued.fetch_sub(1, Relaxed);
                has_unflushed = true;
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return result.and(sink.finish()),
        }
        if sink.is_full() || Instant::now() >= next_flush {
            next_flush = Instant::now() + FLUSH_INTERVAL;
            has_unflushed = false;
            let flushed = sink.flush();
            status.is_failing.store(flushed.is_err(), Relaxed);
            result = result.and(flushed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A sink whose `flush` blocks until the gate's sender is dropped. It reports each gap on `gaps`.
    struct GatedSink {
        gate: Receiver<()>,
        gaps: mpsc::Sender<()>,
    }

    impl Sink for GatedSink {
        fn add(&mut self, _: &OutputRecord) {}

        fn mark_gap(&mut self) {
            self.gaps.send(()).unwrap();
        }

        fn is_full(&self) -> bool {
            true
        }

        fn flush(&mut self) -> io::Result<()> {
            self.gate.recv().ok();
            Ok(())
        }
    }

    #[test]
    fn a_stuck_file_loses_records_and_is_told_so_when_it_recovers() {
        let (gate_sender, gate) = mpsc::channel();
        let (gaps, reported_gaps) = mpsc::channel();
        let mut writer = BackgroundWriter::new("f".into(), GatedSink { gate, gaps }).unwrap();
        // If every send waited its full second, this loop would take three hours.
        for _ in 0..10_000 {
            writer.send(Arc::default(), WriteWait::Brief);
        }
        assert!(writer.is_losing_data());
        drop(gate_sender);
        writer.send(Arc::default(), WriteWait::Endless);
        assert!(!writer.is_losing_data());
        assert_eq!(writer.close(WriteWait::Endless).unwrap(), "f is incomplete: the disk did not keep up");
        assert_eq!(reported_gaps.iter().count(), 1);
    }
}
