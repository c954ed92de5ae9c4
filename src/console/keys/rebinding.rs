//! The user's own keys, from `consort/keys.toml` in their configuration folder.

use std::io::ErrorKind;
use std::path::PathBuf;

use anyhow::{Context, anyhow, bail};
use toml::{Table, Value};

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

#[derive(Debug, Clone, PartialEq)]
enum Rebinding {
    /// It does what that key does by default.
    Key(Key),
    /// It gives this command line.
    Line(String),
}

#[derive(Debug, Clone, Default)]
pub struct Rebindings {
    keys: Vec<(Key, Rebinding)>,
    /// The same as the user wrote them, for the help.
    pub rows: Vec<(String, String)>,
}

impl Rebindings {
    /// Empty if there is no such file.
    pub fn of_user() -> anyhow::Result<Self> {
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

    /// What `key` does from `viewpoint`, for this user.
    pub fn action(&self, key: Key, viewpoint: &FeedMode) -> Option<Action> {
        match self.get(key) {
            Some(Rebinding::Line(line)) => Some(Action::Line(line.clone().into())),
            Some(&Rebinding::Key(other)) => super::action(super::bindings(viewpoint), other),
            None => super::action(super::bindings(viewpoint), key),
        }
    }

    fn get(&self, key: Key) -> Option<&Rebinding> {
        self.keys.iter().find(|(bound, _)| *bound == key).map(|(_, rebinding)| rebinding)
    }

    fn parse(text: &str) -> anyhow::Result<Self> {
        let mut rebindings = Self::default();
        for (name, value) in
            text.parse::<Table>().map_err(|error| anyhow!("not valid TOML: {}", error.message()))?
        {
            let Value::String(meaning) = value else {
                bail!("{name}: expected a key or a :command, in quotes")
            };
            let (key, rebinding) = (
                named(&name)?,
                match meaning.strip_prefix(':').filter(|line| !line.is_empty()) {
                    Some(line) => Rebinding::Line(line.into()),
                    None => Rebinding::Key(
                        named(&meaning)
                            .ok()
                            .filter(|&key| super::meaning(key).is_some())
                            .with_context(|| format!("{name}: the key {meaning} does nothing"))?,
                    ),
                },
            );
            if rebindings.get(key).is_some() {
                bail!("{name} is bound twice");
            }
            rebindings.keys.push((key, rebinding));
            rebindings.rows.push((name, meaning));
        }
        for ((key, _), (name, _)) in rebindings.keys.iter().zip(&rebindings.rows) {
            let is_moved = rebindings.keys.iter().any(|(_, rebinding)| *rebinding == Rebinding::Key(*key));
            if let Some(meaning) = super::meaning(*key).filter(|_| !is_moved) {
                bail!(
                    "{name} clashes with its usual meaning ({meaning}); give that another key too, as in OTHER = \"{name}\""
                );
            }
        }
        Ok(rebindings)
    }
}

fn named(name: &str) -> anyhow::Result<Key> {
    let lower = name.to_lowercase();
    let only = |text: &str| {
        text.chars().next().filter(|first| first.len_utf8() == text.len() && !first.is_control())
    };
    let control =
        || lower.strip_prefix("ctrl-").and_then(only).filter(char::is_ascii_lowercase).map(Key::Ctrl);
    let key = only(name)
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
        let own = Rebindings::parse("b = 'space'\nz = 'f'\nf = 'z'\nctrl-j = ':fault rudder-jam'").unwrap();
        assert_eq!(own.get(Key::Char('b')), Some(&Rebinding::Key(Key::Char(' '))));
        assert_eq!(own.get(Key::Ctrl('j')), Some(&Rebinding::Line("fault rudder-jam".into())));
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
