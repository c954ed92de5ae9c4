//! A console's end of the socket. It reconnects automatically, and reports how long the server has been silent.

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
use super::{FromConsole, FromServer, PROTOCOL_VERSION, encode_line, read_line};
use crate::recording::MessageDecoder;
use crate::view::{Attachment, ControlStatus, Feed, FeedMode, FeedRequest, Snapshot};

/// The display is marked as stale after this much silence, which is a little more than two server heartbeats.
const STALE_AFTER: Duration = Duration::from_millis(2500);
/// The client reconnects after this much silence, because a socket that SSH forwards can die without closing.
const SILENCE_TIMEOUT: Duration = Duration::from_secs(10);
const RETRY_INTERVAL: Duration = Duration::from_millis(500);
/// The longest line that is accepted from the server. It is enough for the shapes of the largest chart.
const MAX_LINE_BYTES: u64 = 1_000_000_000;
const MAX_QUEUED_REQUESTS: usize = 64;

/// The latest snapshot and status from the server.
#[derive(Clone)]
struct ServerUpdate {
    snapshot: Arc<Snapshot>,
    control: ControlStatus,
    received_at: Instant,
    is_connected: bool,
}

impl ServerUpdate {
    fn attachment(&self) -> Attachment {
        let silence = self.received_at.elapsed();
        let is_stale = self.snapshot.ending.is_none() && (!self.is_connected || silence >= STALE_AFTER);
        Attachment { control: self.control, silent_for: is_stale.then_some(silence.as_secs()) }
    }
}

/// A [`Feed`] from a mission that another process serves.
pub struct Client {
    updates: watch::Receiver<ServerUpdate>,
    requests: mpsc::Sender<FromConsole>,
    shown: Option<ShownSnapshot>,
}

/// The snapshot that was last given to the console. It is reused until either of its inputs changes.
struct ShownSnapshot {
    received: Arc<Snapshot>,
    attachment: Attachment,
    /// A copy of `received` whose mode holds `attachment`.
    snapshot: Arc<Snapshot>,
}

impl Client {
    /// Connects, and waits for the first snapshot. The client's thread ends when the client is dropped.
    pub fn attach(path: &Path, is_read_only: bool) -> anyhow::Result<Self> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let connected = runtime.block_on(Connection::open(path, is_read_only));
        let (connection, first) =
            connected.with_context(|| format!("cannot attach to {}", path.display()))?;
        let (publisher, updates) = watch::channel(first);
        let (requests, requests_to_send) = mpsc::channel(MAX_QUEUED_REQUESTS);
        let path = path.to_owned();
        thread::Builder::new().name("client".into()).spawn(move || {
            runtime.block_on(async {
                tokio::select! {
                    never = keep_attached(connection, &path, is_read_only, &publisher, requests_to_send) => match never {},
                    () = publisher.closed() => {}
                }
            })
        })?;
        Ok(Self { updates, requests, shown: None })
    }
}

impl Feed for Client {
    fn latest(&mut self) -> Option<Arc<Snapshot>> {
        let update = self.updates.borrow().clone();
        let attachment = update.attachment();
        self.shown.take_if(|shown| {
            !Arc::ptr_eq(&shown.received, &update.snapshot) || shown.attachment != attachment
        });
        let shown = self.shown.get_or_insert_with(|| {
            let mode = FeedMode::Attached(attachment.clone());
            let snapshot = Arc::new(Snapshot { mode, ..Snapshot::clone(&update.snapshot) });
            ShownSnapshot { received: update.snapshot, attachment, snapshot }
        });
        Some(shown.snapshot.clone())
    }

    /// A request made while the display is stale is dropped, and is never sent later.
    fn send(&mut self, request: FeedRequest) {
        let message = match request {
            FeedRequest::Command(command) => FromConsole::Command(command),
            FeedRequest::Control(control) => FromConsole::Control(control),
            FeedRequest::Operator(request) => FromConsole::Operator(request),
            FeedRequest::Seek(_) => return,
        };
        if self.updates.borrow().attachment().silent_for.is_none() {
            self.requests.try_send(message).ok();
        }
    }
}

