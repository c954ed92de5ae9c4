//! The `[expect]` table: what must be so of a run for it to pass.

use std::ops::RangeInclusive;

use super::Voyage;
use super::document::{Item, Result};
use crate::autonomy::Objective;
use crate::tick::MAX_DURATION;

const KEYS: &[&str] = &["only_as_written", "outcome", "states", "forbidden_states"];
/// What `--set` may change while the mission is still as it was written.
const INCIDENTAL: &[&str] = &["seed", "expect"];
pub const OUTCOMES: &[&str] = &["success", "timeout", "collision", "grounding", "no_route", "aborted"];
/// The avoidance states, then the phases, as the console shows them.
pub const STATES: &[&str] = &[
    "S0", "S1", "S2", "S3", "S4", "S5", "PLANNING", "APPROACH", "KEEPING", "TRANSIT", "WAITING", "ARRIVED",
    "WATCHING", "HALTED", "MANUAL",
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Expectation {
    Outcome(&'static str),
    Occurs(&'static str),
    NeverOccurs(&'static str),
    /// The figure is no worse than this.
    Bound(Figure, f64),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Figure {
    Time,
    TimeToStation,
    ShareOnStation,
    LandDistance,
    TargetDistance,
    ContactDistance,
    DeckSuccess,
}

impl Expectation {
    pub fn key(self) -> &'static str {
        match self {
            Self::Outcome(_) => "outcome",
            Self::Occurs(_) => "states",
            Self::NeverOccurs(_) => "forbidden_states",
            Self::Bound(figure, _) => figure.key(),
        }
    }
}

impl Figure {
    pub(super) const ALL: [Self; 7] = [
        Self::Time,
        Self::TimeToStation,
        Self::ShareOnStation,
        Self::LandDistance,
        Self::TargetDistance,
        Self::ContactDistance,
        Self::DeckSuccess,
    ];

    pub(super) fn key(self) -> &'static str {
        match self {
            Self::Time => "max_time_s",
            Self::TimeToStation => "max_time_to_station_s",
            Self::ShareOnStation => "min_share_on_station",
            Self::LandDistance => "min_land_distance_m",
            Self::TargetDistance => "min_target_distance_m",
            Self::ContactDistance => "min_contact_distance_m",
            Self::DeckSuccess => "min_deck_success_rate",
        }
    }

    pub(super) fn meaning(self) -> &'static str {
        match self {
            Self::Time => "The mission ends within this time",
            Self::TimeToStation => "Station is first taken within this time",
            Self::ShareOnStation => "The share of time on station, from when it is first taken to the end",
            Self::LandDistance => "From own ship's centre to land or the chart's edge",
            Self::TargetDistance => "Between own ship's centre and the target's",
            Self::ContactDistance => "Between own ship's centre and any contact's",
            Self::DeckSuccess => "The share of deck agents that arrive without touching anything",
        }
    }

    pub(super) fn range(self) -> RangeInclusive<f64> {
        match self {
            Self::Time | Self::TimeToStation => 0.0..=MAX_DURATION,
            Self::ShareOnStation | Self::DeckSuccess => 0.0..=1.0,
            Self::LandDistance | Self::TargetDistance | Self::ContactDistance => 0.0..=1e6,
        }
    }

    /// The table without which there is no such figure, if the mission lacks it.
    fn lack(self, voyage: Option<&Voyage>, has_deck: bool) -> Option<&'static str> {
        let has = |part: fn(&Voyage) -> bool| voyage.is_some_and(part);
        let (is_there, table) = match self {
            Self::Time => return None,
            Self::TimeToStation | Self::ShareOnStation => {
                (has(|voyage| matches!(voyage.autonomy.objective, Objective::Station(_))), "[station]")
            }
            Self::LandDistance => (has(|voyage| voyage.autonomy.waters.raster().is_some()), "[chart]"),
            Self::TargetDistance => (has(|voyage| voyage.target.is_some()), "simulated or recorded [target]"),
            Self::ContactDistance => (voyage.is_some(), "[own]"),
            Self::DeckSuccess => (has_deck, "[deck]"),
        };
        (!is_there).then_some(table)
    }
}

/// Those that bind a run.
#[derive(Debug, Clone, Default)]
pub struct Expectations {
    pub left_alone: Vec<Expectation>,
    /// Once an operator has changed its course.
    pub directed: Vec<Expectation>,
}

pub fn read(root: &Item, voyage: Option<&Voyage>, has_deck: bool) -> Result<Expectations> {
    let is_changed = root.overridden_keys().any(|key| !INCIDENTAL.contains(&key));
    Ok(Expectations {
        left_alone: binding(root, voyage, has_deck, is_changed)?,
        directed: binding(root, voyage, has_deck, true)?,
    })
}

fn binding(
    root: &Item,
    voyage: Option<&Voyage>,
    has_deck: bool,
    is_changed: bool,
) -> Result<Vec<Expectation>> {
    let Some(table) = root.section("expect", &[KEYS, &Figure::ALL.map(Figure::key)].concat())? else {
        return Ok(Vec::new());
    };
    let is_waived = table.flag_at("only_as_written")?.unwrap_or(false) && is_changed;
    let binding = |key| table.get(key).filter(|item| !is_waived || item.is_overridden());
    let inapplicable = |item: &Item, table| item.error(format!("the mission has no {table}; leave this out"));

    let mut expectations = Vec::new();
    if let Some(item) = binding("outcome") {
        expectations.push(Expectation::Outcome(one_of(&item, OUTCOMES)?));
    }
    for figure in Figure::ALL {
        let Some(item) = binding(figure.key()) else { continue };
        expectations.push(Expectation::Bound(figure, item.number(figure.range())?));
        figure.lack(voyage, has_deck).map_or(Ok(()), |table| Err(inapplicable(&item, table)))?;
    }
    let states = |key| match binding(key) {
        Some(list) if voyage.is_none() => Err(inapplicable(&list, "[own]")),
        list => list.map_or(Ok(Vec::new()), |list| list.list(0..=STATES.len())),
    };
    for item in states("states")? {
        expectations.push(Expectation::Occurs(one_of(&item, STATES)?));
    }
    for item in states("forbidden_states")? {
        let state = one_of(&item, STATES)?;
        if expectations.contains(&Expectation::Occurs(state)) {
            return Err(item.error(format!("{state} is in states too; leave one of them out")));
        }
        expectations.push(Expectation::NeverOccurs(state));
    }
    Ok(expectations)
}

fn one_of(item: &Item, names: &[&'static str]) -> Result<&'static str> {
    item.choice(&Vec::from_iter(names.iter().map(|&name| (name, name))))
}
