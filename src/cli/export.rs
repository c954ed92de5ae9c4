//! `consort export`

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::Context;
use clap::Args;

use super::draft::Draft;
use super::{Status, open_recording, say, warn};
use crate::recording::export::{self, ExportError, Format};
use crate::text;

#[derive(Args)]
pub struct Options {
    recording: PathBuf,
    /// The file to write: .csv, .gpx, .geojson, .svg or .log
    #[arg(long, value_name = "FILE")]
    to: PathBuf,
}

pub fn execute(Options { recording: path, to }: &Options) -> anyhow::Result<Status> {
    let cannot_write = || text::cannot_write(to);
    let format = Format::of(to).with_context(|| {
        let extensions = Format::BY_EXTENSION.map(|(extension, _)| extension);
        format!("{}: its name must end in one of .{}", cannot_write(), extensions.join(", ."))
    })?;
    let recording = open_recording(path)?;
    let mut draft = Draft::of(to, true)?;
    let mut out = BufWriter::new(draft.file.as_file_mut());
    let damage = export::write(&recording, format, &mut out).map_err(|error| {
        let place =
            if matches!(error, ExportError::Write(_)) { cannot_write() } else { path.display().to_string() };
        anyhow::Error::new(error).context(place)
    })?;
    out.flush().with_context(cannot_write)?;
    drop(out);
    draft.keep()?;

    let causes = recording.shortcoming().into_iter().chain(damage.iter().map(ToString::to_string));
    warn(&Vec::from_iter(causes.map(|cause| text::incomplete(path, cause))));
    say(format!("wrote {}\n", text::printable(&to.display().to_string())));
    Ok(Status::Success)
}
