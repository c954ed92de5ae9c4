//! Changes to a mission's settings while it runs, and the mission that repeats a run.

use std::path::Path;
use std::sync::Arc;

use toml::{Table, Value};

use super::document::{Document, Result};
use super::source::BUNDLED_PREFIX;
use super::{BUNDLED, Mission, MissionError, MissionSource, ScheduledEvent, bundled, waters};
use crate::autonomy::engine::Amendment;
use crate::chart::Chart;
use crate::geometry::Frame;

/// A mission with all its amendments so far.
#[derive(Debug, Clone)]
pub struct AmendedSource(MissionSource);

impl AmendedSource {
    pub fn new(dossier: &MissionSource, frame: Frame) -> Self {
        let mut dossier = dossier.clone();
        dossier.extracts.origin = Some(frame.origin());
        Self(dossier)
    }

    /// An amendment that is refused changes nothing.
    pub fn amend(&mut self, Amendment { set, keep_outs }: &Amendment) -> Result<Mission> {
        let mut amended = self.0.clone();
        for change in set {
            amended.overrides.push(
                change.parse().map_err(|problem: &str| MissionError {
                    place: change.clone(),
                    problem: problem.into(),
                })?,
            );
        }
        let mut restricted = amended.clone();
        if let Some(chart) = restricted.extracts.chart.as_mut().filter(|_| !keep_outs.is_empty()) {
            let areas = keep_outs.iter().map(|area| waters::keep_out_circle(area.centre, area.radius));
            *chart = Arc::new(Chart::clone(chart).restricted(areas.collect(), None));
        }
        let mission = restricted.load_under_way()?;
        self.0 = amended;
        Ok(mission)
    }
}

impl MissionSource {
    /// The text of a mission that is this one with `events` as well, and finds its files from any folder.
    pub fn with_events(&self, events: &[ScheduledEvent]) -> Result<String> {
        let mut root = Document::parse(&self.path, &self.text, &self.overrides)?.into_table();
        let is_bundled = BUNDLED.iter().any(|mission| mission.name == self.path && mission.text == self.text);
        anchor_files(&mut root, is_bundled, Path::new(&self.path).parent().unwrap_or(Path::new("")));
        let seed = self.seed.try_into().map_err(|_| MissionError {
            place: format!("--seed {}", self.seed),
            problem: format!("a mission file can hold no seed above {}", i64::MAX),
        })?;
        root.insert("seed".into(), Value::Integer(seed));
        if root.get("expect").and_then(|table| table.get("only_as_written")) == Some(&Value::Boolean(true)) {
            root.remove("expect");
        }
        let added = events.iter().map(|ScheduledEvent { at, directive }| {
            Value::from(Table::from_iter([
                ("at_s".into(), Value::from(*at)),
                ("command".into(), directive.text.as_str().into()),
            ]))
        });
        let earlier = root.remove("event").and_then(|events| events.as_array().cloned()).unwrap_or_default();
        root.insert("event".into(), Value::Array(earlier.into_iter().chain(added).collect()));
        Ok(root.to_string())
    }
}

fn anchor_files(table: &mut Table, is_bundled: bool, folder: &Path) {
    for (key, value) in table {
        match value {
            Value::String(name) if key == "file" && !name.starts_with(BUNDLED_PREFIX) => {
                let anchored = std::path::absolute(folder.join(&name))
                    .map_or(name.clone(), |path| path.display().to_string());
                *name = if is_bundled && bundled::file(name).is_some() {
                    format!("{BUNDLED_PREFIX}{name}")
                } else {
                    anchored
                };
            }
            Value::Table(inner) => anchor_files(inner, is_bundled, folder),
            Value::Array(items) => items
                .iter_mut()
                .filter_map(Value::as_table_mut)
                .for_each(|inner| anchor_files(inner, is_bundled, folder)),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::mission::load_seeded;

    #[test]
    fn a_seed_that_toml_cannot_hold_is_not_saved_as_another() {
        let save = |seed| load_seeded("imazu-01".as_ref(), &[], Some(seed)).unwrap().source.with_events(&[]);
        assert!(save(u64::MAX / 2).is_ok() && save(u64::MAX / 2 + 1).is_err());
    }
}
