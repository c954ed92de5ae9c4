//! A console's end of the socket. It connects again by itself, and says how long it has heard nothing.

use std::convert::Infallible;
use std::path::Path;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, bail, ensure};
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::UnixStream;
use tokio::net::unix::{OwnedReadHalf, OwnedWriteHalf};
use tokio::sync::{mpsc, watch};
use tokio::time::{sleep, timeout};

use super::socket::is_trusted;
use super::{FromConsole, FromServer, PROTOCOL, line, read_line};
use crate::recording::MessageDecoder;
use crate::view::{Attachment, ControlStatus, Feed, FeedMode, Request, Snapshot};

/// Two heartbeats and a little more.
const STALE_AFTER: Duration = Duration::from_millis(2500);
/// A socket that SSH forwards can fall silent and never close.
const GIVE_UP_AFTER: Duration = Duration::from_secs(10);
const RETRY_EVERY: Duration = Duration::from_millis(500);
/// Enough for the shapes of the largest chart.
const LONGEST_LINE: u64 = 1_000_000_000;
const QUEUED_REQUESTS: usize = 64;

/// The last that was heard.
#[derive(Clone)]
struct Update {
    snapshot: Arc<Snapshot>,
    seat: ControlStatus,
    at: Instant,
    is_connected: bool,
}

impl Update {
    fn attachment(&self) -> Attachment {
        let silence = self.at.elapsed();
        let is_stale = self.snapshot.ending.is_none() && (!self.is_connected || silence >= STALE_AFTER);
        Attachment { control: self.seat, silent_for: is_stale.then_some(silence.as_secs()) }
    }
}

pub struct Client {
    heard: watch::Receiver<Update>,
    requests: mpsc::Sender<FromConsole>,
    /// What the last snapshot was made from, and the snapshot.
    shown: Option<(Arc<Snapshot>, Attachment, Arc<Snapshot>)>,
}

impl Client {
    /// Waits for the first picture. Its thread ends when the client is dropped.
    pub fn attach(path: &Path, is_read_only: bool) -> anyhow::Result<Self> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let connected = runtime.block_on(Connection::open(path, is_read_only));
        let (connection, first) =
            connected.with_context(|| format!("cannot attach to {}", path.display()))?;
        let ((publisher, heard), (requests, outbox)) =
            (watch::channel(first), mpsc::channel(QUEUED_REQUESTS));
        let path = path.to_owned();
        thread::Builder::new().name("client".into()).spawn(move || {
            runtime.block_on(async {
                tokio::select! {
                    never = keep_attached(connection, &path, is_read_only, &publisher, outbox) => match never {},
                    () = publisher.closed() => {}
                }
            })
        })?;
        Ok(Self { heard, requests, shown: None })
    }
}

impl Feed for Client {
    fn latest(&mut self) -> Option<Arc<Snapshot>> {
        let heard = self.heard.borrow().clone();
        let attachment = heard.attachment();
        self.shown.take_if(|(source, was, _)| !Arc::ptr_eq(source, &heard.snapshot) || *was != attachment);
        let (.., shown) = self.shown.get_or_insert_with(|| {
            let viewpoint = FeedMode::Attached(attachment.clone());
            (
                heard.snapshot.clone(),
                attachment,
                Arc::new(Snapshot { mode: viewpoint, ..Snapshot::clone(&heard.snapshot) }),
            )
        });
        Some(shown.clone())
    }

    /// A command given on an old picture is dropped, and never kept for later.
    fn send(&mut self, request: Request) {
        let message = match request {
            Request::Command(command) => FromConsole::Command(command),
            Request::Control(control) => FromConsole::Control(control),
            Request::Operator(edict) => FromConsole::Edict(edict),
            Request::Seek(_) => return,
        };
        if self.heard.borrow().attachment().silent_for.is_none() {
            self.requests.try_send(message).ok();
        }
    }
}

async fn keep_attached(
    mut connection: Connection,
    path: &Path,
    is_read_only: bool,
    publisher: &watch::Sender<Update>,
    mut outbox: mpsc::Receiver<FromConsole>,
) -> Infallible {
    loop {
        connection.relay(publisher, &mut outbox).await;
        publisher.send_modify(|heard| heard.is_connected = false);
        let first;
        (connection, first) = loop {
            sleep(RETRY_EVERY).await;
            if let Ok(opened) = Connection::open(path, is_read_only).await {
                break opened;
            }
        };
        while outbox.try_recv().is_ok() {}
        publisher.send_replace(first);
    }
}

struct Connection {
    listener: Listener,
    writer: OwnedWriteHalf,
}

impl Connection {
    async fn open(path: &Path, is_read_only: bool) -> anyhow::Result<(Self, Update)> {
        let stream = UnixStream::connect(path)
            .await
            .context("no mission is served there; start one with consort serve")?;
        ensure!(is_trusted(&stream)?, "the mission there is another user's");
        let (reader, mut writer) = stream.into_split();
        writer.write_all(&line(&FromConsole::Hello { protocol: PROTOCOL, is_read_only })).await?;
        let mut listener =
            Listener { reader: BufReader::new(reader), decoder: MessageDecoder::default(), snapshot: None };
        let first = listener.hear().await?;
        Ok((Self { listener, writer }, first))
    }

    /// Until the connection fails.
    async fn relay(mut self, publisher: &watch::Sender<Update>, outbox: &mut mpsc::Receiver<FromConsole>) {
        let hearing = async {
            while let Ok(heard) = self.listener.hear().await {
                publisher.send_replace(heard);
            }
        };
        // A failed write does not end the hearing: the mission's last words may be on their way.
        let telling = async {
            while let Some(request) = outbox.recv().await {
                self.writer.write_all(&line(&request)).await.ok();
            }
        };
        tokio::select! {
            () = hearing => {}
            () = telling => {}
        }
    }
}

struct Listener {
    reader: BufReader<OwnedReadHalf>,
    decoder: MessageDecoder,
    snapshot: Option<Arc<Snapshot>>,
}

impl Listener {
    /// Reads up to the next status.
    async fn hear(&mut self) -> anyhow::Result<Update> {
        loop {
            timeout(GIVE_UP_AFTER, self.reader.fill_buf()).await.context("the server does not answer")??;
            let heard = timeout(6 * GIVE_UP_AFTER, read_line(&mut self.reader, LONGEST_LINE)).await?;
            match heard.context("what is served there is not a mission")? {
                FromServer::Refusal(reason) => bail!(reason),
                FromServer::Piece(piece) => {
                    let decoded = self.decoder.decode(piece).map_err(|flaw| anyhow!(flaw))?;
                    self.snapshot = decoded.map(Arc::new).or(self.snapshot.take());
                }
                FromServer::Status { seat, playback } => {
                    let snapshot = self.snapshot.as_mut().context("the server has sent no picture")?;
                    if snapshot.playback != playback {
                        Arc::make_mut(snapshot).playback = playback;
                    }
                    return Ok(Update {
                        snapshot: snapshot.clone(),
                        seat,
                        at: Instant::now(),
                        is_connected: true,
                    });
                }
            }
        }
    }
}
