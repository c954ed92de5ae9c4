//! The `[[event]]` tables.

use super::Result;
use super::item::Item;
use super::keys::{List, MissionKey, MissionTable, Number, Text, key, list, number, table};
use crate::geometry::Seconds;
use crate::tick::MAX_DURATION;
use crate::view::directive::Directive;

/// The most `[[event]]` tables that a mission may have.
pub const MAX_EVENTS: usize = 100_000;

pub const EVENTS: MissionKey<List<MissionTable>> = key(
    "event",
    list(0..=MAX_EVENTS, table(&[&TIME, &COMMAND])),
    "[Commands that are given at set times](testing.md#events)",
);
pub const TIME: MissionKey<Number> =
    key("at_s", number(0.0..=MAX_DURATION), "The mission time at which the command is given").required();
pub const COMMAND: MissionKey<Text> =
    key("command", Text, "The command, as it would be typed after `:` in the console").required();

/// An operator's command that the mission gives by itself at a set time.
#[derive(Debug, Clone)]
pub struct ScheduledEvent {
    pub at: Seconds,
    pub directive: Directive,
}

/// Reads the events and sorts them by time. Events with the same time stay in the file's order.
pub fn read(root: &Item) -> Result<Vec<ScheduledEvent>> {
    let mut events = Vec::new();
    for table in root.list(EVENTS)? {
        let table = table.checked()?;
        events.push(ScheduledEvent { at: table.value(TIME)?, directive: table.require(COMMAND)?.parse()? });
    }
    events.sort_by(|a, b| a.at.total_cmp(&b.at));
    Ok(events)
}
