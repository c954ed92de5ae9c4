//! The `[deck]` table.

use std::collections::HashSet;

use super::Voyage;
use super::document::{Item, Result};
use crate::autonomy::Profile;
use crate::deck::{AgentSpec, Gait, Goal, Method, Scatter, Scenario};
use crate::geometry::{Angle, Metres, Point, Pose, Seconds};
use crate::vessel::flight_deck;
use crate::vessel::flight_deck::{AgentKind, DeckHost, DeckLayout};

const KEYS: &[&str] = &["on", "layout", "outline", "obstacles", "method", "cell_m", "agent", "random"];
const AGENT_KEYS: &[&str] = &[
    "name",
    "kind",
    "start",
    "heading_deg",
    "start_s",
    "goal",
    "goal_heading_deg",
    "goals",
    "leaves",
    "length_m",
    "width_m",
    "safe_radius_m",
    "speed_mps",
];
const VEHICLE_KEYS: &[&str] = &["turning_radius_m", "turn_rate_deg_s", "acceleration_mps2"];
const CREW_KEYS: &[&str] = &["mass_kg", "load_kg", "energy_j"];
const RANDOM_KEYS: &[&str] = &["blocks", "aircraft", "tractors", "crew", "room_m", "range_m"];

pub(super) const MAX_AGENTS: usize = 20_000;
pub(super) const MAX_GOALS: usize = 100;
pub(super) const MAX_OBSTACLES: usize = 1000;
pub(super) const MAX_CORNERS: usize = 500;
const MAX_WALLS: Metres = 500_000.0;
/// How far from the origin a coordinate may be.
pub(super) const MAX_REACH: Metres = 5000.0;
pub(super) const MAX_WAIT: Seconds = 86_400.0;

#[derive(Debug)]
pub struct FlightDeck {
    /// `None` if the mission has no ships.
    pub on: Option<DeckHost>,
    pub scenario: Scenario,
}

impl FlightDeck {
    /// An hour for moving, beyond the longest that any agent is told to stand.
    pub(super) fn ample_time(&self) -> Seconds {
        let standing =
            |spec: &AgentSpec| spec.start_time + spec.goals.iter().map(|goal| goal.dwell).sum::<Seconds>();
        3600.0 + self.scenario.agents.iter().map(standing).fold(0.0, f64::max)
    }
}

/// Reads the mission's deck, if it has one. Goals out of reach are only `warnings`, since the rest can go on.
pub fn read(
    root: &Item,
    seed: u64,
    profile: Profile,
    voyage: Option<&Voyage>,
    warnings: &mut Vec<String>,
) -> Result<Option<FlightDeck>> {
    let Some(table) = root.section("deck", KEYS)? else { return Ok(None) };
    let items = table.list_at("agent", MAX_AGENTS)?;
    let usual_method = if profile == Profile::Paper { Method::SaKg } else { Method::Coordinated };
    let mut scenario = Scenario {
        layout: layout(&table)?,
        agents: items.iter().enumerate().map(|(index, item)| agent(item, index)).collect::<Result<_>>()?,
        method: table.choice_at("method", &Method::NAMED)?.unwrap_or(usual_method),
        cell: table.number_at("cell_m", 0.5..=20.0)?.unwrap_or(Scenario::PAPER_CELL),
    };
    if let Some(random) = table.section("random", RANDOM_KEYS)? {
        scatter(&random, MAX_AGENTS - items.len())?
            .over(&mut scenario, seed)
            .map_err(|error| random.error(error))?;
    }
    for spec in &mut scenario.agents {
        if let Gait::Feet(fatigue) = &mut spec.gait {
            fatigue.counts_walking = profile == Profile::Default;
        }
    }

    let source = |agent: usize| items.get(agent).unwrap_or(&table);
    // A track file tells bodies apart by name alone.
    let contacts = voyage.iter().flat_map(|voyage| &voyage.contacts).map(|contact| &*contact.info.name);
    let mut names: HashSet<&str> = contacts.chain(["own", "target"]).collect();
    if let Some(agent) = scenario.agents.iter().position(|spec| !names.insert(&spec.name)) {
        return Err(source(agent).error(format!("the name {} is taken", scenario.agents[agent].name)));
    }
    let faults = scenario.faults();
    if let Some(first) = faults.first() {
        let told: Vec<String> = faults.iter().take(10).map(ToString::to_string).collect();
        return Err(source(first.agent).error(told.join("; ")));
    }
    warnings.extend(scenario.unreachable_goals().iter().map(ToString::to_string));
    Ok(Some(FlightDeck { on: host(&table, voyage, warnings)?, scenario }))
}

