//! Reads the values of a mission file by their declared keys, with errors that name the file, the line and the key.

use std::fmt::Display;
use std::str::FromStr;
use std::sync::LazyLock;

use toml::{Table, Value};

use super::document::Document;
use super::keys::{
    IfAbsent, KeyList, List, MissionKey, MissionTable, OrTable, Quota, Scalar, Text, ValueKind,
    name_in_knots, name_in_mps,
};
use super::{MissionError, Result};
use crate::text;

/// One value of a mission file, with its path and its declared kind `K`. The value is checked only when it is read.
#[derive(Clone)]
pub struct Item<'a, K = MissionTable> {
    document: &'a Document<'a>,
    path: String,
    pub toml: &'a Value,
    pub kind: K,
}

impl<'a, K> Item<'a, K> {
    /// The keys that lead from the root to this value, with dots between them.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Whether an override gave this value, or any part of it.
    pub fn is_overridden(&self) -> bool {
        self.document.is_overridden(&self.path)
    }

    pub fn error(&self, problem: impl Display) -> MissionError {
        let problem =
            if self.path.is_empty() { problem.to_string() } else { format!("{}: {problem}", self.path) };
        MissionError { place: self.document.place(&self.path), problem }
    }

    /// The error for a value that is of the wrong type or out of range.
    pub fn expected(&self, what: impl Display) -> MissionError {
        match self.toml {
            Value::Table(_) | Value::Array(_) => self.error(format!("expected {what}")),
            value => self.error(format!("expected {what}, found {value}")),
        }
    }

    /// Reads a whole number from zero to `max`. `T` must be unsigned.
    pub fn unsigned<T: TryFrom<i64> + Ord>(&self, max: T) -> Result<T> {
        let integer = self.toml.as_integer().and_then(|integer| T::try_from(integer).ok());
        integer
            .filter(|integer| *integer <= max)
            .ok_or_else(|| self.expected("a whole number, not negative or huge"))
    }

    /// Reads one of `names`, and returns its index.
    pub fn index_among(&self, names: impl Iterator<Item = &'static str> + Clone) -> Result<usize> {
        let index = names.clone().position(|name| self.toml.as_str() == Some(name));
        index.ok_or_else(|| {
            self.expected(Vec::from_iter(names.map(|name| format!("\"{name}\""))).join(" or "))
        })
    }

    /// `step` is the child's key, or its index in a list.
    fn child<C>(&self, step: impl Display, toml: &'a Value, kind: C) -> Item<'a, C> {
        let path = if self.path.is_empty() { step.to_string() } else { format!("{}.{step}", self.path) };
        Item { document: self.document, path, toml, kind }
    }

    fn with_kind<C>(&self, kind: C) -> Item<'a, C> {
        Item { document: self.document, path: self.path.clone(), toml: self.toml, kind }
    }
}

/// The methods of a table.
impl<'a> Item<'a> {
    pub fn root(document: &'a Document<'a>, kind: MissionTable) -> Self {
        Self { document, path: String::new(), toml: document.root(), kind }
    }

