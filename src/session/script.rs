//! A mission's events, and what operators have added to them.

use std::collections::VecDeque;
use std::fs::File;
use std::io::Write;

use anyhow::{Context, ensure};

use crate::mission::{MAX_EVENTS, Mission, ScheduledEvent};
use crate::tick::Tick;
use crate::view::directive::Directive;

pub struct Script {
    /// In order, each with whether it is an operator's from the run that was taken over.
    coming: VecDeque<(ScheduledEvent, bool)>,
    operators: Vec<ScheduledEvent>,
}

impl Script {
    /// At any one tick the mission's own come first, as they did when `recorded` were given.
    pub fn new(mission: &Mission, recorded: Vec<ScheduledEvent>) -> Self {
        let own = mission.events.iter().map(|event| (event.clone(), false));
        let mut coming = Vec::from_iter(own.chain(recorded.into_iter().map(|event| (event, true))));
        coming.sort_by_key(|(event, _)| Tick::at(event.at));
        Self { coming: coming.into(), operators: Vec::new() }
    }

    /// The next that is due by `tick`, and whether it is an operator's.
    pub fn next_due(&mut self, tick: Tick) -> Option<(Directive, bool)> {
        let (event, is_operators) = self.coming.pop_front_if(|(event, _)| Tick::at(event.at) <= tick)?;
        Some((event.directive, is_operators))
    }

    pub fn keep(&mut self, tick: Tick, directive: Directive) {
        if self.operators.len() <= MAX_EVENTS {
            self.operators.push(ScheduledEvent { at: tick.time(), directive });
        }
    }

    /// Never overwrites a file. Returns how many events it has added.
    pub fn save(&self, mission: &Mission, path: &str) -> anyhow::Result<usize> {
        ensure!(
            mission.voyage.as_ref().is_none_or(|voyage| !voyage.links.is_live()),
            "a live mission cannot be repeated; replay its recording"
        );
        ensure!(
            self.operators.len() + mission.events.len() <= MAX_EVENTS,
            "it would have more than {MAX_EVENTS} events"
        );
        let text = mission.source.with_events(&self.operators)?;
        let written = File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes()));
        written.map(|()| self.operators.len()).with_context(|| format!("cannot write {path}"))
    }
}
