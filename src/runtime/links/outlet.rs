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

use super::gauge::Gauge;
use super::wire::{self, BackOff};
use crate::mission::Endpoint;

const MOST_LISTENERS: usize = 16;
const WRITE_WITHIN: Duration = Duration::from_secs(2);
const NOBODY: &str = "nobody has connected";

pub async fn write(gauge: Arc<Gauge>, sentences: Sender<Arc<str>>) {
    let mut back_off = BackOff::new();
    loop {
        let Err(failure) = open(&gauge, &sentences).await;
        back_off.after(failure, &gauge).await;
    }
}

async fn open(gauge: &Arc<Gauge>, sentences: &Sender<Arc<str>>) -> io::Result<Infallible> {
    match &gauge.endpoint {
        Endpoint::Serial { path, baud } => {
            let port = pipe::Sender::from_file_unchecked(wire::serial_port(path, *baud, OFlags::WRONLY)?)?;
            stream(port, gauge, sentences.subscribe()).await
        }
        Endpoint::Tcp(address) => {
            connection(wire::connect(address).await?, gauge.clone(), sentences.subscribe()).await
        }
        Endpoint::Udp(address) => datagrams(address, gauge, sentences).await,
        Endpoint::Listen(address) => listen(TcpListener::bind(address).await?, gauge, sentences).await,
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
    gauge: &Gauge,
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
    gauge: Arc<Gauge>,
    sentences: Receiver<Arc<str>>,
) -> io::Result<Infallible> {
    let ((mut reader, writer), mut nowhere) = (connection.split(), tokio::io::sink());
    tokio::select! {
        failure = stream(writer, &gauge, sentences) => failure,
        ended = tokio::io::copy(&mut reader, &mut nowhere) => ended.and(Err(io::Error::other("the other end has closed it"))),
    }
}

async fn datagrams(address: &str, gauge: &Gauge, sentences: &Sender<Arc<str>>) -> io::Result<Infallible> {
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
    gauge: &Arc<Gauge>,
    sentences: &Sender<Arc<str>>,
) -> io::Result<Infallible> {
    let mut listeners = JoinSet::new();
    loop {
        if listeners.is_empty() {
            gauge.fail(NOBODY);
        }
        tokio::select! {
            accepted = listener.accept(), if listeners.len() < MOST_LISTENERS => {
                listeners.spawn(connection(accepted?.0, gauge.clone(), sentences.subscribe()));
            }
            Some(_) = listeners.join_next() => {}
        }
    }
}
