//! What a display may know of a mission, and ask of it. A snapshot is a copy, so drawing it can hold nothing up.

pub mod directive;
mod ending;
mod feed;
mod log;
mod request;
mod trail;
mod vessel;
mod viewpoint;

use std::sync::Arc;
use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use ending::{Ending, Outcome};
pub use feed::Feed;
pub use log::{LogEntry, LogFilter, LogLevel, LogTopic, RecentEntries};
pub use request::*;
pub use trail::{Trail, Trails};
pub use vessel::{SAME_VELOCITY, TrackStatus, VesselView};
pub use viewpoint::*;

use crate::chart::Chart;
use crate::geometry::{Angle, Frame, Metres, MetresPerSecond, Point, Pose, Seconds, Sector};
use crate::tick::Tick;
use crate::vessel::flight_deck::{AgentKind, DeckHost, DeckLayout, Footprint};
use crate::vessel::{
    AvoidanceState, CourseAndSpeed, DynamicState, FixState, Phase, VesselState, flight_deck,
};

#[derive(Debug, Clone)]
pub struct Snapshot {
    /// The mission's, as the user wrote it.
    pub name: String,
    pub tick: Tick,
    pub playback: Playback,
    pub mode: FeedMode,
    pub ending: Option<Ending>,
    pub voyage: Option<VoyageView>,
    pub deck: Option<DeckView>,
    /// Those that are sounding first.
    pub alarms: Vec<AlarmView>,
    /// The latest entries, oldest first.
    pub log: Vec<Arc<LogEntry>>,
    pub timings: Vec<LayerTiming>,
    /// The sources first.
    pub links: Vec<LinkView>,
}

impl Snapshot {
    pub fn time(&self) -> Seconds {
        self.tick.time()
    }

    /// Whether it has sources, or had when it was recorded.
    pub fn is_live(&self) -> bool {
        self.links.iter().any(|link| link.duty == LinkRole::Source)
    }

    /// `None` if there is no autopilot.
    pub fn is_armed(&self) -> Option<bool> {
        self.links.iter().find_map(|link| {
            if let LinkRole::Autopilot { is_armed } = link.duty { Some(is_armed) } else { None }
        })
    }
}

#[derive(Debug, Clone)]
pub struct VoyageView {
    pub scene: Arc<Scene>,
    pub own: OwnShipView,
    pub phase: Phase,
    /// Why there is no way to the goal, while that is so.
    pub no_route: Option<String>,
    pub station: Option<StationView>,
    /// Injected faults, and what the autonomy is doing about anything. Each is one line.
    pub remarks: Vec<String>,
    /// As they are now, and the index of the one being made for.
    pub waypoints: Arc<[Point]>,
    pub next_waypoint: usize,
    /// When the plan in force arrives.
    pub eta: Option<Seconds>,
    pub plan: Option<Arc<PlanView>>,
    pub replans: usize,
    /// The target first, if she has been reported, then the contacts.
    pub vessels: Vec<VesselView>,
    /// Where the other vessels really are; for those that are live, as near as is known.
    pub truth: Vec<VesselState>,
    pub avoidance: AvoidanceView,
    /// The latest changes of phase and of avoidance state, oldest first.
    pub transitions: Vec<Arc<LogEntry>>,
}

impl VoyageView {
    pub fn target(&self) -> Option<&VesselView> {
        self.vessels.first().filter(|vessel| vessel.is_target())
    }
}

/// Positions are on the deck's own plane.
#[derive(Debug, Clone)]
pub struct DeckView {
    pub layout: Arc<DeckLayout>,
    pub host: Option<DeckHost>,
    /// In the mission's order, those that have left included.
    pub agents: Vec<AgentView>,
    /// The largest agents' first; in a crowd, only some.
    pub routes: Vec<AgentRoute>,
}

/// It owns no memory, so that thousands are cheap to copy.
#[derive(Debug, Clone)]
pub struct AgentView {
    pub name: Arc<str>,
    pub kind: AgentKind,
    pub shape: Footprint,
    pub pose: Pose,
    /// Negative in reverse.
    pub speed: MetresPerSecond,
    pub state: flight_deck::AgentState,
    /// For crew, the share of top speed that fatigue has left.
    pub vigour: Option<f64>,
}

