//! A [`Session`] from its start, through each tick, to its ending and summary.

use std::io;
use std::time::Instant;

use super::alarms::{AlarmCause, Alarms};
use super::deck::DeckRunner;
use super::event_log::EventLog;
use super::outputs::{OutputFiles, WriteWait};
use super::script::EventSchedule;
use super::summary::RunSummary;
use super::takeover::TakeoverReplay;
use super::timings::Timings;
use super::voyage::VoyageRunner;
use crate::links::{LiveInputs, OpenLinks};
use crate::mission::Mission;
use crate::recording::{OutputRecord, Recording};
use crate::sim::evaluation::{ExpectationChecker, evaluate_deck};
use crate::tick::Tick;
use crate::view::{
    Ending, FeedMode, LinkView, LogLevel, LogTopic, Outcome, Playback, SessionCommand, Snapshot,
};

/// How fast a session is being run. It affects displays and files, and never what happens in a tick.
#[derive(Debug, Clone, Copy)]
pub struct Pacing {
    pub playback: Playback,
    /// Whether a display may be showing the mission.
    pub is_watched: bool,
    pub write_wait: WriteWait,
}

/// One running mission. The caller decides when each tick happens.
pub struct Session {
    pub(super) mission: Mission,
    pub(super) tick: Tick,
    /// `None` if the mission is only a deck.
    pub(super) voyage_runner: Option<VoyageRunner>,
    /// `None` if the mission has no deck.
    pub(super) deck_runner: Option<DeckRunner>,
    pub(super) log: EventLog,
    pub(super) alarms: Alarms,
    pub(super) expectations: ExpectationChecker,
    pub(super) script: EventSchedule,
    /// A warning for the summary about each scheduled event that was refused.
    pub(super) refused_events: Vec<String>,
    /// The live sources and outputs. A take-over opens none, because it is a simulation.
    pub(super) links: Option<OpenLinks>,
    /// What displays show of the links after the mission has ended.
    final_link_views: Option<Vec<LinkView>>,
    takeover: Option<TakeoverReplay>,
    tick_times: Timings,
    ending: Option<Ending>,
}

impl Session {
    /// Opens the mission's links, requests the first plan, and applies the events that are due at time zero.
    pub fn new(
        mission: Mission,
        files: OutputFiles,
        mut takeover: Option<TakeoverReplay>,
    ) -> io::Result<Self> {
        let tick = Tick::default();
        let mut log = EventLog::new(files);
        log.info(tick, format!("mission started: {}", mission.name));
        for warning in mission.warnings.iter().cloned().chain(log.files.warning.clone()) {
            log.warning(tick, warning);
        }
        let recorded_events =
            takeover.as_mut().map(|takeover| std::mem::take(&mut takeover.events)).unwrap_or_default();
        let links = match &mission.voyage {
            Some(voyage) if takeover.is_none() && !voyage.links.is_empty() => Some(OpenLinks::open(voyage)?),
            _ => None,
        };
        let mut session = Self {
            script: EventSchedule::new(&mission, recorded_events),
            refused_events: Vec::new(),
            links,
            final_link_views: None,
            voyage_runner: VoyageRunner::for_mission(&mission)?,
            deck_runner: mission.deck.as_ref().map(DeckRunner::new),
            expectations: ExpectationChecker::new(mission.expectations.without_commands.clone()),
            mission,
            tick,
            log,
            alarms: Alarms::default(),
            tick_times: Timings::default(),
            takeover,
            ending: None,
        };
        session.apply_due_events();
        Ok(session)
    }

    /// Runs the current tick. Unless that ends the mission, the clock then moves to the next tick.
    pub fn tick(&mut self, pacing: Pacing) {
        let began = Instant::now();
        self.replay_operator_actions(pacing);
        let accident = self.step_voyage();
        let ending = accident.or_else(|| self.result());
        let is_snapshot_due = self.tick.0.is_multiple_of(Recording::TICKS_PER_STATE);
        // The alarm for an autopilot that has disarmed itself must not wait for the next snapshot.
        if is_snapshot_due || ending.is_some() || self.links.as_ref().is_some_and(OpenLinks::has_disarmed) {
            self.update_alarms();
        }
        if let Some(ending) = ending {
            self.end(ending, pacing);
            return;
        }
        if is_snapshot_due {
            self.record_snapshot(pacing);
        }
        self.advance();
        self.tick_times.push(began.elapsed());
        // This is left out of the tick's measured time, because a fast mission may wait here for the disk.
        if is_snapshot_due {
            self.log.files.send(pacing.write_wait);
        }
    }

