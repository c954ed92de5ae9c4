//! The `[deck]` table.

mod agent;
mod random;

use std::collections::HashSet;

use super::item::Item;
use super::keys::{
    Choice, KeyList, Keyword, List, MissionKey, MissionTable, Number, key, list, number, table,
};
use super::{Result, Voyage};
use crate::autonomy::Profile;
use crate::deck::{AgentSpec, DeckMethod, DeckScenario, Locomotion};
use crate::geometry::{Metres, Point, Seconds};
use crate::vessel::flight_deck;
use crate::vessel::flight_deck::{DeckHost, DeckLayout};

const MAX_AGENTS: usize = 20_000;
const MAX_OBSTACLES: usize = 1000;
const MAX_CORNERS: usize = 500;
/// The limit on the total length of the sides of the outline and the obstacles.
const MAX_TOTAL_WALL_LENGTH: Metres = 500_000.0;
/// How far from the deck's origin a coordinate may be.
const MAX_COORDINATE: Metres = 5000.0;
/// An error about impossible starts describes at most this many of them.
const MAX_PROBLEMS_SHOWN: usize = 10;

pub(super) const DECK: MissionKey<MissionTable> =
    key("deck", table(KEYS), "[A flight deck](#the-deck). It may be the mission's only part");
const KEYS: KeyList =
    &[&HOST, &LAYOUT, &OUTLINE, &OBSTACLES, &METHOD, &CELL, &agent::AGENTS, &random::RANDOM];
const HOST: MissionKey<Choice<DeckHost>> = key(
    "on",
    Choice(&[("own", DeckHost::Own), ("target", DeckHost::Target)]),
    "The ship that carries the deck",
)
.described_default("The target, or own ship if there is none");
const LAYOUT: MissionKey<Keyword> = key("layout", Keyword(&["nimitz"]), "A built-in deck")
    .described_default("`\"nimitz\"`, unless `outline` is given");
const OUTLINE: MissionKey<List<List<Number>>> = key(
    "outline",
    POLYGON,
    "The deck's edge, in place of `layout`: a polygon of `[x, y]` corners, which may be concave",
);
const OBSTACLES: MissionKey<List<List<List<Number>>>> =
    key("obstacles", list(0..=MAX_OBSTACLES, POLYGON), "Polygons, in the same form as `outline`")
        .described_default("None, except the island of the Nimitz");
const METHOD: MissionKey<Choice<DeckMethod>> = key(
    "method",
    Choice(&DeckMethod::NAMED),
    "[How agents are routed and kept apart](methods.md#deck-baselines)",
)
.described_default("`\"coordinated\"`; `\"sa-kg\"` in the paper's profile");
const CELL: MissionKey<Number> = key("cell_m", number(0.5..=20.0), "The side of a cell of Safe A*'s grid")
    .default(DeckScenario::PAPER_CELL_SIZE);

/// Metres forward from the stern, and metres to starboard.
const POINT: List<Number> = list(2..=2, number(-MAX_COORDINATE..=MAX_COORDINATE));
const POLYGON: List<List<Number>> = list(3..=MAX_CORNERS, POINT);

/// The part of a mission that happens on a flight deck.
#[derive(Debug)]
pub struct FlightDeck {
    /// The ship that carries the deck. It is `None` if the mission has no ships.
    pub host: Option<DeckHost>,
    pub scenario: DeckScenario,
}

impl FlightDeck {
    /// The time limit of a mission that gives none: the longest that any agent must wait, plus an hour for moving.
    pub(super) fn default_duration(&self) -> Seconds {
        let waiting_time =
            |spec: &AgentSpec| spec.start_time + spec.goals.iter().map(|goal| goal.dwell).sum::<Seconds>();
        3600.0 + self.scenario.agents.iter().map(waiting_time).fold(0.0, f64::max)
    }
}