/// Relays messages, and reconnects whenever the connection fails.
async fn keep_attached(
    mut connection: Connection,
    path: &Path,
    is_read_only: bool,
    publisher: &watch::Sender<ServerUpdate>,
    mut requests_to_send: mpsc::Receiver<FromConsole>,
) -> Infallible {
    loop {
        connection.relay(publisher, &mut requests_to_send).await;
        publisher.send_modify(|update| update.is_connected = false);
        let first;
        (connection, first) = loop {
            sleep(RETRY_INTERVAL).await;
            if let Ok(opened) = Connection::open(path, is_read_only).await {
                break opened;
            }
        };
        // Discard the requests that were queued for the old connection.
        while requests_to_send.try_recv().is_ok() {}
        publisher.send_replace(first);
    }
}

struct Connection {
    updates: UpdateReader,
    writer: OwnedWriteHalf,
}

impl Connection {
    async fn open(path: &Path, is_read_only: bool) -> anyhow::Result<(Self, ServerUpdate)> {
        let stream = UnixStream::connect(path)
            .await
            .context("no mission is served there; start one with consort serve")?;
        ensure!(is_trusted(&stream)?, "the mission there is another user's");
        let (reader, mut writer) = stream.into_split();
        writer
            .write_all(&encode_line(&FromConsole::Hello { protocol: PROTOCOL_VERSION, is_read_only }))
            .await?;
        let mut updates = UpdateReader {
            reader: BufReader::new(reader),
            decoder: MessageDecoder::default(),
            snapshot: None,
        };
        let first = updates.next_update().await?;
        Ok((Self { updates, writer }, first))
    }

    /// Publishes updates and sends requests until the connection fails.
    async fn relay(
        mut self,
        publisher: &watch::Sender<ServerUpdate>,
        requests_to_send: &mut mpsc::Receiver<FromConsole>,
    ) {
        let receiving = async {
            while let Ok(update) = self.updates.next_update().await {
                publisher.send_replace(update);
            }
        };
        // A failed write does not stop the reading, because the mission's last snapshot may still be on its way.
        let sending = async {
            while let Some(request) = requests_to_send.recv().await {
                self.writer.write_all(&encode_line(&request)).await.ok();
            }
        };
        tokio::select! {
            () = receiving => {}
            () = sending => {}
        }
    }
}

/// The reading half of a connection, which decodes the server's messages.
struct UpdateReader {
    reader: BufReader<OwnedReadHalf>,
    decoder: MessageDecoder,
    snapshot: Option<Arc<Snapshot>>,
}

impl UpdateReader {
    /// Reads messages up to and including the next status.
    async fn next_update(&mut self) -> anyhow::Result<ServerUpdate> {
        loop {
            timeout(SILENCE_TIMEOUT, self.reader.fill_buf())
                .await
                .context("the server does not answer")??;
            let message = timeout(6 * SILENCE_TIMEOUT, read_line(&mut self.reader, MAX_LINE_BYTES)).await?;
            match message.context("what is served there is not a mission")? {
                FromServer::Refusal(reason) => bail!(reason),
                FromServer::Stream(message) => {
                    let decoded = self.decoder.decode(message).map_err(|error| anyhow!(error))?;
                    self.snapshot = decoded.map(Arc::new).or(self.snapshot.take());
                }
                FromServer::Status { control, playback } => {
                    let snapshot = self.snapshot.as_mut().context("the server has sent no snapshot")?;
                    if snapshot.playback != playback {
                        Arc::make_mut(snapshot).playback = playback;
                    }
                    return Ok(ServerUpdate {
                        snapshot: snapshot.clone(),
                        control,
                        received_at: Instant::now(),
                        is_connected: true,
                    });
                }
            }
        }
    }
}
