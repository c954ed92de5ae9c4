//! Parses dates and times in the many forms that people and programs write.

use std::str::FromStr;

use super::time::{UtcTime, full_year, time_of_day};
use crate::geometry::Seconds;

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
/// The accepted Unix times, from 2001 to 2100. A smaller number may be an MMSI.
const UNIX_SECONDS: std::ops::Range<f64> = 1e9..4.1e9;

/// The order of day, month and year in a date such as 01/02/03.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

impl DateOrder {
    pub const NAMES: [(&str, Self); 3] = [("dmy", Self::Dmy), ("mdy", Self::Mdy), ("ymd", Self::Ymd)];
}

impl FromStr for DateOrder {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let named = Self::NAMES.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        named.map(|(_, order)| order).ok_or("expected dmy, mdy or ymd")
    }
}

impl FromStr for UtcTime {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut dates = DateParser::new(None);
        match dates.read(text, 0) {
            Some(Timestamp::Dated(time)) if dates.guess.is_none() => Ok(time),
            _ => Err("expected a date and time such as 2024-06-15T12:00:00"),
        }
    }
}

/// A time as a file gives it, with or without a date.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Timestamp {
    Dated(UtcTime),
    /// The seconds since midnight UTC.
    OfDay(Seconds),
}

/// An ambiguous date that was read day first, because the file's date order was not yet known.
#[derive(Debug, Clone, PartialEq)]
pub struct DateGuess {
    pub line: u64,
    pub date: String,
}

/// Parses the times of one file. It learns the date order from the first date that can be read in only one way.
#[derive(Debug, Clone, Default)]
pub struct DateParser {
    pub order: Option<DateOrder>,
    /// The first guess, if any was made before the order was known.
    pub guess: Option<DateGuess>,
}

impl DateParser {
    pub fn new(order: Option<DateOrder>) -> Self {
        Self { order, guess: None }
    }

    /// Parses a date, a time or both. A time without a zone is UTC. `line` is recorded if the date order is guessed.
    pub fn read(&mut self, text: &str, line: u64) -> Option<Timestamp> {
        let text = text.trim();
        let Some(colon) = text.bytes().position(|byte| byte == b':') else {
            return self.read_without_colon(text, line);
        };
        let before = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
        let (of_day, rest) = clock_time(&text[before.len()..])?;
        let (offset, after) = zone_offset(rest);
        let midnight = match (before.trim_end_matches(['T', 't', ' ']), after.trim()) {
            ("", "") => return Some(Timestamp::OfDay(UtcTime::ZERO.after(of_day - offset).seconds_of_day())),
            (date, "") | ("", date) => self.date(date, line)?,
            // C's `ctime` puts the year after the time. Any other word there would be an unknown time zone.
            (date, year) if year.len() == 4 && parse_digits(year).is_some() => {
                self.date(&format!("{date} {year}"), line)?
            }
            _ => return None,
        };
        Some(Timestamp::Dated(midnight.after(of_day - offset)))
    }

    fn read_without_colon(&mut self, text: &str, line: u64) -> Option<Timestamp> {
        let plain = text.trim_end_matches(['Z', 'z']);
        let (date, time) = match plain.rsplit_once(['T', 't', ' ', '_', '-']) {
            Some(parts) => parts,
            None if plain.len() == 14 && parse_digits(plain.get(..8)?).is_some() => plain.split_at(8),
            None => ("", ""),
        };
        let of_day = match time.split('.').collect::<Vec<_>>()[..] {
            [hour, minute, second] => clock_time(&format!("{hour}:{minute}:{second}")).map(|(time, _)| time),
            _ => compact_time(time),
        };
        let time = match of_day {
            Some(of_day) => self.date(date, line)?.after(of_day),
            // A spreadsheet leaves out the time at midnight.
            None => unix_time(text).or_else(|| self.date(text, line))?,
        };
        Some(Timestamp::Dated(time))
    }

