//! An open recording. Only its index, its scene and its log are in memory.

use std::iter::Peekable;
use std::path::Path;
use std::sync::Arc;

use chrono::{DateTime, Utc};

use super::channel::{Channel, Channels};
use super::codec::{KEY_EVERY, MessageDecoder};
use super::container::{Container, Message, Messages};
use super::format::foxglove::Log;
use super::format::mission::Mission;
use super::format::plan::Plan;
use super::format::scene::{Scene, Setting};
use super::format::state::State;
use super::format::step::{EngineStep, Steps};
use super::format::{Commanded, Directed};
use super::{RecordingError, Result};
use crate::mission;
use crate::mission::{MissionSource, ScheduledEvent};
use crate::tick::Tick;
use crate::view::{Command, LogEntry, LogLevel, LogTopic, PlanView, Snapshot};

const STATES: &[Channel] = &[Channel::KeyState, Channel::State];

/// It is cheap to copy.
#[derive(Clone)]
pub struct Recording {
    container: Arc<Container>,
    setting: Setting,
    /// Of its first state and its last.
    pub start: Tick,
    pub end: Tick,
    pub log: Arc<[Arc<LogEntry>]>,
}

impl Recording {
    /// States are at the multiples of this, and at the end.
    pub const TICKS_PER_STATE: u64 = Tick::PER_SECOND / 2;

    pub fn open(path: &Path) -> Result<Self> {
        let container = Arc::new(Container::open(path)?);
        let end = container.end(Channels::of(STATES)).ok_or(RecordingError::CutAtStart)?;
        let scene = first(&container, Channel::Scene)?;
        let setting = scene.parse::<Scene>()?.setting().map_err(|flaw| scene.damaged(flaw))?;
        let start = first(&container, Channel::KeyState)?.tick.min(end);
        Ok(Self { log: read_log(&container, end).into(), container, setting, start, end })
    }

    /// Why it is not the whole of its mission, if it is not.
    pub fn shortcoming(&self) -> Option<String> {
        let gap = self.log.iter().find(|entry| entry.topic == LogTopic::Gap);
        let cut =
            || (!self.container.is_finished).then(|| "it was cut off, or is still being written".into());
        gap.map(|gap| gap.text.clone()).or_else(cut)
    }

    /// What the mission was made from, and when it was run.
    pub fn dossier(&self) -> Result<(MissionSource, DateTime<Utc>)> {
        let message = first(&self.container, Channel::Mission)?;
        let mission: Mission = message.parse()?;
        let started = mission.started;
        Ok((mission.dossier(self.setting.sea.as_deref()).map_err(|flaw| message.damaged(flaw))?, started))
    }

    /// Made again as this release reads it.
    pub fn mission(&self) -> Result<mission::Mission> {
        Ok(self.dossier()?.0.load()?)
    }

    pub fn commands(&self) -> Result<Vec<(Tick, Command)>> {
        let command = |message: Message| Ok((message.tick, message.parse::<Commanded>()?.command));
        self.messages(&[Channel::Command], Tick::default()).map(|message| command(message?)).collect()
    }

    /// Those of operators. The mission has its own.
    pub fn events(&self) -> Result<Vec<ScheduledEvent>> {
        let event = |message: Message| {
            let directive =
                message.parse::<Directed>()?.command.parse().map_err(|misuse| message.damaged(misuse))?;
            Ok(ScheduledEvent { at: message.tick.time(), directive })
        };
        self.messages(&[Channel::Directive], Tick::default()).map(|message| event(message?)).collect()
    }

    /// The engine's, from its start.
    pub fn steps(&self) -> impl Iterator<Item = Result<EngineStep>> + Send + use<> {
        let mut steps = Steps::default();
        self.messages(&[Channel::Step], Tick::default()).map(move |message| {
            let message = message?;
            steps.decode(message.tick, message.parse()?).map_err(|flaw| message.damaged(flaw))
        })
    }

    /// Every state in turn, without its plan or log. After damage it goes on from the next key state.
    pub fn states(&self) -> impl Iterator<Item = Result<Snapshot>> + use<> {
        let mut states = self.states_from(Tick::default());
        std::iter::from_fn(move || states.next_until(Tick(u64::MAX))).map(|state| Ok(state?.0))
    }

    fn messages(&self, channels: &[Channel], from: Tick) -> Messages {
        self.container.messages(Channels::of(channels), from)
    }

