//! One mission: its voyage and its deck on one clock, with one log and one set of alarms.

pub mod alarms;
mod contact_view;
mod deck;
pub mod deck_orders;
mod event_log;
mod orders;
mod outputs;
pub mod planner_thread;
pub mod script;
mod summary;
mod takeover;
mod timings;
mod voyage;

use std::io;
use std::time::Instant;

use crate::links::{LiveInputs, OpenLinks};
use crate::view::LogLevel;
use alarms::{AlarmCause, Alarms};
use deck::DeckRunner;
use event_log::EventLog;
use script::Script;
use timings::Timings;
use voyage::VoyageRunner;

use crate::mission::Mission;
use crate::recording::{Record, Recording};
use crate::sim;
use crate::sim::evaluation::ExpectationChecker;
use crate::tick::Tick;
use crate::view::{Command, Ending, FeedMode, LinkView, LogTopic, Outcome, Playback, Snapshot};
pub use outputs::{LogTo, OutputFiles, WriteWait};
pub use summary::{RunSummary, milliseconds};
pub use takeover::TakeoverReplay;
pub use voyage::plan_once;

/// How fast a session is being run. It affects displays and files, and never what happens in a tick.
#[derive(Debug, Clone, Copy)]
pub struct Pacing {
    pub playback: Playback,
    /// Whether a display may be showing the mission.
    pub is_watched: bool,
    pub write_wait: WriteWait,
}

pub struct Session {
    mission: Mission,
    tick: Tick,
    sailing: Option<VoyageRunner>,
    deck_work: Option<DeckRunner>,
    journal: EventLog,
    alarms: Alarms,
    examiner: ExpectationChecker,
    script: Script,
    /// Of the mission's own events.
    refusals: Vec<String>,
    tick_times: Timings,
    /// A mission that is taken over has none: it is a simulation.
    links: Option<OpenLinks>,
    /// How they are shown once the mission has ended.
    closed_links: Option<Vec<LinkView>>,
    prelude: Option<TakeoverReplay>,
    ending: Option<Ending>,
}

impl Session {
    pub fn new(
        mission: Mission,
        records: OutputFiles,
        mut prelude: Option<TakeoverReplay>,
    ) -> io::Result<Self> {
        let (tick, mut journal) = (Tick::default(), EventLog::new(records));
        journal.tell(tick, format!("mission started: {}", mission.name));
        for warning in mission.warnings.iter().cloned().chain(journal.files.warning.clone()) {
            journal.log(tick, LogLevel::Warning, LogTopic::Other, warning);
        }
        let linked = mission.voyage.as_deref().filter(|voyage| prelude.is_none() && !voyage.links.is_empty());
        let mut session = Self {
            script: Script::new(
                &mission,
                prelude.as_mut().map(|prelude| std::mem::take(&mut prelude.events)).unwrap_or_default(),
            ),
            refusals: Vec::new(),
            links: linked.map(OpenLinks::open).transpose()?,
            closed_links: None,
            sailing: VoyageRunner::of(&mission)?,
            deck_work: mission.deck.as_ref().map(DeckRunner::new),
            examiner: ExpectationChecker::new(mission.expectations.left_alone.clone()),
            mission,
            tick,
            journal,
            alarms: Alarms::default(),
            tick_times: Timings::default(),
            prelude,
            ending: None,
        };
        session.follow_script();
        Ok(session)
    }

    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    pub fn is_live(&self) -> bool {
        self.links.is_some() && self.mission.voyage.as_ref().is_some_and(|voyage| voyage.links.is_live())
    }

    /// False before the mission has a place, once it has ended, and while a simulation lacks a plan that is due.
    pub fn can_tick(&self) -> bool {
        let lacks_plan = !self.is_live() && self.sailing.as_ref().is_some_and(VoyageRunner::lacks_plan);
        self.ending.is_none() && !lacks_plan && !self.awaits_origin()
    }