/// Reads the mission's deck, if it has one. An unreachable goal is only a warning, because the other agents can go on.
pub(super) fn read(
    root: &Item,
    seed: u64,
    profile: Profile,
    voyage: Option<&Voyage>,
    warnings: &mut Vec<String>,
) -> Result<Option<FlightDeck>> {
    let Some(table) = root.table(DECK)? else { return Ok(None) };
    let agent_tables = table.list(agent::AGENTS)?;
    let default_method = if profile == Profile::Paper { DeckMethod::SaKg } else { DeckMethod::Coordinated };
    let agents = agent_tables.iter().enumerate().map(|(index, item)| agent::read(item, index));
    let mut scenario = DeckScenario {
        layout: read_layout(&table)?,
        agents: agents.collect::<Result<_>>()?,
        method: table.optional(METHOD)?.unwrap_or(default_method),
        cell_size: table.value(CELL)?,
    };
    if let Some(random_table) = table.table(random::RANDOM)? {
        random::read(&random_table, agent_tables.len())?
            .add_to(&mut scenario, seed)
            .map_err(|error| random_table.error(error))?;
    }
    for spec in &mut scenario.agents {
        if let Locomotion::OnFoot(fatigue) = &mut spec.locomotion {
            fatigue.counts_walking = profile == Profile::Default;
        }
    }

    // A random agent has no table of its own, so its errors point to `[deck]`.
    let table_of = |agent: usize| agent_tables.get(agent).unwrap_or(&table);
    // Names must be unique, because a track file identifies vessels and agents only by name.
    let contacts = voyage.iter().flat_map(|voyage| &voyage.contacts).map(|contact| &*contact.info.name);
    let mut names: HashSet<&str> = contacts.chain(["own", "target"]).collect();
    if let Some(agent) = scenario.agents.iter().position(|spec| !names.insert(&spec.name)) {
        return Err(table_of(agent).error(format!("the name {} is taken", scenario.agents[agent].name)));
    }
    let faults = scenario.invalid_starts();
    if let Some(first) = faults.first() {
        let shown: Vec<String> = faults.iter().take(MAX_PROBLEMS_SHOWN).map(ToString::to_string).collect();
        return Err(table_of(first.agent).error(shown.join("; ")));
    }
    warnings.extend(scenario.unreachable_goals().iter().map(ToString::to_string));
    Ok(Some(FlightDeck { host: read_host(&table, voyage, warnings)?, scenario }))
}

fn read_host(table: &Item, voyage: Option<&Voyage>, warnings: &mut Vec<String>) -> Result<Option<DeckHost>> {
    let given = table.optional(HOST)?;
    let Some(voyage) = voyage else {
        if given.is_some() {
            warnings.push("deck.on has no effect: the mission has no ships".into());
        }
        return Ok(None);
    };
    match (given, &voyage.target) {
        (Some(DeckHost::Target), None) => {
            Err(table.require(HOST)?.error("the mission has no [target]; put the deck on \"own\""))
        }
        (Some(DeckHost::Own), _) | (None, None) => Ok(Some(DeckHost::Own)),
        (_, Some(_)) => Ok(Some(DeckHost::Target)),
    }
}

fn read_layout(table: &Item) -> Result<DeckLayout> {
    let mut layout = match (table.optional(LAYOUT)?, table.get(OUTLINE)) {
        (Some(_), Some(outline)) => return Err(outline.error("give layout or outline, not both")),
        (None, Some(outline)) => {
            DeckLayout { outline: read_polygon(&outline)?, obstacles: Vec::new(), markings: Vec::new() }
        }
        (_, None) => DeckLayout::nimitz(),
    };
    for obstacle in table.list(OBSTACLES)? {
        layout.obstacles.push(read_polygon(&obstacle)?);
    }
    let sides = layout.obstacles.iter().chain([&layout.outline]).flat_map(|ring| flight_deck::edges(ring));
    if sides.map(|side| side.from.distance(side.to)).sum::<Metres>() > MAX_TOTAL_WALL_LENGTH {
        let kilometres = MAX_TOTAL_WALL_LENGTH / 1000.0;
        return Err(table.error(format!("the outline and obstacles have over {kilometres} km of sides")));
    }
    Ok(layout)
}

fn read_polygon(item: &Item<List<List<Number>>>) -> Result<Vec<Point>> {
    let corners: Vec<Point> = item.elements()?.iter().map(read_point).collect::<Result<_>>()?;
    let twice_area: f64 =
        corners.windows(2).map(|side| (side[0] - corners[0]).perp_dot(side[1] - corners[0])).sum();
    if twice_area.abs() < 1e-6 {
        return Err(item.error("the corners enclose no area; list them in order round the shape"));
    }
    Ok(corners)
}

fn read_point(item: &Item<List<Number>>) -> Result<Point> {
    let pair = item.elements()?;
    Ok(flight_deck::point(pair[0].read()?, pair[1].read()?))
}

