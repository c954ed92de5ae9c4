//! A sentence's fields, read strictly: one that is empty is unknown, and one that is wrong voids the sentence.

use std::ops::RangeInclusive;

use crate::formats::tracks::dates::{compact_time, whole};
use crate::formats::tracks::fix::on_globe;
use crate::formats::tracks::time::full_year;
use crate::formats::tracks::{RejectReason, UtcTime};
use crate::geometry::{KNOT, LatLon, MetresPerSecond, Seconds};

/// No sentence that is read has more.
const MAX_FIELDS: usize = 16;

pub type Field<T> = Result<Option<T>, RejectReason>;

/// Numbered as in the standard: the address is 0.
pub struct Fields<'a> {
    texts: [&'a str; MAX_FIELDS],
    /// Without the address.
    pub count: usize,
}

impl<'a> Fields<'a> {
    pub fn of(body: &'a str) -> Self {
        let (mut fields, mut start) = (Self { texts: [""; MAX_FIELDS], count: 0 }, 0);
        let ends = body.bytes().enumerate().filter(|(_, byte)| *byte == b',').map(|(end, _)| end);
        for (index, end) in ends.chain([body.len()]).take(MAX_FIELDS).enumerate() {
            (fields.texts[index], fields.count) = (body[start..end].trim_ascii(), index);
            start = end + 1;
        }
        fields
    }

    pub fn text(&self, index: usize) -> &'a str {
        self.texts[index]
    }

    pub fn letter(&self, index: usize) -> Option<char> {
        self.text(index).chars().next().map(|letter| letter.to_ascii_uppercase())
    }

    fn read<T>(&self, index: usize, fault: RejectReason, parse: impl FnOnce(&str) -> Option<T>) -> Field<T> {
        match self.text(index) {
            "" => Ok(None),
            text => parse(text).map(Some).ok_or(fault),
        }
    }

    pub fn whole(&self, index: usize) -> Field<u32> {
        self.read(index, RejectReason::BadField, whole)
    }

    /// A number out of `range` is how many instruments say that they do not know.
    pub fn number(&self, index: usize, range: RangeInclusive<f64>) -> Field<f64> {
        Ok(self.read(index, RejectReason::BadField, decimal)?.filter(|number| range.contains(number)))
    }

    pub fn degrees(&self, index: usize) -> Field<f64> {
        Ok(self.number(index, -180.0..=360.0)?.map(|degrees| degrees.rem_euclid(360.0)))
    }

    pub fn knots(&self, index: usize) -> Field<MetresPerSecond> {
        Ok(self.number(index, 0.0..=600.0)?.map(|knots| knots * KNOT))
    }

    /// Degrees and then `E` or `W`.
    pub fn easterly(&self, index: usize) -> Field<f64> {
        let sign = if self.letter(index + 1) == Some('W') { -1.0 } else { 1.0 };
        Ok(self.number(index, -180.0..=180.0)?.map(|degrees| sign * degrees))
    }

    pub fn time_of_day(&self, index: usize) -> Field<Seconds> {
        self.read(index, RejectReason::BadTime, compact_time)
    }

    /// `ddmmyy`, as its midnight. Receivers give zeros until they know.
    pub fn date(&self, index: usize) -> Field<UtcTime> {
        let number = self.read(index, RejectReason::BadTime, whole)?.filter(|&number| number > 0);
        let midnight =
            |number: u32| UtcTime::midnight(full_year(number % 100), number / 100 % 100, number / 10_000);
        number.map(|number| midnight(number).ok_or(RejectReason::BadTime)).transpose()
    }

    /// Four fields: latitude and longitude in degrees and minutes, each with its hemisphere.
    pub fn place(&self, index: usize) -> Field<LatLon> {
        if self.text(index).is_empty() && self.text(index + 2).is_empty() {
            return Ok(None);
        }
        let coordinate = |index, [positive, negative]: [&str; 2]| {
            let number = decimal(self.text(index)).filter(|number| *number >= 0.0)?;
            let (degrees, minutes) = ((number / 100.0).floor(), number % 100.0);
            let is = |hemisphere| self.text(index + 1).eq_ignore_ascii_case(hemisphere);
            let size = (minutes < 60.0).then_some(degrees + minutes / 60.0)?;
            is(positive).then_some(size).or(is(negative).then_some(-size))
        };
        let place = coordinate(index, ["N", "S"]).zip(coordinate(index + 2, ["E", "W"]));
        place.and_then(|(lat, lon)| on_globe(lat, lon)).map(Some).ok_or(RejectReason::BadPosition)
    }
}

/// Without the exponents and words that Rust would take.
fn decimal(text: &str) -> Option<f64> {
    text.parse().ok().filter(|_| !text.bytes().any(|byte| byte.is_ascii_alphabetic()))
}
