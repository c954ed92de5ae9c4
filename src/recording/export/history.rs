//! Reduces a recording to simplified tracks and a log, for the GPX, GeoJSON and SVG exports.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::{DateTime, SecondsFormat, TimeDelta, Utc};

use super::error::ExportError;
use crate::geometry::{Frame, Metres, Point, Seconds, Vector};
use crate::recording::{Recording, RecordingError};
use crate::tick::Tick;
use crate::vessel::flight_deck::AgentKind;
use crate::vessel::{ContactId, flight_deck};
use crate::view::{LogEntry, Snapshot};

/// A vessel's track gains a point when the vessel is further than this from its dead-reckoned position.
const SEA_TOLERANCE: Metres = 1.0;
/// The equivalent of `SEA_TOLERANCE` for a deck agent.
const DECK_TOLERANCE: Metres = 0.1;
const MAX_POINT_INTERVAL: Seconds = 60.0;

/// The kind of vessel or deck agent that a track belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TrackKind {
    Own,
    Target,
    Contact,
    Agent(AgentKind),
}

impl TrackKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Own => "own",
            Self::Target => "target",
            Self::Contact => "contact",
            Self::Agent(kind) => kind.name(),
        }
    }
}

/// A position at a tick.
#[derive(Clone, Copy)]
pub struct TrackPoint {
    pub tick: Tick,
    pub position: Point,
}

/// The true track of a vessel or a deck agent, without the points that dead reckoning predicts.
pub struct SimplifiedTrack {
    pub name: Arc<str>,
    pub kind: TrackKind,
    /// The points in order of time. There is at least one.
    pub points: Vec<TrackPoint>,
    /// The velocity in m/s just after the second-last point, which is used for dead reckoning.
    velocity: Vector,
}

impl SimplifiedTrack {
    fn new(name: &Arc<str>, kind: TrackKind) -> Self {
        Self { name: name.clone(), kind, points: Vec::new(), velocity: Vector::ZERO }
    }

    /// Adds the latest position. It replaces the last point if dead reckoning from the second-last point predicts it.
    fn extend(&mut self, tick: Tick, position: Point) {
        let tolerance = if matches!(self.kind, TrackKind::Agent(_)) { DECK_TOLERANCE } else { SEA_TOLERANCE };
        if let [.., anchor, _] = self.points[..]
            && let elapsed = tick.time() - anchor.tick.time()
            && elapsed <= MAX_POINT_INTERVAL
            && position.distance(anchor.position + self.velocity * elapsed) <= tolerance
        {
            self.points.pop();
        } else if let Some(last) = self.points.last() {
            self.velocity = (position - last.position) / (tick.time() - last.tick.time()).max(Tick::LENGTH);
        }
        self.points.push(TrackPoint { tick, position });
    }

    pub fn positions(&self) -> impl Iterator<Item = Point> + Clone {
        self.points.iter().map(|point| point.position)
    }

    /// The interpolated position at `tick`, or `None` before the first point and after the last.
    pub fn at(&self, tick: Tick) -> Option<Point> {
        let next = self.points.partition_point(|point| point.tick < tick);
        let to = self.points.get(next)?;
        if to.tick == tick {
            return Some(to.position);
        }
        let from = self.points[next.checked_sub(1)?];
        let fraction = (tick.0 - from.tick.0) as f64 / (to.tick.0 - from.tick.0) as f64;
        Some(from.position.lerp(to.position, fraction))
    }
}

/// The tracks and the log of a whole mission.
pub struct MissionHistory {
    /// The last snapshot of the mission.
    pub last: Snapshot,
    pub log: Arc<[Arc<LogEntry>]>,
    pub started: DateTime<Utc>,
    /// Why the recording is incomplete, if it is.
    pub incomplete_reason: Option<String>,
    /// The tracks of own ship, the target and the contacts, in that order.
    pub vessels: Vec<SimplifiedTrack>,
    /// The tracks of the deck agents.
    pub agents: Vec<SimplifiedTrack>,
}

impl MissionHistory {
    pub fn new(
        recording: &Recording,
        snapshots: impl Iterator<Item = Snapshot>,
    ) -> Result<Self, RecordingError> {
        // Own ship's key is `None`, which sorts before every contact id.
        let mut vessels = BTreeMap::new();
        let mut agents = BTreeMap::new();
        let mut last = None;
        let own_name = "own".into();
        for snapshot in snapshots {
            if let Some(voyage) = &snapshot.voyage {
                if voyage.own.has_fix() {
                    let own = vessels
                        .entry(None)
                        .or_insert_with(|| SimplifiedTrack::new(&own_name, TrackKind::Own));
                    own.extend(snapshot.tick, voyage.own.position);
                }
                for vessel in &voyage.truth {
                    let kind =
                        if vessel.id == ContactId::Target { TrackKind::Target } else { TrackKind::Contact };
                    let track = vessels
                        .entry(Some(vessel.id))
                        .or_insert_with(|| SimplifiedTrack::new(&vessel.info.name, kind));
                    track.extend(snapshot.tick, vessel.motion.position);
                }
            }
            let numbered = snapshot.deck.iter().flat_map(|deck| &deck.agents).enumerate();
            for (index, agent) in numbered.filter(|(_, agent)| agent.state != flight_deck::AgentState::Left) {
                let track = agents
                    .entry(index)
                    .or_insert_with(|| SimplifiedTrack::new(&agent.name, TrackKind::Agent(agent.kind)));
                track.extend(snapshot.tick, agent.pose.position);
            }
            last = Some(snapshot);
        }
        Ok(Self {
            last: last.ok_or(RecordingError::CutAtStart)?,
            log: recording.log.clone(),
            started: recording.source()?.started,
            incomplete_reason: recording.incomplete_reason(),
            vessels: vessels.into_values().collect(),
            agents: agents.into_values().collect(),
        })
    }

    pub fn frame(&self) -> Result<Frame, ExportError> {
        self.last.voyage.as_ref().map(|voyage| voyage.scene.frame).ok_or(ExportError::NoVoyage)
    }

    pub fn own_at(&self, tick: Tick) -> Option<Point> {
        self.vessels.first().filter(|track| track.kind == TrackKind::Own)?.at(tick)
    }

    /// Each log entry with own ship's position at that time. An entry outside own ship's track is left out.
    pub fn events(&self) -> impl Iterator<Item = (&LogEntry, Point)> {
        self.log.iter().filter_map(|entry| Some((&**entry, self.own_at(entry.tick)?)))
    }

    /// Formats `tick` as a UTC time, as if the mission had run in real time from its start.
    pub fn utc(&self, tick: Tick) -> String {
        let time = self.started + TimeDelta::milliseconds((tick.time() * 1000.0).round() as i64);
        time.to_rfc3339_opts(SecondsFormat::Millis, true)
    }
}
