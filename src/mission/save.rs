//! Writes the text of a mission that repeats a run, with the operator's commands as events.

use std::path::Path;

use toml::{Table, Value};

use super::document::Document;
use super::events::{self, EVENTS};
use super::expect::{EXPECT, ONLY_AS_WRITTEN};
use super::load::SEED;
use super::source::{BUNDLED_PREFIX, FILE_KEY_NAME};
use super::{BUNDLED_MISSIONS, MissionError, MissionSource, Result, ScheduledEvent, bundled};

impl MissionSource {
    /// The text of this mission with its overrides, its seed and `events` added. It can be loaded from any folder.
    pub fn with_events(&self, events: &[ScheduledEvent]) -> Result<String> {
        let mut root = Document::parse(&self.path, &self.text, &self.overrides)?.into_table();
        let is_bundled =
            BUNDLED_MISSIONS.iter().any(|mission| mission.name == self.path && mission.text == self.text);
        make_paths_absolute(&mut root, is_bundled, Path::new(&self.path).parent().unwrap_or(Path::new("")));
        let seed = self.seed.try_into().map_err(|_| MissionError {
            place: format!("--seed {}", self.seed),
            problem: format!("a mission file can hold no seed above {}", SEED.kind.max),
        })?;
        root.insert(SEED.name.into(), Value::Integer(seed));
        let only_as_written = root.get(EXPECT.name).and_then(|table| table.get(ONLY_AS_WRITTEN.name));
        if only_as_written == Some(&Value::Boolean(true)) {
            root.remove(EXPECT.name);
        }
        let added = events.iter().map(|ScheduledEvent { at, directive }| {
            Value::from(Table::from_iter([
                (events::TIME.name.into(), Value::from(*at)),
                (events::COMMAND.name.into(), directive.text.as_str().into()),
            ]))
        });
        let earlier =
            root.remove(EVENTS.name).and_then(|events| events.as_array().cloned()).unwrap_or_default();
        root.insert(EVENTS.name.into(), Value::Array(earlier.into_iter().chain(added).collect()));
        Ok(root.to_string())
    }
}

/// Rewrites each path in or below `table` as an absolute path, or as a `bundled:` name.
fn make_paths_absolute(table: &mut Table, is_bundled: bool, folder: &Path) {
    for (key, value) in table {
        match value {
            Value::String(path) if key == FILE_KEY_NAME && !path.starts_with(BUNDLED_PREFIX) => {
                if is_bundled && bundled::file(path).is_some() {
                    *path = format!("{BUNDLED_PREFIX}{path}");
                } else if let Ok(absolute) = std::path::absolute(folder.join(&path)) {
                    *path = absolute.display().to_string();
                }
            }
            Value::Table(inner) => make_paths_absolute(inner, is_bundled, folder),
            Value::Array(items) => {
                for inner in items.iter_mut().filter_map(Value::as_table_mut) {
                    make_paths_absolute(inner, is_bundled, folder);
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::mission::load_seeded;

    #[test]
    fn a_seed_that_is_too_large_for_toml_is_refused() {
        let save = |seed| load_seeded("imazu-01".as_ref(), &[], Some(seed)).unwrap().source.with_events(&[]);
        assert!(save(u64::MAX / 2).is_ok() && save(u64::MAX / 2 + 1).is_err());
    }
}
