//! Applies the operator's commands to a session. The mission's scheduled events take the same path.

use super::script::Issuer;
use super::{Pacing, Session};
use crate::links::OpenLinks;
use crate::recording::OutputRecord;
use crate::view::directive::{Directive, SimCommand};
use crate::view::{Ending, LogFilter, LogTopic, OperatorRequest, Outcome, SessionCommand};

/// The line for the log that says why a request was not carried out.
type RefusalLine = String;

impl Session {
    /// Handles a command that was given by a key, such as stop, acknowledge or arm.
    pub fn handle_command(&mut self, command: SessionCommand, pacing: Pacing) {
        self.log.files.add(OutputRecord::Command(self.tick, command));
        match command {
            SessionCommand::Stop => {
                self.end(Ending::new(Outcome::Aborted, "stopped by the operator"), pacing);
                return;
            }
            SessionCommand::Arm => self.arm_autopilot(),
            SessionCommand::Disarm => self.disarm_autopilot(),
            SessionCommand::Acknowledge => self.acknowledge_alarms(),
            // The runtime handles these. They are only recorded here.
            SessionCommand::TogglePause
            | SessionCommand::Step
            | SessionCommand::Faster
            | SessionCommand::Slower => {}
        }
        self.log.files.send(pacing.write_wait);
    }

    /// Handles a request from the console's command line. A refusal is logged as a warning.
    pub fn handle_request(&mut self, request: OperatorRequest, pacing: Pacing) {
        let result = match request {
            OperatorRequest::Directive(text) => match text.parse() {
                Ok(directive) => self.apply_directive(directive, Issuer::Operator),
                Err(syntax_error) => Err(format!("refused: {text}: {syntax_error}")),
            },
            OperatorRequest::Breakpoint(filter) => self.set_breakpoint(filter),
            OperatorRequest::Save(path) => self.save(&path),
        };
        if let Err(refusal) = result {
            self.log.refusal(self.tick, refusal);
        }
        self.log.files.send(pacing.write_wait);
    }

    /// Logs a note about the operators, such as which console has control.
    pub fn log_note(&mut self, note: String, pacing: Pacing) {
        self.log.action(self.tick, note);
        self.log.files.send(pacing.write_wait);
    }

    /// Applies the scheduled events that are due. They come before any operator's command at the same tick.
    pub(super) fn apply_due_events(&mut self) {
        while !self.awaits_origin()
            && let Some((directive, issuer)) = self.script.next_due(self.tick)
        {
            if let Err(refusal) = self.apply_directive(directive, issuer) {
                self.refused_events.push(format!("at {} s, {refusal}", self.tick.time()));
                self.log.refusal(self.tick, refusal);
            }
        }
    }

    /// Passes a directive to the deck or the voyage, and logs it. If an operator gave it, it is also recorded and
    /// kept for `save`.
    fn apply_directive(&mut self, directive: Directive, issuer: Issuer) -> Result<(), RefusalLine> {
        let Directive { text, command } = &directive;
        let result = if self.awaits_origin() {
            Err("the mission has not received a position yet".into())
        } else if let SimCommand::Deck(command) = command {
            match &mut self.deck_runner {
                Some(runner) => runner.apply_command(command),
                None => Err("the mission has no deck".into()),
            }
        } else {
            match &mut self.voyage_runner {
                Some(runner) => runner.apply_command(command, text),
                None => Err("the mission is only a deck".into()),
            }
        };
        result.map_err(|reason| format!("refused: {text}: {reason}"))?;
        match issuer {
            Issuer::MissionFile => self.log.action(self.tick, format!("event: {text}")),
            Issuer::Operator => {
                self.log.action(self.tick, format!("operator: {text}"));
                self.log.files.add(OutputRecord::Directive(self.tick, text.clone()));
                self.script.keep_for_saving(self.tick, directive);
                self.expectations.replace(self.mission.expectations.after_command.clone());
            }
        }
        Ok(())
    }

    fn set_breakpoint(&mut self, filter: Option<LogFilter>) -> Result<(), RefusalLine> {
        if self.is_live() {
            return Err("refused: a live mission cannot pause".into());
        }
        let description = match &filter {
            Some(filter) => format!("{} {}", filter.topic.map_or("", LogTopic::name), filter.words),
            None => "nothing".into(),
        };
        self.log.action(self.tick, format!("break on: {}", description.trim()));
        self.log.breakpoint = filter;
        Ok(())
    }

    fn save(&mut self, path: &str) -> Result<(), RefusalLine> {
        let count = self.script.save(&self.mission, path).map_err(|error| format!("not saved: {error:#}"))?;
        self.log.action(self.tick, format!("saved {path}; commands kept: {count}"));
        Ok(())
    }

    fn acknowledge_alarms(&mut self) {
        if let Some(steering) = self.links.as_mut().and_then(OpenLinks::steering) {
            steering.disarm_reason = None;
        }
        for line in self.alarms.acknowledge() {
            self.log.action(self.tick, line);
        }
    }

    fn arm_autopilot(&mut self) {
        if let Some(steering) = self.links.as_mut().and_then(OpenLinks::steering)
            && !steering.is_armed
        {
            match steering.arm() {
                Ok(()) => self.log.action(self.tick, "autopilot armed".into()),
                Err(reason) => self.log.refusal(self.tick, format!("autopilot not armed: {reason}")),
            }
        }
    }

    fn disarm_autopilot(&mut self) {
        if let Some(steering) = self.links.as_mut().and_then(OpenLinks::steering)
            && steering.is_armed
        {
            steering.is_armed = false;
            self.log.action(self.tick, "autopilot disarmed by the operator".into());
        }
    }
}
