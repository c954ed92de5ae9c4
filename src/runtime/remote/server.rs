//! Serves a running mission. Each console has a task of its own and takes the newest snapshot, so none holds up another.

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

use super::seats::{ControlArbiter, MOST_CONSOLES};
use super::socket::{Socket, is_trusted};
use super::{FromConsole, FromServer, PROTOCOL, line, read_line};
use crate::recording::MessageEncoder;
use crate::runtime::Run;
use crate::runtime::run::RunMessage;
use crate::view::{Command, LogEntry, Snapshot};

/// The least time between two updates to a console, and between two requests from one.
const UPDATE_EVERY: Duration = Duration::from_millis(100);
const REQUEST_EVERY: Duration = Duration::from_millis(20);
const HEARTBEAT: Duration = Duration::from_secs(1);
const HELLO_WITHIN: Duration = Duration::from_secs(5);
const LONGEST_REQUEST: u64 = 4000;
/// A console that has not taken so many bytes in so long is detached. It will attach again if it wakes.
const SLOWEST: (usize, Duration) = (4096, Duration::from_secs(30));
/// How long consoles are given to take the mission's ending.
const FAREWELL: Duration = Duration::from_millis(500);

/// What every console's task shares.
#[derive(Clone)]
struct Served {
    snapshots: watch::Receiver<Arc<Snapshot>>,
    inbox: mpsc::Sender<RunMessage>,
    seats: watch::Sender<ControlArbiter>,
}

/// Returns when the mission has ended. It is stopped when `stop` is ready.
pub async fn serve(run: &Run, socket: &Socket, stop: impl Future<Output = ()>) -> io::Result<()> {
    socket.listener.set_nonblocking(true)?;
    let listener = UnixListener::from_std(socket.listener.try_clone()?)?;
    let mission = Served {
        snapshots: run.snapshots.clone(),
        inbox: run.inbox.clone(),
        seats: watch::Sender::default(),
    };
    let (mut consoles, mut snapshots) = (JoinSet::new(), run.snapshots.clone());
    let stopping = async {
        stop.await;
        run.inbox.send(RunMessage::Command(Command::Stop)).await.ok();
        std::future::pending().await
    };
    tokio::select! {
        never = admit(&listener, &mission, &mut consoles) => match never {},
        () = stopping => {}
        _ = snapshots.wait_for(|snapshot| snapshot.ending.is_some()) => {}
    }
    timeout(FAREWELL, async { while consoles.join_next().await.is_some() {} }).await.ok();
    // The run cannot finish while a console that has stopped reading holds its inbox.
    consoles.shutdown().await;
    Ok(())
}

async fn admit(
    listener: &UnixListener,
    mission: &Served,
    consoles: &mut JoinSet<io::Result<()>>,
) -> Infallible {
    let mut clock = interval(HEARTBEAT);
    loop {
        tokio::select! {
            accepted = listener.accept() => {
                // Those that have yet to say hello have no seat, and need a limit of their own.
                if let Ok((stream, _)) = accepted && consoles.len() < 4 * MOST_CONSOLES {
                    consoles.spawn(attend(stream, mission.clone()));
                }
                sleep(REQUEST_EVERY).await;
            }
            Some(_) = consoles.join_next() => {}
            _ = clock.tick() => mission.change_seats(|seats| seats.pass_time(Instant::now())),
        }
    }
}

async fn attend(stream: UnixStream, mission: Served) -> io::Result<()> {
    if !is_trusted(&stream)? {
        return Ok(());
    }
    let (reader, mut writer) = stream.into_split();
    let mut reader = BufReader::new(reader);
    let seated = match timeout(HELLO_WITHIN, read_line(&mut reader, LONGEST_REQUEST)).await?? {
        FromConsole::Hello { protocol: PROTOCOL, is_read_only } => {
            let number = mission.change_seats(|seats| seats.join(is_read_only));
            number.ok_or(format!("it has {MOST_CONSOLES} consoles already, which is the limit"))
        }
        _ => Err(format!("it is served by consort {}; attach with that release", env!("CARGO_PKG_VERSION"))),
    };
    let number = match seated {
        Ok(number) => number,
        Err(reason) => return send(&mut writer, &line(&FromServer::Refusal(reason))).await,
    };
    let outcome = tokio::select! {
        outcome = mission.listen(number, reader) => outcome,
        outcome = mission.tell(number, writer) => outcome,
    };
    mission.change_seats(|seats| seats.leave(number));
    outcome
}

