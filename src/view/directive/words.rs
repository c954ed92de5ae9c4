//! Reads the words of a directive one at a time, as numbers, speeds or places.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use super::{Place, ValueChange};
use crate::geometry::{KNOT, LatLon, MAX_FROM_ORIGIN, Point};
use crate::vessel::MAX_CONTACT_SPEED;

/// A message that tells the user what is wrong with a directive.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct SyntaxError(pub String);

/// The result of parsing a part of a command.
pub type Result<T> = std::result::Result<T, SyntaxError>;

/// Quotes `name` if necessary, so that it is read as one word.
pub fn quoted(name: &str) -> String {
    shlex::try_quote(name).map_or_else(|_| name.into(), Into::into)
}

/// The words of a directive that have not been read yet. In the methods, `what` names the expected argument
/// for an error message, as in "a course".
pub struct Words(VecDeque<String>);

impl Words {
    pub fn split(text: &str) -> Result<Self> {
        shlex::split(text)
            .map(|words| Self(words.into()))
            .ok_or(SyntaxError("a quotation mark is not closed".into()))
    }

    pub fn next(&mut self, what: &str) -> Result<String> {
        self.0.pop_front().ok_or(SyntaxError(format!("{what} is missing")))
    }

    /// Reads an optional argument with `read`. The argument is absent if there are no more words, or if the
    /// next word is the `for` that starts a duration.
    pub fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        self.0.front().is_some_and(|word| word != "for").then(|| read(self)).transpose()
    }

    /// Consumes the next word if it is `word`, and returns whether it was.
    pub fn accept(&mut self, word: &str) -> bool {
        self.0.pop_front_if(|next| next == word).is_some()
    }

    /// Fails if any word is left.
    pub fn finish(&self) -> Result<()> {
        self.0.front().map_or(Ok(()), |word| Err(SyntaxError(format!("{word} is one word too many"))))
    }

    pub fn number(&mut self, what: &str, range: RangeInclusive<f64>) -> Result<f64> {
        number(&self.next(what)?, what, range)
    }

    /// Reads a speed and returns it in m/s. The word is in knots, unless it ends in `mps`.
    pub fn speed(&mut self) -> Result<f64> {
        speed(&self.next("a speed")?, 0.0)
    }

    pub fn course_change(&mut self) -> Result<ValueChange> {
        let word = self.next("a course")?;
        Ok(change(&word, number(&word, "a course", -360.0..=360.0)?))
    }

    pub fn speed_change(&mut self) -> Result<ValueChange> {
        let word = self.next("a speed")?;
        Ok(change(&word, speed(&word, -MAX_CONTACT_SPEED)?))
    }

    /// Reads two distances in metres, such as `120,-15`.
    pub fn pair(&mut self) -> Result<[f64; 2]> {
        let word = self.next("a place")?;
        let (first, second) =
            word.split_once(',').ok_or(SyntaxError(format!("{word} is not a place, such as 120,-15")))?;
        Ok([
            number(first, "a place", -MAX_FROM_ORIGIN..=MAX_FROM_ORIGIN)?,
            number(second, "a place", -MAX_FROM_ORIGIN..=MAX_FROM_ORIGIN)?,
        ])
    }

    /// Reads `ahead`, a latitude and longitude such as `50.1N,4.2W`, or metres east and north.
    pub fn place(&mut self) -> Result<Place> {
        if self.accept("ahead") {
            return Ok(Place::Ahead);
        }
        let Some(word) = self.0.pop_front_if(|word| word.ends_with(['E', 'W'])) else {
            return self.pair().map(|pair| Place::Metres(Point::from(pair)));
        };
        let degrees = |half: &str, [positive, negative]: [char; 2], max: f64| {
            let sign = if half.ends_with(negative) { -1.0 } else { 1.0 };
            number(half.strip_suffix([positive, negative])?, "", 0.0..=max).ok().map(|degrees| sign * degrees)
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

fn speed(word: &str, min: f64) -> Result<f64> {
    match word.strip_suffix("mps") {
        Some(metres) => number(metres, "a speed", min..=MAX_CONTACT_SPEED),
        None => Ok(KNOT
            * number(
                word.trim_end_matches("kn"),
                "a speed in knots",
                (min / KNOT).trunc()..=(MAX_CONTACT_SPEED / KNOT).trunc(),
            )?),
    }
}

/// A word with a sign is a relative change, and a word without one is an absolute value.
fn change(word: &str, value: f64) -> ValueChange {
    if word.starts_with(['+', '-']) { ValueChange::By(value) } else { ValueChange::To(value) }
}
