//! Reads one source for as long as the mission lasts.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;

use rustix::fs::OFlags;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWriteExt};
use tokio::net::UdpSocket;
use tokio::net::unix::pipe;
use tokio::sync::mpsc;
use tokio::time::timeout;

use super::gauge::{HUNG_UP, LONGEST_SILENCE, LinkStatus, SILENT};
use super::wire::{self, BackOff};
use crate::formats::tracks::nmea::Decoder;
use crate::formats::tracks::{Dialect, Observation, RejectReason};
use crate::mission::Endpoint;

const READ_BYTES: usize = 4096;
const DATAGRAM_BYTES: usize = 65_536;
const WATCH_NMEA: &[u8] = b"?WATCH={\"enable\":true,\"nmea\":true}\n";

pub async fn read(
    index: usize,
    gauge: Arc<LinkStatus>,
    dialect: Dialect,
    reads: mpsc::Sender<(usize, Vec<Observation>)>,
) {
    let mut back_off = BackOff::new();
    loop {
        let mut reader =
            Reader { index, gauge: &gauge, reads: &reads, decoder: Decoder::new(dialect), counted: [0; 2] };
        let Err(failure) = reader.open().await;
        back_off.after(failure, &gauge).await;
    }
}

/// Of one connection.
struct Reader<'a> {
    index: usize,
    gauge: &'a LinkStatus,
    reads: &'a mpsc::Sender<(usize, Vec<Observation>)>,
    decoder: Decoder,
    /// The sentences and the rejects that the gauge has been told of.
    counted: [u64; 2],
}

impl Reader<'_> {
    async fn open(&mut self) -> io::Result<Infallible> {
        match &self.gauge.endpoint {
            Endpoint::Serial { path, baud } => {
                self.stream(pipe::Receiver::from_file_unchecked(wire::serial_port(
                    path,
                    *baud,
                    OFlags::RDONLY,
                )?)?)
                .await
            }
            Endpoint::Tcp(address) => self.stream(wire::connect(address).await?).await,
            Endpoint::Gpsd(address) => {
                let mut stream = wire::connect(address).await?;
                stream.write_all(WATCH_NMEA).await?;
                self.stream(stream).await
            }
            Endpoint::Udp(address) => self.datagrams(UdpSocket::bind(address).await?).await,
            Endpoint::Listen(_) => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    async fn stream(&mut self, mut stream: impl AsyncRead + Unpin) -> io::Result<Infallible> {
        self.gauge.connect();
        let mut bytes = vec![0; READ_BYTES];
        loop {
            let read = timeout(LONGEST_SILENCE, stream.read(&mut bytes))
                .await
                .map_err(|_| io::Error::other(SILENT))?;
            match read? {
                0 => return Err(io::Error::other(HUNG_UP)),
                length => self.decode(&bytes[..length], false).await,
            }
        }
    }

    async fn datagrams(&mut self, socket: UdpSocket) -> io::Result<Infallible> {
        self.gauge.connect();
        let mut bytes = vec![0; DATAGRAM_BYTES];
        loop {
            let length = socket.recv(&mut bytes).await?;
            // A datagram's last sentence may lack its line end, but a serial server cuts its datagrams anywhere.
            let ends_whole = matches!(bytes[..length], [.., b'*', _, _]);
            for (count, part) in (1..).zip(bytes[..length].chunks(READ_BYTES)) {
                self.decode(part, ends_whole && count * READ_BYTES >= length).await;
            }
        }
    }

    async fn decode(&mut self, bytes: &[u8], ends_line: bool) {
        let mut news = Vec::new();
        self.decoder.feed(bytes, |observation| news.push(observation));
        if ends_line {
            self.decoder.flush(|observation| news.push(observation));
        }
        let statistics = self.decoder.statistics();
        // gpsd's own remarks are JSON, and no fault.
        let is_gpsd = matches!(self.gauge.endpoint, Endpoint::Gpsd(_));
        let faults = statistics
            .tally
            .rejected()
            .filter(|count| !(is_gpsd && count.reason == RejectReason::NoSentence));
        let counts = [statistics.sentences, faults.map(|count| count.lines).sum()];
        self.gauge.count(counts[0] - self.counted[0], counts[1] - self.counted[1]);
        self.counted = counts;
        if !news.is_empty() {
            self.reads.send((self.index, news)).await.ok();
        }
    }
}
