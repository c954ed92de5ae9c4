//! The words of a directive, read one at a time.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use super::{Change, Place};
use crate::geometry::{KNOT, LatLon, MAX_REACH, Point};
use crate::vessel::MAX_SPEED;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct SyntaxError(pub String);

pub type Result<T> = std::result::Result<T, SyntaxError>;

/// `name` as one word.
pub fn quoted(name: &str) -> String {
    shlex::try_quote(name).map_or_else(|_| name.into(), Into::into)
}

pub struct Words(VecDeque<String>);

impl Words {
    pub fn of(text: &str) -> Result<Self> {
        shlex::split(text)
            .map(|words| Self(words.into()))
            .ok_or(SyntaxError("a quotation mark is not closed".into()))
    }

    pub fn next(&mut self, what: &str) -> Result<String> {
        self.0.pop_front().ok_or(SyntaxError(format!("{what} is missing")))
    }

    /// What `read` makes of the next word, if there is one and it does not begin a duration.
    pub fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        self.0.front().is_some_and(|word| word != "for").then(|| read(self)).transpose()
    }

    pub fn accept(&mut self, word: &str) -> bool {
        self.0.pop_front_if(|next| next == word).is_some()
    }

    pub fn finish(&self) -> Result<()> {
        self.0.front().map_or(Ok(()), |word| Err(SyntaxError(format!("{word} is one word too many"))))
    }

    pub fn number(&mut self, what: &str, range: RangeInclusive<f64>) -> Result<f64> {
        number(&self.next(what)?, what, range)
    }

    /// In m/s. It is given in knots, unless it ends in `mps`.
    pub fn speed(&mut self) -> Result<f64> {
        speed(&self.next("a speed")?, 0.0)
    }

    pub fn course_change(&mut self) -> Result<Change> {
        let word = self.next("a course")?;
        Ok(change(&word, number(&word, "a course", -360.0..=360.0)?))
    }

    pub fn speed_change(&mut self) -> Result<Change> {
        let word = self.next("a speed")?;
        Ok(change(&word, speed(&word, -MAX_SPEED)?))
    }

    pub fn pair(&mut self) -> Result<[f64; 2]> {
        let word = self.next("a place")?;
        let (first, second) =
            word.split_once(',').ok_or(SyntaxError(format!("{word} is not a place, such as 120,-15")))?;
        Ok([
            number(first, "a place", -MAX_REACH..=MAX_REACH)?,
            number(second, "a place", -MAX_REACH..=MAX_REACH)?,
        ])
    }

    pub fn place(&mut self) -> Result<Place> {
        if self.accept("ahead") {
            return Ok(Place::Ahead);
        }
        let Some(word) = self.0.pop_front_if(|word| word.ends_with(['E', 'W'])) else {
            return self.pair().map(|pair| Place::Metres(Point::from(pair)));
        };
        let degrees = |half: &str, [positive, negative]: [char; 2], most: f64| {
            let sign = if half.ends_with(negative) { -1.0 } else { 1.0 };
            number(half.strip_suffix([positive, negative])?, "", 0.0..=most)
                .ok()
                .map(|degrees| sign * degrees)
        };
        let place = |(lat, lon)| {
            Some(LatLon { lat: degrees(lat, ['N', 'S'], 90.0)?, lon: degrees(lon, ['E', 'W'], 180.0)? })
        };
        word.split_once(',')
            .and_then(place)
            .map(Place::Degrees)
            .ok_or(SyntaxError(format!("{word} is not a place, such as 50.1N,4.2W")))
    }
}

fn number(word: &str, what: &str, range: RangeInclusive<f64>) -> Result<f64> {
    let expected = || {
        SyntaxError(format!(
            "{word} is not {what}: expected a number from {} to {}",
            range.start(),
            range.end()
        ))
    };
    word.parse().ok().filter(|number| range.contains(number)).ok_or_else(expected)
}

fn speed(word: &str, least: f64) -> Result<f64> {
    match word.strip_suffix("mps") {
        Some(metres) => number(metres, "a speed", least..=MAX_SPEED),
        None => Ok(KNOT
            * number(
                word.trim_end_matches("kn"),
                "a speed in knots",
                (least / KNOT).trunc()..=(MAX_SPEED / KNOT).trunc(),
            )?),
    }
}

/// A sign makes it a change.
fn change(word: &str, value: f64) -> Change {
    if word.starts_with(['+', '-']) { Change::By(value) } else { Change::To(value) }
}
