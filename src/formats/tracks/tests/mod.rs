//! Tests that read whole files, and the helpers that they share.

mod csv_files;
mod gpx_files;
mod limits;
mod nmea_logs;
mod quirks;
mod random_damage;
mod real_data;

use std::io::{Cursor, Write};

use super::nmea::NmeaDecoder;
use super::*;
use crate::geometry::KNOT;

fn try_read(content: impl AsRef<[u8]>, options: &ReadOptions) -> Result<LoadedTracks, TrackError> {
    read(Cursor::new(content), options, |_| {})
}

fn tracks(content: impl AsRef<[u8]>) -> LoadedTracks {
    try_read(content, &ReadOptions::default()).unwrap()
}

fn quirk(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/quirks/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Runs `decoder` over a whole stream, given in `chunks`.
fn decode_with<'a>(
    mut decoder: impl Decoder,
    chunks: impl IntoIterator<Item = &'a [u8]>,
) -> Result<(Vec<Observation>, RejectCounts), TrackError> {
    let mut observations = Vec::new();
    for chunk in chunks {
        decoder.decode(chunk, &mut observations);
    }
    let summary = decoder.finish(&mut observations)?;
    Ok((observations, summary.counts.rejects))
}

fn decode_nmea<'a>(chunks: impl IntoIterator<Item = &'a [u8]>) -> (Vec<Observation>, RejectCounts) {
    decode_with(NmeaDecoder::new(DecodeOptions::default()), chunks).unwrap()
}

/// Makes a complete NMEA line from `body`, with a correct checksum.
fn sentence(body: &str) -> String {
    let start = if body.contains("VD") { '!' } else { '$' };
    format!("{start}{body}*{:02X}\r\n", body.bytes().fold(0, |sum, byte| sum ^ byte))
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn noon() -> UtcTime {
    "2024-06-15T12:00:00Z".parse().unwrap()
}

/// The time of each fix, in seconds after [`noon`].
fn seconds(fixes: &[GeoFix]) -> Vec<f64> {
    fixes.iter().map(|fix| fix.time.since(noon())).collect()
}

fn own(tracks: &LoadedTracks) -> Vec<GeoFix> {
    tracks.own.as_ref().unwrap().track.fixes().collect()
}

fn fixes(tracks: &LoadedTracks, id: VesselId) -> Vec<GeoFix> {
    tracks.vessels.iter().find(|vessel| vessel.id == id).unwrap().track.fixes().collect()
}

fn ids(tracks: &LoadedTracks) -> Vec<VesselId> {
    tracks.vessels.iter().map(|vessel| vessel.id.clone()).collect()
}

fn knots(fix: &GeoFix) -> Option<f64> {
    fix.speed.map(|speed| (speed / KNOT * 10.0).round() / 10.0)
}

/// Each reason, with its count and its first line.
fn as_tuples(counts: impl Iterator<Item = RejectCount>) -> Vec<(RejectReason, u64, u64)> {
    counts.map(|count| (count.reason, count.lines, count.first_line)).collect()
}

#[track_caller]
fn assert_at(fix: &GeoFix, lat: f64, lon: f64) {
    assert!((fix.place.lat - lat).abs() < 2e-4 && (fix.place.lon - lon).abs() < 2e-4, "{fix:?}");
}
