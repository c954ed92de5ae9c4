//! The part of a state message that describes own ship and the other vessels.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::line::PackedLine;
use super::table::{Column, DeltaTable, TableCodec, TableRow};
use super::vessel::StoredInfo;
use super::{DecodeError, round_for_display};
use crate::geometry::{Angle, Point, Sector, Vector};
use crate::tick::Tick;
use crate::vessel::{
    AvoidanceState, ContactId, CourseAndSpeed, Cpa, FixState, Kinematics, NavStatus, Outline, Phase, Role,
    VesselInfo, VesselState, Zone, ZoneRadii,
};
use crate::view::{
    AvoidanceView, OwnShipView, RealShipView, StationView, TrackStatus, Trail, TrailHistory, VesselView,
    VoyageScene, VoyageView,
};

/// The state of own ship and of the other vessels.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct StoredVoyage {
    /// Own ship's true state: east_m, north_m, heading_deg, speed_mps, rudder_deg, and thrust (1 is full ahead).
    own: [f64; 6],
    /// The length and the beam of own ship's hull. Absent if she is a disc, or her size is unknown.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    own_hull_m: Option<[f64; 2]>,
    /// Present if own ship is live or recorded, and absent if it is simulated.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    real: Option<StoredRealShip>,
    phase: Phase,
    avoidance: AvoidanceState,
    /// The tick at which the plan in force took effect.
    pub plan: Option<Tick>,
    replans: usize,
    next_waypoint: usize,
    /// The waypoints, packed like the lines of a plan. Absent while they are the same as in the scene.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    waypoints: Option<PackedLine>,
    eta_s: Option<f64>,
    /// One line for each injected fault, and for each response of the autonomy to a problem.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    remarks: Vec<String>,
    /// Why there is no route.
    #[serde(rename = "hindrance", default, skip_serializing_if = "Option::is_none")]
    no_route: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    station: Option<StoredStation>,
    /// The start and the width of each sector of blocked headings, in degrees.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    blocked: Vec<[f64; 2]>,
    /// The buffer point of an avoidance manoeuvre: east_m and north_m.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    buffer: Option<[f64; 2]>,
    /// The other vessels as the autonomy estimates them. The target's id is 0.
    believed: DeltaTable<BelievedLabel>,
    /// The true positions of the other vessels. Each label is only the vessel's name.
    truth: DeltaTable<Arc<str>>,
    /// Own ship's trail, then the trail of each row of `believed`. Only a key state has them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    trails: Vec<PackedLine>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct StoredRealShip {
    fix: FixState,
    is_motion_known: bool,
    /// The advised course in degrees and speed in m/s.
    advice: Option<[f64; 2]>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct StoredStation {
    /// The station's position: east_m and north_m.
    at: [f64; 2],
    tolerance_m: f64,
    /// How long own ship has been on station without a break.
    held_s: Option<f64>,
    /// How long own ship must stay on station for the mission to succeed.
    hold_s: Option<f64>,
}

/// The non-numeric data of a tracked vessel.
#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
struct BelievedLabel {
    #[serde(flatten)]
    info: StoredInfo,
    cpa_zone: Zone,
    present_zone: Zone,
    role: Option<Role>,
    #[serde(rename = "knowledge")]
    status: TrackStatus,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    nav_status: Option<NavStatus>,
}

const BELIEVED_COLUMNS: [Column; 18] = [
    Column::new("east_m", 100.0),
    Column::new("north_m", 100.0),
    Column::new("course_deg", 100.0),
    Column::new("speed_mps", 1000.0),
    Column::new("report_age_s", 10.0),
    Column::new("cpa_m", 10.0),
    Column::new("tcpa_s", 10.0),
    Column::new("horizon_s", 10.0),
    Column::new("half_length_east_m", 10.0),
    Column::new("half_length_north_m", 10.0),
    Column::new("obstacle_m", 10.0),
    Column::new("forbidden_m", 10.0),
    Column::new("warning_m", 10.0),
    Column::new("safe_m", 10.0),
    Column::new("radius_m", 10.0),
    Column::new("half_beam_m", 10.0),
    Column::new("centre_east_m", 10.0),
    Column::new("centre_north_m", 10.0),
];
const TRUTH_COLUMNS: [Column; 4] = [
    Column::new("east_m", 1000.0),
    Column::new("north_m", 1000.0),
    Column::new("course_deg", 1000.0),
    Column::new("speed_mps", 1000.0),
];

