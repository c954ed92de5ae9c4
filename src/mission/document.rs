//! Parses a mission's TOML, applies its overrides, and finds the line on which a key was given.

use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::keys::name_in_mps;
use super::{MissionError, Result};
use crate::view::directive::KeyOverride;

/// The parts of an override's path beyond this many are ignored.
const MAX_OVERRIDE_DEPTH: usize = 16;

/// A parsed mission file, with its overrides applied. No key or value has been checked.
pub struct Document<'a> {
    /// The file's name in error messages.
    name: &'a str,
    text: &'a str,
    overrides: &'a [KeyOverride],
    root: Value,
}

impl<'a> Document<'a> {
    pub fn parse(name: &'a str, text: &'a str, overrides: &'a [KeyOverride]) -> Result<Self> {
        let table: Table = text.parse().map_err(|error: toml::de::Error| MissionError {
            place: format!("{name}:{}", line_at(text, error.span().map_or(0, |span| span.start))),
            problem: format!("not valid TOML: {}", error.message()),
        })?;
        let mut root = Value::from(table);
        for change in overrides {
            let unknown = || MissionError {
                place: format!("--set {}", change.key),
                problem: "the mission has no such place".into(),
            };
            apply(change, &mut root).ok_or_else(unknown)?;
        }
        Ok(Self { name, text, overrides, root })
    }

    pub fn into_table(self) -> Table {
        if let Value::Table(table) = self.root { table } else { Table::new() }
    }

    pub fn root(&self) -> &Value {
        &self.root
    }

    /// Whether an override gave the value at `path`, or any part of it.
    pub fn is_overridden(&self, path: &str) -> bool {
        self.overrides.iter().any(|change| is_within(path, &change.key) || is_within(&change.key, path))
    }

    /// The top-level keys under which overrides have changed something.
    pub fn overridden_keys(&self) -> impl Iterator<Item = &str> {
        self.overrides.iter().filter_map(|change| change.key.split('.').next())
    }

    /// The file and line of the key at `path`. If the key is not in the file, the line is that of its table.
    pub fn place(&self, path: &str) -> String {
        if self.overrides.iter().any(|change| is_within(path, &change.key)) {
            return format!("{} with --set", self.name);
        }
        let Ok(root) = DeTable::parse(self.text) else { return self.name.into() };
        let root = DeValue::Table(root.into_inner());
        let mut value = &root;
        let mut start = None;
        for step in path.split('.') {
            let Some(next) = step.parse::<usize>().map_or_else(|_| value.get(step), |index| value.get(index))
            else {
                break;
            };
            value = next.get_ref();
            start = Some(next.span().start);
        }
        start.map_or_else(|| self.name.into(), |start| format!("{}:{}", self.name, line_at(self.text, start)))
    }
}

/// Sets the value that `change` names, and makes any missing table on the way. Returns `None` for an impossible path.
fn apply(change: &KeyOverride, root: &mut Value) -> Option<()> {
    let mut slot = root;
    for step in change.key.split('.').take(MAX_OVERRIDE_DEPTH) {
        slot = match slot {
            Value::Array(items) => items.get_mut(step.parse::<usize>().ok()?)?,
            Value::Table(table) => {
                // A speed replaces the same speed in the other unit.
                table.retain(|key, _| key == step || name_in_mps(key) != name_in_mps(step));
                table.entry(step).or_insert_with(|| Table::new().into())
            }
            _ => return None,
        };
    }
    *slot = change.value.clone();
    Some(())
}

/// Whether the dotted path `inner` is `outer` or lies below it.
fn is_within(inner: &str, outer: &str) -> bool {
    format!("{inner}.").starts_with(&format!("{outer}."))
}

/// The number of the line, counted from 1, that holds the byte at `offset`.
fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}
