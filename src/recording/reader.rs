//! Reads a recording, in order or at any moment.

use std::iter::Peekable;
use std::path::Path;
use std::sync::Arc;

use chrono::{DateTime, Utc};

use super::channel::{Channel, ChannelSet};
use super::codec::{KEY_INTERVAL_TICKS, MessageDecoder};
use super::container::{McapReader, MessageIter, RawMessage};
use super::format::command::{CommandMessage, DirectiveMessage};
use super::format::foxglove::LogMessage;
use super::format::mission::MissionMessage;
use super::format::plan::PlanMessage;
use super::format::scene::{DecodedScene, SceneMessage};
use super::format::state::StateMessage;
use super::format::step::{EngineStep, StepCodec};
use super::{RecordingError, Result};
use crate::mission::{Mission, MissionSource, ScheduledEvent};
use crate::tick::Tick;
use crate::view::{LogEntry, LogLevel, LogTopic, PlanView, SessionCommand, Snapshot};

const STATE_CHANNELS: &[Channel] = &[Channel::KeyState, Channel::State];

/// An open recording. Only its index, scene and log are in memory, and it is cheap to clone.
#[derive(Clone)]
pub struct Recording {
    file: Arc<McapReader>,
    scene: DecodedScene,
    /// The tick of the first state.
    pub start: Tick,
    /// The tick of the last state.
    pub end: Tick,
    pub log: Arc<[Arc<LogEntry>]>,
}

/// What a recorded mission was loaded from, and when it was run.
pub struct RecordedSource {
    pub source: MissionSource,
    pub started: DateTime<Utc>,
}

impl Recording {
    /// A state is recorded at each tick that is a multiple of this, and at the end of the mission.
    pub const TICKS_PER_STATE: u64 = Tick::PER_SECOND / 2;

    pub fn open(path: &Path) -> Result<Self> {
        let file = Arc::new(McapReader::open(path)?);
        let end = file.last_tick(ChannelSet::of(STATE_CHANNELS)).ok_or(RecordingError::CutAtStart)?;
        let message = first_message(&file, Channel::Scene)?;
        let scene = message.parse::<SceneMessage>()?.decode().map_err(|error| message.damaged(error))?;
        let start = first_message(&file, Channel::KeyState)?.tick.min(end);
        Ok(Self { log: read_log(&file, end).into(), file, scene, start, end })
    }

    /// Why the recording does not cover the whole mission, or `None` if it does.
    pub fn incomplete_reason(&self) -> Option<String> {
        match self.log.iter().find(|entry| entry.topic == LogTopic::Gap) {
            Some(gap) => Some(gap.text.clone()),
            None if !self.file.is_finished => Some("it was cut off, or is still being written".into()),
            None => None,
        }
    }

    pub fn source(&self) -> Result<RecordedSource> {
        let message = first_message(&self.file, Channel::Mission)?;
        let mission: MissionMessage = message.parse()?;
        let started = mission.started;
        let source =
            mission.into_source(self.scene.sea.as_deref()).map_err(|error| message.damaged(error))?;
        Ok(RecordedSource { source, started })
    }

    /// Loads the mission again from its recorded source, with this release's rules and defaults.
    pub fn mission(&self) -> Result<Mission> {
        Ok(self.source()?.source.load()?)
    }

    /// The operator's commands, such as pause and stop, each with its tick.
    pub fn commands(&self) -> Result<Vec<(Tick, SessionCommand)>> {
        let command = |message: RawMessage| Ok((message.tick, message.parse::<CommandMessage>()?.command));
        self.messages(&[Channel::Command], Tick::default()).map(|message| command(message?)).collect()
    }

    /// The operator's directives, as scheduled events. The events of the mission file are not included.
    pub fn operator_directives(&self) -> Result<Vec<ScheduledEvent>> {
        let event = |message: RawMessage| {
            let text = message.parse::<DirectiveMessage>()?.command;
            let directive = text.parse().map_err(|error| message.damaged(error))?;
            Ok(ScheduledEvent { at: message.tick.time(), directive })
        };
        self.messages(&[Channel::Directive], Tick::default()).map(|message| event(message?)).collect()
    }

    /// Every step of the engine, from the start of the mission.
    pub fn steps(&self) -> impl Iterator<Item = Result<EngineStep>> + Send + use<> {
        let mut codec = StepCodec::default();
        self.messages(&[Channel::Step], Tick::default()).map(move |message| {
            let message = message?;
            codec.decode(message.tick, message.parse()?).map_err(|error| message.damaged(error))
        })
    }

    /// Every state in order, without its plan or log. After an error, the iterator continues at the next key state.
    pub fn states(&self) -> impl Iterator<Item = Result<Snapshot>> + use<> {
        let mut states = self.states_from(Tick::default());
        std::iter::from_fn(move || states.next_until(Tick(u64::MAX))).map(|state| Ok(state?.snapshot))
    }