/// Where an agent is going, and which way.
#[derive(Debug, Clone)]
pub struct AgentRoute {
    /// The index in [`DeckView::agents`].
    pub agent: usize,
    pub route: Vec<Point>,
    pub goal: Point,
}

/// What stays the same throughout a voyage.
#[derive(Debug)]
pub struct Scene {
    pub frame: Frame,
    pub chart: Option<Arc<Chart>>,
    /// Whether any vessel moves along a recorded track.
    pub has_recorded_tracks: bool,
    /// As the mission gives them. Empty unless it is a transit.
    pub waypoints: Arc<[Point]>,
    /// A trail has no two points nearer than this.
    pub trail_spacing: Metres,
}

#[derive(Debug, Clone)]
pub struct OwnShipView {
    pub position: Point,
    pub heading: Angle,
    pub speed: MetresPerSecond,
    /// Positive to starboard.
    pub rudder: Angle,
    /// The share of full ahead; negative astern.
    pub thrust: f64,
    pub trail: Trail,
    /// If she is live or recorded. Her heading is then her course, and her rudder and thrust are not known.
    pub real: Option<RealShipView>,
}

impl OwnShipView {
    pub fn new(state: &DynamicState, thrust: f64, trail: Trail, real: Option<RealShipView>) -> Self {
        let DynamicState { position, heading, rudder, .. } = *state;
        Self { position, heading, speed: state.speed(), rudder, thrust, trail, real }
    }

    /// If not, her position is only somewhere to look.
    pub fn is_placed(&self) -> bool {
        self.real.as_ref().is_none_or(|real| real.fix != FixState::Never)
    }

    pub fn has_fix(&self) -> bool {
        self.real.as_ref().is_none_or(|real| real.fix == FixState::Good)
    }

    /// Her name, if she only stands in for own ship.
    pub fn stand_in(&self) -> Option<&str> {
        self.real.as_ref()?.stand_in.as_deref()
    }
}

#[derive(Debug, Clone)]
pub struct RealShipView {
    pub fix: FixState,
    /// The course and speed to make.
    pub advice: Option<CourseAndSpeed>,
    /// In a log that has no own ship, the name of the vessel from which ranges are taken.
    pub stand_in: Option<Arc<str>>,
    pub is_motion_known: bool,
}

/// A source or an output.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct LinkView {
    pub endpoint: String,
    pub duty: LinkRole,
    /// Why it is not connected.
    pub trouble: Option<String>,
    /// Sentences a second, lately.
    pub rate: u32,
    /// Whole seconds since its last sentence.
    pub age_s: Option<u32>,
    pub rejects: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum LinkRole {
    Source,
    Autopilot { is_armed: bool },
    Emit,
}

#[derive(Debug, Clone, Copy)]
pub struct StationView {
    pub position: Point,
    pub tolerance: Metres,
    /// How long own ship has been on station without a break.
    pub held_for: Option<Seconds>,
    /// How long she must be for the mission to succeed.
    pub hold: Option<Seconds>,
}

/// The layers of a plan, coarsest first.
#[derive(Debug)]
pub struct PlanView {
    /// When it took effect.
    pub since: Tick,
    /// The centres of cells that the grid search reached; a sample of them if there are very many.
    pub searched: Vec<Point>,
    pub raw: Vec<Point>,
    pub route: Vec<Point>,
    pub path: Vec<Point>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct AlarmView {
    /// One line. It may hold users' names as they wrote them.
    pub text: String,
    pub is_acknowledged: bool,
    /// Its cause has gone, and the text tells how it last was.
    pub is_over: bool,
}

#[derive(Debug, Clone)]
pub struct AvoidanceView {
    pub state: AvoidanceState,
    pub blocked: Vec<Sector>,
    pub buffer: Option<Point>,
}

/// The time that a layer has taken: `chart`, `search`, `iterate`, `refine`, `avoid`, `deck` or `tick`.
#[derive(Debug, Clone)]
pub struct LayerTiming {
    pub layer: String,
    pub p50: Duration,
    pub p99: Duration,
    /// The latest few, oldest first; empty if the layer has not run.
    pub recent: Vec<Duration>,
}
