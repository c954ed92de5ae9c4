//! The chart's camera, which decides what part of the sea is in view.
//!
//! The camera moves in jumps, not smoothly: a steady chart is easier to read, and costs nothing to redraw.

use ratatui::layout::Size;

use crate::console::projection::{Direction, Projection};
use crate::geometry::{Metres, Point, Rect, Seconds, Vector};
use crate::vessel::flight_deck::DeckHost;
use crate::vessel::{AvoidanceState, Phase, Zone};
use crate::view::{VesselView, VoyageView};

/// The limits of the scale, in metres per column. At the minimum the pane is about a boat's length wide, and at the
/// maximum it is wider than any chart.
const MIN_SCALE: Metres = 0.25;
const MAX_SCALE: Metres = 50_000.0;

/// The fraction of the view that the fitted area fills. The rest leaves room for labels and for movement.
const FIT_FILL: f64 = 0.75;
/// The view is fitted again when the fitted area extends beyond this fraction of the view.
const REFIT_EDGE_FRACTION: f64 = 0.92;
/// The view is also fitted again when the fitted area would fit at this fraction of the present scale.
const REFIT_BELOW_SCALE: f64 = 0.5;
/// A fitted view shows at least this distance around own ship.
const MIN_SEA_ROOM: Metres = 60.0;
/// A fitted view also shows at least the distance that own ship covers in this time.
const MIN_LOOK_AHEAD_TIME: Seconds = 20.0;

/// A contact is part of an encounter while its CPA is within this multiple of its safe radius. An encounter
/// begins at the safe radius itself. The margin stops the view from zooming in and out as own ship steers
/// along that radius.
const ENCOUNTER_RADIUS_FACTOR: f64 = 2.0;
/// The view of an encounter is fitted to at most this many contacts. With more, it would not zoom in on a fleet.
const MAX_ENCOUNTER_CONTACTS: usize = 4;

/// While own ship only watches, the view is fitted to the traffic within this multiple of the median range.
const TRAFFIC_RANGE_FACTOR: f64 = 2.5;
/// The view is not fitted to traffic beyond the usual range of AIS.
const MAX_TRAFFIC_RANGE: Metres = 75_000.0;

/// A followed vessel is centred again when it leaves this fraction of the view.
pub const FOLLOW_FRACTION: f64 = 0.4;

/// How the camera moves.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum CameraMode {
    /// Keeps own ship, the target and the rest of the route in view.
    #[default]
    Fit,
    /// Replaces `Fit` while there is a risk. Keeps own ship, the buffer waypoint and the contacts involved in
    /// view.
    Encounter,
    FollowOwnShip,
    FollowTarget,
    /// Stays where the user has panned to.
    Free,
}

impl CameraMode {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fit => "fit",
            Self::Encounter => "fit encounter",
            Self::FollowOwnShip => "follow own",
            Self::FollowTarget => "follow target",
            Self::Free => "free",
        }
    }
}

/// The view of the chart, and how that view moves.
#[derive(Debug, Default)]
pub struct Camera {
    pub projection: Projection,
    pub mode: CameraMode,
}

impl Camera {
    /// The factor by which one key press changes the scale.
    pub const ZOOM_STEP: f64 = 1.5;

    /// Moves the camera as its mode requires, for a pane of `size`.
    pub fn track(&mut self, voyage: &VoyageView, size: Size, cell_aspect: f64) {
        let resized = self.projection.size != size;
        self.projection = Projection { size, cell_aspect, ..self.projection };
        if self.is_fitted() {
            self.mode = self.fit_mode(voyage);
            let area = self.fitted_area(voyage);
            let is_outside = [area.min, area.max]
                .iter()
                .any(|&corner| !self.projection.contains(corner, REFIT_EDGE_FRACTION));
            let is_too_small = self.scale_for(area.size()) < self.projection.scale * REFIT_BELOW_SCALE;
            if resized || is_outside || is_too_small {
                self.fit(voyage);
            }
        } else if let Some(vessel) = self.followed_position(voyage)
            && !self.projection.contains(vessel, FOLLOW_FRACTION)
        {
            self.projection.centre = vessel;
        }
    }

    /// Centres the view exactly on `host` if it is being followed, so that its deck stays still on the
    /// screen.
    pub fn lock_on_deck_host(&mut self, host: DeckHost, voyage: &VoyageView) {
        if matches!(
            (host, self.mode),
            (DeckHost::Own, CameraMode::FollowOwnShip) | (DeckHost::Target, CameraMode::FollowTarget)
        ) {
            self.projection.centre = self.followed_position(voyage).unwrap_or(self.projection.centre);
        }
    }

    pub fn fit(&mut self, voyage: &VoyageView) {
        self.mode = self.fit_mode(voyage);
        let area = self.fitted_area(voyage);
        self.projection.centre = area.centre();
        self.projection.scale = self.scale_for(area.size());
    }

    /// Follows own ship, or the target if own ship is already followed.
    pub fn follow_next(&mut self, voyage: &VoyageView) {
        let is_target_next = self.mode == CameraMode::FollowOwnShip && target_position(voyage).is_some();
        self.mode = if is_target_next { CameraMode::FollowTarget } else { CameraMode::FollowOwnShip };
        self.projection.centre = self.followed_position(voyage).unwrap_or(self.projection.centre);
    }

