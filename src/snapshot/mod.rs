//! What a display may know of a mission, and ask of it. A snapshot is a copy, so drawing it can hold nothing up.

mod log;
mod request;
mod trail;
mod viewpoint;

use std::sync::Arc;
use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use log::{Entries, LogEntry, Sieve, Topic};
pub use request::*;
pub use trail::{Trail, Trails};
pub use viewpoint::*;

use crate::avoidance::{BlockedArc, Role, State, Zone};
use crate::chart::Chart;
use crate::deck::{self, Kind, Layout, Shape};
use crate::engine::{Phase, Tick};
use crate::geometry::{Angle, Frame, Metres, MetresPerSecond, Point, Pose, Seconds, Vector};
use crate::mission::Host;
use crate::sim::Ending;
use crate::traffic::{ContactId, Fix};

#[derive(Debug, Clone)]
pub struct Snapshot {
    /// The mission's, as the user wrote it.
    pub name: String,
    pub tick: Tick,
    pub playback: Playback,
    pub viewpoint: Viewpoint,
    pub ending: Option<Ending>,
    pub voyage: Option<VoyageView>,
    pub deck: Option<DeckView>,
    /// Those that are sounding first.
    pub alarms: Vec<AlarmView>,
    /// The latest entries, oldest first.
    pub log: Vec<Arc<LogEntry>>,
    pub timings: Vec<LayerTiming>,
}

impl Snapshot {
    pub fn time(&self) -> Seconds {
        self.tick.time()
    }
}

#[derive(Debug, Clone)]
pub struct VoyageView {
    pub scene: Arc<Scene>,
    pub own: OwnShip,
    pub phase: Phase,
    /// Why there is no way to the goal, while that is so.
    pub hindrance: Option<String>,
    pub station: Option<StationView>,
    /// The index in [`Scene::waypoints`] of the one being made for.
    pub next_waypoint: usize,
    /// When the plan in force arrives.
    pub eta: Option<Seconds>,
    pub plan: Option<Arc<PlanView>>,
    pub replans: usize,
    /// The target first, if she has been reported, then the contacts.
    pub vessels: Vec<VesselView>,
    /// Where the other vessels really are, which only a simulation knows.
    pub truth: Vec<TrueVessel>,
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
    pub layout: Arc<Layout>,
    pub host: Option<Host>,
    /// In the mission's order, those that have left included.
    pub agents: Vec<AgentView>,
    /// The largest agents' first; in a crowd, only some.
    pub errands: Vec<Errand>,
}

/// It owns no memory, so that thousands are cheap to copy.
#[derive(Debug, Clone)]
pub struct AgentView {
    pub name: Arc<str>,
    pub kind: Kind,
    pub shape: Shape,
    pub pose: Pose,
    /// Negative in reverse.
    pub speed: MetresPerSecond,
    pub state: deck::event::State,
    /// For crew, the share of top speed that fatigue has left.
    pub vigour: Option<f64>,
}

/// Where an agent is going, and which way.
#[derive(Debug, Clone)]
pub struct Errand {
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
    /// Empty unless the mission is a transit.
    pub waypoints: Vec<Point>,
    /// A trail has no two points nearer than this.
    pub trail_spacing: Metres,
}

#[derive(Debug, Clone)]
pub struct OwnShip {
    pub position: Point,
    pub heading: Angle,
    pub speed: MetresPerSecond,
    /// Positive to starboard.
    pub rudder: Angle,
    /// The share of full ahead; negative astern.
    pub thrust: f64,
    pub trail: Trail,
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

/// A vessel or rock as the autonomy believes it to be now.
#[derive(Debug, Clone)]
pub struct VesselView {
    pub id: ContactId,
    pub name: Arc<str>,
    pub position: Point,
    pub course: Angle,
    pub speed: MetresPerSecond,
    pub report_age: Seconds,
    /// The distance at the closest point of approach, and the time until then; zero if the range is opening.
    pub cpa: Metres,
    pub tcpa: Seconds,
    /// The zone in which that point falls.
    pub zone: Zone,
    /// The zone of hers that own ship is in now.
    pub present_zone: Zone,
    /// How soon a closest approach must come to be a risk. It grows with the size of the ships.
    pub horizon: Seconds,
    /// Own ship's part under the rules of the road, from when there is a risk until she is past and clear.
    pub role: Option<Role>,
    /// From her centre to the centre of either end of her chain of circles; zero if she is one circle.
    pub half_length: Vector,
    /// The radii of the obstacle, forbidden, warning and safe boundaries.
    pub boundaries: [Metres; 4],
    pub trail: Trail,
}

impl VesselView {
    pub fn is_target(&self) -> bool {
        self.id == ContactId::Target
    }

    /// The zone of her CPA if that comes within her horizon, and otherwise the zone that own ship is in.
    pub fn risk(&self) -> Zone {
        if self.tcpa <= self.horizon { self.zone } else { self.present_zone }
    }

    pub fn safe_radius(&self) -> Metres {
        self.boundaries[3]
    }

    pub fn is_dangerous(&self) -> bool {
        self.risk() >= Zone::Warning
    }

    /// A stopped contact at the origin that is no risk.
    #[cfg(test)]
    pub fn example(name: &str) -> Self {
        Self {
            id: ContactId::Other(0),
            name: name.into(),
            position: Point::ZERO,
            course: Angle::ZERO,
            speed: 0.0,
            report_age: 0.0,
            cpa: 1400.0,
            tcpa: 250.0,
            zone: Zone::Clear,
            present_zone: Zone::Clear,
            horizon: 180.0,
            role: None,
            half_length: Vector::ZERO,
            boundaries: [30.0, 60.0, 100.0, 130.0],
            trail: Trail::default(),
        }
    }
}

#[derive(Debug, Clone)]
pub struct TrueVessel {
    pub id: ContactId,
    pub name: Arc<str>,
    pub fix: Fix,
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
    pub state: State,
    pub blocked: Vec<BlockedArc>,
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
