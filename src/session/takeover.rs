//! The recorded past of a mission that is taken over.
//!
//! The mission is run again from its start, so that the tracker, the planner and the deck reach the moment as they
//! were. Own ship is given her recorded orders, so she reaches it where she was even if the autonomy has changed.
//! What was live is heard from the recording: own ship until the take-over, and other vessels for as long as it lasts.

use std::iter::Peekable;

use super::event_log::EventLog;
use crate::links::{LiveInputs, is_live};
use crate::mission::{ScheduledEvent, Voyage};
use crate::recording::{EngineStep, Recording, RecordingError};
use crate::tick::Tick;
use crate::vessel::Orders;
use crate::view::{Command, LogLevel, LogTopic};

pub struct TakeoverReplay {
    pub until: Tick,
    /// What operators did before then.
    pub events: Vec<ScheduledEvent>,
    steps: Peekable<Box<dyn Iterator<Item = EngineStep> + Send>>,
    /// Those of the last step that was heard.
    orders: Option<Orders>,
    acknowledgements: Vec<Tick>,
    has_differed: bool,
}

impl TakeoverReplay {
    pub fn new(recording: &Recording, until: Tick) -> Result<Self, RecordingError> {
        let steps = recording.steps().map_while(Result::ok).filter(|step| step.decision.is_some());
        let acknowledgements =
            recording.commands()?.into_iter().filter(|&(_, command)| command == Command::Acknowledge);
        Ok(Self {
            until,
            events: recording.events()?.into_iter().filter(|event| Tick::at(event.at) <= until).collect(),
            steps: (Box::new(steps) as Box<dyn Iterator<Item = _> + Send>).peekable(),
            orders: None,
            acknowledgements: acknowledgements.map(|(tick, _)| tick).collect(),
            has_differed: false,
        })
    }

    /// Whether the operator acknowledged the alarms just before `tick`, which is before the take-over.
    pub fn acknowledges(&self, tick: Tick) -> bool {
        tick <= self.until && self.acknowledgements.binary_search(&tick).is_ok()
    }

    /// Nothing, in a gap of the recording or after its end.
    pub fn hear(&mut self, tick: Tick, voyage: &Voyage) -> LiveInputs {
        let step = self.steps.next_if(|step| step.tick == tick);
        self.orders = step.as_ref().and_then(|step| Some(step.decision.as_ref()?.orders()));
        let Some(EngineStep { own, mut reports, lost, .. }) = step else { return LiveInputs::default() };
        reports.retain(|report| is_live(report.id, voyage));
        LiveInputs { own, is_own_motion_known: true, reports, lost }
    }

    /// Until the take-over, puts the recorded orders in place of `orders`.
    pub fn overrule(&mut self, orders: &mut Orders, tick: Tick, journal: &mut EventLog) {
        let Some(recorded) = self.orders.filter(|_| tick < self.until) else { return };
        if std::mem::replace(orders, recorded) != recorded && !std::mem::replace(&mut self.has_differed, true)
        {
            let text = "the autonomy decides otherwise from here; own ship keeps to her recorded track";
            journal.log(tick, LogLevel::Warning, LogTopic::Other, text.into());
        }
    }
}
