//! Serves a running mission. Each console has its own task, which sends the newest snapshot, so a slow
//! console delays no other.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::io::{AsyncWriteExt, BufReader};
use tokio::net::unix::{OwnedReadHalf, OwnedWriteHalf};
use tokio::net::{UnixListener, UnixStream};
use tokio::sync::{mpsc, watch};
use tokio::task::JoinSet;
use tokio::time::{interval, sleep, timeout};

use super::control::{ControlArbiter, MAX_CONSOLES};
use super::socket::{Socket, is_trusted};
use super::{FromConsole, FromServer, PROTOCOL_VERSION, encode_line, read_line};
use crate::recording::MessageEncoder;
use crate::runtime::Run;
use crate::runtime::run::RunMessage;
use crate::view::{LogEntry, SessionCommand, Snapshot};

/// The minimum time between two updates to a console.
const MIN_UPDATE_INTERVAL: Duration = Duration::from_millis(100);
/// The minimum time between two requests from a console, and between two new connections.
const MIN_REQUEST_INTERVAL: Duration = Duration::from_millis(20);
const HEARTBEAT_INTERVAL: Duration = Duration::from_secs(1);
const HELLO_TIMEOUT: Duration = Duration::from_secs(5);
const MAX_REQUEST_BYTES: u64 = 4000;
/// A console that does not accept a chunk of this size within [`WRITE_TIMEOUT`] is detached. It attaches again
/// when it recovers.
const WRITE_CHUNK_BYTES: usize = 4096;
const WRITE_TIMEOUT: Duration = Duration::from_secs(30);
/// How long consoles are given to receive the mission's last snapshot.
const SHUTDOWN_TIMEOUT: Duration = Duration::from_millis(500);

/// The handles to the mission that every console's task shares.
#[derive(Clone)]
struct ServedMission {
    snapshots: watch::Receiver<Arc<Snapshot>>,
    inbox: mpsc::Sender<RunMessage>,
    arbiter: watch::Sender<ControlArbiter>,
}

/// Serves `run` on `socket` until the mission ends. The mission is stopped when the future `stop` completes.
pub async fn serve(run: &Run, socket: &Socket, stop: impl Future<Output = ()>) -> io::Result<()> {
    socket.listener.set_nonblocking(true)?;
    let listener = UnixListener::from_std(socket.listener.try_clone()?)?;
    let mission = ServedMission {
        snapshots: run.snapshots.clone(),
        inbox: run.inbox.clone(),
        arbiter: watch::Sender::default(),
    };
    let mut consoles = JoinSet::new();
    let mut snapshots = run.snapshots.clone();
    let stopping = async {
        stop.await;
        run.inbox.send(RunMessage::Command(SessionCommand::Stop)).await.ok();
        std::future::pending().await
    };
    tokio::select! {
        never = accept_consoles(&listener, &mission, &mut consoles) => match never {},
        () = stopping => {}
        _ = snapshots.wait_for(|snapshot| snapshot.ending.is_some()) => {}
    }
    timeout(SHUTDOWN_TIMEOUT, async { while consoles.join_next().await.is_some() {} }).await.ok();
    // The run cannot finish while the task of a stalled console still holds a sender to its inbox.
    consoles.shutdown().await;
    Ok(())
}

/// Starts a task for each new connection, and updates the arbiter at each heartbeat.
async fn accept_consoles(
    listener: &UnixListener,
    mission: &ServedMission,
    consoles: &mut JoinSet<io::Result<()>>,
) -> Infallible {
    let mut heartbeat = interval(HEARTBEAT_INTERVAL);
    loop {
        tokio::select! {
            accepted = listener.accept() => {
                // The arbiter does not count connections that have not sent `Hello`, so they need their own limit.
                if let Ok((stream, _)) = accepted && consoles.len() < 4 * MAX_CONSOLES {
                    consoles.spawn(serve_console(stream, mission.clone()));
                }
                sleep(MIN_REQUEST_INTERVAL).await;
            }
            Some(_) = consoles.join_next() => {}
            _ = heartbeat.tick() => mission.update_arbiter(|arbiter| arbiter.grant_overdue_claim(Instant::now())),
        }
    }
}

/// Serves one console until its connection fails or the mission ends.
async fn serve_console(stream: UnixStream, mission: ServedMission) -> io::Result<()> {
    if !is_trusted(&stream)? {
        return Ok(());
    }
    let (reader, mut writer) = stream.into_split();
    let mut reader = BufReader::new(reader);
    let joined = match timeout(HELLO_TIMEOUT, read_line(&mut reader, MAX_REQUEST_BYTES)).await?? {
        FromConsole::Hello { protocol: PROTOCOL_VERSION, is_read_only } => {
            let number = mission.update_arbiter(|arbiter| arbiter.join(is_read_only));
            number.ok_or(format!("it has {MAX_CONSOLES} consoles already, which is the limit"))
        }
        _ => Err(format!("it is served by consort {}; attach with that release", env!("CARGO_PKG_VERSION"))),
    };
    let number = match joined {
        Ok(number) => number,
        Err(reason) => return send(&mut writer, &encode_line(&FromServer::Refusal(reason))).await,
    };
    let result = tokio::select! {
        result = mission.receive_requests(number, reader) => result,
        result = mission.send_updates(number, writer) => result,
    };
    mission.update_arbiter(|arbiter| arbiter.leave(number));
    result
}

