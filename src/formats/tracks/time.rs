//! Times in a track file, and how completely the file gives them.

use std::fmt;

use chrono::{DateTime, NaiveDate, NaiveTime, SecondsFormat, Utc};

use crate::geometry::Seconds;

pub const DAY: Seconds = 86_400.0;

/// A UTC time, to the millisecond. A log without dates begins on the day of [`UtcTime::ZERO`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct UtcTime {
    unix_ms: i64,
}

/// The kind of time that a log gives, ordered from the least complete to the most.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum TimeBasis {
    /// The log has no clock, so its times are estimated.
    #[default]
    Estimated,
    /// The log gives seconds from its start.
    Elapsed,
    /// The log gives the time of day but no date.
    TimeOfDay,
    /// The log gives the date and the time.
    Dated,
}

impl UtcTime {
    /// Midnight at the start of 1 January 1970.
    pub const ZERO: Self = Self { unix_ms: 0 };

    /// The start of a day. Returns `None` for an invalid date, or a year outside 1900 to 2199.
    pub(super) fn midnight(year: u32, month: u32, day: u32) -> Option<Self> {
        let date = NaiveDate::from_ymd_opt(year.try_into().ok()?, month, day)?;
        let unix_ms = date.and_time(NaiveTime::MIN).and_utc().timestamp_millis();
        (1900..2200).contains(&year).then_some(Self { unix_ms })
    }

    pub fn from_datetime(utc: DateTime<Utc>) -> Self {
        Self { unix_ms: utc.timestamp_millis() }
    }

    pub fn after(self, seconds: Seconds) -> Self {
        // This avoids `round`, which is a slow library call on many processors.
        let milliseconds = (seconds * 1e3 + 0.5_f64.copysign(seconds)) as i64;
        Self { unix_ms: self.unix_ms.saturating_add(milliseconds) }
    }

    pub fn since(self, earlier: Self) -> Seconds {
        self.unix_ms.saturating_sub(earlier.unix_ms) as f64 / 1e3
    }

    pub fn to_datetime(self) -> DateTime<Utc> {
        DateTime::from_timestamp_millis(self.unix_ms).unwrap_or_default()
    }

    /// The seconds since midnight.
    pub(super) fn seconds_of_day(self) -> Seconds {
        self.unix_ms.rem_euclid(DAY as i64 * 1000) as f64 / 1e3
    }

    /// The nearest time that has the time of day `of_day`. It may be on the day before or after.
    pub(super) fn nearest_with_time_of_day(self, of_day: Seconds) -> Self {
        self.after((of_day - self.seconds_of_day() + DAY / 2.0).rem_euclid(DAY) - DAY / 2.0)
    }

    /// Formats as much of this time as a log with `basis` gives, in whole seconds.
    pub fn label(self, basis: TimeBasis) -> Option<String> {
        match basis {
            TimeBasis::Dated => Some(self.to_string()),
            TimeBasis::TimeOfDay => {
                let seconds = self.seconds_of_day() as u32;
                Some(format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60))
            }
            TimeBasis::Elapsed | TimeBasis::Estimated => None,
        }
    }
}

impl fmt::Display for UtcTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_datetime().to_rfc3339_opts(SecondsFormat::Secs, true))
    }
}

/// Converts a clock time to seconds since midnight. A leap second is allowed.
pub fn time_of_day(hour: u32, minute: u32, second: f64) -> Option<Seconds> {
    (hour < 24 && minute < 60 && (0.0..61.0).contains(&second))
        .then(|| f64::from(hour * 3600 + minute * 60) + second)
}

/// Expands a two-digit year to one from 1980 to 2079, because no satellite fix is older than 1980.
pub fn full_year(year: u32) -> u32 {
    match year {
        0..80 => year + 2000,
        80..100 => year + 1900,
        _ => year,
    }
}
