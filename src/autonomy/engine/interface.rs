//! The inputs and outputs of one step of the engine.

use std::sync::Arc;

use super::{Advice, EngineEvent, Instruction};
use crate::autonomy::route::{NoRoute, Plan, PlanRequest};
use crate::tick::Tick;
use crate::vessel::{ContactId, DynamicState, Orders, Report};

/// In a simulation, a plan takes effect this many ticks after the request, however long it took to compute.
pub const PLAN_LATENCY: u64 = 10;

/// Everything that the engine receives in one tick. The same inputs always give the same outputs.
#[derive(Debug)]
pub struct EngineInputs<'a> {
    pub tick: Tick,
    /// Own ship's measured state, or `None` while she has no fix.
    pub own: Option<DynamicState>,
    pub reports: &'a [Report],
    /// The contacts that a sensor has stopped tracking.
    pub lost: &'a [ContactId],
    pub instructions: &'a [Instruction],
    /// The result of the last plan request, in the tick at which it takes effect.
    pub plan_result: Option<Result<Arc<Plan>, NoRoute>>,
}

/// Everything that the engine decides in one tick.
#[derive(Debug, Default)]
pub struct EngineOutputs {
    pub orders: Orders,
    /// The advice for whoever steers. It is `None` unless the mission is advisory and there is a course to advise.
    pub advice: Option<Advice>,
    pub events: Vec<EngineEvent>,
    /// A request for a plan, whose result is due in [`PLAN_LATENCY`] ticks. Only one request is pending at a time.
    pub request: Option<PlanRequest>,
}
