//! Converts snapshots to messages and back, for recordings and for attached consoles.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::format::DecodeError;
use super::format::deck::DeckCodec;
use super::format::foxglove::LogMessage;
use super::format::plan::PlanMessage;
use super::format::scene::{DecodedScene, SceneMessage};
use super::format::state::StateMessage;
use super::format::voyage::VoyageCodec;
use crate::tick::Tick;
use crate::view::{FeedMode, LayerTiming, LogEntry, LogTopic, PlanView, Playback, RecentEntries, Snapshot};

/// The time between key messages, which can be decoded without earlier ones. It limits how much a seek must read.
pub const KEY_INTERVAL_TICKS: u64 = 60 * Tick::PER_SECOND;
/// Timings change at every tick, which is faster than anyone can read them, so they are sent less often.
const TIMINGS_INTERVAL_TICKS: u64 = 5 * Tick::PER_SECOND;
/// The most timings that a display has room for.
const MAX_TIMINGS: usize = 12;

/// One message of the stream from which a [`MessageDecoder`] rebuilds snapshots.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum StreamMessage {
    Scene(Box<SceneMessage>),
    Log(LogMessage),
    Plan(PlanMessage),
    State(Box<StateMessage>),
}

impl From<&LogEntry> for StreamMessage {
    fn from(entry: &LogEntry) -> Self {
        Self::Log(entry.into())
    }
}

/// Encodes snapshots as messages, leaving out what the decoder already knows. The caller may skip snapshots.
#[derive(Default)]
pub struct MessageEncoder {
    has_sent_scene: bool,
    /// The tick at which the last plan that was sent took effect.
    last_sent_plan: Option<Tick>,
    next_key: Tick,
    next_timings: Tick,
    voyage_codec: VoyageCodec,
    deck_codec: DeckCodec,
}

impl MessageEncoder {
    /// Encodes all of `snapshot` except its log. The last message is the state.
    pub fn encode(&mut self, snapshot: &Snapshot) -> Vec<StreamMessage> {
        let mut messages = Vec::new();
        if !self.has_sent_scene {
            self.has_sent_scene = true;
            messages.push(StreamMessage::Scene(Box::new(snapshot.into())));
        }
        let plan = snapshot.voyage.as_ref().and_then(|voyage| voyage.plan.as_deref());
        let new_plan = plan.filter(|plan| self.last_sent_plan != Some(plan.since));
        if let Some(plan) = new_plan {
            self.last_sent_plan = Some(plan.since);
            messages.push(StreamMessage::Plan(plan.into()));
        }

        let tick = snapshot.tick;
        let is_key = tick >= self.next_key;
        if is_key {
            self.voyage_codec = VoyageCodec::default();
            self.deck_codec = DeckCodec::default();
            self.next_key = tick.after(KEY_INTERVAL_TICKS);
        }
        let has_timings =
            is_key || new_plan.is_some() || snapshot.ending.is_some() || tick >= self.next_timings;
        if has_timings {
            self.next_timings = tick.after(TIMINGS_INTERVAL_TICKS);
        }
        messages.push(StreamMessage::State(Box::new(StateMessage {
            tick,
            is_key,
            voyage: snapshot.voyage.as_ref().map(|voyage| self.voyage_codec.encode(voyage, is_key)),
            deck: snapshot.deck.as_ref().map(|deck| self.deck_codec.encode(deck)),
            alarms: snapshot.alarms.clone(),
            links: snapshot.links.clone(),
            timings: has_timings.then(|| snapshot.timings.iter().map(Into::into).collect()),
            ending: snapshot.ending.clone(),
        })));
        messages
    }

    /// Makes the next state a key state, and sends the plan again. Call it when messages after the scene were lost.
    pub fn resynchronise(&mut self) {
        *self = Self { has_sent_scene: self.has_sent_scene, ..Self::default() };
    }
}

/// Rebuilds snapshots from the messages of a [`MessageEncoder`].
#[derive(Default)]
pub struct MessageDecoder {
    scene: Option<DecodedScene>,
    plan: Option<Arc<PlanView>>,
    log: RecentEntries,
    transitions: RecentEntries,
    timings: Vec<LayerTiming>,
    voyage_codec: VoyageCodec,
    deck_codec: DeckCodec,
}

impl MessageDecoder {
    pub(super) fn with_scene(scene: DecodedScene) -> Self {
        Self { scene: Some(scene), ..Self::default() }
    }

    /// Takes in one message. If the message is a state, returns the snapshot that it completes.
    pub fn decode(&mut self, message: StreamMessage) -> Result<Option<Snapshot>, DecodeError> {
        match message {
            StreamMessage::Scene(scene) => *self = Self::with_scene(scene.decode()?),
            StreamMessage::Plan(plan) => self.plan = Some(Arc::new(plan.into())),
            StreamMessage::Log(log) => {
                let entry = Arc::new(LogEntry::from(log));
                if entry.topic == LogTopic::Transition {
                    self.transitions.push(entry.clone());
                }
                self.log.push(entry);
            }
            StreamMessage::State(state) => return self.decode_state(*state).map(Some),
        }
        Ok(None)
    }

    pub(super) fn decode_state(&mut self, state: StateMessage) -> Result<Snapshot, DecodeError> {
        let DecodedScene { name, sea, empty_deck } =
            self.scene.as_ref().ok_or("a state comes before the scene")?;
        if sea.is_some() != state.voyage.is_some() || empty_deck.is_some() != state.deck.is_some() {
            return Err("a state does not fit the scene");
        }
        if state.is_key {
            self.voyage_codec = VoyageCodec::default();
            self.deck_codec = DeckCodec::default();
        }
        if let Some(timings) = state.timings {
            self.timings = timings.into_iter().take(MAX_TIMINGS).map(Into::into).collect();
        }
        let voyage = match state.voyage.zip(sea.clone()) {
            Some((stored, scene)) => {
                let plan = self.plan.clone().filter(|plan| Some(plan.since) == stored.plan);
                let mut view = self.voyage_codec.decode(stored, state.tick, scene)?;
                view.plan = plan;
                view.transitions = self.transitions.to_vec();
                Some(view)
            }
            None => None,
        };
        let deck = match state.deck.zip(empty_deck.as_ref()) {
            Some((stored, empty_deck)) => Some(self.deck_codec.decode(stored, empty_deck)?),
            None => None,
        };
        Ok(Snapshot {
            name: name.clone(),
            tick: state.tick,
            playback: Playback::PAUSED,
            mode: FeedMode::default(),
            ending: state.ending,
            voyage,
            deck,
            alarms: state.alarms,
            links: state.links,
            log: self.log.to_vec(),
            timings: self.timings.clone(),
        })
    }
}
