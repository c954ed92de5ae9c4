//! Makes a mission from another program's file: a maritime-schema traffic situation or a GPX route.

mod gpx_route;
mod handling;
mod json;
mod maritime_schema;
mod transit;

use std::path::Path;

use anyhow::{Context, bail};

pub use transit::ImportedTransit;

use crate::text;

const MAX_FILE_MB: u64 = 10;

/// Reads a file in either format. The format is detected from the content.
pub fn read(path: &Path) -> anyhow::Result<ImportedTransit> {
    let bytes = text::read_bytes(path, MAX_FILE_MB)?;
    let file_stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let content = text::decode(bytes.clone());
    match content.trim_start().chars().next() {
        Some('{') => {}
        None => bail!("the file is empty"),
        // A gzip file starts with the byte 0x1f.
        Some('<' | '\x1f') => return gpx_route::read(&bytes, &file_stem),
        Some(_) => bail!("expected {}, or a GPX route", maritime_schema::FORMAT_DESCRIPTION),
    }
    let document = serde_json::from_str(&content).context("not valid JSON")?;
    maritime_schema::read(&json::JsonNode::root(&document), &file_stem)
}
