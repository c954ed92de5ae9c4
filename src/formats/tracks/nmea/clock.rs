//! Combines the clocks in an NMEA log into one timeline.

use std::collections::VecDeque;

use crate::formats::tracks::dates::Timestamp;
use crate::formats::tracks::time::DAY;
use crate::formats::tracks::{TimeBasis, UtcTime};
use crate::geometry::Seconds;

/// GPS counts weeks in ten bits, so an old receiver's date can be behind by this much.
const GPS_WEEK_ROLLOVER: Seconds = 1024.0 * 7.0 * DAY;
/// Two clocks that differ by no more than this are taken to agree. The difference is only a delay.
pub const MAX_LATENESS: Seconds = 10.0;
/// The estimated clock follows the median of this many AIS reports, so that a few wrong clocks have no effect.
const MAX_VOTES: usize = 5;

/// A change of the log's time basis, or a correction of its date.
#[derive(Debug, Clone, Copy)]
pub struct ClockChange {
    pub basis: TimeBasis,
    /// The amount to add to all earlier times.
    pub shift: Seconds,
}

/// The second of the minute that one AIS report gave.
#[derive(Debug)]
struct AisSecond {
    mmsi: u32,
    second: u8,
}

/// The current time of an NMEA stream. It uses the best source available: the line's time stamp, then the
/// sentence's own time, and then an estimate.
#[derive(Debug, Default)]
pub struct LogClock {
    pub now: UtcTime,
    pub basis: TimeBasis,
    /// Whether any date has been corrected for the GPS week rollover.
    pub has_rolled_over: bool,
    /// Whether the current line has a time stamp. A time stamp overrides the time in the sentence.
    line_has_timestamp: bool,
    /// A change that has not yet been reported to the sink.
    pending_change: Option<ClockChange>,
    /// The seconds given by the latest AIS reports, oldest first.
    votes: VecDeque<AisSecond>,
}

impl LogClock {
    pub fn take_change(&mut self) -> Option<ClockChange> {
        self.pending_change.take()
    }

    /// Starts a new line, and sets the clock from its time stamp if it has one.
    pub fn begin_line(&mut self, timestamp: Option<Timestamp>) {
        self.line_has_timestamp = false;
        match timestamp {
            Some(Timestamp::Dated(time)) => self.set(time, TimeBasis::Dated),
            // A logger's own time of day is often local, so a receiver's date and time are better.
            Some(Timestamp::OfDay(_)) if self.basis == TimeBasis::Dated => return,
            Some(Timestamp::OfDay(seconds)) => self.set(self.full_time(seconds), TimeBasis::TimeOfDay),
            None => return,
        }
        self.line_has_timestamp = true;
    }

    /// Returns the full time of a sentence that gives a time of day, and perhaps a date.
    pub fn resolve(&mut self, of_day: Seconds, date: Option<UtcTime>) -> UtcTime {
        let time = date.map_or(self.full_time(of_day), |date| self.corrected(date.after(of_day)));
        let is_overruled = self.line_has_timestamp && (date.is_none() || self.basis == TimeBasis::Dated);
        if is_overruled && time.since(self.now).abs() > MAX_LATENESS { self.now } else { time }
    }

    /// Moves the clock to a time from [`Self::resolve`]. The clock does not go back for a sentence that is only
    /// delayed, and a time stamp on the line takes priority.
    pub fn advance_to(&mut self, time: UtcTime, is_dated: bool) {
        let basis = if is_dated { TimeBasis::Dated } else { TimeBasis::TimeOfDay };
        let step = time.since(self.now);
        // Undated sentences move a dated clock only after the dated sentences have stopped.
        let moves = step.abs() > MAX_LATENESS || (step > 0.0 && basis == self.basis);
        if basis > self.basis || (moves && !self.line_has_timestamp) {
            self.set(time, basis.max(self.basis));
        }
    }

    /// Takes the time from a receiver that has no fix. Its clock still runs, and AIS reports still need the time.
    pub fn advance_without_fix(&mut self, of_day: Seconds) {
        let time = self.now.nearest_with_time_of_day(of_day);
        let is_shortly_after = (0.0..=2.0 * MAX_LATENESS).contains(&time.since(self.now));
        if is_shortly_after && !self.line_has_timestamp && self.basis != TimeBasis::Estimated {
            self.now = time;
        }
    }

