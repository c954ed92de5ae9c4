//! Which part of the sea is in view.
//!
//! The camera moves in jumps, not smoothly: a steady chart is easier to read, and costs nothing to redraw.

use ratatui::layout::Size;

use super::chart::Projection;
use super::outlook;
use crate::geometry::{Metres, Point, Rect, Seconds, Vector};
use crate::vessel::flight_deck::DeckHost;
use crate::vessel::{AvoidanceState, Phase, Zone};
use crate::view::{VesselView, VoyageView};

/// Metres per column: from a boat's length across the pane to well over the widest chart.
const CLOSEST: Metres = 0.25;
const FARTHEST: Metres = 50_000.0;

/// The share of the view that a fit fills; the rest is room for labels and for moving on.
const FIT_FILL: f64 = 0.75;
/// A fit is made again when its subjects stray beyond this share of the view, or would go into the next.
const REFIT_OUTSIDE: f64 = 0.92;
const REFIT_WITHIN: f64 = 0.5;
/// A fit shows at least this far round own ship, or this many seconds of her run.
const LEAST_SEA_ROOM: Metres = 60.0;
const LEAST_RUN_SHOWN: Seconds = 20.0;

/// A contact is part of an encounter while her CPA is within this many times her safe boundary. It is well
/// outside what begins one, so that the view does not go in and out as own ship steers along that boundary.
const ENCOUNTER_REACH: f64 = 2.0;
/// In a fleet, framing more would be no closer a view.
const ENCOUNTER_CONTACTS: usize = 4;

/// A watch frames the traffic out to this many times its median range, and no further than AIS usually carries.
const TRAFFIC_MEDIANS: f64 = 2.5;
const FURTHEST_TRAFFIC: Metres = 75_000.0;

/// A followed vessel is centred again when she leaves this share of the view.
pub const FOLLOW_WITHIN: f64 = 0.4;

#[derive(Debug, Clone, Copy)]
pub enum Direction {
    North,
    South,
    East,
    West,
}

impl Direction {
    pub fn unit(self) -> Vector {
        match self {
            Self::North => Vector::Y,
            Self::South => Vector::NEG_Y,
            Self::East => Vector::X,
            Self::West => Vector::NEG_X,
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Tracking {
    /// Own ship, the target and the way still to go.
    #[default]
    Fit,
    /// What a fit becomes while there is a risk: own ship, the buffer, and the contacts concerned.
    Encounter,
    OwnShip,
    Target,
    Free,
}

impl Tracking {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fit => "fit",
            Self::Encounter => "fit encounter",
            Self::OwnShip => "follow own",
            Self::Target => "follow target",
            Self::Free => "free",
        }
    }
}

#[derive(Debug, Default)]
pub struct Camera {
    pub projection: Projection,
    pub tracking: Tracking,
}

impl Camera {
    pub const ZOOM_STEP: f64 = 1.5;

    /// Keeps what is being tracked in a pane of `size`.
    pub fn track(&mut self, voyage: &VoyageView, size: Size, cell_aspect: f64) {
        let resized = self.projection.size != size;
        self.projection = Projection { size, cell_aspect, ..self.projection };
        if self.is_fitted() {
            self.tracking = self.fitting(voyage);
            let subjects = self.subjects(voyage);
            let strayed = [subjects.min, subjects.max]
                .iter()
                .any(|&corner| !self.projection.holds(corner, REFIT_OUTSIDE));
            let shrunk = self.scale_for(subjects.size()) < self.projection.scale * REFIT_WITHIN;
            if resized || strayed || shrunk {
                self.fit(voyage);
            }
        } else if let Some(vessel) = self.followed(voyage)
            && !self.projection.holds(vessel, FOLLOW_WITHIN)
        {
            self.projection.centre = vessel;
        }
    }

    /// Stays right on `host` if she is being followed, so that her deck keeps still on the screen.
    pub fn ride(&mut self, host: DeckHost, voyage: &VoyageView) {
        if matches!(
            (host, self.tracking),
            (DeckHost::Own, Tracking::OwnShip) | (DeckHost::Target, Tracking::Target)
        ) {
            self.projection.centre = self.followed(voyage).unwrap_or(self.projection.centre);
        }
    }

    pub fn fit(&mut self, voyage: &VoyageView) {
        self.tracking = self.fitting(voyage);
        let subjects = self.subjects(voyage);
        self.projection.centre = subjects.centre();
        self.projection.scale = self.scale_for(subjects.size());
    }

    pub fn follow_next(&mut self, voyage: &VoyageView) {
        let on_to_target = self.tracking == Tracking::OwnShip && target(voyage).is_some();
        self.tracking = if on_to_target { Tracking::Target } else { Tracking::OwnShip };
        self.projection.centre = self.followed(voyage).unwrap_or(self.projection.centre);
    }

