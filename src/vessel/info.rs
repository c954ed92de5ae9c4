//! The static data of a vessel: what does not change from one report to the next.

use std::sync::Arc;

use super::{DEFAULT_RADIUS, Outline, ShipType};
use crate::geometry::{Metres, Vector};

/// The longest name or destination that is kept, so that a file cannot fill memory with names.
const MAX_NAME_CHARS: usize = 64;

/// A vessel's name, type, size and destination, as AIS, a track file or a mission gives them.
///
/// Reports, contacts and views share one copy, so a new field is available to them all. To record it, add it to
/// `recording/format/vessel.rs`. The text comes from the user's data, and is not yet safe to print.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct VesselInfo {
    /// The name, which is empty if the source has given none. Every vessel gets a display name before it is
    /// reported.
    pub name: Arc<str>,
    /// The identity of an AIS vessel. A simulated vessel or a radar target has none.
    pub mmsi: Option<u32>,
    pub destination: Option<String>,
    pub length: Option<Metres>,
    pub beam: Option<Metres>,
    /// Where the reported position is on the hull, from its middle: x to starboard and y ahead.
    pub antenna: Option<Vector>,
    pub ship_type: Option<ShipType>,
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

    /// This vessel with the size that AIS gives: the distances from the antenna to the bow, the stern and the sides.
    pub fn with_dimensions(self, bow: Metres, stern: Metres, port: Metres, starboard: Metres) -> Self {
        // A transponder that knows the size but not the antenna's place sends zero for the bow and the port side.
        let is_antenna_known = bow > 0.0 || port > 0.0;
        let antenna = is_antenna_known.then_some(Vector::new(port - starboard, stern - bow) / 2.0);
        Self { length: Some(bow + stern), beam: Some(port + starboard), antenna, ..self }
    }

    /// The hull round the reported position, pointing north. A vessel of unknown length is a disc.
    pub fn outline(&self) -> Outline {
        let Some(length) = self.length else { return Outline::disc(DEFAULT_RADIUS) };
        // The antenna is on the hull, even if the size has come from elsewhere.
        let half_size = Vector::new(self.beam.unwrap_or(0.0), length).abs() / 2.0;
        Outline {
            centre: Vector::ZERO - self.antenna.unwrap_or_default().clamp(-half_size, half_size),
            ..Outline::hull(length, self.beam)
        }
    }

    /// Cleans up what a decoder has read. Empty text and impossible sizes become unknown.
    pub fn checked(mut self) -> Self {
        self.name = normalise_name(&self.name).into();
        self.destination = self.destination.map(|text| normalise_name(&text)).filter(|text| !text.is_empty());
        self.length = self.length.filter(|length| (1.0..500.0).contains(length));
        self.beam = self.beam.filter(|beam| (0.5..126.0).contains(beam));
        self.antenna = self.antenna.filter(|antenna| self.length.is_some() && antenna.is_finite());
        self
    }

    /// Copies each field that is known in `newer`, because AIS sends the static data in several messages.
    pub fn update(&mut self, newer: Self) {
        let Self { name, mmsi, destination, length, beam, antenna, ship_type } = newer;
        if !name.is_empty() {
            self.name = name;
        }
        self.mmsi = mmsi.or(self.mmsi);
        self.destination = destination.or(self.destination.take());
        self.length = length.or(self.length);
        self.beam = beam.or(self.beam);
        self.antenna = if length.is_some() { antenna } else { self.antenna };
        self.ship_type = ship_type.or(self.ship_type);
    }
}

/// Returns `name` with single spaces between its words, cut to [`MAX_NAME_CHARS`].
pub fn normalise_name(name: &str) -> String {
    let words = name.split(|c: char| c.is_whitespace() || c == '\0').filter(|word| !word.is_empty());
    words.flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1).take(MAX_NAME_CHARS).collect()
}
