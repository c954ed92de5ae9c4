//! The `[expect]` table: the conditions that a run must meet to pass.

use super::item::Item;
use super::keys::{
    Flag, Integer, KeyList, Keyword, List, MissionKey, MissionTable, Number, ValueKind, key, list, number,
    table,
};
use super::load::SEED;
use super::{Result, Voyage};
use crate::autonomy::Objective;
use crate::tick::MAX_DURATION;

pub const EXPECT: MissionKey<MissionTable> =
    key("expect", table(KEYS), "[The conditions that a run must meet to pass](testing.md#expectations)");
const KEYS: KeyList = &[
    &ONLY_AS_WRITTEN,
    &OUTCOME,
    &STATES,
    &FORBIDDEN_STATES,
    &MAX_TIME,
    &MAX_TIME_TO_STATION,
    &MIN_SHARE_ON_STATION,
    &MIN_LAND_DISTANCE,
    &MIN_TARGET_DISTANCE,
    &MIN_CONTACT_DISTANCE,
    &MIN_HULL_GAP,
    &MAX_ROUND_TURNS,
    &MIN_DECK_SUCCESS,
];
pub const ONLY_AS_WRITTEN: MissionKey<Flag> = key(
    "only_as_written",
    Flag,
    "Whether the file's expectations are dropped after an operator's command, or with a `--set` of anything but \
     `seed` or `expect`",
)
.default(false);
const OUTCOME: MissionKey<Keyword> = key(
    "outcome",
    Keyword(&["success", "timeout", "collision", "grounding", "no_route", "aborted"]),
    "How the mission must end",
)
.described_default("The mission must succeed");
const STATES: MissionKey<List<Keyword>> =
    key("states", STATE_LIST, "Avoidance states and phases that must each occur");
const FORBIDDEN_STATES: MissionKey<List<Keyword>> =
    key("forbidden_states", STATE_LIST, "Avoidance states and phases that must not occur");
const MAX_TIME: MissionKey<Number> = key("max_time_s", TIME, "The mission must end by this time");
const MAX_TIME_TO_STATION: MissionKey<Number> =
    key("max_time_to_station_s", TIME, "Own ship must first take station by this time");
const MIN_SHARE_ON_STATION: MissionKey<Number> = key(
    "min_share_on_station",
    SHARE,
    "The smallest allowed share of time on station, from when station is first taken to the end",
);
const MIN_LAND_DISTANCE: MissionKey<Number> = key(
    "min_land_distance_m",
    DISTANCE,
    "The smallest allowed distance from own ship's centre to land or the chart's edge",
);
const MIN_TARGET_DISTANCE: MissionKey<Number> = key(
    "min_target_distance_m",
    DISTANCE,
    "The smallest allowed distance between own ship's centre and the target's",
);
const MIN_CONTACT_DISTANCE: MissionKey<Number> = key(
    "min_contact_distance_m",
    DISTANCE,
    "The smallest allowed distance between own ship's centre and any contact's",
);
const MIN_HULL_GAP: MissionKey<Number> = key(
    "min_hull_gap_m",
    DISTANCE,
    "The smallest allowed gap between own ship's hull and that of any other vessel",
);
const MAX_ROUND_TURNS: MissionKey<Integer<u32>> = key(
    "max_round_turns",
    Integer { max: 1_000_000 },
    "The most [round turns](commands.md#run---json) that own ship may make",
);
const MIN_DECK_SUCCESS: MissionKey<Number> = key(
    "min_deck_success_rate",
    SHARE,
    "The smallest allowed share of deck agents that arrive without touching anything",
);

const TIME: Number = number(0.0..=MAX_DURATION);
const SHARE: Number = number(0.0..=1.0);
const DISTANCE: Number = number(0.0..=1e6);
const STATE_LIST: List<Keyword> = list(0..=STATE_NAMES.len(), Keyword(STATE_NAMES));
/// The avoidance states, then the phases, as the console shows them.
const STATE_NAMES: &[&str] = &[
    "S0", "S1", "S2", "S3", "S4", "S5", "PLANNING", "APPROACH", "KEEPING", "TRANSIT", "WAITING", "ARRIVED",
    "WATCHING", "HALTED", "MANUAL",
];

/// One condition that a run must meet to pass.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Expectation {
    /// The mission must end with the outcome of this name.
    Outcome(&'static str),
    /// The avoidance state or phase of this name must occur.
    Occurs(&'static str),
    /// The avoidance state or phase of this name must not occur.
    NeverOccurs(&'static str),
    /// The metric must be no worse than this value: a time no greater, and any other metric no less.
    Bound(RunMetric, f64),
    /// Own ship must make no more round turns than this.
    MaxRoundTurns(u32),
}

/// A measured result of a run, on which an expectation can put a bound.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RunMetric {
    Time,
    TimeToStation,
    ShareOnStation,
    LandDistance,
    TargetDistance,
    ContactDistance,
    HullGap,
    DeckSuccess,
}

impl Expectation {
    /// The name of the key of `[expect]` that gives this expectation.
    pub fn key(self) -> &'static str {
        match self {
            Self::Outcome(_) => OUTCOME.name,
            Self::Occurs(_) => STATES.name,
            Self::NeverOccurs(_) => FORBIDDEN_STATES.name,
            Self::MaxRoundTurns(_) => MAX_ROUND_TURNS.name,
            Self::Bound(metric, _) => metric.key().name,
        }
    }
}

