//! `consort verify`

use std::path::PathBuf;

use anyhow::{Context, bail};
use clap::Args;

use super::{Status, open_recording, say, warn};
use crate::replay::{Verdict, verify};
use crate::text;
use crate::tick::Tick;

#[derive(Args)]
pub struct Options {
    recording: PathBuf,
}

pub fn execute(options: &Options) -> anyhow::Result<Status> {
    let (recording, name) = (open_recording(&options.recording)?, options.recording.display());
    warn(recording.shortcoming().map(|cause| text::incomplete(&options.recording, cause)).as_slice());
    let (finding, status) = match verify(&recording).with_context(|| name.to_string())? {
        Verdict::Differs(difference) => (format!("differs at {difference}"), Status::Failed),
        Verdict::Damaged(until, damage) => bail!("{name}: {}; after that {damage}", same(until)),
        Verdict::Same(until) if until < recording.end => {
            (format!("{}; the rest follows a gap, and cannot be checked", same(until)), Status::Failed)
        }
        Verdict::Same(until) => (same(until), Status::Success),
    };
    say(format!("{}\n", text::printable(&format!("{name}: {finding}"))));
    Ok(status)
}

fn same(until: Tick) -> String {
    format!("every decision is the same, up to tick {} (T+{})", until.0, text::clock(until.time()))
}
