//! The messages, as JSON. Their doc comments are the descriptions in their schemas.
//!
//! Every later release must read what these types write today. A field may be added if it has a default.

pub mod deck;
pub mod foxglove;
pub mod line;
pub mod mission;
pub mod plan;
pub mod scene;
pub mod state;
pub mod step;
pub mod table;
pub mod voyage;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::snapshot::Command;
use crate::traffic::ContactId;

/// Why messages that are each well formed make no sense together.
pub type Fault = &'static str;

/// What an operator told the mission.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Commanded {
    pub command: Command,
}

/// To three decimals, which is finer than a display or a track file shows.
fn shown(value: f64) -> f64 {
    (value * 1e3).round() / 1e3
}

fn number_of(id: ContactId) -> usize {
    match id {
        ContactId::Target => 0,
        ContactId::Other(index) => index + 1,
    }
}

fn contact_numbered(number: usize) -> ContactId {
    number.checked_sub(1).map_or(ContactId::Target, ContactId::Other)
}
