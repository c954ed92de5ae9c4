//! Snapshots to messages and back, for a file or for a console at the end of a socket.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::format::Flaw;
use super::format::deck::Decks;
use super::format::foxglove::Log;
use super::format::plan::Plan;
use super::format::scene::{Scene, Setting};
use super::format::state::State;
use super::format::voyage::Voyages;
use crate::tick::Tick;
use crate::view::{FeedMode, LayerTiming, LogEntry, LogTopic, PlanView, Playback, RecentEntries, Snapshot};

/// A seek reads at most this many ticks' states.
pub const KEY_EVERY: u64 = 60 * Tick::PER_SECOND;
/// Timings change at every tick, and nobody reads them that fast.
const TIMINGS_EVERY: u64 = 5 * Tick::PER_SECOND;
/// As many as a display has room for.
const MOST_TIMINGS: usize = 12;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Piece {
    Scene(Box<Scene>),
    Log(Log),
    Plan(Plan),
    State(Box<State>),
}

impl From<&LogEntry> for Piece {
    fn from(entry: &LogEntry) -> Self {
        Self::Log(entry.into())
    }
}

/// Says only what its reader does not yet know. Snapshots may be skipped.
#[derive(Default)]
pub struct MessageEncoder {
    has_sent_scene: bool,
    plan: Option<Tick>,
    next_key: Tick,
    next_timings: Tick,
    voyages: Voyages,
    decks: Decks,
}

impl MessageEncoder {
    /// All of `snapshot` but its log. The last piece is its state.
    pub fn encode(&mut self, snapshot: &Snapshot) -> Vec<Piece> {
        let mut pieces = Vec::new();
        if !std::mem::replace(&mut self.has_sent_scene, true) {
            pieces.push(Piece::Scene(Box::new(snapshot.into())));
        }
        let plan = snapshot.voyage.as_ref().and_then(|voyage| voyage.plan.as_deref());
        let new_plan = plan.filter(|plan| self.plan.replace(plan.since) != Some(plan.since));
        pieces.extend(new_plan.map(|plan| Piece::Plan(plan.into())));

        let (tick, is_key) = (snapshot.tick, snapshot.tick >= self.next_key);
        if is_key {
            (self.voyages, self.decks) = Default::default();
            self.next_key = tick.after(KEY_EVERY);
        }
        let has_timings =
            is_key || new_plan.is_some() || snapshot.ending.is_some() || tick >= self.next_timings;
        if has_timings {
            self.next_timings = tick.after(TIMINGS_EVERY);
        }
        pieces.push(Piece::State(Box::new(State {
            tick,
            is_key,
            voyage: snapshot.voyage.as_ref().map(|voyage| self.voyages.encode(voyage, is_key)),
            deck: snapshot.deck.as_ref().map(|deck| self.decks.encode(deck)),
            alarms: snapshot.alarms.clone(),
            links: snapshot.links.clone(),
            timings: has_timings.then(|| snapshot.timings.iter().map(Into::into).collect()),
            ending: snapshot.ending.clone(),
        })));
        pieces
    }

    /// For when some pieces after the scene have been lost.
    pub fn start_over(&mut self) {
        *self = Self { has_sent_scene: self.has_sent_scene, ..Self::default() };
    }
}

#[derive(Default)]
pub struct MessageDecoder {
    setting: Option<Setting>,
    plan: Option<Arc<PlanView>>,
    log: RecentEntries,
    transitions: RecentEntries,
    timings: Vec<LayerTiming>,
    voyages: Voyages,
    decks: Decks,
}

impl MessageDecoder {
    pub(super) fn of(setting: Setting) -> Self {
        Self { setting: Some(setting), ..Self::default() }
    }

    /// The snapshot that `piece` completes, if it is a state.
    pub fn decode(&mut self, piece: Piece) -> Result<Option<Snapshot>, Flaw> {
        match piece {
            Piece::Scene(scene) => *self = Self::of(scene.setting()?),
            Piece::Plan(plan) => self.plan = Some(Arc::new(plan.into())),
            Piece::Log(log) => {
                let entry = Arc::new(LogEntry::from(log));
                if entry.topic == LogTopic::Transition {
                    self.transitions.push(entry.clone());
                }
                self.log.push(entry);
            }
            Piece::State(state) => return self.snapshot(*state).map(Some),
        }
        Ok(None)
    }

    pub(super) fn snapshot(&mut self, state: State) -> Result<Snapshot, Flaw> {
        let Setting { name, sea, deck } = self.setting.as_ref().ok_or("a state comes before the scene")?;
        if (sea.is_some(), deck.is_some()) != (state.voyage.is_some(), state.deck.is_some()) {
            return Err("a state does not fit the scene");
        }
        if state.is_key {
            (self.voyages, self.decks) = Default::default();
        }
        if let Some(timings) = state.timings {
            self.timings = timings.into_iter().take(MOST_TIMINGS).map(Into::into).collect();
        }
        let voyage = state.voyage.zip(sea.clone()).map(|(voyage, scene)| {
            let plan = self.plan.clone().filter(|plan| Some(plan.since) == voyage.plan);
            let mut view = self.voyages.decode(voyage, state.tick, scene)?;
            (view.plan, view.transitions) = (plan, self.transitions.to_vec());
            Ok::<_, Flaw>(view)
        });
        Ok(Snapshot {
            name: name.clone(),
            tick: state.tick,
            playback: Playback::STILL,
            mode: FeedMode::default(),
            ending: state.ending,
            voyage: voyage.transpose()?,
            deck: state
                .deck
                .zip(deck.as_ref())
                .map(|(state, bare)| self.decks.decode(state, bare))
                .transpose()?,
            alarms: state.alarms,
            links: state.links,
            log: self.log.to_vec(),
            timings: self.timings.clone(),
        })
    }
}
