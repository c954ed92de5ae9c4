//! Typed reading of a TOML document, with errors that name the file, the line and the key.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::LazyLock;

use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::MissionError;
use crate::geometry::{KNOT, MetresPerSecond};
use crate::text;
use crate::view::directive::Override;

pub type Result<T> = std::result::Result<T, MissionError>;

/// A direction may be given either way round.
pub const DEGREES: RangeInclusive<f64> = -360.0..=360.0;

fn apply(change: &Override, root: &mut Value) -> Option<()> {
    let mut slot = root;
    for step in change.key.split('.').take(16) {
        slot = match slot {
            Value::Array(items) => items.get_mut(step.parse::<usize>().ok()?)?,
            Value::Table(table) => {
                // A speed replaces the same speed in the other unit.
                table.retain(|key, _| key == step || in_mps(key) != in_mps(step));
                table.entry(step).or_insert_with(|| Table::new().into())
            }
            _ => return None,
        };
    }
    *slot = change.value.clone();
    Some(())
}

fn in_mps(key: &str) -> String {
    key.strip_suffix("_kn").map_or_else(|| key.into(), |stem| format!("{stem}_mps"))
}

/// Rounded up to tenths, to be read easily in a message.
pub fn in_knots(range: RangeInclusive<MetresPerSecond>) -> RangeInclusive<f64> {
    let tenths = |speed: f64| (10.0 * speed / KNOT).ceil() / 10.0;
    tenths(*range.start())..=tenths(*range.end())
}

fn is_within(inner: &str, outer: &str) -> bool {
    format!("{inner}.").starts_with(&format!("{outer}."))
}

pub struct Document<'a> {
    name: &'a str,
    text: &'a str,
    overrides: &'a [Override],
    root: Value,
}

impl<'a> Document<'a> {
    pub fn parse(name: &'a str, text: &'a str, overrides: &'a [Override]) -> Result<Self> {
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

    pub fn root(&self) -> Item<'_> {
        Item { document: self, path: String::new(), value: &self.root }
    }

    /// Where the key at `path` was given or, failing that, its table.
    fn place(&self, path: &str) -> String {
        if self.overrides.iter().any(|change| is_within(path, &change.key)) {
            return format!("{} with --set", self.name);
        }
        let Ok(root) = DeTable::parse(self.text) else { return self.name.into() };
        let root = DeValue::Table(root.into_inner());
        let (mut value, mut start) = (&root, None);
        for step in path.split('.') {
            let Some(next) = step.parse::<usize>().map_or_else(|_| value.get(step), |index| value.get(index))
            else {
                break;
            };
            (value, start) = (next.get_ref(), Some(next.span().start));
        }
        start.map_or_else(|| self.name.into(), |start| format!("{}:{}", self.name, line_at(self.text, start)))
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// A value of the document, and the way to it.
#[derive(Clone)]
pub struct Item<'a> {
    document: &'a Document<'a>,
    path: String,
    value: &'a Value,
}

impl<'a> Item<'a> {
    pub fn error(&self, problem: impl Display) -> MissionError {
        let problem =
            if self.path.is_empty() { problem.to_string() } else { format!("{}: {problem}", self.path) };
        MissionError { place: self.document.place(&self.path), problem }
    }

    fn expected(&self, what: impl Display) -> MissionError {
        match self.value {
            Value::Table(_) | Value::Array(_) => self.error(format!("expected {what}")),
            value => self.error(format!("expected {what}, found {value}")),
        }
    }

    fn child(&self, step: impl Display, value: &'a Value) -> Self {
        let path = if self.path.is_empty() { step.to_string() } else { format!("{}.{step}", self.path) };
        Self { document: self.document, path, value }
    }

    /// Its keys from the root down, with dots between.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Whether an override gave this, or any part of it.
    pub fn is_overridden(&self) -> bool {
        let touches = |key| is_within(&self.path, key) || is_within(key, &self.path);
        self.document.overrides.iter().any(|change| touches(&change.key))
    }

    /// The keys of the document's root under which overrides have changed something.
    pub fn overridden_keys(&self) -> impl Iterator<Item = &'a str> {
        self.document.overrides.iter().filter_map(|change| change.key.split('.').next())
    }

    pub fn is_table(&self) -> bool {
        self.value.is_table()
    }

    /// Checks that this is a table with no keys but `known`.
    pub fn table(self, known: &[&str]) -> Result<Self> {
        let table = self
            .value
            .as_table()
            .ok_or_else(|| self.expected(format!("a table with {}", known.join(", "))))?;
        let Some((key, value)) = table.iter().find(|(key, _)| !known.contains(&in_mps(key).as_str())) else {
            return Ok(self);
        };
        let nearest = text::likeliest(known.iter().map(|&known| (key.to_lowercase(), known)));
        let remedy = nearest.map_or_else(
            || format!("the keys here are {}", known.join(", ")),
            |nearest| format!("did you mean {nearest}?"),
        );
        Err(self.child(key, value).error(format!("unknown key; {remedy}")))
    }