    /// Corrects the clock if it is one or two GPS week rollovers behind `time`. `time` is not trusted for anything
    /// else.
    pub fn check_rollover(&mut self, time: UtcTime) {
        if let Some(shift) = rollover_shift(self.now, time).filter(|_| self.basis == TimeBasis::Dated) {
            self.has_rolled_over = true;
            self.now = self.now.after(shift);
            self.pending_change = Some(ClockChange { basis: self.basis, shift });
        }
    }

    /// In a log with no clock, advances the time by the second of the minute that AIS reports carry.
    pub fn estimate_from_ais(&mut self, mmsi: u32, second: Option<u8>) {
        if self.basis != TimeBasis::Estimated {
            return;
        }
        let Some(second) = second else {
            if self.votes.is_empty() {
                self.estimate_from_count();
            }
            return;
        };
        if self.votes.is_empty() {
            self.now = self.now.after((f64::from(second) - self.now.seconds_of_day()).rem_euclid(60.0));
        }
        let is_only_sender = self.votes.iter().all(|vote| vote.mmsi == mmsi);
        if self.votes.len() == MAX_VOTES {
            self.votes.pop_front();
        }
        self.votes.push_back(AisSecond { mmsi, second });
        let ahead = |second: u8| (f64::from(second) - self.now.seconds_of_day()).rem_euclid(60.0);
        let step = if is_only_sender {
            ahead(second)
        } else {
            // Earlier votes are behind the clock, so a vote up to 25 s behind counts as past and not as the next
            // minute.
            let mut steps: Vec<_> =
                self.votes.iter().map(|vote| (ahead(vote.second) + 25.0) % 60.0 - 25.0).collect();
            steps.sort_by(f64::total_cmp);
            steps[steps.len() / 2].max(0.0)
        };
        self.now = self.now.after(step);
    }

    /// In a log with no clock, advances the time by one second for each position, which is the rate of most
    /// receivers.
    pub fn estimate_from_count(&mut self) {
        if self.basis == TimeBasis::Estimated && self.votes.is_empty() {
            self.now = self.now.after(1.0);
        }
    }

    fn full_time(&self, of_day: Seconds) -> UtcTime {
        if self.basis == TimeBasis::Estimated {
            UtcTime::ZERO.after(of_day)
        } else {
            self.now.nearest_with_time_of_day(of_day)
        }
    }

    /// Corrects a receiver's date for the GPS week rollover, and for a wrong day at midnight.
    fn corrected(&mut self, time: UtcTime) -> UtcTime {
        if self.basis != TimeBasis::Dated {
            return time;
        }
        if let Some(shift) = rollover_shift(time, self.now) {
            self.has_rolled_over = true;
            return time.after(shift);
        }
        if !self.line_has_timestamp {
            self.check_rollover(time);
        }
        // Some receivers change the date a moment before or after the time.
        let is_near_midnight = !(MAX_LATENESS..DAY - MAX_LATENESS).contains(&time.seconds_of_day());
        let is_one_day_off = (time.since(self.now).abs() - DAY).abs() < MAX_LATENESS;
        if is_near_midnight && is_one_day_off {
            self.now.nearest_with_time_of_day(time.seconds_of_day())
        } else {
            time
        }
    }

    fn set(&mut self, time: UtcTime, basis: TimeBasis) {
        if basis > self.basis {
            let same_clock = time.nearest_with_time_of_day(self.now.seconds_of_day());
            let keeps_hours = self.basis == TimeBasis::TimeOfDay && !self.line_has_timestamp;
            let shift = if keeps_hours { same_clock } else { time }.since(self.now);
            let unreported = self.pending_change.map_or(0.0, |change| change.shift);
            self.pending_change = Some(ClockChange { basis, shift: unreported + shift });
        }
        self.now = time;
        self.basis = basis;
    }
}

/// The length of one or two GPS week rollovers, if `early` is that long before `late`, to within a day.
fn rollover_shift(early: UtcTime, late: UtcTime) -> Option<Seconds> {
    let gap = late.since(early);
    [GPS_WEEK_ROLLOVER, 2.0 * GPS_WEEK_ROLLOVER].into_iter().find(|shift| (gap - shift).abs() < DAY)
}