    /// During a take-over, repeats the recorded alarm acknowledgements, and logs the moment of the take-over.
    fn replay_operator_actions(&mut self, pacing: Pacing) {
        if self.takeover.as_ref().is_some_and(|takeover| takeover.was_acknowledged_at(self.tick)) {
            self.handle_command(SessionCommand::Acknowledge, pacing);
        }
        if self.takeover.as_ref().is_some_and(|takeover| takeover.until == self.tick) {
            self.log_note("taken over from a replay".into(), pacing);
        }
    }

    /// Runs this tick at sea. Returns a collision or a grounding, either of which ends the whole mission.
    fn step_voyage(&mut self) -> Option<Ending> {
        let runner = self.voyage_runner.as_mut()?;
        let voyage = self.mission.voyage.as_ref()?;
        let tick = self.tick;

        let live_inputs = match (&mut self.links, &mut self.takeover) {
            (Some(links), _) => links.receive(tick, &voyage.frame),
            (None, Some(takeover)) => takeover.recorded_inputs(tick, voyage),
            (None, None) => LiveInputs::default(),
        };
        if let Some(delay) = self.links.as_mut().and_then(|links| links.unlogged_stall.take()) {
            self.log
                .warning(tick, format!("held up for {delay:.0} s, which the mission's clock does not count"));
        }

        runner.decide(live_inputs, &mut self.log);
        if let Some(takeover) = &mut self.takeover {
            takeover.override_orders(&mut runner.orders, tick, &mut self.log);
            if takeover.until == tick {
                runner.simulate_own_ship();
            }
        }
        if let Some(links) = &mut self.links {
            runner.send_to(links);
        }

        let accident = runner.evaluate(self.mission.duration, &mut self.log);
        self.expectations.observe(tick, &runner.evaluator, runner.state_names());
        accident
    }

    /// The combined result of the voyage and the deck. It is `None` while either is unfinished.
    fn result(&self) -> Option<Ending> {
        let at_sea = match &self.voyage_runner {
            Some(runner) => Some(runner.evaluator.result.clone()?),
            None => None,
        };
        let on_deck = match &self.deck_runner {
            Some(runner) => Some(evaluate_deck(&runner.deck, self.tick.time(), self.mission.duration)?),
            None => None,
        };
        at_sea.into_iter().chain(on_deck).reduce(Ending::combine)
    }

    fn update_alarms(&mut self) {
        let causes = (self.voyage_runner.iter().flat_map(VoyageRunner::alarm_causes))
            .chain(self.deck_runner.iter().flat_map(DeckRunner::alarm_causes))
            .chain(self.links.iter().flat_map(OpenLinks::alarm_causes).map(AlarmCause::Link))
            .chain(self.log.files.failing_path().map(|path| AlarmCause::FailingFile(path.into())));
        for line in self.alarms.update(self.tick.time(), causes) {
            self.log.add(self.tick, LogLevel::Alarm, LogTopic::Alarm, line);
        }
    }

    /// Records a snapshot. A mission with a display takes one even if it has no files, because that extends the trails.
    fn record_snapshot(&mut self, pacing: Pacing) {
        if self.log.files.has_files() || pacing.is_watched {
            let snapshot = self.snapshot(pacing.playback);
            self.log.files.add(OutputRecord::State(Box::new(snapshot)));
        }
    }

    /// Moves the clock, own ship and the deck to the next tick, and applies the events that are then due.
    fn advance(&mut self) {
        self.tick = self.tick.after(1);
        if let Some(runner) = &mut self.voyage_runner {
            runner.advance();
        }
        if let Some(runner) = &mut self.deck_runner {
            runner.advance(self.tick, &mut self.log);
        }
        self.apply_due_events();
    }

    /// Disarms the autopilot, checks the expectations, and records the last snapshot.
    pub(super) fn end(&mut self, ending: Ending, pacing: Pacing) {
        if let Some(steering) = self.links.as_mut().and_then(OpenLinks::steering) {
            steering.disarm_with_alarm("the mission has ended".into());
            self.update_alarms();
        }
        let deck_success = self.deck_runner.as_ref().map(|runner| runner.deck.metrics().success_rate);
        let ending = self.expectations.conclude(ending, self.tick, deck_success);
        let Ending { outcome, reason } = &ending;
        let (level, topic) = match outcome {
            Outcome::Success | Outcome::Aborted => (LogLevel::Info, LogTopic::Other),
            _ => (LogLevel::Alarm, LogTopic::Alarm),
        };
        self.log.add(self.tick, level, topic, format!("mission ended: {}: {reason}", outcome.name()));
        self.ending = Some(ending);
        self.final_link_views = self.links.as_ref().map(OpenLinks::closed_view);

        self.record_snapshot(pacing);
        self.log.files.send(pacing.write_wait);
    }

