//! One time line from whatever clocks a log has.

use std::collections::VecDeque;

use crate::formats::tracks::dates::Stamp;
use crate::formats::tracks::time::DAY;
use crate::formats::tracks::{Observation, TimeBasis, UtcTime};
use crate::geometry::Seconds;

/// GPS counts weeks in ten bits, so an old receiver's date falls back by this much.
const ROLLOVER: Seconds = 1024.0 * 7.0 * DAY;
/// Clocks that are no further apart than this tell the same time, and one is only late.
pub const LATENESS: Seconds = 10.0;
/// How many AIS reports vote on the second, so that a few ships with wrong clocks do not set the pace.
const VOTERS: usize = 5;

#[derive(Debug, Default)]
pub struct Clock {
    pub now: UtcTime,
    pub basis: TimeBasis,
    /// Whether dates were moved on for the rollover of GPS weeks.
    pub has_rolled_over: bool,
    /// Whether the line being read has a stamp, which then overrules the sentence.
    is_stamped: bool,
    /// News of a better basis or a shift, not yet passed on.
    news: Option<Observation>,
    /// The ships last heard, and the second that each gave.
    votes: VecDeque<(u32, u8)>,
}

impl Clock {
    pub fn take_news(&mut self) -> Option<Observation> {
        self.news.take()
    }

    pub fn begin_line(&mut self, stamp: Option<Stamp>) {
        self.is_stamped = false;
        match stamp {
            Some(Stamp::Dated(time)) => self.set(time, TimeBasis::Dated),
            // A logger's own time of day is often local, so a receiver's date and time are better.
            Some(Stamp::OfDay(_)) if self.basis == TimeBasis::Dated => return,
            Some(Stamp::OfDay(seconds)) => self.set(self.at(seconds), TimeBasis::TimeOfDay),
            None => return,
        }
        self.is_stamped = true;
    }

    /// The time of a sentence that gives this time of day, and perhaps this date.
    pub fn resolve(&mut self, of_day: Seconds, date: Option<UtcTime>) -> UtcTime {
        let time = date.map_or(self.at(of_day), |date| self.mended(date.after(of_day)));
        let is_overruled = self.is_stamped && (date.is_none() || self.basis == TimeBasis::Dated);
        if is_overruled && time.since(self.now).abs() > LATENESS { self.now } else { time }
    }

    /// Moves on to a time from [`Self::resolve`].
    pub fn follow(&mut self, time: UtcTime, is_dated: bool) {
        let basis = if is_dated { TimeBasis::Dated } else { TimeBasis::TimeOfDay };
        let step = time.since(self.now);
        // Undated sentences keep a dated clock going only when the dated ones have stopped.
        let moves = step.abs() > LATENESS || (step > 0.0 && basis == self.basis);
        if basis > self.basis || (moves && !self.is_stamped) {
            self.set(time, basis.max(self.basis));
        }
    }

    /// A receiver that has lost its fix still keeps time, and the traffic must not stand still meanwhile.
    pub fn run_on(&mut self, of_day: Seconds) {
        let time = self.now.nearest_at(of_day);
        let is_next = (0.0..=2.0 * LATENESS).contains(&time.since(self.now));
        if is_next && !self.is_stamped && self.basis != TimeBasis::Estimated {
            self.now = time;
        }
    }

    /// Hears a clock that is trusted only to tell which 1024 weeks these are.
    pub fn witness(&mut self, time: UtcTime) {
        if let Some(shift) = rollovers(self.now, time).filter(|_| self.basis == TimeBasis::Dated) {
            self.has_rolled_over = true;
            self.now = self.now.after(shift);
            self.news = Some(Observation::Clock { basis: self.basis, shift });
        }
    }

    /// With no clock, takes the pace from the second of the minute that AIS reports carry.
    pub fn pace_by_ais(&mut self, mmsi: u32, second: Option<u8>) {
        if self.basis != TimeBasis::Estimated {
            return;
        }
        let Some(second) = second else {
            if self.votes.is_empty() {
                self.pace_by_count();
            }
            return;
        };
        if self.votes.is_empty() {
            self.now = self.now.after((f64::from(second) - self.now.of_day()).rem_euclid(60.0));
        }
        let repeats = self.votes.iter().all(|&(voter, _)| voter == mmsi);
        if self.votes.len() == VOTERS {
            self.votes.pop_front();
        }
        self.votes.push_back((mmsi, second));
        let ahead = |second: u8| (f64::from(second) - self.now.of_day()).rem_euclid(60.0);
        let step = if repeats {
            ahead(second)
        } else {
            // Earlier votes lie behind the clock, so most of the minute counts as the past.
            let mut steps: Vec<_> =
                self.votes.iter().map(|&(_, vote)| (ahead(vote) + 25.0) % 60.0 - 25.0).collect();
            steps.sort_by(f64::total_cmp);
            steps[steps.len() / 2].max(0.0)
        };
        self.now = self.now.after(step);
    }

    /// With no clock, takes positions to come once a second, as most receivers send them.
    pub fn pace_by_count(&mut self) {
        if self.basis == TimeBasis::Estimated && self.votes.is_empty() {
            self.now = self.now.after(1.0);
        }
    }

    fn at(&self, of_day: Seconds) -> UtcTime {
        if self.basis == TimeBasis::Estimated {
            UtcTime::ZERO.after(of_day)
        } else {
            self.now.nearest_at(of_day)
        }
    }

    fn mended(&mut self, time: UtcTime) -> UtcTime {
        if self.basis != TimeBasis::Dated {
            return time;
        }
        if let Some(shift) = rollovers(time, self.now) {
            self.has_rolled_over = true;
            return time.after(shift);
        }
        if !self.is_stamped {
            self.witness(time);
        }
        // Some receivers change the date a moment before or after the time.
        let is_near_midnight = !(LATENESS..DAY - LATENESS).contains(&time.of_day());
        let is_a_day_out = (time.since(self.now).abs() - DAY).abs() < LATENESS;
        if is_near_midnight && is_a_day_out { self.now.nearest_at(time.of_day()) } else { time }
    }

    fn set(&mut self, time: UtcTime, basis: TimeBasis) {
        if basis > self.basis {
            let same_clock = time.nearest_at(self.now.of_day());
            let keeps_hours = self.basis == TimeBasis::TimeOfDay && !self.is_stamped;
            let shift = if keeps_hours { same_clock } else { time }.since(self.now);
            let untold = if let Some(Observation::Clock { shift, .. }) = self.news { shift } else { 0.0 };
            self.news = Some(Observation::Clock { basis, shift: untold + shift });
        }
        (self.now, self.basis) = (time, basis);
    }
}

/// The whole rollovers by which `early` is before `late`, to within a day.
fn rollovers(early: UtcTime, late: UtcTime) -> Option<Seconds> {
    let gap = late.since(early);
    [ROLLOVER, 2.0 * ROLLOVER].into_iter().find(|shift| (gap - shift).abs() < DAY)
}