    fn states_from(&self, from: Tick) -> States {
        States {
            messages: self.messages(STATES, from).peekable(),
            decoder: MessageDecoder::of(self.setting.clone()),
            needs_key: true,
        }
    }
}

fn first(container: &Arc<Container>, channel: Channel) -> Result<Message> {
    container.messages(Channels::of(&[channel]), Tick::default()).next().ok_or(RecordingError::CutAtStart)?
}

/// Entries that cannot be read leave one that says so.
fn read_log(container: &Arc<Container>, end: Tick) -> Vec<Arc<LogEntry>> {
    let mut tick = Tick::default();
    let entries = container.messages(Channels::of(&[Channel::Log]), tick).map(|message| {
        let entry = message.and_then(|message| message.parse::<Log>()).map(LogEntry::from);
        let entry = entry
            .unwrap_or_else(|error| LogEntry::new(tick, LogLevel::Alarm, LogTopic::Gap, error.to_string()));
        tick = entry.tick;
        entry
    });
    entries.filter(|entry| entry.tick <= end).map(Arc::new).collect()
}

struct States {
    messages: Peekable<Messages>,
    decoder: MessageDecoder,
    needs_key: bool,
}

impl States {
    /// The next state and the tick of its plan, unless it is later than `limit`.
    fn next_until(&mut self, limit: Tick) -> Option<Result<(Snapshot, Option<Tick>)>> {
        loop {
            let message =
                self.messages.next_if(|message| !matches!(message, Ok(message) if message.tick > limit))?;
            if matches!(&message, Ok(message) if self.needs_key && !message.is_on(Channel::KeyState)) {
                continue;
            }
            let decoded = message.and_then(|message| {
                let state: State = message.parse()?;
                let plan = state.voyage.as_ref().and_then(|voyage| voyage.plan);
                Ok((self.decoder.snapshot(state).map_err(|flaw| message.damaged(flaw))?, plan))
            });
            self.needs_key = decoded.is_err();
            return Some(decoded);
        }
    }
}

/// A place in a recording, which is quick to move a little way on and not slow to move anywhere.
pub struct RecordingCursor {
    pub recording: Recording,
    states: States,
    /// With the tick of its plan.
    shown: Option<(Snapshot, Option<Tick>)>,
    plan: Option<Arc<PlanView>>,
}

impl RecordingCursor {
    pub fn new(recording: Recording) -> Self {
        Self { states: recording.states_from(Tick::default()), recording, shown: None, plan: None }
    }

    /// The last state that is not later than `tick`, with its plan and the log up to then.
    pub fn at(&mut self, tick: Tick) -> Result<Snapshot> {
        let tick = tick.clamp(self.recording.start, self.recording.end);
        let is_near = |(shown, _): &(Snapshot, _)| (shown.tick..shown.tick.after(KEY_EVERY)).contains(&tick);
        if !self.shown.as_ref().is_some_and(is_near) || self.states.needs_key {
            let key = self.recording.container.latest(Channel::KeyState, tick)?;
            (self.states, self.shown) = (self.recording.states_from(key.map_or(tick, |key| key.tick)), None);
        }
        while let Some(state) = self.states.next_until(tick) {
            self.shown = Some(state?);
        }
        let (mut snapshot, plan) = self.shown.clone().ok_or(RecordingError::CutAtStart)?;
        let log = &self.recording.log;
        snapshot.log = log[..log.partition_point(|entry| entry.tick <= snapshot.tick)].to_vec();
        if let Some(voyage) = &mut snapshot.voyage {
            voyage.transitions =
                snapshot.log.iter().filter(|entry| entry.topic == LogTopic::Transition).cloned().collect();
            voyage.plan = self.plan(plan, snapshot.tick)?;
        }
        Ok(snapshot)
    }

    /// The plan that took effect at `since`, which was recorded by `tick`.
    fn plan(&mut self, since: Option<Tick>, tick: Tick) -> Result<Option<Arc<PlanView>>> {
        if self.plan.as_ref().map(|plan| plan.since) != since {
            let message = self.recording.container.latest(Channel::Plan, tick)?;
            self.plan =
                message.map(|message| message.parse::<Plan>()).transpose()?.map(|plan| Arc::new(plan.into()));
        }
        Ok(self.plan.clone())
    }
}
