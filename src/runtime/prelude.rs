//! The recorded past of a mission that is taken over.
//!
//! The mission is run again from its start, so that the tracker, the planner and the deck reach the moment as they
//! were. Own ship is given her recorded orders, so she reaches it where she was even if the autonomy has changed.

use std::iter::Peekable;

use super::journal::Journal;
use crate::engine::{Level, Tick};
use crate::recording::{Recording, RecordingError};
use crate::snapshot::{Command, Topic};
use crate::vessel::Orders;

pub struct Prelude {
    pub until: Tick,
    orders: Peekable<Box<dyn Iterator<Item = (Tick, Orders)> + Send>>,
    acknowledgements: Vec<Tick>,
    has_differed: bool,
}

impl Prelude {
    pub fn new(recording: &Recording, until: Tick) -> Result<Self, RecordingError> {
        let orders = recording
            .steps()
            .map_while(Result::ok)
            .filter_map(|step| Some((step.tick, step.decision?.orders())));
        let acknowledgements =
            recording.commands()?.into_iter().filter(|&(_, command)| command == Command::Acknowledge);
        Ok(Self {
            until,
            orders: (Box::new(orders) as Box<dyn Iterator<Item = _> + Send>).peekable(),
            acknowledgements: acknowledgements.map(|(tick, _)| tick).collect(),
            has_differed: false,
        })
    }

    /// Whether the operator acknowledged the alarms just before `tick`.
    pub fn acknowledges(&self, tick: Tick) -> bool {
        self.acknowledgements.binary_search(&tick).is_ok()
    }

    /// Puts the recorded orders in place of `orders`, unless there is a gap in the recording.
    pub fn overrule(&mut self, orders: &mut Orders, tick: Tick, journal: &mut Journal) {
        let Some((_, recorded)) = self.orders.next_if(|&(recorded, _)| recorded == tick) else { return };
        if std::mem::replace(orders, recorded) != recorded && !std::mem::replace(&mut self.has_differed, true)
        {
            let text = "this consort decides otherwise from here; own ship keeps to her recorded track";
            journal.log(tick, Level::Warning, Topic::Other, text.into());
        }
    }
}
