//! Dates and times as people and programs spell them.

use std::str::FromStr;

use super::time::{UtcTime, full_year, time_of_day};
use crate::geometry::Seconds;

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
/// From 2001 to 2100. A smaller number may be an MMSI.
const UNIX_SECONDS: std::ops::Range<f64> = 1e9..4.1e9;

/// How to read a date such as 01/02/03.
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
        let mut dates = Dates::new(None);
        match dates.read(text, 0) {
            Some(Stamp::Dated(time)) if dates.guess.is_none() => Ok(time),
            _ => Err("expected a date and time such as 2024-06-15T12:00:00"),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stamp {
    Dated(UtcTime),
    OfDay(Seconds),
}

/// A date that was read day first for want of knowing better.
#[derive(Debug, Clone, PartialEq)]
pub struct Guess {
    pub line: u64,
    pub date: String,
}

/// Reads the times of one file, and learns the order of its dates from the first that can be read only one way.
#[derive(Debug, Clone, Default)]
pub struct Dates {
    pub order: Option<DateOrder>,
    /// The first guess, if any was made before the order was known.
    pub guess: Option<Guess>,
}

impl Dates {
    pub fn new(order: Option<DateOrder>) -> Self {
        Self { order, guess: None }
    }

    /// A time without a zone is UTC.
    pub fn read(&mut self, text: &str, line: u64) -> Option<Stamp> {
        let text = text.trim();
        let Some(colon) = text.bytes().position(|byte| byte == b':') else {
            return self.without_colon(text, line);
        };
        let before = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
        let (of_day, rest) = clock_time(&text[before.len()..])?;
        let (offset, after) = zone(rest);
        let midnight = match (before.trim_end_matches(['T', 't', ' ']), after.trim()) {
            ("", "") => return Some(Stamp::OfDay(UtcTime::ZERO.after(of_day - offset).of_day())),
            (date, "") | ("", date) => self.date(date, line)?,
            // As C's `ctime` has it. Any other word here would be a zone that is not known.
            (date, year) if year.len() == 4 && whole(year).is_some() => {
                self.date(&format!("{date} {year}"), line)?
            }
            _ => return None,
        };
        Some(Stamp::Dated(midnight.after(of_day - offset)))
    }

    fn without_colon(&mut self, text: &str, line: u64) -> Option<Stamp> {
        let plain = text.trim_end_matches(['Z', 'z']);
        let (date, time) = match plain.rsplit_once(['T', 't', ' ', '_', '-']) {
            Some(parts) => parts,
            None if plain.len() == 14 && whole(plain.get(..8)?).is_some() => plain.split_at(8),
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
        Some(Stamp::Dated(time))
    }

    fn date(&mut self, text: &str, line: u64) -> Option<UtcTime> {
        let mut numbers = text.as_bytes().split(|byte| !byte.is_ascii_digit()).filter(|run| !run.is_empty());
        match [numbers.next()?, numbers.next().unwrap_or_default(), numbers.next().unwrap_or_default()] {
            _ if numbers.next().is_some() => None,
            [all, [], []] if all.len() == 8 && text.len() == 8 => {
                UtcTime::midnight(digits(&all[..4])?, digits(&all[4..6])?, digits(&all[6..])?)
            }
            [first, second, []] => {
                let (day, year) = if first.len() == 4 { (second, first) } else { (first, second) };
                UtcTime::midnight(full_year(digits(year)?), month_named(text)?, digits(day)?)
            }
            // Only a weekday's name may stand with a date in figures.
            _ if text
                .bytes()
                .skip_while(|byte| !byte.is_ascii_digit())
                .any(|byte| byte.is_ascii_alphabetic()) =>
            {
                None
            }
            [year, month, day] if year.len() == 4 => {
                UtcTime::midnight(digits(year)?, digits(month)?, digits(day)?)
            }
            [first, second, third] => {
                self.in_order([digits(first)?, digits(second)?, digits(third)?], text, line)
            }
        }
    }

    fn in_order(&mut self, [first, second, third]: [u32; 3], text: &str, line: u64) -> Option<UtcTime> {
        let read = |order| match order {
            DateOrder::Dmy => UtcTime::midnight(full_year(third), second, first),
            DateOrder::Mdy => UtcTime::midnight(full_year(third), first, second),
            DateOrder::Ymd => UtcTime::midnight(full_year(first), second, third),
        };
        if let Some(order) = self.order {
            return read(order);
        }
        let (day_first, month_first) = (read(DateOrder::Dmy), read(DateOrder::Mdy));
        let year_first = read(DateOrder::Ymd).filter(|_| text.contains('-'));
        match (day_first, month_first, year_first) {
            (None, None, None) => return None,
            (Some(_), None, None) => self.order = Some(DateOrder::Dmy),
            (None, Some(_), None) => self.order = Some(DateOrder::Mdy),
            // Those who write dates with dots put the day first.
            (Some(_), Some(_), None) if first == second || text.contains('.') => {}
            _ => _ = self.guess.get_or_insert_with(|| Guess { line, date: text.into() }),
        }
        day_first.or(month_first).or(year_first)
    }
}

/// Seconds, milliseconds, microseconds or nanoseconds since 1970.
pub fn unix_time(text: &str) -> Option<UtcTime> {
    let number: f64 = text.parse().or_else(|_| text.replace(',', ".").parse()).ok()?;
    let seconds =
        [1.0, 1e3, 1e6, 1e9].into_iter().map(|unit| number / unit).find(|s| UNIX_SECONDS.contains(s));
    seconds.map(|seconds| UtcTime::ZERO.after(seconds))
}

/// `hhmmss`, perhaps with a fraction.
pub fn compact_time(text: &str) -> Option<Seconds> {
    let (clock, fraction) = text.split_at_checked(6)?;
    let clock = whole(clock)?;
    let (fraction, rest) = fraction_of(fraction);
    time_of_day(clock / 10_000, clock / 100 % 100, f64::from(clock % 100) + fraction)
        .filter(|_| rest.is_empty() || rest == ".")
}

/// Digits and nothing else.
pub fn whole(text: &str) -> Option<u32> {
    digits(text.as_bytes())
}

fn digits(run: &[u8]) -> Option<u32> {
    let append =
        |number: u32, &byte: &u8| number.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?);
    run.iter().try_fold(0, append).filter(|_| !run.is_empty())
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn fraction_of(text: &str) -> (f64, &str) {
    match text.strip_prefix(['.', ',']).map(leading_digits) {
        Some((run, rest)) if !run.is_empty() => {
            (run.bytes().rfold(0.0, |sum, digit| (sum + f64::from(digit - b'0')) / 10.0), rest)
        }
        _ => (0.0, text),
    }
}

/// `h:mm`, with any seconds and AM or PM, and what follows it.
fn clock_time(text: &str) -> Option<(Seconds, &str)> {
    let (hour, rest) = leading_digits(text);
    let (minute, rest) = leading_digits(rest.strip_prefix(':')?);
    let (second, rest) = rest.strip_prefix(':').map_or(("0", rest), leading_digits);
    let (fraction, rest) = fraction_of(rest);
    let (mut hour, mut rest) = (whole(hour)?, rest.trim_start());
    for (mark, from) in [("am", 0), ("pm", 12), ("a.m.", 0), ("p.m.", 12)] {
        if let Some(after) = after_word(rest, mark).filter(|_| hour <= 12) {
            (hour, rest) = (hour % 12 + from, after);
        }
    }
    Some((time_of_day(hour, whole(minute)?, f64::from(whole(second)?) + fraction)?, rest))
}

/// How far ahead of UTC the zone at the start of `text` is, and what follows it.
fn zone(text: &str) -> (Seconds, &str) {
    let text = ["utc", "gmt", "z"].into_iter().find_map(|name| after_word(text, name)).unwrap_or(text);
    let offset = || {
        let (first, rest) = leading_digits(text.strip_prefix(['+', '-'])?);
        let (hours, (minutes, rest)) = match first.len() {
            4 => (&first[..2], (&first[2..], rest)),
            _ => (first, rest.strip_prefix(':').map_or(("0", rest), leading_digits)),
        };
        let size = time_of_day(whole(hours)?, whole(minutes)?, 0.0)?;
        let rest = after_word(rest.trim_start(), "utc").unwrap_or(rest);
        Some((if text.starts_with('-') { -size } else { size }, rest))
    };
    offset().unwrap_or((0.0, text))
}

fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then(|| rest.trim_start())
}

fn month_named(text: &str) -> Option<u32> {
    let month = |word: &str| (1..).zip(MONTHS).find(|(_, name)| after_word(word, name).is_some());
    text.split(|c: char| !c.is_alphabetic()).find_map(month).map(|(number, _)| number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_moment() {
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
    fn what_is_impossible_or_unknown_is_no_time() {
        for text in
            ["", "2024-02-30 12:00", "2024-06-15 24:10", "2024-06-15 12:00 EST", "12345", "1a2b3c4:15"]
        {
            assert_eq!(Dates::new(None).read(text, 1), None, "{text}");
        }
    }

    #[test]
    fn a_guess_is_remembered_and_a_later_date_shows_the_order() {
        let mut dates = Dates::new(None);
        for (line, text) in (1..).zip(["06/06/2024 12:00", "06/07/2024 12:00", "06/13/2024 12:00"]) {
            dates.read(text, line).unwrap();
        }
        assert_eq!(dates.guess, Some(Guess { line: 2, date: "06/07/2024".into() }));
        assert_eq!(dates.order, Some(DateOrder::Mdy));
        assert!("24-06-15 12:00".parse::<UtcTime>().is_err());
    }
}
