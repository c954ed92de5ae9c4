//! The `[deck.random]` table.

use super::{MAX_AGENTS, MAX_COORDINATE, MAX_OBSTACLES};
use crate::deck::RandomPlacement;
use crate::mission::Result;
use crate::mission::item::Item;
use crate::mission::keys::{MissionKey, MissionTable, Number, Quota, key, number, table};

pub const RANDOM: MissionKey<MissionTable> = key(
    "random",
    table(&[&BLOCKS, &AIRCRAFT, &TRACTORS, &CREW, &ROOM, &RANGE]),
    "Blocks and agents that are drawn from the seed",
);
const BLOCKS: MissionKey<Quota> = key(
    "blocks",
    Quota { max: MAX_OBSTACLES },
    "The number of boxes to add. They are 8–30 m long, 6–20 m wide and at least 14 m apart",
)
.default(0);
const AIRCRAFT: MissionKey<Quota> = key("aircraft", AGENT_QUOTA, "The number of aircraft to add").default(0);
const TRACTORS: MissionKey<Quota> = key("tractors", AGENT_QUOTA, "The number of tractors to add").default(0);
const CREW: MissionKey<Quota> = key("crew", AGENT_QUOTA, "The number of crew to add").default(0);
const ROOM: MissionKey<Number> = key(
    "room_m",
    number(0.01..=50.0),
    "The gap between the circle round each start and any wall or other start. Goals have the same gap",
)
.default(1.0);
const RANGE: MissionKey<Number> = key(
    "range_m",
    number(1.0..=2.0 * MAX_COORDINATE),
    "How far a goal may be from its start, along and across the deck",
)
.described_default("Anywhere");
const AGENT_QUOTA: Quota = Quota { max: MAX_AGENTS };

/// `listed_agents` is the number of `[[deck.agent]]` tables, which count towards the limit on agents.
pub fn read(table: &Item, listed_agents: usize) -> Result<RandomPlacement> {
    let too_many = format!("a deck holds at most {MAX_OBSTACLES} blocks and {MAX_AGENTS} agents");
    let blocks = table.quota(BLOCKS, 0, &too_many)?;
    let aircraft = table.quota(AIRCRAFT, listed_agents, &too_many)?;
    let tractors = table.quota(TRACTORS, listed_agents + aircraft, &too_many)?;
    let crew = table.quota(CREW, listed_agents + aircraft + tractors, &too_many)?;
    Ok(RandomPlacement {
        blocks,
        aircraft,
        tractors,
        crew,
        clearance: table.value(ROOM)?,
        goal_range: table.optional(RANGE)?.unwrap_or(RANGE.kind.max),
    })
}
