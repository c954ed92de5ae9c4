//! One simulated mission: its voyage and its deck on one clock, with one log and one set of alarms.

use std::io;
use std::time::Instant;

use super::alarms::{Alarms, Cause};
use super::deck_work::DeckWork;
use super::history::{Entries, Timings};
use super::journal::Journal;
use super::sailing::Sailing;
use super::{Playback, Records, Snapshot, Summary, track};
use crate::engine::{Level, Tick};
use crate::mission::Mission;
use crate::sim::{self, Ending, Outcome};

/// Tracks and alarms are brought up to date twice a second.
const TICKS_PER_RECORD: u64 = Tick::PER_SECOND / 2;

pub struct Session {
    mission: Mission,
    tick: Tick,
    sailing: Option<Sailing>,
    deck_work: Option<DeckWork>,
    journal: Journal,
    alarms: Alarms,
    tick_times: Timings,
    ending: Option<Ending>,
}

impl Session {
    pub fn new(mission: Mission, records: Records) -> io::Result<Self> {
        let (tick, mut journal) = (Tick::default(), Journal { records, latest: Entries::default() });
        journal.log(tick, Level::Info, format!("mission started: {}", mission.name));
        for warning in mission.warnings.iter().cloned().chain(journal.records.warning.clone()) {
            journal.log(tick, Level::Warning, warning);
        }
        Ok(Self {
            sailing: mission.voyage.as_ref().map(|voyage| Sailing::new(voyage, mission.seed)).transpose()?,
            deck_work: mission.deck.as_ref().map(DeckWork::new),
            mission,
            tick,
            journal,
            alarms: Alarms::default(),
            tick_times: Timings::default(),
            ending: None,
        })
    }

    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    /// False once the mission has ended, and while a plan that is due has not been received.
    pub fn can_tick(&self) -> bool {
        self.ending.is_none() && !self.sailing.as_ref().is_some_and(Sailing::lacks_plan)
    }

    /// `None` if there is no planner to answer.
    pub async fn receive_plan(&mut self) -> Option<()> {
        self.sailing.as_mut()?.receive_plan().await
    }

    pub fn tick(&mut self) {
        let began = Instant::now();
        let accident = self.sailing.as_mut().and_then(|sailing| {
            sailing.decide(&mut self.journal);
            sailing.observe(self.mission.duration, &mut self.journal)
        });
        let ending = accident.or_else(|| self.verdict());
        if self.tick.0.is_multiple_of(TICKS_PER_RECORD) || ending.is_some() {
            self.update_alarms();
            self.record();
        }
        match ending {
            Some(ending) => self.end(ending),
            None => self.advance(),
        }
        self.tick_times.push(began.elapsed());
    }

    pub fn acknowledge_alarms(&mut self) {
        for line in self.alarms.acknowledge() {
            self.journal.log(self.tick, Level::Info, line);
        }
    }

    pub fn end(&mut self, ending: Ending) {
        let Ending { outcome, reason } = &ending;
        let level =
            if matches!(outcome, Outcome::Success | Outcome::Aborted) { Level::Info } else { Level::Alarm };
        self.journal.log(self.tick, level, format!("mission ended: {}: {reason}", outcome.name()));
        self.ending = Some(ending);
    }

    pub fn snapshot(&self, playback: Playback) -> Snapshot {
        let at_sea = self.sailing.iter().flat_map(Sailing::timings);
        let on_deck = self.deck_work.iter().map(|work| work.steps.view("deck"));
        Snapshot {
            name: self.mission.name.clone(),
            time: self.tick.time(),
            playback,
            ending: self.ending.clone(),
            voyage: self.sailing.as_ref().map(Sailing::view),
            deck: self.deck_work.as_ref().map(DeckWork::view),
            alarms: if self.ending.is_none() { self.alarms.view() } else { Vec::new() },
            log: self.journal.latest.to_vec(),
            timings: at_sea.chain(on_deck).chain([self.tick_times.view("tick")]).collect(),
        }
    }

    pub fn close(self) -> Summary {
        let Ending { outcome, reason } = self.ending.unwrap_or(Ending::new(Outcome::Aborted, ""));
        let (records, mut warnings) = (self.journal.records, self.mission.warnings);
        let log = records.log_path().map(|path| path.display().to_string());
        warnings.extend(records.warning.clone());
        warnings.extend(records.close());
        Summary {
            mission: self.mission.name,
            seed: self.mission.seed,
            outcome,
            reason,
            sim_time_s: self.tick.time(),
            voyage: self.sailing.as_ref().map(Into::into),
            deck: self.deck_work.as_ref().map(Into::into),
            log,
            warnings,
        }
    }

    /// How the mission went, once each of its parts is done.
    fn verdict(&self) -> Option<Ending> {
        let at_sea = match &self.sailing {
            Some(sailing) => Some(sailing.judge.verdict.clone()?),
            None => None,
        };
        let on_deck = match &self.deck_work {
            Some(work) => Some(sim::deck::verdict(&work.deck, self.tick.time(), self.mission.duration)?),
            None => None,
        };
        at_sea.into_iter().chain(on_deck).reduce(Ending::and)
    }

    fn update_alarms(&mut self) {
        let causes = (self.sailing.iter().flat_map(Sailing::alarm_causes))
            .chain(self.deck_work.iter().flat_map(DeckWork::alarm_causes))
            .chain(self.journal.records.failing().map(|path| Cause::FailingFile(path.into())));
        for line in self.alarms.update(self.tick.time(), causes) {
            self.journal.log(self.tick, Level::Alarm, line);
        }
    }

    fn record(&mut self) {
        if let Some(sailing) = &mut self.sailing {
            sailing.record(&mut self.journal);
        }
        if let Some(work) = &self.deck_work {
            self.journal.records.track(|| track::agents(&work.deck, self.tick.time()));
        }
    }

    fn advance(&mut self) {
        self.tick = self.tick.after(1);
        if let Some(sailing) = &mut self.sailing {
            sailing.advance();
        }
        if let Some(work) = &mut self.deck_work {
            work.advance(self.tick, &mut self.journal);
        }
    }
}
