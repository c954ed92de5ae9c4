//! A whole mission as tracks and events, with as few points as show them truly.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::{DateTime, SecondsFormat, TimeDelta, Utc};

use super::ExportError;
use crate::geometry::{Frame, Metres, Point, Seconds};
use crate::recording::{Recording, RecordingError};
use crate::tick::Tick;
use crate::vessel::flight_deck::AgentKind;
use crate::vessel::{ContactId, flight_deck};
use crate::view::{LogEntry, Snapshot};

/// A point is kept when she is further than this from where the last two would have her.
const SEA_TOLERANCE: Metres = 1.0;
const DECK_TOLERANCE: Metres = 0.1;
const LONGEST_WITHOUT_POINT: Seconds = 60.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Body {
    Own,
    Target,
    Contact,
    Agent(AgentKind),
}

impl Body {
    pub fn name(self) -> &'static str {
        match self {
            Self::Own => "own",
            Self::Target => "target",
            Self::Contact => "contact",
            Self::Agent(kind) => kind.name(),
        }
    }
}

pub struct Track {
    pub name: Arc<str>,
    pub body: Body,
    /// In order of time, and never empty.
    pub points: Vec<(Tick, Point)>,
    /// Per second, as she left the last point but one.
    velocity: Point,
}

impl Track {
    fn new(name: &Arc<str>, body: Body) -> Self {
        Self { name: name.clone(), body, points: Vec::new(), velocity: Point::ZERO }
    }

    /// The last point is always the latest, and gives way to the next unless she has changed her motion.
    fn extend(&mut self, tick: Tick, position: Point) {
        let tolerance = if matches!(self.body, Body::Agent(_)) { DECK_TOLERANCE } else { SEA_TOLERANCE };
        if let [.., (kept_at, kept), _] = self.points[..]
            && let elapsed = tick.time() - kept_at.time()
            && elapsed <= LONGEST_WITHOUT_POINT
            && position.distance(kept + self.velocity * elapsed) <= tolerance
        {
            self.points.pop();
        } else if let Some(&(last_at, last)) = self.points.last() {
            self.velocity = (position - last) / (tick.time() - last_at.time()).max(Tick::LENGTH);
        }
        self.points.push((tick, position));
    }

    pub fn positions(&self) -> impl Iterator<Item = Point> + Clone {
        self.points.iter().map(|&(_, position)| position)
    }

    /// `None` before her first point and after her last.
    pub fn at(&self, tick: Tick) -> Option<Point> {
        let next = self.points.partition_point(|&(at, _)| at < tick);
        let (to_at, to) = *self.points.get(next)?;
        if to_at == tick {
            return Some(to);
        }
        let (from_at, from) = self.points[next.checked_sub(1)?];
        Some(from.lerp(to, (tick.0 - from_at.0) as f64 / (to_at.0 - from_at.0) as f64))
    }
}

pub struct History {
    /// The last state.
    pub last: Snapshot,
    pub log: Arc<[Arc<LogEntry>]>,
    pub started: DateTime<Utc>,
    pub shortcoming: Option<String>,
    /// Own ship, the target, then the contacts.
    pub vessels: Vec<Track>,
    pub agents: Vec<Track>,
}

impl History {
    pub fn of(recording: &Recording, states: impl Iterator<Item = Snapshot>) -> Result<Self, RecordingError> {
        let (mut vessels, mut agents, mut last) = (BTreeMap::new(), BTreeMap::new(), None);
        let own_name = "own".into();
        for state in states {
            for voyage in state.voyage.iter() {
                if voyage.own.has_fix() {
                    let own = vessels.entry(None).or_insert_with(|| Track::new(&own_name, Body::Own));
                    own.extend(state.tick, voyage.own.position);
                }
                for vessel in &voyage.truth {
                    let body = if vessel.id == ContactId::Target { Body::Target } else { Body::Contact };
                    let track =
                        vessels.entry(Some(vessel.id)).or_insert_with(|| Track::new(&vessel.info.name, body));
                    track.extend(state.tick, vessel.motion.position);
                }
            }
            let numbered = state.deck.iter().flat_map(|deck| &deck.agents).enumerate();
            for (index, agent) in numbered.filter(|(_, agent)| agent.state != flight_deck::AgentState::Left) {
                let track =
                    agents.entry(index).or_insert_with(|| Track::new(&agent.name, Body::Agent(agent.kind)));
                track.extend(state.tick, agent.pose.position);
            }
            last = Some(state);
        }
        Ok(Self {
            last: last.ok_or(RecordingError::CutAtStart)?,
            log: recording.log.clone(),
            started: recording.dossier()?.1,
            shortcoming: recording.shortcoming(),
            vessels: vessels.into_values().collect(),
            agents: agents.into_values().collect(),
        })
    }

    pub fn frame(&self) -> Result<Frame, ExportError> {
        self.last.voyage.as_ref().map(|voyage| voyage.scene.frame).ok_or(ExportError::NoVoyage)
    }

    pub fn own_at(&self, tick: Tick) -> Option<Point> {
        self.vessels.first().filter(|track| track.body == Body::Own)?.at(tick)
    }

    /// Each entry of the log, with where own ship then was.
    pub fn events(&self) -> impl Iterator<Item = (&LogEntry, Point)> {
        self.log.iter().filter_map(|entry| Some((&**entry, self.own_at(entry.tick)?)))
    }

    /// As if the mission had run in real time from when it was started.
    pub fn utc(&self, tick: Tick) -> String {
        let time = self.started + TimeDelta::milliseconds((tick.time() * 1000.0).round() as i64);
        time.to_rfc3339_opts(SecondsFormat::Millis, true)
    }
}
