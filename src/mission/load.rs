//! Finds a mission by its name or path, and reads its top-level keys and its tables into a checked [`Mission`].

use std::path::Path;
use std::sync::Arc;

use super::document::Document;
use super::item::Item;
use super::keys::{
    Choice, Integer, KeyList, MissionKey, MissionTable, Number, Text, key, number, table_of_groups,
};
use super::source::{Folder, MissionFiles, MissionSource};
use super::{
    BUNDLED_MISSIONS, FlightDeck, Mission, MissionError, Result, Voyage, current, deck, events, expect,
    links, scatter, voyage,
};
use crate::autonomy::Profile;
use crate::text;
use crate::tick::MAX_DURATION;
use crate::view::directive::KeyOverride;

const MAX_MISSION_MB: u64 = 10;

/// The top level of a mission file. Every key can be reached from here.
pub const ROOT: MissionTable = table_of_groups(&[GENERAL_KEYS, voyage::KEYS, links::KEYS]);
const GENERAL_KEYS: KeyList =
    &[&NAME, &DURATION, &SEED, &PROFILE, &deck::DECK, &events::EVENTS, &expect::EXPECT];
const NAME: MissionKey<Text> =
    key("name", Text, "The mission's name in the console and the log").described_default("The file's name");
const DURATION: MissionKey<Number> = key("duration_s", number(0.1..=MAX_DURATION), "The time limit")
    .described_default(
        "30 days if live; else the end of a recorded own ship's or target's track; else 4 × the straight run, at \
         least 3600",
    );
pub const SEED: MissionKey<Integer<u64>> = key(
    "seed",
    Integer { max: i64::MAX as u64 },
    "The random seed, which draws scattered contacts and sensor noise",
)
.default(1);
const PROFILE: MissionKey<Choice<Profile>> = key(
    "profile",
    Choice(&[("default", Profile::Default), ("paper", Profile::Paper)]),
    "`\"paper\"` selects the [published methods](methods.md)",
)
.default(Profile::Default);

/// Loads the mission file at `path` or, if there is no such file, the bundled mission of that name.
pub fn load(path: &Path, overrides: &[KeyOverride]) -> Result<Mission> {
    load_seeded(path, overrides, None)
}

/// Does the same as [`load`]. If `seed` is given, it replaces the mission's own seed.
pub fn load_seeded(path: &Path, overrides: &[KeyOverride], seed: Option<u64>) -> Result<Mission> {
    let name = path.display().to_string();
    let (text, folder) = match BUNDLED_MISSIONS.iter().find(|mission| mission.name == name && !path.is_file())
    {
        Some(mission) => (mission.text.into(), Folder::Bundled),
        None => {
            let text = text::read(path, MAX_MISSION_MB).map_err(|error| {
                let names = Vec::from_iter(BUNDLED_MISSIONS.iter().map(|mission| mission.name));
                let problem = match text::closest_match(names.iter().map(|&known| (name.clone(), known))) {
                    Some(nearest) if path.extension().is_none() => {
                        format!("{error}; did you mean the bundled mission {nearest}?")
                    }
                    _ => format!("{error}; the bundled missions are {}", names.join(", ")),
                };
                MissionError { place: name.clone(), problem }
            })?;
            (text, Folder::OnDisk(path.parent().unwrap_or(path).into()))
        }
    };
    read(&name, &text, overrides, seed, MissionFiles::in_folder(folder))
}

/// Makes a mission from `overrides` alone, to keep watch without a mission file. They must give a live source.
pub fn load_watch(overrides: &[KeyOverride], seed: Option<u64>) -> Result<Mission> {
    read("Watch", "", overrides, seed, MissionFiles::in_folder(Folder::OnDisk(".".into())))
}

impl MissionSource {
    /// Loads the mission again, without reading any file.
    pub fn load(&self) -> Result<Mission> {
        self.read(false)
    }

    /// Loads the mission again while it is running. See [`MissionFiles::is_under_way`].
    pub(super) fn load_while_running(&self) -> Result<Mission> {
        self.read(true)
    }

    fn read(&self, is_running: bool) -> Result<Mission> {
        let files = MissionFiles {
            extracts: self.extracts.clone(),
            is_running,
            ..MissionFiles::in_folder(Folder::Unavailable)
        };
        read(&self.path, &self.text, &self.overrides, Some(self.seed), files)
    }
}

/// Reads and checks a mission's `text`. `path` names the mission in error messages.
pub(super) fn read(
    path: &str,
    text: &str,
    overrides: &[KeyOverride],
    seed: Option<u64>,
    mut files: MissionFiles,
) -> Result<Mission> {
    let document = Document::parse(path, text, overrides)?;
    let root = &Item::root(&document, ROOT).checked()?;
    let file_stem = Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
    let mut warnings = Vec::new();
    let profile = root.value(PROFILE)?;
    let seed = seed.unwrap_or(root.value(SEED)?);
    let given_duration = root.optional(DURATION)?;

    let is_at_sea =
        !root.has(deck::DECK) || root.first_given(voyage::KEYS).or(root.first_given(links::KEYS)).is_some();
    let mut voyage = is_at_sea.then(|| voyage::read(root, &mut files, profile, &mut warnings)).transpose()?;
    let deck = deck::read(root, seed, profile, voyage.as_ref(), &mut warnings)?;
    let default_durations =
        voyage.iter().map(Voyage::default_duration).chain(deck.iter().map(FlightDeck::default_duration));
    let duration = given_duration.unwrap_or(default_durations.fold(0.0, f64::max).min(MAX_DURATION));
    if let Some(voyage) = &mut voyage {
        voyage.current = current::read(root, seed, &voyage.frame)?;
        // A running simulation already has its scattered contacts. After an amendment there may be no room to place
        // them again.
        if !files.is_running {
            scatter::add_contacts(root, voyage, seed, duration)?;
        }
    }
    Ok(Mission {
        name: root.optional_text(NAME)?.unwrap_or(&file_stem).into(),
        duration,
        expectations: expect::read(root, voyage.as_ref(), deck.is_some())?,
        voyage: voyage.map(Arc::new),
        deck,
        events: events::read(root)?,
        warnings,
        track_files: files.track_files,
        source: MissionSource {
            path: path.into(),
            text: text.into(),
            overrides: overrides.to_vec(),
            seed,
            extracts: files.extracts,
        },
    })
}