    /// Makes the mission again round the first position that is heard, if it names no place. True until then.
    pub fn seek_origin(&mut self) -> anyhow::Result<bool> {
        let awaits_origin = self.awaits_origin();
        if let Some(origin) = self.links.as_mut().filter(|_| awaits_origin).and_then(OpenLinks::first_place) {
            self.mission.source.extracts.origin = Some(origin);
            self.mission = self.mission.source.load()?;
            self.sailing = VoyageRunner::of(&self.mission)?;
            self.follow_script();
        }
        Ok(self.awaits_origin())
    }

    /// `None` if there is no planner to answer.
    pub async fn receive_plan(&mut self) -> Option<()> {
        self.sailing.as_mut()?.receive_plan().await
    }

    pub fn tick(&mut self, pacing: Pacing) {
        let began = Instant::now();
        self.follow_prelude(pacing);
        let ending = self.sail().or_else(|| self.verdict());
        let is_recorded = self.tick.0.is_multiple_of(Recording::TICKS_PER_STATE);
        // An autopilot that has disarmed itself cannot wait to be told of.
        if is_recorded || ending.is_some() || self.links.as_ref().is_some_and(OpenLinks::has_disarmed) {
            self.update_alarms();
        }
        if let Some(ending) = ending {
            return self.end(ending, pacing);
        }
        if is_recorded {
            self.record(pacing);
        }
        self.advance();
        self.tick_times.push(began.elapsed());
        // Outside the tick's time, since a fast mission may wait here.
        if is_recorded {
            self.journal.files.send(pacing.write_wait);
        }
    }

    /// Whether the log has had an entry to pause at since this was last asked.
    pub fn take_break(&mut self) -> bool {
        std::mem::take(&mut self.journal.has_broken)
    }

    pub fn snapshot(&mut self, playback: Playback) -> Snapshot {
        let at_sea = self.sailing.iter().flat_map(VoyageRunner::timings);
        let on_deck = self.deck_work.iter().map(|work| work.steps.view("deck"));
        Snapshot {
            name: self.mission.name.clone(),
            tick: self.tick,
            playback,
            mode: FeedMode::Local,
            ending: self.ending.clone(),
            timings: at_sea.chain(on_deck).chain([self.tick_times.view("tick")]).collect(),
            voyage: self.sailing.as_mut().map(|sailing| sailing.view(self.ending.is_some())),
            deck: self.deck_work.as_ref().map(DeckRunner::view),
            alarms: if self.ending.is_none() { self.alarms.view() } else { self.alarms.outlasting() },
            log: self.journal.latest.to_vec(),
            links: self
                .closed_links
                .clone()
                .or_else(|| self.links.as_ref().map(OpenLinks::view))
                .unwrap_or_default(),
        }
    }

    /// Finishes the files and lets go of the links.
    pub fn close(&mut self, pacing: Pacing) -> RunSummary {
        let Ending { outcome, reason } = self.ending.clone().unwrap_or(Ending::new(Outcome::Aborted, ""));
        let (records, mut warnings) =
            (std::mem::take(&mut self.journal.files), self.mission.warnings.clone());
        let log = records.log_path().map(|path| path.display().to_string());
        warnings.append(&mut self.refusals);
        warnings.extend(self.links.take().iter().flat_map(OpenLinks::warnings));
        warnings.extend(records.close(pacing.write_wait));
        RunSummary {
            mission: self.mission.name.clone(),
            seed: self.mission.source.seed,
            outcome,
            reason,
            appraisal: std::mem::take(&mut self.examiner).appraisal(),
            sim_time_s: self.tick.time(),
            tick_ms: (&self.tick_times).into(),
            voyage: self.sailing.as_ref().map(Into::into),
            deck: self.deck_work.as_ref().map(Into::into),
            log,
            warnings,
        }
    }

    fn follow_prelude(&mut self, pacing: Pacing) {
        if self.prelude.as_ref().is_some_and(|prelude| prelude.acknowledges(self.tick)) {
            self.obey(Command::Acknowledge, pacing);
        }
        if self.prelude.as_ref().is_some_and(|prelude| prelude.until == self.tick) {
            self.note("taken over from a replay".into(), pacing);
        }
    }

