//! Reads a whole track file, with the decoder for its format.

use std::io::{self, Read, Seek};

use super::collector::TrackCollector;
use super::csv::CsvDecoder;
use super::dates::DateParser;
use super::decoder::DecodeSummary;
use super::input::TrackInput;
use super::nmea::NmeaDecoder;
use super::{
    DateOrder, DecodeOptions, Decoder, LoadedTracks, ReadOptions, TrackError, TrackFormat, TrackSummary, gpx,
};

/// Reads `file`, and calls `progress` with the number of bytes read so far.
///
/// The file is rewound only if its dates turn out to be month first, so a pipe usually works too.
pub fn read(
    file: impl Read + Seek,
    options: &ReadOptions,
    progress: impl FnMut(u64),
) -> Result<LoadedTracks, TrackError> {
    collect(file, options, true, progress)
}

/// Reads `file` as [`read`] does but keeps no fixes, so that a file of any size fits in memory.
pub fn read_summary(
    file: impl Read + Seek,
    options: &ReadOptions,
    progress: impl FnMut(u64),
) -> Result<TrackSummary, TrackError> {
    Ok(collect(file, options, false, progress)?.summary)
}

/// Reads `file` once, or twice if the first pass guessed the order of day and month wrongly.
fn collect(
    mut file: impl Read + Seek,
    options: &ReadOptions,
    keeps_fixes: bool,
    mut progress: impl FnMut(u64),
) -> Result<LoadedTracks, TrackError> {
    let mut decode_options = options.decoding;
    loop {
        let mut collector = TrackCollector::new(&options.filter, keeps_fixes);
        let reader = ProgressReader { file: &mut file, bytes_read: 0, progress: &mut progress };
        match read_once(reader, decode_options, &mut collector)? {
            DateParser { guess: None, .. } | DateParser { order: Some(DateOrder::Dmy), .. } => {
                return collector.finish();
            }
            // The second pass is given the order, so it makes no guess.
            DateParser { order: Some(order), .. } if file.rewind().is_ok() => {
                decode_options.date_order = Some(order);
            }
            DateParser { guess: Some(guess), .. } => return Err(TrackError::AmbiguousDate(guess)),
        }
    }
}

/// Reads `file` into `collector`, and returns what was learnt about the order of day and month.
fn read_once(
    file: ProgressReader,
    options: DecodeOptions,
    collector: &mut TrackCollector,
) -> Result<DateParser, TrackError> {
    let mut gzip_error = None;
    let dates = TrackInput::open(file, options.encoding, &mut gzip_error)
        .and_then(|input| decode_input(input, options, collector));
    if let Some(error) = gzip_error {
        let damage = format!("the gzip data is damaged or cut short ({error})");
        if let Err(TrackError::Empty) = dates {
            return Err(io::Error::other(damage).into());
        }
        collector.summary.warnings.push(damage + "; what comes before that is read");
    }
    dates
}

/// Chooses the decoder for a file, and runs it.
fn decode_input(
    input: TrackInput,
    options: DecodeOptions,
    collector: &mut TrackCollector,
) -> Result<DateParser, TrackError> {
    collector.summary.format = input.format;
    match input.format {
        TrackFormat::Nmea => run_decoder(NmeaDecoder::new(options), input, collector),
        TrackFormat::Csv => run_decoder(CsvDecoder::new(options), input, collector),
        // The GPX module says why it is not a `Decoder`.
        TrackFormat::Gpx => gpx::read(input.into_stream(), options.date_order, collector),
    }
}

fn run_decoder(
    mut decoder: impl Decoder,
    input: TrackInput,
    collector: &mut TrackCollector,
) -> Result<DateParser, TrackError> {
    input.for_each_chunk(|chunk| {
        decoder.decode(chunk, collector);
        collector.check_limit(decoder.counts().buffered_positions)
    })?;
    let DecodeSummary { counts, warnings, dates } = decoder.finish(collector)?;

    let summary = &mut collector.summary;
    summary.records = counts.records;
    summary.rejects = counts.rejects;
    for (address, count) in counts.own_positions {
        summary.own_positions.insert(address.escape_ascii().to_string(), count);
    }
    summary.warnings.extend(warnings);
    Ok(dates)
}

/// A reader that reports how many bytes have been read through it.
struct ProgressReader<'a> {
    file: &'a mut dyn Read,
    bytes_read: u64,
    progress: &'a mut dyn FnMut(u64),
}

impl Read for ProgressReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        self.bytes_read += length as u64;
        (self.progress)(self.bytes_read);
        Ok(length)
    }
}