    /// The top-level keys under which overrides have changed something.
    pub fn overridden_keys(&self) -> impl Iterator<Item = &'a str> {
        self.document.overridden_keys()
    }

    /// Checks that this value is a table, and has no key that its declaration does not list.
    pub fn checked(self) -> Result<Self> {
        let allowed = self.kind;
        self.checked_against(allowed)
    }

    /// Does the same as [`Self::checked`], for a case in which only some of the table's keys are `allowed`.
    pub fn checked_against(self, allowed: MissionTable) -> Result<Self> {
        let names = || allowed.keys().map(|key| key.name());
        let listing = || Vec::from_iter(names()).join(", ");
        let table =
            self.toml.as_table().ok_or_else(|| self.expected(format!("a table with {}", listing())))?;
        let Some((unknown, value)) = table.iter().find(|(name, _)| !allowed.allows(&name_in_mps(name)))
        else {
            return Ok(self);
        };
        let remedy = match text::closest_match(names().map(|name| (unknown.to_lowercase(), name))) {
            Some(nearest) => format!("did you mean {nearest}?"),
            None => format!("the keys here are {}", listing()),
        };
        Err(self.child(unknown, value, ()).error(format!("unknown key; {remedy}")))
    }

    /// Reads a key that is required or has a fixed default.
    pub fn value<K: Scalar>(&self, key: MissionKey<K>) -> Result<K::Value> {
        self.assert_listed(key.name);
        debug_assert!(
            !matches!(key.if_absent, IfAbsent::Nothing | IfAbsent::DescribedDefault(_)),
            "{} is optional, so read it with `optional`",
            key.name
        );
        key.kind.read_key(self, key.name)?.map_or_else(|| self.default_of(key), Ok)
    }

    /// Reads a key that may be left out and has no fixed default.
    pub fn optional<K: Scalar>(&self, key: MissionKey<K>) -> Result<Option<K::Value>> {
        self.assert_listed(key.name);
        debug_assert!(
            !matches!(key.if_absent, IfAbsent::Default(_) | IfAbsent::Required),
            "{} is required or has a default, so read it with `value`",
            key.name
        );
        key.kind.read_key(self, key.name)
    }

    /// Reads a count whose limit is shared with other keys. `used` is their total. `too_many` is the error's text.
    pub fn quota(&self, key: MissionKey<Quota>, used: usize, too_many: &str) -> Result<usize> {
        let Some(item) = self.get(key) else { return self.default_of(key) };
        let count = item.unsigned(usize::MAX)?;
        if count > key.kind.max.saturating_sub(used) { Err(item.error(too_many)) } else { Ok(count) }
    }

    pub fn optional_text(&self, key: MissionKey<Text>) -> Result<Option<&'a str>> {
        self.get(key).map(|item| item.text()).transpose()
    }

    /// The table at `key`, if it is given, with its keys checked.
    pub fn table(&self, key: MissionKey<MissionTable>) -> Result<Option<Self>> {
        self.get(key).map(Self::checked).transpose()
    }

    /// The elements of the list at `key`. There are none if the key is not given.
    pub fn list<K: ValueKind>(&self, key: MissionKey<List<K>>) -> Result<Vec<Item<'a, K>>> {
        self.get(key).map_or(Ok(Vec::new()), |list| list.elements())
    }

    /// The unchecked value at `key`, if it is given. A speed that is given in knots is not found.
    pub fn get<K: ValueKind>(&self, key: MissionKey<K>) -> Option<Item<'a, K>> {
        self.assert_listed(key.name);
        self.member(key.name, key.kind)
    }

    /// The unchecked value at `key`, which must be given.
    pub fn require<K: ValueKind>(&self, key: MissionKey<K>) -> Result<Item<'a, K>> {
        self.get(key).ok_or_else(|| self.missing(key))
    }

    /// The unchecked table at `key`, or an empty table if the key is not given.
    pub fn get_or_empty(&self, key: MissionKey<MissionTable>) -> Self {
        static EMPTY: LazyLock<Value> = LazyLock::new(|| Table::new().into());
        self.get(key).unwrap_or_else(|| self.child(key.name, &EMPTY, key.kind))
    }

    pub fn has<K: ValueKind>(&self, key: MissionKey<K>) -> bool {
        self.get(key).is_some()
    }

    /// The first of `keys` that is given. A speed is found in either unit.
    pub fn first_given(&self, keys: KeyList) -> Option<Item<'a, ()>> {
        keys.iter().find_map(|key| {
            self.member(key.name(), ()).or_else(|| self.member(&name_in_knots(key.name())?, ()))
        })
    }

    /// The error for a key that must be given and is not.
    pub fn missing<K: ValueKind>(&self, key: MissionKey<K>) -> MissionError {
        self.error(format!("{} is missing", key.name))
    }

    /// The value with this `name`. Only the code of a [`Scalar`] needs this; the reader of a table passes a key.
    pub fn member<K>(&self, name: &str, kind: K) -> Option<Item<'a, K>> {
        self.toml.get(name).map(|value| self.child(name, value, kind))
    }

    fn default_of<K: ValueKind>(&self, key: MissionKey<K>) -> Result<K::Value> {
        match key.if_absent {
            IfAbsent::Default(value) => Ok(value),
            _ => Err(self.missing(key)),
        }
    }

    /// Checks that the table's declaration lists `name`. Otherwise a mission that gave the key would be refused.
    fn assert_listed(&self, name: &str) {
        debug_assert!(self.kind.allows(name), "list {name} in the declaration of the table `{}`", self.path);
    }
}

impl<K: Scalar> Item<'_, K> {
    pub fn read(&self) -> Result<K::Value> {
        K::read(self)
    }
}

impl<'a> Item<'a, Text> {
    pub fn text(&self) -> Result<&'a str> {
        self.toml.as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    /// Parses the text as a `T`. A TOML date and time, which has no quotes, also counts as text.
    pub fn parse<T: FromStr<Err: Display>>(&self) -> Result<T> {
        let text = match self.toml.as_datetime() {
            Some(time) => time.to_string(),
            None => self.text()?.into(),
        };
        text.parse().map_err(|problem| self.error(format!("{problem}, found {}", self.toml)))
    }
}

impl<'a, K: Copy> Item<'a, List<K>> {
    /// Checks that this value is a list of an allowed length, and returns its unchecked elements.
    pub fn elements(&self) -> Result<Vec<Item<'a, K>>> {
        let List { min_length, max_length, .. } = self.kind;
        match self.toml.as_array() {
            Some(values) if (min_length..=max_length).contains(&values.len()) => {
                Ok(self.elements_unchecked())
            }
            _ if min_length == max_length => Err(self.expected(format!("a list of {max_length}"))),
            _ => Err(self.expected(format!("a list of {min_length} to {max_length}"))),
        }
    }

    /// The elements, however many there are. There are none if this value is not a list.
    pub fn elements_unchecked(&self) -> Vec<Item<'a, K>> {
        let values = self.toml.as_array().map_or(&[][..], Vec::as_slice);
        values.iter().enumerate().map(|(index, value)| self.child(index, value, self.kind.element)).collect()
    }
}

impl<'a, K: Copy> Item<'a, OrTable<K>> {
    /// The table, with its keys checked. It is `None` if this value is not a table.
    pub fn as_table(&self) -> Result<Option<Item<'a>>> {
        self.toml.is_table().then(|| self.with_kind(self.kind.table).checked()).transpose()
    }

    pub fn as_plain(&self) -> Item<'a, K> {
        self.with_kind(self.kind.plain)
    }
}
