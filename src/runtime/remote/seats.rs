//! Which consoles are attached, and which of them has control.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use crate::view::{Command, ControlClaim, ControlRequest, ControlStatus};

pub const MOST_CONSOLES: usize = 16;
/// A console whose link has died can stay attached for hours, and must not keep control for as long.
const CLAIM_GRANTED_AFTER: Duration = Duration::from_secs(15);

#[derive(Debug, Default)]
pub struct ControlArbiter {
    /// Whether each is read-only, by number.
    consoles: BTreeMap<u64, bool>,
    last_number: u64,
    controller: Option<u64>,
    /// The console that asks for control, and when it will have it.
    claim: Option<(u64, Instant)>,
    /// For the mission's log.
    pub notes: Vec<String>,
}

impl ControlArbiter {
    /// The newcomer's number, if there is room. It takes control if nobody has it.
    pub fn join(&mut self, is_read_only: bool) -> Option<u64> {
        if self.consoles.len() >= MOST_CONSOLES {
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

    pub fn leave(&mut self, number: u64) {
        self.consoles.remove(&number);
        self.notes.push(format!("console {number} detached"));
        self.claim.take_if(|(claimant, _)| *claimant == number);
        if self.has_control(number) {
            self.give_to(self.claimant());
        }
    }

    pub fn permits(&self, number: u64, command: Command) -> bool {
        if command.is_for_anyone() { self.may_act(number) } else { self.has_control(number) }
    }

    pub fn has_control(&self, number: u64) -> bool {
        self.controller == Some(number)
    }

    pub fn request(&mut self, number: u64, control: ControlRequest, now: Instant) {
        let has_control = self.has_control(number);
        match control {
            _ if !self.may_act(number) => {}
            ControlRequest::Keep if has_control => self.claim = None,
            ControlRequest::Keep => {}
            ControlRequest::Transfer if has_control => {
                self.give_to(self.claimant().or_else(|| self.next_after(number)))
            }
            ControlRequest::Transfer if self.controller.is_none() => self.give_to(Some(number)),
            ControlRequest::Transfer => _ = self.claim.get_or_insert((number, now + CLAIM_GRANTED_AFTER)),
        }
    }

    /// Grants a claim that has gone unanswered.
    pub fn pass_time(&mut self, now: Instant) {
        if self.claim.is_some_and(|(_, granted_at)| granted_at <= now) {
            self.give_to(self.claimant());
        }
    }

    pub fn seat(&self, number: u64, now: Instant) -> ControlStatus {
        let claim = |(by, granted_at): (u64, Instant)| ControlClaim {
            by,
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

    fn may_act(&self, number: u64) -> bool {
        self.consoles.get(&number) == Some(&false)
    }

    fn claimant(&self) -> Option<u64> {
        self.claim.map(|(claimant, _)| claimant)
    }

    /// The next other console that may act, going round to the first.
    fn next_after(&self, number: u64) -> Option<u64> {
        let in_turn = self.consoles.range(number + 1..).chain(self.consoles.range(..number));
        in_turn.map(|(&other, _)| other).find(|&other| self.may_act(other))
    }

    fn give_to(&mut self, controller: Option<u64>) {
        (self.controller, self.claim) = (controller, None);
        self.notes.extend(controller.map(|number| format!("console {number} has control")));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A read-only console, then three others.
    fn four() -> (ControlArbiter, Instant) {
        let mut seats = ControlArbiter::default();
        for is_read_only in [true, false, false, false] {
            seats.join(is_read_only);
        }
        (seats, Instant::now())
    }

    #[test]
    fn one_commands_and_all_but_the_read_only_acknowledge() {
        let (mut seats, now) = four();
        seats.request(1, ControlRequest::Transfer, now);
        seats.pass_time(now + CLAIM_GRANTED_AFTER);
        let permitted = |command| [1, 2, 3, 4].map(|number| seats.permits(number, command));
        assert_eq!(permitted(Command::Stop), [false, true, false, false]);
        assert_eq!(permitted(Command::Acknowledge), [false, true, true, true]);
    }

    #[test]
    fn control_is_handed_to_the_console_that_asks_or_else_to_the_next() {
        let (mut seats, now) = four();
        seats.request(4, ControlRequest::Transfer, now);
        assert_eq!(seats.seat(2, now).claim, Some(ControlClaim { by: 4, seconds_left: 15 }));
        seats.request(2, ControlRequest::Transfer, now);
        assert_eq!(seats.controller, Some(4));
        seats.request(4, ControlRequest::Transfer, now);
        assert_eq!(seats.controller, Some(2));
    }

    #[test]
    fn a_claim_is_granted_unless_the_controller_refuses_it() {
        for (refuser, controller) in [(2, 2), (4, 3)] {
            let (mut seats, now) = four();
            seats.request(3, ControlRequest::Transfer, now);
            seats.request(refuser, ControlRequest::Keep, now);
            seats.pass_time(now + CLAIM_GRANTED_AFTER / 2);
            assert_eq!(seats.controller, Some(2));
            seats.pass_time(now + CLAIM_GRANTED_AFTER);
            assert_eq!(seats.controller, Some(controller));
        }
    }

    #[test]
    fn control_is_free_once_its_console_has_gone() {
        let (mut seats, now) = four();
        seats.leave(2);
        assert_eq!(seats.controller, None);
        seats.request(4, ControlRequest::Transfer, now);
        assert_eq!(seats.controller, Some(4));
    }
}
