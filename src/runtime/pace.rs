//! When the next tick is due. Nothing here can change what happens in a tick.

use std::ops::RangeInclusive;
use std::time::Duration;

use tokio::time::Instant;

use super::{Command, Playback};
use crate::engine::Tick;

pub const SPEEDS: RangeInclusive<f64> = 0.01..=100_000.0;
/// The speeds that the keys step through.
const NOTCHES: [f64; 13] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 125.0, 250.0, 1000.0];
/// After a longer hold-up than this, the mission carries on from where it is and does not race to catch up.
const MAX_ARREARS: Duration = Duration::from_millis(500);

pub struct Pace {
    /// `None` is as fast as possible.
    speed: Option<f64>,
    paused: bool,
    /// Ticks still to be taken for the step key.
    steps: u64,
    due: Instant,
}

impl Pace {
    pub fn new(speed: Option<f64>) -> Self {
        Self { speed, paused: false, steps: 0, due: Instant::now() }
    }

    pub fn playback(&self) -> Playback {
        Playback { paused: self.paused, speed: self.speed.unwrap_or(f64::INFINITY) }
    }

    /// A mission that runs flat out has no display to keep up with.
    pub fn is_watched(&self) -> bool {
        self.speed.is_some()
    }

    pub fn next_tick(&self) -> Option<Instant> {
        if self.steps > 0 { Some(Instant::now()) } else { (!self.paused).then_some(self.due) }
    }

    /// Whether a tick is due, counting it as taken if so.
    pub fn take_tick(&mut self) -> bool {
        if self.paused {
            return self.steps.checked_sub(1).map(|left| self.steps = left).is_some();
        }
        let Some(speed) = self.speed else { return true };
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

    pub fn obey(&mut self, command: Command) {
        match command {
            Command::TogglePause => (self.paused, self.steps) = (!self.paused, 0),
            Command::Step => (self.paused, self.steps) = (true, self.steps + Tick::PER_SECOND),
            Command::Faster => {
                self.speed =
                    self.speed.map(|speed| NOTCHES.into_iter().find(|&notch| notch > speed).unwrap_or(speed))
            }
            Command::Slower => {
                self.speed =
                    self.speed.map(|speed| NOTCHES.into_iter().rfind(|&notch| notch < speed).unwrap_or(speed))
            }
            Command::Acknowledge | Command::Stop => {}
        }
        self.due = Instant::now();
    }
}
