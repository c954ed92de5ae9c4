//! A file written on its own thread, so that a slow or full disk cannot hold up a mission.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

const QUEUE: usize = 4096;
/// How long a timed mission waits at its end for a file that has stopped taking data.
const CLOSING_TIME: Duration = Duration::from_secs(1);

pub struct Outbox {
    pub path: PathBuf,
    queue: SyncSender<Vec<u8>>,
    thread: JoinHandle<io::Result<()>>,
    /// A mission that keeps no time has none to lose, and waits for the disk.
    patient: bool,
    dropped: usize,
}

impl Outbox {
    pub fn new(path: PathBuf, mut file: File, patient: bool) -> io::Result<Self> {
        let (queue, inbox) = mpsc::sync_channel::<Vec<u8>>(QUEUE);
        let thread = thread::Builder::new().name("writer".into()).spawn(move || {
            while let Ok(mut batch) = inbox.recv() {
                batch.extend(inbox.try_iter().take(QUEUE).flatten());
                file.write_all(&batch)?;
            }
            Ok(())
        })?;
        Ok(Self { path, queue, thread, patient, dropped: 0 })
    }

    pub fn write(&mut self, bytes: Vec<u8>) {
        let sent =
            if self.patient { self.queue.send(bytes).is_ok() } else { self.queue.try_send(bytes).is_ok() };
        self.dropped += usize::from(!sent);
    }

    pub fn is_losing_data(&self) -> bool {
        self.dropped > 0
    }

    /// Finishes the file, and says what went wrong with it if anything did.
    pub fn close(self) -> Option<String> {
        drop(self.queue);
        let began = Instant::now();
        while !self.patient && !self.thread.is_finished() && began.elapsed() < CLOSING_TIME {
            thread::sleep(Duration::from_millis(2));
        }
        let cause = match (self.patient || self.thread.is_finished()).then(|| self.thread.join()) {
            Some(Ok(Ok(()))) if self.dropped == 0 => return None,
            Some(Ok(Err(error))) => error.to_string(),
            _ => "the disk did not keep up".into(),
        };
        Some(format!("{} is incomplete: {cause}", self.path.display()))
    }
}