fn host(table: &Item, voyage: Option<&Voyage>, warnings: &mut Vec<String>) -> Result<Option<DeckHost>> {
    let given = table.choice_at("on", &[("own", DeckHost::Own), ("target", DeckHost::Target)])?;
    let Some(voyage) = voyage else {
        warnings.extend(given.map(|_| "deck.on has no effect: the mission has no ships".into()));
        return Ok(None);
    };
    match (given, &voyage.target) {
        (Some(DeckHost::Target), None) => {
            Err(table.require("on")?.error("the mission has no [target]; put the deck on \"own\""))
        }
        (Some(DeckHost::Own), _) | (None, None) => Ok(Some(DeckHost::Own)),
        (_, Some(_)) => Ok(Some(DeckHost::Target)),
    }
}

fn layout(table: &Item) -> Result<DeckLayout> {
    let mut layout = match (table.choice_at("layout", &[("nimitz", ())])?, table.get("outline")) {
        (Some(()), Some(outline)) => return Err(outline.error("give layout or outline, not both")),
        (None, Some(outline)) => {
            DeckLayout { outline: polygon(&outline)?, obstacles: Vec::new(), markings: Vec::new() }
        }
        (_, None) => DeckLayout::nimitz(),
    };
    for obstacle in table.list_at("obstacles", MAX_OBSTACLES)? {
        layout.obstacles.push(polygon(&obstacle)?);
    }
    let sides = layout.obstacles.iter().chain([&layout.outline]).flat_map(|ring| flight_deck::edges(ring));
    if sides.map(|side| side.from.distance(side.to)).sum::<Metres>() > MAX_WALLS {
        return Err(
            table.error(format!("the outline and obstacles have over {} km of sides", MAX_WALLS / 1000.0))
        );
    }
    Ok(layout)
}

fn polygon(item: &Item) -> Result<Vec<Point>> {
    let corners: Vec<Point> = item.list(3..=MAX_CORNERS)?.iter().map(point).collect::<Result<_>>()?;
    let fan = corners.windows(2).map(|side| (side[0] - corners[0]).perp_dot(side[1] - corners[0]));
    if fan.sum::<f64>().abs() < 1e-6 {
        return Err(item.error("the corners enclose no area; list them in order round the shape"));
    }
    Ok(corners)
}

fn point(item: &Item) -> Result<Point> {
    let pair = item.list(2..=2)?;
    Ok(flight_deck::point(pair[0].number(-MAX_REACH..=MAX_REACH)?, pair[1].number(-MAX_REACH..=MAX_REACH)?))
}

fn angle_at(item: &Item, key: &str) -> Result<Option<Angle>> {
    Ok(item.degrees_at(key)?.map(Angle::from_degrees))
}

fn agent(item: &Item, index: usize) -> Result<AgentSpec> {
    let kinds = AgentKind::ALL.map(|kind| (kind.name(), kind));
    let kind = item.choice_at("kind", &kinds)?;
    let own_keys = if kind == Some(AgentKind::Crew) { CREW_KEYS } else { VEHICLE_KEYS };
    let item = &item.clone().table(&[AGENT_KEYS, own_keys].concat())?;
    let kind = kind.ok_or_else(|| item.error("kind is missing"))?;
    let numbered = format!("agent-{}", index + 1);
    let name = item.get("name").map_or(Ok(numbered.as_str()), |name| name.text())?;

    let (position, goals) = (point(&item.require("start")?)?, goals(item)?);

    let heading = angle_at(item, "heading_deg")?.unwrap_or_default();
    let mut spec = AgentSpec { goals, ..AgentSpec::new(name, kind, Pose { position, heading }) };
    spec.leaves = item.flag_at("leaves")?.unwrap_or(false);
    spec.top_speed = item.speed_at("speed", 0.1..=10.0)?.unwrap_or(spec.top_speed);

    let replace = |value: &mut f64, key, range| {
        item.number_at(key, range).map(|given| *value = given.unwrap_or(*value))
    };
    let usual_radius = spec.shape.outer_radius();
    replace(&mut spec.start_time, "start_s", 0.0..=MAX_WAIT)?;
    replace(&mut spec.shape.length, "length_m", 0.2..=60.0)?;
    replace(&mut spec.shape.width, "width_m", 0.2..=60.0)?;
    spec.safe_radius *= spec.shape.outer_radius() / usual_radius;
    replace(&mut spec.safe_radius, "safe_radius_m", 0.1..=60.0)?;
    match &mut spec.gait {
        Gait::Wheels(wheels) => {
            replace(&mut wheels.turning_radius, "turning_radius_m", 1.0..=50.0)?;
            replace(&mut wheels.acceleration, "acceleration_mps2", 0.2..=5.0)?;
            wheels.turn_rate =
                item.number_at("turn_rate_deg_s", 2.0..=180.0)?.map_or(wheels.turn_rate, Angle::from_degrees);
        }
        Gait::Feet(fatigue) => {
            replace(&mut fatigue.mass, "mass_kg", 30.0..=200.0)?;
            replace(&mut fatigue.load, "load_kg", 0.0..=150.0)?;
            replace(&mut fatigue.spent, "energy_j", 0.0..=1e8)?;
        }
    }
    Ok(spec)
}

