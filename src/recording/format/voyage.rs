//! The part of a state that is at sea.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::line::Line;
use super::table::{Columns, Row, Series, Table};
use super::vessel::StoredInfo;
use super::{Flaw, shown};
use crate::geometry::{Angle, Point, Sector, Vector};
use crate::tick::Tick;
use crate::vessel::{
    AvoidanceState, ContactId, CourseAndSpeed, Cpa, FixState, Kinematics, Phase, Role, VesselInfo,
    VesselState, Zone, ZoneRadii,
};
use crate::view::{
    AvoidanceView, OwnShipView, RealShipView, Scene, StationView, TrackStatus, Trail, Trails, VesselView,
    VoyageView,
};

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Voyage {
    /// As she truly is: east_m, north_m, heading_deg, speed_mps, rudder_deg, and thrust as a share of full ahead.
    own: [f64; 6],
    /// If she is live or recorded.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    real: Option<Real>,
    phase: Phase,
    avoidance: AvoidanceState,
    /// The tick of the plan in force.
    pub plan: Option<Tick>,
    replans: usize,
    next_waypoint: usize,
    /// Absent while they are those of the scene.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    waypoints: Option<Line>,
    eta_s: Option<f64>,
    /// Faults that have been injected, and what she is doing about anything.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    remarks: Vec<String>,
    /// Why there is no route.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    hindrance: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    station: Option<Station>,
    /// The start and the width of each arc of blocked headings.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    blocked: Vec<[f64; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    buffer: Option<[f64; 2]>,
    /// The vessels as the autonomy believes them to be. The target's id is 0.
    believed: Table<Standing>,
    /// The vessels as they are, labelled with their names.
    truth: Table<Arc<str>>,
    /// In a key state: own ship's, then those of the believed vessels.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    trails: Vec<Line>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Real {
    fix: FixState,
    is_motion_known: bool,
    /// The course and the speed to make.
    advice: Option<[f64; 2]>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Station {
    at: [f64; 2],
    tolerance_m: f64,
    held_s: Option<f64>,
    hold_s: Option<f64>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
struct Standing {
    #[serde(flatten)]
    info: StoredInfo,
    cpa_zone: Zone,
    present_zone: Zone,
    role: Option<Role>,
    knowledge: TrackStatus,
}

const BELIEVED: Columns<14> = [
    ("east_m", 100.0),
    ("north_m", 100.0),
    ("course_deg", 100.0),
    ("speed_mps", 1000.0),
    ("report_age_s", 10.0),
    ("cpa_m", 10.0),
    ("tcpa_s", 10.0),
    ("horizon_s", 10.0),
    ("half_length_east_m", 10.0),
    ("half_length_north_m", 10.0),
    ("obstacle_m", 10.0),
    ("forbidden_m", 10.0),
    ("warning_m", 10.0),
    ("safe_m", 10.0),
];
const TRUTH: Columns<4> =
    [("east_m", 1000.0), ("north_m", 1000.0), ("course_deg", 1000.0), ("speed_mps", 1000.0)];

/// Writes the voyage's states from one key state to the next, or reads them.
#[derive(Default)]
pub struct Voyages {
    believed: Series<Standing, 14>,
    truth: Series<Arc<str>, 4>,
    trails: Trails,
}

impl Voyages {
    pub fn encode(&mut self, view: &VoyageView, is_key: bool) -> Voyage {
        let (own, avoidance) = (&view.own, &view.avoidance);
        let pair = |point: Point| point.to_array().map(shown);
        let trails = [&own.trail].into_iter().chain(view.vessels.iter().map(|vessel| &vessel.trail));
        Voyage {
            own: [
                own.position.x,
                own.position.y,
                own.heading.degrees(),
                own.speed,
                own.rudder.degrees(),
                own.thrust,
            ]
            .map(shown),
            real: own.real.as_ref().map(|real| Real {
                fix: real.fix,
                is_motion_known: real.is_motion_known,
                advice: real
                    .advice
                    .map(|CourseAndSpeed { course, speed }| [course.degrees(), speed].map(shown)),
            }),
            phase: view.phase,
            avoidance: avoidance.state,
            plan: view.plan.as_ref().map(|plan| plan.since),
            replans: view.replans,
            next_waypoint: view.next_waypoint,
            waypoints: (view.waypoints != view.scene.waypoints).then(|| Line::of(&view.waypoints)),
            eta_s: view.eta.map(shown),
            hindrance: view.no_route.clone(),
            remarks: view.remarks.clone(),
            station: view.station.map(|station| Station {
                at: pair(station.position),
                tolerance_m: shown(station.tolerance),
                held_s: station.held_for.map(shown),
                hold_s: station.hold,
            }),
            blocked: avoidance
                .blocked
                .iter()
                .map(|arc| [arc.from, arc.width].map(Angle::degrees).map(shown))
                .collect(),
            buffer: avoidance.buffer.map(pair),
            believed: self.believed.encode(&BELIEVED, view.vessels.iter().map(believed_row)),
            truth: self.truth.encode(&TRUTH, view.truth.iter().map(true_row)),
            trails: trails.filter(|_| is_key).map(|trail| Line::of(trail.points())).collect(),
        }
    }

    /// The view has no plan and no transitions, which are in messages of their own.
    pub fn decode(&mut self, voyage: Voyage, tick: Tick, scene: Arc<Scene>) -> Result<VoyageView, Flaw> {
        let [east, north, heading, speed, rudder, thrust] = voyage.own;
        let [heading, rudder] = [heading, rudder].map(Angle::from_degrees);
        let arcs = voyage.blocked.iter().map(|arc| arc.map(Angle::from_degrees));
        let mut view = VoyageView {
            waypoints: voyage.waypoints.map_or_else(|| scene.waypoints.clone(), |line| line.points().into()),
            scene,
            own: OwnShipView {
                position: Point::new(east, north),
                heading,
                speed,
                rudder,
                thrust,
                trail: Trail::default(),
                real: voyage.real.map(|Real { fix, is_motion_known, advice }| RealShipView {
                    fix,
                    is_motion_known,
                    advice: advice
                        .map(|[course, speed]| CourseAndSpeed { course: Angle::from_degrees(course), speed }),
                    stand_in: None,
                }),
            },
            phase: voyage.phase,
            no_route: voyage.hindrance,
            remarks: voyage.remarks,
            station: voyage.station.map(|station| StationView {
                position: station.at.into(),
                tolerance: station.tolerance_m,
                held_for: station.held_s,
                hold: station.hold_s,
            }),
            next_waypoint: voyage.next_waypoint,
            eta: voyage.eta_s,
            plan: None,
            replans: voyage.replans,
            vessels: self
                .believed
                .decode(&BELIEVED, voyage.believed)?
                .into_iter()
                .map(|row| believed_vessel(row, tick))
                .collect(),
            truth: self
                .truth
                .decode(&TRUTH, voyage.truth)?
                .into_iter()
                .map(|row| true_vessel(row, tick))
                .collect(),
            avoidance: AvoidanceView {
                state: voyage.avoidance,
                blocked: arcs.map(|[from, width]| Sector { from, width }).collect(),
                buffer: voyage.buffer.map(Point::from),
            },
            transitions: Vec::new(),
        };
        let mut trails = voyage.trails.iter().map(|line| Trail::new(line.points()));
        if let Some(own) = trails.next() {
            self.trails =
                Trails { own, others: view.vessels.iter().map(|vessel| vessel.id).zip(trails).collect() };
        }
        self.trails.follow(&mut view);
        Ok(view)
    }
}

fn believed_row(vessel: &VesselView) -> Row<Standing, 14> {
    let VesselView {
        motion: Kinematics { position, .. },
        half_length,
        zones: ZoneRadii { obstacle, forbidden, warning, safe },
        ..
    } = *vessel;
    Row {
        id: vessel.id.number(),
        label: Standing {
            info: vessel.info.as_ref().into(),
            cpa_zone: vessel.cpa_zone,
            present_zone: vessel.present_zone,
            role: vessel.role,
            knowledge: vessel.status,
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
        ],
    }
}

fn believed_vessel(Row { id, label, values }: Row<Standing, 14>, tick: Tick) -> VesselView {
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
    ] = values;
    VesselView {
        id: ContactId::numbered(id),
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
        status: label.knowledge,
        half_length: Vector::new(half_east, half_north),
        zones: ZoneRadii { obstacle, forbidden, warning, safe },
        trail: Trail::default(),
    }
}

fn true_row(VesselState { id, info, motion }: &VesselState) -> Row<Arc<str>, 4> {
    Row {
        id: id.number(),
        label: info.name.clone(),
        values: [motion.position.x, motion.position.y, motion.course.degrees(), motion.speed],
    }
}

fn true_vessel(
    Row { id, label, values: [east, north, course, speed] }: Row<Arc<str>, 4>,
    tick: Tick,
) -> VesselState {
    let motion =
        Kinematics::straight(tick.time(), Point::new(east, north), Angle::from_degrees(course), speed);
    VesselState { id: ContactId::numbered(id), info: VesselInfo::named(label).into(), motion }
}
