//! Decides when the next tick is due by the wall clock. Nothing here can change what happens in a tick.

use std::ops::RangeInclusive;
use std::time::Duration;

use tokio::time::Instant;

use crate::session::{Pacing, WriteWait};
use crate::tick::Tick;
use crate::view::{Playback, SessionCommand, faster, slower};

/// The playback speeds that are accepted, in mission seconds per second.
pub const SPEED_RANGE: RangeInclusive<f64> = 0.01..=100_000.0;
/// If the mission falls further behind the wall clock than this, it does not try to catch up.
const MAX_LAG: Duration = Duration::from_millis(500);

/// The playback speed and pause state of a run, and the time of its next tick.
pub struct Pacer {
    /// Mission seconds per second. `None` means as fast as possible.
    speed: Option<f64>,
    paused: bool,
    /// The ticks still to run for the step key, while paused.
    step_ticks: u64,
    /// The ticks still to run as fast as possible, whatever the speed, to reach a take-over.
    fast_forward_ticks: u64,
    /// A live mission must keep to real time, so it ignores commands to pause or to change speed.
    is_live: bool,
    due: Instant,
}

impl Pacer {
    pub fn new(speed: Option<f64>, fast_forward_until: Tick, is_live: bool) -> Self {
        Self {
            speed,
            paused: false,
            step_ticks: 0,
            fast_forward_ticks: fast_forward_until.0,
            is_live,
            due: Instant::now(),
        }
    }

    pub fn playback(&self) -> Playback {
        Playback { paused: self.paused, speed: self.speed.filter(|_| self.fast_forward_ticks == 0) }
    }

    /// Whether a display may be showing the mission. A mission with no set speed has no display.
    pub fn is_watched(&self) -> bool {
        self.speed.is_some()
    }

    pub fn pacing(&self) -> Pacing {
        Pacing { playback: self.playback(), is_watched: self.is_watched(), write_wait: self.write_wait() }
    }

    fn write_wait(&self) -> WriteWait {
        match self.playback().speed {
            _ if self.is_live => WriteWait::None,
            None => WriteWait::Endless,
            Some(speed) if speed > 1.0 => WriteWait::Brief,
            Some(_) => WriteWait::None,
        }
    }

    /// When to run ticks again, or `None` while paused. At a set speed, this is not before `frame_ends`.
    pub fn next_tick(&self, frame_ends: Instant) -> Option<Instant> {
        let due = match (self.step_ticks, self.paused) {
            (0, true) => return None,
            (0, false) => self.due,
            _ => Instant::now(),
        };
        Some(if self.playback().speed.is_some() { due.max(frame_ends) } else { Instant::now() })
    }

    /// Returns whether a tick is due, and if so counts it as run.
    pub fn take_tick(&mut self) -> bool {
        let is_due = match self.playback().speed {
            _ if self.paused => self.take_step_tick(),
            Some(speed) => self.take_timed_tick(speed),
            None => {
                self.due = Instant::now();
                true
            }
        };
        self.fast_forward_ticks = self.fast_forward_ticks.saturating_sub(is_due.into());
        is_due
    }

    pub fn pause(&mut self) {
        self.paused = true;
        self.step_ticks = 0;
    }

    /// Applies a command to pause, step or change speed, and ignores any other.
    pub fn handle_command(&mut self, command: SessionCommand) {
        match command {
            _ if self.is_live => return,
            SessionCommand::TogglePause => {
                self.paused = !self.paused;
                self.step_ticks = 0;
            }
            SessionCommand::Step => {
                self.paused = true;
                self.step_ticks += Tick::PER_SECOND;
            }
            SessionCommand::Faster => self.speed = self.speed.map(faster),
            SessionCommand::Slower => self.speed = self.speed.map(slower),
            _ => return,
        }
        self.due = Instant::now();
    }

    fn take_step_tick(&mut self) -> bool {
        let is_due = self.step_ticks > 0;
        self.step_ticks = self.step_ticks.saturating_sub(1);
        is_due
    }

    fn take_timed_tick(&mut self, speed: f64) -> bool {
        let now = Instant::now();
        if self.due > now {
            return false;
        }
        if now - self.due > MAX_LAG {
            self.due = now;
        }
        self.due += Duration::from_secs_f64(Tick::LENGTH / speed);
        true
    }
}
