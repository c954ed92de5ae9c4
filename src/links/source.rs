//! Reads one live source for as long as the mission lasts, and reconnects when it fails.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;

use rustix::fs::OFlags;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWriteExt};
use tokio::net::UdpSocket;
use tokio::net::unix::pipe;
use tokio::sync::mpsc;
use tokio::time::timeout;

use super::connect::{self, BackOff};
use super::status::{CLOSED_MESSAGE, LinkStatus, MAX_SILENCE, SILENT_MESSAGE};
use crate::formats::tracks::nmea::NmeaDecoder;
use crate::formats::tracks::{DecodeOptions, Decoder, Observation, RejectReason};
use crate::mission::Endpoint;

/// The most bytes that are decoded into one [`ObservationBatch`].
const BATCH_BYTES: usize = 4096;
const MAX_DATAGRAM_BYTES: usize = 65_536;
/// The command that asks gpsd to send NMEA.
const GPSD_WATCH_NMEA: &[u8] = b"?WATCH={\"enable\":true,\"nmea\":true}\n";

/// The observations from one read of a source.
pub struct ObservationBatch {
    /// The index of the source in the mission's list.
    pub source: usize,
    pub observations: Vec<Observation>,
}

/// The task of the source with this `index`. It never returns.
pub async fn run(
    index: usize,
    status: Arc<LinkStatus>,
    options: DecodeOptions,
    batches: mpsc::Sender<ObservationBatch>,
) {
    let mut back_off = BackOff::new();
    loop {
        // The decoder for a link is chosen here. Each connection gets a new one, with no state from the last.
        let Err(failure) = match status.endpoint {
            Endpoint::Serial { .. }
            | Endpoint::Tcp(_)
            | Endpoint::Udp(_)
            | Endpoint::Gpsd(_)
            | Endpoint::Listen(_) => {
                SourceReader::new(NmeaDecoder::new(options), index, &status, &batches).read().await
            }
        };
        back_off.wait_after(failure, &status).await;
    }
}

/// Reads and decodes one connection to a source.
struct SourceReader<'a, D> {
    decoder: D,
    index: usize,
    status: &'a LinkStatus,
    batches: &'a mpsc::Sender<ObservationBatch>,
    /// The number of the decoder's records that have been added to `status`.
    reported_records: u64,
    /// The number of the decoder's rejected lines that have been added to `status`.
    reported_rejects: u64,
}

impl<'a, D: Decoder> SourceReader<'a, D> {
    fn new(
        decoder: D,
        index: usize,
        status: &'a LinkStatus,
        batches: &'a mpsc::Sender<ObservationBatch>,
    ) -> Self {
        Self { decoder, index, status, batches, reported_records: 0, reported_rejects: 0 }
    }

    /// Opens the endpoint, and reads it until it fails.
    async fn read(mut self) -> io::Result<Infallible> {
        match &self.status.endpoint {
            Endpoint::Serial { path, baud } => {
                let port = connect::serial_port(path, *baud, OFlags::RDONLY)?;
                self.read_stream(pipe::Receiver::from_file_unchecked(port)?).await
            }
            Endpoint::Tcp(address) => self.read_stream(connect::tcp(address).await?).await,
            Endpoint::Gpsd(address) => {
                let mut stream = connect::tcp(address).await?;
                stream.write_all(GPSD_WATCH_NMEA).await?;
                self.read_stream(stream).await
            }
            Endpoint::Udp(address) => self.read_datagrams(UdpSocket::bind(address).await?).await,
            Endpoint::Listen(_) => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    async fn read_stream(&mut self, mut stream: impl AsyncRead + Unpin) -> io::Result<Infallible> {
        self.status.mark_connected();
        let mut buffer = vec![0; BATCH_BYTES];
        loop {
            let read = timeout(MAX_SILENCE, stream.read(&mut buffer)).await;
            let length = read.map_err(|_| io::Error::other(SILENT_MESSAGE))??;
            if length == 0 {
                return Err(io::Error::other(CLOSED_MESSAGE));
            }
            let mut observations = Vec::new();
            self.decoder.decode(&buffer[..length], &mut observations);
            self.forward(observations).await;
        }
    }

    async fn read_datagrams(&mut self, socket: UdpSocket) -> io::Result<Infallible> {
        self.status.mark_connected();
        let mut buffer = vec![0; MAX_DATAGRAM_BYTES];
        loop {
            let length = socket.recv(&mut buffer).await?;
            let datagram = &buffer[..length];
            let mut parts = datagram.chunks(BATCH_BYTES).peekable();
            while let Some(part) = parts.next() {
                let mut observations = Vec::new();
                self.decoder.decode(part, &mut observations);
                if parts.peek().is_none() {
                    self.decoder.end_datagram(datagram, &mut observations);
                }
                self.forward(observations).await;
            }
        }
    }

    /// Updates the link's counts, and sends `observations` to the mission. It waits if the queue is full.
    async fn forward(&mut self, observations: Vec<Observation>) {
        let counts = self.decoder.counts();
        // gpsd sends its own JSON messages between the sentences. They are not faults.
        let is_gpsd = matches!(self.status.endpoint, Endpoint::Gpsd(_));
        let faults =
            counts.rejects.rejected().filter(|count| !(is_gpsd && count.reason == RejectReason::NoSentence));
        let rejects: u64 = faults.map(|count| count.lines).sum();
        self.status.add_counts(counts.records - self.reported_records, rejects - self.reported_rejects);
        self.reported_records = counts.records;
        self.reported_rejects = rejects;
        if !observations.is_empty() {
            self.batches.send(ObservationBatch { source: self.index, observations }).await.ok();
        }
    }
}
