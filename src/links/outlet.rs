//! Writes to one output for as long as the mission lasts. What is said while it is down is never sent.

use std::convert::Infallible;
use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::sync::Arc;
use std::time::Duration;

use rustix::fs::OFlags;
use tokio::io::{AsyncWrite, AsyncWriteExt};
use tokio::net::unix::pipe;
use tokio::net::{TcpListener, TcpStream, UdpSocket, lookup_host};
use tokio::sync::broadcast::{Receiver, Sender};
use tokio::task::JoinSet;
use tokio::time::timeout;

use super::gauge::{HUNG_UP, LinkStatus};
use super::wire::{self, BackOff};
use crate::mission::Endpoint;

const WRITE_WITHIN: Duration = Duration::from_secs(2);
const NOBODY: &str = "nobody has connected";

pub async fn write(gauge: Arc<LinkStatus>, sentences: Sender<Arc<str>>, most_listeners: usize) {
    let mut back_off = BackOff::new();
    loop {
        let Err(failure) = open(&gauge, &sentences, most_listeners).await;
        back_off.after(failure, &gauge).await;
    }
}

async fn open(
    gauge: &Arc<LinkStatus>,
    sentences: &Sender<Arc<str>>,
    most_listeners: usize,
) -> io::Result<Infallible> {
    match &gauge.endpoint {
        Endpoint::Serial { path, baud } => {
            let port = pipe::Sender::from_file_unchecked(wire::serial_port(path, *baud, OFlags::WRONLY)?)?;
            stream(port, gauge, sentences.subscribe()).await
        }
        Endpoint::Tcp(address) => {
            connection(wire::connect(address).await?, gauge.clone(), sentences.subscribe()).await
        }
        Endpoint::Udp(address) => datagrams(address, gauge, sentences).await,
        Endpoint::Listen(address) => {
            listen(TcpListener::bind(address).await?, gauge, sentences, most_listeners).await
        }
        Endpoint::Gpsd(_) => Err(io::ErrorKind::Unsupported.into()),
    }
}

/// Those that it has fallen behind on are passed over.
async fn next(sentences: &mut Receiver<Arc<str>>) -> Arc<str> {
    loop {
        if let Ok(sentences) = sentences.recv().await {
            return sentences;
        }
    }
}

async fn stream(
    mut stream: impl AsyncWrite + Unpin,
    gauge: &LinkStatus,
    mut sentences: Receiver<Arc<str>>,
) -> io::Result<Infallible> {
    gauge.connect();
    loop {
        let text = next(&mut sentences).await;
        timeout(WRITE_WITHIN, stream.write_all(text.as_bytes()))
            .await
            .map_err(|_| io::Error::other("it takes no more"))??;
        gauge.count(text.lines().count() as u64, 0);
    }
}

/// Reading shows at once that the other end has gone, and keeps one that talks from blocking.
async fn connection(
    mut connection: TcpStream,
    gauge: Arc<LinkStatus>,
    sentences: Receiver<Arc<str>>,
) -> io::Result<Infallible> {
    // Otherwise the system queues minutes of old orders for a peer that is gone or has stopped reading.
    #[cfg(target_os = "linux")]
    rustix::net::sockopt::set_tcp_user_timeout(&connection, WRITE_WITHIN.as_millis() as u32)?;
    let ((mut reader, writer), mut nowhere) = (connection.split(), tokio::io::sink());
    tokio::select! {
        failure = stream(writer, &gauge, sentences) => failure,
        ended = tokio::io::copy(&mut reader, &mut nowhere) => ended.and(Err(io::Error::other(HUNG_UP))),
    }
}

async fn datagrams(
    address: &str,
    gauge: &LinkStatus,
    sentences: &Sender<Arc<str>>,
) -> io::Result<Infallible> {
    let to = lookup_host(address).await?.next().ok_or_else(|| io::Error::other("the host has no address"))?;
    let from: IpAddr = match to.ip() {
        loopback if loopback.is_loopback() => loopback,
        IpAddr::V4(_) => Ipv4Addr::UNSPECIFIED.into(),
        IpAddr::V6(_) => Ipv6Addr::UNSPECIFIED.into(),
    };
    let (socket, mut sentences) = (UdpSocket::bind((from, 0)).await?, sentences.subscribe());
    socket.set_broadcast(to.is_ipv4())?;
    gauge.connect();
    loop {
        for sentence in next(&mut sentences).await.split_inclusive('\n') {
            socket.send_to(sentence.as_bytes(), to).await?;
            gauge.count(1, 0);
        }
    }
}

async fn listen(
    listener: TcpListener,
    gauge: &Arc<LinkStatus>,
    sentences: &Sender<Arc<str>>,
    most_listeners: usize,
) -> io::Result<Infallible> {
    let mut listeners = JoinSet::new();
    loop {
        if listeners.is_empty() {
            gauge.fail(NOBODY);
        }
        tokio::select! {
            accepted = listener.accept() => {
                let (client, _) = accepted?;
                if listeners.len() < most_listeners {
                    listeners.spawn(connection(client, gauge.clone(), sentences.subscribe()));
                }
            }
            Some(_) = listeners.join_next() => {}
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
        let deaf = socket.listen(1).unwrap();
        let gauge = Arc::new(LinkStatus::new(Endpoint::Tcp(deaf.local_addr().unwrap().to_string())));
        let sentences = Sender::new(1);
        // In all, far less than the system would queue.
        let talk = async {
            for _ in 0..100 {
                sleep(Duration::from_millis(100)).await;
                sentences.send("x".repeat(150).into()).ok();
            }
        };
        tokio::select! {
            Err(failure) = open(&gauge, &sentences, 1) => assert_eq!(failure.kind(), io::ErrorKind::TimedOut),
            () = talk => panic!("the link is still up"),
        }
    }
}
