//! The message that stores one step of the engine: its exact inputs, and its decision.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::DecodeError;
use super::table::{Column, DeltaTable, TableCodec, TableRow};
use super::vessel::StoredInfo;
use crate::autonomy::engine::{Engine, EngineOutputs, Instruction};
use crate::autonomy::route::{NoRoute, Plan};
use crate::geometry::{Angle, Point, Vector};
use crate::tick::Tick;
use crate::vessel::{
    AvoidanceState, BodyVelocity, ContactId, DynamicState, Fix, NavStatus, Orders, Outline, Phase, Report,
    Uncertainty, VesselInfo,
};

/// The engine's inputs in one tick, and its decision. `verify` and a take-over give these inputs to a new engine.
#[derive(Debug, Clone, PartialEq)]
pub struct EngineStep {
    pub tick: Tick,
    /// Own ship's measured state, or `None` without a fix.
    pub own: Option<DynamicState>,
    pub reports: Vec<Report>,
    /// The contacts that a sensor has stopped tracking.
    pub lost: Vec<ContactId>,
    pub instructions: Vec<Instruction>,
    /// `None` in the first step, which holds the inputs that the engine was started with.
    pub decision: Option<EngineDecision>,
}

/// What the engine decided in one tick.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct EngineDecision {
    /// The planner's result. It is present only in the tick at which it takes effect.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub plan: Option<PlanSummary>,
    phase: Phase,
    avoidance: AvoidanceState,
    asks_for_plan: bool,
    rudder_rad: f64,
    thrust: f64,
    /// The course in radians and the speed in m/s that are advised for a live or recorded own ship.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    advice: Option<[f64; 2]>,
}

/// The length and the arrival time of a plan. Both are null if there is no route.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct PlanSummary {
    route_length_m: Option<f64>,
    eta_s: Option<f64>,
}

impl PlanSummary {
    pub fn from_result(result: &Result<Arc<Plan>, NoRoute>) -> Self {
        let plan = result.as_ref().ok();
        Self { route_length_m: plan.map(|plan| plan.route.length()), eta_s: plan.map(|plan| plan.end().time) }
    }
}

impl EngineDecision {
    /// Reads the decision from `engine`, whose latest step returned `outputs`.
    pub fn new(plan: Option<PlanSummary>, engine: &Engine, outputs: &EngineOutputs) -> Self {
        Self {
            plan,
            phase: engine.navigator().phase(),
            avoidance: engine.avoidance().state,
            asks_for_plan: outputs.request.is_some(),
            rudder_rad: outputs.orders.rudder.radians(),
            thrust: outputs.orders.thrust,
            advice: outputs.advice.map(|advice| [advice.course.radians(), advice.speed]),
        }
    }

    /// Each part of the decision with its name. Causes come before effects, so the first difference is the cause.
    pub fn named_values(&self) -> [(&'static str, Value); 7] {
        [
            ("plan", json!(self.plan)),
            ("phase", json!(self.phase)),
            ("avoidance", json!(self.avoidance.code())),
            ("asks_for_plan", json!(self.asks_for_plan)),
            ("advice", json!(self.advice)),
            ("rudder_rad", json!(self.rudder_rad)),
            ("thrust", json!(self.thrust)),
        ]
    }

    pub fn orders(&self) -> Orders {
        Orders { rudder: Angle::from_radians(self.rudder_rad), thrust: self.thrust }
    }
}

/// The engine's inputs in one tick, and its decision. The first step has only the engine's starting inputs.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct StepMessage {
    /// Whether the table of reports can be decoded without the steps before this one.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_key: bool,
    /// Own ship's measured state: east_m, north_m, heading_rad, surge_mps, sway_mps, yaw_rad_s and rudder_rad.
    /// It is null without a fix.
    own: Option<[f64; 7]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reports: Option<DeltaTable<ReportLabel>>,
    /// The ids of the contacts that a sensor has stopped tracking.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    lost: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    instructions: Vec<Instruction>,
    decision: Option<EngineDecision>,
}

/// The fields of a report that seldom change.
#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
struct ReportLabel {
    #[serde(flatten)]
    info: StoredInfo,
    gives_course: bool,
    gives_speed: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    gives_heading: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    nav_status: Option<NavStatus>,
    /// The number of counts in one unit, for every column of this row.
    #[serde(rename = "parts")]
    counts_per_unit: f64,
}

