//! What operators, and a mission's own events, tell it to do.

use super::{Pacing, Session};
use crate::links::OpenLinks;
use crate::recording::Record;
use crate::view::directive::{Directive, SimCommand};
use crate::view::{Command, Ending, LogFilter, LogTopic, OperatorRequest, Outcome};

impl Session {
    pub fn obey(&mut self, command: Command, pacing: Pacing) {
        self.journal.files.add(Record::Command(self.tick, command));
        match command {
            Command::Stop => {
                return self.end(Ending::new(Outcome::Aborted, "stopped by the operator"), pacing);
            }
            Command::Arm | Command::Disarm => self.switch_autopilot(command == Command::Arm),
            Command::Acknowledge => self.acknowledge(),
            Command::TogglePause | Command::Step | Command::Faster | Command::Slower => {}
        }
        self.journal.files.send(pacing.write_wait);
    }

    pub fn decree(&mut self, edict: OperatorRequest, pacing: Pacing) {
        let outcome = match edict {
            OperatorRequest::Direct(text) => match text.parse() {
                Ok(directive) => self.direct(directive, true),
                Err(misuse) => Err(format!("refused: {text}: {misuse}")),
            },
            OperatorRequest::Break(sieve) => self.set_breakpoint(sieve),
            OperatorRequest::Save(path) => self.save(&path),
        };
        if let Err(refusal) = outcome {
            self.journal.refuse(self.tick, refusal);
        }
        self.journal.files.send(pacing.write_wait);
    }

    pub fn note(&mut self, note: String, pacing: Pacing) {
        self.journal.note(self.tick, note);
        self.journal.files.send(pacing.write_wait);
    }

    /// The events that are due come before anything that an operator does at the same tick.
    pub(super) fn follow_script(&mut self) {
        while !self.awaits_origin()
            && let Some((directive, is_operators)) = self.script.next_due(self.tick)
        {
            if let Err(refusal) = self.direct(directive, is_operators) {
                self.refusals.push(format!("at {} s, {refusal}", self.tick.time()));
                self.journal.refuse(self.tick, refusal);
            }
        }
    }

    /// The error is a line for the log, here and below.
    fn direct(&mut self, directive: Directive, is_operators: bool) -> Result<(), String> {
        let Directive { text, command: deed } = &directive;
        let outcome = match (deed, self.awaits_origin(), &mut self.sailing, &mut self.deck_work) {
            (_, true, ..) => Err("the mission has yet to hear a position".into()),
            (SimCommand::Deck(deed), .., Some(work)) => work.direct(deed),
            (SimCommand::Deck(_), ..) => Err("the mission has no deck".into()),
            (deed, _, Some(sailing), _) => sailing.direct(deed, text),
            (_, _, None, _) => Err("the mission is only a deck".into()),
        };
        outcome.map_err(|cause| format!("refused: {text}: {cause}"))?;
        self.journal.note(self.tick, format!("{}: {text}", if is_operators { "operator" } else { "event" }));
        if is_operators {
            self.journal.files.add(Record::Directive(self.tick, text.clone()));
            self.script.keep(self.tick, directive);
            self.examiner.expect(self.mission.expectations.directed.clone());
        }
        Ok(())
    }

    fn set_breakpoint(&mut self, sieve: Option<LogFilter>) -> Result<(), String> {
        if self.is_live() {
            return Err("refused: a live mission cannot pause".into());
        }
        let words = |sieve: &LogFilter| format!("{} {}", sieve.topic.map_or("", LogTopic::name), sieve.words);
        let sought = sieve.as_ref().map_or("nothing".into(), words);
        self.journal.note(self.tick, format!("break on: {}", sought.trim()));
        self.journal.breakpoint = sieve;
        Ok(())
    }

    fn save(&mut self, path: &str) -> Result<(), String> {
        let count = self.script.save(&self.mission, path).map_err(|error| format!("not saved: {error:#}"))?;
        self.journal.note(self.tick, format!("saved {path}; commands kept: {count}"));
        Ok(())
    }

    fn acknowledge(&mut self) {
        if let Some(steering) = self.links.as_mut().and_then(OpenLinks::steering) {
            steering.disarmed_by = None;
        }
        for line in self.alarms.acknowledge() {
            self.journal.note(self.tick, line);
        }
    }

    fn switch_autopilot(&mut self, is_wanted: bool) {
        let Some(steering) = self.links.as_mut().and_then(OpenLinks::steering) else { return };
        match (steering.is_armed, is_wanted) {
            (false, true) => match steering.arm() {
                Ok(()) => self.journal.note(self.tick, "autopilot armed".into()),
                Err(obstacle) => self.journal.refuse(self.tick, format!("autopilot not armed: {obstacle}")),
            },
            (true, false) => {
                steering.is_armed = false;
                self.journal.note(self.tick, "autopilot disarmed by the operator".into());
            }
            _ => {}
        }
    }
}
