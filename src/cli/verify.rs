//! `consort verify`

use std::path::PathBuf;

use anyhow::Context;
use clap::Args;

use super::{Status, open_recording, say, warn};
use crate::runtime::{Verdict, verify};
use crate::text;

#[derive(Args)]
pub struct Options {
    recording: PathBuf,
}

pub fn execute(options: &Options) -> anyhow::Result<Status> {
    let (recording, name) = (open_recording(&options.recording)?, options.recording.display());
    warn(recording.shortcoming().map(|cause| text::incomplete(&options.recording, cause)).as_slice());
    let (finding, status) = match verify(&recording).with_context(|| name.to_string())? {
        Verdict::Differs(difference) => (format!("differs at {difference}"), Status::Failed),
        Verdict::Same(until) => {
            let same = format!(
                "every decision is the same, up to tick {} (T+{})",
                until.0,
                text::clock(until.time())
            );
            if until < recording.end {
                (format!("{same}; the rest follows a gap, and cannot be checked"), Status::Failed)
            } else {
                (same, Status::Success)
            }
        }
    };
    say(format!("{}\n", text::printable(&format!("{name}: {finding}"))));
    Ok(status)
}
