//! `consort export`: writes a recording in another format.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::Context;
use clap::Args;

use super::args::open_recording;
use super::atomic_file::AtomicFile;
use super::output::{ExitStatus, print_text, print_warnings};
use crate::recording::export::{self, ExportError, ExportFormat};
use crate::text;

/// The options of `consort export`.
#[derive(Args)]
pub struct ExportOptions {
    recording: PathBuf,
    /// The file to write: .csv, .gpx, .geojson, .svg or .log
    #[arg(long, value_name = "FILE")]
    to: PathBuf,
}

pub fn execute(ExportOptions { recording: path, to }: &ExportOptions) -> anyhow::Result<ExitStatus> {
    let cannot_write = || text::cannot_write(to);
    let format = ExportFormat::from_extension(to).with_context(|| {
        let extensions = ExportFormat::BY_EXTENSION.map(|(extension, _)| extension);
        format!("{}: its name must end in one of .{}", cannot_write(), extensions.join(", ."))
    })?;
    let recording = open_recording(path)?;
    let mut output = AtomicFile::create(to, true)?;
    let mut out = BufWriter::new(output.file.as_file_mut());
    let damage = export::write(&recording, format, &mut out).map_err(|error| {
        let context =
            if matches!(error, ExportError::Write(_)) { cannot_write() } else { path.display().to_string() };
        anyhow::Error::new(error).context(context)
    })?;
    out.flush().with_context(cannot_write)?;
    drop(out);
    output.commit()?;

    let causes = recording.incomplete_reason().into_iter().chain(damage.iter().map(ToString::to_string));
    print_warnings(&Vec::from_iter(causes.map(|cause| text::incomplete_warning(path, cause))));
    print_text(format!("wrote {}\n", text::printable(&to.display().to_string())));
    Ok(ExitStatus::Success)
}
