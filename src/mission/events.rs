//! The `[[event]]` tables.

use super::document::{Item, Result};
use crate::geometry::Seconds;
use crate::tick::MAX_DURATION;
use crate::view::directive::Directive;

pub const MAX_EVENTS: usize = 100_000;

#[derive(Debug, Clone)]
pub struct ScheduledEvent {
    pub at: Seconds,
    pub directive: Directive,
}

/// In order of time, and at the same time in the file's order.
pub(super) fn events(root: &Item) -> Result<Vec<ScheduledEvent>> {
    let event = |item: Item| {
        let item = item.table(&["at_s", "command"])?;
        Ok(ScheduledEvent {
            at: item.require("at_s")?.number(0.0..=MAX_DURATION)?,
            directive: item.require("command")?.parse()?,
        })
    };
    let items = root.list_at("event", MAX_EVENTS)?;
    let mut events = items.into_iter().map(event).collect::<Result<Vec<_>>>()?;
    events.sort_by(|a, b| a.at.total_cmp(&b.at));
    Ok(events)
}
