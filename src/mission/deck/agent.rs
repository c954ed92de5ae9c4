//! The `[[deck.agent]]` tables.

use super::{MAX_AGENTS, POINT, read_point};
use crate::deck::{AgentGoal, AgentSpec, Locomotion};
use crate::geometry::{Angle, Pose};
use crate::mission::Result;
use crate::mission::item::Item;
use crate::mission::keys::{
    Choice, DEGREES, Flag, KeyList, List, MissionKey, MissionTable, Number, OrTable, Text, key, list, number,
    table, table_of_groups,
};
use crate::vessel::flight_deck::AgentKind;

const MAX_GOALS: usize = 100;

pub const AGENTS: MissionKey<List<MissionTable>> = key(
    "agent",
    list(0..=MAX_AGENTS, table_of_groups(&[COMMON_KEYS, VEHICLE_KEYS, CREW_KEYS])),
    "Aircraft, tractors and crew",
);
const VEHICLE: MissionTable = table_of_groups(&[COMMON_KEYS, VEHICLE_KEYS]);
const CREW_MEMBER: MissionTable = table_of_groups(&[COMMON_KEYS, CREW_KEYS]);

const COMMON_KEYS: KeyList = &[
    &NAME,
    &KIND,
    &START,
    &HEADING,
    &START_TIME,
    &GOAL,
    &LAST_GOAL_HEADING,
    &GOALS,
    &LEAVES,
    &LENGTH,
    &WIDTH,
    &SAFE_RADIUS,
    &SPEED,
];
const NAME: MissionKey<Text> = key(
    "name",
    Text,
    "The name in the console, the log and the track file. It must be unique, and not `own`, `target` or a contact's",
)
.described_default("`agent-1` and so on");
const KIND: MissionKey<Choice<AgentKind>> =
    key("kind", Choice(&NAMED_KINDS), "Sets the agent's size and how it moves").required();
const START: MissionKey<List<Number>> =
    key("start", POINT, "The position at the start, as `[x, y]`").required();
const HEADING: MissionKey<Number> =
    key("heading_deg", DEGREES, "The heading at the start, clockwise from the bow").default(0.0);
const START_TIME: MissionKey<Number> =
    key("start_s", WAIT, "The time at which the agent sets off").default(0.0);
const GOAL: MissionKey<OrTable<List<Number>>> =
    key("goal", GOAL_FORMS, "Where the agent goes: `[x, y]`, or `{ at = [x, y], heading_deg, dwell_s }`")
        .described_default("The agent stays at its start");
const LAST_GOAL_HEADING: MissionKey<Number> =
    key("goal_heading_deg", DEGREES, "The heading at the last goal").described_default("Any");
const GOALS: MissionKey<List<OrTable<List<Number>>>> =
    key("goals", list(0..=MAX_GOALS, GOAL_FORMS), "Several goals in order, in place of `goal`");
const LEAVES: MissionKey<Flag> =
    key("leaves", Flag, "Whether the agent is taken off the deck after its last dwell, as by a catapult")
        .default(false);
const LENGTH: MissionKey<Number> =
    key("length_m", SIZE, "The length of the footprint. An aircraft's footprint is a pentagon")
        .described_default("Aircraft 18.3, tractor 3, crew 0.35");
const WIDTH: MissionKey<Number> = key("width_m", SIZE, "The width of the footprint")
    .described_default("Aircraft 9.3, tractor 1.8, crew 0.35");
const SAFE_RADIUS: MissionKey<Number> =
    key("safe_radius_m", number(0.1..=60.0), "The distance that the route tries to keep from obstacles")
        .described_default("Aircraft 7, tractor 4, crew 0.25; scaled with the length and width");
const SPEED: MissionKey<Number> =
    key("speed_mps", number(0.1..=10.0), "The top speed. In reverse it is halved")
        .described_default("Aircraft and tractor 2, crew 1.5");

const VEHICLE_KEYS: KeyList = &[&TURNING_RADIUS, &TURN_RATE, &ACCELERATION];
const TURNING_RADIUS: MissionKey<Number> =
    key("turning_radius_m", number(1.0..=50.0), "For a vehicle only: the smallest turning radius")
        .described_default("Aircraft 6, tractor 3.35");
const TURN_RATE: MissionKey<Number> =
    key("turn_rate_deg_s", number(2.0..=180.0), "For a vehicle only: the highest rate of turn")
        .described_default("28.6");
const ACCELERATION: MissionKey<Number> =
    key("acceleration_mps2", number(0.2..=5.0), "For a vehicle only: the acceleration, and the braking")
        .described_default("1");

const CREW_KEYS: KeyList = &[&MASS, &LOAD, &ENERGY];
const MASS: MissionKey<Number> =
    key("mass_kg", number(30.0..=200.0), "For crew only: the person's mass").described_default("75");
