//! The user's own key bindings, read from `consort/keys.toml` in the configuration folder.

use std::io::ErrorKind;
use std::path::PathBuf;

use anyhow::{Context, anyhow, bail};
use toml::{Table, Value};

use super::lookup;
use crate::console::action::Action;
use crate::console::terminal::Key;
use crate::text;
use crate::view::FeedMode;

const NAMED_KEYS: [(&str, Key); 11] = [
    ("space", Key::Char(' ')),
    ("enter", Key::Enter),
    ("tab", Key::Tab),
    ("up", Key::Up),
    ("down", Key::Down),
    ("left", Key::Left),
    ("right", Key::Right),
    ("pgup", Key::PageUp),
    ("pgdn", Key::PageDown),
    ("home", Key::Home),
    ("end", Key::End),
];

/// What the user has bound a key to.
#[derive(Debug, Clone, PartialEq)]
enum Meaning {
    /// The default action of this other key.
    Key(Key),
    /// This command line.
    CommandLine(String),
}

/// One line of `keys.toml`.
#[derive(Debug, Clone)]
pub struct Rebinding {
    key: Key,
    meaning: Meaning,
    /// The key as the user wrote it.
    pub key_text: String,
    /// The meaning as the user wrote it.
    pub meaning_text: String,
}

/// The user's own key bindings, which take priority over the key tables.
#[derive(Debug, Clone, Default)]
pub struct Rebindings(Vec<Rebinding>);

impl Rebindings {
    /// Reads the user's file. There are no rebindings if the file does not exist.
    pub fn load() -> anyhow::Result<Self> {
        let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let Some(folder) = variable("XDG_CONFIG_HOME").or_else(|| Some(variable("HOME")?.join(".config")))
        else {
            return Ok(Self::default());
        };
        let path = folder.join("consort/keys.toml");
        match text::read(&path, 1) {
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
                Ok(Self::default())
            }
            text => text
                .map_err(Into::into)
                .and_then(|text| Self::parse(&text))
                .with_context(|| path.display().to_string()),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Rebinding> {
        self.0.iter()
    }

    /// The action of `key` in `mode`, from the user's bindings or else from the key tables.
    pub fn action(&self, key: Key, mode: &FeedMode) -> Option<Action> {
        match self.get(key) {
            Some(Meaning::CommandLine(line)) => Some(Action::CommandLine(line.clone().into())),
            Some(&Meaning::Key(other)) => lookup::action(lookup::bindings(mode), other),
            None => lookup::action(lookup::bindings(mode), key),
        }
    }

    fn get(&self, key: Key) -> Option<&Meaning> {
        self.iter().find(|rebinding| rebinding.key == key).map(|rebinding| &rebinding.meaning)
    }

    fn parse(text: &str) -> anyhow::Result<Self> {
        let mut rebindings = Self::default();
        for (name, value) in
            text.parse::<Table>().map_err(|error| anyhow!("not valid TOML: {}", error.message()))?
        {
            let Value::String(meaning_text) = value else {
                bail!("{name}: expected a key or a :command, in quotes")
            };
            let key = parse_key(&name)?;
            let meaning = match meaning_text.strip_prefix(':').filter(|line| !line.is_empty()) {
                Some(line) => Meaning::CommandLine(line.into()),
                None => Meaning::Key(
                    parse_key(&meaning_text)
                        .ok()
                        .filter(|&key| lookup::default_description(key).is_some())
                        .with_context(|| format!("{name}: the key {meaning_text} does nothing"))?,
                ),
            };
            if rebindings.get(key).is_some() {
                bail!("{name} is bound twice");
            }
            rebindings.0.push(Rebinding { key, meaning, key_text: name, meaning_text });
        }
        // A key may lose its default action only if another key is given that action.
        for Rebinding { key, key_text: name, .. } in rebindings.iter() {
            let is_moved = rebindings.iter().any(|other| other.meaning == Meaning::Key(*key));
            if let Some(meaning) = lookup::default_description(*key).filter(|_| !is_moved) {
                bail!(
                    "{name} clashes with its usual meaning ({meaning}); give that another key too, as in OTHER = \"{name}\""
                );
            }
        }
        Ok(rebindings)
    }
}

fn parse_key(name: &str) -> anyhow::Result<Key> {
    let lower = name.to_lowercase();
    let single_char = |text: &str| {
        text.chars().next().filter(|first| first.len_utf8() == text.len() && !first.is_control())
    };
    let control =
        || lower.strip_prefix("ctrl-").and_then(single_char).filter(char::is_ascii_lowercase).map(Key::Ctrl);
    let key = single_char(name)
        .map(Key::Char)
        .or_else(control)
        .or(NAMED_KEYS.iter().find(|(known, _)| *known == lower).map(|&(_, key)| key));
    key.with_context(|| {
        format!(
            "{name} is no key; give one character, ctrl-x, or {}",
            NAMED_KEYS.map(|(name, _)| name).join(", ")
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_can_be_added_and_swapped_and_a_clash_is_named() {
        let rebindings =
            Rebindings::parse("b = 'space'\nz = 'f'\nf = 'z'\nctrl-j = ':fault rudder-jam'").unwrap();
        assert_eq!(rebindings.get(Key::Char('b')), Some(&Meaning::Key(Key::Char(' '))));
        assert_eq!(rebindings.get(Key::Ctrl('j')), Some(&Meaning::CommandLine("fault rudder-jam".into())));
        for (text, problem) in [
            ("z = 'space'", "z clashes with its usual meaning (fit the route"),
            ("space = '.'\n' ' = '.'", "is bound twice"),
            ("b = 'Z'", "the key Z does nothing"),
            ("f13 = 'q'", "f13 is no key"),
        ] {
            assert!(format!("{:#}", Rebindings::parse(text).unwrap_err()).contains(problem), "{text}");
        }
    }
}
