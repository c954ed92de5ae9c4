//! Reads a whole file.

use std::io::{self, Read, Seek};

use super::collector::Collector;
use super::dates::Dates;
use super::input::Input;
use super::nmea::Decoder;
use super::{
    DateOrder, Dialect, ReadOptions, TimeBasis, TrackError, TrackFormat, TrackSummary, VesselTrack, csv, gpx,
};

/// What was kept of a file.
#[derive(Debug, Clone)]
pub struct Tracks {
    pub summary: TrackSummary,
    pub own: Option<VesselTrack>,
    /// In order of identity. Of those that share one, she who has the most fixes is first.
    pub vessels: Vec<VesselTrack>,
}

/// Reads `file`, and tells `progress` how many of its bytes have been read. It is rewound only if its dates
/// turn out to be month first, so a pipe will mostly do.
pub fn read(
    file: impl Read + Seek,
    options: &ReadOptions,
    progress: impl FnMut(u64),
) -> Result<Tracks, TrackError> {
    collect(file, options, true, progress)
}

/// [`read`], but keeps no fixes, so that a file of any size will fit.
pub fn survey(
    file: impl Read + Seek,
    options: &ReadOptions,
    progress: impl FnMut(u64),
) -> Result<TrackSummary, TrackError> {
    Ok(collect(file, options, false, progress)?.summary)
}

fn collect(
    mut file: impl Read + Seek,
    options: &ReadOptions,
    keeps_fixes: bool,
    mut progress: impl FnMut(u64),
) -> Result<Tracks, TrackError> {
    let mut dialect = options.dialect;
    loop {
        let mut collector = Collector::new(&options.filter, keeps_fixes);
        let watched = Watched { file: &mut file, bytes: 0, progress: &mut progress };
        match pass(watched, dialect, &mut collector)? {
            Dates { guess: None, .. } | Dates { order: Some(DateOrder::Dmy), .. } => {
                return collector.finish();
            }
            // With the order given, the next pass guesses nothing.
            Dates { order: Some(order), .. } if file.rewind().is_ok() => dialect.date_order = Some(order),
            Dates { guess: Some(guess), .. } => return Err(TrackError::AmbiguousDate(guess)),
        }
    }
}

fn pass(file: Watched, dialect: Dialect, collector: &mut Collector) -> Result<Dates, TrackError> {
    let mut damage = None;
    let dates = Input::open(file, dialect.encoding, &mut damage).and_then(|input| {
        collector.summary.format = input.format;
        match input.format {
            TrackFormat::Nmea => read_nmea(input, dialect, collector),
            TrackFormat::Csv => csv::read(input, dialect.date_order, collector),
            TrackFormat::Gpx => gpx::read(input.into_stream(), dialect.date_order, collector),
        }
    });
    let damage = damage.map(|error| format!("the gzip data is damaged or cut short ({error})"));
    if let (Err(TrackError::Empty), Some(damage)) = (&dates, &damage) {
        return Err(io::Error::other(damage.as_str()).into());
    }
    collector.summary.warnings.extend(damage.map(|damage| damage + "; what comes before that is read"));
    dates
}

fn read_nmea(input: Input, dialect: Dialect, collector: &mut Collector) -> Result<Dates, TrackError> {
    let mut decoder = Decoder::new(dialect);
    input.chunks(|chunk| {
        decoder.feed(chunk, |observation| collector.take(observation));
        collector.check_room()
    })?;
    decoder.finish(|observation| collector.take(observation));

    let (summary, statistics) = (&mut collector.summary, decoder.statistics());
    summary.records = statistics.sentences;
    summary.tally = statistics.tally.clone();
    let addresses = statistics.own_positions.iter();
    summary.own_positions =
        addresses.map(|(address, &count)| (address.escape_ascii().to_string(), count)).collect();
    if decoder.has_rolled_over() {
        let news =
            "the receiver's date is 1024 weeks behind another clock's (GPS week rollover), and is corrected";
        summary.warnings.push(news.into());
    }
    if summary.basis == TimeBasis::Estimated && summary.reports.with(summary.own).count > 0 {
        summary.warnings.push("it has no clock, so its times are estimated".into());
    }
    Ok(decoder.dates().clone())
}

struct Watched<'a> {
    file: &'a mut dyn Read,
    bytes: u64,
    progress: &'a mut dyn FnMut(u64),
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        self.bytes += length as u64;
        (self.progress)(self.bytes);
        Ok(length)
    }
}