    /// Closes the files and the links, and returns the summary of the run.
    pub fn close(&mut self, pacing: Pacing) -> RunSummary {
        let Ending { outcome, reason } = self.ending.clone().unwrap_or(Ending::new(Outcome::Aborted, ""));
        let files = std::mem::take(&mut self.log.files);
        let log = files.log_path().map(|path| path.display().to_string());
        let mut warnings = self.mission.warnings.clone();
        warnings.append(&mut self.refused_events);
        if let Some(links) = self.links.take() {
            warnings.extend(links.warnings());
        }
        warnings.extend(files.close(pacing.write_wait));
        RunSummary {
            mission: self.mission.name.clone(),
            seed: self.mission.source.seed,
            outcome,
            reason,
            expectations: std::mem::take(&mut self.expectations).into_report(),
            sim_time_s: self.tick.time(),
            tick_ms: (&self.tick_times).into(),
            voyage: self.voyage_runner.as_ref().map(Into::into),
            deck: self.deck_runner.as_ref().map(Into::into),
            log,
            warnings,
        }
    }

    /// Copies out all that a display shows. This also extends the trails.
    pub fn snapshot(&mut self, playback: Playback) -> Snapshot {
        let voyage_timings = self.voyage_runner.iter().flat_map(VoyageRunner::timing_views);
        let deck_timings = self.deck_runner.iter().map(|runner| runner.step_times.view("deck"));
        Snapshot {
            name: self.mission.name.clone(),
            tick: self.tick,
            playback,
            mode: FeedMode::Local,
            ending: self.ending.clone(),
            timings: voyage_timings.chain(deck_timings).chain([self.tick_times.view("tick")]).collect(),
            voyage: self.voyage_runner.as_mut().map(|runner| runner.view(self.ending.is_some())),
            deck: self.deck_runner.as_ref().map(DeckRunner::view),
            alarms: if self.ending.is_none() { self.alarms.view() } else { self.alarms.view_after_ending() },
            log: self.log.recent.to_vec(),
            links: self
                .final_link_views
                .clone()
                .or_else(|| self.links.as_ref().map(OpenLinks::view))
                .unwrap_or_default(),
        }
    }

    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    /// Whether the mission is connected to live sources.
    pub fn is_live(&self) -> bool {
        self.links.is_some() && self.mission.voyage.as_ref().is_some_and(|voyage| voyage.links.is_live())
    }

    /// No tick can run before the mission has an origin, after its end, or while a simulation's plan is overdue.
    pub fn can_tick(&self) -> bool {
        let waits_for_plan =
            !self.is_live() && self.voyage_runner.as_ref().is_some_and(VoyageRunner::is_plan_overdue);
        self.ending.is_none() && !waits_for_plan && !self.awaits_origin()
    }

    /// Whether the mission is live, names no position, and has not received one yet.
    pub fn awaits_origin(&self) -> bool {
        self.mission.voyage.as_ref().is_some_and(|voyage| voyage.awaits_origin)
    }

    /// If the mission awaits its origin and a source has given a position, reloads the mission with that origin.
    pub fn poll_origin(&mut self) -> anyhow::Result<()> {
        if self.awaits_origin()
            && let Some(origin) = self.links.as_mut().and_then(OpenLinks::first_position)
        {
            self.mission.source.extracts.origin = Some(origin);
            self.mission = self.mission.source.load()?;
            self.voyage_runner = VoyageRunner::for_mission(&self.mission)?;
            self.apply_due_events();
        }
        Ok(())
    }

    /// Waits for the plan that has been requested. Returns `None` if there is no planner, or it has died.
    pub async fn receive_plan(&mut self) -> Option<()> {
        self.voyage_runner.as_mut()?.receive_plan().await
    }

    /// Whether a log entry has matched the breakpoint since the last call.
    pub fn take_breakpoint_hit(&mut self) -> bool {
        std::mem::take(&mut self.log.breakpoint_hit)
    }
}