impl ServedMission {
    /// Applies `change` to the arbiter, wakes every console's task, and sends the arbiter's notes to the log.
    fn update_arbiter<T: Default>(&self, change: impl FnOnce(&mut ControlArbiter) -> T) -> T {
        let mut result = T::default();
        self.arbiter.send_modify(|arbiter| {
            result = change(arbiter);
            for note in arbiter.notes.drain(..) {
                self.inbox.try_send(RunMessage::Note(note)).ok();
            }
        });
        result
    }

    /// Passes a console's permitted requests to the mission. Returns at the first line that cannot be read.
    async fn receive_requests(&self, number: u64, mut reader: BufReader<OwnedReadHalf>) -> io::Result<()> {
        loop {
            match read_line(&mut reader, MAX_REQUEST_BYTES).await? {
                FromConsole::Command(command) if self.arbiter.borrow().permits(number, command) => {
                    self.inbox.try_send(RunMessage::Command(command)).ok();
                }
                FromConsole::Operator(request) if self.arbiter.borrow().has_control(number) => {
                    self.inbox.try_send(RunMessage::Operator(request)).ok();
                }
                FromConsole::Control(control) => {
                    self.update_arbiter(|arbiter| arbiter.handle_request(number, control, Instant::now()))
                }
                FromConsole::Command(_) | FromConsole::Operator(_) | FromConsole::Hello { .. } => {}
            }
            sleep(MIN_REQUEST_INTERVAL).await;
        }
    }

    /// Sends each new snapshot and status to a console. The arbiter is updated at every heartbeat, so the
    /// console never waits longer than that for a message.
    async fn send_updates(&self, number: u64, mut writer: OwnedWriteHalf) -> io::Result<()> {
        let mut snapshots = self.snapshots.clone();
        let mut arbiter = self.arbiter.subscribe();
        let mut encoder = MessageEncoder::default();
        let mut last_sent: Option<Arc<Snapshot>> = None;
        loop {
            let snapshot = Arc::clone(&snapshots.borrow_and_update());
            let mut lines = Vec::new();
            // A live mission gets a new frame when its first position arrives, and the scene must be sent again.
            let frame = |snapshot: &Snapshot| snapshot.voyage.as_ref().map(|voyage| voyage.scene.frame);
            if last_sent.take_if(|last_sent| frame(last_sent) != frame(&snapshot)).is_some() {
                encoder = MessageEncoder::default();
            }
            if last_sent.as_ref().is_none_or(|last_sent| !Arc::ptr_eq(last_sent, &snapshot)) {
                let mut messages = encoder.encode(&snapshot);
                // The log entries must be sent after the scene and before the state, which is the last message.
                let state = messages.pop();
                messages
                    .extend(new_log_entries(&snapshot, last_sent.as_deref()).map(Into::into).chain(state));
                lines.extend(
                    messages.into_iter().flat_map(|message| encode_line(&FromServer::Stream(message))),
                );
            }
            let control = arbiter.borrow_and_update().status(number, Instant::now());
            lines.extend(encode_line(&FromServer::Status { control, playback: snapshot.playback }));
            send(&mut writer, &lines).await?;
            if snapshot.ending.is_some() {
                return Ok(());
            }
            last_sent = Some(snapshot);
            sleep(MIN_UPDATE_INTERVAL).await;
            tokio::select! {
                _ = snapshots.changed() => {}
                _ = arbiter.changed() => {}
            }
        }
    }
}

/// The log entries that are newer than those of `last_sent`. A new console also gets the older transitions,
/// which are no longer in the snapshot's log.
fn new_log_entries<'a>(
    snapshot: &'a Snapshot,
    last_sent: Option<&Snapshot>,
) -> impl Iterator<Item = &'a LogEntry> {
    let log = &snapshot.log;
    let index_of = |sought: &Arc<LogEntry>| log.iter().position(|entry| Arc::ptr_eq(entry, sought));
    let first_new =
        last_sent.and_then(|last_sent| index_of(last_sent.log.last()?)).map_or(0, |index| index + 1);
    let transitions = snapshot
        .voyage
        .as_ref()
        .filter(|_| last_sent.is_none())
        .map_or(&[][..], |voyage| &voyage.transitions);
    let dropped = transitions.iter().take_while(move |transition| index_of(transition).is_none());
    dropped.chain(&log[first_new..]).map(Arc::as_ref)
}

async fn send(writer: &mut OwnedWriteHalf, bytes: &[u8]) -> io::Result<()> {
    for part in bytes.chunks(WRITE_CHUNK_BYTES) {
        timeout(WRITE_TIMEOUT, writer.write_all(part)).await??;
    }
    Ok(())
}
