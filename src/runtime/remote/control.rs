//! Which consoles are attached, and which of them has control.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use crate::view::{ControlClaim, ControlRequest, ControlStatus, SessionCommand};

pub const MAX_CONSOLES: usize = 16;
/// A request for control is granted if it is not refused within this time. A console whose link has died can
/// stay attached for hours, and must not keep control for so long.
const CLAIM_TIMEOUT: Duration = Duration::from_secs(15);

/// Decides which one of the attached consoles may command the mission. Consoles are identified by number.
#[derive(Debug, Default)]
pub struct ControlArbiter {
    /// For each console's number, whether that console is read-only.
    consoles: BTreeMap<u64, bool>,
    last_number: u64,
    controller: Option<u64>,
    claim: Option<PendingClaim>,
    /// Lines for the mission's log. The server takes them after each change.
    pub notes: Vec<String>,
}

/// A console's request for control, which the controller has not answered yet.
#[derive(Debug, Clone, Copy)]
struct PendingClaim {
    claimant: u64,
    /// When the claimant gets control if there is no answer.
    granted_at: Instant,
}

impl ControlArbiter {
    /// Adds a console and returns its number, or `None` if there are too many. The console takes control if
    /// it is not read-only and no other has control.
    pub fn join(&mut self, is_read_only: bool) -> Option<u64> {
        if self.consoles.len() >= MAX_CONSOLES {
            return None;
        }
        self.last_number += 1;
        let number = self.last_number;
        self.consoles.insert(number, is_read_only);
        self.notes
            .push(format!("console {number} attached{}", if is_read_only { ", read-only" } else { "" }));
        if !is_read_only && self.controller.is_none() {
            self.give_to(Some(number));
        }
        Some(number)
    }

    /// Removes a console. If it had control, control passes to the claimant, or to nobody.
    pub fn leave(&mut self, number: u64) {
        self.consoles.remove(&number);
        self.notes.push(format!("console {number} detached"));
        self.claim.take_if(|claim| claim.claimant == number);
        if self.has_control(number) {
            self.give_to(self.claimant());
        }
    }

    pub fn permits(&self, number: u64, command: SessionCommand) -> bool {
        if command.is_allowed_without_control() { self.may_act(number) } else { self.has_control(number) }
    }

    pub fn has_control(&self, number: u64) -> bool {
        self.controller == Some(number)
    }

    pub fn handle_request(&mut self, number: u64, request: ControlRequest, now: Instant) {
        let has_control = self.has_control(number);
        match request {
            _ if !self.may_act(number) => {}
            ControlRequest::Keep if has_control => self.claim = None,
            ControlRequest::Keep => {}
            ControlRequest::Transfer if has_control => {
                self.give_to(self.claimant().or_else(|| self.next_after(number)))
            }
            ControlRequest::Transfer if self.controller.is_none() => self.give_to(Some(number)),
            ControlRequest::Transfer => {
                self.claim.get_or_insert(PendingClaim { claimant: number, granted_at: now + CLAIM_TIMEOUT });
            }
        }
    }

    /// Grants a claim that has not been answered in time.
    pub fn grant_overdue_claim(&mut self, now: Instant) {
        if self.claim.is_some_and(|claim| claim.granted_at <= now) {
            self.give_to(self.claimant());
        }
    }

    /// The state of control, as the console `number` shows it.
    pub fn status(&self, number: u64, now: Instant) -> ControlStatus {
        let claim = |PendingClaim { claimant, granted_at }| ControlClaim {
            by: claimant,
            seconds_left: granted_at.saturating_duration_since(now).as_secs_f64().ceil() as u64,
        };
        ControlStatus {
            number,
            is_read_only: !self.may_act(number),
            consoles: self.consoles.len(),
            controller: self.controller,
            claim: self.claim.map(claim),
        }
    }

    /// Whether the console is attached and is not read-only.
    fn may_act(&self, number: u64) -> bool {
        self.consoles.get(&number) == Some(&false)
    }

    fn claimant(&self) -> Option<u64> {
        self.claim.map(|claim| claim.claimant)
    }

    /// The next console after `number` that is not read-only, wrapping round to the first.
    fn next_after(&self, number: u64) -> Option<u64> {
        let in_turn = self.consoles.range(number + 1..).chain(self.consoles.range(..number));
        in_turn.map(|(&other, _)| other).find(|&other| self.may_act(other))
    }

    fn give_to(&mut self, controller: Option<u64>) {
        self.controller = controller;
        self.claim = None;
        if let Some(number) = controller {
            self.notes.push(format!("console {number} has control"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An arbiter with four consoles. Console 1 is read-only, and console 2 has control.
    fn four_consoles() -> (ControlArbiter, Instant) {
        let mut arbiter = ControlArbiter::default();
        for is_read_only in [true, false, false, false] {
            arbiter.join(is_read_only);
        }
        (arbiter, Instant::now())
    }

    #[test]
    fn only_the_controller_commands_but_any_console_that_is_not_read_only_acknowledges() {
        let (mut arbiter, now) = four_consoles();
        arbiter.handle_request(1, ControlRequest::Transfer, now);
        arbiter.grant_overdue_claim(now + CLAIM_TIMEOUT);
        let permitted = |command| [1, 2, 3, 4].map(|number| arbiter.permits(number, command));
        assert_eq!(permitted(SessionCommand::Stop), [false, true, false, false]);
        assert_eq!(permitted(SessionCommand::Acknowledge), [false, true, true, true]);
    }

    #[test]
    fn control_is_handed_to_the_console_that_asks_or_else_to_the_next() {
        let (mut arbiter, now) = four_consoles();
        arbiter.handle_request(4, ControlRequest::Transfer, now);
        assert_eq!(arbiter.status(2, now).claim, Some(ControlClaim { by: 4, seconds_left: 15 }));
        arbiter.handle_request(2, ControlRequest::Transfer, now);
        assert_eq!(arbiter.controller, Some(4));
        arbiter.handle_request(4, ControlRequest::Transfer, now);
        assert_eq!(arbiter.controller, Some(2));
    }

    #[test]
    fn a_claim_is_granted_unless_the_controller_refuses_it() {
        for (refuser, controller) in [(2, 2), (4, 3)] {
            let (mut arbiter, now) = four_consoles();
            arbiter.handle_request(3, ControlRequest::Transfer, now);
            arbiter.handle_request(refuser, ControlRequest::Keep, now);
            arbiter.grant_overdue_claim(now + CLAIM_TIMEOUT / 2);
            assert_eq!(arbiter.controller, Some(2));
            arbiter.grant_overdue_claim(now + CLAIM_TIMEOUT);
            assert_eq!(arbiter.controller, Some(controller));
        }
    }

    #[test]
    fn control_is_free_once_its_console_has_gone() {
        let (mut arbiter, now) = four_consoles();
        arbiter.leave(2);
        assert_eq!(arbiter.controller, None);
        arbiter.handle_request(4, ControlRequest::Transfer, now);
        assert_eq!(arbiter.controller, Some(4));
    }
}
