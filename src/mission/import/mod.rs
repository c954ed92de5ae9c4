//! Missions made from other programs' files.

mod handling;
mod json;
mod passage;
mod route;
mod schema;

use std::path::Path;

use anyhow::{Context, bail};

pub use passage::Passage;

use crate::text;

const MAX_FILE_MB: u64 = 10;

/// Reads a file in any format that is known, which is told from its content.
pub fn read(path: &Path) -> anyhow::Result<Passage> {
    let bytes = text::read_bytes(path, MAX_FILE_MB)?;
    let file_stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let content = text::decode(bytes.clone());
    match content.trim_start().chars().next() {
        Some('{') => {}
        None => bail!("the file is empty"),
        // The second is how gzip starts.
        Some('<' | '\x1f') => return route::read(&bytes, &file_stem),
        Some(_) => bail!("expected {}, or a GPX route", schema::FORMAT),
    }
    let document = serde_json::from_str(&content).context("not valid JSON")?;
    schema::read(&json::Node::root(&document), &file_stem)
}
