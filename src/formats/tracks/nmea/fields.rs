//! Parses a sentence's fields strictly. An empty field is unknown, and a malformed field rejects the sentence.

use std::ops::RangeInclusive;

use crate::formats::tracks::dates::{compact_time, parse_digits};
use crate::formats::tracks::fix::checked_lat_lon;
use crate::formats::tracks::time::full_year;
use crate::formats::tracks::{RejectReason, UtcTime};
use crate::geometry::{KNOT, LatLon, MetresPerSecond, Seconds};

/// No supported sentence has more fields than this.
const MAX_FIELDS: usize = 16;

/// The value of a field: `Ok(None)` if it is unknown, and an error if it is malformed.
pub type FieldResult<T> = Result<Option<T>, RejectReason>;

/// The fields of one sentence, numbered as in the standard. The address is field 0.
pub struct Fields<'a> {
    texts: [&'a str; MAX_FIELDS],
    /// The number of fields, not counting the address.
    pub count: usize,
}

impl<'a> Fields<'a> {
    pub fn split(body: &'a str) -> Self {
        let mut fields = Self { texts: [""; MAX_FIELDS], count: 0 };
        let mut start = 0;
        let ends = body.bytes().enumerate().filter(|(_, byte)| *byte == b',').map(|(end, _)| end);
        for (index, end) in ends.chain([body.len()]).take(MAX_FIELDS).enumerate() {
            fields.texts[index] = body[start..end].trim_ascii();
            fields.count = index;
            start = end + 1;
        }
        fields
    }

    pub fn text(&self, index: usize) -> &'a str {
        self.texts[index]
    }

    /// The field's first character, in upper case.
    pub fn letter(&self, index: usize) -> Option<char> {
        self.text(index).chars().next().map(|letter| letter.to_ascii_uppercase())
    }

    fn read<T>(
        &self,
        index: usize,
        fault: RejectReason,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> FieldResult<T> {
        match self.text(index) {
            "" => Ok(None),
            text => parse(text).map(Some).ok_or(fault),
        }
    }

    pub fn integer(&self, index: usize) -> FieldResult<u32> {
        self.read(index, RejectReason::BadField, parse_digits)
    }

    /// A decimal number. One outside `range` is unknown, because many instruments send such a value for "no data".
    pub fn number(&self, index: usize, range: RangeInclusive<f64>) -> FieldResult<f64> {
        Ok(self.read(index, RejectReason::BadField, parse_decimal)?.filter(|number| range.contains(number)))
    }

    /// A direction, normalised to the range from 0 to 360 degrees.
    pub fn degrees(&self, index: usize) -> FieldResult<f64> {
        Ok(self.number(index, -180.0..=360.0)?.map(|degrees| degrees.rem_euclid(360.0)))
    }

    /// A speed that is given in knots.
    pub fn knots(&self, index: usize) -> FieldResult<MetresPerSecond> {
        Ok(self.number(index, 0.0..=600.0)?.map(|knots| knots * KNOT))
    }

    /// An angle from two fields, degrees and then `E` or `W`. East is positive.
    pub fn degrees_east(&self, index: usize) -> FieldResult<f64> {
        let sign = if self.letter(index + 1) == Some('W') { -1.0 } else { 1.0 };
        Ok(self.number(index, -180.0..=180.0)?.map(|degrees| sign * degrees))
    }

    pub fn time_of_day(&self, index: usize) -> FieldResult<Seconds> {
        self.read(index, RejectReason::BadTime, compact_time)
    }

    /// The midnight that starts a `ddmmyy` date. Zeros are unknown, because receivers send them until they have the
    /// date.
    pub fn date(&self, index: usize) -> FieldResult<UtcTime> {
        let number = self.read(index, RejectReason::BadTime, parse_digits)?.filter(|&number| number > 0);
        let midnight =
            |number: u32| UtcTime::midnight(full_year(number % 100), number / 100 % 100, number / 10_000);
        number.map(|number| midnight(number).ok_or(RejectReason::BadTime)).transpose()
    }

    /// A position from four fields: latitude and longitude in degrees and minutes, each followed by its hemisphere.
    pub fn place(&self, index: usize) -> FieldResult<LatLon> {
        if self.text(index).is_empty() && self.text(index + 2).is_empty() {
            return Ok(None);
        }
        let coordinate = |index, [positive, negative]: [&str; 2]| {
            let number = parse_decimal(self.text(index)).filter(|number| *number >= 0.0)?;
            let degrees = (number / 100.0).floor();
            let minutes = number % 100.0;
            let is_in = |hemisphere| self.text(index + 1).eq_ignore_ascii_case(hemisphere);
            let magnitude = (minutes < 60.0).then_some(degrees + minutes / 60.0)?;
            is_in(positive).then_some(magnitude).or(is_in(negative).then_some(-magnitude))
        };
        let place = coordinate(index, ["N", "S"]).zip(coordinate(index + 2, ["E", "W"]));
        place.and_then(|(lat, lon)| checked_lat_lon(lat, lon)).map(Some).ok_or(RejectReason::BadPosition)
    }
}

/// Parses a plain decimal number. Unlike `str::parse`, it refuses exponents and words such as `inf`.
fn parse_decimal(text: &str) -> Option<f64> {
    text.parse().ok().filter(|_| !text.bytes().any(|byte| byte.is_ascii_alphabetic()))
}