    fn awaits_origin(&self) -> bool {
        self.mission.voyage.as_ref().is_some_and(|voyage| voyage.awaits_origin)
    }

    /// Gives the accident that ends the whole mission, if there is one.
    fn sail(&mut self) -> Option<Ending> {
        let (sailing, voyage, tick) = (self.sailing.as_mut()?, self.mission.voyage.as_ref()?, self.tick);
        let heard = match (&mut self.links, &mut self.prelude) {
            (Some(links), _) => links.hear(tick, &voyage.frame),
            (_, Some(prelude)) => prelude.hear(tick, voyage),
            (None, None) => LiveInputs::default(),
        };
        if let Some(held_up) = self.links.as_mut().and_then(|links| links.held_up.take()) {
            let text = format!("held up for {held_up:.0} s, which the mission's clock does not count");
            self.journal.log(tick, LogLevel::Warning, LogTopic::Other, text);
        }
        sailing.decide(heard, &mut self.journal);
        if let Some(prelude) = &mut self.prelude {
            prelude.overrule(&mut sailing.orders, tick, &mut self.journal);
            if prelude.until == tick {
                sailing.take_helm();
            }
        }
        if let Some(links) = &mut self.links {
            sailing.send_to(links);
        }
        let accident = sailing.observe(self.mission.duration, &mut self.journal);
        self.examiner.observe(tick, &sailing.evaluator, sailing.states());
        accident
    }

    fn end(&mut self, ending: Ending, pacing: Pacing) {
        if let Some(steering) = self.links.as_mut().and_then(OpenLinks::steering) {
            steering.stand_down("the mission has ended".into());
            self.update_alarms();
        }
        let deck_success = self.deck_work.as_ref().map(|work| work.deck.metrics().success);
        let ending = self.examiner.conclude(ending, self.tick, deck_success);
        let Ending { outcome, reason } = &ending;
        let (level, topic) = match outcome {
            Outcome::Success | Outcome::Aborted => (LogLevel::Info, LogTopic::Other),
            _ => (LogLevel::Alarm, LogTopic::Alarm),
        };
        self.journal.log(self.tick, level, topic, format!("mission ended: {}: {reason}", outcome.name()));
        self.ending = Some(ending);
        self.closed_links = self.links.as_ref().map(OpenLinks::last_view);

        self.record(pacing);
        self.journal.files.send(pacing.write_wait);
    }

    /// How the mission went, once each of its parts is done.
    fn verdict(&self) -> Option<Ending> {
        let at_sea = match &self.sailing {
            Some(sailing) => Some(sailing.evaluator.verdict.clone()?),
            None => None,
        };
        let on_deck = match &self.deck_work {
            Some(work) => {
                Some(sim::evaluation::deck::verdict(&work.deck, self.tick.time(), self.mission.duration)?)
            }
            None => None,
        };
        at_sea.into_iter().chain(on_deck).reduce(Ending::and)
    }

    fn update_alarms(&mut self) {
        let causes = (self.sailing.iter().flat_map(VoyageRunner::alarm_causes))
            .chain(self.deck_work.iter().flat_map(DeckRunner::alarm_causes))
            .chain(self.links.iter().flat_map(OpenLinks::alarm_causes).map(AlarmCause::Link))
            .chain(self.journal.files.failing().map(|path| AlarmCause::FailingFile(path.into())));
        for line in self.alarms.update(self.tick.time(), causes) {
            self.journal.log(self.tick, LogLevel::Alarm, LogTopic::Alarm, line);
        }
    }

    /// A display needs these snapshots too, though it never sees them: the trails grow by them.
    fn record(&mut self, pacing: Pacing) {
        if self.journal.files.has_files() || pacing.is_watched {
            let state = self.snapshot(pacing.playback);
            self.journal.files.add(Record::State(Box::new(state)));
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
        self.follow_script();
    }
}
