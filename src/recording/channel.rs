//! The channels of a recording.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema};

use super::format::{Commanded, Directed, foxglove, mission, plan, scene, state, step};

/// The numbers are the ids of the channels, and of their schemas, in every file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Channel {
    Mission = 1,
    Scene = 2,
    Log = 3,
    Command = 4,
    Plan = 5,
    Step = 6,
    KeyState = 7,
    State = 8,
    OwnFix = 9,
    TargetFix = 10,
    ContactFixes = 11,
    Directive = 12,
}

/// Channels that are read together share chunks, and no others do.
///
/// Lanes are written in this order, so a state that survives a cut has all that led up to it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lane {
    Mission,
    Scene,
    Events,
    Plans,
    Engine,
    States,
}

impl Channel {
    pub const ALL: [Self; 12] = [
        Self::Mission,
        Self::Scene,
        Self::Log,
        Self::Command,
        Self::Plan,
        Self::Step,
        Self::KeyState,
        Self::State,
        Self::OwnFix,
        Self::TargetFix,
        Self::ContactFixes,
        Self::Directive,
    ];

    pub fn lane(self) -> Lane {
        match self {
            Self::Mission => Lane::Mission,
            Self::Scene => Lane::Scene,
            Self::Log | Self::Command | Self::Directive => Lane::Events,
            Self::Plan => Lane::Plans,
            Self::Step => Lane::Engine,
            Self::KeyState | Self::State | Self::OwnFix | Self::TargetFix | Self::ContactFixes => {
                Lane::States
            }
        }
    }

    /// Its topic, and the name and content of its schema.
    pub fn description(self) -> (&'static str, &'static str, Schema) {
        match self {
            Self::Mission => ("/mission", "consort.Mission", schema::<mission::Mission>()),
            Self::Scene => ("/scene", "consort.Scene", schema::<scene::Scene>()),
            Self::Log => ("/log", "foxglove.Log", schema::<foxglove::Log>()),
            Self::Command => ("/command", "consort.Command", schema::<Commanded>()),
            Self::Directive => ("/directive", "consort.Directive", schema::<Directed>()),
            Self::Plan => ("/plan", "consort.Plan", schema::<plan::Plan>()),
            Self::Step => ("/step", "consort.Step", schema::<step::StepMessage>()),
            Self::KeyState => ("/state/key", "consort.State", schema::<state::State>()),
            Self::State => ("/state", "consort.State", schema::<state::State>()),
            Self::OwnFix => ("/fix/own", "foxglove.LocationFix", schema::<foxglove::LocationFix>()),
            Self::TargetFix => ("/fix/target", "foxglove.LocationFix", schema::<foxglove::LocationFix>()),
            Self::ContactFixes => {
                ("/fix/contacts", "foxglove.LocationFixes", schema::<foxglove::LocationFixes>())
            }
        }
    }
}

/// Foxglove does not follow references.
fn schema<T: JsonSchema>() -> Schema {
    let settings = SchemaSettings::draft07().with(|settings| settings.inline_subschemas = true);
    settings.into_generator().into_root_schema_for::<T>()
}

/// A set of channels, by id. Ids that this release does not know are in no set.
#[derive(Debug, Clone, Copy, Default)]
pub struct Channels(u32);

impl Channels {
    pub fn of(channels: &[Channel]) -> Self {
        channels.iter().map(|&channel| channel as u16).collect()
    }

    pub fn with(self, id: u16) -> Self {
        Self(self.0 | 1_u32.checked_shl(id.into()).unwrap_or(0))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn contains(self, id: u16) -> bool {
        self.meets(Self::default().with(id))
    }
}

impl FromIterator<u16> for Channels {
    fn from_iter<I: IntoIterator<Item = u16>>(ids: I) -> Self {
        ids.into_iter().fold(Self::default(), Self::with)
    }
}