/// Encodes or decodes the voyage's states, from one key state up to the next.
#[derive(Default)]
pub struct VoyageCodec {
    believed: TableCodec<BelievedLabel, 18>,
    truth: TableCodec<Arc<str>, 4>,
    /// The decoder's trails. They are read from a key state, and extended with the positions of each later state.
    trails: TrailHistory,
}

impl VoyageCodec {
    pub fn encode(&mut self, view: &VoyageView, is_key: bool) -> StoredVoyage {
        let VoyageView { own, avoidance, .. } = view;
        let pack_point = |point: Point| point.to_array().map(round_for_display);
        let trails = [&own.trail].into_iter().chain(view.vessels.iter().map(|vessel| &vessel.trail));
        StoredVoyage {
            own: [
                own.position.x,
                own.position.y,
                own.heading.degrees(),
                own.speed,
                own.rudder.degrees(),
                own.thrust,
            ]
            .map(round_for_display),
            own_hull_m: (!own.outline.is_disc())
                .then(|| [own.outline.length(), 2.0 * own.outline.half_width()].map(round_for_display)),
            real: own.real.as_ref().map(|real| StoredRealShip {
                fix: real.fix,
                is_motion_known: real.is_motion_known,
                advice: real
                    .advice
                    .map(|CourseAndSpeed { course, speed }| [course.degrees(), speed].map(round_for_display)),
            }),
            phase: view.phase,
            avoidance: avoidance.state,
            plan: view.plan.as_ref().map(|plan| plan.since),
            replans: view.replans,
            next_waypoint: view.next_waypoint,
            waypoints: (view.waypoints != view.scene.waypoints).then(|| PackedLine::new(&view.waypoints)),
            eta_s: view.eta.map(round_for_display),
            no_route: view.no_route.clone(),
            remarks: view.status_lines.clone(),
            station: view.station.map(|station| StoredStation {
                at: pack_point(station.position),
                tolerance_m: round_for_display(station.tolerance),
                held_s: station.held_for.map(round_for_display),
                hold_s: station.required_hold,
            }),
            blocked: avoidance
                .blocked
                .iter()
                .map(|sector| [sector.from, sector.width].map(Angle::degrees).map(round_for_display))
                .collect(),
            buffer: avoidance.buffer.map(pack_point),
            believed: self.believed.encode(&BELIEVED_COLUMNS, view.vessels.iter().map(believed_to_row)),
            truth: self.truth.encode(&TRUTH_COLUMNS, view.truth.iter().map(truth_to_row)),
            trails: trails.filter(|_| is_key).map(|trail| PackedLine::new(trail.points())).collect(),
        }
    }

    /// The returned view has no plan and no transitions, because separate messages store them.
    pub fn decode(
        &mut self,
        stored: StoredVoyage,
        tick: Tick,
        scene: Arc<VoyageScene>,
    ) -> Result<VoyageView, DecodeError> {
        let [east, north, heading, speed, rudder, thrust] = stored.own;
        let sectors = stored.blocked.iter().map(|sector| sector.map(Angle::from_degrees));
        let mut view = VoyageView {
            waypoints: stored.waypoints.map_or_else(|| scene.waypoints.clone(), |line| line.points().into()),
            scene,
            own: OwnShipView {
                position: Point::new(east, north),
                heading: Angle::from_degrees(heading),
                speed,
                rudder: Angle::from_degrees(rudder),
                thrust,
                outline: stored
                    .own_hull_m
                    .map(|[length, beam]| Outline::hull(length, Some(beam)))
                    .unwrap_or_default(),
                trail: Trail::default(),
                real: stored.real.map(|StoredRealShip { fix, is_motion_known, advice }| RealShipView {
                    fix,
                    is_motion_known,
                    advice: advice
                        .map(|[course, speed]| CourseAndSpeed { course: Angle::from_degrees(course), speed }),
                    reference_name: None,
                }),
            },
            phase: stored.phase,
            no_route: stored.no_route,
            status_lines: stored.remarks,
            station: stored.station.map(|station| StationView {
                position: station.at.into(),
                tolerance: station.tolerance_m,
                held_for: station.held_s,
                required_hold: station.hold_s,
            }),
            next_waypoint: stored.next_waypoint,
            eta: stored.eta_s,
            plan: None,
            replans: stored.replans,
            vessels: self
                .believed
                .decode(&BELIEVED_COLUMNS, stored.believed)?
                .into_iter()
                .map(|row| believed_from_row(row, tick))
                .collect(),
            truth: self
                .truth
                .decode(&TRUTH_COLUMNS, stored.truth)?
                .into_iter()
                .map(|row| truth_from_row(row, tick))
                .collect(),
            avoidance: AvoidanceView {
                state: stored.avoidance,
                blocked: sectors.map(|[from, width]| Sector { from, width }).collect(),
                buffer: stored.buffer.map(Point::from),
            },
            transitions: Vec::new(),
        };
        let mut trails = stored.trails.iter().map(|line| Trail::new(line.points()));
        if let Some(own) = trails.next() {
            self.trails = TrailHistory {
                own,
                others: view.vessels.iter().map(|vessel| vessel.id).zip(trails).collect(),
            };
        }
        self.trails.update(&mut view);
        Ok(view)
    }
}

