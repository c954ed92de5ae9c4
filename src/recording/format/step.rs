//! One step of the engine: exactly what went in, and what it decided.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Flaw;
use super::table::{Columns, Row, Series, Table};
use super::vessel::StoredInfo;
use crate::autonomy::engine::{Engine, Instruction, Outputs};
use crate::autonomy::route::{NoRoute, Plan};
use crate::geometry::{Angle, Point, Vector};
use crate::tick::Tick;
use crate::vessel::{
    AvoidanceState, BodyVelocity, ContactId, DynamicState, Fix, Orders, Outline, Phase, Report, Uncertainty,
    VesselInfo,
};

#[derive(Debug, Clone, PartialEq)]
pub struct EngineStep {
    pub tick: Tick,
    pub own: Option<DynamicState>,
    pub reports: Vec<Report>,
    pub lost: Vec<ContactId>,
    pub instructions: Vec<Instruction>,
    /// `None` for what the engine was started with, before its first tick.
    pub decision: Option<Decision>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Decision {
    /// The planner's answer, in the tick at which it takes effect.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub plan: Option<PlanSummary>,
    phase: Phase,
    avoidance: AvoidanceState,
    asks_for_plan: bool,
    rudder_rad: f64,
    thrust: f64,
    /// The course in radians and the speed in m/s that a real ship is advised to make.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    advice: Option<[f64; 2]>,
}

/// Both are null if there is no route.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct PlanSummary {
    route_length_m: Option<f64>,
    eta_s: Option<f64>,
}

impl PlanSummary {
    pub fn of(result: &Result<Arc<Plan>, NoRoute>) -> Self {
        let plan = result.as_ref().ok();
        Self { route_length_m: plan.map(|plan| plan.route.length()), eta_s: plan.map(|plan| plan.end().time) }
    }
}

impl Decision {
    /// Of an engine that has just given `outputs`.
    pub fn new(plan: Option<PlanSummary>, engine: &Engine, outputs: &Outputs) -> Self {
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

    /// By name, causes before their effects.
    pub fn values(&self) -> [(&'static str, Value); 7] {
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

/// The engine's inputs in one tick, and its decision. The first has none: it is what the engine was started with.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct StepMessage {
    /// Whether its table begins afresh.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_key: bool,
    /// As her instruments have her: east_m, north_m, heading_rad, surge_mps, sway_mps, yaw_rad_s and rudder_rad.
    /// Null without a fix.
    own: Option<[f64; 7]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reports: Option<Table<Sender>>,
    /// The ids of contacts that a sensor has given up.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    lost: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    instructions: Vec<Instruction>,
    decision: Option<Decision>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
struct Sender {
    #[serde(flatten)]
    info: StoredInfo,
    gives_course: bool,
    gives_speed: bool,
    /// Her row counts every unit in this many parts.
    parts: f64,
}

const REPORTS: Columns<10> = [
    ("time_s", 1.0),
    ("east_m", 1.0),
    ("north_m", 1.0),
    ("course_deg", 1.0),
    ("speed_mps", 1.0),
    ("radius_m", 1.0),
    ("half_length_east_m", 1.0),
    ("half_length_north_m", 1.0),
    ("position_doubt_m", 1.0),
    ("velocity_doubt_mps", 1.0),
];

/// Writes a run of steps, or reads one.
#[derive(Default)]
pub struct Steps(Series<Sender, 10>);

impl Steps {
    pub fn encode(&mut self, step: &EngineStep, is_key: bool) -> StepMessage {
        self.restart_if(is_key);
        let figures =
            |DynamicState { position, heading, motion: BodyVelocity { surge, sway, yaw_rate }, rudder }| {
                [position.x, position.y, heading.radians(), surge, sway, yaw_rate, rudder.radians()]
            };
        StepMessage {
            is_key,
            own: step.own.map(figures),
            lost: step.lost.iter().copied().map(ContactId::number).collect(),
            reports: (!step.reports.is_empty())
                .then(|| self.0.encode(&REPORTS, step.reports.iter().map(row))),
            instructions: step.instructions.clone(),
            decision: step.decision.clone(),
        }
    }

    pub fn decode(&mut self, tick: Tick, message: StepMessage) -> Result<EngineStep, Flaw> {
        self.restart_if(message.is_key);
        let own = message.own.map(|[east, north, heading, surge, sway, yaw_rate, rudder]| {
            let [heading, rudder] = [heading, rudder].map(Angle::from_radians);
            DynamicState {
                position: Point::new(east, north),
                heading,
                motion: BodyVelocity { surge, sway, yaw_rate },
                rudder,
            }
        });
        let rows = message.reports.map_or(Ok(Vec::new()), |table| self.0.decode(&REPORTS, table))?;
        Ok(EngineStep {
            tick,
            own,
            lost: message.lost.into_iter().map(ContactId::numbered).collect(),
            reports: rows.into_iter().map(report).collect(),
            instructions: message.instructions,
            decision: message.decision,
        })
    }

    fn restart_if(&mut self, is_key: bool) {
        if is_key {
            *self = Self::default();
        }
    }
}

fn row(report: &Report) -> Row<Sender, 10> {
    let Report {
        id,
        ref info,
        outline: Outline { radius, half_length },
        fix: Fix { time, position, course, speed },
        uncertainty: doubt,
    } = *report;
    Row {
        id: id.number(),
        label: Sender {
            info: info.as_ref().into(),
            gives_course: course.is_some(),
            gives_speed: speed.is_some(),
            parts: report.resolution(),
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
            doubt.position,
            doubt.velocity,
        ]
        .map(|value| value * report.resolution()),
    }
}

fn report(Row { id, label, values }: Row<Sender, 10>) -> Report {
    let [time, east, north, course, speed, radius, half_east, half_north, position, velocity] =
        values.map(|count| count / label.parts);
    Report {
        id: ContactId::numbered(id),
        info: VesselInfo::from(label.info).into(),
        outline: Outline { radius, half_length: Vector::new(half_east, half_north) },
        fix: Fix {
            time,
            position: Point::new(east, north),
            course: label.gives_course.then_some(Angle::from_degrees(course)),
            speed: label.gives_speed.then_some(speed),
        },
        uncertainty: Uncertainty { position, velocity },
    }
}
