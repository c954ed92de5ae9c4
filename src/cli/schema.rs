//! `consort schema`

use super::{Status, say};
use crate::mission::schema;

pub fn execute() -> anyhow::Result<Status> {
    say(format!("{:#}\n", schema::document()));
    Ok(Status::Success)
}
