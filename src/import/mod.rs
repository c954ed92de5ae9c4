//! Missions made from other programs' files.

mod handling;
mod json;
mod passage;
mod schema;

use std::path::Path;

use anyhow::{Context, bail};

pub use passage::Passage;

use crate::text;

const MAX_FILE_MB: u64 = 10;

/// Reads a file in any format that is known, which is told from its content.
pub fn read(path: &Path) -> anyhow::Result<Passage> {
    let content = text::read(path, MAX_FILE_MB)?;
    match content.trim_start().chars().next() {
        Some('{') => {}
        None => bail!("the file is empty"),
        Some('<') => bail!("GPX and other XML cannot be imported; expected {}", schema::FORMAT),
        Some(_) => bail!("expected {}", schema::FORMAT),
    }
    let document = serde_json::from_str(&content).context("not valid JSON")?;
    schema::read(&json::Node::root(&document), &path.file_stem().unwrap_or_default().to_string_lossy())
}