const LOAD: MissionKey<Number> =
    key("load_kg", number(0.0..=150.0), "For crew only: the mass that is carried").described_default("0");
const ENERGY: MissionKey<Number> =
    key("energy_j", number(0.0..=1e8), "For crew only: the energy that is already spent")
        .described_default("0");

const GOAL_FORMS: OrTable<List<Number>> =
    OrTable { plain: POINT, table: table(&[&GOAL_POSITION, &GOAL_HEADING, &DWELL]) };
const GOAL_POSITION: MissionKey<List<Number>> =
    key("at", POINT, "The goal's position, as `[x, y]`").required();
const GOAL_HEADING: MissionKey<Number> =
    key("heading_deg", DEGREES, "The heading on arrival, clockwise from the bow").described_default("Any");
const DWELL: MissionKey<Number> = key("dwell_s", WAIT, "How long the agent stands at the goal").default(0.0);

const SIZE: Number = number(0.2..=60.0);
const WAIT: Number = number(0.0..=86_400.0);
const NAMED_KINDS: [(&str, AgentKind); 3] = {
    let [first, second, third] = AgentKind::ALL;
    [(first.name(), first), (second.name(), second), (third.name(), third)]
};

/// Reads the agent that has this `index` in the deck's list.
pub fn read(item: &Item, index: usize) -> Result<AgentSpec> {
    // The kind decides which keys are allowed. An unknown key, which may be a misspelt `kind`, is reported before a
    // missing kind is.
    let kind = item.get(KIND).map(|kind| kind.read()).transpose()?;
    let table =
        &item.clone().checked_against(if kind == Some(AgentKind::Crew) { CREW_MEMBER } else { VEHICLE })?;
    let kind = kind.ok_or_else(|| table.missing(KIND))?;
    let default_name = format!("agent-{}", index + 1);
    let name = table.optional_text(NAME)?.unwrap_or(&default_name);
    let position = read_point(&table.require(START)?)?;
    let goals = read_goals(table)?;
    let heading = Angle::from_degrees(table.value(HEADING)?);

    let mut spec = AgentSpec { goals, ..AgentSpec::new(name, kind, Pose { position, heading }) };
    spec.leaves = table.value(LEAVES)?;
    spec.top_speed = table.optional(SPEED)?.unwrap_or(spec.top_speed);
    spec.start_time = table.value(START_TIME)?;
    let default_radius = spec.shape.outer_radius();
    spec.shape.length = table.optional(LENGTH)?.unwrap_or(spec.shape.length);
    spec.shape.width = table.optional(WIDTH)?.unwrap_or(spec.shape.width);
    spec.safe_radius *= spec.shape.outer_radius() / default_radius;
    spec.safe_radius = table.optional(SAFE_RADIUS)?.unwrap_or(spec.safe_radius);
    match &mut spec.locomotion {
        Locomotion::Wheeled(wheels) => {
            wheels.turning_radius = table.optional(TURNING_RADIUS)?.unwrap_or(wheels.turning_radius);
            wheels.acceleration = table.optional(ACCELERATION)?.unwrap_or(wheels.acceleration);
            wheels.turn_rate = table.optional(TURN_RATE)?.map_or(wheels.turn_rate, Angle::from_degrees);
        }
        Locomotion::OnFoot(fatigue) => {
            fatigue.mass = table.optional(MASS)?.unwrap_or(fatigue.mass);
            fatigue.load = table.optional(LOAD)?.unwrap_or(fatigue.load);
            fatigue.energy_spent = table.optional(ENERGY)?.unwrap_or(fatigue.energy_spent);
        }
    }
    Ok(spec)
}

fn read_goals(agent: &Item) -> Result<Vec<AgentGoal>> {
    let mut goals = match (agent.get(GOAL), agent.get(GOALS)) {
        (Some(_), Some(list)) => return Err(list.error("give goal or goals, not both")),
        (Some(goal), None) => vec![read_goal(&goal)?],
        (None, Some(list)) => list.elements()?.iter().map(read_goal).collect::<Result<_>>()?,
        (None, None) => Vec::new(),
    };
    if let Some(degrees) = agent.optional(LAST_GOAL_HEADING)? {
        let last = goals.last_mut().ok_or_else(|| agent.error("goal_heading_deg needs a goal"))?;
        last.heading = Some(Angle::from_degrees(degrees));
    }
    Ok(goals)
}

fn read_goal(item: &Item<OrTable<List<Number>>>) -> Result<AgentGoal> {
    let Some(table) = item.as_table()? else { return read_point(&item.as_plain()).map(AgentGoal::at) };
    Ok(AgentGoal {
        position: read_point(&table.require(GOAL_POSITION)?)?,
        heading: table.optional(GOAL_HEADING)?.map(Angle::from_degrees),
        dwell: table.value(DWELL)?,
    })
}
