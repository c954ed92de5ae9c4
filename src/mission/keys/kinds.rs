//! The kinds of value that a mission key can hold, and how each kind is read and checked.

use std::convert::Infallible;
use std::ops::RangeInclusive;

use super::{AnyKey, KeyList, name_in_knots};
use crate::geometry::KNOT;
use crate::mission::Result;
use crate::mission::item::Item;

/// A type of value, with its range or its choices.
pub trait ValueKind: Copy {
    /// The Rust type of the value, and so of a default. It is `Infallible` for a kind that has no fixed default.
    type Value: Copy;

    fn allowed(self) -> AllowedValues;

    /// `value` as it is written in a mission file.
    fn to_toml(self, value: Self::Value) -> String;
}

/// A kind that is read and checked in one step, such as a number.
pub trait Scalar: ValueKind {
    fn read(item: &Item<Self>) -> Result<Self::Value>;

    /// Reads the key `name` of `table`, if it is given.
    fn read_key(self, table: &Item, name: &str) -> Result<Option<Self::Value>> {
        table.member(name, self).as_ref().map(Self::read).transpose()
    }
}

/// A [`ValueKind`] as plain data, for the schema and the manual.
pub enum AllowedValues {
    Number(Number),
    /// A whole number from zero to `max`.
    Integer {
        max: u64,
    },
    Flag,
    Text,
    OneOf(Vec<&'static str>),
    List {
        lengths: RangeInclusive<usize>,
        element: Box<AllowedValues>,
    },
    Table(MissionTable),
    OrTable {
        plain: Box<AllowedValues>,
        table: MissionTable,
    },
}

/// A number in a range that includes both ends.
#[derive(Clone, Copy)]
pub struct Number {
    pub min: f64,
    pub max: f64,
}

pub const fn number(range: RangeInclusive<f64>) -> Number {
    Number { min: *range.start(), max: *range.end() }
}

/// An angle, which may be measured in either direction.
pub const DEGREES: Number = number(-360.0..=360.0);

impl Number {
    pub const fn range(self) -> RangeInclusive<f64> {
        self.min..=self.max
    }

    /// Converts a range in m/s to knots. The ends are rounded up to tenths, to be easy to read in a message.
    pub fn in_knots(self) -> Self {
        let convert = |speed: f64| (10.0 * speed / KNOT).ceil() / 10.0;
        Self { min: convert(self.min), max: convert(self.max) }
    }
}

impl ValueKind for Number {
    type Value = f64;

    fn allowed(self) -> AllowedValues {
        AllowedValues::Number(self)
    }

    fn to_toml(self, value: f64) -> String {
        value.to_string()
    }
}

impl Scalar for Number {
    fn read(item: &Item<Self>) -> Result<f64> {
        let Self { min, max } = item.kind;
        let number = item.toml.as_float().or(item.toml.as_integer().map(|integer| integer as f64));
        number
            .filter(|number| (min..=max).contains(number))
            .ok_or_else(|| item.expected(format!("a number from {min} to {max}")))
    }

    /// A speed may be given in m/s or in knots. The result is in m/s.
    fn read_key(self, table: &Item, name: &str) -> Result<Option<f64>> {
        let given = table.member(name, self).as_ref().map(Self::read).transpose()?;
        let Some(knots_name) = name_in_knots(name) else { return Ok(given) };
        let Some(knots) = table.member(&knots_name, self.in_knots()) else { return Ok(given) };
        if given.is_some() {
            return Err(knots.error(format!("give {name} or {knots_name}, not both")));
        }
        Ok(Some(knots.read()? * KNOT))
    }
}

/// A whole number from zero to `max`, which is read as the unsigned type `T`.
#[derive(Clone, Copy)]
pub struct Integer<T> {
    pub max: T,
}

impl<T: Copy + Into<u64>> ValueKind for Integer<T> {
    type Value = T;

    fn allowed(self) -> AllowedValues {
        AllowedValues::Integer { max: self.max.into() }
    }

    fn to_toml(self, value: T) -> String {
        value.into().to_string()
    }
}

impl<T: Copy + Into<u64> + TryFrom<i64> + Ord> Scalar for Integer<T> {
    fn read(item: &Item<Self>) -> Result<T> {
        item.unsigned(item.kind.max)
    }
}

/// A number of things whose limit is shared with other keys. [`Item::quota`] reads it.
#[derive(Clone, Copy)]
pub struct Quota {
    /// The limit on the total.
    pub max: usize,
}

impl ValueKind for Quota {
    type Value = usize;

    fn allowed(self) -> AllowedValues {
        AllowedValues::Integer { max: self.max as u64 }
    }

    fn to_toml(self, value: usize) -> String {
        value.to_string()
    }
}

/// `true` or `false`.
#[derive(Clone, Copy)]
pub struct Flag;

impl ValueKind for Flag {
    type Value = bool;