/// Reads the deck in a mission's text, and returns its scenario and its warnings.
#[cfg(test)]
pub fn parse(text: &str, seed: u64) -> Result<(DeckScenario, Vec<String>)> {
    parse_with_profile(text, seed, Profile::Default)
}

#[cfg(test)]
fn parse_with_profile(text: &str, seed: u64, profile: Profile) -> Result<(DeckScenario, Vec<String>)> {
    let document = super::document::Document::parse("deck.toml", text, &[])?;
    let root = Item::root(&document, super::load::ROOT);
    let mut warnings = Vec::new();
    let deck = read(&root, seed, profile, None, &mut warnings)?.expect("the mission has a deck");
    Ok((deck.scenario, warnings))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads the Nimitz deck with these agents. Each agent has its own line, and the first is on line 3.
    fn parse_agents(agents: &[&str]) -> Result<(DeckScenario, Vec<String>)> {
        parse(&format!("[deck]\nagent = [\n{{ {} }}]", agents.join(" },\n{ ")), 1)
    }

    #[test]
    fn impossible_starts_are_refused_by_name_and_line() {
        let first = "name = '301', kind = 'aircraft', start = [50, 0]";
        for (start, problem) in [
            ("[110, 30]", "tug starts inside an obstacle, or touching one"),
            ("[100, 24]", "tug starts inside an obstacle, or touching one"),
            ("[1, 0]", "tug starts off the deck, or over its edge"),
            ("[400, 0]", "tug starts off the deck, or over its edge"),
            ("[45, 3]", "tug starts overlapping 301"),
        ] {
            let error = parse_agents(&[first, &format!("name = 'tug', kind = 'tractor', start = {start}")])
                .unwrap_err();
            assert_eq!(error.to_string(), format!("deck.toml:4: deck.agent.1: {problem}"));
        }
    }

    #[test]
    fn an_unreachable_goal_gives_a_warning_that_names_the_agent() {
        for (goal, reason) in [
            ("[110, 30]", "it is inside an obstacle"),
            ("[400, 0]", "it is off the deck"),
            ("[1, 0]", "there is no room to stand there"),
        ] {
            let agent =
                format!("name = '301', kind = 'aircraft', start = [50, 0], goals = [[80, 0], {goal}]");
            assert_eq!(parse_agents(&[&agent]).unwrap().1, [format!("301 cannot reach goal 2: {reason}")]);
        }
        let walled = "[deck]\nobstacles = [[[280, -30], [281, -30], [281, 10], [280, 10]]]\n\
                      agent = [{ name = '301', kind = 'aircraft', start = [50, 0], goal = [310, 0] }]";
        assert_eq!(parse(walled, 1).unwrap().1, ["301 cannot reach goal 1: no way to it is wide enough"]);
    }

    #[test]
    fn the_papers_profile_selects_its_method_and_its_fatigue() {
        let text = "[deck]\nagent = [{ kind = 'crew', start = [9, 0] }]";
        let (scenario, _) = parse_with_profile(text, 1, Profile::Paper).unwrap();
        assert_eq!(scenario.method, DeckMethod::SaKg);
        assert!(
            matches!(scenario.agents[0].locomotion, Locomotion::OnFoot(fatigue) if !fatigue.counts_walking)
        );
    }

    #[test]
    fn mistakes_are_explained() {
        for (text, expected) in [
            ("outline = [[0, 0], [1, 1], [2, 2]]", "enclose no area"),
            ("layout = 'nimitz'\noutline = []", "not both"),
            ("method = 'rrt'", "expected \"coordinated\" or"),
            ("random = { aircraft = 500 }", "there is no room for aircraft-"),
            ("random = { crew = 30000 }", "at most"),
            ("agent = [{ start = [9, 0] }]", "kind is missing"),
            ("agent = [{ kind = 'crew', start = [9, nan] }]", "start.1: expected a number"),
            ("agent = [{ kind = 'tractor', start = [9, 0], load_kg = 3 }]", "unknown key"),
            ("agent = [{ kind = 'crew', start = [9, 0], goal_heading_deg = 3 }]", "needs a goal"),
            ("agent = [{ name = 'own', kind = 'crew', start = [9, 0] }]", "the name own is taken"),
        ] {
            let error = parse(&format!("[deck]\n{text}"), 1).unwrap_err().to_string();
            assert!(error.contains(expected), "{error}");
        }
    }
}