    /// Zooms about the cursor if there is one. Otherwise a fitted view changes to following own ship.
    pub fn zoom(&mut self, factor: f64, cursor: Option<Point>) {
        let scale = (self.projection.scale * factor).clamp(MIN_SCALE, MAX_SCALE);
        if let Some(cursor) = cursor {
            self.projection.centre = cursor.lerp(self.projection.centre, scale / self.projection.scale);
            self.mode = CameraMode::Free;
        } else if self.is_fitted() {
            self.mode = CameraMode::FollowOwnShip;
        }
        self.projection.scale = scale;
    }

    pub fn pan(&mut self, direction: Direction) {
        self.projection.pan(direction.unit());
        self.mode = CameraMode::Free;
    }

    /// Moves `cursor` by one cell, and keeps it in view.
    pub fn move_cursor(&mut self, cursor: Point, direction: Direction) -> Point {
        let moved = cursor + direction.unit() * self.projection.cell();
        if !self.projection.contains(moved, REFIT_EDGE_FRACTION) {
            self.projection.centre = moved;
            self.mode = CameraMode::Free;
        }
        moved
    }

    fn is_fitted(&self) -> bool {
        matches!(self.mode, CameraMode::Fit | CameraMode::Encounter)
    }

    /// Chooses between `Fit` and `Encounter`. Risk zones are too small to read at the scale of a whole
    /// passage.
    fn fit_mode(&self, voyage: &VoyageView) -> CameraMode {
        let has_begun = self.mode == CameraMode::Encounter || voyage.avoidance.buffer.is_some();
        let is_risk = |vessel: &VesselView| has_begun || vessel.role.is_some() || vessel.risk() > Zone::Clear;
        // In the replay of a track file the avoidance state stays `Start`. The user then wants to see all the traffic,
        // so `Encounter` is not used.
        if voyage.avoidance.state != AvoidanceState::Start && encounter_contacts(voyage).any(is_risk) {
            CameraMode::Encounter
        } else {
            CameraMode::Fit
        }
    }

    /// The area that a fitted view must show.
    fn fitted_area(&self, voyage: &VoyageView) -> Rect {
        let own = voyage.own.position;
        let sea_room = MIN_SEA_ROOM.max(voyage.own.speed * MIN_LOOK_AHEAD_TIME);
        let points = if self.mode == CameraMode::Encounter {
            encounter_points(voyage)
        } else {
            passage_points(voyage)
        };
        Rect::at(own).grown(sea_room).union(Rect::around(points))
    }

    fn followed_position(&self, voyage: &VoyageView) -> Option<Point> {
        match self.mode {
            CameraMode::FollowOwnShip => Some(voyage.own.position),
            CameraMode::FollowTarget => target_position(voyage),
            CameraMode::Fit | CameraMode::Encounter | CameraMode::Free => None,
        }
    }

    fn scale_for(&self, span: Vector) -> Metres {
        (self.projection.scale_to_fit(span) / FIT_FILL).clamp(MIN_SCALE, MAX_SCALE)
    }
}

fn target_position(voyage: &VoyageView) -> Option<Point> {
    voyage.target().map(|target| target.motion.position)
}

/// The points that `Fit` keeps in view, besides own ship.
fn passage_points(voyage: &VoyageView) -> Vec<Point> {
    let own = voyage.own.position;
    let ahead = voyage.active_plan().into_iter().flat_map(|plan| plan.path_ahead(own));
    let waypoints = voyage.waypoints.iter().skip(voyage.next_waypoint).copied();
    let station = voyage.station.map(|station| station.position);
    let traffic =
        (voyage.phase == Phase::Watching && voyage.target().is_none()).then(|| traffic_points(voyage));
    ahead
        .chain(waypoints)
        .chain(target_position(voyage))
        .chain(station)
        .chain(traffic.into_iter().flatten())
        .collect()
}

/// The positions of the traffic without its outliers, since one distant report would shrink the rest to a
/// dot.
fn traffic_points(voyage: &VoyageView) -> Vec<Point> {
    let range = |position: &Point| position.distance(voyage.own.position);
    let mut positions = Vec::from_iter(voyage.vessels.iter().map(|vessel| vessel.motion.position));
    positions.sort_unstable_by(|a, b| range(a).total_cmp(&range(b)));
    let max_range = positions
        .get(positions.len().saturating_sub(1) / 2)
        .map_or(0.0, |median| TRAFFIC_RANGE_FACTOR * range(median));
    positions.retain(|position| range(position) <= max_range.min(MAX_TRAFFIC_RANGE));
    positions
}

/// The points that `Encounter` keeps in view, besides own ship.
fn encounter_points(voyage: &VoyageView) -> Vec<Point> {
    let corners = |vessel: &VesselView| {
        let nearest = vessel.centre_line().nearest(voyage.own.position);
        [nearest - vessel.zones.safe, nearest + vessel.zones.safe]
    };
    encounter_contacts(voyage)
        .take(MAX_ENCOUNTER_CONTACTS)
        .flat_map(corners)
        .chain(voyage.avoidance.buffer)
        .collect()
}

/// The contacts in an encounter, with the greatest risk first. The target is left out, because meeting it is
/// the mission.
fn encounter_contacts(voyage: &VoyageView) -> impl Iterator<Item = &VesselView> {
    voyage.vessels_by_risk().into_iter().filter(|vessel| {
        let passes_near = vessel.cpa.time <= vessel.horizon
            && vessel.cpa.distance < ENCOUNTER_RADIUS_FACTOR * vessel.zones.safe;
        !vessel.is_target() && (passes_near || vessel.role.is_some())
    })
}
