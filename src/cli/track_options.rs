//! The options of the commands that read track files, and their progress bar.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, ensure};
use clap::Args;
use encoding_rs::Encoding;
use indicatif::{ProgressBar, ProgressStyle};

use crate::formats::tracks::{DateOrder, DecodeOptions, ReadOptions, TrackError, TrackFilter, UtcTime};
use crate::geometry::GeoBounds;
use crate::text;

/// A smaller file is read too quickly to need a progress bar.
const MIN_PROGRESS_BAR_BYTES: u64 = 5_000_000;

/// The options for reading a track file, which `consort inspect` and `consort replay` share.
#[derive(Args)]
#[command(next_help_heading = "Track files")]
pub struct TrackFileOptions {
    /// How to read a date such as 01/02/2024: dmy, mdy or ymd
    #[arg(long, value_name = "ORDER")]
    date_order: Option<DateOrder>,
    /// The code page of a file that is not Unicode, such as windows-1251 or gbk
    #[arg(long, value_name = "NAME", value_parser = text::encoding_named)]
    encoding: Option<&'static Encoding>,
    /// Accept whole NMEA sentences that have no checksum
    #[arg(long)]
    allow_no_checksum: bool,
    /// Keep only the positions inside this box, in degrees
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", allow_hyphen_values = true, value_parser = parse_area)]
    area: Option<GeoBounds>,
    /// Keep nothing before this time, as in 2024-06-15T12:00 (UTC)
    #[arg(long, value_name = "TIME")]
    from: Option<UtcTime>,
    /// Keep nothing after this time
    #[arg(long, value_name = "TIME")]
    until: Option<UtcTime>,
}

impl TrackFileOptions {
    /// Reads `path` with `reader`, which is `tracks::read` or `tracks::read_summary`.
    /// A progress bar is shown if the file is large and standard error is a terminal.
    pub fn read<T>(
        &self,
        path: &Path,
        reader: impl FnOnce(File, &ReadOptions, Box<dyn FnMut(u64)>) -> Result<T, TrackError>,
    ) -> anyhow::Result<T> {
        let Self { date_order, encoding, allow_no_checksum, area, from, until } = *self;
        ensure!(from.zip(until).is_none_or(|(from, until)| from <= until), "--from is later than --until");
        let options = ReadOptions {
            decoding: DecodeOptions {
                date_order,
                encoding,
                checksum_is_optional: allow_no_checksum,
                ..DecodeOptions::default()
            },
            filter: TrackFilter { vessel: None, area, from, until },
        };
        let name = || path.display().to_string();
        let file = File::open(path).with_context(name)?;
        let length = file.metadata().with_context(name)?.len();
        let bar =
            if length < MIN_PROGRESS_BAR_BYTES { ProgressBar::hidden() } else { ProgressBar::new(length) };
        let style =
            ProgressStyle::with_template("reading [{wide_bar}] {percent:>3}% of {decimal_total_bytes}")?;
        bar.set_style(style.progress_chars("=> "));
        let progress = bar.clone();
        let result = reader(file, &options, Box::new(move |bytes| progress.set_position(bytes)));
        bar.finish_and_clear();
        let is_mission = result.is_err() && path.extension().is_some_and(|end| end == "toml");
        ensure!(
            !is_mission,
            "{}: it is not a track file; for a mission, use `consort check` or `consort run`",
            name()
        );
        result.with_context(name)
    }
}

fn parse_area(text: &str) -> Result<GeoBounds, &'static str> {
    let sides: Option<Vec<f64>> = text.split(',').map(|side| side.trim().parse().ok()).collect();
    let bounds = sides.and_then(|sides| GeoBounds::new(sides.try_into().ok()?));
    bounds.ok_or("expected west,south,east,north in degrees, enclosing an area")
}
