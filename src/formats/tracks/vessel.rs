//! Who a vessel is.

use std::fmt;
use std::sync::Arc;

use super::{Track, UtcTime};
use crate::geometry::Metres;

/// How the label of a beacon begins.
pub const BEACON: &str = "DISTRESS BEACON";
/// Longer text is cut, so that a file cannot fill memory with names.
const MAX_NAME_CHARS: usize = 64;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum VesselId {
    /// Zero is any transponder that was never set up.
    Mmsi(u32),
    Radar(u32),
    Name(Arc<str>),
}

impl VesselId {
    /// Own ship's, when her MMSI is not known.
    pub fn own() -> Self {
        Self::Name("own".into())
    }

    pub fn mmsi(&self) -> Option<u32> {
        if let Self::Mmsi(mmsi) = self { Some(*mmsi) } else { None }
    }

    /// A search-and-rescue transmitter, a man-overboard device or an EPIRB.
    pub fn is_beacon(&self) -> bool {
        self.mmsi().is_some_and(|mmsi| matches!(mmsi / 1_000_000, 970 | 972 | 974))
    }

    /// False for the MMSI of a beacon, an aircraft, a coast station or an aid to navigation.
    pub fn is_ship(&self) -> bool {
        let is_other =
            |mmsi| matches!(mmsi, 2_000_000..8_000_000 | 111_200_000..111_800_000 | 992_000_000..998_000_000);
        !self.is_beacon() && !self.mmsi().is_some_and(is_other)
    }

    /// What to call her on a screen.
    pub fn label(&self, particulars: &VesselInfo) -> String {
        match &particulars.name {
            _ if self.is_beacon() => format!("{BEACON} {self}"),
            Some(name) => name.clone(),
            None if *self == Self::Mmsi(0) => "unidentified".into(),
            None => self.to_string(),
        }
    }
}

impl fmt::Display for VesselId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mmsi(mmsi) => write!(f, "{mmsi}"),
            Self::Radar(number) => write!(f, "radar {number}"),
            Self::Name(name) => write!(f, "{name}"),
        }
    }
}

/// What a vessel says of herself. The text is the user's, and not yet safe to print.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct VesselInfo {
    pub name: Option<String>,
    pub destination: Option<String>,
    pub length: Option<Metres>,
    pub beam: Option<Metres>,
}

impl VesselInfo {
    /// Empty text and impossible sizes are unknown.
    pub(super) fn new(name: &str, destination: &str, length: Option<Metres>, beam: Option<Metres>) -> Self {
        let text = |text: &str| Some(tidied(text)).filter(|text| !text.is_empty());
        Self {
            name: text(name),
            destination: text(destination),
            length: length.filter(|length| (1.0..500.0).contains(length)),
            beam: beam.filter(|beam| (0.5..126.0).contains(beam)),
        }
    }

    /// Takes whatever `news` knows.
    pub fn update(&mut self, news: Self) {
        self.name = news.name.or(self.name.take());
        self.destination = news.destination.or(self.destination.take());
        self.length = news.length.or(self.length);
        self.beam = news.beam.or(self.beam);
    }
}

/// With single spaces between its words, and of a bounded length.
pub fn tidied(name: &str) -> String {
    let words = name.split(|c: char| c.is_whitespace() || c == '\0').filter(|word| !word.is_empty());
    words.flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1).take(MAX_NAME_CHARS).collect()
}

#[derive(Debug, Clone, PartialEq)]
pub struct VesselTrack {
    /// Not always hers alone: two ships may send one MMSI, and a radar uses its numbers again.
    pub id: VesselId,
    pub info: VesselInfo,
    /// Never empty.
    pub track: Track,
    /// When the radar lost her; for own ship, the last fix before each loss of her fix. In order.
    pub losses: Vec<UtcTime>,
}
