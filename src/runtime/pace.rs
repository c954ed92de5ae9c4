//! When the next tick is due. Nothing here can change what happens in a tick.

use std::ops::RangeInclusive;
use std::time::Duration;

use tokio::time::Instant;

use crate::session::{Pacing, WriteWait};
use crate::tick::Tick;
use crate::view::{Command, Playback, faster, slower};

pub const SPEEDS: RangeInclusive<f64> = 0.01..=100_000.0;
/// After a longer hold-up than this, the mission carries on from where it is and does not race to catch up.
const MAX_ARREARS: Duration = Duration::from_millis(500);

pub struct Pace {
    /// `None` is as fast as possible.
    speed: Option<f64>,
    paused: bool,
    /// Ticks still to be taken for the step key.
    steps: u64,
    /// Ticks still to be taken as fast as possible, whatever the speed.
    rush: u64,
    /// It keeps up with the world outside, whatever it is told.
    is_live: bool,
    due: Instant,
}

impl Pace {
    pub fn new(speed: Option<f64>, rush_until: Tick, is_live: bool) -> Self {
        Self { speed, paused: false, steps: 0, rush: rush_until.0, is_live, due: Instant::now() }
    }

    pub fn playback(&self) -> Playback {
        Playback { paused: self.paused, speed: self.speed.filter(|_| self.rush == 0) }
    }

    /// A mission that runs flat out throughout has no display to keep up with.
    pub fn is_watched(&self) -> bool {
        self.speed.is_some()
    }

    pub fn pacing(&self) -> Pacing {
        Pacing { playback: self.playback(), is_watched: self.is_watched(), write_wait: self.patience() }
    }

    fn patience(&self) -> WriteWait {
        match self.playback().speed {
            _ if self.is_live => WriteWait::None,
            None => WriteWait::Endless,
            Some(speed) if speed > 1.0 => WriteWait::Brief,
            Some(_) => WriteWait::None,
        }
    }

    /// When to take ticks again: if they are timed, not before `frame_ends`.
    pub fn next_tick(&self, frame_ends: Instant) -> Option<Instant> {
        let due = match (self.steps, self.paused) {
            (0, true) => return None,
            (0, false) => self.due,
            _ => Instant::now(),
        };
        Some(if self.playback().speed.is_some() { due.max(frame_ends) } else { Instant::now() })
    }

    /// Whether a tick is due, counting it as taken if so.
    pub fn take_tick(&mut self) -> bool {
        let is_due = match self.playback().speed {
            _ if self.paused => self.steps.checked_sub(1).map(|left| self.steps = left).is_some(),
            Some(speed) => self.take_timed_tick(speed),
            None => {
                self.due = Instant::now();
                true
            }
        };
        self.rush = self.rush.saturating_sub(is_due.into());
        is_due
    }

    pub fn pause(&mut self) {
        (self.paused, self.steps) = (true, 0);
    }

    pub fn obey(&mut self, command: Command) {
        match command {
            _ if self.is_live => return,
            Command::TogglePause => (self.paused, self.steps) = (!self.paused, 0),
            Command::Step => (self.paused, self.steps) = (true, self.steps + Tick::PER_SECOND),
            Command::Faster => self.speed = self.speed.map(faster),
            Command::Slower => self.speed = self.speed.map(slower),
            _ => return,
        }
        self.due = Instant::now();
    }

    fn take_timed_tick(&mut self, speed: f64) -> bool {
        let now = Instant::now();
        if self.due > now {
            return false;
        }
        if now - self.due > MAX_ARREARS {
            self.due = now;
        }
        self.due += Duration::from_secs_f64(Tick::LENGTH / speed);
        true
    }
}