    fn allowed(self) -> AllowedValues {
        AllowedValues::Flag
    }

    fn to_toml(self, value: bool) -> String {
        value.to_string()
    }
}

impl Scalar for Flag {
    fn read(item: &Item<Self>) -> Result<bool> {
        item.toml.as_bool().ok_or_else(|| item.expected("true or false"))
    }
}

/// One of several names, each of which stands for a `T`.
#[derive(Clone, Copy)]
pub struct Choice<T: 'static>(pub &'static [(&'static str, T)]);

impl<T: Copy + PartialEq> ValueKind for Choice<T> {
    type Value = T;

    fn allowed(self) -> AllowedValues {
        AllowedValues::OneOf(self.0.iter().map(|&(name, _)| name).collect())
    }

    fn to_toml(self, value: T) -> String {
        let (name, _) = self.0.iter().find(|(_, choice)| *choice == value).expect("a default is a choice");
        format!("\"{name}\"")
    }
}

impl<T: Copy + PartialEq> Scalar for Choice<T> {
    fn read(item: &Item<Self>) -> Result<T> {
        let Self(choices) = item.kind;
        let index = item.index_among(choices.iter().map(|&(name, _)| name))?;
        Ok(choices[index].1)
    }
}

/// One of several names, which is read as the name itself.
#[derive(Clone, Copy)]
pub struct Keyword(pub &'static [&'static str]);

impl ValueKind for Keyword {
    type Value = &'static str;

    fn allowed(self) -> AllowedValues {
        AllowedValues::OneOf(self.0.to_vec())
    }

    fn to_toml(self, value: &'static str) -> String {
        format!("\"{value}\"")
    }
}

impl Scalar for Keyword {
    fn read(item: &Item<Self>) -> Result<&'static str> {
        let Self(names) = item.kind;
        Ok(names[item.index_among(names.iter().copied())?])
    }
}

/// Text in quotes. [`Item::text`] and [`Item::parse`] read it.
#[derive(Clone, Copy)]
pub struct Text;

impl ValueKind for Text {
    type Value = Infallible;

    fn allowed(self) -> AllowedValues {
        AllowedValues::Text
    }

    fn to_toml(self, value: Infallible) -> String {
        match value {}
    }
}

/// A list whose elements are all of the kind `K`. [`Item::elements`] reads it.
#[derive(Clone, Copy)]
pub struct List<K> {
    pub min_length: usize,
    pub max_length: usize,
    pub element: K,
}

pub const fn list<K>(lengths: RangeInclusive<usize>, element: K) -> List<K> {
    List { min_length: *lengths.start(), max_length: *lengths.end(), element }
}

impl<K: ValueKind> ValueKind for List<K> {
    type Value = Infallible;

    fn allowed(self) -> AllowedValues {
        let lengths = self.min_length..=self.max_length;
        AllowedValues::List { lengths, element: Box::new(self.element.allowed()) }
    }

    fn to_toml(self, value: Infallible) -> String {
        match value {}
    }
}

/// A TOML table, with the keys that it allows. Error messages and the manual list the keys in this order.
#[derive(Clone, Copy)]
pub struct MissionTable {
    keys: KeyList,
    groups: &'static [KeyList],
    /// Sets of keys, of which a mission must give exactly one. The schema states this; the table's reader checks it.
    pub alternatives: &'static [KeyList],
}

pub const fn table(keys: KeyList) -> MissionTable {
    MissionTable { keys, groups: &[], alternatives: &[] }
}

/// A table with the keys of all the `groups`. Several tables can share a group.
pub const fn table_of_groups(groups: &'static [KeyList]) -> MissionTable {
    MissionTable { keys: &[], groups, alternatives: &[] }
}

impl MissionTable {
    pub const fn requiring_one_of(self, alternatives: &'static [KeyList]) -> Self {
        Self { alternatives, ..self }
    }

    pub fn keys(self) -> impl Iterator<Item = &'static dyn AnyKey> {
        self.keys.iter().chain(self.groups.iter().copied().flatten()).copied()
    }

    pub fn allows(self, name: &str) -> bool {
        self.keys().any(|key| key.name() == name)
    }
}

impl ValueKind for MissionTable {
    type Value = Infallible;

    fn allowed(self) -> AllowedValues {
        AllowedValues::Table(self)
    }

    fn to_toml(self, value: Infallible) -> String {
        match value {}
    }
}

/// Either a plain value of the kind `K`, or a table that says more.
#[derive(Clone, Copy)]
pub struct OrTable<K> {
    pub plain: K,
    pub table: MissionTable,
}

impl<K: ValueKind> ValueKind for OrTable<K> {
    type Value = Infallible;

    fn allowed(self) -> AllowedValues {
        AllowedValues::OrTable { plain: Box::new(self.plain.allowed()), table: self.table }
    }

    fn to_toml(self, value: Infallible) -> String {
        match value {}
    }
}
