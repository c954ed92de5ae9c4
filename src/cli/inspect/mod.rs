//! `consort inspect`

mod chart;
mod recording;
mod tracks;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::Args;

use super::reading::Reading;
use super::{Status, report};
use crate::recording::has_magic;

/// Enough to see past a byte-order mark and blank lines.
const HEAD_BYTES: u64 = 4096;

#[derive(Args)]
pub struct Options {
    /// A track file (NMEA 0183, CSV or GPX, perhaps gzipped), a chart (S-57, shapefile, GeoJSON or a folder of them) or a recording
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn execute(Options { file, json, reading }: &Options) -> anyhow::Result<Status> {
    let name = || file.display().to_string();
    let head = head(file).with_context(name)?;
    if has_magic(file) {
        report(&recording::Summary::of(file).with_context(name)?, *json)?;
    } else if chart::is_chart(file, head) {
        chart::inspect(file, *json)?;
    } else {
        tracks::inspect(file, reading, *json)?;
    }
    Ok(Status::Success)
}

/// Empty for a pipe, which can be read only once, and so is taken for a track file.
fn head(path: &Path) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    if path.metadata()?.is_file() {
        File::open(path)?.take(HEAD_BYTES).read_to_end(&mut head)?;
    }
    Ok(head)
}
