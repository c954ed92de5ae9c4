//! From a mission's name or path to a checked [`Mission`].

use std::path::Path;
use std::sync::Arc;

use super::document::{Document, Result};
use super::source::{Files, Folder, MissionSource};
use super::{
    BUNDLED, FlightDeck, Mission, MissionError, Voyage, current, deck, events, expect, links, scatter, voyage,
};
use crate::autonomy::Profile;
use crate::text;
use crate::tick::MAX_DURATION;
use crate::view::directive::Override;

const KEYS: &[&str] = &["name", "duration_s", "seed", "profile", "deck", "event", "expect"];
const MAX_MISSION_MB: u64 = 10;

/// Reads the file at `source` or, if there is none, the bundled mission of that name.
pub fn load(source: &Path, overrides: &[Override]) -> Result<Mission> {
    load_seeded(source, overrides, None)
}

/// [`load`], with `seed` in place of the mission's own.
pub fn load_seeded(source: &Path, overrides: &[Override], seed: Option<u64>) -> Result<Mission> {
    let name = source.display().to_string();
    let (text, folder) = match BUNDLED.iter().find(|mission| mission.name == name && !source.is_file()) {
        Some(mission) => (mission.text.into(), Folder::Bundled),
        None => {
            let text = text::read(source, MAX_MISSION_MB).map_err(|error| {
                let names = Vec::from_iter(BUNDLED.iter().map(|mission| mission.name));
                let problem = match text::likeliest(names.iter().map(|&known| (name.clone(), known))) {
                    Some(meant) if source.extension().is_none() => {
                        format!("{error}; did you mean the bundled mission {meant}?")
                    }
                    _ => format!("{error}; the bundled missions are {}", names.join(", ")),
                };
                MissionError { place: name.clone(), problem }
            })?;
            (text, Folder::Beside(source.parent().unwrap_or(source).into()))
        }
    };
    read(&name, &text, overrides, seed, Files::in_folder(folder))
}

/// A mission with nothing in it but what `overrides` give, which must include a source.
pub fn load_watch(overrides: &[Override], seed: Option<u64>) -> Result<Mission> {
    read("Watch", "", overrides, seed, Files::in_folder(Folder::Beside(".".into())))
}

impl MissionSource {
    pub fn load(&self) -> Result<Mission> {
        self.read(false)
    }

    pub(super) fn load_under_way(&self) -> Result<Mission> {
        self.read(true)
    }

    fn read(&self, is_under_way: bool) -> Result<Mission> {
        let files = Files { extracts: self.extracts.clone(), is_under_way, ..Files::in_folder(Folder::None) };
        read(&self.path, &self.text, &self.overrides, Some(self.seed), files)
    }
}

pub(super) fn read(
    source: &str,
    text: &str,
    overrides: &[Override],
    seed: Option<u64>,
    mut files: Files,
) -> Result<Mission> {
    let document = Document::parse(source, text, overrides)?;
    let root = &document.root().table(&[KEYS, voyage::KEYS, links::KEYS].concat())?;
    let file_stem = Path::new(source).file_stem().unwrap_or_default().to_string_lossy();
    let mut warnings = Vec::new();
    let profile = root
        .choice_at("profile", &[("default", Profile::Default), ("paper", Profile::Paper)])?
        .unwrap_or(Profile::Default);
    let seed = seed.unwrap_or(root.get("seed").map_or(Ok(1), |seed| seed.whole())?);
    let limit = root.number_at("duration_s", 0.1..=MAX_DURATION)?;

    let is_at_sea = root.get("deck").is_none()
        || voyage::KEYS.iter().chain(links::KEYS).any(|key| root.get(key).is_some());
    let mut voyage = is_at_sea.then(|| voyage::read(root, &mut files, profile, &mut warnings)).transpose()?;
    let deck = deck::read(root, seed, profile, voyage.as_ref(), &mut warnings)?;
    let ample = voyage.iter().map(Voyage::ample_time).chain(deck.iter().map(FlightDeck::ample_time));
    let duration = limit.unwrap_or(ample.fold(0.0, f64::max).min(MAX_DURATION));
    if let Some(voyage) = &mut voyage {
        voyage.current = current::read(root, seed, &voyage.frame)?;
        // Once under way the world has them, and what has changed since may leave no room to draw them again.
        if !files.is_under_way {
            scatter::add(root, voyage, seed, duration)?;
        }
    }
    Ok(Mission {
        name: root.get("name").map_or(Ok(&*file_stem), |name| name.text())?.into(),
        duration,
        expectations: expect::read(root, voyage.as_ref(), deck.is_some())?,
        voyage: voyage.map(Arc::new),
        deck,
        events: events::events(root)?,
        warnings,
        track_files: files.track_files,
        source: MissionSource {
            path: source.into(),
            text: text.into(),
            overrides: overrides.to_vec(),
            seed,
            extracts: files.extracts,
        },
    })
}
