//! Replays the recorded part of a mission that an operator takes over.
//!
//! The mission is run again from its start, so that the tracker, the planner and the deck reach the take-over in
//! their recorded state. Own ship is given the recorded orders, so she follows the recorded track even if the
//! autonomy has changed since. Live inputs are read from the recording: own ship's until the take-over, and other
//! vessels' until the recording ends.

use std::iter::Peekable;

use super::event_log::EventLog;
use crate::links::{LiveInputs, is_live};
use crate::mission::{ScheduledEvent, Voyage};
use crate::recording::{EngineStep, Recording, RecordingError};
use crate::tick::Tick;
use crate::vessel::Orders;
use crate::view::SessionCommand;

/// The recorded inputs, orders and operator's actions that lead up to a take-over.
pub struct TakeoverReplay {
    /// The tick of the take-over.
    pub until: Tick,
    /// The operator's commands up to the take-over.
    pub events: Vec<ScheduledEvent>,
    steps: Peekable<Box<dyn Iterator<Item = EngineStep> + Send>>,
    /// The recorded orders of the current tick.
    recorded_orders: Option<Orders>,
    /// The ticks at which the operator acknowledged the alarms, in order.
    acknowledgements: Vec<Tick>,
    /// Whether the engine's orders have differed from the recorded ones. This is logged only once.
    has_differed: bool,
}

impl TakeoverReplay {
    pub fn new(recording: &Recording, until: Tick) -> Result<Self, RecordingError> {
        let steps = recording.steps().map_while(Result::ok).filter(|step| step.decision.is_some());
        let acknowledgements =
            recording.commands()?.into_iter().filter(|&(_, command)| command == SessionCommand::Acknowledge);
        Ok(Self {
            until,
            events: recording
                .operator_directives()?
                .into_iter()
                .filter(|event| Tick::at(event.at) <= until)
                .collect(),
            steps: (Box::new(steps) as Box<dyn Iterator<Item = _> + Send>).peekable(),
            recorded_orders: None,
            acknowledgements: acknowledgements.map(|(tick, _)| tick).collect(),
            has_differed: false,
        })
    }

    /// Whether the operator acknowledged the alarms just before `tick`. It is false after the take-over.
    pub fn was_acknowledged_at(&self, tick: Tick) -> bool {
        tick <= self.until && self.acknowledgements.binary_search(&tick).is_ok()
    }

    /// The live inputs that were recorded at `tick`. They are empty in a gap of the recording, or after its end.
    pub fn recorded_inputs(&mut self, tick: Tick, voyage: &Voyage) -> LiveInputs {
        let step = self.steps.next_if(|step| step.tick == tick);
        self.recorded_orders = step.as_ref().and_then(|step| Some(step.decision.as_ref()?.orders()));
        let Some(EngineStep { own, mut reports, lost, .. }) = step else { return LiveInputs::default() };
        reports.retain(|report| is_live(report.id, voyage));
        LiveInputs { own, is_own_motion_known: true, reports, lost }
    }

    /// Before the take-over, replaces `orders` with the recorded ones.
    pub fn override_orders(&mut self, orders: &mut Orders, tick: Tick, log: &mut EventLog) {
        let Some(recorded) = self.recorded_orders.filter(|_| tick < self.until) else { return };
        if *orders != recorded && !self.has_differed {
            self.has_differed = true;
            let text = "the autonomy's orders now differ from the recorded ones; own ship keeps to the recorded track";
            log.warning(tick, text.into());
        }
        *orders = recorded;
    }
}
