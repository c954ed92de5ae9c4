//! The static data of a vessel: what does not change from one report to the next.

use std::sync::Arc;

use crate::geometry::Metres;

/// Longer text is cut, so that a file cannot fill memory with names.
const MAX_NAME_CHARS: usize = 64;

/// A vessel's name, size and destination, as AIS, a track file or a mission gives them.
///
/// Reports, contacts and views share one copy of it, so a new field reaches them all. Only the recording must be
/// told of it, in `recording/format/vessel.rs`. The text is the user's, and is not yet safe to print.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct VesselInfo {
    /// Empty if the source has given none. A vessel is given a name to show before she is reported.
    pub name: Arc<str>,
    pub destination: Option<String>,
    pub length: Option<Metres>,
    pub beam: Option<Metres>,
}

impl VesselInfo {
    /// A vessel of which only the name is known.
    pub fn named(name: impl Into<Arc<str>>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The same vessel under another name.
    pub fn renamed(&self, name: impl Into<Arc<str>>) -> Self {
        Self { name: name.into(), ..self.clone() }
    }

    /// The name, if the source has given one.
    pub fn known_name(&self) -> Option<&str> {
        Some(&*self.name).filter(|name| !name.is_empty())
    }

    /// Tidies what a decoder has read. Empty text and impossible sizes become unknown.
    pub fn checked(mut self) -> Self {
        self.name = tidied(&self.name).into();
        self.destination = self.destination.map(|text| tidied(&text)).filter(|text| !text.is_empty());
        self.length = self.length.filter(|length| (1.0..500.0).contains(length));
        self.beam = self.beam.filter(|beam| (0.5..126.0).contains(beam));
        self
    }

    /// Takes each field that `newer` knows, since AIS sends the static data in several messages.
    pub fn update(&mut self, newer: Self) {
        let Self { name, destination, length, beam } = newer;
        if !name.is_empty() {
            self.name = name;
        }
        self.destination = destination.or(self.destination.take());
        self.length = length.or(self.length);
        self.beam = beam.or(self.beam);
    }
}

/// Returns `name` with single spaces between its words, cut to a bounded length.
pub fn tidied(name: &str) -> String {
    let words = name.split(|c: char| c.is_whitespace() || c == '\0').filter(|word| !word.is_empty());
    words.flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1).take(MAX_NAME_CHARS).collect()
}
