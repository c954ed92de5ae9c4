//! Writes to one output for as long as the mission lasts. Sentences given while the link is down are dropped.

use std::convert::Infallible;
use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::sync::Arc;
use std::time::Duration;

use rustix::fs::OFlags;
use tokio::io::{AsyncWrite, AsyncWriteExt};
use tokio::net::unix::pipe;
use tokio::net::{TcpListener, TcpStream, UdpSocket, lookup_host};
use tokio::runtime::Runtime;
use tokio::sync::broadcast::{Receiver, Sender};
use tokio::task::JoinSet;
use tokio::time::timeout;

use super::connect::{self, BackOff};
use super::status::{CLOSED_MESSAGE, LinkStatus};
use crate::mission::Endpoint;

const WRITE_TIMEOUT: Duration = Duration::from_secs(2);
const NO_CLIENT_MESSAGE: &str = "nobody has connected";

/// The mission's handle to an output link.
pub struct OutputLink {
    pub status: Arc<LinkStatus>,
    sentences: Sender<Arc<str>>,
}

impl OutputLink {
    /// Starts the link's task on `runtime`. Up to `backlog` sends can wait, and then the oldest is dropped.
    /// `max_clients` applies to a `listen://` endpoint.
    pub fn spawn(runtime: &Runtime, endpoint: &Endpoint, backlog: usize, max_clients: usize) -> Self {
        let status = Arc::new(LinkStatus::new(endpoint.clone()));
        let sentences = Sender::new(backlog);
        runtime.spawn(run(status.clone(), sentences.clone(), max_clients));
        Self { status, sentences }
    }

    /// Queues `sentences` without waiting.
    pub fn send(&self, sentences: String) {
        self.sentences.send(sentences.into()).ok();
    }
}

async fn run(status: Arc<LinkStatus>, sentences: Sender<Arc<str>>, max_clients: usize) {
    let mut back_off = BackOff::new();
    loop {
        let Err(failure) = write_until_failure(&status, &sentences, max_clients).await;
        back_off.wait_after(failure, &status).await;
    }
}

async fn write_until_failure(
    status: &Arc<LinkStatus>,
    sentences: &Sender<Arc<str>>,
    max_clients: usize,
) -> io::Result<Infallible> {
    match &status.endpoint {
        Endpoint::Serial { path, baud } => {
            let port = pipe::Sender::from_file_unchecked(connect::serial_port(path, *baud, OFlags::WRONLY)?)?;
            write_stream(port, status, sentences.subscribe()).await
        }
        Endpoint::Tcp(address) => {
            write_tcp(connect::tcp(address).await?, status.clone(), sentences.subscribe()).await
        }
        Endpoint::Udp(address) => write_datagrams(address, status, sentences).await,
        Endpoint::Listen(address) => {
            listen(TcpListener::bind(address).await?, status, sentences, max_clients).await
        }
        Endpoint::Gpsd(_) => Err(io::ErrorKind::Unsupported.into()),
    }
}

/// Waits for the next sentences. Any that were dropped because the link fell behind are skipped.
async fn next_sentences(sentences: &mut Receiver<Arc<str>>) -> Arc<str> {
    loop {
        if let Ok(sentences) = sentences.recv().await {
            return sentences;
        }
    }
}

async fn write_stream(
    mut stream: impl AsyncWrite + Unpin,
    status: &LinkStatus,
    mut sentences: Receiver<Arc<str>>,
) -> io::Result<Infallible> {
    status.mark_connected();
    loop {
        let text = next_sentences(&mut sentences).await;
        timeout(WRITE_TIMEOUT, stream.write_all(text.as_bytes()))
            .await
            .map_err(|_| io::Error::other("the other end has stopped reading"))??;
        status.add_counts(text.lines().count() as u64, 0);
    }
}

/// Writes to a TCP connection, and reads and discards its input. Reading detects a closed connection at once, and
/// stops a peer that sends data from blocking.
async fn write_tcp(
    mut connection: TcpStream,
    status: Arc<LinkStatus>,
    sentences: Receiver<Arc<str>>,
) -> io::Result<Infallible> {
    // Without this timeout, the kernel queues minutes of old orders for a peer that is gone or has stopped reading.
    #[cfg(target_os = "linux")]
    rustix::net::sockopt::set_tcp_user_timeout(&connection, WRITE_TIMEOUT.as_millis() as u32)?;
    let (mut reader, writer) = connection.split();
    let mut discard = tokio::io::sink();
    tokio::select! {
        failure = write_stream(writer, &status, sentences) => failure,
        ended = tokio::io::copy(&mut reader, &mut discard) => ended.and(Err(io::Error::other(CLOSED_MESSAGE))),
    }
}

async fn write_datagrams(
    address: &str,
    status: &LinkStatus,
    sentences: &Sender<Arc<str>>,
) -> io::Result<Infallible> {
    let to = lookup_host(address).await?.next().ok_or_else(|| io::Error::other("the host has no address"))?;
    let from: IpAddr = match to.ip() {
        loopback if loopback.is_loopback() => loopback,
        IpAddr::V4(_) => Ipv4Addr::UNSPECIFIED.into(),
        IpAddr::V6(_) => Ipv6Addr::UNSPECIFIED.into(),
    };
    let socket = UdpSocket::bind((from, 0)).await?;
    let mut sentences = sentences.subscribe();
    socket.set_broadcast(to.is_ipv4())?;
    status.mark_connected();
    loop {
        for sentence in next_sentences(&mut sentences).await.split_inclusive('\n') {
            socket.send_to(sentence.as_bytes(), to).await?;
            status.add_counts(1, 0);
        }
    }
}

async fn listen(
    listener: TcpListener,
    status: &Arc<LinkStatus>,
    sentences: &Sender<Arc<str>>,
    max_clients: usize,
) -> io::Result<Infallible> {
    let mut clients = JoinSet::new();
    loop {
        if clients.is_empty() {
            status.mark_failed(NO_CLIENT_MESSAGE);
        }
        tokio::select! {
            accepted = listener.accept() => {
                let (client, _) = accepted?;
                if clients.len() < max_clients {
                    clients.spawn(write_tcp(client, status.clone(), sentences.subscribe()));
                }
            }
            Some(_) = clients.join_next() => {}
        }
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use tokio::net::TcpSocket;
    use tokio::time::sleep;

    use super::*;

    #[tokio::test]
    async fn a_peer_that_stops_reading_fails_the_link() {
        let socket = TcpSocket::new_v4().unwrap();
        socket.set_recv_buffer_size(1).unwrap();
        socket.bind((Ipv4Addr::LOCALHOST, 0).into()).unwrap();
        let unread_listener = socket.listen(1).unwrap();
        let status =
            Arc::new(LinkStatus::new(Endpoint::Tcp(unread_listener.local_addr().unwrap().to_string())));
        let sentences = Sender::new(1);
        // The total is far less than the kernel would queue, so only the TCP timeout can fail the link.
        let keep_sending = async {
            for _ in 0..100 {
                sleep(Duration::from_millis(100)).await;
                sentences.send("x".repeat(150).into()).ok();
            }
        };
        tokio::select! {
            Err(failure) = write_until_failure(&status, &sentences, 1) => assert_eq!(failure.kind(), io::ErrorKind::TimedOut),
            () = keep_sending => panic!("the link is still up"),
        }
    }
}