    pub fn get(&self, key: &str) -> Option<Self> {
        self.value.get(key).map(|value| self.child(key, value))
    }

    pub fn require(&self, key: &str) -> Result<Self> {
        self.get(key).ok_or_else(|| self.error(format!("{key} is missing")))
    }

    pub fn table_or_empty(&self, key: &str) -> Self {
        static EMPTY: LazyLock<Value> = LazyLock::new(|| Table::new().into());
        self.get(key).unwrap_or_else(|| self.child(key, &EMPTY))
    }

    /// The table at `key`, if there is one.
    pub fn section(&self, key: &str, known: &[&str]) -> Result<Option<Self>> {
        self.get(key).map(|item| item.table(known)).transpose()
    }

    pub fn list(&self, lengths: RangeInclusive<usize>) -> Result<Vec<Self>> {
        let (least, most) = lengths.clone().into_inner();
        let wanted = || {
            self.expected(if least == most {
                format!("a list of {most}")
            } else {
                format!("a list of {least} to {most}")
            })
        };
        let items =
            self.value.as_array().filter(|items| lengths.contains(&items.len())).ok_or_else(wanted)?;
        Ok(items.iter().enumerate().map(|(index, value)| self.child(index, value)).collect())
    }

    /// The items of the list at `key`; none if it is absent.
    pub fn list_at(&self, key: &str, most: usize) -> Result<Vec<Self>> {
        self.get(key).map_or(Ok(Vec::new()), |list| list.list(0..=most))
    }

    pub fn number(&self, range: RangeInclusive<f64>) -> Result<f64> {
        let number = self.value.as_float().or(self.value.as_integer().map(|whole| whole as f64));
        number
            .filter(|number| range.contains(number))
            .ok_or_else(|| self.expected(format!("a number from {} to {}", range.start(), range.end())))
    }

    pub fn number_at(&self, key: &str, range: RangeInclusive<f64>) -> Result<Option<f64>> {
        self.get(key).map(|item| item.number(range)).transpose()
    }

    pub fn degrees_at(&self, key: &str) -> Result<Option<f64>> {
        self.number_at(key, DEGREES)
    }

    /// The speed at `stem`_mps or `stem`_kn.
    pub fn speed_at(
        &self,
        stem: &str,
        range: RangeInclusive<MetresPerSecond>,
    ) -> Result<Option<MetresPerSecond>> {
        let in_mps = self.number_at(&format!("{stem}_mps"), range.clone())?;
        let Some(knots) = self.get(&format!("{stem}_kn")) else { return Ok(in_mps) };
        if in_mps.is_some() {
            return Err(knots.error(format!("give {stem}_mps or {stem}_kn, not both")));
        }
        Ok(Some(knots.number(in_knots(range))? * KNOT))
    }

    pub fn require_speed(
        &self,
        stem: &str,
        range: RangeInclusive<MetresPerSecond>,
    ) -> Result<MetresPerSecond> {
        self.speed_at(stem, range)?.ok_or_else(|| self.error(format!("{stem}_mps is missing")))
    }

    pub fn whole<T: TryFrom<i64>>(&self) -> Result<T> {
        self.value
            .as_integer()
            .and_then(|whole| whole.try_into().ok())
            .ok_or_else(|| self.expected("a whole number, not negative or huge"))
    }

    pub fn flag(&self) -> Result<bool> {
        self.value.as_bool().ok_or_else(|| self.expected("true or false"))
    }

    pub fn flag_at(&self, key: &str) -> Result<Option<bool>> {
        self.get(key).map(|item| item.flag()).transpose()
    }

    /// Text in quotes, or a TOML date and time, as a `T`.
    pub fn parse<T: FromStr<Err: Display>>(&self) -> Result<T> {
        let text = self
            .value
            .as_datetime()
            .map_or_else(|| self.text().map(String::from), |time| Ok(time.to_string()))?;
        text.parse().map_err(|problem| self.error(format!("{problem}, found {}", self.value)))
    }

    pub fn text(&self) -> Result<&'a str> {
        self.value.as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let chosen = choices.iter().find(|(name, _)| self.value.as_str() == Some(name));
        chosen.map(|&(_, choice)| choice).ok_or_else(|| {
            self.expected(
                choices.iter().map(|(name, _)| format!("\"{name}\"")).collect::<Vec<_>>().join(" or "),
            )
        })
    }

    pub fn choice_at<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        self.get(key).map(|item| item.choice(choices)).transpose()
    }
}