impl RunMetric {
    const ALL: [Self; 8] = [
        Self::Time,
        Self::TimeToStation,
        Self::ShareOnStation,
        Self::LandDistance,
        Self::TargetDistance,
        Self::ContactDistance,
        Self::HullGap,
        Self::DeckSuccess,
    ];

    fn key(self) -> MissionKey<Number> {
        match self {
            Self::Time => MAX_TIME,
            Self::TimeToStation => MAX_TIME_TO_STATION,
            Self::ShareOnStation => MIN_SHARE_ON_STATION,
            Self::LandDistance => MIN_LAND_DISTANCE,
            Self::TargetDistance => MIN_TARGET_DISTANCE,
            Self::ContactDistance => MIN_CONTACT_DISTANCE,
            Self::HullGap => MIN_HULL_GAP,
            Self::DeckSuccess => MIN_DECK_SUCCESS,
        }
    }

    /// The table that this metric needs, if the mission does not have it.
    fn missing_table(self, voyage: Option<&Voyage>, has_deck: bool) -> Option<&'static str> {
        let has = |part: fn(&Voyage) -> bool| voyage.is_some_and(part);
        let (is_present, table) = match self {
            Self::Time => return None,
            Self::TimeToStation | Self::ShareOnStation => {
                (has(|voyage| matches!(voyage.autonomy.objective, Objective::Station(_))), "[station]")
            }
            Self::LandDistance => (has(|voyage| voyage.autonomy.waters.chart_grid().is_some()), "[chart]"),
            Self::TargetDistance => (has(|voyage| voyage.target.is_some()), "simulated or recorded [target]"),
            Self::ContactDistance | Self::HullGap => (voyage.is_some(), "[own]"),
            Self::DeckSuccess => (has_deck, "[deck]"),
        };
        (!is_present).then_some(table)
    }
}

/// The expectations of a mission. The two lists differ only if the mission sets `only_as_written`.
#[derive(Debug, Clone, Default)]
pub struct Expectations {
    /// The expectations that apply while no operator has given a command.
    pub without_commands: Vec<Expectation>,
    /// The expectations that apply once an operator has given a command.
    pub after_command: Vec<Expectation>,
}

pub fn read(root: &Item, voyage: Option<&Voyage>, has_deck: bool) -> Result<Expectations> {
    let Some(table) = root.table(EXPECT)? else { return Ok(Expectations::default()) };
    let only_as_written = table.value(ONLY_AS_WRITTEN)?;
    let is_changed = root.overridden_keys().any(|name| name != SEED.name && name != EXPECT.name);
    let read_with = |ignores_file| ExpectReader { table: &table, ignores_file }.read(voyage, has_deck);
    Ok(Expectations {
        without_commands: read_with(only_as_written && is_changed)?,
        after_command: read_with(only_as_written)?,
    })
}

struct ExpectReader<'a> {
    table: &'a Item<'a>,
    /// Whether to read only the expectations that `--set` gave.
    ignores_file: bool,
}

impl ExpectReader<'_> {
    fn read(&self, voyage: Option<&Voyage>, has_deck: bool) -> Result<Vec<Expectation>> {
        let inapplicable = |missing_table| format!("the mission has no {missing_table}; leave this out");
        let mut expectations = Vec::new();
        if let Some(outcome) = self.get(OUTCOME) {
            expectations.push(Expectation::Outcome(outcome.read()?));
        }
        for metric in RunMetric::ALL {
            let Some(bound) = self.get(metric.key()) else { continue };
            expectations.push(Expectation::Bound(metric, bound.read()?));
            if let Some(missing_table) = metric.missing_table(voyage, has_deck) {
                return Err(bound.error(inapplicable(missing_table)));
            }
        }
        if let Some(limit) = self.get(MAX_ROUND_TURNS) {
            expectations.push(Expectation::MaxRoundTurns(limit.read()?));
            if voyage.is_none() {
                return Err(limit.error(inapplicable("[own]")));
            }
        }
        let states = |key: MissionKey<List<Keyword>>| match self.get(key) {
            Some(list) if voyage.is_none() => Err(list.error(inapplicable("[own]"))),
            Some(list) => list.elements(),
            None => Ok(Vec::new()),
        };
        for item in states(STATES)? {
            expectations.push(Expectation::Occurs(item.read()?));
        }
        for item in states(FORBIDDEN_STATES)? {
            let state = item.read()?;
            if expectations.contains(&Expectation::Occurs(state)) {
                return Err(item.error(format!("{state} is in states too; leave one of them out")));
            }
            expectations.push(Expectation::NeverOccurs(state));
        }
        Ok(expectations)
    }

    fn get<K: ValueKind>(&self, key: MissionKey<K>) -> Option<Item<'_, K>> {
        self.table.get(key).filter(|item| !self.ignores_file || item.is_overridden())
    }
}