impl Served {
    fn change_seats<T: Default>(&self, change: impl FnOnce(&mut ControlArbiter) -> T) -> T {
        let mut result = T::default();
        self.seats.send_modify(|seats| {
            result = change(seats);
            seats.notes.drain(..).for_each(|note| _ = self.inbox.try_send(RunMessage::Note(note)));
        });
        result
    }

    /// Ends at the first line that makes no sense.
    async fn listen(&self, number: u64, mut reader: BufReader<OwnedReadHalf>) -> io::Result<()> {
        loop {
            match read_line(&mut reader, LONGEST_REQUEST).await? {
                FromConsole::Command(command) if self.seats.borrow().permits(number, command) => {
                    self.inbox.try_send(RunMessage::Command(command)).ok();
                }
                FromConsole::Edict(edict) if self.seats.borrow().has_control(number) => {
                    self.inbox.try_send(RunMessage::Edict(edict)).ok();
                }
                FromConsole::Control(control) => {
                    self.change_seats(|seats| seats.request(number, control, Instant::now()))
                }
                FromConsole::Command(_) | FromConsole::Edict(_) | FromConsole::Hello { .. } => {}
            }
            sleep(REQUEST_EVERY).await;
        }
    }

    /// The seats are touched at every heartbeat, so that is the longest silence.
    async fn tell(&self, number: u64, mut writer: OwnedWriteHalf) -> io::Result<()> {
        let (mut snapshots, mut seats) = (self.snapshots.clone(), self.seats.subscribe());
        let (mut encoder, mut told) = (MessageEncoder::default(), None::<Arc<Snapshot>>);
        loop {
            let snapshot = Arc::clone(&snapshots.borrow_and_update());
            let mut lines = Vec::new();
            // A live mission's scene is made again when its first position is heard.
            let frame = |snapshot: &Snapshot| snapshot.voyage.as_ref().map(|voyage| voyage.scene.frame);
            if told.take_if(|told| frame(told) != frame(&snapshot)).is_some() {
                encoder = MessageEncoder::default();
            }
            if told.as_ref().is_none_or(|told| !Arc::ptr_eq(told, &snapshot)) {
                let mut pieces = encoder.encode(&snapshot);
                // The log must follow the scene, and come before the state.
                let state = pieces.pop();
                pieces.extend(news(&snapshot, told.as_deref()).map(Into::into).chain(state));
                lines.extend(pieces.into_iter().flat_map(|piece| line(&FromServer::Piece(piece))));
            }
            let seat = seats.borrow_and_update().seat(number, Instant::now());
            lines.extend(line(&FromServer::Status { seat, playback: snapshot.playback }));
            send(&mut writer, &lines).await?;
            if snapshot.ending.is_some() {
                return Ok(());
            }
            told = Some(snapshot);
            sleep(UPDATE_EVERY).await;
            tokio::select! {
                _ = snapshots.changed() => {}
                _ = seats.changed() => {}
            }
        }
    }
}

/// The entries that are newer than those of `told`; for a newcomer, also the transitions that the log has dropped.
fn news<'a>(snapshot: &'a Snapshot, told: Option<&Snapshot>) -> impl Iterator<Item = &'a LogEntry> {
    let log = &snapshot.log;
    let place = |sought: &Arc<LogEntry>| log.iter().position(|entry| Arc::ptr_eq(entry, sought));
    let first_new = told.and_then(|told| place(told.log.last()?)).map_or(0, |last_told| last_told + 1);
    let transitions =
        snapshot.voyage.as_ref().filter(|_| told.is_none()).map_or(&[][..], |voyage| &voyage.transitions);
    let dropped = transitions.iter().take_while(move |transition| place(transition).is_none());
    dropped.chain(&log[first_new..]).map(Arc::as_ref)
}

async fn send(writer: &mut OwnedWriteHalf, bytes: &[u8]) -> io::Result<()> {
    let (size, time) = SLOWEST;
    for part in bytes.chunks(size) {
        timeout(time, writer.write_all(part)).await??;
    }
    Ok(())
}
