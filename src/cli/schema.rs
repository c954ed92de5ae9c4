//! `consort schema`: prints the JSON Schema of mission files.

use super::output::{ExitStatus, print_text};
use crate::mission::schema;

pub fn execute() -> anyhow::Result<ExitStatus> {
    print_text(format!("{:#}\n", schema::document()));
    Ok(ExitStatus::Success)
}