    /// Zooms about the cursor if there is one. Otherwise a fit gives way to following own ship.
    pub fn zoom(&mut self, factor: f64, cursor: Option<Point>) {
        let scale = (self.projection.scale * factor).clamp(CLOSEST, FARTHEST);
        if let Some(cursor) = cursor {
            self.projection.centre = cursor.lerp(self.projection.centre, scale / self.projection.scale);
            self.tracking = Tracking::Free;
        } else if self.is_fitted() {
            self.tracking = Tracking::OwnShip;
        }
        self.projection.scale = scale;
    }

    pub fn pan(&mut self, direction: Direction) {
        self.projection.pan(direction.unit());
        self.tracking = Tracking::Free;
    }

    /// Moves `cursor` by one cell, and keeps it in view.
    pub fn move_cursor(&mut self, cursor: Point, direction: Direction) -> Point {
        let moved = cursor + direction.unit() * self.projection.cell();
        if !self.projection.holds(moved, REFIT_OUTSIDE) {
            self.projection.centre = moved;
            self.tracking = Tracking::Free;
        }
        moved
    }

    fn is_fitted(&self) -> bool {
        matches!(self.tracking, Tracking::Fit | Tracking::Encounter)
    }

    /// The kind of fit that suits the moment. Zones are too small to read at the scale of a whole passage.
    fn fitting(&self, voyage: &VoyageView) -> Tracking {
        let has_begun = self.tracking == Tracking::Encounter || voyage.avoidance.buffer.is_some();
        let is_met = |vessel: &VesselView| has_begun || vessel.role.is_some() || vessel.risk() > Zone::Clear;
        // A track file is opened to see its traffic.
        if voyage.avoidance.state != AvoidanceState::Start && encountered(voyage).any(is_met) {
            Tracking::Encounter
        } else {
            Tracking::Fit
        }
    }

    /// What the fit must show.
    fn subjects(&self, voyage: &VoyageView) -> Rect {
        let own = voyage.own.position;
        let sea_room = LEAST_SEA_ROOM.max(voyage.own.speed * LEAST_RUN_SHOWN);
        let points = if self.tracking == Tracking::Encounter { encounter(voyage) } else { passage(voyage) };
        Rect::at(own).grown(sea_room).joined(Rect::around(points))
    }

    fn followed(&self, voyage: &VoyageView) -> Option<Point> {
        match self.tracking {
            Tracking::OwnShip => Some(voyage.own.position),
            Tracking::Target => target(voyage),
            Tracking::Fit | Tracking::Encounter | Tracking::Free => None,
        }
    }

    fn scale_for(&self, span: Vector) -> Metres {
        (self.projection.scale_to_hold(span) / FIT_FILL).clamp(CLOSEST, FARTHEST)
    }
}

fn target(voyage: &VoyageView) -> Option<Point> {
    voyage.target().map(|target| target.motion.position)
}

fn passage(voyage: &VoyageView) -> Vec<Point> {
    let own = voyage.own.position;
    let ahead = outlook::plan(voyage).into_iter().flat_map(|plan| outlook::remaining(&plan.path, own));
    let waypoints = voyage.waypoints.iter().skip(voyage.next_waypoint).copied();
    let station = voyage.station.map(|station| station.position);
    let traffic = (voyage.phase == Phase::Watching && voyage.target().is_none()).then(|| traffic(voyage));
    ahead.chain(waypoints).chain(target(voyage)).chain(station).chain(traffic.into_iter().flatten()).collect()
}

/// All but the furthest, since one report from far away would shrink the rest to a dot.
fn traffic(voyage: &VoyageView) -> Vec<Point> {
    let range = |position: &Point| position.distance(voyage.own.position);
    let mut positions = Vec::from_iter(voyage.vessels.iter().map(|vessel| vessel.motion.position));
    positions.sort_unstable_by(|a, b| range(a).total_cmp(&range(b)));
    let reach = positions
        .get(positions.len().saturating_sub(1) / 2)
        .map_or(0.0, |median| TRAFFIC_MEDIANS * range(median));
    positions.retain(|position| range(position) <= reach.min(FURTHEST_TRAFFIC));
    positions
}

fn encounter(voyage: &VoyageView) -> Vec<Point> {
    let corners = |vessel: &VesselView| {
        let nearest = outlook::axis(vessel).nearest(voyage.own.position);
        [nearest - vessel.zones.safe, nearest + vessel.zones.safe]
    };
    encountered(voyage).take(ENCOUNTER_CONTACTS).flat_map(corners).chain(voyage.avoidance.buffer).collect()
}

/// The greatest risk first. Meeting the target is the passage itself.
fn encountered(voyage: &VoyageView) -> impl Iterator<Item = &VesselView> {
    outlook::by_risk(voyage).into_iter().filter(|vessel| {
        let passes_near =
            vessel.cpa.time <= vessel.horizon && vessel.cpa.distance < ENCOUNTER_REACH * vessel.zones.safe;
        !vessel.is_target() && (passes_near || vessel.role.is_some())
    })
}
