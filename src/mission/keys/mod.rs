//! How a mission key is declared. One declaration gives the reader, the JSON Schema and the row in the manual.
//!
//! A key is a constant beside the code that reads its table:
//!
//! ```text
//! const BEARING: MissionKey<Number> =
//!     key("bearing_deg", number(-360.0..=360.0), "Clockwise from the target's bow").default(180.0);
//! const STATION: MissionKey<MissionTable> = key("station", table(&[&RANGE, &BEARING]), "Where to keep station");
//!
//! let bearing = station.value(BEARING)?;
//! ```
//!
//! To add a key, declare it, list it in its table, and read it with a method of [`Item`](super::item::Item).
//! A new table also needs an example in `schema/samples.toml`, and a pair of markers in the manual (see `manual.rs`).
//! Then write the key's row into `docs/missions.md`, and check that the key is read:
//!
//! ```text
//! CONSORT_UPDATE_DOCS=1 cargo test --lib mission::
//! ```

mod kinds;
#[cfg(test)]
mod manual;

pub use self::kinds::{
    AllowedValues, Choice, DEGREES, Flag, Integer, Keyword, List, MissionTable, Number, OrTable, Quota,
    Scalar, Text, ValueKind, list, number, table, table_of_groups,
};

/// The declaration of one key of a mission file. `K` is the kind of value that the key holds.
#[derive(Clone, Copy)]
pub struct MissionKey<K: ValueKind> {
    /// The name in the file. A number named `x_mps` may also be given in knots, as `x_kn`.
    pub name: &'static str,
    /// The type of the value, with its range or its choices.
    pub kind: K,
    pub if_absent: IfAbsent<K::Value>,
    /// Markdown, with links that are relative to `docs/missions.md`.
    description: &'static str,
}

/// What happens when a mission leaves a key out.
#[derive(Clone, Copy)]
pub enum IfAbsent<V> {
    /// The key is optional and has no default.
    Nothing,
    Default(V),
    /// The reader works out the default. The text describes it for the manual.
    DescribedDefault(&'static str),
    Required,
    /// The key is required except in the case that the text describes. The schema does not require it.
    RequiredUnless(&'static str),
}

/// Declares an optional key that has no default. The methods of [`MissionKey`] change that.
pub const fn key<K: ValueKind>(name: &'static str, kind: K, description: &'static str) -> MissionKey<K> {
    MissionKey { name, kind, if_absent: IfAbsent::Nothing, description }
}

impl<K: ValueKind> MissionKey<K> {
    pub const fn default(self, value: K::Value) -> Self {
        Self { if_absent: IfAbsent::Default(value), ..self }
    }

    /// Describes a default that is no fixed value, such as one that depends on another key.
    pub const fn described_default(self, description: &'static str) -> Self {
        Self { if_absent: IfAbsent::DescribedDefault(description), ..self }
    }

    pub const fn required(self) -> Self {
        Self { if_absent: IfAbsent::Required, ..self }
    }

    /// `exception` completes the sentence "Required, unless".
    pub const fn required_unless(self, exception: &'static str) -> Self {
        Self { if_absent: IfAbsent::RequiredUnless(exception), ..self }
    }
}

/// A declaration holds the widest range. Where a bound depends on another value, the reader narrows the range.
impl MissionKey<Number> {
    pub fn at_least(self, min: f64) -> Self {
        Self { kind: Number { min, ..self.kind }, ..self }
    }

    pub fn at_most(self, max: f64) -> Self {
        Self { kind: Number { max, ..self.kind }, ..self }
    }
}

/// The name under which the speed `name` is given in knots. It is `None` if `name` does not end in `_mps`.
pub fn name_in_knots(name: &str) -> Option<String> {
    name.strip_suffix("_mps").map(|stem| format!("{stem}_kn"))
}

/// `name`, with a final `_kn` changed to `_mps`.
pub fn name_in_mps(name: &str) -> String {
    name.strip_suffix("_kn").map_or_else(|| name.into(), |stem| format!("{stem}_mps"))
}

/// A list of keys of any kinds.
pub type KeyList = &'static [&'static dyn AnyKey];

/// A [`MissionKey`] of any kind, so that a table can list keys of different kinds.
pub trait AnyKey {
    fn name(&self) -> &'static str;
    fn spec(&self) -> KeySpec;
}

impl<K: ValueKind> AnyKey for MissionKey<K> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn spec(&self) -> KeySpec {
        let default = match self.if_absent {
            IfAbsent::Default(value) => Some(format!("`{}`", self.kind.to_toml(value))),
            IfAbsent::DescribedDefault(description) => Some(description.into()),
            IfAbsent::RequiredUnless(exception) => Some(format!("Required, unless {exception}")),
            IfAbsent::Nothing | IfAbsent::Required => None,
        };
        KeySpec {
            name: self.name,
            description: self.description,
            allowed: self.kind.allowed(),
            is_required: matches!(self.if_absent, IfAbsent::Required),
            default,
        }
    }
}

/// A key's declaration as plain data, from which the schema and the manual are made.
pub struct KeySpec {
    pub name: &'static str,
    /// Markdown.
    pub description: &'static str,
    pub allowed: AllowedValues,
    /// Whether the key is required in every case.
    pub is_required: bool,
    /// Markdown that says what happens without the key.
    pub default: Option<String>,
}
