//! `consort inspect`: detects the kind of a file, and summarises it.

mod chart;
mod recording;
mod tracks;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::Args;

use super::output::ExitStatus;
use super::track_options::TrackFileOptions;
use crate::recording::is_mcap_file;

/// How much of a file is read to detect its kind. It is enough to get past a byte-order mark and blank lines.
const HEAD_BYTES: u64 = 4096;

/// The options of `consort inspect`.
#[derive(Args)]
pub struct InspectOptions {
    /// A track file (NMEA 0183, CSV or GPX, perhaps gzipped), a chart (S-57, shapefile, GeoJSON or a folder of them) or a recording
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    track_options: TrackFileOptions,
}

pub fn execute(InspectOptions { file, json, track_options }: &InspectOptions) -> anyhow::Result<ExitStatus> {
    let name = || file.display().to_string();
    let head = read_head(file).with_context(name)?;
    if is_mcap_file(file) {
        recording::inspect(file, *json)?;
    } else if chart::is_chart(file, head) {
        chart::inspect(file, *json)?;
    } else {
        tracks::inspect(file, track_options, *json)?;
    }
    Ok(ExitStatus::Success)
}

/// Reads the first bytes of a file. A pipe can be read only once, so it is not read here and counts as a track file.
fn read_head(path: &Path) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    if path.metadata()?.is_file() {
        File::open(path)?.take(HEAD_BYTES).read_to_end(&mut head)?;
    }
    Ok(head)
}
