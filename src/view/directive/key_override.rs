//! A new value for one mission key, from `--set` or the `set` command.

use std::fmt::{self, Display};
use std::str::FromStr;

use toml::Value;

/// A `KEY=VALUE` that replaces a value of the mission file. The items of a list are numbered from 0, as in
/// `contact.0.name`.
#[derive(Debug, Clone)]
pub struct KeyOverride {
    pub key: String,
    pub value: Value,
}

impl FromStr for KeyOverride {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (key, value) = text.split_once('=').ok_or("expected KEY=VALUE, such as own.speed_mps=15")?;
        let value = value.trim().parse().unwrap_or_else(|_| Value::from(value.trim()));
        Ok(Self { key: key.trim().replace('[', ".").replace(']', ""), value })
    }
}

impl Display for KeyOverride {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.key, self.value)
    }
}

impl KeyOverride {
    pub fn new(key: &str, value: impl Into<Value>) -> Self {
        Self { key: key.into(), value: value.into() }
    }
}