    fn messages(&self, channels: &[Channel], from: Tick) -> MessageIter {
        self.file.messages(ChannelSet::of(channels), from)
    }

    fn states_from(&self, from: Tick) -> StateReader {
        StateReader {
            messages: self.messages(STATE_CHANNELS, from).peekable(),
            decoder: MessageDecoder::with_scene(self.scene.clone()),
            needs_key: true,
        }
    }
}

fn first_message(file: &Arc<McapReader>, channel: Channel) -> Result<RawMessage> {
    file.messages(ChannelSet::of(&[channel]), Tick::default()).next().ok_or(RecordingError::CutAtStart)?
}

/// Reads the log up to `end`. Each part that cannot be read is replaced by an entry that reports the damage.
fn read_log(file: &Arc<McapReader>, end: Tick) -> Vec<Arc<LogEntry>> {
    let mut tick = Tick::default();
    let entries = file.messages(ChannelSet::of(&[Channel::Log]), tick).map(|message| {
        let entry = message.and_then(|message| message.parse::<LogMessage>()).map(LogEntry::from);
        let entry = entry
            .unwrap_or_else(|error| LogEntry::new(tick, LogLevel::Alarm, LogTopic::Gap, error.to_string()));
        tick = entry.tick;
        entry
    });
    entries.filter(|entry| entry.tick <= end).map(Arc::new).collect()
}

/// A snapshot that has no plan or log yet.
#[derive(Clone)]
struct DecodedState {
    snapshot: Snapshot,
    /// The tick at which the plan in force took effect.
    plan_since: Option<Tick>,
}

/// Decodes state messages in order.
struct StateReader {
    messages: Peekable<MessageIter>,
    decoder: MessageDecoder,
    /// Whether states must be skipped until a key state comes, as at the start and after an error.
    needs_key: bool,
}

impl StateReader {
    /// Decodes the next state, unless it is later than `limit`.
    fn next_until(&mut self, limit: Tick) -> Option<Result<DecodedState>> {
        loop {
            let message =
                self.messages.next_if(|message| !matches!(message, Ok(message) if message.tick > limit))?;
            if matches!(&message, Ok(message) if self.needs_key && !message.is_on(Channel::KeyState)) {
                continue;
            }
            let decoded = message.and_then(|message| {
                let state: StateMessage = message.parse()?;
                let plan_since = state.voyage.as_ref().and_then(|voyage| voyage.plan);
                let snapshot = self.decoder.decode_state(state).map_err(|error| message.damaged(error))?;
                Ok(DecodedState { snapshot, plan_since })
            });
            self.needs_key = decoded.is_err();
            return Some(decoded);
        }
    }
}

/// A position in a recording. A short move forward continues decoding, and any other move starts at a key state.
pub struct RecordingCursor {
    pub recording: Recording,
    states: StateReader,
    current: Option<DecodedState>,
    /// The plan that was read last.
    plan: Option<Arc<PlanView>>,
}

impl RecordingCursor {
    pub fn new(recording: Recording) -> Self {
        Self { states: recording.states_from(Tick::default()), recording, current: None, plan: None }
    }

    /// Moves to the last state at or before `tick`, and returns it with its plan and the log up to that time.
    pub fn at(&mut self, tick: Tick) -> Result<Snapshot> {
        let tick = tick.clamp(self.recording.start, self.recording.end);
        let is_shortly_ahead = self.current.as_ref().is_some_and(|current| {
            let from = current.snapshot.tick;
            (from..from.after(KEY_INTERVAL_TICKS)).contains(&tick)
        });
        if !is_shortly_ahead || self.states.needs_key {
            let key = self.recording.file.latest(Channel::KeyState, tick)?;
            self.states = self.recording.states_from(key.map_or(tick, |key| key.tick));
            self.current = None;
        }
        while let Some(state) = self.states.next_until(tick) {
            self.current = Some(state?);
        }
        let DecodedState { mut snapshot, plan_since } =
            self.current.clone().ok_or(RecordingError::CutAtStart)?;
        let log = &self.recording.log;
        snapshot.log = log[..log.partition_point(|entry| entry.tick <= snapshot.tick)].to_vec();
        if let Some(voyage) = &mut snapshot.voyage {
            voyage.transitions =
                snapshot.log.iter().filter(|entry| entry.topic == LogTopic::Transition).cloned().collect();
            voyage.plan = self.load_plan(plan_since, snapshot.tick)?;
        }
        Ok(snapshot)
    }

    /// Returns the plan that took effect at `since`. It is the last plan that was recorded at or before `tick`.
    fn load_plan(&mut self, since: Option<Tick>, tick: Tick) -> Result<Option<Arc<PlanView>>> {
        if self.plan.as_ref().map(|plan| plan.since) != since {
            let message = self.recording.file.latest(Channel::Plan, tick)?;
            let stored = message.map(|message| message.parse::<PlanMessage>()).transpose()?;
            self.plan = stored.map(|plan| Arc::new(plan.into()));
        }
        Ok(self.plan.clone())
    }
}