/// Each report has its own resolution, so `report_to_row` scales the values and these columns do not.
const REPORT_COLUMNS: [Column; 14] = [
    Column::new("time_s", 1.0),
    Column::new("east_m", 1.0),
    Column::new("north_m", 1.0),
    Column::new("course_deg", 1.0),
    Column::new("speed_mps", 1.0),
    Column::new("radius_m", 1.0),
    Column::new("half_length_east_m", 1.0),
    Column::new("half_length_north_m", 1.0),
    Column::new("position_doubt_m", 1.0),
    Column::new("velocity_doubt_mps", 1.0),
    Column::new("heading_deg", 1.0),
    Column::new("half_beam_m", 1.0),
    Column::new("centre_east_m", 1.0),
    Column::new("centre_north_m", 1.0),
];

/// Encodes or decodes a sequence of steps.
#[derive(Default)]
pub struct StepCodec {
    reports: TableCodec<ReportLabel, 14>,
}

impl StepCodec {
    pub fn encode(&mut self, step: &EngineStep, is_key: bool) -> StepMessage {
        self.reset_if_key(is_key);
        StepMessage {
            is_key,
            own: step.own.map(pack_own),
            lost: step.lost.iter().copied().map(ContactId::number).collect(),
            reports: (!step.reports.is_empty())
                .then(|| self.reports.encode(&REPORT_COLUMNS, step.reports.iter().map(report_to_row))),
            instructions: step.instructions.clone(),
            decision: step.decision.clone(),
        }
    }

    pub fn decode(&mut self, tick: Tick, message: StepMessage) -> Result<EngineStep, DecodeError> {
        self.reset_if_key(message.is_key);
        let rows =
            message.reports.map_or(Ok(Vec::new()), |table| self.reports.decode(&REPORT_COLUMNS, table))?;
        Ok(EngineStep {
            tick,
            own: message.own.map(unpack_own),
            lost: message.lost.into_iter().map(ContactId::from_number).collect(),
            reports: rows.into_iter().map(report_from_row).collect(),
            instructions: message.instructions,
            decision: message.decision,
        })
    }

    fn reset_if_key(&mut self, is_key: bool) {
        if is_key {
            *self = Self::default();
        }
    }
}

fn pack_own(DynamicState { position, heading, body_velocity: motion, rudder }: DynamicState) -> [f64; 7] {
    let BodyVelocity { surge, sway, yaw_rate } = motion;
    [position.x, position.y, heading.radians(), surge, sway, yaw_rate, rudder.radians()]
}

fn unpack_own([east, north, heading, surge, sway, yaw_rate, rudder]: [f64; 7]) -> DynamicState {
    DynamicState {
        position: Point::new(east, north),
        heading: Angle::from_radians(heading),
        body_velocity: BodyVelocity { surge, sway, yaw_rate },
        rudder: Angle::from_radians(rudder),
    }
}

fn report_to_row(report: &Report) -> TableRow<ReportLabel, 14> {
    let Report {
        id,
        ref info,
        outline: Outline { centre, half_length, half_beam, radius },
        fix: Fix { time, position, course, speed, heading, status },
        uncertainty,
    } = *report;
    TableRow {
        id: id.number(),
        label: ReportLabel {
            info: info.as_ref().into(),
            gives_course: course.is_some(),
            gives_speed: speed.is_some(),
            gives_heading: heading.is_some(),
            nav_status: status,
            counts_per_unit: report.resolution(),
        },
        values: [
            time,
            position.x,
            position.y,
            course.unwrap_or_default().degrees(),
            speed.unwrap_or_default(),
            radius,
            half_length.x,
            half_length.y,
            uncertainty.position,
            uncertainty.velocity,
            heading.unwrap_or_default().degrees(),
            half_beam,
            centre.x,
            centre.y,
        ]
        .map(|value| value * report.resolution()),
    }
}

fn report_from_row(TableRow { id, label, values }: TableRow<ReportLabel, 14>) -> Report {
    let [
        time,
        east,
        north,
        course,
        speed,
        radius,
        half_east,
        half_north,
        position,
        velocity,
        heading,
        half_beam,
        centre_east,
        centre_north,
    ] = values.map(|count| count / label.counts_per_unit);
    Report {
        id: ContactId::from_number(id),
        info: VesselInfo::from(label.info).into(),
        outline: Outline {
            centre: Vector::new(centre_east, centre_north),
            half_length: Vector::new(half_east, half_north),
            half_beam,
            radius,
        },
        fix: Fix {
            time,
            position: Point::new(east, north),
            course: label.gives_course.then_some(Angle::from_degrees(course)),
            speed: label.gives_speed.then_some(speed),
            heading: label.gives_heading.then_some(Angle::from_degrees(heading)),
            status: label.nav_status,
        },
        uncertainty: Uncertainty { position, velocity },
    }
}
