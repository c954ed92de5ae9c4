//! From a mission's name or path to a checked [`Mission`].

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::document::{Document, Item, Result};
use super::{
    BUNDLED, FlightDeck, MAX_DURATION, Mission, MissionError, Override, Voyage, bundled, deck, scatter,
    voyage,
};
use crate::text;

const KEYS: &[&str] = &["name", "duration_s", "seed", "profile", "deck"];
const MAX_MISSION_MB: u64 = 10;

/// Reads the file at `source` or, if there is none, the bundled mission of that name.
pub fn load(source: &Path, overrides: &[Override]) -> Result<Mission> {
    load_seeded(source, overrides, None)
}

/// [`load`], with `seed` in place of the mission's own.
pub fn load_seeded(source: &Path, overrides: &[Override], seed: Option<u64>) -> Result<Mission> {
    let name = source.display().to_string();
    let (text, files) = match BUNDLED.iter().find(|mission| mission.name == name && !source.is_file()) {
        Some(mission) => (Cow::from(mission.text), Files::Bundled),
        None => {
            let text = text::read(source, MAX_MISSION_MB).map_err(|error| {
                let names: Vec<_> = BUNDLED.iter().map(|mission| mission.name).collect();
                MissionError {
                    place: name.clone(),
                    problem: format!("{error}; the bundled missions are {}", names.join(", ")),
                }
            })?;
            (text.into(), Files::Beside(source.parent().unwrap_or(source).into()))
        }
    };
    let document = Document::parse(&name, &text, overrides)?;
    let root = document.root().table(&[KEYS, voyage::KEYS].concat())?;
    read(&root, &files, &source.file_stem().unwrap_or_default().to_string_lossy(), seed)
}

fn read(root: &Item, files: &Files, file_stem: &str, seed: Option<u64>) -> Result<Mission> {
    let mut warnings = Vec::new();
    let published = root.choice_at("profile", &[("default", false), ("paper", true)])?.unwrap_or(false);
    let seed = seed.unwrap_or(root.get("seed").map_or(Ok(1), |seed| seed.whole())?);
    let limit = root.number_at("duration_s", 0.1..=MAX_DURATION)?;

    let is_at_sea = root.get("deck").is_none() || voyage::KEYS.iter().any(|key| root.get(key).is_some());
    let mut voyage = is_at_sea.then(|| voyage::read(root, files, published, &mut warnings)).transpose()?;
    let deck = deck::read(root, seed, published, voyage.as_ref(), &mut warnings)?;
    let ample = voyage.iter().map(Voyage::ample_time).chain(deck.iter().map(FlightDeck::ample_time));
    let duration = limit.unwrap_or(ample.fold(0.0, f64::max).min(MAX_DURATION));
    if let Some(voyage) = &mut voyage {
        scatter::add(root, voyage, seed, duration)?;
    }
    Ok(Mission {
        name: root.get("name").map_or(Ok(file_stem), |name| name.text())?.into(),
        duration,
        seed,
        voyage: voyage.map(Arc::new),
        deck,
        warnings,
    })
}

/// Where the files that a mission names are found.
pub enum Files {
    Bundled,
    Beside(PathBuf),
}

impl Files {
    pub fn read(&self, item: &Item, limit_mb: u64) -> Result<Cow<'static, str>> {
        let name = item.text()?;
        let path = match (self, bundled::file(name)) {
            (Self::Bundled, Some(text)) => return Ok(text.into()),
            (Self::Bundled, None) => name.into(),
            (Self::Beside(folder), _) => folder.join(name),
        };
        text::read(&path, limit_mb)
            .map(Cow::from)
            .map_err(|error| item.error(format!("{}: {error}", path.display())))
    }
}