fn goals(agent: &Item) -> Result<Vec<Goal>> {
    let mut goals = match (agent.get("goal"), agent.get("goals")) {
        (Some(_), Some(list)) => return Err(list.error("give goal or goals, not both")),
        (Some(one), None) => vec![goal(&one)?],
        (None, Some(list)) => list.list(0..=MAX_GOALS)?.iter().map(goal).collect::<Result<_>>()?,
        (None, None) => Vec::new(),
    };
    if let Some(heading) = angle_at(agent, "goal_heading_deg")? {
        goals.last_mut().ok_or_else(|| agent.error("goal_heading_deg needs a goal"))?.heading = Some(heading);
    }
    Ok(goals)
}

fn goal(item: &Item) -> Result<Goal> {
    if !item.is_table() {
        return point(item).map(Goal::at);
    }
    let table = item.clone().table(&["at", "heading_deg", "dwell_s"])?;
    Ok(Goal {
        position: point(&table.require("at")?)?,
        heading: angle_at(&table, "heading_deg")?,
        dwell: table.number_at("dwell_s", 0.0..=MAX_WAIT)?.unwrap_or(0.0),
    })
}

fn scatter(table: &Item, most_agents: usize) -> Result<Scatter> {
    let count = |key, room: usize| {
        let Some(item) = table.get(key) else { return Ok(0) };
        let too_many =
            || item.error(format!("a deck holds at most {MAX_OBSTACLES} blocks and {MAX_AGENTS} agents"));
        Some(item.whole()?).filter(|&count| count <= room).ok_or_else(too_many)
    };
    let (blocks, aircraft) = (count("blocks", MAX_OBSTACLES)?, count("aircraft", most_agents)?);
    let tractors = count("tractors", most_agents - aircraft)?;
    let agents = [aircraft, tractors, count("crew", most_agents - aircraft - tractors)?];
    Ok(Scatter {
        blocks,
        agents,
        room: table.number_at("room_m", 0.01..=50.0)?.unwrap_or(1.0),
        range: table.number_at("range_m", 1.0..=2.0 * MAX_REACH)?.unwrap_or(2.0 * MAX_REACH),
    })
}

/// The deck and the warnings of a mission's text.
#[cfg(test)]
pub fn parse(text: &str, seed: u64) -> Result<(Scenario, Vec<String>)> {
    let (document, mut warnings) = (super::document::Document::parse("deck.toml", text, &[])?, Vec::new());
    let deck =
        read(&document.root(), seed, Profile::Default, None, &mut warnings)?.expect("the mission has a deck");
    Ok((deck.scenario, warnings))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The Nimitz deck with these agents, each on a line of its own from the third.
    fn with(agents: &[&str]) -> Result<(Scenario, Vec<String>)> {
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
            let error =
                with(&[first, &format!("name = 'tug', kind = 'tractor', start = {start}")]).unwrap_err();
            assert_eq!(error.to_string(), format!("deck.toml:4: deck.agent.1: {problem}"));
        }
    }

    #[test]
    fn goals_out_of_reach_are_warned_of_by_name() {
        for (goal, reason) in [
            ("[110, 30]", "it is inside an obstacle"),
            ("[400, 0]", "it is off the deck"),
            ("[1, 0]", "there is no room to stand there"),
        ] {
            let agent =
                format!("name = '301', kind = 'aircraft', start = [50, 0], goals = [[80, 0], {goal}]");
            assert_eq!(with(&[&agent]).unwrap().1, [format!("301 cannot reach goal 2: {reason}")]);
        }
        let walled = "[deck]\nobstacles = [[[280, -30], [281, -30], [281, 10], [280, 10]]]\n\
                      agent = [{ name = '301', kind = 'aircraft', start = [50, 0], goal = [310, 0] }]";
        assert_eq!(parse(walled, 1).unwrap().1, ["301 cannot reach goal 1: no way to it is wide enough"]);
    }

    #[test]
    fn the_papers_profile_selects_its_method_and_its_fatigue() {
        let text = "[deck]\nagent = [{ kind = 'crew', start = [9, 0] }]";
        let document = super::super::document::Document::parse("deck.toml", text, &[]).unwrap();
        let scenario =
            read(&document.root(), 1, Profile::Paper, None, &mut Vec::new()).unwrap().unwrap().scenario;
        assert_eq!(scenario.method, Method::SaKg);
        assert!(matches!(scenario.agents[0].gait, Gait::Feet(fatigue) if !fatigue.counts_walking));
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
