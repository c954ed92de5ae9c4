//! Parses the argument of `--sweep`.

use std::str::FromStr;

use toml::Value;

use crate::view::directive::KeyOverride;

/// A mission key, and the values that a batch tries for it.
#[derive(Debug, Clone)]
pub struct Sweep {
    pub(super) key: String,
    /// One override for each value. There is at least one.
    pub(super) overrides: Vec<KeyOverride>,
}

impl FromStr for Sweep {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const USAGE: &str = "expected KEY=VALUE,VALUE,..., such as own.speed_kn=20,30,40";
        let (key, values) = text.split_once('=').ok_or(USAGE)?;
        // The values are parsed as a TOML array, so that a value may contain commas.
        // Unquoted words are not valid TOML, so they are split at every comma.
        let values: Vec<String> = match format!("[{values}]").parse() {
            Ok(Value::Array(values)) => values.iter().map(Value::to_string).collect(),
            _ => values.split(',').map(String::from).collect(),
        };
        if values.is_empty() || values.iter().any(|value| value.trim().is_empty()) {
            return Err(USAGE);
        }
        if key.trim() == "seed" {
            return Err("give seeds with --seeds");
        }
        let settings = values.iter().map(|value| format!("{key}={value}").parse());
        Ok(Self { key: key.trim().into(), overrides: settings.collect::<Result<_, _>>()? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_may_be_words_lists_or_tables() {
        for (sweep, settings) in [
            ("profile=default, paper", ["profile=\"default\"", "profile=\"paper\""]),
            ("a=[1, 2],[3]", ["a=[1, 2]", "a=[3]"]),
            ("a={ b = 1, c = 2 },'x,y'", ["a={ b = 1, c = 2 }", "a=\"x,y\""]),
        ] {
            let found = sweep.parse::<Sweep>().unwrap().overrides;
            assert_eq!(Vec::from_iter(found.iter().map(KeyOverride::to_string)), settings);
        }
        assert!(["a", "a=", "a=1,,2", "seed=1,2"].iter().all(|sweep| sweep.parse::<Sweep>().is_err()));
    }
}
