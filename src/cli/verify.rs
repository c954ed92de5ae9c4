//! `consort verify`: runs a recording's inputs again, and compares the decisions.

use std::path::PathBuf;

use anyhow::{Context, bail};
use clap::Args;

use super::args::open_recording;
use super::output::{ExitStatus, print_text, print_warnings};
use crate::replay::{VerifyOutcome, verify};
use crate::text;
use crate::tick::Tick;

/// The options of `consort verify`.
#[derive(Args)]
pub struct VerifyOptions {
    recording: PathBuf,
}

pub fn execute(options: &VerifyOptions) -> anyhow::Result<ExitStatus> {
    let recording = open_recording(&options.recording)?;
    let name = options.recording.display();
    if let Some(reason) = recording.incomplete_reason() {
        print_warnings(&[text::incomplete_warning(&options.recording, reason)]);
    }
    let (finding, status) = match verify(&recording).with_context(|| name.to_string())? {
        VerifyOutcome::Differs(difference) => (format!("differs at {difference}"), ExitStatus::Failed),
        VerifyOutcome::Damaged(until, damage) => bail!("{name}: {}; after that {damage}", same_until(until)),
        VerifyOutcome::Same(until) if until < recording.end => (
            format!("{}; the rest follows a gap, and cannot be checked", same_until(until)),
            ExitStatus::Failed,
        ),
        VerifyOutcome::Same(until) => (same_until(until), ExitStatus::Success),
    };
    print_text(format!("{}\n", text::printable(&format!("{name}: {finding}"))));
    Ok(status)
}

fn same_until(until: Tick) -> String {
    format!("every decision is the same, up to tick {} (T+{})", until.0, text::clock(until.time()))
}
