//! The MCAP channels of a recording, with their topics and schemas.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema};

use super::format::command::{CommandMessage, DirectiveMessage};
use super::format::foxglove::{LocationFix, LocationFixes, LogMessage};
use super::format::mission::MissionMessage;
use super::format::plan::PlanMessage;
use super::format::scene::SceneMessage;
use super::format::state::StateMessage;
use super::format::step::StepMessage;

/// An MCAP channel. Its number is the id of the channel and of its schema in every file, and must not change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Channel {
    Mission = 1,
    Scene = 2,
    Log = 3,
    Command = 4,
    Plan = 5,
    Step = 6,
    /// The states that can be decoded without the states before them.
    KeyState = 7,
    State = 8,
    OwnFix = 9,
    TargetFix = 10,
    ContactFixes = 11,
    Directive = 12,
}

/// A group of channels that are read together. A chunk holds the messages of one group only.
///
/// Groups are written in this order. So a truncated file that has a state also has every message before that state.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChunkGroup {
    Mission,
    Scene,
    Events,
    Plans,
    Engine,
    States,
}

/// What a file declares about a channel.
pub struct ChannelSpec {
    pub topic: &'static str,
    pub schema_name: &'static str,
    pub schema: Schema,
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

    pub fn group(self) -> ChunkGroup {
        match self {
            Self::Mission => ChunkGroup::Mission,
            Self::Scene => ChunkGroup::Scene,
            Self::Log | Self::Command | Self::Directive => ChunkGroup::Events,
            Self::Plan => ChunkGroup::Plans,
            Self::Step => ChunkGroup::Engine,
            Self::KeyState | Self::State | Self::OwnFix | Self::TargetFix | Self::ContactFixes => {
                ChunkGroup::States
            }
        }
    }

    pub fn spec(self) -> ChannelSpec {
        match self {
            Self::Mission => ChannelSpec::new::<MissionMessage>("/mission", "consort.Mission"),
            Self::Scene => ChannelSpec::new::<SceneMessage>("/scene", "consort.Scene"),
            Self::Log => ChannelSpec::new::<LogMessage>("/log", "foxglove.Log"),
            Self::Command => ChannelSpec::new::<CommandMessage>("/command", "consort.Command"),
            Self::Directive => ChannelSpec::new::<DirectiveMessage>("/directive", "consort.Directive"),
            Self::Plan => ChannelSpec::new::<PlanMessage>("/plan", "consort.Plan"),
            Self::Step => ChannelSpec::new::<StepMessage>("/step", "consort.Step"),
            Self::KeyState => ChannelSpec::new::<StateMessage>("/state/key", "consort.State"),
            Self::State => ChannelSpec::new::<StateMessage>("/state", "consort.State"),
            Self::OwnFix => ChannelSpec::new::<LocationFix>("/fix/own", "foxglove.LocationFix"),
            Self::TargetFix => ChannelSpec::new::<LocationFix>("/fix/target", "foxglove.LocationFix"),
            Self::ContactFixes => {
                ChannelSpec::new::<LocationFixes>("/fix/contacts", "foxglove.LocationFixes")
            }
        }
    }
}

impl ChannelSpec {
    fn new<T: JsonSchema>(topic: &'static str, schema_name: &'static str) -> Self {
        // Subschemas are inlined because Foxglove does not follow references.
        let settings = SchemaSettings::draft07().with(|settings| settings.inline_subschemas = true);
        Self { topic, schema_name, schema: settings.into_generator().into_root_schema_for::<T>() }
    }
}

/// A set of channel ids, stored as bits. An id of 32 or more, which this release never writes, is ignored.
#[derive(Debug, Clone, Copy, Default)]
pub struct ChannelSet(u32);

impl ChannelSet {
    pub fn of(channels: &[Channel]) -> Self {
        channels.iter().map(|&channel| channel as u16).collect()
    }

    pub fn with(self, id: u16) -> Self {
        Self(self.0 | 1_u32.checked_shl(id.into()).unwrap_or(0))
    }

    pub fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn contains(self, id: u16) -> bool {
        self.intersects(Self::default().with(id))
    }
}

impl FromIterator<u16> for ChannelSet {
    fn from_iter<I: IntoIterator<Item = u16>>(ids: I) -> Self {
        ids.into_iter().fold(Self::default(), Self::with)
    }
}