fn believed_to_row(vessel: &VesselView) -> TableRow<BelievedLabel, 18> {
    let VesselView {
        motion: Kinematics { position, .. },
        outline: Outline { centre, half_length, half_beam, radius },
        zones: ZoneRadii { obstacle, forbidden, warning, safe },
        ..
    } = *vessel;
    TableRow {
        id: vessel.id.number(),
        label: BelievedLabel {
            info: vessel.info.as_ref().into(),
            cpa_zone: vessel.cpa_zone,
            present_zone: vessel.present_zone,
            role: vessel.role,
            status: vessel.status,
            nav_status: vessel.nav_status,
        },
        values: [
            position.x,
            position.y,
            vessel.motion.course.degrees(),
            vessel.motion.speed,
            vessel.report_age,
            vessel.cpa.distance,
            vessel.cpa.time,
            vessel.horizon,
            half_length.x,
            half_length.y,
            obstacle,
            forbidden,
            warning,
            safe,
            radius,
            half_beam,
            centre.x,
            centre.y,
        ],
    }
}

fn believed_from_row(TableRow { id, label, values }: TableRow<BelievedLabel, 18>, tick: Tick) -> VesselView {
    let [
        east,
        north,
        course,
        speed,
        report_age,
        cpa,
        tcpa,
        horizon,
        half_east,
        half_north,
        obstacle,
        forbidden,
        warning,
        safe,
        radius,
        half_beam,
        centre_east,
        centre_north,
    ] = values;
    VesselView {
        id: ContactId::from_number(id),
        info: VesselInfo::from(label.info).into(),
        motion: Kinematics::straight(
            tick.time(),
            Point::new(east, north),
            Angle::from_degrees(course),
            speed,
        ),
        report_age,
        cpa: Cpa { distance: cpa, time: tcpa },
        cpa_zone: label.cpa_zone,
        present_zone: label.present_zone,
        horizon,
        role: label.role,
        status: label.status,
        nav_status: label.nav_status,
        outline: Outline {
            centre: Vector::new(centre_east, centre_north),
            half_length: Vector::new(half_east, half_north),
            half_beam,
            radius,
        },
        zones: ZoneRadii { obstacle, forbidden, warning, safe },
        trail: Trail::default(),
    }
}

fn truth_to_row(VesselState { id, info, motion }: &VesselState) -> TableRow<Arc<str>, 4> {
    TableRow {
        id: id.number(),
        label: info.name.clone(),
        values: [motion.position.x, motion.position.y, motion.course.degrees(), motion.speed],
    }
}

fn truth_from_row(
    TableRow { id, label, values: [east, north, course, speed] }: TableRow<Arc<str>, 4>,
    tick: Tick,
) -> VesselState {
    let motion =
        Kinematics::straight(tick.time(), Point::new(east, north), Angle::from_degrees(course), speed);
    VesselState { id: ContactId::from_number(id), info: VesselInfo::named(label).into(), motion }
}