    /// Parses a date, and returns its midnight.
    fn date(&mut self, text: &str, line: u64) -> Option<UtcTime> {
        let mut numbers = text.as_bytes().split(|byte| !byte.is_ascii_digit()).filter(|run| !run.is_empty());
        match [numbers.next()?, numbers.next().unwrap_or_default(), numbers.next().unwrap_or_default()] {
            _ if numbers.next().is_some() => None,
            [all, [], []] if all.len() == 8 && text.len() == 8 => UtcTime::midnight(
                digits_value(&all[..4])?,
                digits_value(&all[4..6])?,
                digits_value(&all[6..])?,
            ),
            [first, second, []] => {
                let (day, year) = if first.len() == 4 { (second, first) } else { (first, second) };
                UtcTime::midnight(full_year(digits_value(year)?), month_named(text)?, digits_value(day)?)
            }
            // A numeric date may have letters only before it, for the name of the weekday.
            _ if text
                .bytes()
                .skip_while(|byte| !byte.is_ascii_digit())
                .any(|byte| byte.is_ascii_alphabetic()) =>
            {
                None
            }
            [year, month, day] if year.len() == 4 => {
                UtcTime::midnight(digits_value(year)?, digits_value(month)?, digits_value(day)?)
            }
            [first, second, third] => self.read_in_order(
                [digits_value(first)?, digits_value(second)?, digits_value(third)?],
                text,
                line,
            ),
        }
    }

    /// Interprets three numbers as a date in the file's order, and learns or guesses that order if it is unknown.
    fn read_in_order(&mut self, [first, second, third]: [u32; 3], text: &str, line: u64) -> Option<UtcTime> {
        let read = |order| match order {
            DateOrder::Dmy => UtcTime::midnight(full_year(third), second, first),
            DateOrder::Mdy => UtcTime::midnight(full_year(third), first, second),
            DateOrder::Ymd => UtcTime::midnight(full_year(first), second, third),
        };
        if let Some(order) = self.order {
            return read(order);
        }
        let day_first = read(DateOrder::Dmy);
        let month_first = read(DateOrder::Mdy);
        let year_first = read(DateOrder::Ymd).filter(|_| text.contains('-'));
        match (day_first, month_first, year_first) {
            (None, None, None) => return None,
            (Some(_), None, None) => self.order = Some(DateOrder::Dmy),
            (None, Some(_), None) => self.order = Some(DateOrder::Mdy),
            // By convention, a date with dots has the day first.
            (Some(_), Some(_), None) if first == second || text.contains('.') => {}
            _ => {
                self.guess.get_or_insert_with(|| DateGuess { line, date: text.into() });
            }
        }
        day_first.or(month_first).or(year_first)
    }
}

/// Parses a Unix time in seconds, milliseconds, microseconds or nanoseconds.
pub fn unix_time(text: &str) -> Option<UtcTime> {
    let number: f64 = text.parse().or_else(|_| text.replace(',', ".").parse()).ok()?;
    let seconds =
        [1.0, 1e3, 1e6, 1e9].into_iter().map(|unit| number / unit).find(|s| UNIX_SECONDS.contains(s));
    seconds.map(|seconds| UtcTime::ZERO.after(seconds))
}

/// Parses `hhmmss`, with an optional fraction, as seconds since midnight.
pub fn compact_time(text: &str) -> Option<Seconds> {
    let (clock, fraction) = text.split_at_checked(6)?;
    let clock = parse_digits(clock)?;
    let (fraction, rest) = leading_fraction(fraction);
    time_of_day(clock / 10_000, clock / 100 % 100, f64::from(clock % 100) + fraction)
        .filter(|_| rest.is_empty() || rest == ".")
}

/// Parses an integer that consists only of digits, with no sign or spaces.
pub fn parse_digits(text: &str) -> Option<u32> {
    digits_value(text.as_bytes())
}

fn digits_value(run: &[u8]) -> Option<u32> {
    let append =
        |number: u32, &byte: &u8| number.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?);
    run.iter().try_fold(0, append).filter(|_| !run.is_empty())
}

/// Splits `text` after its leading digits.
fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Parses a leading decimal fraction such as `.25`, and returns it with the rest of `text`.
fn leading_fraction(text: &str) -> (f64, &str) {
    match text.strip_prefix(['.', ',']).map(leading_digits) {
        Some((run, rest)) if !run.is_empty() => {
            (run.bytes().rfold(0.0, |sum, digit| (sum + f64::from(digit - b'0')) / 10.0), rest)
        }
        _ => (0.0, text),
    }
}

