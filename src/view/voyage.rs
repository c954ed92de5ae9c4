//! The part of a snapshot that is at sea: own ship, the other vessels, the plan and the avoidance state.

use std::cmp::Reverse;
use std::sync::Arc;

use super::{LogEntry, OwnShipView, PlanView, TrackStatus, VesselView};
use crate::chart::Chart;
use crate::geometry::{Frame, Metres, Point, Seconds, Sector};
use crate::vessel::{AvoidanceState, Phase, VesselState, Zone};

/// The state of the voyage at one tick.
#[derive(Debug, Clone)]
pub struct VoyageView {
    pub scene: Arc<VoyageScene>,
    pub own: OwnShipView,
    pub phase: Phase,
    /// The reason, while the planner can find no route to the goal.
    pub no_route: Option<String>,
    pub station: Option<StationView>,
    /// One line each for manual steering, active failsafes, the estimated current and injected faults.
    pub status_lines: Vec<String>,
    /// The waypoints, with any changes that the operator has made.
    pub waypoints: Arc<[Point]>,
    /// The index of the waypoint that own ship is heading for.
    pub next_waypoint: usize,
    /// The mission time at which the current plan arrives.
    pub eta: Option<Seconds>,
    pub plan: Option<Arc<PlanView>>,
    /// The number of replans so far.
    pub replans: usize,
    /// The target, if it has been reported, followed by the other contacts.
    pub vessels: Vec<VesselView>,
    /// The true states of the other vessels. For a live vessel this is the tracker's estimate.
    pub truth: Vec<VesselState>,
    pub avoidance: AvoidanceView,
    /// The latest changes of phase and of avoidance state, oldest first.
    pub transitions: Vec<Arc<LogEntry>>,
}

impl VoyageView {
    pub fn target(&self) -> Option<&VesselView> {
        self.vessels.first().filter(|vessel| vessel.is_target())
    }

    /// The vessels, with the greatest risk first. Among equal risks the soonest CPA comes first, or the nearest
    /// vessel if the CPAs are outside every zone.
    pub fn vessels_by_risk(&self) -> Vec<&VesselView> {
        let rank = |vessel: &VesselView| {
            Reverse((
                vessel.risk(),
                vessel.role.is_some(),
                vessel.is_target(),
                vessel.cpa_zone,
                vessel.present_zone,
                vessel.status != TrackStatus::Lost,
            ))
        };
        let tie_break = |vessel: &VesselView| match vessel.cpa_zone {
            Zone::Clear => vessel.centre_line().distance_squared(self.own.position),
            _ => vessel.cpa.time,
        };
        let mut vessels: Vec<&VesselView> = self.vessels.iter().collect();
        vessels.sort_by(|a, b| rank(a).cmp(&rank(b)).then_with(|| tie_break(a).total_cmp(&tie_break(b))));
        vessels
    }

    /// The plan, unless own ship has finished sailing it.
    pub fn active_plan(&self) -> Option<&PlanView> {
        self.plan.as_deref().filter(|_| !matches!(self.phase, Phase::Keeping | Phase::Arrived))
    }

    /// The point at which the active plan meets the moving station.
    pub fn rendezvous(&self) -> Option<Point> {
        self.station.and(self.active_plan()?.path.last().copied())
    }
}

/// The data that stays the same throughout a voyage.
#[derive(Debug)]
pub struct VoyageScene {
    pub frame: Frame,
    pub chart: Option<Arc<Chart>>,
    /// Whether any vessel moves along a recorded track.
    pub has_recorded_tracks: bool,
    /// The waypoints as the mission file gives them. Only a transit has any.
    pub waypoints: Arc<[Point]>,
    /// The minimum distance between consecutive points of a trail.
    pub trail_spacing: Metres,
}

/// The station that own ship must take, and the progress in keeping it.
#[derive(Debug, Clone, Copy)]
pub struct StationView {
    pub position: Point,
    /// Own ship is on station within this distance of `position`.
    pub tolerance: Metres,
    /// How long own ship has been on station without a break.
    pub held_for: Option<Seconds>,
    /// How long own ship must stay on station for the mission to succeed.
    pub required_hold: Option<Seconds>,
}

/// The state of collision avoidance.
#[derive(Debug, Clone)]
pub struct AvoidanceView {
    pub state: AvoidanceState,
    /// The sectors of headings that contacts block.
    pub blocked: Vec<Sector>,
    /// The temporary waypoint of an avoiding turn, while own ship is making one.
    pub buffer: Option<Point>,
}