/// Parses a leading `h:mm`, with optional seconds and AM or PM. Returns the seconds since midnight and the rest of
/// `text`.
fn clock_time(text: &str) -> Option<(Seconds, &str)> {
    let (hour, rest) = leading_digits(text);
    let (minute, rest) = leading_digits(rest.strip_prefix(':')?);
    let (second, rest) = rest.strip_prefix(':').map_or(("0", rest), leading_digits);
    let (fraction, rest) = leading_fraction(rest);
    let mut hour = parse_digits(hour)?;
    let mut rest = rest.trim_start();
    for (suffix, first_hour) in [("am", 0), ("pm", 12), ("a.m.", 0), ("p.m.", 12)] {
        if let Some(after) = strip_word(rest, suffix).filter(|_| hour <= 12) {
            hour = hour % 12 + first_hour;
            rest = after;
        }
    }
    Some((time_of_day(hour, parse_digits(minute)?, f64::from(parse_digits(second)?) + fraction)?, rest))
}

/// Parses a leading time zone. Returns its offset east of UTC, or zero if there is none, and the rest of `text`.
fn zone_offset(text: &str) -> (Seconds, &str) {
    let text = ["utc", "gmt", "z"].into_iter().find_map(|name| strip_word(text, name)).unwrap_or(text);
    let offset = || {
        let (first, rest) = leading_digits(text.strip_prefix(['+', '-'])?);
        let (hours, (minutes, rest)) = match first.len() {
            4 => (&first[..2], (&first[2..], rest)),
            _ => (first, rest.strip_prefix(':').map_or(("0", rest), leading_digits)),
        };
        let magnitude = time_of_day(parse_digits(hours)?, parse_digits(minutes)?, 0.0)?;
        let rest = strip_word(rest.trim_start(), "utc").unwrap_or(rest);
        Some((if text.starts_with('-') { -magnitude } else { magnitude }, rest))
    };
    offset().unwrap_or((0.0, text))
}

/// Returns the rest of `text` if it starts with `word`, in any letter case.
fn strip_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then(|| rest.trim_start())
}

fn month_named(text: &str) -> Option<u32> {
    let month = |word: &str| (1..).zip(MONTHS).find(|(_, name)| strip_word(word, name).is_some());
    text.split(|c: char| !c.is_alphabetic()).find_map(month).map(|(number, _)| number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_time() {
        for text in [
            "2024-06-15T13:04:05Z",
            "2024/6/15 13:04:05.000",
            "2024-06-15 15:04:05+02:00",
            "2024-06-15 08:04:05 -0500",
            "2024-06-15 14:04:05 UTC+1",
            "15/06/2024 13:04:05",
            "15.06.24, 13:04:05",
            "15.6.2024 13.04.05",
            "6/15/2024 1:04:05 PM",
            "15-JUN-24 13:04:05",
            "June 15, 2024 1:04:05\u{202f}pm",
            "Sat, 15 Jun 2024 13:04:05 GMT",
            "Sat Jun 15 13:04:05 UTC 2024",
            "13:04:05 15/06/2024",
            "2024年6月15日 13:04:05",
            "20240615T130405Z",
            "20240615130405",
            "1718456645",
            "1718456645000",
        ] {
            assert_eq!(text.parse(), Ok(UtcTime::ZERO.after(1_718_456_645.0)), "{text}");
        }
    }

    #[test]
    fn impossible_dates_and_unknown_zones_are_rejected() {
        for text in
            ["", "2024-02-30 12:00", "2024-06-15 24:10", "2024-06-15 12:00 EST", "12345", "1a2b3c4:15"]
        {
            assert_eq!(DateParser::new(None).read(text, 1), None, "{text}");
        }
    }

    #[test]
    fn a_guess_is_remembered_and_a_later_date_shows_the_order() {
        let mut dates = DateParser::new(None);
        for (line, text) in (1..).zip(["06/06/2024 12:00", "06/07/2024 12:00", "06/13/2024 12:00"]) {
            dates.read(text, line).unwrap();
        }
        assert_eq!(dates.guess, Some(DateGuess { line: 2, date: "06/07/2024".into() }));
        assert_eq!(dates.order, Some(DateOrder::Mdy));
        assert!("24-06-15 12:00".parse::<UtcTime>().is_err());
    }
}
